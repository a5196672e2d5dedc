// The engine of engine.h, for labels of one type and width. Only engine_narrow.cpp and engine_wide.cpp include this.
#pragma once

#include <omp.h>

#include "kernels/goal_front.h"
#include "kernels/spin.h"
#include "kernels/trail.h"
#include "paretopath/pareto/label_space.h"

namespace paretopath {

template <class Value, std::size_t Width>
class LabelSearch final : public Engine {
public:
    SearchResult run(const SearchTask& task, const LowerBounds& bounds, const Tuning& tuning, Budget& budget,
                     Counters& work) override {
        task_ = &task;
        bounds_ = &bounds;
        budget_ = &budget;
        stats_ = tuning.stats || task.trace != nullptr;
        SearchResult result{.reached = kInfinite};
        if (!space_.reset(task, bounds)) return result;
        {
            const PhaseTimer timer(work.seconds_search);
            begin(*tuning.isa);
            try {
                search(task.trace != nullptr ? 1 : tuning.threads);
            } catch (const std::bad_alloc&) {
                budget.run_out_of_memory();
                ending_ = Ending::out_of_budget;
            }
            end(result, work);
        }
        const PhaseTimer timer(work.seconds_paths);
        if (ending_ != Ending::overflow) collect_paths(result);
        for (const auto& worker : workers_) worker->trail.reset();
        return result;
    }

private:
    using Space = LabelSpace<Value, Width>;
    using Vector = typename Space::Vector;

    static constexpr std::size_t kWorkBetweenChecks = 4096;
    static constexpr std::size_t kWorkBeforeThreads = 200'000;
    static constexpr std::size_t kWorkPerKeyForThreads = 100;
    static constexpr std::size_t kSlice = 256;

    struct Label {
        Vector f;
        NodeId node;
        std::uint32_t parent;
        LinkId link;
        Value key() const { return f[0]; }
    };
    struct Step {
        Vector by;
        NodeId head;
        LinkId link;
    };
    // All zero is untouched.
    struct Node {
        kernels::Storage front;
        std::array<Value, Width - 1> last;  // the label settled last, inverted
        const Step* steps;                  // made at the first visit, and ended by a head of kNone
    };
    struct Solution {
        Vector f;
        NodeId node;
        std::uint32_t trail;
    };
    struct alignas(64) Worker {
        kernels::RadixQueue<Label> queue;
        kernels::Arena arena;
        kernels::Trail::Cursor trail;
        std::vector<Label> batch, same_key, round;
        std::vector<NodeId> touched;
        std::vector<Solution> found;  // not yet in the goal front
        Counters counters;
        std::size_t work = 0;
        bool overflow = false, out_of_memory = false;
        alignas(64) std::atomic<std::size_t> taken = 0;  // of `batch`, by any thread
    };

    static constexpr Step kTargetMark{{}, kNone, kNone};

    void begin(const kernels::Isa& isa) {
        const Network& network = *task_->network;
        nodes_.reserve(network.node_count);
        if (workers_.empty()) workers_.push_back(std::make_unique<Worker>());
        fronts_ = kernels::Fronts<Value>(isa, Width == 3 ? 2 : network.dimensions() - 1);
        goal_.reset(isa, task_->objectives - 1);
        trail_.clear();
        solutions_.clear();
        ending_ = Ending::finished;
        shared_ = false;
        key_ = 0;
        keys_ = next_known_ = 0;
        next_check_ = std::min(kWorkBetweenChecks, task_->work_limit);
        last_wanted_ = kInfinite;
        limited_ = std::ranges::any_of(task_->limits, [](Cost limit) { return limit != kInfinite; });
        if (task_->trace != nullptr) *task_->trace = {network.dimensions() - 1, network.node_count, {}};
        Worker& first = *workers_[0];
        for (const NodeId target : task_->query.targets) {
            nodes_[target].steps = &kTargetMark;
            first.touched.push_back(target);
        }
        first.queue.push({space_.start(), task_->query.source, kernels::Trail::kStart, kNone});
    }

