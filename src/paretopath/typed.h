// The library for programs: numbers and node indices in, numbers and node indices out. docs/library.md has examples.
//
// Everything throws InputError for bad input, and `verify` throws CheckFailed. A Topology is immutable, cheap to copy
// and safe to share; one thread at a time may use a Search or a PathIterator. Making a Topology follows OpenMP's thread
// count. A Search uses only its `threads`, and with one it starts no other.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "paretopath/arrays.h"
#include "paretopath/decimal.h"
#include "paretopath/errors.h"
#include "paretopath/graph_options.h"
#include "paretopath/options.h"
#include "paretopath/set_counts.h"

namespace paretopath::typed {

using NodeIndex = std::uint32_t;  // from 0

// The ends of a link, and its position in the input, from 0.
struct Link {
    NodeIndex source = 0, target = 0;
    std::uint32_t position = 0;
    bool leads_back = false;  // it may be passed from its target to its source
};

// A graph, with the values of its links.
class Topology {
public:
    // Copies a graph from arrays. Node i has the index i, unless `largest_component` drops nodes; its name is that
    // number in any case, or node_names[i]. The options of reading a file are refused, except `directed`.
    static Topology from_arrays(const LinkArrays& links, const GraphOptions& options = {});
    static Topology read(const std::filesystem::path& file, const GraphOptions& options = {});
    // Reads several DIMACS or Rocketfuel files that describe one graph.
    static Topology join(const std::vector<std::filesystem::path>& files, const GraphOptions& options = {});
    // Generates a graph. `model` is one of `paretopath generate`, or a BRITE configuration file.
    static Topology generate(const std::string& model, const GeneratorOptions& options,
                             const GraphOptions& afterwards = {});
    // Reads a file as the problem's command does. For PlanOptions that includes a market database, whose offers depend
    // on the request.
    static Topology read_for(const std::filesystem::path& file, const ProblemOptions& problem,
                             const SearchOptions& options = {}, const GraphOptions& reading = {});
    // Restores what to_bytes() of this release or an earlier one returned. Messages call the bytes `name`.
    static Topology from_bytes(std::string_view bytes, const std::string& name = "the buffer");

    // Returns a copy to which the options are applied. Those of reading a file are refused.
    Topology adjusted(const GraphOptions& options) const;
    // Returns the whole topology as bytes, for sending it to another process.
    std::string to_bytes() const;
    // Writes the graph in the format of the extension. Returns notes on what that format could not hold.
    std::vector<std::string> write(const std::filesystem::path& file) const;

    std::size_t node_count() const;
    std::size_t link_count() const;
    bool directed() const;
    std::vector<std::string> columns() const;
    std::vector<Link> links() const;
    // Returns the index of a node, or throws InputError with the nearest names.
    NodeIndex node(std::string_view name_or_label) const;
    std::string name(NodeIndex node) const;
    // If the nodes are numbered, returns the number of the node with index 0. Returns nothing if they have names.
    std::optional<std::uint64_t> first_number() const;

    struct State;  // the library's own
    explicit Topology(std::shared_ptr<const State> state) : state_(std::move(state)) {}
    const State& state() const { return *state_; }

private:
    std::shared_ptr<const State> state_;
};

// What only some problems report, under the name of its field in the JSON answer, such as "price" or "shared_risks".
struct Detail {
    std::optional<double> number;   // if it is one
    std::vector<std::string> text;  // as it is printed; several for a list
    bool list = false;              // even if it has one entry
};
using Details = std::map<std::string, Detail>;

// A simple path, with its values.
struct Route {
    std::vector<NodeIndex> nodes;
    std::vector<std::uint32_t> links;           // positions in the input, from 0
    std::vector<double> values;                 // one for each criterion; the `min` of the empty path is infinite
    std::vector<std::optional<Decimal>> exact;  // the same; nothing for a product, or where it is infinite
    std::optional<Moment> start;                // of a plan
    Details details;                            // with the columns that only have a limit
};

// Two paths of `protect`, with the number of risks that they share and their total cost.
struct RoutePair {
    std::uint32_t shared = 0;
    double cost = 0;
    Route first, second;
    Details details;
};

// The paths of a search to all nodes, best first, in a few bytes each. It is immutable and cheap to copy, and may
// outlive its Search.
class RouteTable {
public:
    std::size_t size() const;
    // Returns the values of all paths, path by path.
    std::vector<double> values() const;
    // Returns the node at which each path ends.
    std::vector<NodeIndex> targets() const;
    // Builds one route after another, and calls `visit` with each.
    void for_each(const std::function<void(const Route&)>& visit) const;

