// A flat layout of integers and arrays that can be used in place, from a mapped file or shared memory.
//
// Everything is little-endian and starts at a multiple of 8 bytes. An integer takes 8 bytes; an array is its
// length followed by its elements. A type lists its fields once, in `transfer(archive, value)`, for both directions.
#pragma once

#include <bit>
#include <cstring>
#include <functional>
#include <string>
#include <type_traits>

#include "paretopath/base/array.h"
#include "paretopath/base/error.h"

namespace paretopath::inline base {

static_assert(std::endian::native == std::endian::little);

// Writes values in that layout, and hands the bytes to a sink in pieces.
class ArchiveWriter {
public:
    explicit ArchiveWriter(std::function<void(std::string_view)> sink) : sink_(std::move(sink)) {}

    template <class... Fields>
    void operator()(const Fields&... fields) {
        (put(fields), ...);
    }

private:
    template <class T>
    void put(const T& value) {
        if constexpr (std::is_integral_v<T> || std::is_enum_v<T>) {
            const auto wide = static_cast<std::uint64_t>(value);
            sink_({reinterpret_cast<const char*>(&wide), sizeof wide});
        } else if constexpr (std::is_same_v<T, double>) {
            put(std::bit_cast<std::uint64_t>(value));
        } else {
            transfer(*this, const_cast<T&>(value));  // the one list of fields serves reading too
        }
    }
    template <class T>
    void put(const Array<T>& values) {
        put_block(values.data(), values.size());
    }
    void put(const std::string& text) { put_block(text.data(), text.size()); }
    void put(const Strings& strings) { (*this)(strings.chars, strings.ends); }
    template <class T>
    void put(const std::vector<T>& values) {
        put(values.size());
        for (const T& value : values) put(value);
    }
    template <class T>
    void put_block(const T* data, std::size_t count) {
        put(count);
        sink_({reinterpret_cast<const char*>(data), count * sizeof(T)});
        sink_({"\0\0\0\0\0\0\0", (0 - count * sizeof(T)) % 8});
    }

    std::function<void(std::string_view)> sink_;
};

// Reads values in that layout. The arrays that it yields point into `bytes`, and keep them alive. Throws InputError if
// the bytes end too soon.
class ArchiveReader {
public:
    ArchiveReader(const Array<char>& bytes, std::string name, std::size_t offset = 0)
        : bytes_(std::make_shared<const Array<char>>(bytes)), name_(std::move(name)), offset_(offset) {}

    template <class... Fields>
    void operator()(Fields&... fields) {
        (get(fields), ...);
    }
    void require(bool sound) const {
        if (!sound) fail("{}: the file is damaged or cut off", name_);
    }

private:
    const char* take(std::uint64_t count, std::size_t size) {
        require(offset_ <= bytes_->size() && count <= (bytes_->size() - offset_) / size);
        const char* const start = bytes_->data() + offset_;
        offset_ += (count * size + 7) / 8 * 8;
        return start;
    }
    std::uint64_t integer() {
        std::uint64_t wide = 0;
        std::memcpy(&wide, take(1, sizeof wide), sizeof wide);
        return wide;
    }
    template <class T>
    void get(T& value) {
        if constexpr (std::is_integral_v<T> || std::is_enum_v<T>) {
            value = static_cast<T>(integer());
        } else if constexpr (std::is_same_v<T, double>) {
            value = std::bit_cast<double>(integer());
        } else {
            transfer(*this, value);
        }
    }
    template <class T>
    void get(Array<T>& values) {
        const std::uint64_t count = integer();
        values = Array<T>({reinterpret_cast<const T*>(take(count, sizeof(T))), count}, bytes_);
    }
    void get(std::string& text) {
        const std::uint64_t count = integer();
        text.assign(take(count, 1), count);
    }
    void get(Strings& strings) {
        (*this)(strings.chars, strings.ends);
        std::uint64_t last = 0;
        for (const std::uint64_t end : strings.ends) {
            require(end >= last);
            last = end;
        }
        require(last == strings.chars.size());
    }
    template <class T>
    void get(std::vector<T>& values) {
        values.clear();
        for (std::uint64_t left = integer(); left > 0; --left) get(values.emplace_back());
    }

    std::shared_ptr<const Array<char>> bytes_;
    std::string name_;
    std::size_t offset_;
};

// pack() and unpack() turn a value into the bytes of a message between ranks, and back.
template <class T>
std::string pack(const T& value) {
    std::string bytes;
    ArchiveWriter([&](std::string_view more) { bytes += more; })(value);
    return bytes;
}

template <class T>
T unpack(const std::string& bytes) {
    T value;
    ArchiveReader(std::vector<char>(bytes.begin(), bytes.end()), "a message between ranks")(value);
    return value;
}

}  // namespace paretopath::inline base
