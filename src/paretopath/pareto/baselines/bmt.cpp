// BMT-ParetoBFS: bidirectional ParetoBFS for several targets.
//
// Problem    Find the Pareto front from a source to any of the targets.
// Method     One forward search, and a backward search for each target, take turns (fifo_search.h). A new label is
//            joined with the labels that the other side has at its node, and the joined paths form one front that
//            prunes every search. Unlike NAMOA*, it is label-correcting and has no heuristic.
// Invariant  A path that the front does not cover has a first part in the forward queue, and a last part in a backward
//            queue. So in each criterion it costs at least the forward queue's least value joined with the backward
//            queues' least. The paper calls that vector the virtual optimal path.
// Stopping   The search ends when the front covers that vector, or a side has no labels left. Beside its FIFO queue,
//            each search keeps a monotonic queue for each criterion, which gives the least value in constant time.
// Threads    The searches are oneTBB tasks, and run some steps each between two tests of the stopping rule, so that no
//            label is in hand during a test. A node's set has one writer, its search; the front has many. A search
//            publishes a label before it reads the other side, so of two labels that meet, the later sees the earlier.
//            The front is exact whatever the interleaving, so its values do not depend on the threads.
// Cost       A label may be expanded and later evicted, so there are more than in a label-setting search.
// Source     Xu et al., IEEE Access 2023, Algorithms 1 to 5. docs/pareto.md lists the corrections.
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include "kernels/label_sets/lock_free_label_set.h"
#include "kernels/support/monotonic_queue.h"
#include "paretopath/pareto/algorithms.h"
#include "paretopath/pareto/baselines/fifo_search.h"

namespace paretopath::pareto::baselines {
namespace {

template <class Lane, bool Parallel>
class Bmt final : public Solver {
public:
    Bmt(const Model& model, const ExecutionContext& context)
        : model_(model),
          context_(context),
          dimensions_(model.network.dimensions()),
          sets_(*context.isa, dimensions_),
          threads_(static_cast<int>(context.pool->threads())) {
        is_target_.reserve(model.network.node_count);
    }

    void solve(const Query& query, Budget& budget, Answer& answer) override {
        const PhaseTimer timer(answer.work, Phase::search);
        start_timers(Parallel ? query.targets.size() + 1 : 1);
        start(query, budget);
        LaneVector<Lane> optimum{};
        bool done = false;
        for (std::size_t round = 0;; ++round) {
            const bool any_path_is_left = find_optimum(optimum);
            done = !any_path_is_left || front_of(0).covers(optimum.data());
            const bool checks_budget = Parallel || round % 16 == 0;
            if (done || (checks_budget && budget.exhausted(bytes()))) break;
            take_turns(round);
            if (out_of_time()) break;  // labels were dropped, so only the optimum from before this turn holds
        }
        answer.work.seconds_dominance = stop_timers(Parallel ? active_ : 1);
        budget.exhausted(bytes());
        front_of(0).for_each(
            [&](const Lane* values, std::uint64_t id) { answer.paths.push_back(path_of(values, id)); });
        keep_front(answer.paths, model_.objectives, *context_.isa);
        for (Path& path : answer.paths) {  // the two parts may share more than the node where they met
            cut_loops(model_.graph, query.source, path.links);
            if (model_.limited()) path = model_.path_along(query.source, std::move(path.links));
        }
        if (!done) keep_proved(answer.paths, Costs(optimum.begin(), optimum.end()), model_.objectives);
        for (std::size_t s = 0; s < active_; ++s) answer.work += sides_[s]->search.conclude();
    }

    bool follows_limits() const override { return true; }

private:
    using Sets = kernels::SerialLabelSets<Lane>;
    using LockFreeLabelSet = kernels::LockFreeLabelSet<Lane>;

    // A complete path: a forward label, perhaps a link, and a label of a backward search.
    struct Meeting {
        std::uint32_t forward;
        LinkId link;
        std::uint32_t side, backward;
    };

    // A node's labels, for the other threads to combine with.
    struct Shown {
        LockFreeLabelSet labels;
        std::size_t length;

        void clear() {
            labels.clear();
            length = 0;
        }
    };

    // Side 0 searches forward, side i backward from target i - 1.
    struct Side {
        FifoSearch<Lane> search;
        kernels::LockFreeSetReader<Lane> front;
        std::vector<kernels::MonotonicQueue<Lane>> best;
        std::vector<Meeting> meetings;
        kernels::Arena arena;
        kernels::ZeroedArray<Shown> shown;  // by node
    };

    kernels::LockFreeSetReader<Lane>& front_of(std::uint32_t side) { return sides_[Parallel ? side : 0]->front; }

