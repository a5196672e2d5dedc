// The engine of engine.h, for labels of one type and width: the order of keys, the solutions, and the threads.
// Only engine_narrow.cpp and engine_wide.cpp include this.
#pragma once

#include <omp.h>

#include "paretopath/pareto/fronts_to_all.h"
#include "paretopath/pareto/label_expansion.h"

namespace paretopath::pareto {

template <class Value, std::size_t Width>
class LabelSearch final : public Engine {
public:
    SearchResult run(const SearchTask& task, const LowerBounds& bounds, const Tuning& tuning, Budget& budget,
                     Counters& counters) override {
        task_ = &task;
        bounds_ = &bounds;
        budget_ = &budget;
        SearchResult result{.reached = kInfinite};
        if (!core_.space.reset(task, bounds)) return result;
        {
            const PhaseTimer timer(counters.seconds_search);
            begin(tuning);
            try {
                search(task.trace != nullptr ? 1 : tuning.threads);
            } catch (const std::bad_alloc&) {
                budget.run_out_of_memory();
                ending_ = Ending::out_of_budget;
            }
            if (tuning.stats) {
                for (const auto& worker : workers_) worker->counters.checks += worker->counters.labels_made;
            }
            end(result, counters);
        }
        const PhaseTimer timer(counters.seconds_paths);
        if (ending_ != Ending::overflow) collect_paths(*tuning.isa, result);
        for (const auto& worker : workers_) worker->trail.reset();
        return result;
    }

private:
    using Core = LabelExpansion<Value, Width>;
    using Label = typename Core::Label;
    using Solution = typename Core::Solution;
    using Worker = typename Core::Worker;

    static constexpr std::size_t kEffortBetweenChecks = 4096;
    static constexpr std::size_t kLabelsBeforeThreads = 200'000;  // effort would count first visits too
    static constexpr std::size_t kEffortPerKeyForThreads = 300;
    static constexpr std::size_t kSlice = 256;
    // What a solution will take as a path, which counts against the memory limit from the start.
    static constexpr std::size_t kBytesPerPath = 2 * sizeof(Path) + sizeof(Cost) * Width;

    void begin(const Tuning& tuning) {
        if (workers_.empty()) workers_.push_back(std::make_unique<Worker>());
        core_.begin(*task_, tuning, *workers_[0]);
        solutions_.clear();
        ending_ = Ending::finished;
        thins_ = task_->thins(Thinned::by_lead) && task_->sieve == nullptr;
        key_ = 0;
        keys_ = path_bytes_ = 0;
        next_check_ = std::min(kEffortBetweenChecks, task_->effort_limit);
        known_.clear();
        for (const Costs& costs : task_->known) known_.push_back(core_.space.covered_by(costs));
        std::ranges::sort(known_, std::greater{});
        if (task_->trace != nullptr) *task_->trace = {task_->network->dimensions() - 1, task_->network->node_count, {}};
        workers_[0]->queue.push({core_.space.start(), task_->query.source, kernels::Trail::kStart, kNone,
                                 task_->sieve != nullptr ? task_->sieve->last_zone : 0});
    }

    void end(SearchResult& result, Counters& counters) {
        budget_->exhausted(bytes());
        result.ending = ending_;
        result.reached = ending_ == Ending::finished ? kInfinite : core_.space.leading_cost(key_);
        for (const auto& worker : workers_) core_.forget_nodes(*worker);
        for (const auto& worker : workers_) {
            counters += std::exchange(worker->counters, {});
            result.effort += std::exchange(worker->effort, 0);
            for (auto* labels : {&worker->batch, &worker->round, &worker->same_key}) labels->clear();
            worker->found.clear();
            worker->queue.clear();
            worker->arena.reset();
            worker->overflow = worker->out_of_memory = false;
        }
    }

    void collect_paths(const kernels::Isa& isa, SearchResult& result) {
        while (!solutions_.empty() && core_.space.leading_cost(solutions_.back().f[0]) >= result.reached)
            solutions_.pop_back();
        if (task_->query.targets.empty()) keep_front_of_each_node(solutions_, *task_, isa);
        result.paths.reserve(solutions_.size());
        kernels::prefer_huge_pages(result.paths.data(), solutions_.size() * sizeof(Path));
        for (const Solution& solution : solutions_) {
            if (task_->with_links) core_.trail.links_to(solution.trail, links_);
            result.paths.push_back({solution.node, links_, core_.space.costs_of(solution.f), {}});
        }
    }

