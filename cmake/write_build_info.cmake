# Runs on every build, so that results name the commit that produced them. The output changes only with its content.
if(EXISTS "${SOURCE}/.git")
  execute_process(COMMAND git -C "${SOURCE}" describe --always --dirty --abbrev=12
                  OUTPUT_VARIABLE COMMIT OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()
if(NOT COMMIT)
  set(COMMIT unknown)
endif()
configure_file("${SOURCE}/cmake/build_info.cpp.in" "${OUTPUT}" @ONLY)
