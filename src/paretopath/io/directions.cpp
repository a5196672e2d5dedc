#include "paretopath/io/directions.h"

#include <algorithm>
#include <array>
#include <map>

#include "paretopath/base/decimal.h"
#include "paretopath/base/text.h"
#include "paretopath/graph/ways.h"
#include "paretopath/io/lists.h"
#include "paretopath/io/units.h"

namespace paretopath::io {
namespace {

constexpr std::string_view kWaysColumn = "open_ways";
constexpr std::array<std::string_view, 4> kWaysWords{"none", "onward", "back", "both"};  // by Ways

// In lower case, and without what may stand between words: "One-way" gives "oneway".
std::string run_together(std::string_view text) {
    std::string word = lower(text);
    std::erase_if(word, [](char c) { return c == ' ' || c == '_' || c == '-'; });
    return word;
}

std::optional<bool> truth_of(std::string_view cell) {
    const std::string word = lower(cell);
    if (is_one_of(word, "1 1.0 true t yes y wahr vrai")) return true;
    if (is_one_of(word, "0 0.0 false f no n falsch faux")) return false;
    return std::nullopt;
}

std::vector<std::string> words_of_comment(std::string_view line) {
    return split(lower(line.substr(0, 200)), " \t,;|\"#%:=().");
}

// Whether a comment says "directed", "Undirected graph: ..." or "directed: false". A spreadsheet may have padded it.
std::optional<bool> directed_by_comment(std::string_view line) {
    const auto words = words_of_comment(line);
    const std::size_t mark = line.find_first_not_of("\" \t,;");
    if (mark == std::string_view::npos || (line[mark] != '#' && line[mark] != '%')) return std::nullopt;
    if (words.empty() || !is_one_of(words[0], "directed undirected")) return std::nullopt;
    const bool plain = words.size() == 1 || is_one_of(words[1], "graph network links edges weighted");
    const auto holds = plain ? std::optional(true) : truth_of(words[1]);
    return holds ? std::optional(*holds == (words[0] == "directed")) : std::nullopt;
}

// pgRouting's cost and reverse_cost, and osm2pgrouting's cost_s and reverse_cost_s. Returns the first of them.
const Column* pair_reverse_costs(Graph& graph) {
    const Column* first = nullptr;
    for (Column& column : graph.columns) {
        if (!same_word(column.name.substr(0, 4), "cost")) continue;
        const std::string wanted = "reverse" + run_together(without_unit(column.name));
        const auto back = std::ranges::find_if(
            graph.columns, [&](const Column& other) { return run_together(without_unit(other.name)) == wanted; });
        if (back == graph.columns.end()) continue;
        if (first == nullptr || same_word(column.name, "cost")) first = &column;
        const bool same = back->decimals == column.decimals && back->text.empty() && column.text.empty() &&
                          std::ranges::equal(back->values, column.values) &&
                          std::ranges::equal(back->unrounded.digits, column.unrounded.digits) &&
                          std::ranges::equal(back->unrounded.exponents, column.unrounded.exponents);
        if (!same) column.way_back = back->name;
    }
    return first;
}

// Also as spreadsheets show it: with a true minus sign, in brackets, or with the sign behind.
bool is_negative(const Column& column, LinkId link) {
    if (column.values[link] != Column::kNoNumber) return column.values[link] < 0;
    const std::string cell = column.cell(link);
    return !means_nothing(cell) &&
           (cell.starts_with('-') || cell.starts_with("−") || cell.starts_with('(') || cell.ends_with('-'));
}

bool take_reverse_costs(Graph& graph, const ReadSettings& settings) {
    const Column* cost = pair_reverse_costs(graph);
    if (cost == nullptr) return false;
    const Column& back = cost->way_back.empty() ? *cost : graph.column(cost->way_back);
    const std::string onward_unit = unit_of(*cost);
    if (const std::string unit = unit_of(back); !unit.empty() && !onward_unit.empty() && unit != onward_unit)
        fail("{}: {} is in {}, but {} in {}; give both one unit", graph.file, quote(cost->name), onward_unit,
             quote(back.name), unit);
    std::vector<Ways> ways(graph.link_count());
    for (LinkId link = 0; link < ways.size(); ++link)
        ways[link] =
            static_cast<Ways>((is_negative(*cost, link) ? 0 : kOnward) | (is_negative(back, link) ? 0 : kBack));
    set_ways(graph, std::move(ways));
    if (!graph.directed) return true;
    const std::string reverse = quote(cost->way_back.empty() ? "reverse_cost" : back.name);
    graph.notes.push_back(
        settings.direction_given
            ? fmt::format("{}: every link's direction is set, so {} does not give the way back", graph.file, reverse)
            : fmt::format("{}: as in pgRouting, {} replaces {} on the way back, and a negative value closes that way; "
                          "--directed or --undirected overrides that",
                          graph.file, reverse, quote(cost->name)));
    return true;
}

enum class Stating { nothing, one_way, two_way, in_words, as_a_type };

Stating what_it_states(const Graph& graph, const Column& column) {
    const std::string name = run_together(column.name);
    // Services have a column one_way of their own.
    if (same_word(column.name, "one_way") && graph.find_column("start") != nullptr &&
        graph.find_column("end") != nullptr)
        return Stating::nothing;
    if (is_one_of(name, "oneway isoneway directed isdirected")) return Stating::one_way;
    if (is_one_of(name, "twoway bidirectional undirected")) return Stating::two_way;
    if (is_one_of(name, "direction dir")) return Stating::in_words;
    return name == "type" ? Stating::as_a_type : Stating::nothing;
}

std::optional<Ways> ways_in(std::string_view cell, Stating stating) {
    const std::string word = run_together(cell);
    if (is_one_of(word, "directed oneway unidirectional")) return kOnward;
    if (is_one_of(word, "undirected mutual twoway bidirectional")) return kBothWays;
    if (stating == Stating::as_a_type) return std::nullopt;
    if (is_one_of(word, "ft forward")) return kOnward;
    if (is_one_of(word, "tf backward")) return kBack;
    if (is_one_of(word, "b both")) return kBothWays;
    if (stating == Stating::in_words) return std::nullopt;
    if (stating == Stating::one_way) {  // as OpenStreetMap tags a way
        if (cell == "-1" || cell == "-1.0" || word == "reverse") return kBack;
        if (word == "reversible" || word == "alternating") return kBothWays;
    }
    const auto truth = truth_of(cell);
    return truth ? std::optional(*truth == (stating == Stating::one_way) ? kOnward : kBothWays) : std::nullopt;
}

// Nothing if the column is about something else, such as a one-way delay or a type of cable.
std::optional<std::vector<Ways>> ways_by(const Graph& graph, const Column& column, Ways unstated) {
    const Stating stating = what_it_states(graph, column);
    const bool worded = stating == Stating::in_words || stating == Stating::as_a_type;
    if (stating == Stating::nothing || (worded && column.text.empty())) return std::nullopt;
    std::vector<Ways> ways(graph.link_count(), stating == Stating::as_a_type ? kOnward : unstated);
    std::size_t known = 0;
    std::size_t unknown = 0;
    LinkId first_unknown = kNone;
    for (LinkId link = 0; link < ways.size() && unknown < known + 100; ++link) {
        const bool numeric = column.text.empty() && column.values[link] != Column::kNoNumber;
        const std::string cell = numeric ? format_decimal(column.exact(link)) : column.cell(link);
        if (const auto stated = ways_in(cell, stating)) {
            ways[link] = *stated;
            ++known;
        } else if (column.values[link] != Column::kNoNumber) {
            return std::nullopt;
        } else if (!means_nothing(cell)) {
            first_unknown = std::min(first_unknown, link);
            ++unknown;
        }
    }
    if (known == 0 || (worded && unknown >= known)) return std::nullopt;
    if (unknown > 0) {
        column.reject(first_unknown, fmt::format("{} is no direction; mend it, or give --directed or --undirected",
                                                 quote(column.cell(first_unknown))));
    }
    return ways;
}

// Every two-way link is listed from both its ends, so that each row stands for one way.
bool lists_each_way(const Graph& graph, const std::vector<Ways>& ways) {
    std::map<std::pair<NodeId, NodeId>, int> balance;
    for (LinkId link = 0; link < ways.size(); ++link) {
        if (ways[link] == kBack) return false;
        if (ways[link] == kBothWays && graph.tail[link] != graph.head[link])
            balance[std::minmax(graph.tail[link], graph.head[link])] += graph.tail[link] < graph.head[link] ? 1 : -1;
    }
    return !balance.empty() && std::ranges::all_of(balance, [](const auto& entry) { return entry.second == 0; });
}

void note_direction_not_taken(Graph& graph) {
    for (const Column& column : graph.columns) {
        const Stating stating = what_it_states(graph, column);
        const bool of_the_way_back = is_one_of(run_together(column.name), "rcost revcost reversecost costreverse");
        if (!of_the_way_back && (stating == Stating::nothing || stating == Stating::as_a_type)) continue;
        return graph.notes.push_back(fmt::format(
            "{}: column {} is not understood as directions, so every link is two-way; --directed makes each one-way",
            graph.file, quote(column.name)));
    }
}

void note_comment_not_taken(Graph& graph, const Source& source, std::size_t first_row_line) {
    for (Lines lines(source); lines.next() && lines.number() < first_row_line;) {
        const auto words = words_of_comment(lines.text());
        const auto of_links = [](std::string_view word) { return is_one_of(word, "graph network links edges arcs"); };
        if (std::ranges::count(words, "directed") == 0 || std::ranges::none_of(words, of_links)) continue;
        return graph.notes.push_back(fmt::format(
            "{}, line {}: it says \"directed\", but every link is read as two-way; --directed makes each one-way",
            graph.file, lines.number()));
    }
}

void take_direction_column(Graph& graph, const ReadSettings& settings, EndColumns ends) {
    const auto every_row_is_an_arc = [&](std::string_view because) {
        graph.directed = true;
        note_directions(graph, settings, because);
    };
    const auto has = [&](std::string_view name) { return graph.find_column(name) != nullptr; };
    if (ends == EndColumns::u_and_v && std::ranges::count_if(std::array{"key", "osmid", "oneway", "reversed"}, has) > 1)
        return every_row_is_an_arc("as OSMnx gives a row to each way of a street, whatever 'oneway' says");
    for (const Column& column : graph.columns) {
        auto ways = ways_by(graph, column, ends == EndColumns::gmns ? kOnward : kBothWays);
        if (!ways) continue;
        if (same_word(column.name, "oneway") && lists_each_way(graph, *ways))
            return every_row_is_an_arc("as those that are not 'oneway' have a row for each way");
        set_ways(graph, std::move(*ways));
        return note_directions(graph, settings, fmt::format("as the column {} says", quote(column.name)));
    }
    if (ends != EndColumns::gmns) return note_direction_not_taken(graph);
    // Before the column `directed`, GMNS marked a two-way link with a dir_flag of 0. Its -1 only reverses the geometry.
    const Column* flags = graph.find_column("dir_flag");
    if (flags != nullptr && std::ranges::count(flags->values, 0) > 0) {
        std::vector<Ways> ways;
        for (const std::int64_t flag : flags->values) ways.push_back(flag == 0 ? kBothWays : kOnward);
        set_ways(graph, std::move(ways));
        return note_directions(graph, settings, "as their 'dir_flag' is not 0");
    }
    every_row_is_an_arc("as in GMNS where no column 'directed' says otherwise");
}

}  // namespace

void take_directions(Graph& graph, const Source& source, std::size_t first_row_line, const ReadSettings& settings,
                     EndColumns ends) {
    std::optional<bool> directed;
    Lines lines(source);
    while (!directed && lines.next() && lines.number() < first_row_line) directed = directed_by_comment(lines.text());
    if (take_ways_column(graph)) {
        note_directions(graph, settings, fmt::format("as the column '{}' says", kWaysColumn));
        return;
    }
    const bool settled = directed || settings.direction_given;
    if (!take_reverse_costs(graph, {.direction_given = settled}) && !settled)
        take_direction_column(graph, settings, ends);
    if (!settled && !graph.directed) note_comment_not_taken(graph, source, first_row_line);
    if (!directed || settings.direction_given) return;
    *directed ? make_directed(graph) : make_undirected(graph);
    if (!source.text.starts_with("# directed\n"))  // which is how we write it ourselves
        note_directions(graph, settings, fmt::format("as line {} says that it is directed", lines.number()));
}

void note_directions(Graph& graph, const ReadSettings& settings, std::string_view because) {
    if (!graph.directed || settings.direction_given) return;
    const std::size_t one_way = count_links(graph, kOnward) + count_links(graph, kBack);
    graph.notes.push_back(
        graph.ways.empty()
            ? fmt::format("{}: every link is one-way, {}; --undirected overrides that", graph.file, because)
            : fmt::format("{}: {} of the {} links {} one-way, {}; --directed or --undirected overrides that",
                          graph.file, one_way, graph.link_count(), one_way == 1 ? "is" : "are", because));
}

Graph with_ways_column(Graph graph, Losses& lost) {
    // Reading pairs the costs by their names, so names that are no pair here must not look like one.
    Graph as_read = graph;
    pair_reverse_costs(as_read);
    for (std::size_t c = 0; c < graph.columns.size(); ++c) {
        const std::string& back = as_read.columns[c].way_back;
        if (back.empty() || !graph.columns[c].way_back.empty()) continue;
        lost.push_back(fmt::format("column {} does not give the way back, so it becomes {}", quote(back),
                                   quote("unused_" + back)));
        for (Column& column : graph.columns) column.name.insert(0, column.name == back ? "unused_" : "");
    }
    StringsBuilder words;
    for (LinkId link = 0; link < graph.link_count(); ++link) words.push_back(kWaysWords.at(graph.ways_of(link)));
    graph.set_column(text_column(kWaysColumn, words.finish(), ""));
    return graph;
}

bool take_ways_column(Graph& graph) {
    const auto column = std::ranges::find(graph.columns, kWaysColumn, &Column::name);
    if (column == graph.columns.end()) return false;
    std::vector<Ways> ways;
    for (LinkId link = 0; link < graph.link_count(); ++link) {
        const auto* word = std::ranges::find(kWaysWords, lower(column->cell(link)));
        if (word == kWaysWords.end())
            column->reject(link, quote(column->cell(link)) + " is not onward, back, both or none");
        ways.push_back(static_cast<Ways>(word - kWaysWords.begin()));
    }
    graph.columns.erase(column);
    pair_reverse_costs(graph);
    set_ways(graph, std::move(ways));
    return true;
}

bool columns_state_directions(const Graph& graph) {
    Graph as_read = graph;
    try {
        take_directions(as_read, {}, 0, {});
    } catch (const InputError&) {
        return true;
    }
    return as_read.directed;
}

}  // namespace paretopath::io
