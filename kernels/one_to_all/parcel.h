// A run of bytes that owners fill with records and send to each other.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <cstring>
#include <new>
#include <span>
#include <utility>

#include "kernels/support/memory.h"

namespace paretopath::kernels::one_to_all {

using Bytes = std::span<const std::byte>;

// Unlike a vector, it does not zero what is about to be overwritten, and a large one grows without being copied. Each
// has a cache line to itself, since threads fill theirs at the same time.
class alignas(64) Parcel {
public:
    Parcel() = default;
    Parcel(Parcel&& other) noexcept { swap(other); }
    Parcel& operator=(Parcel&& other) noexcept {
        swap(other);
        return *this;
    }
    ~Parcel() { std::free(begin_); }

    std::byte* data() const { return begin_; }
    std::size_t size() const { return static_cast<std::size_t>(end_ - begin_); }
    std::size_t capacity() const { return static_cast<std::size_t>(limit_ - begin_); }
    Bytes bytes() const { return {begin_, end_}; }

    void clear() { end_ = begin_; }
    // Adds so many bytes, which the caller must fill, and returns the first.
    std::byte* extend(std::size_t count) {
        if (count > static_cast<std::size_t>(limit_ - end_)) grow(count);
        return std::exchange(end_, end_ + count);
    }
    void append(Bytes more) { std::ranges::copy(more, extend(more.size())); }
    template <class Record>
    void push(const Record& record) {
        std::memcpy(extend(sizeof(Record)), &record, sizeof(Record));
    }
    // Removes the record that was pushed last, and returns it.
    template <class Record>
    Record pop() {
        Record record;
        end_ -= sizeof(Record);
        std::memcpy(&record, end_, sizeof(Record));
        return record;
    }
    void truncate(std::size_t count) { end_ = begin_ + count; }

private:
    void swap(Parcel& other) noexcept {
        std::swap(begin_, other.begin_);
        std::swap(end_, other.end_);
        std::swap(limit_, other.limit_);
    }

    [[gnu::noinline]] void grow(std::size_t more) {
        const std::size_t used = size();
        const std::size_t room = std::max(used + more, 2 * capacity());
        auto* const moved = static_cast<std::byte*>(std::realloc(begin_, room));
        if (moved == nullptr) throw std::bad_alloc();
        prefer_huge_pages(moved, room);
        begin_ = moved;
        end_ = moved + used;
        limit_ = moved + room;
    }

    std::byte *begin_ = nullptr, *end_ = nullptr, *limit_ = nullptr;
};

// The records that these bytes hold.
template <class Record>
std::span<const Record> records_in(Bytes bytes) {
    return {reinterpret_cast<const Record*>(bytes.data()), bytes.size() / sizeof(Record)};
}

}  // namespace paretopath::kernels::one_to_all
