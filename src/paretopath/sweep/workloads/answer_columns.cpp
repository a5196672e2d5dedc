#include "paretopath/sweep/workloads/answer_columns.h"

#include <algorithm>

#include "paretopath/search/path_reader.h"
#include "paretopath/study/queries.h"

namespace paretopath::sweep {
namespace {

// The counters after these are kept only with `stats`.
constexpr std::size_t kCountersAlwaysKept =
    std::ranges::find(kCountFields, "checks", &CountField::name) - kCountFields.begin();

}  // namespace

double median_of(std::vector<double> values) {
    std::ranges::sort(values);
    return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

AnswerColumns::AnswerColumns(const study::Cell& cell, const study::AlgorithmVariant& variant, const Model& model,
                             results::RowWriter& rows)
    : cell_(&cell),
      model_(&model),
      rows_(&rows),
      group_(results::variant_path(cell.name, variant.name)),
      stats_(variant.request.search.stats),
      counts_(cell.options.has("counts")),
      with_links_(!variant.is_command() && !variant.request.search.values_only),
      counters_(static_cast<Id>(stats_ ? kCountFields.size() : kCountersAlwaysKept)) {
    const bool pairs = cell.problem->answers_in_pairs;
    basic_ = add("query", "number", results::ValueType::u64);
    add("seconds", "s", results::ValueType::f64);
    add("status", "0 complete, 1 approximate, 2 no_path, 3 partial, 4 unknown", results::ValueType::u8);
    add("front_size", pairs ? "pairs" : "paths", results::ValueType::u64);
    add("digest", "hash", results::ValueType::u64);
    for (const auto& field : std::span(kCountFields).first(counters_)) {
        const bool may_be_missing = field.member == &Counters::bytes_compared;  // in rows that version 1.1 saved
        add(field.name, field.unit, results::ValueType::u64, 0, may_be_missing);
    }
    for (const std::string_view phase : kPhaseNames)
        add(fmt::format("seconds_{}", phase), "s", results::ValueType::f32);
    if (cell.replay) return;
    // Rows that an earlier release saved may lack the sparse columns.
    first_value_ = add("first_value", model.criteria.front().name, results::ValueType::f64);
    add("seconds_cpu", "s", results::ValueType::f32, 0, true);
    add("mean_links", "links", results::ValueType::f32, 0, true);
    for (const char* name : {"front_least", "front_greatest"})
        add(name, "as in the graph", results::ValueType::f64, pairs ? 2 : model.objectives, true);
    strategy_ = rows.add_column(results::strategy_column(group_));
    if (stats_) {
        statistics_ = add("seconds_dominance", "s", results::ValueType::f32, 0, true);
        add("set_sizes", "nodes", results::ValueType::u32, std::tuple_size_v<decltype(Counters::set_sizes)>, true);
    }
    if (counts_) {
        sets_ = add("labels_per_second", "labels/s", results::ValueType::f64);
        add("nodes_reached", "nodes", results::ValueType::u64);
        add("distinct_set_sizes", "rows of sets/sizes", results::ValueType::u64);
        add("hop_levels", "rows of sets/by_hops", results::ValueType::u64);
        add("sets/sizes", "labels of a set, nodes", results::ValueType::u64, 2);
        add("sets/by_hops", "nodes, labels", results::ValueType::u64, 2);
    }
    if (cell.repetitions > 1)
        samples_ = add("samples", "s", results::ValueType::f64, static_cast<std::uint32_t>(cell.repetitions));
    if (variant.reference) {
        quality_ = add("rt", "ratio", results::ValueType::f64);
        for (const char* name : {"pc", "pq", "recall"}) add(name, "ratio", results::ValueType::f64);
    }
    if (cell.store == study::Store::nothing) return;
    front_ = add("fronts/values", "as in the graph", results::ValueType::f64, pairs ? 2 : model.objectives);
    if (cell.store == study::Store::fronts) return;
    add("fronts/link_counts", "links", results::ValueType::u32);
    add("fronts/links", "position in the graph's file", results::ValueType::u32);
}

results::RowWriter::Id AnswerColumns::add(std::string_view name, std::string_view unit, results::ValueType type,
                                          std::uint32_t width, bool sparse) {
    taken_.emplace_back(name);
    return rows_->add_column({fmt::format("{}/{}", group_, name), std::string(unit), type, width, sparse});
}

void AnswerColumns::put_summary(std::uint64_t query, const Summary& summary, const Counters& work) {
    rows_->put(basic_, query);
    rows_->put_real(basic_ + 1, summary.seconds);
    rows_->put(basic_ + 2, static_cast<std::uint64_t>(summary.status));
    rows_->put(basic_ + 3, summary.front_size);
    rows_->put(basic_ + 4, summary.digest);
    const Id first_counter = basic_ + 5;
    for (Id i = 0; i < counters_; ++i) rows_->put(first_counter + i, work.*kCountFields[i].member);
    for (Id i = 0; i < kPhaseNames.size(); ++i) rows_->put_real(first_counter + counters_ + i, work.phases[i].seconds);
}

void AnswerColumns::put(std::uint64_t query, const Measurement& measurement) {
    const Answer& answer = measurement.answer;
    const std::size_t size = answer.path_count() + answer.pairs.size();
    put_summary(query, {answer.seconds, answer.status, measurement.front_size(), measurement.digest}, answer.work);
    const auto first_cost = [&] {
        return answer.pairs.empty() ? PathReader(answer).current().costs[0] : answer.pairs[0].cost;
    };
    rows_->put_real(first_value_, size == 0 ? NAN : model_->criteria_in(answer)[0].value(first_cost()));
    for (std::size_t i = 0; cell_->repetitions > 1 && i < cell_->repetitions; ++i)
        rows_->put_real(samples_, i < measurement.samples.size() ? measurement.samples[i] : NAN);
    rows_->put(strategy_, static_cast<std::uint64_t>(answer.work.strategy));
    put_extent(answer);
    if (stats_) put_statistics(answer.work);
    if (counts_) put_sets(answer);
    put_fields(answer);
    put_use_of_threads(answer.work);
    if (cell_->store != study::Store::nothing) put_front(answer);
}

void AnswerColumns::put_extent(const Answer& answer) {
    if (!cell_->across_ranks) rows_->put_real(first_value_ + 1, answer.seconds_cpu);
    std::size_t links = 0;
    for (const Path& path : PathReader(answer)) links += path.links.size();
    for (const Pair& pair : answer.pairs) links += pair.paths[0].links.size() + pair.paths[1].links.size();
    const std::size_t paths = answer.path_count() + 2 * answer.pairs.size();
    if (paths == 0) return;
    if (with_links_) rows_->put_real(first_value_ + 2, static_cast<double>(links) / static_cast<double>(paths));
    for (const auto& [least, greatest] : extent_of(*model_, answer)) {
        rows_->put_real(first_value_ + 3, least);
        rows_->put_real(first_value_ + 4, greatest);
    }
}

void AnswerColumns::put_sets(const Answer& answer) {
    const auto sets = answer.sets.value_or(kernels::one_to_all::SetStatistics{});
    rows_->put_real(sets_, sets.labels == 0 ? 0 : static_cast<double>(sets.labels) / answer.seconds);
    rows_->put(sets_ + 1, sets.nodes);
    rows_->put(sets_ + 2, sets.sizes.size());
    rows_->put(sets_ + 3, sets.by_hops.size());
    for (const auto& [column, pairs] : {std::pair(sets_ + 4, &sets.sizes), std::pair(sets_ + 5, &sets.by_hops)}) {
        for (const auto& [first, second] : *pairs) {
            rows_->put(column, first);
            rows_->put(column, second);
        }
    }
}

void AnswerColumns::put_statistics(const Counters& work) {
    if (work.seconds_dominance > 0) rows_->put_real(statistics_, work.seconds_dominance);
    for (const std::uint32_t nodes : work.set_sizes) rows_->put(statistics_ + 1, nodes);
    for (const auto& [name, count] : work.named_events()) put_sparse(name, "events", count);
}

void AnswerColumns::put_fields(const Answer& answer) {
    for (const Field& field : answer.fields) {
        if (field.type != Field::literal) continue;
        const std::string& text = field.values.front();
        const auto number = parse_decimal(text == "true" ? "1" : text == "false" ? "0" : text);
        if (number) put_sparse(field.name, "as in the answer", number->approximate());
    }
}

void AnswerColumns::put_use_of_threads(const Counters& work) {
    if (!search_threads_) search_threads_ = add_sparse("search_threads", "threads");
    rows_->put_real(*search_threads_, static_cast<double>(work.search_threads));
    if (work.parallelism.simulated.empty()) return;
    const auto times = work.parallelism.named_seconds();
    for (std::size_t i = 0; i < times.size(); ++i) {
        if (i == task_times_.size()) task_times_.push_back(add_sparse(times[i].first, "s"));
        rows_->put_real(task_times_[i], times[i].second);
    }
    for (const auto& simulated : work.parallelism.simulated) {
        std::optional<Id>& column = simulated_[simulated.workers];
        if (!column) column = add_sparse(simulated.name(), "s, simulated");
        rows_->put_real(*column, simulated.seconds);
    }
}

results::RowWriter::Id AnswerColumns::add_sparse(std::string_view name, std::string_view unit) {
    const bool clashes = std::ranges::count(taken_, name) > 0;
    return add(fmt::format("{}{}", clashes ? "answer_" : "", name), unit, results::ValueType::f64, 0, true);
}

void AnswerColumns::put_sparse(std::string_view name, std::string_view unit, double value) {
    auto known = fields_.find(name);
    if (known == fields_.end()) known = fields_.emplace(name, add_sparse(name, unit)).first;
    rows_->put_real(known->second, value);
}

void AnswerColumns::put_front(const Answer& answer) {
    for (const auto& point : points_of(*model_, answer)) {
        for (const double value : point) rows_->put_real(front_, value);
    }
    if (cell_->store != study::Store::paths) return;
    const auto put_links = [&](const Path& path) {
        rows_->put(front_ + 1, path.links.size());
        for (const LinkId link : path.links) rows_->put(front_ + 2, model_->graph.position(link));
    };
    for (const Path& path : PathReader(answer)) put_links(path);
    for (const Pair& pair : answer.pairs) std::ranges::for_each(pair.paths, put_links);
}

void AnswerColumns::put_quality(const Measurement& measurement, const Measurement& reference) {
    const bool comparable = reference.proved() && !measurement.cut_short;
    const Quality quality =
        comparable ? compare_fronts(points_of(*model_, measurement.answer), points_of(*model_, reference.answer))
                   : Quality{NAN, NAN, NAN};
    rows_->put_real(quality_, comparable ? measurement.answer.seconds / reference.answer.seconds : NAN);
    rows_->put_real(quality_ + 1, quality.count_ratio);
    rows_->put_real(quality_ + 2, quality.distance);
    rows_->put_real(quality_ + 3, quality.recall);
}

std::size_t longest_name_of(const Nodes& nodes) {
    std::size_t longest = nodes.count == 0 ? 0 : nodes.name(nodes.count - 1).size();
    for (NodeId node = 0; node < nodes.names.size(); ++node) longest = std::max(longest, nodes.names[node].size());
    return longest;
}

QueryColumns::QueryColumns(const study::Cell& cell, const Nodes& nodes, std::size_t longest_name,
                           std::size_t longest_limits, results::RowWriter& rows)
    : cell_(&cell), nodes_(&nodes), rows_(&rows) {
    const std::string group = "/queries/" + cell.name;
    const auto width = static_cast<std::uint32_t>(longest_name);
    source_ = rows.add_column({group + "/source", "name", results::ValueType::text, width, true});
    target_counts_ = rows.add_column({group + "/target_counts", "targets", results::ValueType::u32, 0, true});
    targets_ = rows.add_column({group + "/targets", "name", results::ValueType::text, width});
    if (cell.request.query_limits.empty()) return;
    limits_ = rows.add_column({group + "/limits", "options", results::ValueType::text,
                               static_cast<std::uint32_t>(std::max<std::size_t>(1, longest_limits)), true});
}

void QueryColumns::put(const Query& query) {
    rows_->put_text(source_, nodes_->name(query.source));
    rows_->put(target_counts_, query.targets.size());
    for (const NodeId target : query.targets) rows_->put_text(targets_, nodes_->name(target));
    if (!cell_->request.query_limits.empty()) rows_->put_text(limits_, study::limits_as_options(*cell_, query));
}

ScheduleColumns::ScheduleColumns(const study::Cell& cell, results::RowWriter& rows) : rows_(&rows) {
    const std::string group = "/schedule/" + cell.name;
    run_ = rows.add_column({group + "/run", "number", results::ValueType::u32});
    rank_ = rows.add_column({group + "/rank", "number", results::ValueType::u32});
    began_ = rows.add_column({group + "/began", "s", results::ValueType::f32});
    seconds_ = rows.add_column({group + "/seconds", "s", results::ValueType::f32});
}

void ScheduleColumns::put(std::uint32_t run, int rank, double began, double seconds) {
    rows_->put(run_, run);
    rows_->put(rank_, static_cast<std::uint64_t>(rank));
    rows_->put_real(began_, began);
    rows_->put_real(seconds_, seconds);
}

}  // namespace paretopath::sweep