    // Publishes a new label to the other threads. A node's list that has many evicted labels is written anew.
    void show(Side& side, std::uint32_t label) {
        typename LockFreeLabelSet::Bookmark unused;
        const auto& labels = side.search.set_at(side.search.node_of(label));
        Shown& shown = side.shown[side.search.node_of(label)];
        ++shown.length;
        if (shown.length <= Sets::size(labels) * 3 / 2)
            return shown.labels.add({side.search.values(label), dimensions_}, label, side.arena, unused);
        LockFreeLabelSet fresh;
        sets_.for_each(labels, [&](const Lane* values, std::uint64_t id) {
            fresh.add({values, dimensions_}, id, side.arena, unused);
        });
        shown.labels.replace_with(fresh);
        shown.length = Sets::size(labels);
    }

    // Starts a timer for each side that may have a thread of its own.
    void start_timers(std::size_t count) {
        timers_.resize(std::max(timers_.size(), count));
        for (std::size_t s = 0; s < count; ++s) {
            timers_[s].reset(context_.stats);
            timers_[s].resume();
        }
    }

    // Returns the time in checks of an average thread.
    double stop_timers(std::size_t count) {
        double seconds = 0;
        for (std::size_t s = 0; s < count; ++s) {
            timers_[s].pause();
            seconds += timers_[s].seconds();
        }
        return seconds / static_cast<double>(std::min(count, context_.pool->cpus()));
    }

    void start(const Query& query, const Budget& budget) {
        for (const NodeId target : query_.targets) is_target_[target] = 0;
        query_ = query;
        active_ = query.targets.size() + 1;
        front_.clear();
        for (std::uint32_t s = 0; s < active_; ++s) {
            if (s == sides_.size()) {
                const Adjacency& arcs = s == 0 ? model_.network.forward : model_.network.backward;
                sides_.emplace_back(new Side{{model_, arcs, context_, timers_[Parallel ? s : 0]},
                                             {*context_.isa, dimensions_},
                                             std::vector<kernels::MonotonicQueue<Lane>>(dimensions_),
                                             {},
                                             {},
                                             {}});
                if (Parallel) sides_.back()->shown.reserve(model_.network.node_count);
            }
            Side& side = *sides_[s];
            for (std::uint32_t label = 0; Parallel && label < side.search.size(); ++label)
                side.shown[side.search.node_of(label)].clear();
            side.search.start(s == 0 ? query.source : query.targets[s - 1], budget);
            side.meetings.clear();
            side.arena.reset();
            side.front.open(front_);
            if (Parallel) show(side, 0);
            for (auto& queue : side.best) {
                queue.clear();
                queue.enter(0);
            }
            if (s > 0) is_target_[query.targets[s - 1]] = s;
        }
        if (const std::uint32_t side = is_target_[query.source])
            offer(0, LaneVector<Lane>{}.data(), {0, kNone, side, 0});
    }

    std::size_t bytes() const {
        std::size_t total = 0;
        for (std::size_t s = 0; s < active_; ++s)
            total += sides_[s]->search.bytes() + sides_[s]->arena.bytes() + sides_[s]->front.bytes() +
                     sides_[s]->meetings.size() * sizeof(Meeting);
        return total;
    }

    bool out_of_time() const {
        return std::ranges::any_of(std::span(sides_).first(active_),
                                   [](const auto& side) { return side->search.out_of_time(); });
    }

    // Writes the paper's virtual optimal path. Returns false if no path can be left to find.
    bool find_optimum(LaneVector<Lane>& optimum) const {
        LaneVector<Lane> forward{};
        LaneVector<Lane> backward{};
        bool open = false;
        for (std::size_t s = 1; s < active_; ++s) {
            if (sides_[s]->search.empty()) continue;
            for (std::size_t d = 0; d < dimensions_; ++d)
                backward[d] = open ? std::min(backward[d], sides_[s]->best[d].least()) : sides_[s]->best[d].least();
            open = true;
        }
        if (!open || sides_[0]->search.empty()) return false;
        for (std::size_t d = 0; d < dimensions_; ++d) forward[d] = sides_[0]->best[d].least();
        return sides_[0]->search.join(forward.data(), backward.data(), optimum.data());
    }

    void take_turns(std::size_t round) {
        if constexpr (Parallel) {
            // Turns lengthen as the search goes on, so that an overshoot stays a small part of it.
            const std::size_t steps = std::min<std::size_t>(8 + 4 * round, 512);
            threads_.execute([&] {
                tbb::parallel_for(
                    std::size_t{0}, active_,
                    [&](std::size_t s) {
                        for (std::size_t i = 0; i < steps; ++i) step(static_cast<std::uint32_t>(s));
                    },
                    placement_);
            });
        } else {
            for (std::uint32_t s = 0; s < active_; ++s) step(s);
        }
    }

