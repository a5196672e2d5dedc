<?xml version="1.0" encoding="UTF-8"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0">
 <networkStructure>
  <nodes coordinatesType="geographical">
   <node id="Zürich"><coordinates><x>8.54</x><y>47.37</y></coordinates></node>
   <node id="Genève"><coordinates><x>6.14</x><y>46.20</y></coordinates></node>
   <node id="Lyon"><coordinates><x>4.84</x><y>45.76</y></coordinates></node>
   <node id="Basel"><coordinates><x>7.59</x><y>47.56</y></coordinates></node>
  </nodes>
  <links>
   <link id="L1"><source>Zürich</source><target>Genève</target><routingCost>1.5</routingCost></link>
   <link id="L2"><source>Genève</source><target>Lyon</target><routingCost>2.25</routingCost></link>
   <link id="L3"><source>Zürich</source><target>Basel</target><routingCost>3</routingCost></link>
   <link id="L4"><source>Basel</source><target>Lyon</target><routingCost>4.5</routingCost></link>
  </links>
 </networkStructure>
</network>
