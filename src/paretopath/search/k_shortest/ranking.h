// The interface of the two algorithms for the k shortest simple paths: path_ranking.h and ranked/baselines/yen.h.
#pragma once

#include <optional>

#include "paretopath/search/answer.h"
#include "paretopath/search/budget.h"
#include "paretopath/search/shortest/priorities.h"

namespace paretopath::inline search {

// Lists simple paths one at a time, in lexicographic order of a network's sums (or by its one bottleneck).
// Parallel links give distinct paths.
class Ranking {
public:
    // An algorithm's state for one network. It is a class of its own because it depends on the number of words of a
    // Weight.
    class Method {
    public:
        Method() = default;
        Method(const Method&) = delete;
        Method& operator=(const Method&) = delete;
        virtual ~Method() = default;

        // Begins a new list of paths, and forgets the previous one.
        virtual void start(NodeId source, NodeId target) = 0;
        // Like start(), for a caller that promises the same target as last time.
        virtual void start_again(NodeId source, NodeId target) { start(source, target); }
        // Returns the next path's arcs, which stay valid until the next call. Null if no path is left or the budget is
        // spent.
        virtual const std::vector<ArcId>* next(Budget& budget) = 0;

        Counters work;
    };

    // Sets the network whose paths are listed, at no cost if all arguments are those of the last call. Only the first
    // `objectives` dimensions order the paths. `limits` is empty, or has a cost for each dimension.
    void prepare(const Network& network, std::uint32_t objectives, const Costs& limits);
    void start(NodeId source, NodeId target);
    // Begins a list from another source to the same target, reusing the distances to that target.
    void start_again(NodeId source) { method_->start_again(source, target_); }
    // Prepares the network and begins a list that is ordered by all dimensions and has no limits.
    void start(const Network& network, NodeId source, NodeId target) {
        prepare(network, network.dimensions(), {});
        start(source, target);
    }
    // Returns the best path that has not been listed. Nothing if no path is left, or if the budget is spent.
    std::optional<Path> next(Budget& budget);
    // Returns the next `count` paths, or fewer if the paths, the budget or the machine's memory run out.
    std::vector<Path> take(std::uint64_t count, Budget& budget);
    const Counters& work() const { return method_->work; }

protected:
    using Factory = std::unique_ptr<Method> (*)(const Packing&, const Network&, const Costs& limits);
    explicit Ranking(Factory make) : make_(make) {}

private:
    Factory make_;
    std::unique_ptr<Method> method_;
    Network network_;  // holding its arrays makes their addresses a safe identity
    std::uint32_t objectives_ = 0;
    Costs limits_;
    NodeId target_ = 0;
};

}  // namespace paretopath::inline search