    void end(SearchResult& result, Counters& work) {
        budget_->exhausted(bytes());
        result.ending = ending_;
        result.reached = ending_ == Ending::finished ? kInfinite : space_.leading_cost(key_);
        for (const auto& worker : workers_) {
            for (const NodeId node : worker->touched) {
                if (stats_) work.count_front(Width == 2 ? 1 : nodes_[node].front.size);
                nodes_[node] = {};
            }
            work += std::exchange(worker->counters, {});
            result.work += std::exchange(worker->work, 0);
            worker->touched.clear();
            worker->same_key.clear();
            worker->found.clear();
            worker->queue.clear();
            worker->arena.reset();
            worker->overflow = worker->out_of_memory = false;
        }
    }

    void collect_paths(SearchResult& result) {
        result.paths.reserve(solutions_.size());
        for (const Solution& solution : solutions_) {
            if (space_.leading_cost(solution.f[0]) >= result.reached) break;
            trail_.links_to(solution.trail, links_);
            result.paths.push_back({solution.node, links_, space_.costs_of(solution.f), {}});
        }
    }

    std::size_t bytes() const {
        std::size_t total = bounds_->bytes() + goal_.bytes() + solutions_.capacity() * sizeof(Solution);
        for (const auto& w : workers_) {
            total += w->queue.bytes() + w->arena.bytes() + w->trail.arena.bytes() + w->touched.size() * sizeof(Node) +
                     (w->batch.size() + w->round.size() + w->same_key.size()) * sizeof(Label);
        }
        return total;
    }

    // Alone until the search has proved long and its keys crowded; from then on with all threads.
    void search(int threads) {
        Worker& first = *workers_[0];
        while (next_key()) {
            if (threads > 1 && first.work > kWorkBeforeThreads && first.work > kWorkPerKeyForThreads * keys_)
                return search_together(threads);
            first.queue.pop_least(first.same_key);
            while (!first.same_key.empty()) {
                std::swap(first.round, first.same_key);
                first.same_key.clear();
                for (std::size_t at = 0; at < first.round.size(); at += kSlice) {
                    process(first, std::span(first.round).subspan(at, std::min(kSlice, first.round.size() - at)));
                    accept_solutions(first);
                    if (must_stop(first.work)) return;
                }
            }
        }
    }

    // Each thread has a queue of its own, and any thread takes labels from any batch. Node fronts are locked while
    // written; the goal front changes only between rounds, when everybody waits.
    void search_together(int threads) {
        while (workers_.size() < static_cast<std::size_t>(threads)) workers_.push_back(std::make_unique<Worker>());
        shared_ = true;
        std::optional<kernels::SpinBarrier> barrier;
        bool going = true;
#pragma omp parallel num_threads(threads)
        {
#pragma omp single
            barrier.emplace(omp_get_num_threads());
            const auto me = static_cast<std::size_t>(omp_get_thread_num());
            const auto team = static_cast<std::size_t>(omp_get_num_threads());
            Worker& worker = *workers_[me];
            while (going) {
                guarded(worker, [&] { offer_batch(worker); });
                barrier->arrive_and_wait([] {});
                guarded(worker, [&] {
                    for (std::size_t i = 0; i < team; ++i) help_with(*workers_[(me + i) % team], worker, team);
                });
                barrier->arrive_and_wait([&] {
                    going = false;
                    guarded(worker, [&] { going = next_round(); });
                });
            }
        }
        if (std::ranges::any_of(workers_, [](const auto& w) { return w->out_of_memory; })) throw std::bad_alloc();
    }

    template <class Action>
    static void guarded(Worker& worker, const Action& action) {
        try {
            action();
        } catch (const std::bad_alloc&) {
            worker.out_of_memory = true;
        }
    }

    void offer_batch(Worker& worker) {
        worker.batch.clear();
        worker.taken.store(0, std::memory_order_relaxed);
        if (!worker.queue.empty() && worker.queue.least_key() == key_) {
            worker.queue.pop_least(worker.batch);
        } else {
            std::swap(worker.batch, worker.same_key);
        }
    }

    void help_with(Worker& owner, Worker& worker, std::size_t team) {
        const std::size_t size = owner.batch.size();
        while (true) {
            const std::size_t left = size - std::min(size, owner.taken.load(std::memory_order_relaxed));
            const std::size_t share = std::min(left / team + 1, kSlice);
            const std::size_t at = left == 0 ? size : owner.taken.fetch_add(share, std::memory_order_relaxed);
            if (at >= size) return;
            process(worker, std::span(owner.batch).subspan(at, std::min(share, size - at)));
            // Short chains of equal key are finished at once; many labels are shared out in another round.
            while (!worker.same_key.empty() && worker.same_key.size() <= kSlice) {
                std::swap(worker.round, worker.same_key);
                worker.same_key.clear();
                process(worker, worker.round);
            }
        }
    }

