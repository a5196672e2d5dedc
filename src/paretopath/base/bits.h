// The positions of a mask's set bits, lowest first: for (const std::uint32_t d : Bits(mask)).
#pragma once

#include <bit>
#include <cstdint>

namespace paretopath::inline base {

class Bits {
public:
    explicit Bits(std::uint32_t mask) : mask_(mask) {}

    Bits begin() const { return *this; }
    static Bits end() { return Bits(0); }
    std::uint32_t operator*() const { return static_cast<std::uint32_t>(std::countr_zero(mask_)); }
    void operator++() { mask_ &= mask_ - 1; }
    bool operator==(const Bits&) const = default;

private:
    std::uint32_t mask_;
};

}  // namespace paretopath::inline base
