// A task is one query, answered by every algorithm of the cell and cross-checked.
#include <algorithm>

#include "paretopath/base/text.h"
#include "paretopath/solve/runner.h"
#include "paretopath/study/queries.h"
#include "paretopath/sweep/external/command_solver.h"
#include "paretopath/sweep/external/solver_protocol.h"
#include "paretopath/sweep/workloads/answer_columns.h"

namespace paretopath::sweep {
namespace {

constexpr std::uint64_t kWarningsOfARank = 5;

// What the workers of a rank share.
struct SharedInputs {
    const study::Cell& cell;
    const Model& model;
    WorkloadContext context;
    study::Queries queries{cell, model.graph};
    std::size_t longest_name = longest_name_of(model.graph.nodes);
    mutable std::atomic<std::uint64_t> failures = 0;
};

class QueryWorker final : public CellWorker {
public:
    QueryWorker(const SharedInputs& shared, results::RowWriter& rows, const std::shared_ptr<TaskPool>& pool,
                const std::atomic<bool>& cancelled)
        : shared_(shared),
          cell_(shared.cell),
          cursor_(shared.queries),
          cancelled_(cancelled),
          query_columns_(cell_, shared.model.graph.nodes, shared.longest_name, shared.queries.longest_limits(), rows) {
        for (const study::AlgorithmVariant& variant : cell_.variants) {
            VariantRun& variant_run =
                variant_runs_.emplace_back(VariantRun{&variant, {cell_, variant, shared.model, rows}});
            if (variant.is_command()) {
                variant_run.command =
                    std::make_unique<CommandSolver>(variant, shared.model, shared.context.graph_file, cancelled);
            } else {
                variant_run.runner = make_runner(variant, pool);
            }
        }
    }

    void run(std::uint64_t task) override {
        const Query query = cursor_.at(task);
        const results::KeptRows& kept = shared_.context.kept;
        const auto is_new = [&](const VariantRun& variant_run) { return !kept.has(variant_run.variant->name, task); };
        for (VariantRun& variant_run : variant_runs_) variant_run.runs = is_new(variant_run);
        for (const VariantRun& variant_run : variant_runs_) {
            if (is_new(variant_run) && variant_run.variant->reference)
                variant_runs_[*variant_run.variant->reference].runs = true;
        }
        try {
            // The first algorithm warms the caches for the others, so they take turns at being first.
            for (std::size_t i = 0; i < variant_runs_.size(); ++i) {
                if (VariantRun& variant_run = variant_runs_[(i + task) % variant_runs_.size()]; variant_run.runs)
                    measure(variant_run, task, query);
            }
            if (cancelled_) return;
            cross_check(task);
        } catch (const CheckFailed& error) {
            throw CheckFailed(fmt::format("{}: {}", name_of(task, query), error.what()));
        }
        if (task >= kept.queries) query_columns_.put(query);
        for (VariantRun& variant_run : variant_runs_) {
            if (!is_new(variant_run)) continue;
            variant_run.columns.put(task, variant_run.measurement);
            if (const auto reference = variant_run.variant->reference)
                variant_run.columns.put_quality(variant_run.measurement, variant_runs_[*reference].measurement);
        }
    }

private:
    struct VariantRun {
        const study::AlgorithmVariant* variant;
        AnswerColumns columns;
        std::unique_ptr<solve::Runner> runner;  // or else the command
        std::unique_ptr<CommandSolver> command;
        bool runs = true;  // on the query at hand
        Measurement measurement;
    };

    std::unique_ptr<solve::Runner> make_runner(const study::AlgorithmVariant& variant,
                                               const std::shared_ptr<TaskPool>& pool) const {
        // Beside an algorithm that needs all threads, the others run on one, and are timed as such.
        const bool has_all_threads = cell_.threads_on_one_query || variant.needs_all_threads();
        const bool alone = cell_.takes_one_query_at_a_time() && !has_all_threads;
        auto runner = std::make_unique<solve::Runner>(*cell_.problem, *variant.algorithm, shared_.model,
                                                      variant.request, alone ? std::make_shared<TaskPool>(1) : pool);
        if (cell_.threads_on_one_query) runner->record_tasks();
        runner->record_cpu_time(has_all_threads ? CpuClock::process : CpuClock::thread);
        runner->resource_limits().cancelled = &cancelled_;
        return runner;
    }

