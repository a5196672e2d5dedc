// The library by names and text, on top of typed.h. docs/library.md has an example for each problem.
//
// Problems, options and their values are those of the command line, without the dashes. Everything throws
// InputError for bad input, and `verify` throws CheckFailed. A Topology is immutable, cheap to copy and safe to share;
// give each thread its own Search or PathIterator. Making either follows OpenMP's thread count, not `threads`.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "paretopath/errors.h"
#include "paretopath/set_counts.h"

namespace paretopath {
inline namespace v1 {

// Such as {{"criteria", "delay,cost"}, {"max", "delay=20"}, {"ties", ""}}. A name may repeat; a flag's value is empty.
using Settings = std::vector<std::pair<std::string, std::string>>;

// A row of a link table. Values are text, so that 0.1 is exactly one tenth.
struct LinkRow {
    std::string source, target;
    std::vector<std::string> values;
};

// A graph, with the values of its links.
class Topology {
public:
    // Reads a file of any format. The settings are those of `paretopath info`.
    static Topology read(const std::filesystem::path& file, const Settings& settings = {});
    // Reads several DIMACS or Rocketfuel files that describe one graph.
    static Topology join(const std::vector<std::filesystem::path>& files, const Settings& settings = {});
    // Makes a graph from rows. It is undirected unless the settings say `directed`.
    static Topology from_links(const std::vector<std::string>& columns, const std::vector<LinkRow>& links,
                               const Settings& settings = {});
    // Generates a graph. The settings are those of `paretopath generate`.
    static Topology generate(const std::string& model, const Settings& settings);

    // Writes the graph in the format of the extension. Returns notes on what that format could not hold.
    std::vector<std::string> write(const std::filesystem::path& file) const;

    std::size_t node_count() const;
    std::size_t link_count() const;
    bool directed() const;
    std::vector<std::string> columns() const;

    struct State;

private:
    friend class Search;
    friend class PathIterator;
    explicit Topology(std::shared_ptr<const State> state) : state_(std::move(state)) {}

    std::shared_ptr<const State> state_;
};

// What only some problems report, such as "start" or "shared_risks". Most have one value.
using Details = std::map<std::string, std::vector<std::string>>;

// A simple path, with its values.
struct Route {
    std::vector<std::string> nodes;
    std::vector<std::uint32_t> links;  // positions in the input, from 0
    std::vector<double> values;        // one for each criterion
    std::vector<std::string> exact;    // the same as decimal text
    Details details;
};

// Two paths of "protect", with the number of risks that they share and their total cost.
struct RoutePair {
    std::uint32_t shared = 0;
    double cost = 0;
    Route first, second;
    Details details;
};

// The answer to one query.
struct Result {
    enum class Status { complete, approximate, no_path, partial, unknown };

    Status status = Status::complete;
    std::string reason;            // for every status but `complete`
    std::vector<Route> paths;      // best first
    std::vector<RoutePair> pairs;  // in place of `paths` for "protect"
    Details details;
    double seconds = 0;
    std::optional<SetCounts> sets = {};  // in place of `paths` for "counts"
};

// One problem with its settings on one topology. It keeps its workspace, so reuse it for many queries.
class Search {
public:
    // Prepares a search. Beside the problem's own, the settings may have `algorithm` and `threads` (default 1).
    Search(const std::string& problem, const Topology& topology, const Settings& settings);
    // Reads the file as the command of that name does, which for "plan" includes market databases.
    Search(const std::string& problem, const std::filesystem::path& file, const Settings& settings);
    Search(Search&&) noexcept;
    Search& operator=(Search&&) noexcept;
    ~Search();

    Result run(const std::string& source, const std::vector<std::string>& targets);
    // Finds the best paths from any of the sources. The settings `max` and `min` hold for this query alone.
    Result run_from(const std::vector<std::string>& sources, const std::vector<std::string>& targets,
                    const Settings& limits = {});
    // Returns notes on how the input was taken, such as a guessed encoding or a rounded column.
    std::vector<std::string> notes() const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

// The paths of "ranked" one at a time, for when k is not known beforehand.
class PathIterator {
public:
    // The settings are `criteria`, and those that say which paths count and what they cost, such as `max` and `avoid`.
    PathIterator(const Topology& topology, const std::string& source, const std::string& target,
                 const Settings& settings);
    PathIterator(PathIterator&&) noexcept;
    PathIterator& operator=(PathIterator&&) noexcept;
    ~PathIterator();

    // Returns the next best path, or nothing once every simple path has been listed. Throws std::bad_alloc if memory
    // runs out before that.
    std::optional<Route> next();

private:
    struct State;
    std::unique_ptr<State> state_;
};

std::string version();

}  // namespace v1
}  // namespace paretopath
