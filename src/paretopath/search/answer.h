// What a query returns.
#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "kernels/dominance/dominance.h"
#include "kernels/one_to_all/set_counter.h"
#include "paretopath/graph/network.h"
#include "paretopath/graph/query.h"
#include "paretopath/search/label_table/label_table.h"
#include "paretopath/search/stats/counters.h"

namespace paretopath::inline search {

// How far an answer can be trusted, from most to least. The numbers are stored in result files.
enum class Status : std::uint8_t { complete = 0, approximate = 1, no_path = 2, partial = 3, unknown = 4 };

std::string_view status_name(Status status);

// Something that only one problem reports, such as a path's start time.
struct Field {
    enum Type { literal, text, list };  // a literal is a JSON number, true, false or null

    std::string name;
    Type type = literal;
    std::vector<std::string> values;
};

inline Field literal_field(std::string_view name, std::string value) {
    return {std::string(name), Field::literal, {std::move(value)}};
}

// The field of that name in a list of fields, or null.
template <class Fields>
auto* find_field(Fields& fields, std::string_view name) {
    const auto found = std::ranges::find(fields, name, &Field::name);
    return found == fields.end() ? nullptr : &*found;
}

// The field in which an approximate front states the factor within which it matches every Pareto path.
inline constexpr const char* kApproximationFactor = "within_factor";

// A path as its links, with its costs in the model's dimensions.
struct Path {
    NodeId target = 0;
    std::vector<LinkId> links;
    Costs costs;
    std::vector<Field> fields;
    NodeId source = kNone;  // if the query has several

    NodeId start(const Query& query) const { return source == kNone ? query.source : source; }
};

// Two paths for `protect`, with their total cost and the number of risks that they share.
struct Pair {
    Cost cost = 0;
    std::uint32_t shared = 0;
    std::array<Path, 2> paths;
    std::vector<Field> fields;
};

// For --counts: the size of a node's front, and if that is not 0, the node's fewest links from a source.
struct NodeCount {
    std::uint32_t labels = 0, hops = 0;
};
using NodeCounts = std::vector<NodeCount>;  // by node

struct Answer {
    Status status = Status::complete;
    std::string reason;  // for every status but `complete`
    std::vector<Path> paths;
    std::vector<Pair> pairs;
    std::vector<Field> fields;
    double seconds = 0, seconds_cpu = 0;  // the second only if the Runner is asked for it
    Counters work;
    // What the paths' costs stand for, if the query had a model of its own. Read it through Model::criteria_in().
    std::vector<Criterion> own_criteria;
    // A search to all nodes fills this in place of `paths`. A PathReader reads either.
    LabelTable table;
    // With --counts it fills these two instead.
    std::optional<kernels::one_to_all::SetStatistics> sets;
    NodeCounts node_counts;

    std::size_t path_count() const { return paths.size() + table.size(); }
    // Whether any path was found, even if it was only counted.
    bool has_paths() const { return path_count() > 0 || !pairs.empty() || (sets && sets->labels > 0); }
    // Removes the approximation factor, which no longer holds once paths are dropped or merged with others.
    void withdraw_approximation_factor() {
        std::erase_if(fields, [](const Field& field) { return field.name == kApproximationFactor; });
    }
};

// Adds the answer for one of several sources or targets to the whole. The less certain status stands, but `unknown`
// becomes `approximate` once there are paths to show. Neither answer may have a table.
void absorb(Answer& whole, Answer part);

// Whether a is no greater than b in each of the first `count` dimensions.
inline bool covers(const Costs& a, const Costs& b, std::size_t count) {
    for (std::size_t d = 0; d < count; ++d) {
        if (a[d] > b[d]) return false;
    }
    return true;
}

// The first `count` costs of each path, one path after another.
Costs criteria_of(const std::vector<Path>& paths, std::size_t count);
// The memory that these take, for the budget.
std::size_t bytes_of(const Path& path);
std::size_t bytes_of(const Pair& pair);
std::size_t bytes_of(const std::vector<Path>& paths);
std::size_t bytes_of(const Answer& answer);

// Sorts paths lexicographically by their costs, and equal ones by target and links.
void sort_best_first(std::vector<Path>& paths, TaskPool& pool = TaskPool::one_thread());
// Sorts the paths best first, and keeps one for each vector that no other dominates in the first `objectives`
// dimensions. If must_stop() returns true meanwhile, it keeps only those found so far.
void keep_front(std::vector<Path>& paths, std::size_t objectives, const kernels::Isa& isa,
                TaskPool& pool = TaskPool::one_thread(), const std::function<bool()>& must_stop = {});

// Drops each path that an earlier path covers in the dimensions from `first` up to `end`, and keeps the order.
// If must_stop() says so, the paths that have not been looked at are dropped too.
void drop_covered(std::vector<Path>& paths, std::size_t first, std::size_t end, const kernels::Isa& isa,
                  const std::function<bool()>& must_stop = {});

// Cuts the loops out of a walk, and returns whether it had any. Costs are not negative, so the result is never worse.
bool cut_loops(const Graph& graph, NodeId source, std::vector<LinkId>& links);

}  // namespace paretopath::inline search
