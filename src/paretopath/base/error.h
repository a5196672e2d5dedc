// The exceptions that the library throws on purpose.
#pragma once

#include <fmt/core.h>

#include <cstddef>
#include <stdexcept>
#include <string_view>
#include <utility>

#include "paretopath/errors.h"

namespace paretopath {

template <class... Args>
[[noreturn]] void fail(fmt::format_string<Args...> message, Args&&... args) {
    throw InputError(fmt::format(message, std::forward<Args>(args)...));
}

// Line 0 stands for a file that has no lines, such as a binary graph.
template <class... Args>
[[noreturn]] void fail_at(std::string_view file, std::size_t line, fmt::format_string<Args...> message,
                          Args&&... args) {
    const std::string cause = fmt::format(message, std::forward<Args>(args)...);
    if (line == 0) fail("{}: {}", file, cause);
    fail("{}, line {}: {}", file, line, cause);
}

}  // namespace paretopath
