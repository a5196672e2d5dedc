// A task is one stream of requests, replayed against its own market by every algorithm of the cell.
#include "paretopath/base/text.h"
#include "paretopath/market/simulation.h"
#include "paretopath/solve/runner.h"
#include "paretopath/sweep/workloads/answer_columns.h"

namespace paretopath::sweep {
namespace {

using study::Streams;

class ReplayWorker final : public CellWorker {
public:
    ReplayWorker(const study::Cell& cell, const Model& model, Streams streams, const results::KeptRows& kept,
                 results::RowWriter& rows, const std::atomic<bool>& cancelled)
        : cell_(cell), model_(model), streams_(streams), kept_(kept), rows_(rows), cancelled_(cancelled) {
        for (const study::AlgorithmVariant& variant : cell.variants) {
            replay(variant, 0, 0);  // refuses bad options now
            const std::string group = results::variant_path(cell.name, variant.name);
            own_columns_.push_back(rows.add_column({group + "/stream", "number", results::ValueType::u64}));
            rows.add_column({group + "/accepted", "0 or 1", results::ValueType::u8});
            rows.add_column({group + "/pareto_paths", "paths", results::ValueType::u32});
            rows.add_column({group + "/steps", "time steps", results::ValueType::u32});
            columns_.emplace_back(cell, variant, model, rows);
        }
    }

    void run(std::uint64_t task) override {
        const std::size_t variants = cell_.variants.size();
        std::vector<std::vector<market::RequestOutcome>> outcomes(variants);
        const auto is_kept = [&](std::size_t v) { return kept_.has(cell_.variants[v].name, task); };
        for (std::size_t i = 0; i < variants; ++i) {
            // The first algorithm runs even if its rows are kept, since the others are checked against it.
            if (const std::size_t v = (i + task) % variants; v == 0 || !is_kept(v))
                outcomes[v] = replay(cell_.variants[v], task, streams_.requests);
        }
        if (cancelled_) return;
        for (std::size_t v = 0; v < variants; ++v) {
            if (is_kept(v)) continue;
            cross_check(task, outcomes[0], outcomes[v], cell_.variants[v]);
            std::uint64_t number = task * streams_.requests;
            for (const market::RequestOutcome& outcome : outcomes[v]) {
                columns_[v].put_summary(number, {outcome.seconds, outcome.status, outcome.paths, outcome.digest},
                                        outcome.work);
                rows_.put(own_columns_[v], task);
                rows_.put(own_columns_[v] + 1, outcome.accepted ? 1U : 0U);
                rows_.put(own_columns_[v] + 2, outcome.pareto_paths);
                rows_.put(own_columns_[v] + 3, outcome.steps);
                ++number;
            }
        }
    }

private:
    std::vector<market::RequestOutcome> replay(const study::AlgorithmVariant& variant, std::uint64_t task,
                                               std::size_t requests) const {
        market::Stream stream{
            Random(streams_.seed, "streams").at(task).next(), requests,
            variant.algorithm->name == "per-step" ? plan::baselines::make_per_step_planner : plan::make_windows_planner,
            solve::resource_limits_from(variant.request.search)};
        stream.resource_limits.cancelled = &cancelled_;
        return market::simulate_market(model_, variant.request.own<PlanOptions>(), stream);
    }

    // After a request that was cut short, the bookings may differ.
    void cross_check(std::uint64_t task, std::span<const market::RequestOutcome> first,
                     std::span<const market::RequestOutcome> other, const study::AlgorithmVariant& variant) const {
        for (std::size_t i = 0; i < first.size(); ++i) {
            if (first[i].status == Status::partial || other[i].status == Status::partial) return;
            if (first[i].digest == other[i].digest) continue;
            throw CheckFailed(fmt::format("case {}, stream {}, request {}: {} and {} disagree", quote(cell_.name), task,
                                          i, cell_.variants[0].name, variant.name));
        }
    }

    const study::Cell& cell_;
    const Model& model_;
    Streams streams_;
    const results::KeptRows& kept_;
    results::RowWriter& rows_;
    const std::atomic<bool>& cancelled_;
    std::vector<AnswerColumns> columns_;
    std::vector<results::RowWriter::Id> own_columns_;  // the first of each variant's
};

class ReplayWorkload final : public Workload {
public:
    ReplayWorkload(const study::Cell& cell, const Model& model, results::KeptRows kept)
        : cell_(cell), model_(model), streams_(cell.streams), kept_(std::move(kept)) {
        streams_.count *= cell.query_scale;
        if (cell.problem->name != "plan") fail("requests are for the problem plan");
        if (cell.warmup > 0 || cell.repetitions > 1 || cell.store != study::Store::nothing || cell.threads_on_one_query)
            fail("a replay takes no warmup, repetitions, store or parallel; its streams are the repetitions");
        for (const study::AlgorithmVariant& variant : cell.variants) {
            const SearchOptions& search = variant.request.search;
            if (search.verify || search.stats || search.isa)
                fail("a replay cannot honour {}", search.verify ? "--verify" : search.stats ? "--stats" : "--isa");
        }
    }

    std::uint64_t size() const override { return streams_.count; }
    std::uint64_t input_hash() const override { return 0; }
    std::unique_ptr<CellWorker> make_worker(results::RowWriter& rows, const std::shared_ptr<TaskPool>& /*pool*/,
                                            const std::atomic<bool>& cancelled) const override {
        return std::make_unique<ReplayWorker>(cell_, model_, streams_, kept_, rows, cancelled);
    }

private:
    const study::Cell& cell_;
    const Model& model_;
    Streams streams_;
    results::KeptRows kept_;
};

}  // namespace

std::unique_ptr<Workload> make_replay_workload(const study::Cell& cell, const Model& model, WorkloadContext context) {
    return std::make_unique<ReplayWorkload>(cell, model, std::move(context.kept));
}

}  // namespace paretopath::sweep
