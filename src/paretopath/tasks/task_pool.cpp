#include "paretopath/tasks/task_pool.h"

#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <exception>
#include <thread>
#include <utility>

#include "paretopath/tasks/task_graph.h"

namespace paretopath::inline tasks {
namespace {

constexpr std::size_t kGrain = 20'000;
constexpr std::size_t kPartsForEachThread = 4;

thread_local bool within_a_fork = false;

// Tells waiting workers that something has changed. Most waits are shorter than a sleep in the kernel would be.
class alignas(64) News {
public:
    std::uint32_t count() const { return count_.load(); }
    void tell() {
        count_.fetch_add(1);
        count_.notify_all();
    }
    void wait_past(std::uint32_t seen) const {
        constexpr double kSecondsAwake = 500e-6;
        for (const Clock::time_point start = Clock::now(); count() == seen && seconds_since(start) < kSecondsAwake;)
            std::this_thread::yield();
        count_.wait(seen);
    }

private:
    std::atomic<std::uint32_t> count_ = 0;
};

struct TimedStep {
    std::size_t part;
    Clock::time_point began;  // once claimed, so that the steps of a part are in order
    double seconds;           // with its claim
};

// Adds a pipeline's steps to the record of tasks, and returns the tasks that whatever follows has to wait for.
std::vector<TaskGraph::Id> record_steps(const Pipeline& pipeline, const std::vector<std::vector<TimedStep>>& by_worker,
                                        TaskGraph::Id before, TaskGraph& graph) {
    std::vector<std::vector<TimedStep>> by_part;
    for (const std::vector<TimedStep>& steps : by_worker) {
        for (const TimedStep& step : steps) {
            by_part.resize(std::max(by_part.size(), step.part + 1));
            by_part[step.part].push_back(step);
        }
    }
    std::vector<TaskGraph::Id> first;
    for (std::vector<TimedStep>& steps : by_part) {
        std::ranges::sort(steps, {}, &TimedStep::began);
        first.push_back(graph.add(steps.size()));
    }
    std::vector<TaskGraph::Id> lasts(by_part.size(), before);
    for (std::size_t part = 0; part < by_part.size(); ++part) {
        for (std::size_t number = 0; number < by_part[part].size(); ++number) {
            TaskGraph::Task task{by_part[part][number].began, by_part[part][number].seconds, {lasts[part]}};
            for (const Pipeline::StepId needed : pipeline.needed_by({part, number}))
                task.after.push_back(static_cast<TaskGraph::Id>(first[needed.part] + needed.number));
            lasts[part] = static_cast<TaskGraph::Id>(first[part] + number);
            graph.fill(lasts[part], std::move(task));
        }
    }
    lasts.push_back(before);
    return lasts;
}

}  // namespace

TaskPool::TaskPool(int threads) : TaskPool(threads, threads == 1 ? 1 : std::min(threads, usable_cpus()), kGrain) {}

TaskPool& TaskPool::one_thread() {
    static TaskPool pool(1);
    return pool;
}

std::size_t TaskPool::spare() const { return left_of(Strand::current() != nullptr ? threads_ : cpus_); }

std::size_t TaskPool::parts_for(std::size_t work) const {
    return spare() == 0 ? 1 : std::clamp<std::size_t>(work / grain_, 1, kPartsForEachThread * (spare() + 1));
}

void TaskPool::with_helpers(std::size_t helpers, const std::function<void(std::size_t)>& work) {
    if (helpers == 0) return work(0);
    const auto work_within = [&work](std::size_t worker) {
        const bool before = within_a_fork;
        within_a_fork = true;
        work(worker);
        within_a_fork = before;
    };
    const auto fork = [&] {
        tbb::task_group group;
        for (std::size_t worker = 1; worker <= helpers; ++worker) group.run([=] { work_within(worker); });
        work_within(0);
        group.wait();
    };
    // A thread that waits here takes up other tasks. Those of an outer fork would hold this one up, or want its locks.
    within_a_fork ? tbb::this_task_arena::isolate(fork) : fork();
}

std::size_t TaskPool::take_turns(std::size_t helpers, const std::function<Turn(std::size_t)>& turn) {
    std::atomic<std::size_t> took_part = 0;
    std::atomic<bool> failed = false;
    std::exception_ptr failure;
    with_helpers(helpers, [&](std::size_t worker) {
        std::optional<Strand> unrecorded;  // a helper's thread may be waiting within another query
        if (worker > 0) unrecorded.emplace(nullptr);
        bool worked = false;
        try {
            while (!failed.load(std::memory_order_relaxed)) {
                const Turn result = turn(worker);
                if (result == Turn::over) break;
                worked |= result == Turn::worked;
            }
        } catch (...) {
            const bool another_failed_first = failed.exchange(true);
            if (!another_failed_first) failure = std::current_exception();
        }
        took_part += worked ? 1 : 0;
    });
    if (failure) std::rethrow_exception(failure);
    return took_part;
}

std::size_t TaskPool::share_out(std::size_t count, const Task& task) {
    std::atomic<std::size_t> next = 0;
    std::size_t helpers = 0;
    // The caller works alone until a CPU is free.
    for (; next < count; ++next) {
        helpers = std::min(left_of(cpus_), count - next - 1);
        if (helpers > 0) break;
        task(next, 0);
    }
    if (helpers == 0) return 1;
    PendingTasks pending(*this, count - next);
    return take_turns(helpers, [&](std::size_t worker) {
        const std::size_t index = next.fetch_add(1, std::memory_order_relaxed);
        if (index >= count) return Turn::over;
        task(index, worker);
        pending.end_one();
        return Turn::worked;
    });
}

std::size_t TaskPool::for_each(std::size_t count, const Task& task) {
    Strand* const strand = Strand::current();
    if (strand == nullptr || count <= 1 || threads_ == 1) return share_out(count, task);
    const TaskGraph::Id before = strand->end_task();
    std::vector<TaskGraph::Id> lasts(count);
    const std::size_t workers = share_out(count, [&](std::size_t index, std::size_t worker) {
        Strand branch(&strand->graph(), {before});
        task(index, worker);
        lasts[index] = branch.end_task();
    });
    strand->begin_task(std::move(lasts));
    return workers;
}

void TaskPool::for_ranges(Ranges ranges, const std::function<void(const Range&)>& visit) {
    if (ranges.parts == 1) return visit({0, ranges.items, 0, 0});
    for_each(ranges.parts, [&](std::size_t part, std::size_t worker) {
        visit({ranges.items * part / ranges.parts, ranges.items * (part + 1) / ranges.parts, part, worker});
    });
}

std::size_t TaskPool::run(Pipeline& pipeline, std::size_t workers) {
    Strand* const strand = Strand::current();
    const TaskGraph::Id before = strand != nullptr ? strand->end_task() : 0;
    const std::size_t helpers = std::min(left_of(cpus_), workers - 1);
    const PendingTasks pending(*this, helpers + 1);
    std::vector<std::vector<TimedStep>> steps(helpers + 1);
    News news;
    std::atomic<bool> broken = false;  // set if a step threw: its part stays held, so nobody may wait for it
    const std::size_t took_part = take_turns(helpers, [&](std::size_t worker) {
        const std::uint32_t seen = news.count();
        if (broken || pipeline.over()) return Turn::over;
        const Clock::time_point began = strand != nullptr ? Clock::now() : Clock::time_point{};
        const std::optional<std::size_t> part = pipeline.claim(worker);
        if (!part) {
            news.wait_past(seen);
            return Turn::waited;
        }
        try {
            const Clock::time_point claimed = strand != nullptr ? Clock::now() : began;
            pipeline.step(*part, worker);
            pipeline.publish(*part, worker);
            if (strand != nullptr) steps[worker].push_back({*part, claimed, seconds_since(began)});
        } catch (...) {
            broken = true;
            news.tell();
            throw;
        }
        news.tell();
        return Turn::worked;
    });
    if (strand != nullptr) strand->begin_task(record_steps(pipeline, steps, before, strand->graph()));
    return took_part;
}

}  // namespace paretopath::inline tasks
