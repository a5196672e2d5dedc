// What the library throws, beside std::bad_alloc.
#pragma once

#include <stdexcept>

namespace paretopath {

// Bad usage or input. The message names the file, the line and the cause.
struct InputError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

// The verifier or a cross-check rejected an answer.
struct CheckFailed : std::runtime_error {
    using std::runtime_error::runtime_error;
};

}  // namespace paretopath