    // Algorithm 4: adds a complete path to the front, unless that covers it.
    void offer(std::uint32_t s, const Lane* label, const Meeting& meeting) {
        Side& side = *sides_[s];
        if (side.search.covered_by(front_of(s), label)) return;
        const CheckTimer::Check check(side.search.timer);
        front_of(s).add(label, std::uint64_t{s} << 32 | side.meetings.size());
        side.meetings.push_back(meeting);
    }

    // Algorithm 5: joins a new label with the other side's labels at its node.
    void combine(std::uint32_t s, std::uint32_t label, std::uint32_t other, NodeId node) {
        auto& search = sides_[s]->search;
        LaneVector<Lane> joined;
        const auto join = [&](const Lane* half, std::uint64_t id) {
            if (!search.join(search.values(label), half, joined.data())) return;
            const auto theirs = static_cast<std::uint32_t>(id);
            offer(s, joined.data(), s == 0 ? Meeting{label, kNone, other, theirs} : Meeting{theirs, kNone, s, label});
        };
        if constexpr (Parallel) {
            typename LockFreeLabelSet::Bookmark from_the_start;
            sides_[other]->shown[node].labels.read_on(from_the_start, join);
        } else if (const auto& halves = sides_[other]->search.set_at(node); !Sets::empty(halves)) {
            // Mostly not even the best value of each criterion helps, which one check shows.
            sets_.least(halves, joined.data());
            if (search.join(search.values(label), joined.data(), joined.data()) &&
                !search.covered_by(front_of(s), joined.data()))
                sets_.for_each(halves, join);
        }
    }

    // Algorithm 2 for side 0, and Algorithm 3 for the others: takes one label from the queue, and expands it.
    void step(std::uint32_t s) {
        Side& side = *sides_[s];
        auto& search = side.search;
        if (search.empty()) return;
        const std::uint32_t label = search.pop();
        for (std::size_t d = 0; d < dimensions_; ++d) side.best[d].leave(search.values(label)[d]);
        const auto covered = [&](const Lane* values) { return search.covered_by(front_of(s), values); };
        if (search.evicted(label) || covered(search.values(label))) return;
        search.expand(label, covered, [&](NodeId node, const Lane* next, LinkId link) {
            if (s == 0 && is_target_[node] != 0) return offer(s, next, {label, link, is_target_[node], 0});
            if (s > 0 && node == query_.source) return offer(s, next, {0, link, s, label});
            const std::uint32_t added = search.add(node, next, label, link);
            if (Parallel) show(side, added);
            for (std::size_t d = 0; d < dimensions_; ++d) side.best[d].enter(next[d]);
            for (std::uint32_t other = s == 0 ? 1 : 0; other < (s == 0 ? active_ : 1); ++other)
                combine(s, added, other, node);
        });
    }

    Path path_of(const Lane* values, std::uint64_t id) const {
        const Meeting& meeting = sides_[id >> 32]->meetings[static_cast<std::uint32_t>(id)];
        Path path{query_.targets[meeting.side - 1], {}, Costs(values, values + dimensions_), {}};
        sides_[0]->search.trace(meeting.forward, path.links);
        std::ranges::reverse(path.links);
        if (meeting.link != kNone) path.links.push_back(meeting.link);
        sides_[meeting.side]->search.trace(meeting.backward, path.links);
        return path;
    }

    const Model& model_;
    ExecutionContext context_;
    std::size_t dimensions_;
    Sets sets_;
    Query query_;
    std::size_t active_ = 0;
    std::deque<CheckTimer> timers_;
    std::vector<std::unique_ptr<Side>> sides_;
    kernels::ZeroedArray<std::uint32_t> is_target_;  // the target's side, or 0
    tbb::task_arena threads_;
    tbb::affinity_partitioner placement_;
    alignas(64) LockFreeLabelSet front_;
};

template <bool Parallel>
std::unique_ptr<Solver> make(const Model& model, const ExecutionContext& context) {
    if (fits_32_bit_lanes(model.network)) return std::make_unique<Bmt<std::int32_t, Parallel>>(model, context);
    return std::make_unique<Bmt<std::int64_t, Parallel>>(model, context);
}

}  // namespace

std::unique_ptr<Solver> make_bmt(const Model& model, const ParetoOptions& /*options*/,
                                 const ExecutionContext& context) {
    return make<false>(model, context);
}

std::unique_ptr<Solver> make_parallel_bmt(const Model& model, const ParetoOptions& /*options*/,
                                          const ExecutionContext& context) {
    return make<true>(model, context);
}

}  // namespace paretopath::pareto::baselines
