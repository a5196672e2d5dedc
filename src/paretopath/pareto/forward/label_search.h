// The engine of engine.h, for labels of one type and width: the order of a strip's keys, its mail, and the solutions.
// Only engine_narrow.cpp and engine_wide.cpp include this.
#pragma once

#include <deque>

#include "paretopath/pareto/forward/label_expansion.h"
#include "paretopath/pareto/forward/solution_paths.h"

namespace paretopath::pareto {

template <class Value, std::size_t Width>
class LabelSearch final : public StripSearch {
public:
    LabelSearch() : StripSearch(Core::Space::kCap) {}

    SearchResult run(const SearchTask& task, const LowerBounds& bounds, const ExecutionContext& context, Budget& budget,
                     Counters& counters) override {
        task_ = &task;
        context_ = &context;
        SearchResult result{.reached = kInfinite};
        if (!core_.space.reset(task, bounds)) return result;
        {
            const PhaseTimer timer(counters, Phase::search);
            begin();
            result = search(task, bounds, *context.pool, budget, counters);
            result.reached = result.ending == Ending::finished
                                 ? kInfinite
                                 : core_.space.leading_cost(static_cast<Value>(result.reached));
            budget.exhausted(task.bytes_held + bounds.bytes() + end(counters));
        }
        const PhaseTimer timer(counters, Phase::paths);
        if (result.ending != Ending::overflow && !budget.abandoned()) collect_paths(result, budget);
        for (const auto& worker : at_work()) worker->trail.reset();
        return result;
    }

private:
    using Core = LabelExpansion<Value, Width>;
    using Label = typename Core::Label;
    using Solution = typename Core::Solution;
    using Strip = typename Core::Strip;
    using Worker = typename Core::Worker;

    static constexpr std::size_t kSlice = 256, kLabelsCountedAtOnce = 4096, kPathsBetweenLooks = 1024;
    static constexpr std::size_t kEffortOfAPath = 8, kEffortOfItsLinks = 64;
    // What a solution will take as a path, which counts against the memory limit from the start.
    static constexpr std::size_t kBytesPerPath = 2 * sizeof(Path) + sizeof(Cost) * Width;

    std::span<const std::unique_ptr<Worker>> at_work() const { return std::span(workers_).first(hired_); }

    void hire(std::size_t workers) {
        for (; hired_ < workers; ++hired_) {
            if (hired_ == workers_.size()) workers_.push_back(std::make_unique<Worker>());
            Worker& worker = *workers_[hired_];
            worker.goal.reset(*context_->isa, core_.compared());
            worker.solutions_read = {};
            worker.accepted.clear();
            worker.bytes_elsewhere = worker.bytes_of_paths = 0;
            worker.tally = {};
            worker.timer.reset(context_->stats);
        }
    }

    void begin() {
        if (strips_.empty()) strips_.push_back(std::make_unique<Strip>());
        core_.begin(*task_, *context_);
        hired_ = 0;
        hire(1);
        core_.mark_targets(*workers_[0]);
        solutions_.clear();
        thins_ = task_->thins(Thinned::by_lead) && task_->sieve == nullptr;
        known_.clear();
        for (const Costs& costs : task_->known) known_.push_back(core_.space.covered_by(costs));
        std::ranges::sort(known_, std::greater{});
        if (task_->trace != nullptr) *task_->trace = {task_->network->dimensions() - 1, task_->network->node_count, {}};
        strips_[0]->queue.push({core_.space.start(), task_->query.source, kernels::ParentLinks::kStart, kNone,
                                task_->sieve != nullptr ? task_->sieve->last_zone : 0});
        workers_[0]->tally.queued = 1;
    }

    // Returns the bytes that the search held.
    std::size_t end(Counters& counters) {
        std::size_t bytes = 0;
        for (const auto& worker : at_work()) bytes += Core::bytes(*worker);
        for (const auto& worker : at_work()) core_.forget_nodes(*worker);
        for (const auto& worker : at_work()) {
            if (context_->stats) worker->counters.checks += worker->counters.labels_made;
            worker->counters.seconds_dominance = worker->timer.seconds();
            counters += std::exchange(worker->counters, {});
            worker->same_key.clear();
            worker->outboxes.clear();
            worker->found.clear();
            worker->arena.reset();
        }
        for (const auto& strip : std::span(strips_).first(std::exchange(strips_used_, 1))) {
            bytes += strip->queue.bytes() - std::exchange(strip->bytes_told, 0);
            strip->queue.clear();
            strip->mail.clear();
        }
        return bytes;
    }

