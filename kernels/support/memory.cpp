#include "kernels/support/memory.h"

#include <sys/mman.h>

#include <algorithm>
#include <cstring>
#include <new>

namespace paretopath::kernels {
namespace {

constexpr std::size_t kHugePage = 2 << 20;
constexpr std::align_val_t kLine{64};
constexpr std::size_t kFirstSlab = 32 << 10;
constexpr std::size_t kKeptBytes = 32 << 20;

}  // namespace

void prefer_huge_pages(void* data, std::size_t size) {
    const std::size_t before = (0 - reinterpret_cast<std::uintptr_t>(data)) % kHugePage;
    if (size < before + kHugePage) return;
    madvise(static_cast<std::byte*>(data) + before, (size - before) / kHugePage * kHugePage, MADV_HUGEPAGE);
}

Pages::Pages(std::size_t size) : size_(size) {
    if (size < kHugePage) {
        data_ = static_cast<std::byte*>(std::memset(operator new(size, kLine), 0, size));
        return;
    }
    // Only an aligned range gets huge pages, so map one more and cut both ends.
    size_ = (size + kHugePage - 1) / kHugePage * kHugePage;
    void* const mapped = mmap(nullptr, size_ + kHugePage, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapped == MAP_FAILED) throw std::bad_alloc();
    const std::size_t before = (0 - reinterpret_cast<std::uintptr_t>(mapped)) % kHugePage;
    data_ = static_cast<std::byte*>(mapped) + before;
    if (before > 0) munmap(mapped, before);
    munmap(data_ + size_, kHugePage - before);
    prefer_huge_pages(data_, size_);
}

Pages::~Pages() {
    if (size_ >= kHugePage) {
        munmap(data_, size_);
    } else {
        operator delete(data_, kLine);
    }
}

void* Arena::allocate_from_next_slab(std::size_t size) {
    if (slabs_used_ == slabs_.size() || slabs_[slabs_used_].size() < size) {
        // Slabs grow with the arena, but stay a small part of it, so that a memory limit is met closely.
        const std::size_t usual = bytes_ >= 8 * kHugePage ? kHugePage : std::max(kFirstSlab, bytes_ / 16 / 64 * 64);
        slabs_.emplace(slabs_.begin() + static_cast<std::ptrdiff_t>(slabs_used_), std::max(size, usual));
    }
    const Pages& slab = slabs_[slabs_used_++];
    bytes_ += slab.size();
    next_ = slab.data() + size;
    end_ = slab.data() + slab.size();
    return slab.data();
}

void Arena::reset() {
    std::size_t kept = 0;
    slabs_.erase(std::ranges::find_if(slabs_, [&](const Pages& slab) { return (kept += slab.size()) > kKeptBytes; }),
                 slabs_.end());
    slabs_used_ = bytes_ = 0;
    next_ = end_ = nullptr;
    free_.fill(nullptr);
}

}  // namespace paretopath::kernels
