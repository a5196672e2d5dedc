"""A Spack recipe for SQLiteCpp. If your Spack has none, copy this folder into your repository as packages/sqlitecpp."""

from spack.package import depends_on, version
from spack_repo.builtin.build_systems.cmake import CMakePackage


class Sqlitecpp(CMakePackage):
    """A C++ wrapper of SQLite."""

    git = "https://github.com/SRombauts/SQLiteCpp.git"

    version("3.3.3", tag="3.3.3")

    depends_on("c", type="build")
    depends_on("cxx", type="build")
    depends_on("sqlite +column_metadata")

    def cmake_args(self) -> list[str]:
        return [self.define(f"SQLITECPP_{part}", False) for part in ("INTERNAL_SQLITE", "RUN_CPPLINT", "RUN_CPPCHECK")]
