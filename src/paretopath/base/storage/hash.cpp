#include "paretopath/base/storage/hash.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

namespace paretopath::inline base {

std::uint64_t hash_bytes(const void* data, std::size_t size, std::uint64_t seed) {
    return XXH3_64bits_withSeed(data, size, seed);
}

struct TextHasher::State {
    XXH3_state_t stream;
};

TextHasher::TextHasher() : state_(std::make_unique<State>()) { XXH3_64bits_reset(&state_->stream); }

TextHasher::~TextHasher() = default;

void TextHasher::add(std::string_view piece) { XXH3_64bits_update(&state_->stream, piece.data(), piece.size()); }

std::uint64_t TextHasher::hash() const { return XXH3_64bits_digest(&state_->stream); }

}  // namespace paretopath::inline base
