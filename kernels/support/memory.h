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

// Zeroed bytes, aligned to a cache line. Large ones are touched only when used.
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

// Zeros, for a large array that searches read at random: on small pages nearly every read would miss the TLB.
template <class T>
std::vector<T> vector_on_huge_pages(std::size_t count) {
    std::vector<T> values;
    values.reserve(count);
    prefer_huge_pages(values.data(), count * sizeof(T));
    values.resize(count);
    return values;
}

// For per-node state whose all-zero form means "untouched".
template <class T>
class ZeroedArray {
    static_assert(std::is_trivially_destructible_v<T>);

public:
    // Growing zeroes every element.
    void reserve(std::size_t count) {
        if (count * sizeof(T) > pages_.size()) pages_ = Pages((count + count / 16) * sizeof(T));
    }
    T* data() const { return reinterpret_cast<T*>(pages_.data()); }
    T& operator[](std::size_t i) const { return data()[i]; }

private:
    Pages pages_;
};

// One thread allocates from an arena at a time.
class Arena {
public:
    // Lasts until reset(). Aligned to a cache line if the size is a multiple of one, else to 8 bytes.
    void* allocate(std::size_t size) {
        const std::uintptr_t mask = size % 64 == 0 ? 63 : 7;
        const std::size_t skipped = (0 - reinterpret_cast<std::uintptr_t>(next_)) & mask;
        if (size + skipped > static_cast<std::size_t>(end_ - next_)) return allocate_from_next_slab(size);
        next_ += skipped;
        return std::exchange(next_, next_ + size);
    }

    // Blocks of 2^order bytes, which can be handed back for reuse.
    void* take(unsigned order) {
        if (free_[order] == nullptr) return allocate(std::size_t{1} << order);
        return std::exchange(free_[order], *static_cast<void**>(free_[order]));
    }
    void give_back(void* block, unsigned order) { *static_cast<void**>(block) = std::exchange(free_[order], block); }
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
