// What the two ways of listing simple paths share: path_ranking.h and ranked/baselines/yen.h.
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
    // One method on one network.
    class Method {
    public:
        Method() = default;
        Method(const Method&) = delete;
        Method& operator=(const Method&) = delete;
        virtual ~Method() = default;

        virtual void start(NodeId source, NodeId target) = 0;
        // The same, when the target is that of the last start.
        virtual void start_again(NodeId source, NodeId target) { start(source, target); }
        // The next path's arcs, which last until the next call; null at the end.
        virtual const std::vector<ArcId>* next(Budget& budget) = 0;

        Counters work;
    };

    // Prepares the network, unless it is the one from last time. Only the first `objectives` dimensions order the
    // paths. `limits` is empty or has a cost for each dimension.
    void prepare(const Network& network, std::uint32_t objectives, const Costs& limits);
    void start(NodeId source, NodeId target);
    // From another source to the same target, which can reuse what is known of the way there.
    void start_again(NodeId source) { method_->start_again(source, target_); }
    // By all dimensions, without limits.
    void start(const Network& network, NodeId source, NodeId target) {
        prepare(network, network.dimensions(), {});
        start(source, target);
    }
    // Nothing if no path is left, or if the budget is spent.
    std::optional<Path> next(Budget& budget);
    // The next so many, or as many as there are or as the budget and the machine's memory allow.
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