    void collect_paths(SearchResult& result, Budget& budget) {
        std::vector<Solution>& all = workers_[0]->accepted;
        for (const auto& other : at_work().subspan(1))
            all.insert(all.end(), other->accepted.begin(), other->accepted.end());
        std::erase_if(all, [&](const Solution& s) { return core_.space.leading_cost(s.f[0]) >= result.reached; });
        if (task_->query.targets.empty()) {
            keep_front_of_each_node(all, *task_, *context_->isa, hired_ == 1);
        } else if (hired_ > 1) {
            std::ranges::stable_sort(all, {}, [](const Solution& solution) { return solution.f[0]; });
        }
        result.paths.reserve(all.size());
        kernels::prefer_huge_pages(result.paths.data(), all.size() * sizeof(Path));
        result.paths.resize(all.size());
        const auto build = [&](std::size_t first, std::size_t last) {
            std::vector<LinkId> links;
            for (std::size_t i = first; i < last; ++i) {
                if (i % kPathsBetweenLooks == kPathsBetweenLooks - 1 && budget.time_is_up()) return;
                if (task_->with_links) core_.trail.links_to(all[i].trail, links);
                result.paths[i] = {all[i].node, links, core_.space.costs_of(all[i].f), {}};
            }
        };
        context_->pool->for_ranges(all.size(), build, task_->with_links ? kEffortOfItsLinks : kEffortOfAPath);
        if (budget.time_is_up()) keep_those_built(all, result, budget);
    }

    // A path can be dominated by another of the same key, so those of a key that was not finished go too.
    void keep_those_built(std::span<const Solution> all, SearchResult& result, Budget& budget) const {
        std::size_t built = 0;
        while (built < all.size() && !result.paths[built].costs.empty()) ++built;
        if (built == all.size()) return;
        const Value key = all[built].f[0];
        const bool has_targets = !task_->query.targets.empty();  // or else each front has been filtered already
        while (has_targets && built > 0 && all[built - 1].f[0] == key) --built;
        result.paths.resize(built);
        result.reached = has_targets ? core_.space.leading_cost(key) : 0;
        result.ending = Ending::out_of_budget;
        budget.exhausted(0);
    }

    Strip& take_up(Worker& worker, std::size_t strip) {
        worker.strip = strips_[strip].get();
        worker.strip_id = static_cast<StripId>(strip);
        worker.strip->mail.receive([&](std::span<Label> labels) {
            core_.receive(worker, labels);
            worker.bytes_elsewhere -= labels.size_bytes();
        });
        return *worker.strip;
    }

    Cost settle(const Step& step) override {
        Worker& worker = *workers_[step.worker];
        worker.timer.resume();
        const Cost reached = settle_keys(worker, step);
        core_.count_sets(worker);
        worker.timer.pause();
        return reached;
    }

    Cost settle_keys(Worker& worker, const Step& step) {
        const Strip& strip = take_up(worker, step.strip);
        solutions_.read_on(worker.solutions_read, [&](const Value* solution, std::uint64_t) {
            const CheckTimer::Check check(worker.timer);
            if (!worker.goal.covers(solution)) worker.goal.insert(solution);
        });
        const Effort enough = worker.tally.effort + step.worth;
        while (true) {
            const Cost key = strip.queue.empty() ? step.limit : std::min<Cost>(strip.queue.least_key(), step.limit);
            if (step.is_last && nothing_is_left(worker, key)) end_with(Ending::finished);
            if (key == step.limit || worker.tally.effort > enough || ended() || !settle_key(worker)) return key;
            if (worker.settled.labels.size() >= kLabelsCountedAtOnce) core_.count_sets(worker);
        }
    }

    // Takes in the known solutions that are due by this key.
    bool nothing_is_left(Worker& worker, Cost key) {
        for (; !known_.empty() && known_.back()[0] <= key; known_.pop_back()) share(worker, known_.back());
        // No label is better than the first.
        return worker.goal.template surely_covers<Width - 1>(&core_.space.start()[1]);
    }

