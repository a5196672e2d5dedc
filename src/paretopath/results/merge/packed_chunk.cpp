#include "paretopath/results/merge/packed_chunk.h"

#include <zlib.h>

namespace paretopath::results {
namespace {

// Shuffles the values: all their first bytes, then all second bytes, and so on.
template <std::size_t kBytes, class Narrow>
std::vector<Bytef> shuffled(std::span<const std::uint64_t> values, const Narrow& narrow) {
    std::vector<Bytef> planes(values.size() * kBytes);
    for (std::size_t byte = 0; byte < kBytes; ++byte) {
        Bytef* out = planes.data() + byte * values.size();
        for (const std::uint64_t value : values) *out++ = static_cast<Bytef>(narrow(value) >> 8 * byte);
    }
    return planes;
}

std::vector<Bytef> shuffled_texts(std::span<const std::uint64_t> words, std::size_t words_of_a_text) {
    std::vector<Bytef> planes;
    std::vector<std::uint64_t> one_of_each(words.size() / words_of_a_text);
    for (std::size_t word = 0; word < words_of_a_text; ++word) {
        for (std::size_t i = 0; i < one_of_each.size(); ++i) one_of_each[i] = words[i * words_of_a_text + word];
        const std::vector<Bytef> more = shuffled<8>(one_of_each, std::identity());
        planes.insert(planes.end(), more.begin(), more.end());
    }
    return planes;
}

std::vector<Bytef> shuffled(std::span<const std::uint64_t> values, ValueType type) {
    const auto to_float = [](std::uint64_t bits) {
        return std::bit_cast<std::uint32_t>(static_cast<float>(std::bit_cast<double>(bits)));
    };
    if (type == ValueType::u8) return shuffled<1>(values, std::identity());
    if (type == ValueType::u32) return shuffled<4>(values, std::identity());
    return type == ValueType::f32 ? shuffled<4>(values, to_float) : shuffled<8>(values, std::identity());
}

}  // namespace

std::string pack_chunk(std::span<const std::uint64_t> words, const ColumnSpec& spec) {
    std::vector<Bytef> planes =
        spec.type == ValueType::text ? shuffled_texts(words, words_of_a_row(spec)) : shuffled(words, spec.type);
    // A plane is mostly runs or noise, and a search for longer matches finds little in either.
    z_stream stream{};
    if (deflateInit2(&stream, 1, Z_DEFLATED, MAX_WBITS, 7, Z_RLE) != Z_OK) throw std::bad_alloc();
    const std::unique_ptr<z_stream, int (*)(z_stream*)> owner(&stream, deflateEnd);
    std::string packed(deflateBound(&stream, planes.size()), '\0');
    stream.next_in = planes.data();
    stream.avail_in = static_cast<uInt>(planes.size());
    stream.next_out = reinterpret_cast<Bytef*>(packed.data());
    stream.avail_out = static_cast<uInt>(packed.size());
    if (deflate(&stream, Z_FINISH) != Z_STREAM_END) fail("zlib could not compress a chunk");
    packed.resize(stream.total_out);
    return packed;
}

}  // namespace paretopath::results
