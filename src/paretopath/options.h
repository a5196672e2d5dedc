// What a search is asked for: a struct for each problem, and one for what all problems share.
//
// A field is the command line's option of the same name, and the manual's page on each problem explains it.
// Values out of range, and fields that exclude each other, are refused with InputError when a search is made.
#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "paretopath/decimal.h"

namespace paretopath {

// How the values of links combine along a path.
enum class Kind { sum, min, max, prod };

enum class When { automatic, always, never };

// A column, or the built-in `hops`. Without a kind it combines as its name suggests.
struct Measure {
    std::string column;
    std::optional<Kind> kind;

    // NOLINTBEGIN(google-explicit-constructor): a column's name is a Measure
    Measure(std::string name, std::optional<Kind> how = {}) : column(std::move(name)), kind(how) {}
    Measure(const char* name, std::optional<Kind> how = {}) : column(name), kind(how) {}
    // NOLINTEND(google-explicit-constructor)
    bool operator==(const Measure&) const = default;
};

// A limit on a path's value. It includes its bound, and an infinite upper bound is no limit.
struct Limit {
    Measure measure;
    Decimal bound;

    bool operator==(const Limit&) const = default;
};

// A limit on each link, or a weight.
struct ColumnValue {
    std::string column;
    Decimal value;

    bool operator==(const ColumnValue&) const = default;
};

// A column, and the whole text that a link must have in it to match.
struct ColumnText {
    std::string column, text;

    bool operator==(const ColumnText&) const = default;
};

using NodeIndexOrName = std::variant<std::int64_t, std::string>;

// A node's value in a column. It counts for a path that passes through the node.
struct NodeValue {
    NodeIndexOrName node;
    std::string column;
    Decimal value;

    bool operator==(const NodeValue&) const = default;
};

// The options that all problems share.
struct SearchOptions {
    // What the threads share in a batch of queries.
    enum class Parallel { automatic, queries, search };

    std::vector<Limit> max = {}, min = {};
    std::vector<ColumnValue> link_max = {}, link_min = {};
    std::vector<NodeIndexOrName> avoid = {};
    std::optional<std::chrono::duration<double>> time_limit = {};  // for each query
    std::optional<std::uint64_t> memory_limit = {};                // bytes, for each query
    bool verify = false;
    bool stats = false;
    std::optional<std::string> isa = {};
    std::string algorithm = "auto";
    std::optional<int> threads = {};  // 1 in the library; all usable CPUs on the command line
    Parallel parallel = Parallel::automatic;
    bool values_only = false;                     // lets a search leave the links out of its paths, which is faster
    std::vector<std::uint64_t> avoid_links = {};  // by their position in the input
    std::vector<ColumnText> only = {}, except = {};
    std::vector<NodeIndexOrName> no_through = {};
    std::optional<std::filesystem::path> nodes = {};
    std::vector<NodeValue> node_values = {};  // in place of that file
};

struct ParetoOptions {
    enum class Fronts { merged, per_target, to_all };
    enum class Strategy { automatic, halves, forward, bands, zones };
    enum class Bounds { growing, whole };
    struct Pick {
        std::vector<ColumnValue> weights = {};  // none for the knee
    };

    std::vector<Measure> criteria = {};
    Fronts fronts = Fronts::merged;
    bool ties = false;
    std::uint64_t max_ties = 100'000;
    std::optional<Pick> pick = {};
    std::optional<std::uint64_t> sample = {}, sample_paths = {};
    std::optional<Decimal> epsilon = {};
    Strategy strategy = Strategy::automatic;
    Bounds bounds = Bounds::growing;
    When contract = When::automatic;
    std::optional<std::filesystem::path> record_checks = {};
    bool counts = false;  // with Fronts::to_all: the sizes of the nodes' fronts, in place of their paths
};

struct RankedOptions {
    std::vector<Measure> criteria = {};   // in order of priority
    std::optional<std::uint64_t> k = {};  // a search needs it; an iterator over paths takes none
};

struct DisjointOptions {
    enum class Mode { min_sum, shortest, all_criteria };

    std::vector<Measure> criteria = {};  // in order of priority
    std::uint64_t k = 2;
    Mode mode = Mode::min_sum;
    bool node_disjoint = false;
};

struct ConstrainedOptions {
    Measure minimize = "hops";
    std::optional<std::uint64_t> k = {};  // each heuristic has its own default
    When lagrangian = When::automatic;
};

struct ProtectOptions {
    enum class Choice { all, fewest, available };

    std::optional<Measure> cost = {};
    std::optional<std::string> risks = {}, risk_separators = {};
    std::optional<std::filesystem::path> groups = {};
    bool node_risks = false;
    std::optional<std::filesystem::path> probabilities = {};
    std::optional<double> default_probability = {};
    std::optional<Decimal> max_cost = {};
    std::optional<std::uint64_t> within = {};
    Choice choose = Choice::all;
    bool ties = false;
    std::uint64_t max_ties = 1000;
    std::optional<std::uint64_t> max_shared = {};
};

using Time = std::int64_t;  // milliseconds; for dates, since 1970

// How times are written: as minutes, or as dates without or with an offset. Times of different kinds cannot be
// compared.
struct TimeForm {
    enum Kind { minutes, local, zoned };

    Kind kind = minutes;
    Time offset = 0;  // from UTC

    std::string format(Time time) const;  // minutes, or ISO 8601
};

// A point in time, with the form in which it is printed.
struct Moment {
    Time time = 0;
    TimeForm form = {};

    // Makes a moment for services whose times are numbers. Throws InputError unless it is a whole number of
    // milliseconds.
    static Moment minutes(const Decimal& count);
    // These make a moment for services whose dates have an offset, and for those whose dates have none.
    static Moment utc(std::chrono::sys_time<std::chrono::milliseconds> instant) {
        return {instant.time_since_epoch().count(), {TimeForm::zoned}};
    }
    static Moment local(std::chrono::local_time<std::chrono::milliseconds> wall) {
        return {wall.time_since_epoch().count(), {TimeForm::local}};
    }
};

// How to read the dates of services.
struct DateOptions {
    enum class Order { detect, dmy, mdy, serial };

    Order date_order = Order::detect;
    std::optional<std::chrono::milliseconds> utc_offset = {};
};

struct PlanOptions {
    enum class Mode { pareto, cheapest };

    std::optional<Decimal> bandwidth = {};                   // required
    std::optional<std::chrono::milliseconds> duration = {};  // required
    std::optional<Moment> earliest = {};                     // required
    std::optional<Moment> latest = {};
    Mode mode = Mode::pareto;
    std::optional<std::uint64_t> k = {};
    std::vector<Measure> criteria = {"cost", "delay"};
    std::vector<ColumnValue> weights = {};
    std::optional<Decimal> budget = {};
    std::vector<std::string> providers = {}, excluded_providers = {};
    DateOptions dates = {};
};

// The struct chooses the problem.
using ProblemOptions =
    std::variant<ParetoOptions, RankedOptions, DisjointOptions, ConstrainedOptions, ProtectOptions, PlanOptions>;

}  // namespace paretopath