    struct State;  // the library's own
    explicit RouteTable(std::shared_ptr<const State> state) : state_(std::move(state)) {}

private:
    std::shared_ptr<const State> state_;
};

// The answer to one query.
struct Result {
    enum class Status { complete, approximate, no_path, partial, unknown };

    Status status = Status::complete;
    std::string reason;            // for every status but `complete`
    std::vector<Route> paths;      // best first
    std::vector<RoutePair> pairs;  // in place of `paths` for ProtectOptions
    Details details;               // with `stats`, the work counters too
    double seconds = 0;
    std::optional<SetCounts> sets = {};    // in place of `paths` for `counts`
    std::optional<RouteTable> table = {};  // in place of `paths`, if Control::keep_table allows it
};

// Returns a status as the JSON answer spells it, such as "no_path".
std::string_view status_name(Result::Status status);

// Returns the number of CPUs that this process may use, which is the command line's default for `threads`.
int usable_threads();

// One query.
struct Endpoints {
    NodeIndex source = 0;
    std::vector<NodeIndex> targets;
    std::vector<NodeIndex> other_sources = {};  // the answer is the best from any source
    // Limits for this query alone. A Search is prepared anew when a call limits other columns than the call before.
    std::vector<Limit> max = {}, min = {};
};

// How far a call of Search has come.
struct ProgressReport {
    std::size_t answered = 0, queries = 0;
    // These four are what the query that reports has used and found so far.
    double seconds = 0;
    std::uint64_t labels = 0, paths = 0, bytes = 0;
};

// Lets a caller watch and cancel a search.
struct Control {
    // A flag that any thread may set. Each query then ends as `partial`, with what it has proved, and the Search stays
    // usable.
    const std::atomic<bool>* cancel = nullptr;
    // Called after each query, and twice a second once a query has run for one; from any of the search's threads,
    // but never from two at once. If it throws, the search stops and the exception is passed on.
    std::function<void(const ProgressReport&)> on_progress = nullptr;
    // For a caller that has no use for what a cancelled call has found: it returns sooner, and without those paths.
    bool discard_if_cancelled = false;
    // Lets a search to all nodes fill the result's `table` in place of its `paths`, which take tens of times the
    // memory. It fills `paths` all the same with `ties`, `pick` or a limit on a product.
    bool keep_table = false;
};

// One problem on one topology. It keeps its workspaces, so reuse it for many queries.
class Search {
public:
    Search(const Topology& topology, const ProblemOptions& problem, const SearchOptions& options = {});
    // Reads the file as the problem's command does, which for PlanOptions includes market databases.
    Search(const std::filesystem::path& file, const ProblemOptions& problem, const SearchOptions& options = {},
           const GraphOptions& reading = {});
    Search(Search&&) noexcept;
    Search& operator=(Search&&) noexcept;
    ~Search();

    Result run(NodeIndex source, const std::vector<NodeIndex>& targets, const Control& control = {});
    Result run(const Endpoints& query, const Control& control = {});
    // Returns a result for each query, in their order. All queries are checked first. `threads` and `parallel` say how
    // the work is shared.
    std::vector<Result> run_all(std::span<const Endpoints> queries, const Control& control = {});

    const Topology& topology() const;
    // Returns the criteria of a route's values, each with its kind.
    std::vector<Measure> criteria() const;
    // Returns notes on how the input was taken, such as a guessed encoding or a rounded column.
    std::vector<std::string> notes() const;

private:
    class State;
    std::unique_ptr<State> state_;
};

// The ranked paths one at a time, for when k is not known beforehand.
class PathIterator {
public:
    // Starts the ranking. Of the options it takes only those that say which paths count and what they cost.
    PathIterator(const Topology& topology, NodeIndex source, NodeIndex target, const std::vector<Measure>& criteria,
                 const SearchOptions& options = {});
    PathIterator(PathIterator&&) noexcept;
    PathIterator& operator=(PathIterator&&) noexcept;
    ~PathIterator();

    // Returns the next best path, or nothing once every simple path has been listed. Throws std::bad_alloc if memory
    // runs out before that.
    std::optional<Route> next();
    // The same, but it also returns nothing if any thread sets `cancel` before the path is found. A later call then
    // returns that path.
    std::optional<Route> next(const std::atomic<bool>& cancel);
    std::vector<std::string> notes() const;  // as those of a Search

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace paretopath::typed
