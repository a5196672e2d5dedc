#include "paretopath/pareto/front_search.h"

#include <cmath>

namespace paretopath {
namespace {

double knob(const char* name, double fallback) {
    const char* v = getenv(name);
    return v ? atof(v) : fallback;
}
const double kFirstArcsPerRoot = knob("FIRST", 8);
const double kGrowth = knob("GROWTH", 3);
const double kForwardShare = knob("SHARE", 1);
const double kWholeFraction = knob("WHOLE", 8);

}  // namespace

std::uint32_t choose_lead(const Network& network, std::uint32_t objectives) {
    if (getenv("LEAD")) return atoi(getenv("LEAD"));
    // With steps this fine, hardly two labels share a key, and threads would have nothing to share.
    constexpr double kTooFine = 1 << 20;
    constexpr std::size_t kSamples = 256;
    std::uint32_t lead = 0;
    double best = -1;
    for (std::uint32_t d = 0; d < objectives; ++d) {
        if (network.is_bottleneck(d)) continue;
        double mean = 0;
        for (std::size_t i = 0; i < kSamples && network.arc_count() > 0; ++i) {
            mean +=
                static_cast<double>(network.forward.cost(static_cast<ArcId>(i * network.arc_count() / kSamples))[d]) /
                kSamples;
        }
        if (mean > best) {
            best = mean;
            lead = d;
        }
    }
    (void)kTooFine;
    return lead;
}

SearchResult FrontSearch::run_engine(const SearchTask& task, Budget& budget, Counters& work) {
    while (true) {
        if (dimensions_ != task.network->dimensions()) {
            dimensions_ = task.network->dimensions();
            engine_ = wide_ ? make_wide_engine(dimensions_) : make_narrow_engine(dimensions_);
        }
        SearchResult result = engine_->run(task, bounds_, tuning_, budget, work);
        if (result.ending != Ending::overflow) return result;
        wide_ = true;  // for later queries too
        dimensions_ = 0;
    }
}

SearchResult FrontSearch::run(SearchTask task, Budget& budget, Counters& work) {
    const Network& network = *task.network;
    const std::size_t work_limit = task.work_limit;
    const auto all_arcs = static_cast<double>(network.arc_count());
    bounds_.start(network, task.query.targets, task.limits);
    SearchResult best;
    std::size_t forward_work = 0;
    for (double arcs = kFirstArcsPerRoot * std::sqrt(all_arcs);; arcs *= kGrowth) {
        const bool whole = whole_bounds_ || arcs * kWholeFraction >= all_arcs;
        {
            const PhaseTimer timer(work.seconds_bounds);
            bounds_.grow(whole ? kInfinite : static_cast<std::size_t>(arcs), tuning_.threads, budget);
        }
        const std::size_t left = work_limit - std::min(work_limit, forward_work + bounds_.arcs_scanned());
        best.ending = budget.spent() ? Ending::out_of_budget : Ending::out_of_work;
        if (budget.spent() || left == 0) break;
        task.work_limit = bounds_.finished()
                              ? left
                              : std::min(left, static_cast<std::size_t>(kForwardShare * arcs * network.dimensions()));
        SearchResult attempt = run_engine(task, budget, work);
        forward_work += attempt.work;
        best.ending = attempt.ending;
        if (attempt.reached >= best.reached) best = std::move(attempt);
        if (best.ending != Ending::out_of_work || task.work_limit == left) break;
    }
    work.bound_arcs += bounds_.arcs_scanned();
    best.work = forward_work + bounds_.arcs_scanned();
    return best;
}

}  // namespace paretopath