    // False if it had to stop short.
    bool settle_key(Worker& worker) {
        const auto usage = [&] {
            Strip& strip = *worker.strip;
            worker.bytes_elsewhere += strip.queue.bytes() - std::exchange(strip.bytes_told, strip.queue.bytes());
            return Usage{Core::bytes(worker), worker.counters.labels_expanded, worker.accepted.size(),
                         worker.bytes_of_paths};
        };
        worker.strip->queue.pop_least(worker.same_key);
        while (!worker.same_key.empty()) {
            std::swap(worker.round, worker.same_key);
            worker.same_key.clear();
            // All are admitted before any is expanded, so that one which a later one beats is spared.
            Label* admitted = worker.round.data();
            for (std::span rest(worker.round); !rest.empty();) {
                admitted = core_.admit(worker, take_slice(rest), admitted);
                if (!rest.empty() && (worker.tally.effort += kSlice / 4, must_stop(worker.tally, usage))) return false;
            }
            for (std::span rest(worker.round.data(), admitted); !rest.empty();) {
                core_.expand(worker, take_slice(rest));
                if (!thins_) accept_solutions(worker);
                if (must_stop(worker.tally, usage)) return false;
            }
        }
        if (!thins_ || worker.found.empty()) return true;
        // Those of a whole key together, so that the order in which they were found does not matter.
        std::ranges::sort(worker.found, {}, [&](const Solution& solution) { return core_.space.costs_of(solution.f); });
        accept_solutions(worker);
        return true;
    }

    static std::span<Label> take_slice(std::span<Label>& rest) {
        const std::size_t count = std::min(kSlice, rest.size());
        return std::exchange(rest, rest.subspan(count)).first(count);
    }

    void share(Worker& worker, const typename Core::Vector& solution) {
        worker.goal.insert(&solution[1]);
        solutions_.add(std::span(solution).subspan(1), 0, worker.arena, worker.solutions_read);
    }

    void accept_solutions(Worker& worker) {
        for (const Solution& solution : worker.found) {
            if (!task_->query.targets.empty()) {
                const CheckTimer::Check check(worker.timer);
                if (worker.goal.covers(&solution.f[1])) continue;
                Costs costs = core_.space.costs_of(solution.f);
                if (thins_) task_->lower_to_least_matched(costs.data());
                share(worker, core_.space.covered_by(costs));
            } else if (!task_->reported.empty() && !std::ranges::binary_search(task_->reported, solution.node)) {
                continue;
            }
            if (task_->with_links && worker.accepted.size() % 64 == 0) {
                core_.trail.links_to(solution.trail, worker.sampled_links);
                if (task_->core != nullptr) task_->core->unpack(worker.sampled_links);
            }
            worker.bytes_of_paths += kBytesPerPath + worker.sampled_links.size() * sizeof(LinkId);
            worker.accepted.push_back(solution);
        }
        worker.found.clear();
    }

    void send_mail(std::size_t from) override {
        Worker& worker = *workers_[from];
        for (std::size_t to = 0; to < worker.outboxes.size(); ++to) {
            std::vector<Label>& outbox = worker.outboxes[to];
            const std::size_t count = outbox.size();
            if (count == 0) continue;
            strips_[to]->mail.send(std::exchange(outbox, {}));
            worker.bytes_elsewhere += count * sizeof(Label);
            outbox.reserve(2 * count);
        }
    }

    Tally& tally_of(std::size_t worker) override { return workers_[worker]->tally; }

    Cost deal(const StripId* strip_of, std::size_t strips, std::size_t workers) override {
        while (strips_.size() < strips) strips_.push_back(std::make_unique<Strip>());
        hire(workers);
        for (const auto& worker : at_work()) worker->outboxes.resize(strips);
        std::deque<Label> waiting;  // which never holds two copies
        for (std::size_t strip = 0; strip < strips_used_; ++strip) {
            kernels::RadixQueue<Label>& queue = take_up(*workers_[0], strip).queue;
            queue.for_each_run(
                [&](std::span<const Label> run) { std::ranges::copy(run, std::back_inserter(waiting)); });
            queue.clear();
        }
        strips_used_ = std::max(strips_used_, strips);
        core_.strip_of = strip_of;
        Cost least = kInfinite;
        for (; !waiting.empty(); waiting.pop_front()) {
            const Label& label = waiting.front();
            strips_[strip_of != nullptr ? strip_of[label.node] : 0]->queue.push(label);
            least = std::min<Cost>(least, label.key());
        }
        return least;
    }

    void list_work(std::vector<StripLayout::Work>& work) const override {
        work.clear();
        for (const auto& worker : at_work()) {
            for (const NodeId node : worker->touched) work.push_back({node, core_.expanded_at(node)});
        }
    }

    Core core_;
    std::vector<std::unique_ptr<Strip>> strips_;
    std::vector<std::unique_ptr<Worker>> workers_;
    std::size_t strips_used_ = 1, hired_ = 0;  // in this search
    const SearchTask* task_ = nullptr;
    const ExecutionContext* context_ = nullptr;
    bool thins_ = false;

    // Only the last strip writes these.
    alignas(64) kernels::LockFreeLabelSet<Value> solutions_;  // without their lead
    std::vector<typename Core::Vector> known_;                // those not yet due, last first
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
