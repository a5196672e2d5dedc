#include "paretopath/tasks/task_graph.h"

#include <functional>
#include <numeric>
#include <queue>
#include <utility>

namespace paretopath::inline tasks {
namespace {

thread_local Strand* current_strand = nullptr;

template <class Key>
using LeastFirst =
    std::priority_queue<std::pair<Key, TaskGraph::Id>, std::vector<std::pair<Key, TaskGraph::Id>>, std::greater<>>;

}  // namespace

TaskGraph::Id TaskGraph::add(std::size_t count) {
    const std::scoped_lock lock(mutex_);
    tasks_.resize(tasks_.size() + count);
    return static_cast<Id>(tasks_.size() - count);
}

void TaskGraph::fill(Id id, Task task) {
    const std::scoped_lock lock(mutex_);
    tasks_[id] = std::move(task);
}

double TaskGraph::work() const {
    return std::transform_reduce(tasks_.begin(), tasks_.end(), 0.0, std::plus{}, std::mem_fn(&Task::seconds));
}

double TaskGraph::simulate(std::size_t workers) const {
    if (tasks_.size() <= 1) return work();
    std::vector<std::vector<Id>> followers(tasks_.size());
    std::vector<std::size_t> missing(tasks_.size());
    LeastFirst<Clock::time_point> ready;
    for (Id id = 0; id < tasks_.size(); ++id) {
        for (const Id earlier : tasks_[id].after) followers[earlier].push_back(id);
        missing[id] = tasks_[id].after.size();
        if (missing[id] == 0) ready.emplace(tasks_[id].began, id);
    }
    LeastFirst<double> running;  // by when they end
    double now = 0;
    while (!ready.empty() || !running.empty()) {
        for (; !ready.empty() && running.size() < workers; ready.pop())
            running.emplace(now + tasks_[ready.top().second].seconds, ready.top().second);
        const auto [end, ended] = running.top();
        running.pop();
        now = end;
        for (const Id id : followers[ended]) {
            --missing[id];
            if (missing[id] == 0) ready.emplace(tasks_[id].began, id);
        }
    }
    return now;
}

Strand::Strand(TaskGraph* graph, std::vector<TaskGraph::Id> after) : graph_(graph), hidden_(current_strand) {
    current_strand = graph != nullptr ? this : nullptr;
    if (graph != nullptr) begin_task(std::move(after));
}

Strand::~Strand() { current_strand = hidden_; }

Strand* Strand::current() { return current_strand; }

TaskGraph::Id Strand::end_task() {
    task_.seconds = seconds_since(task_.began);
    const TaskGraph::Id id = graph_->add(1);
    graph_->fill(id, std::move(task_));
    return id;
}

void Strand::begin_task(std::vector<TaskGraph::Id> after) { task_ = {Clock::now(), 0, std::move(after)}; }

}  // namespace paretopath::inline tasks
