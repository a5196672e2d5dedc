// A table of links with a header.
#include <algorithm>
#include <cstring>

#include "paretopath/base/decimal.h"
#include "paretopath/base/text.h"
#include "paretopath/io/directions.h"
#include "paretopath/io/graph_builder.h"
#include "paretopath/io/node_names.h"
#include "paretopath/io/table.h"
#include "paretopath/io/units.h"

namespace paretopath::io {
namespace {

using EndCells = std::pair<std::size_t, std::size_t>;

std::optional<EndCells> chosen_ends(Cells header, const ReadSettings& settings) {
    return find_ends(header, settings.source_column, settings.target_column);
}

Table find_link_table(const Source& source, const ReadSettings& settings) {
    auto table = Table::find(source, [&](Cells cells) { return chosen_ends(cells, settings).has_value(); });
    if (table) return std::move(*table);
    if (settings.source_column.empty() && settings.target_column.empty()) {
        fail(
            "{}: no header row with the columns source and target (or from/to, src/dst, u/v); --source-column and "
            "--target-column name others",
            source.name);
    }
    const auto shown = [](std::string_view name, const char* usual) { return name.empty() ? usual : quote(name); };
    fail("{}: no header row with the two columns {} and {}; the first row is {}", source.name,
         shown(settings.source_column, "source"), shown(settings.target_column, "target"),
         quote(first_content(source, "#%")));
}

// Whether the word stands alone in the text. This is far quicker than splitting the rows.
bool has_word(std::string_view text, std::string_view word) {
    const auto parts = [](char c) { return is_blank(c) || contains(",;|\"", {&c, 1}); };
    for (std::string_view rest = text;
         const void* found = memmem(rest.data(), rest.size(), word.data(), word.size());) {
        const auto at = static_cast<std::size_t>(static_cast<const char*>(found) - text.data());
        rest = text.substr(at + word.size());
        if ((at == 0 || parts(text[at - 1])) && (rest.empty() || parts(rest[0]))) return true;
    }
    return false;
}

// "u v 1" is a link if u and v are nodes of other rows.
bool header_is_a_link(const Source& source, const Rows& header, EndCells ends) {
    const Cells cells = header.cells();
    const auto is_value = [](std::string_view cell) {
        return !cell.empty() && (is_digit(cell[0]) || cell[0] == '.' || cell[0] == '-') &&
               cell.find_first_not_of("0123456789.,eE+-") == std::string_view::npos;
    };
    const bool has_dictionary = header.cell(2).starts_with('{');
    if (ends.first + ends.second != 1 || !(has_dictionary || std::ranges::all_of(cells.subspan(2), is_value)))
        return false;
    if (has_dictionary) return true;
    if (cells.size() == 2) {
        Lines lines(source);
        while (lines.number() < header.line() && lines.next()) {
        }
        const auto end = static_cast<std::size_t>(lines.text().data() + lines.text().size() - source.text.data());
        const std::string_view above = source.text.substr(0, end - lines.text().size());
        const auto occurs = [&](std::string_view word) {
            return has_word(source.text.substr(end), word) || has_word(above, word);
        };
        if (!occurs(cells[0]) || !occurs(cells[1])) return false;
    }
    bool first_seen = false;
    bool second_seen = false;
    bool links_above = false;
    Rows row(source, header.delimiter());
    for (row.tolerate_quotes(true); row.next_content();) {
        if (std::ranges::equal(row.cells(), cells) || row.cells().size() != cells.size()) continue;
        first_seen = first_seen || row.cell(0) == cells[0] || row.cell(1) == cells[0];
        second_seen = second_seen || row.cell(0) == cells[1] || row.cell(1) == cells[1];
        links_above = links_above || (row.line() < header.line() && is_value(row.cell(2)));
    }
    return cells.size() > 2 ? first_seen || second_seen || links_above : first_seen && second_seen;
}

void note_other_ends(GraphBuilder& builder, Cells header, EndCells ends) {
    std::vector<std::string_view> others(header.begin(), header.end());
    others[ends.first] = others[ends.second] = "";
    const auto rival = find_ends(others);
    const auto twin = find_cell(others, {header[ends.first], header[ends.second]});
    if (!rival && !twin) return;
    builder.note(
        fmt::format("the ends are read from {} and {}, not from {}; --source-column and --target-column choose",
                    quote(header[ends.first]), quote(header[ends.second]),
                    rival ? quote(header[rival->first]) + " and " + quote(header[rival->second])
                          : quote(header[twin.value_or(0)])));
}

std::string_view without_brackets(std::string_view cell) {
    const bool bracketed =
        (cell.starts_with('(') && cell.ends_with(')')) || (cell.starts_with('[') && cell.ends_with(']'));
    return bracketed ? trim(cell.substr(1, cell.size() - 2)) : cell;
}

bool is_row_of_units(const Rows& row, EndCells ends) {
    const auto names_no_node = [&](std::size_t end) {
        const std::string word = lower(row.cell(end));
        return word.empty() || word == "-" || word.starts_with("unit") || without_brackets(word) != word;
    };
    const auto is_number = [](std::string_view cell) { return !cell.empty() && is_digit(cell[0]); };
    if (std::ranges::any_of(row.cells(), is_number)) return false;
    if (row.cell(ends.first).empty() && row.cell(ends.second).empty()) return true;
    return ((names_no_node(ends.first) && names_no_node(ends.second)) ||
            row.cell(ends.first) == row.cell(ends.second)) &&
           std::ranges::any_of(row.cells(), [](std::string_view cell) { return is_unit(without_brackets(cell)); });
}

// The last row, if it lacks an end.
struct LastRow {
    std::vector<std::string> cells;
    std::size_t line = 0;

