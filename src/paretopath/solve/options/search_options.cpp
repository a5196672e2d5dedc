// The options of every search.
#include "paretopath/base/decimal.h"
#include "paretopath/base/error.h"
#include "paretopath/base/text.h"
#include "paretopath/graph/criterion.h"
#include "paretopath/solve/options/common_options.h"

namespace paretopath::solve {
namespace {

ValueKind<Limit> a_limit(bool upper) {
    return {[](const OptionText& option) {
                const auto [measure, bound] = split_setting(option.text, option.name);
                const std::string what =
                    fmt::format("{} {}={}", dashed(option.name), printable(measure), printable(bound));
                return Limit{parse_measure(measure),
                             means_infinity(bound) ? Decimal::infinity() : parse_non_negative(bound, what)};
            },
            [=](std::string_view name, const Limit& limit) { a_bound(upper).check(name, limit.bound); }};
}

ValueKind<NodeIndexOrName> a_node() {
    return {[](const OptionText& option) { return NodeIndexOrName(std::string(option.text)); }};
}

ValueKind<ColumnText> a_cell() {
    return {[](const OptionText& option) {
        const std::size_t mark = option.text.find('=');
        if (mark == std::string_view::npos || mark == 0)
            fail("{} takes COLUMN=TEXT, not {}", dashed(option.name), quote(option.text));
        return ColumnText{std::string(trim(option.text.substr(0, mark))),
                          std::string(trim(option.text.substr(mark + 1)))};
    }};
}

}  // namespace

ValueKind<Measure> a_measure() {
    return {[](const OptionText& option) { return parse_measure(option.text); }};
}

ValueKind<std::vector<Measure>> measures() {
    return {[](const OptionText& option) {
        std::vector<Measure> all;
        for (const std::string& text : split(option.text, ",")) all.push_back(parse_measure(text));
        require_criteria(all.size());
        return all;
    }};
}

const Description<SearchOptions>& limit_options() {
    using O = SearchOptions;
    static const Description<O> kOptions{
        {"max", &O::max, a_limit(true), "NAME=V", "an upper limit on a path's sum or largest value"},
        {"min", &O::min, a_limit(false), "NAME=V", "a lower limit on a path's product or smallest value"},
        {"link-max", &O::link_max, a_column_value(a_bound(true)), "NAME=V", "leave out links above this value"},
        {"link-min", &O::link_min, a_column_value(a_bound(false)), "NAME=V", "leave out links below this value"},
        {"avoid", &O::avoid, a_node(), "NODE", "leave out this node"},
        {"avoid-link", &O::avoid_links, a_count(0), "POSITION", "leave out this link, counted from 0 in the file"},
        {"only", &O::only, a_cell(), "COLUMN=TEXT",
         "keep only the links with this text; several for one column are alternatives"},
        {"except", &O::except, a_cell(), "COLUMN=TEXT", "leave out the links with this text"},
        {"no-through", &O::no_through, a_node(), "NODE", "a path may start or end at this node, but not pass it"},
        {"nodes", &O::nodes, a_file(), "FILE", "a table of node and criteria, which count where a path passes a node"},
    };
    return kOptions;
}

const Description<SearchOptions>& search_options() {
    using O = SearchOptions;
    static const Description<O> kOptions = limit_options().followed_by({
        {"time-limit", &O::time_limit, a_time_span(), "SECONDS",
         "stop a query after this time, such as 10, 200ms or 5m, with what is proved", OptionSpec::neutral},
        {"memory-limit", &O::memory_limit, a_size(), "SIZE", "stop a query whose search holds this much, such as 4G",
         OptionSpec::neutral},
        {"verify", &O::verify, "recompute each answer from the link table", OptionSpec::neutral},
        {"stats", &O::stats, "count the work in detail", OptionSpec::neutral},
        {"isa", &O::isa, any_text(), "NAME", "force an instruction set: avx512, avx2, sse4, ssse3, neon or scalar",
         OptionSpec::neutral},
    });
    return kOptions;
}

const Description<SearchOptions>& run_options() {
    using O = SearchOptions;
    using enum O::Parallel;
    static const Description<O> kOptions{
        {"algorithm", &O::algorithm, any_text(), "NAME", "see below (default auto, which is exact)"},
        {"threads", &O::threads, a_count(1, 4096), "N",
         "how many threads (default: the CPUs that the process may use)"},
        {"parallel", &O::parallel, one_of<O::Parallel>({{"auto", automatic}, {"queries", queries}, {"search", search}}),
         "WHAT", "with --queries, what the threads share: queries or search (default auto)"},
    };
    return kOptions;
}

}  // namespace paretopath::solve
