// Random numbers that are the same on every platform, which <random>'s distributions and libm are not.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "paretopath/base/decimal.h"
#include "paretopath/base/storage/hash.h"

namespace paretopath::inline base {

// exp and log, built from +, * and / alone, which IEEE 754 fixes to the bit. The relative error is below 1e-14.
double portable_exp(double x);
double portable_log(double x);

// A stream of random numbers from the generator SplitMix64 (Steele, Lea, Flood 2014).
class Random {
public:
    // `purpose` separates the streams of one seed.
    Random(std::uint64_t seed, std::string_view purpose) : state_(hash_text(purpose, seed)) {}

    // A stream for item `index`, so that a loop draws the same values in any order and on any thread.
    Random at(std::uint64_t index) const { return Random(mix(state_ ^ mix(index + kStep))); }

    std::uint64_t next() {
        state_ += kStep;
        return mix(state_);
    }
    // A uniform whole number from 0 to bound - 1. between() includes both of its ends.
    std::uint64_t below(std::uint64_t bound) { return static_cast<std::uint64_t>(UInt128{next()} * bound >> 64); }
    std::int64_t between(std::int64_t low, std::int64_t high) {
        return low + static_cast<std::int64_t>(below(static_cast<std::uint64_t>(high - low) + 1));
    }
    double unit() { return (static_cast<double>(next() >> 12) + 0.5) * 0x1p-52; }  // in (0, 1)
    double uniform(double low, double high) { return low + (high - low) * unit(); }
    double exponential(double mean) { return -mean * portable_log(unit()); }
    double bounded_pareto(double low, double high, double shape);
    double normal();
    // `count` different numbers below `bound`, in random order.
    std::vector<std::uint32_t> distinct(std::uint32_t count, std::uint32_t bound);

private:
    static constexpr std::uint64_t kStep = 0x9E3779B97F4A7C15;

    explicit Random(std::uint64_t state) : state_(state) {}
    static std::uint64_t mix(std::uint64_t z) {
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9;
        z = (z ^ z >> 27) * 0x94D049BB133111EB;
        return z ^ z >> 31;
    }

    std::uint64_t state_;
};

}  // namespace paretopath::inline base
