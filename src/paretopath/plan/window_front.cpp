#include "paretopath/plan/window_front.h"

#include <bit>

#include "paretopath/search/bottleneck_bands.h"

namespace paretopath::plan {
namespace {

using Found = WindowSearch::Found;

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
std::vector<Found> front_in_bands(WindowSearch& search, const Offers& offers, PlanRequest request, Budget& budget,
                                  Counters& work) {
    const auto dimension = static_cast<std::uint32_t>(std::countr_zero(offers.network.bottlenecks));
    WindowSearch::Task task = search.whole_task(WindowSearch::Task::front, offers.objectives);
    task.wanted = request.k;
    const Cost limit = request.limits[dimension];
    std::vector<Found> front;
    for (const Cost cap : band_caps(offers.network, dimension, band_count(offers.network))) {
        request.limits[dimension] = std::min(cap, limit);
        search.start(request);
        task.known = front;
        std::vector<Found> band = search.run(task, budget, work);
        std::ranges::move(band, std::back_inserter(front));
        if (budget.spent() || cap >= limit) break;
        task.costs[dimension] = cap + 1;
    }
    std::ranges::sort(front, {}, &Found::costs);
    front.resize(std::min(front.size(), request.k));
    return front;
}

}  // namespace

std::vector<Found> find_front(WindowSearch& search, const Offers& offers, const PlanRequest& request, Budget& budget,
                              Counters& work) {
    constexpr std::size_t kFewestArcsForBands = 10'000;  // a smaller graph does not repay their bounds
    const Network& network = offers.network;
    search.start(request);
    WindowSearch::Task task = search.whole_task(WindowSearch::Task::front, offers.objectives);
    task.wanted = request.k;
    if (static_cast<std::uint32_t>(std::countr_zero(network.bottlenecks)) < offers.objectives &&
        network.arc_count() >= kFewestArcsForBands)
        task.most_attempts =
            request.k == kNone || network.is_bottleneck(0) ? kAttemptsBeforeBands : kAttemptsForTheFirstFew;
    std::vector<Found> first_paths = search.run(task, budget, work);
    if (!search.gave_up()) return first_paths;
    std::vector<Found> front = front_in_bands(search, offers, request, budget, work);
    // Some of the bands give paths of the front, but not its first k.
    return budget.spent() && (request.k != kNone || front.size() < first_paths.size()) ? first_paths : front;
}

}  // namespace paretopath::plan