    bool next_round() {
        std::size_t work = 0;
        bool pending = false;
        for (const auto& worker : workers_) {
            if (worker->out_of_memory) return false;
            accept_solutions(*worker);
            work += worker->work;
            pending |= !worker->same_key.empty();
        }
        return !must_stop(work) && (pending || next_key());
    }

    bool next_key() {
        Cost least = kInfinite;
        for (const auto& worker : workers_) {
            if (!worker->queue.empty()) least = std::min<Cost>(least, worker->queue.least_key());
        }
        if (least == kInfinite || space_.leading_cost(static_cast<Value>(least)) > last_wanted_) return false;
        key_ = static_cast<Value>(least);
        ++keys_;
        for (; next_known_ < task_->known.size(); ++next_known_) {
            if (known_ahead_ != &task_->known[next_known_] || keys_ == 1) {
                known_ahead_ = &task_->known[next_known_];
                known_label_ = space_.covered_by(*known_ahead_);
            }
            if (known_label_[0] > key_) break;
            goal_.insert(&known_label_[1]);
        }
        return !goal_.covers(&space_.start()[1]);  // no label is better than the first
    }

    bool must_stop(std::size_t work) {
        if (std::ranges::any_of(workers_, [](const auto& w) { return w->overflow; })) ending_ = Ending::overflow;
        if (work >= next_check_) {
            next_check_ = std::min(work + kWorkBetweenChecks, task_->work_limit);
            if (work >= task_->work_limit) ending_ = Ending::out_of_work;
            if (budget_->exhausted(bytes(), workers_[0]->counters.labels_expanded * (shared_ ? workers_.size() : 1),
                                   solutions_.size())) {
                ending_ = Ending::out_of_budget;
            }
        }
        return ending_ != Ending::finished;
    }

    void accept_solutions(Worker& worker) {
        for (const Solution& solution : worker.found) {
            if (!task_->query.targets.empty()) {
                if (goal_.covers(&solution.f[1])) continue;
                if (task_->epsilon.digits == 0) {
                    goal_.insert(&solution.f[1]);
                } else {
                    goal_.insert(&space_.covered_by(space_.costs_of(solution.f))[1]);
                }
                if (task_->on_solution) last_wanted_ = task_->on_solution(space_.costs_of(solution.f));
            }
            solutions_.push_back(solution);
        }
        worker.found.clear();
    }

    // In passes, so that the memory that one needs is on its way while the one before runs.
    void process(Worker& worker, std::span<Label> labels) {
        std::size_t kept = 0;
        for (const Label& label : labels) {
            __builtin_prefetch(&nodes_[label.node]);
            labels[kept] = label;
            kept += goal_.covers(&label.f[1]) ? 0 : 1;
        }
        for (const Label& label : labels.first(shared_ ? 0 : kept)) {
            const Node& node = nodes_[label.node];
            __builtin_prefetch(node.steps);
            if constexpr (Width > 2) __builtin_prefetch(node.front.data);
        }
        const std::uint64_t before = worker.counters.labels_expanded;
        for (const Label& label : labels.first(kept)) settle(worker, label);
        worker.counters.labels_dominated += labels.size() - (worker.counters.labels_expanded - before);
        if (stats_) worker.counters.checks += labels.size();
    }

    // One comparison with the label that was settled at the node last, which decides many checks.
    bool quickly_covered(Worker& worker, const Node& node, const Vector& f) const {
        bool covered = true;
        for (std::size_t i = 1; i < Width; ++i) covered &= static_cast<Value>(~node.last[i - 1]) <= f[i];
        if (stats_) [[unlikely]] {
            ++worker.counters.quick_tests;
            worker.counters.quick_hits += covered ? 1 : 0;
        }
        return covered;
    }

    [[gnu::noinline]] void observe(Worker& worker, NodeId id, const Vector& f) const {
        ++worker.counters.checks;
        worker.counters.lanes_compared += fronts_.lanes_compared(nodes_[id].front, &f[1]);
        if (task_->trace != nullptr) task_->trace->record(id, &f[1], fronts_.covers(nodes_[id].front, &f[1]));
    }