    std::size_t bytes() const {
        std::size_t total = task_->bytes_held + bounds_->bytes() + core_.goal.bytes() +
                            solutions_.capacity() * sizeof(Solution) + path_bytes_;
        for (const auto& worker : workers_) total += Core::bytes(*worker);
        return total;
    }

    // Alone until the search has proved long and its keys crowded; from then on with all threads. If other programs
    // take their CPUs, alone again for as many labels as have been made.
    void search(int threads) {
        Worker& worker = *workers_[0];
        std::uint64_t alone_until = kLabelsBeforeThreads;
        while (next_key()) {
            if (threads > 1 && worker.counters.labels_made > alone_until &&
                worker.effort > kEffortPerKeyForThreads * keys_) {
                if (search_together(threads)) return;
                take_back_labels();
                alone_until = 2 * worker.counters.labels_made;
            }
            worker.queue.pop_least(worker.same_key);
            while (!worker.same_key.empty()) {
                std::swap(worker.round, worker.same_key);
                worker.same_key.clear();
                // All are admitted before any is expanded, so that one which a later one beats is spared.
                Label* admitted = worker.round.data();
                for (std::span rest(worker.round); !rest.empty();) {
                    admitted = core_.admit(worker, take_slice(rest), admitted);
                    if (!rest.empty() && must_stop(worker.effort += kSlice / 4)) return;
                }
                for (std::span rest(worker.round.data(), admitted); !rest.empty();) {
                    core_.expand(worker, take_slice(rest));
                    if (!thins_) accept_solutions(worker);
                    if (must_stop(worker.effort)) return;
                }
            }
        }
    }

    static std::span<Label> take_slice(std::span<Label>& rest) {
        const std::size_t count = std::min(kSlice, rest.size());
        return std::exchange(rest, rest.subspan(count)).first(count);
    }

