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

namespace paretopath::typed {

using NodeIndex = std::uint32_t;  // from 0

class Topology {
public:
    // Node i has the index i, unless `largest_component` drops nodes; its name is that number in any case,
    // or node_names[i].
    // The arrays are copied. The options of reading a file are refused, except `directed`.
    static Topology from_arrays(const LinkArrays& links, const GraphOptions& options = {});
    static Topology read(const std::filesystem::path& file, const GraphOptions& options = {});
    // Several DIMACS or Rocketfuel files that describe one graph.
    static Topology join(const std::vector<std::filesystem::path>& files, const GraphOptions& options = {});
    // `model` is one of `paretopath generate`, or a BRITE configuration file.
    static Topology generate(const std::string& model, const GeneratorOptions& options,
                             const GraphOptions& afterwards = {});

    // The extension picks the format. Returns what that format could not hold.
    std::vector<std::string> write(const std::filesystem::path& file) const;

    std::size_t node_count() const;
    std::size_t link_count() const;
    bool directed() const;
    std::vector<std::string> columns() const;
    NodeIndex node(std::string_view name_or_label) const;
    std::string name(NodeIndex node) const;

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

struct Route {
    std::vector<NodeIndex> nodes;
    std::vector<std::uint32_t> links;           // positions in the input, from 0
    std::vector<double> values;                 // one for each criterion; the `min` of the empty path is infinite
    std::vector<std::optional<Decimal>> exact;  // the same; nothing for a product, or where it is infinite
    std::optional<Moment> start;                // of a plan
    Details details;                            // with the columns that only have a limit
};

struct RoutePair {
    std::uint32_t shared = 0;
    double cost = 0;
    Route first, second;
    Details details;
};

struct Result {
    enum class Status { complete, approximate, no_path, partial, unknown };

    Status status = Status::complete;
    std::string reason;            // for every status but `complete`
    std::vector<Route> paths;      // best first
    std::vector<RoutePair> pairs;  // in place of `paths` for ProtectOptions
    Details details;               // with `stats`, the work counters too
    double seconds = 0;
};

struct Endpoints {
    NodeIndex source = 0;
    std::vector<NodeIndex> targets;
    std::vector<NodeIndex> other_sources = {};  // the answer is the best from any source
    // For this query alone. A Search is prepared anew when a call limits other columns than the call before.
    std::vector<Limit> max = {}, min = {};
};

struct ProgressReport {
    std::size_t answered = 0, queries = 0;
    // Of the query that reports, so far.
    double seconds = 0;
    std::uint64_t labels = 0, paths = 0, bytes = 0;
};

struct Control {
    // Any thread may set it. Each query then ends as `partial`, with what it has proved, and the Search stays usable.
    const std::atomic<bool>* cancel = nullptr;
    // Called after each query, and twice a second once a query has run for one; from any of the search's threads,
    // but never from two at once. If it throws, the search stops and the exception is passed on.
    std::function<void(const ProgressReport&)> on_progress = nullptr;
    // For a caller that has no use for what a cancelled call has found: it returns sooner, and without those paths.
    bool discard_if_cancelled = false;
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
    // A result for each query, in their order. All are checked first. `threads` and `parallel` say who does what.
    std::vector<Result> run_all(std::span<const Endpoints> queries, const Control& control = {});

    const Topology& topology() const;
    // Those of a route's values, each with its kind.
    std::vector<Measure> criteria() const;
    // How the input was taken, such as a guessed encoding or a rounded column.
    std::vector<std::string> notes() const;

private:
    class State;
    std::unique_ptr<State> state_;
};

// The ranked paths one at a time, for when k is not known beforehand.
class PathIterator {
public:
    // Of the options it takes those that say which paths count and what they cost.
    PathIterator(const Topology& topology, NodeIndex source, NodeIndex target, const std::vector<Measure>& criteria,
                 const SearchOptions& options = {});
    PathIterator(PathIterator&&) noexcept;
    PathIterator& operator=(PathIterator&&) noexcept;
    ~PathIterator();

    // Nothing once every simple path has been listed. Throws std::bad_alloc if memory runs out before that.
    std::optional<Route> next();
    // Also nothing if any thread sets `cancel` before the path is found. A later call then gives that path.
    std::optional<Route> next(const std::atomic<bool>& cancel);
    std::vector<std::string> notes() const;  // as those of a Search

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace paretopath::typed