    bool says_total() const {
        return std::ranges::any_of(cells, [](const std::string& cell) {
            const auto words = split(lower(cell), " :");
            return std::ranges::any_of(words, [](const std::string& word) {
                return contains(" total totals totale totaal sum summe somme suma gesamt σ Σ 合计 合計 итого Итого ",
                                " " + word + " ");
            });
        });
    }

    bool adds_up(const Graph& graph, std::span<const std::size_t> kept) const {
        for (std::size_t c = 0; c < kept.size() && kept[c] < cells.size(); ++c) {
            Int128 sum = 0;
            for (const std::int64_t value : graph.columns[c].values) sum += value == Column::kNoNumber ? 0 : value;
            const auto stated = parse_decimal(cells[kept[c]]);
            if (graph.link_count() > 1 && stated && stated->scaled(graph.columns[c].decimals) == sum) return true;
        }
        return false;
    }
};

EndColumns kind_of_ends(std::string_view from) {
    return same_word(from, "u")              ? EndColumns::u_and_v
           : same_word(from, "from_node_id") ? EndColumns::gmns
                                             : EndColumns::other;
}

// Makes the columns, and returns the cell of each.
std::vector<std::size_t> make_columns(const Table& table, EndCells ends, const Rows* units, GraphBuilder& builder) {
    const std::vector<std::string>& header = table.header();
    std::vector<std::size_t> kept;
    for (std::size_t i = 0; i < header.size(); ++i) {
        if (header[i].empty() || i == ends.first || i == ends.second) continue;  // an index or a spacer
        const std::string_view unit = units != nullptr ? without_brackets(units->cell(i)) : "";
        const bool named = unit.empty() || unit == "-" || without_unit(header[i]) != header[i];
        if (builder.column(named ? header[i] : fmt::format("{} ({})", header[i], unit)) == kept.size())
            kept.push_back(i);
    }
    return kept;
}

Graph read_csv(const Source& source, const ReadSettings& settings) {
    Table table = find_link_table(source, settings);
    const Rows& row = table.row();
    const std::vector<std::string>& header = table.header();
    const std::size_t header_line = row.line();
    const EndCells ends = chosen_ends(row.cells(), settings).value_or(EndCells{});
    const std::size_t from = ends.first;
    const std::size_t to = ends.second;
    const bool ends_given = !settings.source_column.empty() || !settings.target_column.empty();
    if (!ends_given && !settings.format_given && header_is_a_link(source, row, ends)) {
        Graph graph = kEdgeList.read(source, settings);
        graph.notes.push_back(fmt::format("{}, line {}: read as a link, not as a header; --format csv makes it one",
                                          source.name, header_line));
        return graph;
    }

    GraphBuilder builder(source.name);
    builder.at_line(header_line);
    for (const std::string& name : header) {
        if (!name.empty() && std::ranges::count(header, name) > 1) row.fail("two columns are named {}", quote(name));
    }
    if (!ends_given) note_other_ends(builder, row.cells(), ends);
    bool more = table.next();
    const bool has_unit_row = more && is_row_of_units(row, ends);
    const std::vector<std::size_t> kept = make_columns(table, ends, has_unit_row ? &row : nullptr, builder);
    if (has_unit_row) {
        builder.note(fmt::format("line {} is read as the columns' units, not as a link", row.line()));
        more = table.next();
    }
    LastRow last;
    const auto refuse_last = [&] {
        const bool has_tail = from < last.cells.size() && !last.cells[from].empty();
        fail_at(source.name, last.line, "column {}: the node is missing", quote(header[has_tail ? to : from]));
    };
    for (; more; more = table.next()) {
        builder.at_line(row.line());
        if (row.cell(from).empty() || row.cell(to).empty()) {
            last = {{row.cells().begin(), row.cells().end()}, row.line()};
            if (table.next()) refuse_last();
            break;
        }
        const NodeId tail = builder.node(row.cell(from));
        builder.link(tail, builder.node(row.cell(to)));
        for (std::size_t column = 0; column < kept.size(); ++column) builder.cell(column, row.cell(kept[column]));
    }
    if (last.line != 0 && builder.link_count() == 0) refuse_last();
    Graph graph =
        builder.finish({.regional = true, .mark = settings.decimal_mark, .delimiter = row.delimiter(), .units = true});
    if (last.line != 0) {
        if (!last.says_total() && !last.adds_up(graph, kept)) refuse_last();
        graph.notes.push_back(fmt::format("{}: line {} is read as totals, not as a link", source.name, last.line));
    }
    note_near_twins(graph);
    take_directions(graph, source, header_line, settings, kind_of_ends(header[from]));
    return graph;
}

Losses write_csv(const Graph& given, OutputFile& file) {
    Losses lost = losses(given, "CSV", {.isolated_nodes = false});
    const Graph graph = given.ways.empty() ? given : with_ways_column(given, lost);
    std::string out = !graph.ways.empty()               ? ""
                      : graph.directed                  ? "# directed\n"
                      : columns_state_directions(graph) ? "# undirected\n"
                                                        : "";
    out += "source,target";
    for (const Column& column : graph.columns) {
        // The names of the two ends are taken.
        const bool taken = same_word(column.name, "source") || same_word(column.name, "target");
        append_csv_text(out += ',', taken ? column.name + "_" : column.name);
    }
    out += '\n';
    for (LinkId link = 0; link < graph.link_count(); ++link) {
        append_csv_text(out, graph.nodes.name(graph.tail[link]));
        append_csv_text(out += ',', graph.nodes.name(graph.head[link]));
        for (const Column& column : graph.columns) {
            out += ',';
            if (is_written_as_number(column, link)) {
                append_decimal(out, column.values[link], column.decimals);
            } else {
                append_csv_text(out, column.cell(link));
            }
        }
        drain(out += '\n', file);
    }
    drain(out, file, true);
    return lost;
}

bool recognise_csv(const Source& source) {
    return Table::find(source, [](Cells cells) { return find_ends(cells).has_value(); }).has_value();
}

}  // namespace

const Format kCsv{
    .name = "csv", .recognise = recognise_csv, .read = read_csv, .extensions = ".csv", .write = write_csv};

}  // namespace paretopath::io
