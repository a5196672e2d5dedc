#include "paretopath/plan/window_front.h"

#include <bit>

#include "paretopath/search/bottleneck_bands.h"

namespace paretopath::plan {
namespace {

using TimedPath = WindowSearch::TimedPath;

// A front of sums takes about so many attempts of the WindowSearch, so a run that takes more is slowed by the
// bottleneck.
constexpr std::size_t kAttemptsBeforeBands = 2;
// The first k paths by a sum often end the run early, so it may cost about as much as all bands would.
constexpr std::size_t kAttemptsForTheFirstFew = 5;

// A band with too many values floods the graph, so there is one more band for each doubling of the arcs: 16 at four
// million. That is more than pareto/bands/bands.cpp takes.
std::size_t band_count(const Network& network) {
    constexpr std::size_t kArcsOfOneBand = 64;
    return std::bit_width(network.arc_count() / kArcsOfOneBand);
}

// Each band stops at its k-th path. A later band may then find a path that an unlisted one dominates, but such a path
// sorts after those k, and is dropped at the end.
std::vector<TimedPath> front_in_bands(WindowSearch& search, const Offers& offers, PlanRequest request, Budget& budget,
                                      Counters& work) {
    const auto dimension = static_cast<std::uint32_t>(std::countr_zero(offers.network.bottlenecks));
    WindowSearch::Subproblem subproblem = search.whole_problem(WindowSearch::Subproblem::front, offers.objectives);
    subproblem.wanted = request.k;
    const Band whole{0, request.limits[dimension]};
    std::vector<TimedPath> front;
    for (const auto [floor, cap] : split_into_bands(offers.network, dimension, band_count(offers.network), whole)) {
        subproblem.costs[dimension] = floor;
        request.limits[dimension] = cap;
        search.start(request);
        subproblem.known = front;
        std::vector<TimedPath> band = search.run(subproblem, budget, work).paths;
        std::ranges::move(band, std::back_inserter(front));
        if (budget.spent()) break;
    }
    std::ranges::sort(front, {}, &TimedPath::costs);
    front.resize(std::min(front.size(), request.k));
    return front;
}

}  // namespace

std::vector<TimedPath> find_front(WindowSearch& search, const Offers& offers, const PlanRequest& request,
                                  Budget& budget, Counters& work) {
    const Network& network = offers.network;
    search.start(request);
    WindowSearch::Subproblem subproblem = search.whole_problem(WindowSearch::Subproblem::front, offers.objectives);
    subproblem.wanted = request.k;
    if (static_cast<std::uint32_t>(std::countr_zero(network.bottlenecks)) < offers.objectives &&
        network.arc_count() >= kFewestArcsForBands)
        subproblem.most_attempts =
            request.k == kNone || network.is_bottleneck(0) ? kAttemptsBeforeBands : kAttemptsForTheFirstFew;
    auto [first_paths, gave_up] = search.run(subproblem, budget, work);
    if (!gave_up) return std::move(first_paths);
    std::vector<TimedPath> front = front_in_bands(search, offers, request, budget, work);
    // If the budget stopped the bands, their paths are on the front, but need not be its first k.
    return budget.spent() && (request.k != kNone || front.size() < first_paths.size()) ? first_paths : front;
}

}  // namespace paretopath::plan
