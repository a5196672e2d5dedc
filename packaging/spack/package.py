"""A Spack recipe. Copy this folder into a repository of yours as packages/paretopath, and run in a clone:

spack dev-build paretopath@main
"""

from spack.package import depends_on, variant, version
from spack_repo.builtin.build_systems.cmake import CMakePackage


class Paretopath(CMakePackage):
    """Exact multi-criteria path finding in networks, and a benchmark suite for clusters."""

    has_code = False  # it has no public address yet, so the source is the clone at hand

    version("main")

    variant("sweep", default=True, description="Build paretopath-sweep, with MPI and HDF5")
    variant("bench", default=False, description="Build paretopath-bench")
    variant("report", default=False, description="Bring the Python packages that paretopath-report needs")
    variant("simgrid", default=False, when="+sweep", description="Build paretopath-simulate")

    depends_on("c", type="build")
    depends_on("cxx", type="build")
    depends_on("cmake@3.22:", type="build")
    for library in (
        "highway@1:",
        "tbb",
        "cli11",
        "fmt@9:",
        "zlib-api",
        "iconv",
        "pugixml",
        "nlohmann-json",
        "sqlite",
        "sqlitecpp",
        "utf8proc",
        "xxhash",
    ):
        depends_on(library)
    for library in ("mpi", "hdf5@1.10.7:", "hwloc@2:", "tomlplusplus"):
        depends_on(library, when="+sweep")
    for library in ("benchmark", "boost"):
        depends_on(library, when="+bench")
    for library in ("python@3.11:", "py-h5py", "py-jinja2", "py-matplotlib", "py-numpy", "py-scipy"):
        depends_on(library, when="+report", type="run")
    depends_on("simgrid@3.32 +smpi", when="+simgrid")

    def cmake_args(self) -> list[str]:
        return [
            self.define_from_variant("PARETOPATH_SWEEP", "sweep"),
            self.define_from_variant("PARETOPATH_BENCH", "bench"),
            self.define("PARETOPATH_SIMULATE", self.spec.satisfies("+simgrid")),
            self.define("PARETOPATH_TESTS", False),
            self.define("CMAKE_UNITY_BUILD", True),
        ]