    std::string name_of(std::uint64_t task, const Query& query) const {
        return fmt::format("case {}, query {} ({})", quote(cell_.name), task,
                           study::query_line(shared_.model.graph, query));
    }

    void tell_of_failure(const VariantRun& variant_run, std::uint64_t task, const Query& query) const {
        const std::uint64_t failures = ++shared_.failures;
        if (cancelled_ || failures > kWarningsOfARank) return;
        shared_.context.warn(fmt::format(
            "{}: {} was asked {}, and {}. Its row is marked, and it is started again{}", name_of(task, query),
            quote(variant_run.variant->name), quote(protocol_query(query)), variant_run.measurement.answer.reason,
            failures < kWarningsOfARank ? "" : ". Only the column `failure` tells of further ones in this cell"));
    }

    void measure(VariantRun& variant_run, std::uint64_t task, const Query& query) {
        Measurement& measurement = variant_run.measurement;
        measurement.samples.clear();
        cpu_samples_.clear();
        for (std::uint64_t round = 0; round < cell_.warmup + cell_.repetitions; ++round) {
            measurement.answer =
                variant_run.runner ? variant_run.runner->solve(query) : variant_run.command->solve(query);
            const std::uint64_t before = measurement.digest;
            measurement.digest = digest(shared_.model, measurement.answer);
            const bool failed = variant_run.command && variant_run.command->failure() != CommandSolver::Failure::none;
            if (failed) tell_of_failure(variant_run, task, query);
            measurement.cut_short = failed || measurement.answer.status == Status::partial;
            if (measurement.cut_short) {  // it is not repeated
                measurement.samples = {measurement.answer.seconds};
                return;
            }
            if (round > 0 && measurement.proved() && before != measurement.digest)
                throw CheckFailed(fmt::format("{} gave two different answers", variant_run.variant->name));
            if (round < cell_.warmup) continue;
            measurement.samples.push_back(measurement.answer.seconds);
            cpu_samples_.push_back(measurement.answer.seconds_cpu);
        }
        if (cell_.repetitions == 1) return;
        measurement.answer.seconds = median_of(measurement.samples);
        measurement.answer.seconds_cpu = median_of(cpu_samples_);
    }

    void cross_check(std::uint64_t task) const {
        const auto proves = [](const VariantRun& variant_run) {
            return variant_run.runs && variant_run.measurement.proved();
        };
        const auto describe = [](const VariantRun& e) {
            return fmt::format("{} found {} with digest {:016x}", e.variant->name, e.measurement.front_size(),
                               e.measurement.digest);
        };
        const auto first = std::ranges::find_if(variant_runs_, proves);
        if (first == variant_runs_.end()) return;
        for (const VariantRun& other : variant_runs_) {
            if (proves(other) && other.measurement.digest != first->measurement.digest)
                throw CheckFailed(fmt::format("the algorithms disagree: {}, {}", describe(*first), describe(other)));
        }
        const Array<std::uint64_t>& kept = shared_.context.kept_digests;
        if (task < kept.size() && kept[task] != 0 && kept[task] != first->measurement.digest) {
            throw CheckFailed(fmt::format("the algorithms disagree: {}, and the earlier result has digest {:016x}",
                                          describe(*first), kept[task]));
        }
    }

    const SharedInputs& shared_;
    const study::Cell& cell_;
    study::Queries::Cursor cursor_;
    const std::atomic<bool>& cancelled_;
    QueryColumns query_columns_;
    std::vector<VariantRun> variant_runs_;
    std::vector<double> cpu_samples_;
};

class QueryWorkload final : public Workload {
public:
    QueryWorkload(const study::Cell& cell, const Model& model, WorkloadContext context)
        : shared_{cell, model, std::move(context)} {}

    std::uint64_t size() const override { return shared_.queries.size(); }
    std::uint64_t input_hash() const override { return shared_.queries.file_hash(); }
    std::vector<std::string> notes() const override { return shared_.queries.notes(); }
    std::unique_ptr<CellWorker> make_worker(results::RowWriter& rows, const std::shared_ptr<TaskPool>& pool,
                                            const std::atomic<bool>& cancelled) const override {
        return std::make_unique<QueryWorker>(shared_, rows, pool, cancelled);
    }

private:
    SharedInputs shared_;
};

}  // namespace

std::unique_ptr<Workload> make_query_workload(const study::Cell& cell, const Model& model, WorkloadContext context) {
    return std::make_unique<QueryWorkload>(cell, model, std::move(context));
}

}  // namespace paretopath::sweep
