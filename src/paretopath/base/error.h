// The exceptions that the library throws on purpose.
#pragma once

#include <fmt/format.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string_view>
#include <utility>

#include "paretopath/errors.h"

namespace paretopath::inline base {

// Throws InputError with a formatted message.
template <class... Args>
[[noreturn]] void fail(fmt::format_string<Args...> message, Args&&... args) {
    throw InputError(fmt::format(message, std::forward<Args>(args)...));
}

// Throws InputError with the file and the line before the message. Line 0 stands for a file that has no lines, such as
// a binary graph.
template <class... Args>
[[noreturn]] void fail_at(std::string_view file, std::size_t line, fmt::format_string<Args...> message,
                          Args&&... args) {
    const std::string cause = fmt::format(message, std::forward<Args>(args)...);
    if (line == 0) fail("{}: {}", file, cause);
    fail("{}, line {}: {}", file, line, cause);
}

// Returns the value of an option that has no default, or throws InputError if it was not given.
template <class T>
const T& required(const std::optional<T>& value, std::string_view flag) {
    if (!value) fail("{} is required", flag);
    return *value;
}

// Returns a count whose upper bound depends on other options, or throws InputError if it is above that bound.
template <class Count>
Count at_most(Count value, std::uint64_t most, std::string_view flag) {
    if (value > most) fail("{} takes a whole number from 1 to {}, not '{}'", flag, most, value);
    return value;
}

}  // namespace paretopath::inline base
