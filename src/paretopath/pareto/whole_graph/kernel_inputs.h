// Gives the one-to-all kernel a model's arcs and values, and a pool's threads.
#pragma once

#include "kernels/one_to_all/set_counter.h"
#include "paretopath/graph/network.h"

namespace paretopath::pareto {

// Gives each of so many local owners an equal stretch of the network's arcs to send to where they belong. The source
// can be used once, and the network must outlive it.
kernels::one_to_all::ArcSource arcs_of_network(const Network& network, std::size_t owners, bool with_links);

// The values that the costs of some criteria stand for.
class ValueScales {
public:
    explicit ValueScales(std::span<const Criterion> criteria);

    // They refer to this object.
    std::vector<kernels::one_to_all::ValueScale> scales() const;

private:
    std::vector<std::vector<std::int64_t>> levels_;  // of each criterion; none unless it is a bottleneck
};

// Does the job of a ForEach with the pool's threads, and returns how many of them took part.
std::size_t visit_owners(TaskPool& pool, std::size_t count, std::size_t work,
                         const std::function<void(std::size_t)>& visit);

}  // namespace paretopath::pareto
