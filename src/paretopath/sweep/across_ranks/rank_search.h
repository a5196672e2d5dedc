// One rank's part in timed one-to-all searches that count the sets. Each thread of the rank is an owner.
#pragma once

#include "kernels/one_to_all/set_counter.h"
#include "paretopath/search/budget.h"
#include "paretopath/tasks/task_pool.h"

namespace paretopath::sweep {

namespace one_to_all = kernels::one_to_all;

// What one rank did in one search. Its three times add up to the search's on that rank.
struct RankEffort {
    double computing = 0, exchanging = 0, waiting = 0;
    std::uint64_t supersteps = 0, messages = 0, bytes = 0;
};

template <class Archive>
void transfer(Archive& archive, RankEffort& e) {
    archive(e.computing, e.exchanging, e.waiting, e.supersteps, e.messages, e.bytes);
}

// All but the times on this rank are the same on every rank.
struct CountedSearch {
    one_to_all::Outcome outcome;
    one_to_all::SetStatistics sets;
    double seconds = 0;  // of the search alone, on the slowest rank
    RankEffort effort;
    std::uint64_t labels_validated = 0;
    double seconds_validating = 0;
};

// Its functions are collective, and belong within Owners::run_together().
class RankSearch {
public:
    // The transport must outlive this. With `validates`, each search keeps its labels, and they are validated after the
    // clock has stopped.
    RankSearch(one_to_all::Transport& transport, int threads, const kernels::Isa& isa, bool validates);
    RankSearch(const RankSearch&) = delete;
    RankSearch& operator=(const RankSearch&) = delete;

    one_to_all::Owners& owners() { return owners_; }
    // Deals out the arcs on which the following searches run. It may ask for their source twice.
    void deal(const one_to_all::GraphOutline& outline, const std::function<one_to_all::ArcSource()>& make_source);
    // Searches within the limits, of which each owner may take an equal part of the memory. Throws CheckFailed for an
    // answer that is not valid, and cluster::Interrupted after a request to stop.
    CountedSearch count(one_to_all::Task task, std::vector<one_to_all::ValueScale> scales,
                        const ResourceLimits& limits);

private:
    CountedSearch timed_search(one_to_all::Task& task, one_to_all::LabelSink& sink, const ResourceLimits& limits);

    TaskPool pool_;
    one_to_all::Owners owners_;
    const kernels::Isa* isa_;
    bool validates_;
    std::optional<one_to_all::GraphShare> graph_;
    std::optional<one_to_all::GraphShare> graph_without_hubs_;  // for the validator, if the other has any
    std::optional<one_to_all::Search> search_;
};

}  // namespace paretopath::sweep
