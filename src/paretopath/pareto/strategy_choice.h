// Which strategy `astar` tries next on a query, and why. --stats prints the plans that a query went through.
//
// A plan may limit its effort. If the search gives up at that limit, the next plan is made knowing so. No plan changes
// an answer's values.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "paretopath/options.h"
#include "paretopath/pareto/task.h"
#include "paretopath/search/contraction/contraction.h"

namespace paretopath::pareto {

using Strategy = ParetoOptions::Strategy;

// What a query is like before it is searched.
struct Outlook {
    Shape shape = Shape::spread_out;
    std::size_t arcs = 0;
    std::uint32_t sums = 0, bottlenecks = 0;  // how many dimensions there are of each kind
    std::uint32_t blended = 0;                // how many of the sums are criteria, rather than only limited
};

// What is known by the time that a plan is made.
struct SoFar {
    std::optional<std::size_t> core_arcs;  // if the contracted network, the core, is built
    Effort until_core = kInfinite;         // after this much more search, building the core is due
    bool gave_up_on_graph = false;         // as opposed to on its core
    bool halves_gave_up = false;
    bool forward_proved_long = false;  // on this query, or on the one before
    bool time_is_short = false;        // only what was kept back is left
};

struct Plan {
    Strategy strategy = Strategy::forward;
    std::string_view reason;
    bool on_core = false;
    Effort limit = kInfinite;
    bool SoFar::*if_it_gives_up = nullptr;
    bool gives_way = false;  // the forward search to zones, if it proves long

    std::string text() const;  // such as "halves: a small world"
};

// Throws InputError for a strategy that is forced but cannot take these criteria.
void check_strategy(const ParetoOptions& options, const Outlook& outlook);

// Whether the next plan can use the core.
bool may_contract(const ParetoOptions& options, const Outlook& outlook, const SoFar& so_far);
LazyContraction::Wanted core_wanted(const ParetoOptions& options, const Outlook& outlook);
// How much a search that took this effort brings the building of the core nearer.
Effort credit_toward_contraction(const Plan& plan, const Outlook& outlook, Effort effort);

// For --per-target: the effort to allow one search from the source for all the targets that are left, or 0 if they
// should go on one by one.
struct TargetsSoFar {
    std::size_t done = 0, left = 0, paths = 0;
    Effort effort = 0;

    void add(Effort its_effort, std::size_t its_paths) {
        effort += its_effort;
        paths += its_paths;
        ++done;
        --left;
    }
};
Effort effort_to_share(const ParetoOptions& options, const Outlook& outlook, const TargetsSoFar& so_far);

// It depends on no option, so that none changes the answer of --epsilon.
Thinned order_of_thinning(const Outlook& outlook);

// The share of a time limit that a plan leaves for zones, whose first rounds give an even sample of the front.
double time_to_keep_back(const Plan& plan, const ParetoOptions& options, const Outlook& outlook);

Plan plan_for(const ParetoOptions& options, const Outlook& outlook, const SoFar& so_far);

}  // namespace paretopath::pareto
