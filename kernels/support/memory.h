// Memory for searches: huge pages where the system has them, and an arena that is emptied in constant time.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>
#include <vector>

namespace paretopath::kernels {

// Owns zeroed bytes, aligned to a cache line. A large piece takes memory only where it is touched.
class Pages {
public:
    Pages() = default;
    explicit Pages(std::size_t size);
    Pages(Pages&& other) noexcept : data_(std::exchange(other.data_, nullptr)), size_(std::exchange(other.size_, 0)) {}
    Pages& operator=(Pages&& other) noexcept {
        std::swap(data_, other.data_);
        std::swap(size_, other.size_);
        return *this;
    }
    ~Pages();

    std::byte* data() const { return data_; }
    std::size_t size() const { return size_; }

private:
    std::byte* data_ = nullptr;
    std::size_t size_ = 0;
};

// Asks for huge pages for memory that has not been touched yet.
void prefer_huge_pages(void* data, std::size_t size);

// Returns zeros on huge pages, for a large array that searches read at random. On small pages nearly every read would
// miss the TLB.
template <class T>
std::vector<T> vector_on_huge_pages(std::size_t count) {
    std::vector<T> values;
    values.reserve(count);
    prefer_huge_pages(values.data(), count * sizeof(T));
    values.resize(count);
    return values;
}

// An array for the state of each node, whose all-zero form means "untouched". A search pays only for the pages that it
// touches.
template <class T>
class ZeroedArray {
    static_assert(std::is_trivially_destructible_v<T>);

public:
    // Makes room for `count` elements. If the array has to grow, all of its elements become zero.
    void reserve(std::size_t count) {
        if (count * sizeof(T) > pages_.size()) pages_ = Pages((count + count / 16) * sizeof(T));
    }
    T* data() const { return reinterpret_cast<T*>(pages_.data()); }
    T& operator[](std::size_t i) const { return data()[i]; }

private:
    Pages pages_;
};

// An allocator whose memory is all freed at once. One thread at a time may use an arena.
class Arena {
public:
    // Returns memory that lasts until reset(). It is aligned to a cache line if the size is a multiple of one, and
    // otherwise to 8 bytes.
    void* allocate(std::size_t size) {
        const std::uintptr_t mask = size % 64 == 0 ? 63 : 7;
        const std::size_t skipped = (0 - reinterpret_cast<std::uintptr_t>(next_)) & mask;
        if (size + skipped > static_cast<std::size_t>(end_ - next_)) return allocate_from_next_slab(size);
        std::byte* const piece = next_ + skipped;
        next_ = piece + size;
        return piece;
    }

    // Returns a piece of 2^order bytes, which can be given back for reuse. A free piece holds the address of the next.
    void* take(unsigned order) {
        if (free_[order] == nullptr) return allocate(std::size_t{1} << order);
        void* const piece = free_[order];
        free_[order] = *static_cast<void**>(piece);
        return piece;
    }
    void give_back(void* piece, unsigned order) {
        *static_cast<void**>(piece) = free_[order];
        free_[order] = piece;
    }
    static unsigned order_for(std::size_t size) { return static_cast<unsigned>(std::bit_width(size - 1)); }

    // Frees everything. The first slabs are kept for the next query.
    void reset();
    std::size_t bytes() const { return bytes_; }

private:
    void* allocate_from_next_slab(std::size_t size);

    std::vector<Pages> slabs_;
    std::size_t slabs_used_ = 0, bytes_ = 0;
    std::byte *next_ = nullptr, *end_ = nullptr;
    std::array<void*, 48> free_{};
};

}  // namespace paretopath::kernels
