// XXH3, 64 bits: checksums, digests and fingerprints. Its values are stored in files, so the function is fixed.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string_view>

namespace paretopath::inline base {

std::uint64_t hash_bytes(const void* data, std::size_t size, std::uint64_t seed = 0);

inline std::uint64_t hash_text(std::string_view text, std::uint64_t seed = 0) {
    return hash_bytes(text.data(), text.size(), seed);
}

template <class Contiguous>
std::uint64_t hash_array(const Contiguous& values, std::uint64_t seed = 0) {
    return hash_bytes(values.data(), values.size() * sizeof(*values.data()), seed);
}

// Gives the hash_text() of a text that comes in pieces.
class TextHasher {
public:
    TextHasher();
    TextHasher(const TextHasher&) = delete;
    TextHasher& operator=(const TextHasher&) = delete;
    ~TextHasher();

    void add(std::string_view piece);
    std::uint64_t hash() const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace paretopath::inline base