    // Each thread has a queue of its own, and any thread takes labels from any batch. Node fronts are locked while
    // written; the goal front changes only between rounds, when everybody waits.
    // Returns false if it gave up for want of CPUs, before a key.
    bool search_together(int threads) {
        while (workers_.size() < static_cast<std::size_t>(threads)) workers_.push_back(std::make_unique<Worker>());
        core_.shared = true;
        std::optional<kernels::SpinBarrier> barrier;
        bool going = true;
        bool starved = false;
        CpuWatch cpus;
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
                    const Value before = key_;
                    guarded(worker, [&] { going = next_round(); });
                    starved = going && key_ != before && cpus.starved(static_cast<int>(team));
                    going &= !starved;
                });
            }
        }
        if (std::ranges::any_of(workers_, [](const auto& w) { return w->out_of_memory; })) throw std::bad_alloc();
        const auto took_part =
            std::ranges::count_if(workers_, [](const auto& w) { return w->counters.labels_expanded > 0; });
        Counters& counters = workers_[0]->counters;
        counters.search_threads = std::max(counters.search_threads, static_cast<std::size_t>(took_part));
        return !starved;
    }

    void take_back_labels() {
        core_.shared = false;
        Worker& first = *workers_[0];
        for (const auto& other : std::span(workers_).subspan(1)) {
            first.effort += std::exchange(other->effort, 0);
            first.counters += std::exchange(other->counters, {});
            while (!other->queue.empty()) {
                other->queue.pop_least(other->batch);
                for (const Label& label : other->batch) first.queue.push(label);
            }
            other->queue.clear();
        }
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
        const auto settle = [&](std::span<Label> labels) {
            core_.expand(worker, {labels.data(), core_.admit(worker, labels, labels.data())});
        };
        const std::size_t size = owner.batch.size();
        while (true) {
            const std::size_t left = size - std::min(size, owner.taken.load(std::memory_order_relaxed));
            const std::size_t share = std::min(left / team + 1, kSlice);
            const std::size_t at = left == 0 ? size : owner.taken.fetch_add(share, std::memory_order_relaxed);
            if (at >= size) return;
            settle(std::span(owner.batch).subspan(at, std::min(share, size - at)));
            // Short chains of equal key are finished at once; many labels are shared out in another round.
            while (!worker.same_key.empty() && worker.same_key.size() <= kSlice) {
                std::swap(worker.round, worker.same_key);
                worker.same_key.clear();
                settle(worker.round);
            }
        }
    }

    bool next_round() {
        std::size_t effort = 0;
        bool pending = false;
        for (const auto& worker : workers_) {
            if (worker->out_of_memory) return false;
            if (!thins_) accept_solutions(*worker);
            effort += worker->effort;
            pending |= !worker->same_key.empty();
        }
        return !must_stop(effort) && (pending || next_key());
    }

    bool next_key() {
        if (thins_) pick_solutions();
        Cost least = kInfinite;
        for (const auto& worker : workers_) {
            if (!worker->queue.empty()) least = std::min<Cost>(least, worker->queue.least_key());
        }
        if (least == kInfinite) return false;
        assert(least >= key_);  // or the fronts could not leave out the lead
        key_ = static_cast<Value>(least);
        ++keys_;
        for (; !known_.empty() && known_.back()[0] <= key_; known_.pop_back()) core_.goal.insert(&known_.back()[1]);
        return !core_.goal.template surely_covers<Width - 1>(
            &core_.space.start()[1]);  // no label is better than the first
    }

    bool must_stop(std::size_t effort) {
        if (std::ranges::any_of(workers_, [](const auto& w) { return w->overflow; })) ending_ = Ending::overflow;
        if (effort >= next_check_) {
            next_check_ = std::min(effort + kEffortBetweenChecks, task_->effort_limit);
            if (effort >= task_->effort_limit) ending_ = Ending::out_of_effort;
            const std::uint64_t labels = workers_[0]->counters.labels_expanded * (core_.shared ? workers_.size() : 1);
            if (budget_->exhausted(bytes(), labels, solutions_.size())) ending_ = Ending::out_of_budget;
        }
        return ending_ != Ending::finished;
    }

    // Those of a whole key together, so that the order in which they were found does not matter.
    void pick_solutions() {
        std::vector<Solution>& found = workers_[0]->found;
        for (const auto& other : std::span(workers_).subspan(1)) {
            found.insert(found.end(), other->found.begin(), other->found.end());
            other->found.clear();
        }
        std::ranges::sort(found, {}, [&](const Solution& solution) { return core_.space.costs_of(solution.f); });
        accept_solutions(*workers_[0]);
    }

    void accept_solutions(Worker& worker) {
        for (const Solution& solution : worker.found) {
            if (!task_->query.targets.empty()) {
                if (core_.goal.covers(&solution.f[1])) continue;
                Costs costs = core_.space.costs_of(solution.f);
                if (thins_) task_->lower_to_least_matched(costs.data());
                core_.goal.insert(&core_.space.covered_by(costs)[1]);
            } else if (!task_->reported.empty() && !std::ranges::binary_search(task_->reported, solution.node)) {
                continue;
            }
            // A sample of their lengths.
            if (task_->with_links && solutions_.size() % 64 == 0) core_.trail.links_to(solution.trail, links_);
            path_bytes_ += kBytesPerPath + links_.size() * sizeof(LinkId);
            solutions_.push_back(solution);
        }
        worker.found.clear();
    }

    Core core_;
    std::vector<std::unique_ptr<Worker>> workers_;
    std::vector<Solution> solutions_;
    std::vector<typename Core::Vector> known_;  // those not yet due, last first
    std::vector<LinkId> links_;

    const SearchTask* task_ = nullptr;
    const LowerBounds* bounds_ = nullptr;
    Budget* budget_ = nullptr;
    Ending ending_ = Ending::finished;
    bool thins_ = false;
    Value key_ = 0;
    std::size_t keys_ = 0, next_check_ = 0, path_bytes_ = 0;
};

// The engine of the first of these widths that suffices.
template <class Value, std::size_t Width, std::size_t... Wider>
std::unique_ptr<Engine> make_engine(std::uint32_t dimensions) {
    if constexpr (sizeof...(Wider) > 0) {
        if (dimensions > Width) return make_engine<Value, Wider...>(dimensions);
    }
    return std::make_unique<LabelSearch<Value, Width>>();
}

}  // namespace paretopath::pareto
