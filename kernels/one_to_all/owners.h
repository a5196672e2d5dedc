// The owners of a one-to-all search, and what they do together.
//
// An owner holds a part of the nodes, with their arcs and labels. Each rank has the same number of owners, one for each
// of its threads. They work in supersteps, as in Valiant's bulk-synchronous model: each reads what it was sent and
// posts records, and then all records are delivered at once (mail.h).
//
// More than a few ranks form a grid. A message goes along its column to the right row, and then along that row. So each
// of R ranks trades with about 2 sqrt(R) others, and nothing is kept for a pair of ranks.
//
// A function that is called collective must be called by all ranks in the same order.
#pragma once

#include <cstdint>
#include <exception>
#include <functional>
#include <limits>
#include <vector>

#include "kernels/one_to_all/transport.h"

namespace paretopath::kernels::one_to_all {

// Calls visit(0) to visit(count - 1), which do not throw. It may use threads if `work`, in arcs scanned, is worth it.
using ForEach = std::function<void(std::size_t count, std::size_t work, const std::function<void(std::size_t)>& visit)>;

// What one rank has sent, and where its time has gone when it was not computing.
struct Traffic {
    std::uint64_t supersteps = 0, messages = 0, bytes = 0;
    double seconds_exchanging = 0, seconds_waiting = 0;
};

// A few numbers that travel with every exchange, so that all owners can agree on what to do next without a second one.
struct Tally {
    std::uint64_t least = std::numeric_limits<std::uint64_t>::max();  // the minimum over all owners
    std::uint64_t total = 0;                                          // the sum
    std::uint64_t flags = 0;                                          // the union; the highest bit is not for callers

    void merge(const Tally& other) {
        least = std::min(least, other.least);
        total += other.total;
        flags |= other.flags;
    }
};

// What the other ranks throw when one has failed. That one throws its own exception.
struct OtherRankFailed : std::exception {
    const char* what() const noexcept override { return "another rank has failed"; }
};

class Owners {
public:
    using Words = std::vector<std::uint64_t>;
    // Adds one rank's words to another's. It must be commutative and associative.
    using Merge = std::function<void(Words& into, std::span<const std::uint64_t> other)>;

    // The transport must outlive this. Without `for_each`, a rank's owners take turns on the calling thread.
    Owners(Transport& transport, std::size_t per_rank, ForEach for_each = {});

    std::size_t count() const { return transport_->ranks() * per_rank_; }
    // This rank has the owners from first() on. Among themselves, as local owners, they are numbered from 0.
    std::size_t per_rank() const { return per_rank_; }
    std::size_t first() const { return transport_->rank() * per_rank_; }
    const Transport& transport() const { return *transport_; }
    // What this rank has sent since the last call.
    Traffic take_traffic() { return std::exchange(traffic_, {}); }

    // Collective. Runs `work`, which may call collective functions. If it throws on any rank, it throws on all, and the
    // owners can be used again. Only after a failure of the transport itself are the others left waiting.
    void run_together(const std::function<void()>& work);
    // Calls visit(local owner) for the owners of this rank, and then throws what any of them has thrown.
    void for_each(std::size_t work, const std::function<void(std::size_t)>& visit);
    // Collective. Merges the words of all ranks, and returns the result to each.
    Words all_reduce(Words words, const Merge& merge);
    // Collective. Adds up the ranks' words place by place. A shorter list counts as zeros.
    Words sum(Words words);

private:
    friend class Mail;

    // The ranks that differ from this one in one coordinate of the grid: first, first + stride, and so on.
    struct Line {
        std::size_t first, stride, size;
        std::size_t own;  // this rank's position among them
    };
    // A parcel for each rank of a line, and one from each.
    struct Parcels {
        std::vector<Parcel> out, in;
    };
    // Fills the parcels that go out along a line. Past the first line, `in` holds what came along the one before.
    using Pack = std::function<void(const Line& line, Parcels& parcels)>;

    // Trades parcels along each line in turn, and returns the merged tally of all ranks. Every collective function is
    // made of this one, so a rank that has failed can join whichever the others have reached, and tell them.
    Tally exchange(Tally tally, Parcels& parcels, const Pack& pack);
    void trade(const Line& line, Parcels& parcels, Tally& tally);

    Transport* transport_;
    std::size_t per_rank_;
    ForEach for_each_;
    std::vector<Line> lines_;  // none for one rank, and otherwise one or two
    Traffic traffic_;
    bool may_tell_others_ = true;  // false once they know of a failure, or cannot be reached
};

}  // namespace paretopath::kernels::one_to_all
