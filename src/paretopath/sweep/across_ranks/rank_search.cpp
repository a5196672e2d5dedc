#include "paretopath/sweep/across_ranks/rank_search.h"

#include <bit>

#include "kernels/one_to_all/validator.h"
#include "paretopath/base/error.h"
#include "paretopath/cluster/stop.h"
#include "paretopath/pareto/whole_graph/kernel_inputs.h"

namespace paretopath::sweep {
namespace {

using one_to_all::Owners;

// Returns the greatest of the ranks' times. Doubles that are not negative have the order of their bits.
double longest_of(Owners& owners, double seconds) {
    const auto keep_greater = [](Owners::Words& into, std::span<const std::uint64_t> other) {
        into[0] = std::max(into[0], other[0]);
    };
    return std::bit_cast<double>(owners.all_reduce({std::bit_cast<std::uint64_t>(seconds)}, keep_greater)[0]);
}

// Returns the number of labels that were validated.
std::uint64_t require_valid(Owners& owners, const one_to_all::GraphShare& graph, const one_to_all::Task& task,
                            one_to_all::KeptLabels& labels) {
    one_to_all::Verdict verdict;
    try {
        verdict = one_to_all::validate(owners, graph, task.sources, labels);
    } catch (const std::invalid_argument&) {
        fail("--validate needs a sum that is above 0 on every link");
    }
    if (verdict.valid()) return verdict.labels;
    throw CheckFailed(
        fmt::format("the sets are not valid: {} labels are no paths, {} extensions are not covered, and {} labels are "
                    "covered by others",
                    verdict.unfounded, verdict.uncovered, verdict.redundant));
}

}  // namespace

RankSearch::RankSearch(one_to_all::Transport& transport, int threads, const kernels::Isa& isa, bool validates)
    : pool_(threads),
      owners_(transport, pool_.threads(),
              [this](auto count, auto work, const auto& visit) { pareto::visit_owners(pool_, count, work, visit); }),
      isa_(&isa),
      validates_(validates) {}

void RankSearch::deal(const one_to_all::GraphOutline& outline,
                      const std::function<one_to_all::ArcSource()>& make_source) {
    search_.reset();
    graph_without_hubs_.reset();
    graph_.emplace(owners_, outline, make_source());
    if (validates_ && !graph_->hubs().empty())
        graph_without_hubs_.emplace(owners_, outline, make_source(), one_to_all::GraphShare::kNoHubs);
    search_.emplace(owners_, *graph_, *isa_);
}

CountedSearch RankSearch::timed_search(one_to_all::Task& task, one_to_all::LabelSink& sink,
                                       const ResourceLimits& limits) {
    std::vector<MemoryGuard> guards(owners_.per_rank());
    owners_.sum({0});  // so that all ranks start their clocks together
    task.must_stop = [&, began = Clock::now()](std::size_t local_owner, const one_to_all::Work& so_far) {
        return cluster::stop_requested() || seconds_since(began) > limits.seconds ||
               so_far.bytes > limits.bytes / owners_.count() || guards[local_owner].is_short(so_far.bytes, 0);
    };
    owners_.take_traffic();
    const double start = owners_.transport().now();
    CountedSearch found{.outcome = search_->run(task, sink)};
    const double seconds = owners_.transport().now() - start;
    const one_to_all::Traffic traffic = owners_.take_traffic();
    task.must_stop = {};
    if (!found.outcome.complete) cluster::stop_if_requested();
    found.seconds = longest_of(owners_, seconds);
    found.effort = {.computing = seconds - traffic.seconds_exchanging - traffic.seconds_waiting,
                    .exchanging = traffic.seconds_exchanging,
                    .waiting = traffic.seconds_waiting,
                    .supersteps = traffic.supersteps,
                    .messages = traffic.messages,
                    .bytes = traffic.bytes};
    return found;
}

CountedSearch RankSearch::count(one_to_all::Task task, std::vector<one_to_all::ValueScale> scales,
                                const ResourceLimits& limits) {
    one_to_all::SetCounter counter(owners_, *graph_, std::move(scales));
    if (!validates_) {
        CountedSearch found = timed_search(task, counter, limits);
        found.sets = counter.summarise(task);
        return found;
    }
    one_to_all::KeptLabels labels(owners_.per_rank(), graph_->outline().dimensions);
    CountedSearch found = timed_search(task, labels, limits);
    owners_.for_each(found.outcome.work.labels, [&](std::size_t owner) {
        counter.begin(owner);
        labels.replay(owner, [&](const one_to_all::SettledLabels& some) { counter.take(owner, some); });
    });
    found.sets = counter.summarise(task);
    if (!found.outcome.complete) return found;
    const double start = owners_.transport().now();
    found.labels_validated = require_valid(owners_, graph_without_hubs_ ? *graph_without_hubs_ : *graph_, task, labels);
    found.seconds_validating = owners_.transport().now() - start;
    return found;
}

}  // namespace paretopath::sweep
