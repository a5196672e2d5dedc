// Pajek's networks: *Vertices, then one-way *Arcs and two-way *Edges, also as lists of neighbours or a matrix.
#include <algorithm>
#include <map>

#include "paretopath/base/decimal.h"
#include "paretopath/base/text.h"
#include "paretopath/io/directions.h"
#include "paretopath/io/graph_builder.h"
#include "paretopath/io/limits.h"
#include "paretopath/io/table.h"

namespace paretopath::io {
namespace {

bool recognise_pajek(const Source& source) {
    Lines lines(source);
    for (int i = 0; i < 10 && lines.next_content("%#"); ++i) {
        std::string_view rest = lines.text();
        if (same_word(take_word(rest), "*vertices")) return true;
    }
    return false;
}

class PajekReader {
public:
    explicit PajekReader(const Source& source) : row_(source, ' '), builder_(source.name) { builder_.column("c1"); }

    Graph read() {
        row_.tolerate_quotes(true);  // in a title
        while (row_.next_content()) {
            builder_.at_line(row_.line());
            if (row_.cell(0).starts_with('*')) {
                open_section();
            } else if (section_ == "*vertices") {
                if (const NodeId id = node(row_.cell(0)); row_.cell(1) != row_.cell(0)) labels_[id] = row_.cell(1);
            } else if (section_ == "*arcs" || section_ == "*edges") {
                read_line();
            } else if (section_ == "*arcslist" || section_ == "*edgeslist") {
                for (const std::string_view end : row_.cells().subspan(1)) add(node(row_.cell(0)), node(end), "1");
            } else if (section_ == "*matrix") {
                read_matrix_row();
            }
        }
        close_section();
        if (!links_seen_) row_.fail("no section *Arcs or *Edges; is the file cut off?");
        if (count_ > 2 * builder_.link_count() + labels_.size() + kMaxIsolatedNodes)
            row_.fail("{} nodes: more than {} would be isolated", count_, kMaxIsolatedNodes);
        builder_.number_nodes(1, static_cast<NodeId>(count_));
        Graph graph = builder_.finish();
        StringsBuilder labels;
        for (const auto& [id, label] : labels_) {
            labels.pad_to(id - 1);
            labels.push_back(label);
        }
        if (!labels_.empty()) labels.pad_to(count_);
        graph.nodes.labels = labels.finish();
        return graph;
    }

private:
    NodeId node(std::string_view word) const {
        const std::uint64_t number = parse_count(word).value_or(0);
        if (word.empty()) row_.fail("a node is missing; is the file cut off?");
        if (number == 0 || number > count_) row_.fail("{} is not one of the {} nodes from 1", quote(word), count_);
        return static_cast<NodeId>(number);
    }

    void add(NodeId tail, NodeId head, std::string_view value) {
        builder_.link(tail, head);
        builder_.ways(section_.starts_with("*edges") || (section_ == "*matrix" && first_mode_ > 0) ? kBothWays
                                                                                                   : kOnward);
        builder_.cell(0, value);
    }

    void open_section() {
        close_section();
        const std::string section = lower(row_.cell(0));
        const bool in_vector = section_ == "*partition" || section_ == "*vector" || section_ == "*permutation";
        if (section == "*vertices" && in_vector) return;  // it only gives their length
        const auto known = split(
            "*network *vertices *arcs *edges *arcslist *edgeslist *matrix *partition *vector *permutation *cluster "
            "*hierarchy *description",
            " ");
        if (std::ranges::count(known, section) == 0)
            row_.fail("there is no section {}{}", quote(row_.cell(0)), did_you_mean(section, known));
        section_ = section;
        row_.tolerate_quotes(count_ == 0 && section != "*vertices");
        links_seen_ =
            links_seen_ || section.starts_with("*arcs") || section.starts_with("*edges") || section == "*matrix";
        if (section != "*vertices") return;
        if (count_ > 0) row_.fail("a second network; keep one a file");
        count_ = parse_count(row_.cell(1)).value_or(0);
        first_mode_ = parse_count(row_.cell(2)).value_or(0);
        if (count_ == 0 || count_ > kMaxNodes || first_mode_ >= count_)
            row_.fail("expected '*Vertices N', with N from 1 to {}", kMaxNodes);
    }

    void close_section() {
        if (section_ == "*matrix" && std::exchange(matrix_rows_, 0) != (first_mode_ > 0 ? first_mode_ : count_))
            row_.fail("the matrix has not a row for each node; is the file cut off?");
    }

    // "FROM TO [VALUE] [KEY VALUE]..."
    void read_line() {
        const bool valued = parse_decimal(row_.cell(2)) || row_.cells().size() % 2 == 1;
        const NodeId tail = node(row_.cell(0));
        add(tail, node(row_.cell(1)), valued ? row_.cell(2) : "1");
        for (std::size_t i = valued ? 3 : 2; i + 1 < row_.cells().size(); i += 2) {
            if (is_digit(row_.cell(i).empty() ? '0' : row_.cell(i)[0])) break;
            builder_.cell(builder_.column(row_.cell(i)), row_.cell(i + 1));
        }
    }

    // In a network of two modes, the rows are the nodes of the first and the columns the others.
    void read_matrix_row() {
        if (++matrix_rows_ > count_ || row_.cells().size() != count_ - first_mode_)
            row_.fail("the matrix needs a row of {} values for each node", count_ - first_mode_);
        for (std::size_t i = 0; i < row_.cells().size(); ++i) {
            if (const auto value = parse_decimal(row_.cell(i)); !value || value->digits != 0)
                add(static_cast<NodeId>(matrix_rows_), static_cast<NodeId>(first_mode_ + i + 1), row_.cell(i));
        }
    }

    Rows row_;
    GraphBuilder builder_;
    std::string section_;
    std::uint64_t count_ = 0, first_mode_ = 0, matrix_rows_ = 0;
    bool links_seen_ = false;
    std::map<NodeId, std::string> labels_;
};

Graph read_pajek(const Source& source, const ReadSettings& settings) {
    Graph graph = PajekReader(source).read();
    note_directions(graph, settings, "as Pajek's arcs are");
    return graph;
}

}  // namespace

const Format kPajek{"pajek", recognise_pajek, read_pajek};

}  // namespace paretopath::io
