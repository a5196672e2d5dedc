// What the library throws, beside std::bad_alloc.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

namespace paretopath {

// Bad usage or input. The message names the file, the line and the cause.
struct InputError : std::runtime_error {
    // A link whose value in a column cannot be used.
    struct BadLink {
        std::uint32_t index = 0;  // in Topology::links()
        std::string column, cause;
    };

    using std::runtime_error::runtime_error;

    // Returns the first option that the message names, without its dashes, or an empty text.
    std::string option() const;

    std::optional<BadLink> link;  // only for a graph that has no lines to name, such as one from arrays
};

// Messages, notes and reasons name options as the command line does: "--max-ties". This returns such a text with each
// option replaced by spell("max-ties"), for a program that has other names for them. Quoted input is left as it is.
std::string respell_options(std::string_view text, const std::function<std::string(std::string_view)>& spell);

// The verifier or a cross-check rejected an answer.
struct CheckFailed : std::runtime_error {
    using std::runtime_error::runtime_error;
};

}  // namespace paretopath
