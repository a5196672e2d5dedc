#include "paretopath/plan/window_front.h"

#include <bit>

#include "paretopath/search/bottleneck_bands.h"

namespace paretopath::plan {
namespace {

using TimedPath = WindowSearch::TimedPath;

// A front of sums takes about so many, so whatever takes more is slowed by the bottleneck.
constexpr std::size_t kAttemptsBeforeBands = 2;
// The first k paths by a sum often end the run early, so it may cost about as much as all bands would.
constexpr std::size_t kAttemptsForTheFirstFew = 5;

// A band that is too wide floods the graph, so there is one more for each doubling of it: 16 at four million arcs.
std::size_t band_count(const Network& network) {
    constexpr std::size_t kArcsOfOneBand = 64;
    return std::bit_width(network.arc_count() / kArcsOfOneBand);
}

// Each band stops at its k-th path. What that lets through in a later band sorts after those k.
std::vector<TimedPath> front_in_bands(WindowSearch& search, const Offers& offers, PlanRequest request, Budget& budget,
                                      Counters& work) {
    const auto dimension = static_cast<std::uint32_t>(std::countr_zero(offers.network.bottlenecks));
    WindowSearch::Subproblem subproblem = search.whole_problem(WindowSearch::Subproblem::front, offers.objectives);
    subproblem.wanted = request.k;
    const Cost limit = request.limits[dimension];
    std::vector<TimedPath> front;
    for (const Cost cap : band_caps(offers.network, dimension, band_count(offers.network))) {
        request.limits[dimension] = std::min(cap, limit);
        search.start(request);
        subproblem.known = front;
        std::vector<TimedPath> band = search.run(subproblem, budget, work);
        std::ranges::move(band, std::back_inserter(front));
        if (budget.spent() || cap >= limit) break;
        subproblem.costs[dimension] = cap + 1;
    }
    std::ranges::sort(front, {}, &TimedPath::costs);
    front.resize(std::min(front.size(), request.k));
    return front;
}

}  // namespace

std::vector<TimedPath> find_front(WindowSearch& search, const Offers& offers, const PlanRequest& request,
                                  Budget& budget, Counters& work) {
    constexpr std::size_t kFewestArcsForBands = 10'000;  // a smaller graph does not repay their bounds
    const Network& network = offers.network;
    search.start(request);
    WindowSearch::Subproblem subproblem = search.whole_problem(WindowSearch::Subproblem::front, offers.objectives);
    subproblem.wanted = request.k;
    if (static_cast<std::uint32_t>(std::countr_zero(network.bottlenecks)) < offers.objectives &&
        network.arc_count() >= kFewestArcsForBands)
        subproblem.most_attempts =
            request.k == kNone || network.is_bottleneck(0) ? kAttemptsBeforeBands : kAttemptsForTheFirstFew;
    std::vector<TimedPath> first_paths = search.run(subproblem, budget, work);
    if (!search.gave_up()) return first_paths;
    std::vector<TimedPath> front = front_in_bands(search, offers, request, budget, work);
    // Some of the bands give paths of the front, but not its first k.
    return budget.spent() && (request.k != kNone || front.size() < first_paths.size()) ? first_paths : front;
}

}  // namespace paretopath::plan
