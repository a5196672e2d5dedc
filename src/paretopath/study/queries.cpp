#include "paretopath/study/queries.h"

#include "paretopath/base/random.h"
#include "paretopath/base/text.h"
#include "paretopath/solve/runner.h"

namespace paretopath::study {

Queries::Queries(const Cell& cell, const Graph& graph)
    : nodes_(graph.nodes.count),
      scale_(cell.query_scale),
      targets_(solve::searches_to_all(cell.request) ? 0 : 1),
      all_pairs_(cell.queries.has("all-pairs")) {
    if (cell.queries.has("file")) {
        index_file(cell, graph);
        return;
    }
    targets_ = static_cast<std::uint32_t>(cell.queries.count("targets", 0, kMaxNodes, targets_));
    if (targets_ >= nodes_) fail("a source and {} targets need more than the graph's {} nodes", targets_, nodes_);
    seed_ = cell.queries.count("seed", 0, std::numeric_limits<std::int64_t>::max(), 1);
    count_ = all_pairs_ ? std::uint64_t{nodes_} * (targets_ == 0 ? 1 : nodes_ - 1)
                        : cell.queries.count("count", 1, 1'000'000'000'000);
    solve::check_query(*cell.problem, cell.request, Cursor(*this).at(0), "queries");
}

void Queries::index_file(const Cell& cell, const Graph& graph) {
    source_ = io::open_source(cell.queries.text("file"), cell.request.graph.encoding);
    io::QueryReader reader(source_, graph, finder_.emplace(graph), cell.request.graph.decimal_mark);
    for (Query query; count_ < cell.most_listed_queries; ++count_) {
        if (count_ % kBookmarkEvery == 0) bookmarks_.push_back(reader);
        if (!reader.next(query)) break;
        solve::check_query(*cell.problem, cell.request, query, reader.where());
        file_hash_ = hash_array(query.targets, hash_bytes(&query.source, sizeof query.source, file_hash_));
        if (query.bounds.empty()) continue;
        const std::string limits = limits_as_options(cell, query);
        file_hash_ = hash_text(limits, file_hash_);
        longest_limits_ = std::max(longest_limits_, limits.size());
    }
    if (count_ == 0) fail("{}: there is no query in it", source_.name);
}

Query Queries::Cursor::at(std::uint64_t number) {
    const Queries& all = *queries_;
    Query query;
    if (all.finder_) {
        number %= all.count_;
        if (!reader_ || number < next_ || number / kBookmarkEvery > next_ / kBookmarkEvery) {
            reader_.emplace(all.bookmarks_[number / kBookmarkEvery]);
            next_ = number - number % kBookmarkEvery;
        }
        for (; next_ <= number; ++next_) reader_->next(query);
    } else if (all.all_pairs_) {
        number %= all.count_;
        if (all.targets_ == 0) return {static_cast<NodeId>(number), {}};
        query.source = static_cast<NodeId>(number / (all.nodes_ - 1));
        const auto other = static_cast<NodeId>(number % (all.nodes_ - 1));
        query.targets = {other < query.source ? other : other + 1};
    } else {
        query.targets = Random(all.seed_, "queries").at(number).distinct(all.targets_ + 1, all.nodes_);
        query.source = query.targets.front();
        query.targets.erase(query.targets.begin());
    }
    return query;
}

std::string limits_as_options(const Cell& cell, const Query& query) {
    std::vector<std::string> options;
    for (std::size_t i = 0; i < query.bounds.size(); ++i) {
        const auto& [measure, upper] = cell.request.query_limits[i];
        const std::string kind = measure.kind ? fmt::format(":{}", kind_name(*measure.kind)) : "";
        if (const auto& bound = query.bounds[i])
            options.push_back(fmt::format("--{}={}{}={}", upper ? "max" : "min", measure.column, kind, bound->text()));
    }
    return join(options, "\n");
}

std::string query_line(const Graph& graph, const Query& query) {
    std::string line;
    append_csv_text(line, graph.nodes.name(query.source));
    for (const NodeId target : query.targets) append_csv_text(line += ',', graph.nodes.name(target));
    return line;
}

}  // namespace paretopath::study
