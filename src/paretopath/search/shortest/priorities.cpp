#include "paretopath/search/shortest/priorities.h"

#include <bit>

namespace paretopath::inline search {

Packing::Packing(const Costs& spans) {
    constexpr unsigned kWordBits = 63;
    unsigned word = 0;
    unsigned used = 0;
    for (const Cost span : spans) {
        const unsigned bits = std::min(static_cast<unsigned>(std::bit_width(span)), kWordBits);
        if (used + bits > kWordBits) {
            ++word;
            used = 0;
        }
        used += bits;
        for (BitField& earlier : fields_) earlier.shift += earlier.word == word ? bits : 0;
        fields_.push_back({word, 0});
    }
}

Packing::Packing(const Network& network, std::uint32_t objectives, Cost paths) {
    if (network.is_bottleneck(0)) {
        fields_ = {{0, kHopBits}};
        widest_ = true;
        return;
    }
    Costs spans;
    for (std::uint32_t d = 0; d < objectives; ++d) {
        spans.push_back(
            static_cast<Cost>(std::min<UInt128>(UInt128{paths} * simple_path_bound(network, d), kInfinite)));
    }
    *this = Packing(spans);
}

Cost simple_path_bound(const Network& network, std::uint32_t dimension) {
    const Adjacency& arcs = network.forward;
    Cost bound = 0;
    for (NodeId node = 0; node < network.node_count; ++node) {
        Cost dearest = 0;
        for (ArcId arc = arcs.begin(node); arc < arcs.end(node); ++arc)
            dearest = std::max(dearest, arcs.cost(arc)[dimension]);
        bound = std::min(bound + dearest, kMaxPathCost);
    }
    return bound;
}

}  // namespace paretopath::inline search
