// Prepared searches and the iterator over ranked paths. Python sees to it that one thread at a time uses each.
#include "paretopath/base/decimal.h"
#include "paretopath/base/system/machine.h"
#include "paretopath/solve/options/common_options.h"
#include "paretopath/typed.h"
#include "python/binding/binding.h"
#include "python/binding/interrupts.h"

namespace paretopath::python {
namespace {

using Indices = std::vector<typed::NodeIndex>;
using NodeValues = std::vector<std::tuple<std::int64_t, std::string, std::string>>;  // node, column and value
using Asked = std::tuple<Indices, Indices, Settings>;                                // sources, targets and limits

Request request_with(const std::string& problem, const Settings& settings, const NodeValues& values) {
    Request request = request_for(problem, settings);
    for (const auto& [node, column, text] : values)
        request.search.node_values.push_back({node, column, parse_non_negative(text, column)});
    return request;
}

typed::Endpoints endpoints_of(const Indices& sources, const Indices& targets, const Settings& limits) {
    if (sources.empty()) throw InputError("a source is missing");
    typed::Endpoints query{sources[0], targets, {sources.begin() + 1, sources.end()}};
    if (limits.empty()) return query;
    Options given;
    for (const auto& [name, value] : limits) given.add(name, value);
    SearchOptions own = solve::limit_options().read(given);
    query.max = std::move(own.max);
    query.min = std::move(own.min);
    return query;
}

class PreparedSearch {
public:
    PreparedSearch(const typed::Topology& topology, const std::string& problem, const Settings& settings,
                   const NodeValues& values)
        : search_(prepare(topology, request_with(problem, settings, values))) {}

    typed::Result run(const Indices& sources, const Indices& targets) {
        const typed::Endpoints query = endpoints_of(sources, targets, {});
        return std::move(answer({&query, 1})[0]);
    }

    std::vector<typed::Result> run_all(const std::vector<Asked>& asked) {
        std::vector<typed::Endpoints> queries;
        queries.reserve(asked.size());
        for (const auto& [sources, targets, limits] : asked) queries.push_back(endpoints_of(sources, targets, limits));
        return answer(queries);
    }

    std::vector<std::string> criteria() const {
        std::vector<std::string> names;
        for (const Measure& measure : search_.criteria()) names.push_back(measure.column);
        return names;
    }
    std::vector<std::string> notes() const { return search_.notes(); }

private:
    static typed::Search prepare(const typed::Topology& topology, Request request) {
        if (!request.search.threads) request.search.threads = usable_cpus();
        return {topology, request.problem, request.search};
    }

    std::vector<typed::Result> answer(std::span<const typed::Endpoints> queries) {
        std::vector<typed::Result> results;
        run_interruptibly([&](const std::atomic<bool>& cancel) {
            results = search_.run_all(queries, {.cancel = &cancel, .discard_if_cancelled = true});
        });
        return results;
    }

    typed::Search search_;
};

class RankedPaths {
public:
    RankedPaths(const typed::Topology& topology, typed::NodeIndex source, typed::NodeIndex target,
                const Settings& settings, const NodeValues& values)
        : request_(request_with("ranked", settings, values)),
          paths_(topology, source, target, request_.own<RankedOptions>().criteria, request_.search) {}

    // The latest path again, or the one after it. So none is lost if Ctrl-C comes before Python has passed it on.
    std::optional<typed::Route> path_number(std::uint64_t number) {
        if (std::exchange(number_, number) != number) found_.reset();
        run_interruptibly([&](const std::atomic<bool>& cancel) {
            if (!found_) found_ = paths_.next(cancel);
        });
        return found_;
    }

    std::vector<std::string> criteria() const {
        std::vector<std::string> names;
        for (const Measure& measure : request_.own<RankedOptions>().criteria) names.push_back(measure.column);
        return names;
    }
    std::vector<std::string> notes() const { return paths_.notes(); }

private:
    Request request_;
    typed::PathIterator paths_;
    std::optional<typed::Route> found_;
    std::uint64_t number_ = 0;
};

}  // namespace

void bind_searches(nb::module_& module) {
    using typed::NodeIndex, typed::Topology;
    nb::class_<PreparedSearch>(module, "Search")
        .def(nb::init<const Topology&, const std::string&, const Settings&, const NodeValues&>(), WithoutGil())
        .def("run", &PreparedSearch::run)
        .def("run_all", &PreparedSearch::run_all)
        .def("criteria", &PreparedSearch::criteria)
        .def("notes", &PreparedSearch::notes);
    nb::class_<RankedPaths>(module, "RankedPaths")
        .def(nb::init<const Topology&, NodeIndex, NodeIndex, const Settings&, const NodeValues&>(), WithoutGil())
        .def("path_number", &RankedPaths::path_number)
        .def("criteria", &RankedPaths::criteria)
        .def("notes", &RankedPaths::notes);
}

}  // namespace paretopath::python
