#include "paretopath/constrained/lagrangian.h"

#include <cassert>

#include "paretopath/constrained/multipliers.h"

namespace paretopath::constrained {
namespace {

constexpr std::size_t kRoundsPerDimension = 8;
constexpr double kLargestMultiplier = 1e4;  // relative to the cost and to the limit
constexpr double kResolution = 4096;        // whole steps that a relative multiplier of 1 gets, where they fit

Cost total_cost_of_arcs(const Network& network) {
    Cost total = 0;
    for (ArcId arc = 0; arc < network.arc_count(); ++arc)
        total = std::min(total + network.forward.cost(arc)[0], kMaxPathCost);
    return total;
}

}  // namespace

Cost Lagrangian::potential(NodeId node) const {
    Cost sum = 0;
    for (std::uint32_t d = 0; d < weights_.size(); ++d) {
        const Cost bound = bounds_.at(d, node);
        if (bound > incumbent_.ceilings[d]) return kInfinite;
        sum += weights_[d] * bound;
    }
    return sum;
}

bool Lagrangian::search_forward(NodeId goal) {
    return forward_.advance(
        network_.forward, [&](ArcId arc) { return weigh(network_.forward.cost(arc)); },
        [&](NodeId node) { return potential(node); }, ceiling(), goal);
}

bool Lagrangian::add_lightest_path(NodeId source, NodeId target, Budget& budget, Counters& work) {
    forward_.start(network_.node_count, source, [&](NodeId node) { return potential(node); });
    const bool found = search_forward(target);
    work.bound_arcs += forward_.arcs_scanned();
    if (!found) return false;
    Costs& costs = paths_.emplace_back(network_.dimensions());
    std::vector<LinkId> links;
    for (const ArcId arc : forward_.arcs_from_root(target)) {
        network_.extend(costs.data(), network_.forward.cost(arc));
        links.push_back(network_.forward.link[arc]);
    }
    if (incumbent_.admits(costs.data())) incumbent_.improve(costs[0], std::move(links));
    return !incumbent_.unbeatable && !budget.exhausted(bounds_.bytes() + bytes());
}

// The linear program is solved in relative terms, each dimension over its `unit`, and its multipliers are then scaled
// to integers whose weighted sum of the ceilings cannot overflow.
void Lagrangian::reweigh() {
    Costs& ceilings = incumbent_.ceilings;
    if (!incumbent_.links) {
        if (dearest_path_ == kInfinite) dearest_path_ = total_cost_of_arcs(network_);
        ceilings[0] = std::min(ceilings[0], dearest_path_);
    }
    std::vector<double> units(ceilings.begin(), ceilings.end());
    units[0] = static_cast<double>(std::ranges::max(paths_)[0]);
    for (double& unit : units) unit = std::max(unit, 1.0);
    std::vector<std::vector<double>> rows;
    for (const Costs& path : paths_) {
        std::vector<double>& row = rows.emplace_back(path.begin(), path.end());
        for (std::size_t d = 0; d < row.size(); ++d)
            row[d] = (row[d] - static_cast<double>(d == 0 ? 0 : ceilings[d])) / units[d];
    }
    std::vector<double> real = best_multipliers(rows, kLargestMultiplier);
    real.insert(real.begin(), 1);
    double of_ceilings = 0;
    double largest_unit = 1;
    for (std::size_t d = 0; d < real.size(); ++d) {
        if (real[d] > 0) largest_unit = std::max(largest_unit, units[d]);
        real[d] /= units[d];
        of_ceilings += real[d] * (static_cast<double>(ceilings[d]) + 1);
    }
    const double scale = std::min(kResolution * largest_unit, static_cast<double>(kMaxPathCost) / 2 / of_ceilings);
    for (std::size_t d = 0; d < real.size(); ++d) weights_[d] = static_cast<Cost>(real[d] * scale);
    assert(ceiling() <= kMaxPathCost);
}

bool Lagrangian::tighten(NodeId source, NodeId target, Budget& budget, Counters& work) {
    paths_.clear();
    const std::size_t dimensions = network_.dimensions();
    for (std::size_t d = 0; d < dimensions; ++d) {
        weights_.assign(dimensions, 0);
        weights_[d] = 1;
        if (!add_lightest_path(source, target, budget, work)) return false;
    }
    for (std::size_t round = 0; round < kRoundsPerDimension * dimensions; ++round) {
        reweigh();
        if (!add_lightest_path(source, target, budget, work)) return false;
        if (std::ranges::count(paths_, paths_.back()) > 1) break;
    }

    // The last forward search goes on past the target. Its distances are then the heuristic of a backward search.
    work.bound_arcs -= forward_.arcs_scanned();
    search_forward(kNone);
    const auto from_source = [&](NodeId node) { return forward_.distance(node); };
    backward_.start(network_.node_count, target, from_source);
    backward_.advance(
        network_.backward, [&](ArcId arc) { return weigh(network_.backward.cost(arc)); }, from_source, ceiling(),
        kNone);
    work.bound_arcs += forward_.arcs_scanned() + backward_.arcs_scanned();
    return remaining(source) != kInfinite;
}

}  // namespace paretopath::constrained
