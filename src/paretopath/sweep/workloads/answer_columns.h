// The columns of one algorithm in one cell. docs/results.md describes each.
#pragma once

#include "paretopath/results/file/records.h"
#include "paretopath/sweep/workloads/quality.h"
#include "paretopath/sweep/workloads/workload.h"

namespace paretopath::sweep {

// One query answered by one algorithm, perhaps several times.
struct Measurement {
    Answer answer;  // of the last repetition, with the median time
    std::uint64_t digest = 0;
    std::vector<double> samples;  // the seconds of each repetition
    bool cut_short = false;       // by a limit, or because another program failed

    bool proved() const { return answer.status == Status::complete || answer.status == Status::no_path; }
    std::uint64_t front_size() const {
        return answer.sets ? answer.sets->labels : answer.path_count() + answer.pairs.size();
    }
};

double median_of(std::vector<double> values);

class AnswerColumns {
public:
    // Adds the columns to `rows`. All arguments must outlive the object.
    AnswerColumns(const study::Cell& cell, const study::AlgorithmVariant& variant, const Model& model,
                  results::RowWriter& rows);

    struct Summary {
        double seconds;
        Status status;
        std::uint64_t front_size, digest;
    };
    // Writes the columns that every algorithm's group has.
    void put_summary(std::uint64_t query, const Summary& summary, const Counters& work);
    // Writes the summary, and all columns that need the answer itself.
    void put(std::uint64_t query, const Measurement& measurement);
    // Writes how an inexact answer compares with the exact one of its reference.
    void put_quality(const Measurement& measurement, const Measurement& reference);

private:
    using Id = results::RowWriter::Id;

    Id add(std::string_view name, std::string_view unit, results::ValueType type, std::uint32_t width = 0,
           bool sparse = false);
    Id add_sparse(std::string_view name, std::string_view unit);
    void put_fields(const Answer& answer);
    void put_extent(const Answer& answer);
    void put_sets(const Answer& answer);
    void put_statistics(const Counters& work);
    void put_use_of_threads(const Counters& work);
    // Writes into a column that other rows may lack, which is added at its first use.
    void put_sparse(std::string_view name, std::string_view unit, double value);
    void put_front(const Answer& answer);

    const study::Cell* cell_;
    const Model* model_;
    results::RowWriter* rows_;
    std::string group_;
    bool stats_, counts_, with_links_;
    Id counters_;  // how many of kCountFields have a column
    // Columns that are added together have consecutive numbers. These are the first of each such group.
    Id basic_ = 0, first_value_ = 0, strategy_ = 0, statistics_ = 0, sets_ = 0, samples_ = 0, quality_ = 0, front_ = 0;
    // Sparse columns, which are added at their first use.
    std::optional<Id> search_threads_;
    std::vector<Id> task_times_;                          // in the order of Parallelism::named_seconds()
    std::map<std::size_t, std::optional<Id>> simulated_;  // by the number of workers
    std::map<std::string, Id, std::less<>> fields_;
    std::vector<std::string> taken_;  // the names of all columns so far
};

std::size_t longest_name_of(const Nodes& nodes);

// Writes the group /queries/CELL, which says what each query asked.
class QueryColumns {
public:
    // Adds the columns to `rows`. All arguments must outlive the object.
    QueryColumns(const study::Cell& cell, const Nodes& nodes, std::size_t longest_name, std::size_t longest_limits,
                 results::RowWriter& rows);

    void put(const Query& query);

private:
    const study::Cell* cell_;
    const Nodes* nodes_;
    results::RowWriter* rows_;
    results::RowWriter::Id source_, target_counts_, targets_, limits_{};
};

// Writes the group /schedule/CELL, which says where and when each task ran.
class ScheduleColumns {
public:
    // Adds the columns to `rows`, which must outlive the object.
    ScheduleColumns(const study::Cell& cell, results::RowWriter& rows);

    void put(std::uint32_t run, int rank, double began, double seconds);

private:
    results::RowWriter* rows_;
    results::RowWriter::Id run_, rank_, began_, seconds_;
};

}  // namespace paretopath::sweep
