# All that paretopath needs, for users without root. scripts/install-packages makes it in build/conda.
name: paretopath
channels:
  - conda-forge
  - nodefaults
dependencies:
  - gcc
  - gxx
  - cmake
  - ninja
  - ccache
  - mpich  # on a cluster, prefer the site's MPI: see docs/cluster.md
  - libhwy
  - tbb-devel
  - cli11
  - fmt
  - zlib
  - pugixml
  - nlohmann_json
  - libsqlite
  - sqlitecpp
  - libutf8proc
  - xxhash
  - hdf5
  - libhwloc
  - tomlplusplus
  - benchmark
  - libboost-headers
  - gtest
  - gmock
  # The report, and the tests.
  - python>=3.11
  - h5py
  - jinja2
  - matplotlib-base
  - numpy
  - scipy
  - networkx
  - pip
  - pytest
  - pytest-xdist
  - setuptools
  - git
