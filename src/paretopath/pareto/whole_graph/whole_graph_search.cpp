#include "paretopath/pareto/whole_graph/whole_graph_search.h"

#include <algorithm>
#include <new>
#include <utility>

#include "kernels/one_to_all/set_counter.h"
#include "paretopath/pareto/whole_graph/kernel_inputs.h"
#include "paretopath/pareto/whole_graph/table_sink.h"
#include "paretopath/search/shared_budget.h"

namespace paretopath::pareto {
namespace {

namespace one_to_all = kernels::one_to_all;

// A guess at the labels of a node, for judging whether a graph is worth several owners.
constexpr std::size_t kLabelsOfAUsualNode = 32;

// Passes labels on to another sink, and empties a trace whenever the search starts anew.
class TraceKeeper final : public one_to_all::LabelSink {
public:
    TraceKeeper(LabelSink& sink, CheckTrace* trace) : sink_(sink), trace_(trace) {}

    void begin(std::size_t owner) override {
        if (trace_ != nullptr) trace_->words.clear();
        sink_.begin(owner);
    }
    bool needs_costs() const override { return sink_.needs_costs(); }
    void take(std::size_t owner, const one_to_all::SettledLabels& labels) override { sink_.take(owner, labels); }
    void end_bucket(std::size_t owner) override { sink_.end_bucket(owner); }
    std::size_t bytes(std::size_t owner) const override { return sink_.bytes(owner); }

private:
    LabelSink& sink_;
    CheckTrace* trace_;
};

NodeCounts counts_by_node(const one_to_all::SetCounter& counter, const one_to_all::Partition& partition,
                          TaskPool& pool) {
    NodeCounts counts(partition.nodes());
    pool.for_ranges(pool.split(counts.size(), counts.size()), [&](const TaskPool::Range& range) {
        for (std::size_t node = range.begin; node < range.end; ++node) {
            const one_to_all::Address address = partition.address_of(static_cast<NodeId>(node));
            const std::size_t owner = partition.owner_at(address);
            const one_to_all::Place place = address - partition.first_address(owner);
            counts[node] = {counter.sizes(owner)[place], counter.hops(owner)[place]};
        }
    });
    return counts;
}

}  // namespace

// The owners, with their arcs.
struct WholeGraphSearch::Team {
    Team(const Network& network, std::size_t size, const ExecutionContext& context)
        : pool(*context.pool),
          owners(transport, size, [this](auto count, auto work, const auto& visit) { for_each(count, work, visit); }),
          graph(owners, {network.node_count, network.dimensions(), network.bottlenecks, context.links},
                arcs_of_network(network, size, context.links)),
          search(owners, graph, *context.isa) {}

    void for_each(std::size_t count, std::size_t work, const std::function<void(std::size_t)>& visit) {
        most_threads = std::max(most_threads, visit_owners(pool, count, work, visit));
    }

    TaskPool& pool;
    std::size_t most_threads = 1;  // that shared a superstep of this query
    one_to_all::Transport transport;
    one_to_all::Owners owners;
    one_to_all::GraphShare graph;
    one_to_all::Search search;
};

WholeGraphSearch::WholeGraphSearch(const Model& model, const ExecutionContext& context, CheckTrace* trace)
    : model_(model), context_(context), trace_(trace) {}

WholeGraphSearch::~WholeGraphSearch() = default;

std::size_t WholeGraphSearch::owners_wanted() const {
    if (trace_ != nullptr) return 1;
    const Network& network = model_.network;
    const std::size_t work = network.arc_count() * (network.dimensions() > 1 ? kLabelsOfAUsualNode : 1);
    return std::min(context_.pool->spare() + 1, context_.pool->parts_for(work));
}

// Sets the team up for a query. Its arcs are a prepared copy of the graph, which no memory limit counts.
void WholeGraphSearch::prepare(Counters& counters) {
    const PhaseTimer timer(counters, Phase::search);
    const std::size_t owners = owners_wanted();
    if (!team_ || team_->owners.count() != owners) {
        team_.reset();
        team_ = std::make_unique<Team>(model_.network, owners, context_);
    }
    team_->most_threads = 1;
}

one_to_all::Task WholeGraphSearch::task_for(const Query& query) const {
    one_to_all::Task task{.sources = sources_of(query), .objectives = model_.objectives, .limits = model_.limits};
    task.times_checks = context_.stats;
    if (trace_ == nullptr) return task;
    *trace_ = {model_.network.dimensions() - 1, model_.network.node_count, {}};
    task.on_check = [this](NodeId node, std::span<const Cost> compared, bool covered) {
        trace_->record(node, compared.data(), covered);
    };
    return task;
}

// Searches until the sink has all labels or the budget is spent. Returns false if the effort limit came first.
bool WholeGraphSearch::run(one_to_all::Task task, one_to_all::LabelSink& sink, Effort effort_limit, Budget& budget,
                           Counters& counters) {
    const PhaseTimer timer(counters, Phase::search);
    const std::size_t owners = team_->owners.count();
    SharedBudget shared(budget);
    std::vector<Budget> budgets(owners, Budget(shared));
    task.must_stop = [&](std::size_t owner, const one_to_all::Work& work) {
        const Usage usage{.bytes = work.bytes, .labels = work.made, .packed_paths = work.labels};
        return budgets[owner].exhausted(usage) || work.made > effort_limit / owners;
    };
    TraceKeeper traced(sink, trace_);
    one_to_all::Outcome outcome;
    try {
        outcome = team_->search.run(task, traced);
    } catch (const std::bad_alloc&) {
        budget.run_out_of_memory();  // the sink still has what was settled
    }
    const one_to_all::Work& work = outcome.work;
    budget.note_peak(work.bytes);
    counters.labels_made += work.made;
    counters.labels_expanded += work.expanded;
    counters.labels_dominated += work.made - std::min(work.made, work.expanded);
    counters.checks += context_.stats ? work.checks : 0;
    counters.seconds_dominance += static_cast<double>(work.nanoseconds_checking) * 1e-9;
    counters.search_threads = std::max(counters.search_threads, team_->most_threads);
    return outcome.complete || budget.spent();
}

bool WholeGraphSearch::find_fronts(const Query& query, Effort effort_limit, Budget& budget, Answer& answer) {
    if (budget.exhausted(0)) return true;
    prepare(answer.work);
    TableSink sink(team_->graph.partition(), model_.network.dimensions(), context_.links, query.targets);
    one_to_all::Task task = task_for(query);
    task.tree = sink.tree();
    if (!run(std::move(task), sink, effort_limit, budget, answer.work)) return false;
    const PhaseTimer timer(answer.work, Phase::paths);
    answer.table = sink.finish();
    return true;
}

void WholeGraphSearch::count_fronts(const Query& query, Budget& budget, Answer& answer) {
    if (budget.exhausted(0)) return;
    prepare(answer.work);
    const ValueScales values(std::span(model_.criteria).first(context_.digests ? model_.objectives : 0));
    one_to_all::SetCounter counter(team_->owners, team_->graph, values.scales());
    const one_to_all::Task task = task_for(query);
    run(task, counter, kInfinite, budget, answer.work);
    if (budget.abandoned()) return;
    for (std::size_t owner = 0; owner < team_->owners.count(); ++owner) {
        if (counter.sizes(owner).empty()) return;  // memory ran out before the search began
    }
    const PhaseTimer timer(answer.work, Phase::paths);
    answer.sets = counter.summarise(task);
    answer.node_counts = counts_by_node(counter, team_->graph.partition(), *context_.pool);
}

}  // namespace paretopath::pareto
