// Multi-objective A*: the main loop of the forward search, on one thread.
//
// Problem    Find the Pareto front of the paths from a source to its targets, given a consistent heuristic h.
// Method     A label is a path with its vector f = g + h (label_space.h), a lower bound on every solution that extends
//            the path. Labels leave the open list in order of their key, which is the f of the leading criterion. A
//            label is dropped if a solution covers it, or a label that was closed at its node. Otherwise it is closed
//            and expanded. A label at a target becomes a solution and has no successors, since it would cover them.
// Invariant  f never falls along a path, so keys leave the open list in rising order. Every closed label and every
//            solution so far therefore has a key no greater than the current one, and dominance checks leave the key
//            out. Each Pareto vector is covered by a solution, or by an extension of a label in the open list: what
//            covers a dropped label is a solution, or has extensions that cover the dropped label's.
// Ties       Labels of equal key come in no particular order, so one may be expanded before the label that dominates
//            it. That wastes a little time, and leaves some dominated solutions, which the caller filters out. A label
//            that equals a closed one is dropped, so a cycle of zero cost is never followed.
// Stopping   The search has finished when the open list is empty, or when a solution covers the f of the empty path in
//            all entries but the key, since it then covers every label to come. If a limit stops it at the key k, the
//            solutions with keys below k are final.
// Cost       One check against a node's closed set and one against the solutions for each label. The second may use
//            only a coarse index, and miss: a covered label that is expanded wastes time, but is never accepted.
// Source     This is NAMOA* with the dimensionality reduction of Pulido, Mandow and Pérez de la Cruz (Computers & OR
//            64, 2015). Like BOA* (Hernández et al., Artificial Intelligence 314, 2023) it never searches the open
//            list, and checks a label when it leaves that list; with two criteria it makes BOA*'s two comparisons.
//            Unlike both, it orders by one criterion rather than lexicographically, so that the open list can be a
//            radix heap and all labels of a key can be handled as a batch (label_expansion.h).
#pragma once

#include "paretopath/pareto/forward/label_expansion.h"

namespace paretopath::pareto {

template <class Value, std::size_t Width>
class LabelSearch {
public:
    using State = SearchState<Value, Width>;
    using Label = pareto::Label<Value, Width>;
    using Solution = pareto::Solution<Value, Width>;
    using OpenList = pareto::OpenList<Value, Width>;
    using Vector = std::array<Value, Width>;

    explicit LabelSearch(State& state) : expansion(state), state_(state) {}

    // The main loop. It pauses after the key at which it has spent more than `effort`, and returns the least key that
    // may still need work. That is kInfinite if the open list has run empty, and the caller then ends the search as
    // finished. If the search ends for another reason, the monitor has that. Only the parallel search gives a
    // `key_limit`, below which the loop stays.
    Cost advance(OpenList& open, Effort effort, Cost key_limit = kInfinite) {
        expansion.resume();
        const Effort effort_before = expansion.meter.effort();
        SearchMonitor& monitor = state_.monitor;
        Cost key = 0;
        while (true) {
            key = std::min(open.least_key(), key_limit);
            prune_by_known_solutions(open, key);
            if (a_solution_covers_everything()) monitor.end_with(Ending::finished);
            if (monitor.ended() || key == key_limit || expansion.meter.effort() - effort_before > effort) break;

            // An arc whose reduced cost is zero in the lead gives a successor of the same key, for the next pass.
            open.labels.pop_least(expansion.same_key);
            while (!expansion.same_key.empty() && !monitor.ended()) {
                std::swap(batch_, expansion.same_key);
                expansion.same_key.clear();
                close_batch(open);
                expand_batch(open);
            }
            if (monitor.ended()) break;
            finish_key();
        }
        expansion.pause();
        return key;
    }

    // Prepares for a new search, whose state has been reset.
    void reset() {
        const ForwardTask& task = *state_.task;
        expansion.reset();
        solutions.clear();
        goal_vectors.clear();
        bytes_elsewhere = bytes_of_paths_ = 0;
        picks_by_lead_ = task.epsilon.picks(PickOrder::by_lead) && task.round.sieve == nullptr;
    }

    // Marks the targets, and fills an empty open list with the label of the empty path and the known solutions.
    void open_source(OpenList& open) {
        const ForwardTask& task = *state_.task;
        expansion.mark_targets();
        const std::uint32_t zone = task.round.sieve != nullptr ? task.round.sieve->last_zone : 0;
        open.labels.push({state_.space.start(), task.query.source, kernels::ParentLinks::kStart, kNone, zone});
        open.known.clear();
        for (const Costs& costs : task.band.known) open.known.push_back(state_.space.least_covered_by(costs));
        std::ranges::sort(open.known, std::greater{});
    }

    // The memory that this thread's work takes, apart from the open list.
    std::size_t bytes() const {
        return expansion.bytes() + bytes_of_paths_ + batch_.size() * sizeof(Label) +
               solutions.capacity() * sizeof(Solution) + goal_vectors.size() * sizeof(Vector);
    }

