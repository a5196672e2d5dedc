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

double median_of(std::vector<double> values) {
    std::ranges::sort(values);
    return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

std::size_t longest_name(const Nodes& nodes) {
    std::size_t longest = nodes.count == 0 ? 0 : nodes.name(nodes.count - 1).size();
    for (NodeId node = 0; node < nodes.names.size(); ++node) longest = std::max(longest, nodes.names[node].size());
    return longest;
}

// What the workers of a rank share.
struct Questions {
    const study::Cell& cell;
    const Model& model;
    WorkloadContext surroundings;
    study::Queries queries{cell, model.graph};
    std::size_t longest_name = sweep::longest_name(model.graph.nodes);
    mutable std::atomic<std::uint64_t> failures = 0;
};

class QueryWorker final : public Worker {
public:
    QueryWorker(const Questions& questions, results::RowWriter& rows, const std::shared_ptr<TaskPool>& pool,
                const std::atomic<bool>& cancelled)
        : questions_(questions),
          cell_(questions.cell),
          cursor_(questions.queries),
          cancelled_(cancelled),
          query_columns_(cell_, questions.model.graph.nodes, questions.longest_name, questions.queries.longest_limits(),
                         rows) {
        for (const study::Variant& variant : cell_.variants) {
            Entrant& entrant = entrants_.emplace_back(Entrant{&variant, {cell_, variant, questions.model, rows}});
            if (variant.is_command()) {
                entrant.command = std::make_unique<CommandSolver>(variant, questions.model,
                                                                  questions.surroundings.graph_file, cancelled);
            } else {
                entrant.runner = make_runner(variant, pool);
            }
        }
    }

    void run(std::uint64_t task) override {
        const Query query = cursor_.at(task);
        const results::Kept& kept = questions_.surroundings.kept;
        const auto is_new = [&](const Entrant& entrant) { return !kept.has(entrant.variant->name, task); };
        for (Entrant& entrant : entrants_) entrant.runs = is_new(entrant);
        for (const Entrant& entrant : entrants_) {
            if (is_new(entrant) && entrant.variant->reference) entrants_[*entrant.variant->reference].runs = true;
        }
        try {
            // The first to run warms the caches for the others, so they take turns.
            for (std::size_t i = 0; i < entrants_.size(); ++i) {
                if (Entrant& entrant = entrants_[(i + task) % entrants_.size()]; entrant.runs)
                    measure(entrant, task, query);
            }
            if (cancelled_) return;
            cross_check(task);
        } catch (const CheckFailed& error) {
            throw CheckFailed(fmt::format("{}: {}", name_of(task, query), error.what()));
        }
        if (task >= kept.queries) query_columns_.put(query);
        for (Entrant& entrant : entrants_) {
            if (!is_new(entrant)) continue;
            entrant.columns.put(task, entrant.outcome);
            if (const auto reference = entrant.variant->reference)
                entrant.columns.put_quality(entrant.outcome, entrants_[*reference].outcome);
        }
    }

private:
    struct Entrant {
        const study::Variant* variant;
        AnswerColumns columns;
        std::unique_ptr<solve::Runner> runner;  // or else the command
        std::unique_ptr<CommandSolver> command;
        bool runs = true;  // on the query at hand
        Outcome outcome;
    };

    std::unique_ptr<solve::Runner> make_runner(const study::Variant& variant,
                                               const std::shared_ptr<TaskPool>& pool) const {
        // Beside an algorithm that needs all threads, the others run on one, and are timed as such.
        const bool has_all_threads = cell_.threads_on_one_query || variant.needs_all_threads();
        const bool alone = cell_.takes_one_query_at_a_time() && !has_all_threads;
        auto runner = std::make_unique<solve::Runner>(*cell_.problem, *variant.algorithm, questions_.model,
                                                      variant.request, alone ? std::make_shared<TaskPool>(1) : pool);
        if (cell_.threads_on_one_query) runner->record_tasks();
        runner->record_cpu_time(has_all_threads ? CpuClock::process : CpuClock::thread);
        runner->resource_limits().cancelled = &cancelled_;
        return runner;
    }

    std::string name_of(std::uint64_t task, const Query& query) const {
        return fmt::format("case {}, query {} ({})", quote(cell_.name), task,
                           study::query_line(questions_.model.graph, query));
    }

    void tell_of_failure(const Entrant& entrant, std::uint64_t task, const Query& query) const {
        const std::uint64_t failures = ++questions_.failures;
        if (cancelled_ || failures > kWarningsOfARank) return;
        questions_.surroundings.warn(fmt::format(
            "{}: {} was asked {}, and {}. Its row is marked, and it is started again{}", name_of(task, query),
            quote(entrant.variant->name), quote(protocol_query(query)), entrant.outcome.answer.reason,
            failures < kWarningsOfARank ? "" : ". Only the column `failure` tells of further ones in this cell"));
    }

    void measure(Entrant& entrant, std::uint64_t task, const Query& query) {
        Outcome& outcome = entrant.outcome;
        outcome.samples.clear();
        cpu_samples_.clear();
        for (std::uint64_t round = 0; round < cell_.warmup + cell_.repetitions; ++round) {
            outcome.answer = entrant.runner ? entrant.runner->solve(query) : entrant.command->solve(query);
            const std::uint64_t before = std::exchange(outcome.digest, digest(questions_.model, outcome.answer));
            const bool failed = entrant.command && entrant.command->failure() != CommandSolver::Failure::none;
            if (failed) tell_of_failure(entrant, task, query);
            outcome.cut_short = failed || outcome.answer.status == Status::partial;
            if (outcome.cut_short) {  // it is not repeated
                outcome.samples = {outcome.answer.seconds};
                return;
            }
            if (round > 0 && outcome.proved() && before != outcome.digest)
                throw CheckFailed(fmt::format("{} gave two different answers", entrant.variant->name));
            if (round < cell_.warmup) continue;
            outcome.samples.push_back(outcome.answer.seconds);
            cpu_samples_.push_back(outcome.answer.seconds_cpu);
        }
        if (cell_.repetitions == 1) return;
        outcome.answer.seconds = median_of(outcome.samples);
        outcome.answer.seconds_cpu = median_of(cpu_samples_);
    }

    void cross_check(std::uint64_t task) const {
        const auto proves = [](const Entrant& entrant) { return entrant.runs && entrant.outcome.proved(); };
        const auto describe = [](const Entrant& e) {
            return fmt::format("{} found {} with digest {:016x}", e.variant->name,
                               e.outcome.answer.paths.size() + e.outcome.answer.pairs.size(), e.outcome.digest);
        };
        const auto first = std::ranges::find_if(entrants_, proves);
        if (first == entrants_.end()) return;
        for (const Entrant& other : entrants_) {
            if (proves(other) && other.outcome.digest != first->outcome.digest)
                throw CheckFailed(fmt::format("the algorithms disagree: {}, {}", describe(*first), describe(other)));
        }
        const Array<std::uint64_t>& kept = questions_.surroundings.kept_digests;
        if (task < kept.size() && kept[task] != 0 && kept[task] != first->outcome.digest) {
            throw CheckFailed(fmt::format("the algorithms disagree: {}, and the earlier result has digest {:016x}",
                                          describe(*first), kept[task]));
        }
    }

    const Questions& questions_;
    const study::Cell& cell_;
    study::Queries::Cursor cursor_;
    const std::atomic<bool>& cancelled_;
    QueryColumns query_columns_;
    std::vector<Entrant> entrants_;
    std::vector<double> cpu_samples_;
};

class QueryWorkload final : public Workload {
public:
    QueryWorkload(const study::Cell& cell, const Model& model, WorkloadContext surroundings)
        : questions_{cell, model, std::move(surroundings)} {}

    std::uint64_t size() const override { return questions_.queries.size(); }
    std::uint64_t input_hash() const override { return questions_.queries.file_hash(); }
    std::vector<std::string> notes() const override { return questions_.queries.notes(); }
    std::unique_ptr<Worker> make_worker(results::RowWriter& rows, const std::shared_ptr<TaskPool>& pool,
                                        const std::atomic<bool>& cancelled) const override {
        return std::make_unique<QueryWorker>(questions_, rows, pool, cancelled);
    }

private:
    Questions questions_;
};

}  // namespace

std::unique_ptr<Workload> make_query_workload(const study::Cell& cell, const Model& model,
                                              WorkloadContext surroundings) {
    return std::make_unique<QueryWorkload>(cell, model, std::move(surroundings));
}

}  // namespace paretopath::sweep
