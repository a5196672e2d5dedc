#include "paretopath/sweep/across_ranks/cell_across_ranks.h"

#include "paretopath/base/text.h"
#include "paretopath/cluster/stop.h"
#include "paretopath/cluster/transport.h"
#include "paretopath/pareto/whole_graph/kernel_inputs.h"
#include "paretopath/solve/runner.h"
#include "paretopath/study/queries.h"
#include "paretopath/sweep/across_ranks/rank_columns.h"
#include "paretopath/sweep/across_ranks/search_orders.h"
#include "paretopath/sweep/workloads/answer_columns.h"

namespace paretopath::sweep {
namespace {

Model model_on_root(const CellAcrossRanks& work) {
    const study::Cell& cell = work.cell;
    if (work.summary.parts.exist()) return outline_model(cell);
    const Graph& graph = work.graphs.get(cell);
    if (work.graphs.hash() != work.summary.graph_hash) fail("the graph changed during the run");
    return solve::build_model(*cell.problem, graph, cell.request);
}

// What only the root holds of the cell.
struct OnRoot {
    explicit OnRoot(const CellAcrossRanks& work)
        : model(model_on_root(work)),
          queries(work.cell, model.graph),
          cursor(queries),
          orders(work.cell, model, !work.summary.parts.exist()),
          query_columns(work.cell, model.graph.nodes, longest_name_of(model.graph.nodes), queries.longest_limits(),
                        work.rows),
          answer_columns(work.cell, work.cell.variants.front(), model, work.rows),
          rank_columns(work.cell, work.rows),
          schedule_columns(work.cell, work.rows) {
        if (queries.file_hash() != work.summary.input_hash) fail("the queries changed during the run");
    }

    Model model;
    study::Queries queries;
    study::Queries::Cursor cursor;
    SearchOrders orders;
    QueryColumns query_columns;
    AnswerColumns answer_columns;
    RankColumns rank_columns;
    ScheduleColumns schedule_columns;
};

Answer answer_of(const CountedSearch& found, std::size_t threads) {
    const one_to_all::Work& work = found.outcome.work;
    Answer answer{.status = found.sets.labels > 0 ? Status::complete : Status::no_path, .seconds = found.seconds};
    if (!found.outcome.complete) answer.status = Status::partial;
    answer.sets = found.sets;
    answer.work.labels_made = work.made;
    answer.work.labels_expanded = work.expanded;
    answer.work.labels_dominated = work.made - std::min(work.made, work.expanded);
    answer.work.peak_bytes = work.bytes;
    answer.work.search_threads = threads;
    answer.work.strategy = RecordedStrategy::delta_stepping;
    answer.work[Phase::search].seconds = found.seconds;
    return answer;
}

class RunAcrossRanks {
public:
    RunAcrossRanks(cluster::Communicator& communicator, const CellAcrossRanks& work, results::RankTimes& times)
        : communicator_(communicator),
          work_(work),
          cell_(work.cell),
          options_(work.cell.variants.front().request.search),
          times_(times),
          transport_(cluster::make_transport(communicator)) {}

    void run() {
        set_up();
        for (std::uint64_t position = 0; position < work_.queries.size(); ++position) answer(work_.queries[position]);
    }

private:
    // Runs a step on each rank by itself.
    void apart(const std::function<void()>& step) {
        communicator_.run_collectively([&] { cell_.explain_errors(step); });
    }

    // Runs a step in which the ranks' owners work together. The rank that has failed is the one to say why.
    void together(const std::function<void()>& step) {
        apart([&] {
            try {
                search_->owners().run_together(step);
            } catch (const one_to_all::OtherRankFailed&) {
                return;
            }
        });
    }

    void set_up() {
        const Stopwatch stopwatch(times_.setup);
        const GraphParts& parts = work_.summary.parts;
        apart([&] {
            work_.graphs.keep_for(parts.exist() ? nullptr : &cell_);
            search_.emplace(*transport_, work_.threads, solve::find_isa(options_.isa.value_or("auto")),
                            cell_.validates);
            if (communicator_.is_root()) root_.emplace(work_);
        });
        if (!parts.exist()) return;
        together([&] {
            const LinkReader read = link_reader(cell_, parts);
            search_->deal(parts.rules.outline, [&] { return arcs_of_own_links(parts.rules, read, search_->owners()); });
        });
        scales_ = parts.rules.scales();
    }