    LabelExpansion<Value, Width> expansion;
    std::vector<Solution> solutions;  // in the order in which they were accepted
    // Only the parallel search (parallel/strip_search.h) reads the first of these, and writes the second.
    std::vector<Vector> goal_vectors;  // what this search has added to its goal front, in order
    std::size_t bytes_elsewhere = 0;   // a correction to what it reports to the budget, modulo 2^64

private:
    // A key can have millions of labels, so the limits are checked between slices of this many.
    static constexpr std::size_t kSlice = 256;
    static constexpr Effort kEffortOfClosingASlice = kSlice / 4;
    static constexpr std::size_t kLabelsCountedAtOnce = 4096;  // for --stats
    // The links of a path are counted for one solution in so many.
    static constexpr std::size_t kSolutionsBetweenSamples = 64;
    // What a solution will take as a path, apart from its links. It counts against the memory limit from the start.
    static constexpr std::size_t kBytesPerPath = 2 * sizeof(Path) + sizeof(Cost) * Width;

    // Closes the labels of the batch that nothing covers, and drops the others from it. The whole batch is closed
    // before any of it is expanded, which spares expanding a label that a later one of the batch dominates.
    void close_batch(const OpenList& open) {
        Label* closed_end = batch_.data();
        for (std::size_t first = 0; first < batch_.size(); first += kSlice) {
            if (first > 0) {
                expansion.meter.add(kEffortOfClosingASlice);
                if (must_stop(open)) return batch_.clear();
            }
            closed_end = expansion.close(slice_from(first), closed_end);
        }
        batch_.erase(batch_.begin() + (closed_end - batch_.data()), batch_.end());
    }

    // Puts the successors of the batch's labels into the open list, and accepts the solutions among those labels.
    void expand_batch(OpenList& open) {
        for (std::size_t first = 0; first < batch_.size(); first += kSlice) {
            expansion.expand(slice_from(first), open);
            if (!picks_by_lead_) accept_candidates();
            if (must_stop(open)) return;
        }
    }

    // With --epsilon, a solution prunes more than it covers, so the order of acceptance decides the answer. The
    // candidates of a whole key therefore wait until here, and are taken best first, as zones/epsilon_filter.h asks.
    void finish_key() {
        if (!expansion.candidates.empty()) {
            const auto costs_of = [&](const Solution& candidate) { return state_.space.costs_of(candidate.f); };
            std::ranges::sort(expansion.candidates, {}, costs_of);
            accept_candidates();
        }
        if (expansion.uncounted_labels() >= kLabelsCountedAtOnce) expansion.count_sets();
    }

    // Keeps the candidates that no solution covers, and lets them prune.
    void accept_candidates() {
        const ForwardTask& task = *state_.task;
        for (const Solution& candidate : expansion.candidates) {
            {
                const CheckTimer::Check check(expansion.timer);
                if (expansion.goal.covers(&candidate.f[1])) continue;
                Costs costs = state_.space.costs_of(candidate.f);
                if (picks_by_lead_) task.epsilon.lower_to_least_matched(costs.data());
                prune_by(state_.space.least_covered_by(costs));
            }
            bytes_of_paths_ += estimate_bytes_as_a_path(candidate);
            solutions.push_back(candidate);
        }
        expansion.candidates.clear();
    }

    void prune_by(const Vector& solution) {
        expansion.goal.insert(&solution[1]);
        goal_vectors.push_back(solution);
    }

    // Lets the solutions that were known before the search prune, as far as their keys have come up.
    void prune_by_known_solutions(OpenList& open, Cost key) {
        while (!open.known.empty() && open.known.back()[0] <= key) {
            prune_by(open.known.back());
            open.known.pop_back();
        }
    }

    bool a_solution_covers_everything() const {
        return expansion.goal.template surely_covers<Width - 1>(&state_.space.start()[1]);
    }

    std::size_t estimate_bytes_as_a_path(const Solution& solution) {
        const ForwardTask& task = *state_.task;
        if (task.with_links && solutions.size() % kSolutionsBetweenSamples == 0) {
            state_.parent_links.links_to(solution.number, sampled_links_);
            if (task.core != nullptr) task.core->unpack(sampled_links_);
        }
        return kBytesPerPath + sampled_links_.size() * sizeof(LinkId);
    }

    std::span<Label> slice_from(std::size_t first) {
        return std::span(batch_).subspan(first, std::min(kSlice, batch_.size() - first));
    }

    bool must_stop(const OpenList& open) {
        return expansion.meter.must_stop([&] {
            return Usage{bytes() + open.labels.bytes() + bytes_elsewhere, expansion.counters.labels_expanded,
                         solutions.size(), bytes_of_paths_};
        });
    }

    State& state_;
    std::vector<Label> batch_;  // the labels of the current key that are being closed and expanded
    std::vector<LinkId> sampled_links_;
    std::size_t bytes_of_paths_ = 0;  // what the solutions will take once they are paths
    bool picks_by_lead_ = false;
};

}  // namespace paretopath::pareto
