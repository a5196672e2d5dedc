// A task is one query, answered by every algorithm of the cell and cross-checked.
#include <algorithm>

#include "paretopath/base/text.h"
#include "paretopath/solve/runner.h"
#include "paretopath/study/queries.h"
#include "paretopath/sweep/answer_columns.h"

namespace paretopath::sweep {
namespace {

double median_of(std::vector<double> values) {
    std::ranges::sort(values);
    return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

class QueryWorker final : public Worker {
public:
    QueryWorker(const study::Cell& cell, const Model& model, const study::Queries& queries, results::RowWriter& rows,
                const std::shared_ptr<TaskPool>& pool, const std::atomic<bool>& cancelled)
        : cell_(cell), model_(model), cursor_(queries), cancelled_(cancelled), outcomes_(cell.variants.size()) {
        // Beside an algorithm that needs all threads, the others run on one, and are timed as such.
        const bool only_some =
            !cell.threads_on_one_query && std::ranges::any_of(cell.variants, &study::Variant::needs_all_threads);
        for (const study::Variant& variant : cell.variants) {
            runners_.push_back(std::make_unique<solve::Runner>(
                *cell.problem, *variant.algorithm, model, variant.request,
                only_some && !variant.needs_all_threads() ? std::make_shared<TaskPool>(1) : pool));
            if (cell.threads_on_one_query) runners_.back()->record_tasks();
            runners_.back()->allowance().cancelled = &cancelled;
            columns_.emplace_back(cell, variant, model, rows);
        }
    }

    void run(std::uint64_t task) override {
        const Query query = cursor_.at(task);
        try {
            // The first to run warms the caches for the others, so they take turns.
            for (std::size_t i = 0; i < runners_.size(); ++i) measure((i + task) % runners_.size(), query);
            if (cancelled_) return;
            cross_check();
        } catch (const CheckFailed& error) {
            throw CheckFailed(fmt::format("case {}, query {} ({}): {}", quote(cell_.name), task,
                                          study::query_line(model_.graph, query), error.what()));
        }
        for (std::size_t v = 0; v < outcomes_.size(); ++v) {
            columns_[v].put(task, outcomes_[v]);
            if (const auto reference = cell_.variants[v].reference)
                columns_[v].put_quality(outcomes_[v], outcomes_[*reference]);
        }
    }

private:
    void measure(std::size_t variant, const Query& query) {
        Outcome& outcome = outcomes_[variant];
        outcome.samples.clear();
        for (std::uint64_t round = 0; round < cell_.warmup + cell_.repetitions; ++round) {
            outcome.answer = runners_[variant]->solve(query);
            const std::uint64_t before = std::exchange(outcome.digest, digest(model_, outcome.answer));
            if (outcome.answer.status == Status::partial) {  // a query that meets a limit is not repeated
                outcome.samples = {outcome.answer.seconds};
                return;
            }
            if (round > 0 && outcome.proved() && before != outcome.digest)
                throw CheckFailed(fmt::format("{} gave two different answers", cell_.variants[variant].name));
            if (round >= cell_.warmup) outcome.samples.push_back(outcome.answer.seconds);
        }
        if (cell_.repetitions > 1) outcome.answer.seconds = median_of(outcome.samples);
    }

    void cross_check() const {
        const auto first = std::ranges::find_if(outcomes_, &Outcome::proved);
        const auto describe = [&](const Outcome& o) {
            return fmt::format("{} found {} with digest {:016x}", cell_.variants[&o - outcomes_.data()].name,
                               o.answer.paths.size() + o.answer.pairs.size(), o.digest);
        };
        for (const Outcome& other : outcomes_) {
            if (other.proved() && other.digest != first->digest)
                throw CheckFailed(fmt::format("the algorithms disagree: {}, {}", describe(*first), describe(other)));
        }
    }

    const study::Cell& cell_;
    const Model& model_;
    study::Queries::Cursor cursor_;
    const std::atomic<bool>& cancelled_;
    std::vector<std::unique_ptr<solve::Runner>> runners_;
    std::vector<AnswerColumns> columns_;
    std::vector<Outcome> outcomes_;
};

class QueryWorkload final : public Workload {
public:
    QueryWorkload(const study::Cell& cell, const Model& model)
        : cell_(cell), model_(model), queries_(cell, model.graph) {}

    std::uint64_t size() const override { return queries_.size(); }
    std::uint64_t input_hash() const override { return queries_.file_hash(); }
    std::unique_ptr<Worker> make_worker(results::RowWriter& rows, const std::shared_ptr<TaskPool>& pool,
                                        const std::atomic<bool>& cancelled) const override {
        return std::make_unique<QueryWorker>(cell_, model_, queries_, rows, pool, cancelled);
    }

private:
    const study::Cell& cell_;
    const Model& model_;
    study::Queries queries_;
};

}  // namespace

std::unique_ptr<Workload> make_query_workload(const study::Cell& cell, const Model& model) {
    return std::make_unique<QueryWorkload>(cell, model);
}

}  // namespace paretopath::sweep
