// A set of labels that threads share without locks.
//
// The set is asked about nearly every label of a search, and seldom added to. So all that is shared is a list of the
// additions. A reader that checks keeps an index of its own, of the kind that suits its search, and brings it up to
// date from the list. A check then reads only its own core's memory, at the full speed of a plain set.
//
// Writers    Any thread may add. An entry is filled before it is linked, and never changes.
// Order      The compare-exchange that links an entry releases it, and the load of `newest_` acquires it. Both are
//            sequentially consistent: if one thread adds to set A and then reads B, while another adds to B and then
//            reads A, one of them sees the other's label. On x86-64 that costs nothing more.
// Progress   Adding is lock-free: an attempt fails only because another succeeded. Reading is wait-free.
// Memory     An entry lies in the arena of the thread that added it. None is freed until the arenas are reset, when
//            nobody reads, so no address comes twice. Labels that later ones dominate stay in the list.
#pragma once

#include <algorithm>
#include <atomic>
#include <new>
#include <span>

#include "kernels/label_sets/serial_label_set.h"

namespace paretopath::kernels {

// The shared list. All zero is empty, so a zeroed array is an array of empty sets.
template <class Value>
class LockFreeLabelSet {
    struct Entry {
        const Entry* older;
        std::uint64_t id;

        const Value* label() const { return reinterpret_cast<const Value*>(this + 1); }
    };

public:
    // How far a reader has got. A new one has read nothing.
    class Bookmark {
        friend LockFreeLabelSet;
        const Entry* entry_ = nullptr;
    };

    // Empties the set, which no other thread may be using. Its readers need new bookmarks.
    void clear() { newest_.store(nullptr, std::memory_order_relaxed); }

    // Adds a label, in the caller's arena. The caller's bookmark moves past it, unless another thread has added a label
    // since the caller last read.
    void add(std::span<const Value> label, std::uint64_t id, Arena& arena, Bookmark& read) {
        auto* const entry = new (arena.allocate(sizeof(Entry) + label.size_bytes())) Entry{read.entry_, id};
        std::ranges::copy(label, reinterpret_cast<Value*>(entry + 1));
        while (!newest_.compare_exchange_weak(entry->older, entry)) {
        }
        if (entry->older == read.entry_) read.entry_ = entry;
    }

    // Makes this set's list that of another, shorter set. This is only for a set with one writer, whose readers start
    // with a new bookmark each time. The old entries stay readable.
    void replace_with(const LockFreeLabelSet& shorter) {
        newest_.store(shorter.newest_.load(std::memory_order_relaxed));
    }

    // Calls visit(label, id) for each label past the bookmark, newest first, and moves the bookmark.
    template <class Visit>
    void read_on(Bookmark& read, const Visit& visit) const {
        const Entry* const newest = newest_.load();
        for (const Entry* entry = newest; entry != read.entry_; entry = entry->older) visit(entry->label(), entry->id);
        read.entry_ = newest;
    }

private:
    std::atomic<const Entry*> newest_ = nullptr;
};

// One thread's view of a LockFreeLabelSet, with a serial Pareto set for its index.
template <class Lane>
class LockFreeSetReader {
public:
    LockFreeSetReader(const Isa& isa, std::size_t dimensions) : sets_(isa, dimensions), dimensions_(dimensions) {}

    // Begins to read a set. This frees the labels that the reader has added to the previous one.
    void open(LockFreeLabelSet<Lane>& set) {
        set_ = &set;
        read_ = {};
        index_ = {};
        arena_.reset();
    }

    // Whether the set covers the label. A label that the index covers is covered for good, so the shared list is read
    // only for the others.
    bool covers(const Lane* label) {
        if (sets_.covers(index_, label)) return true;
        const bool any_new = catch_up();
        return any_new && sets_.covers(index_, label);
    }

    std::size_t lanes_compared(const Lane* label) const { return sets_.lanes_compared(index_, label); }

    // Adds a label that was not covered when last checked.
    void add(const Lane* label, std::uint64_t id) {
        set_->add({label, dimensions_}, id, arena_, read_);
        enter(label, id);
    }

    // Calls visit(label, id) for those that no other covers.
    template <class Visit>
    void for_each(const Visit& visit) {
        catch_up();
        sets_.for_each(index_, visit);
    }

    std::size_t bytes() const { return arena_.bytes(); }

private:
    void enter(const Lane* label, std::uint64_t id) {
        sets_.add(index_, label, id, arena_, [](std::uint64_t) {});
    }

    // Brings the index up to date, and returns whether the list had anything new.
    bool catch_up() {
        bool any = false;
        set_->read_on(read_, [&](const Lane* label, std::uint64_t id) {
            if (!sets_.covers(index_, label)) enter(label, id);
            any = true;
        });
        return any;
    }

    SerialLabelSets<Lane> sets_;
    std::size_t dimensions_;
    LockFreeLabelSet<Lane>* set_ = nullptr;
    typename LockFreeLabelSet<Lane>::Bookmark read_;
    typename SerialLabelSets<Lane>::Set index_{};
    Arena arena_;
};

}  // namespace paretopath::kernels