    void deal_from_root(const SearchOrder& order) {
        const Stopwatch stopwatch(times_.setup);
        const one_to_all::ArcSource no_arcs = [](std::size_t, one_to_all::ArcBatch&) { return false; };
        together([&] {
            search_->deal(order.outline,
                          [&] { return root_ ? root_->orders.arcs(search_->owners().per_rank()) : no_arcs; });
            scales_of_model_.emplace(order.criteria);
            scales_ = scales_of_model_->scales();
        });
    }

    CountedSearch search_once(const SearchOrder& order) {
        CountedSearch found;
        if (order.hopeless) return found;
        together([&] {
            found = search_->count({{order.source}, order.objectives, order.limits},
                                   {scales_.begin(), scales_.begin() + order.objectives},
                                   solve::resource_limits_from(options_));
        });
        times_.elapsed += found.seconds;
        times_.compute += found.effort.computing * work_.threads;
        times_.wait += (found.seconds - found.effort.computing) * work_.threads;
        times_.communication += found.effort.exchanging;
        return found;
    }

    // Searches as often as the cell asks, or until a limit strikes. Returns the last search, and the measured times.
    CountedSearch measure(const SearchOrder& order, std::vector<double>& samples) {
        CountedSearch found;
        for (std::uint64_t round = 0; round < cell_.warmup + cell_.repetitions && found.outcome.complete; ++round) {
            const std::uint64_t before = found.sets.digest;
            found = search_once(order);
            if (!found.outcome.complete) samples.clear();
            if (!found.outcome.complete || round >= cell_.warmup) samples.push_back(found.seconds);
            apart([&] {
                if (round > 0 && found.outcome.complete && found.sets.digest != before)
                    throw CheckFailed(fmt::format("case {}: a query had two different answers", quote(cell_.name)));
            });
        }
        return found;
    }

    void answer(std::uint64_t number) {
        const double began = seconds_since(start_);
        Query query;
        std::string bytes;
        apart([&] {
            cluster::stop_if_requested();
            if (!root_) return;
            query = root_->cursor.at(number);
            bytes = pack(root_->orders.order_for(query));
        });
        communicator_.broadcast(bytes);
        const auto order = unpack<SearchOrder>(bytes);
        if (order.has_new_arcs) deal_from_root(order);
        Measurement measurement;
        const CountedSearch found = measure(order, measurement.samples);
        std::vector<RankEffort> efforts;
        for (const std::string& effort : communicator_.gather(pack(found.effort)))
            efforts.push_back(unpack<RankEffort>(effort));
        apart([&] {
            if (!root_) return;
            measurement.answer = answer_of(found, search_->owners().count());
            measurement.answer.seconds = median_of(measurement.samples);
            measurement.digest = found.sets.digest;
            root_->query_columns.put(query);
            root_->answer_columns.put(number, measurement);
            root_->rank_columns.put(found, efforts);
            root_->schedule_columns.put(work_.run, 0, began, seconds_since(start_) - began);
            work_.rows.finish_row(number);
            ++times_.queries;
            work_.after_row();
        });
    }

    cluster::Communicator& communicator_;
    const CellAcrossRanks& work_;
    const study::Cell& cell_;
    const SearchOptions& options_;
    results::RankTimes& times_;
    Clock::time_point start_ = Clock::now();
    std::unique_ptr<one_to_all::Transport> transport_;
    std::optional<RankSearch> search_;
    std::optional<OnRoot> root_;
    std::optional<pareto::ValueScales> scales_of_model_;  // which hold the levels of `scales_`
    std::vector<one_to_all::ValueScale> scales_;
};

}  // namespace

void run_across_ranks(cluster::Communicator& communicator, const CellAcrossRanks& work, results::RankTimes& times) {
    RunAcrossRanks(communicator, work, times).run();
}

}  // namespace paretopath::sweep
