// Immutable arrays that copy in constant time, whether they live on the heap or in a mapped file.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

namespace paretopath::inline base {

// A view of constant elements that keeps their owner alive.
template <class T>
class Array {
public:
    Array() = default;
    Array(std::vector<T>&& values) {  // NOLINT(google-explicit-constructor): a vector is how one is filled
        auto owner = std::make_shared<const std::vector<T>>(std::move(values));
        view_ = *owner;
        owner_ = std::move(owner);
    }
    Array(std::span<const T> view, std::shared_ptr<const void> owner) : view_(view), owner_(std::move(owner)) {}

    const T& operator[](std::size_t i) const { return view_[i]; }
    const T* data() const { return view_.data(); }
    const T* begin() const { return data(); }
    const T* end() const { return data() + size(); }
    std::size_t size() const { return view_.size(); }
    bool empty() const { return view_.empty(); }

private:
    std::span<const T> view_;
    std::shared_ptr<const void> owner_;
};

// Many strings in two arrays.
struct Strings {
    Array<char> chars;
    Array<std::uint64_t> ends;

    std::size_t size() const { return ends.size(); }
    bool empty() const { return ends.empty(); }
    std::string_view operator[](std::size_t i) const {
        const std::uint64_t begin = i == 0 ? 0 : ends[i - 1];
        return {chars.data() + begin, ends[i] - begin};
    }
};

// Collects strings one by one, for finish() to turn into Strings.
class StringsBuilder {
public:
    void push_back(std::string_view text) {
        chars_.insert(chars_.end(), text.begin(), text.end());
        ends_.push_back(chars_.size());
    }
    // Appends empty strings until there are `count` strings.
    void pad_to(std::size_t count) {
        if (ends_.size() < count) ends_.resize(count, chars_.size());
    }
    std::size_t size() const { return ends_.size(); }
    std::string_view operator[](std::size_t i) const {
        const std::uint64_t begin = i == 0 ? 0 : ends_[i - 1];
        return {chars_.data() + begin, ends_[i] - begin};
    }
    Strings finish() { return {std::move(chars_), std::move(ends_)}; }

private:
    std::vector<char> chars_;
    std::vector<std::uint64_t> ends_;
};

// The elements at `indices`; an empty array stays empty.
template <class T>
Array<T> gather(const Array<T>& values, std::span<const std::uint32_t> indices) {
    if (values.empty()) return {};
    std::vector<T> kept;
    kept.reserve(indices.size());
    for (const std::uint32_t i : indices) kept.push_back(values[i]);
    return kept;
}

inline Strings gather(const Strings& values, std::span<const std::uint32_t> indices) {
    if (values.empty()) return {};
    StringsBuilder kept;
    for (const std::uint32_t i : indices) kept.push_back(values[i]);
    return kept.finish();
}

}  // namespace paretopath::inline base
