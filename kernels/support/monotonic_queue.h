// The least value in a first-in, first-out window, in amortised constant time.
#pragma once

#include <cstddef>
#include <vector>

namespace paretopath::kernels {

template <class Value>
class MonotonicQueue {
public:
    void clear() {
        rising_.clear();
        head_ = 0;
    }
    // Adds a value to the window. The greater values before it can never be the least again, so they are dropped.
    void enter(Value value) {
        while (rising_.size() > head_ && rising_.back() > value) rising_.pop_back();
        rising_.push_back(value);
    }
    // Takes the oldest value out of the window, which the caller must name.
    void leave(Value value) { head_ += rising_[head_] == value ? 1 : 0; }
    Value least() const { return rising_[head_]; }

private:
    std::vector<Value> rising_;
    std::size_t head_ = 0;
};

}  // namespace paretopath::kernels
