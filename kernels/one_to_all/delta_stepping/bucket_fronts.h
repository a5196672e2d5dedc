// The labels of the current bucket at the nodes that have light arcs, compared in all dimensions.
//
// They are not final, and serve only to keep a label from being extended if one as good already has been.
#pragma once

#include "kernels/label_sets/fronts.h"
#include "kernels/one_to_all/delta_stepping/label.h"

namespace paretopath::kernels::one_to_all {

template <class Form>
class BucketFronts {
public:
    void reset(const Isa& isa, std::size_t places, std::size_t dimensions) {
        clear();
        operations_ = Fronts<Value>(isa, std::max<std::size_t>(dimensions, 2));
        fronts_.reserve(places);
    }

    [[gnu::always_inline]] void prefetch(Place place) const { __builtin_prefetch(&fronts_[place]); }

    // Adds the label unless the node's front covers it, and returns whether it did.
    bool insert(const typename Form::Label& label) {
        std::array<Value, Form::kLanes> values{};
        std::ranges::copy(label.values, values.begin());
        Storage& front = fronts_[label.node];
        if (front.data == nullptr) in_use_.push_back(label.node);
        return operations_.insert(front, values.data(), arena_);
    }

    void clear() {
        if (in_use_.empty()) return;
        for (const Place place : in_use_) fronts_[place] = {};
        in_use_.clear();
        arena_.reset();
    }

    std::size_t bytes() const { return arena_.bytes(); }

private:
    using Value = FrontValue<typename Form::Lane>;

    Fronts<Value> operations_;
    ZeroedArray<Storage> fronts_;
    std::vector<Place> in_use_;
    Arena arena_;
};

}  // namespace paretopath::kernels::one_to_all
