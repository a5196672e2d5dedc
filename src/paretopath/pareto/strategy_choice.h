// Chooses the strategy that `astar` tries next on a query. --stats prints the choices that a query went through.
//
// A choice may limit the effort of its attempt. If the search gives up at that limit, the next choice is made knowing
// so. Every function here is pure, and no choice changes an answer's values.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "paretopath/options.h"
#include "paretopath/pareto/task.h"
#include "paretopath/search/contraction/contraction.h"
#include "paretopath/search/stats/recorded_strategy.h"

namespace paretopath::pareto {

using Strategy = ParetoOptions::Strategy;

// What is known of a query before it is searched.
struct InstanceFeatures {
    Shape shape = Shape::spread_out;
    std::size_t arcs = 0;
    std::uint32_t sums = 0, bottlenecks = 0;  // how many dimensions there are of each kind
    std::uint32_t criteria_sums = 0;          // how many of the sums are criteria, rather than only limited
};

// What has been learnt by the time that a choice is made. The core is the contracted network (contraction.h).
struct AttemptHistory {
    std::optional<std::size_t> core_arcs;  // set once the core is built
    Effort until_core = kInfinite;         // after this much more search, building the core is due
    bool gave_up_on_graph = false;         // as opposed to on its core
    bool halves_gave_up = false;
    bool forward_proved_long = false;  // on this query, or on the one before
    bool time_is_short = false;        // only the time that time_to_keep_back() saved is left
};

struct StrategyChoice {
    Strategy strategy = Strategy::forward;
    std::string_view reason;
    bool on_core = false;
    Effort limit = kInfinite;
    bool AttemptHistory::*if_it_gives_up = nullptr;  // the flag to set if the attempt meets that limit
    bool gives_way = false;  // whether a forward search that proves long should end, so that zones take over

    RecordedStrategy recorded() const;
    std::string text() const;  // such as "halves: a small world"
};

// Throws InputError for a strategy that is forced but cannot take these criteria.
void check_strategy(const ParetoOptions& options, const InstanceFeatures& features);

// Whether the next attempt could use the core, so that it is worth asking for one.
bool may_contract(const ParetoOptions& options, const InstanceFeatures& features, const AttemptHistory& history);
// What the core must save for the strategy that will run on it to gain.
LazyContraction::Wanted core_wanted(const ParetoOptions& options, const InstanceFeatures& features);
// How much of the effort of an attempt on the graph counts toward building the core.
Effort credit_toward_contraction(const StrategyChoice& choice, const InstanceFeatures& features, Effort effort);

// For --per-target: how the searches for single targets have gone.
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
// The effort to allow one search from the source that serves all the targets which are left, or 0 if those should go on
// one by one.
Effort effort_to_share(const ParetoOptions& options, const InstanceFeatures& features, const TargetsSoFar& targets);

// The order in which --epsilon picks. It depends on no option, so that no option changes which paths are picked.
PickOrder order_of_picks(const InstanceFeatures& features);

// The share of a time limit that an attempt leaves unused. If it does not finish, zones get that time, since their
// first rounds give an even sample of the front.
double time_to_keep_back(const StrategyChoice& choice, const ParetoOptions& options, const InstanceFeatures& features);

// The next attempt. docs/pareto.md lists the rules.
StrategyChoice choose_strategy(const ParetoOptions& options, const InstanceFeatures& features,
                               const AttemptHistory& history);

}  // namespace paretopath::pareto
