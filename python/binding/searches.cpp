// Prepared searches and the iterator over ranked paths. Python sees to it that one thread at a time uses each.
#include "python/binding/binding.h"
#include "python/binding/interrupts.h"

namespace paretopath::python {
namespace {

using Indices = std::vector<typed::NodeIndex>;
using NodeValues = std::vector<std::tuple<std::int64_t, std::string, std::string>>;  // node, column and value
using Asked = std::tuple<Indices, Indices, Settings>;                                // sources, targets and limits

typed::ParsedSearch request_with(const std::string& problem, const Settings& settings, const NodeValues& values) {
    typed::ParsedSearch request = typed::parse_search(problem, settings);
    for (const auto& [node, column, text] : values)
        request.options.node_values.push_back({node, column, typed::parse_column_value(text, column)});
    return request;
}

class PreparedSearch {
public:
    PreparedSearch(const typed::Topology& topology, const std::string& problem, const Settings& settings,
                   const NodeValues& values)
        : search_(prepare(topology, request_with(problem, settings, values))) {}

    typed::Result run(const Indices& sources, const Indices& targets) {
        const typed::Endpoints query = typed::parse_endpoints(sources, targets);
        return std::move(answer({&query, 1})[0]);
    }

    std::vector<typed::Result> run_all(const std::vector<Asked>& asked) {
        std::vector<typed::Endpoints> queries;
        queries.reserve(asked.size());
        for (const auto& [sources, targets, limits] : asked)
            queries.push_back(typed::parse_endpoints(sources, targets, limits));
        return answer(queries);
    }

    std::vector<std::string> criteria() const {
        std::vector<std::string> names;
        for (const Measure& measure : search_.criteria()) names.push_back(measure.column);
        return names;
    }
    std::vector<std::string> notes() const { return search_.notes(); }

private:
    static typed::Search prepare(const typed::Topology& topology, typed::ParsedSearch request) {
        if (!request.options.threads) request.options.threads = typed::usable_threads();
        return {topology, request.problem, request.options};
    }

    std::vector<typed::Result> answer(std::span<const typed::Endpoints> queries) {
        std::vector<typed::Result> results;
        run_interruptibly([&](const std::atomic<bool>& cancel) {
            results = search_.run_all(queries, {.cancel = &cancel, .discard_if_cancelled = true, .keep_table = true});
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
          paths_(topology, source, target, std::get<RankedOptions>(request_.problem).criteria, request_.options) {}

    // Returns the latest path again, or the next if `number` has changed. So no path is lost if Ctrl-C comes before
    // Python has passed it on.
    std::optional<typed::Route> path_number(std::uint64_t number) {
        if (number != number_) found_.reset();
        number_ = number;
        run_interruptibly([&](const std::atomic<bool>& cancel) {
            if (!found_) found_ = paths_.next(cancel);
        });
        return found_;
    }

    std::vector<std::string> criteria() const {
        std::vector<std::string> names;
        for (const Measure& measure : std::get<RankedOptions>(request_.problem).criteria)
            names.push_back(measure.column);
        return names;
    }
    std::vector<std::string> notes() const { return paths_.notes(); }

private:
    typed::ParsedSearch request_;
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