    // Adds the label to its node's front and returns the node's steps, or null if it is covered.
    const Step* admit(Worker& worker, const Label& label) {
        Node& node = nodes_[label.node];
        const kernels::SpinGuard guard(shared_ ? &node.front.lock : nullptr);
        if (node.steps == &kTargetMark) return node.steps;
        if (quickly_covered(worker, node, label.f)) return nullptr;
        if (node.steps == nullptr) node.steps = make_steps(worker, label.node);
        if constexpr (Width > 2) {
            if (stats_) [[unlikely]]
                observe(worker, label.node, label.f);
            const bool added = Width == 3
                                   ? kernels::Staircase<Value>::insert(node.front, label.f[1], label.f[2], worker.arena)
                                   : fronts_.insert(node.front, &label.f[1], worker.arena);
            if (!added) return nullptr;
        }
        for (std::size_t i = 1; i < Width; ++i) node.last[i - 1] = ~label.f[i];
        return node.steps;
    }

    void settle(Worker& worker, const Label& label) {
        const Step* const steps = admit(worker, label);
        if (steps == nullptr) return;
        worker.overflow |= Space::overflowed(label.f);
        if (worker.overflow) return;
        const std::uint32_t id = trail_.append(worker.trail, label.parent, label.link);
        ++worker.counters.labels_expanded;
        if (steps == &kTargetMark || task_->query.targets.empty()) worker.found.push_back({label.f, label.node, id});
        const Step* step = steps;
        std::size_t queued = 0;
        for (; step->head != kNone; ++step) {
            const Label next{space_.extend(label.f, step->by), step->head, id, step->link};
            if ((limited_ && !space_.within_limits(next.f)) || goal_.covers(&next.f[1])) continue;
            if (!shared_ && quickly_covered(worker, nodes_[next.node], next.f)) continue;
            ++queued;
            if (next.key() == key_) {
                worker.same_key.push_back(next);
            } else {
                worker.queue.push(next);
            }
        }
        const auto made = static_cast<std::size_t>(step - steps);
        worker.work += made + 1;
        worker.counters.labels_made += made;
        worker.counters.labels_dominated += made - queued;
        if (stats_) worker.counters.checks += made;
    }

    [[gnu::noinline]] const Step* make_steps(Worker& worker, NodeId node) {
        worker.touched.push_back(node);
        const Adjacency& arcs = task_->network->forward;
        auto* const steps =
            static_cast<Step*>(worker.arena.allocate((arcs.end(node) - arcs.begin(node) + 1) * sizeof(Step)));
        const auto here = space_.bounds_at(node);
        Step* step = steps;
        for (ArcId arc = arcs.begin(node); arc < arcs.end(node); ++arc) {
            step->head = arcs.head[arc];
            step->link = arcs.link[arc];
            if (space_.step_for(here, step->head, arcs.cost(arc), step->by)) ++step;
        }
        step->head = kNone;
        return steps;
    }

    Space space_;
    kernels::ZeroedArray<Node> nodes_;
    kernels::Fronts<Value> fronts_;
    kernels::GoalFront<Value> goal_;
    kernels::Trail trail_;
    std::vector<std::unique_ptr<Worker>> workers_;
    std::vector<Solution> solutions_;
    std::vector<LinkId> links_;

    const SearchTask* task_ = nullptr;
    const LowerBounds* bounds_ = nullptr;
    Budget* budget_ = nullptr;
    bool stats_ = false, shared_ = false, limited_ = false;
    Ending ending_ = Ending::finished;
    Value key_ = 0;
    Cost last_wanted_ = kInfinite;
    std::size_t keys_ = 0, next_check_ = 0, next_known_ = 0;
    const Costs* known_ahead_ = nullptr;
    Vector known_label_{};
};

// The engine of the first of these widths that suffices.
template <class Value, std::size_t Width, std::size_t... Wider>
std::unique_ptr<Engine> make_engine(std::uint32_t dimensions) {
    if constexpr (sizeof...(Wider) > 0) {
        if (dimensions > Width) return make_engine<Value, Wider...>(dimensions);
    }
    return std::make_unique<LabelSearch<Value, Width>>();
}

}  // namespace paretopath
