#include "paretopath/protect/risks/risks.h"

#include <algorithm>
#include <map>
#include <numeric>

#include "paretopath/base/name_index.h"
#include "paretopath/base/text.h"
#include "paretopath/io/lists.h"
#include "paretopath/protect/risks/risk_files.h"

namespace paretopath::protect {
namespace {

constexpr double kNoProbability = -1;
constexpr std::string_view kSeparators = " \t\n;|";

// The separators for a column if the user names none. Where the column's lists hold names with blanks, a cell that is
// no list is taken as such a name too.
std::string_view usual_separators(const Column& column) {
    for (std::size_t link = 0; link < column.text.size(); ++link) {
        const auto items = io::list_items(column.text[link]);
        if (items && std::ranges::any_of(*items, [](const std::string& item) { return contains(item, " "); }))
            return "\n;|";
    }
    return kSeparators;
}

// Whether a cell was probably split into `names` otherwise than its author meant, as "Duct 1", "A9 North; A8" and
// "d1,d2" are.
bool is_doubtful(const std::string& cell, const std::vector<std::string>& names) {
    const auto is_number = [](const std::string& word) { return parse_count(word).has_value(); };
    const std::size_t pieces = split(cell, ";|").size();
    const bool numbered_word = names.size() > 1 && !is_number(names[0]) && is_number(names[1]);
    return contains(cell, ",") || (names.size() != pieces && (pieces != 1 || numbered_word));
}

// Notes that the cell NA is read as no risk. R writes it for a missing value, but it could be North America.
void note_na(Graph& graph, const Column& column) {
    for (std::size_t link = 0; link < column.text.size(); ++link) {
        if (column.text[link] == "NA")
            return graph.notes.push_back(graph.file +
                                         ": 'NA' is read as no risk; a risk of that name is written ['NA']");
    }
}

// Notes the first two risks whose names differ only in letter case or width.
void note_near_twins(Graph& graph, const std::vector<std::string>& names) {
    std::map<std::string, std::string_view> folded;
    for (const std::string& name : names) {
        if (const auto [other, fresh] = folded.emplace(lower(without_full_width(name)), name); !fresh)
            return graph.notes.push_back(fmt::format("{} and {} are two risks", quote(other->second), quote(name)));
    }
}

class RiskCollector {
public:
    explicit RiskCollector(const Graph& graph) : graph_(graph), listed_(graph.link_count()) {}

    const std::vector<std::string>& names() const { return risks_.names; }

    // Adds the risks that a column lists for each link. Returns a note on the first doubtful cell, or an empty text.
    std::string add_column(const Column& column, std::string_view separators) {
        std::string doubt;
        for (LinkId link = 0; link < graph_.link_count(); ++link) {
            const std::string cell = column.cell(link);
            if (io::means_nothing(cell)) continue;
            if (io::is_broken_list(cell)) column.reject(link, quote(cell) + " is not a whole list of names");
            auto items = io::list_items(cell, separators);
            const bool listed = items.has_value();
            std::vector<std::string> names = listed ? std::move(*items) : split(cell, separators);
            if (!listed && doubt.empty() && is_doubtful(cell, names)) {
                doubt = fmt::format("{}: {} is read as {} risk{}; --risk-separators changes that", graph_.file,
                                    quote(cell), names.size(), names.size() == 1 ? "" : "s");
            }
            for (std::string& name : names) {
                if (!listed && name.ends_with(',') && contains(separators, " ")) name.pop_back();  // "duct, mast"
                if (!name.empty()) list(link, named(name));
            }
        }
        return doubt;
    }

    void add_groups(const std::vector<RiskGroup>& groups) {
        for (const RiskGroup& group : groups) {
            const RiskId risk = named(group.name);
            for (const LinkId link : group.links) list(link, risk);
            for (const NodeId node : group.nodes) at_nodes_.emplace_back(node, risk);
            if (group.probability) probabilities_[risk] = *group.probability;
        }
    }

    void add_unlisted_links() {
        for (LinkId link = 0; link < graph_.link_count(); ++link) {
            if (!listed_[link]) at_links_.emplace_back(link, fresh(fmt::format("link {}", graph_.position(link))));
        }
    }

    void add_every_node() {
        risks_.first_node_risk = risks_.count();
        for (NodeId node = 0; node < graph_.nodes.count; ++node)
            at_nodes_.emplace_back(node, fresh("node " + graph_.nodes.name(node)));
    }

    void set_probabilities(const io::Source& source) {
        for (RiskId risk = index_.size(); risk < risks_.count(); ++risk) {
            if (index_.intern(risks_.names[risk]) != risk)
                fail("{}: {} would name two risks; rename the group", source.name, quote(risks_.names[risk]));
        }
        for (const RiskProbability& row : read_probabilities(source)) {
            const auto risk = index_.find(without_zero_decimals(row.name));
            if (!risk)
                fail_at(source.name, row.line, "no risk {}{}", quote(row.name), did_you_mean(row.name, risks_.names));
            probabilities_[*risk] = row.probability;
        }
    }

    bool any_probability() const {
        return std::ranges::any_of(probabilities_, [](double p) { return p != kNoProbability; });
    }

    void complete_probabilities(double fallback) {
        std::ranges::replace(probabilities_, kNoProbability, fallback);
        if (const auto gap = std::ranges::find(probabilities_, kNoProbability); gap != probabilities_.end()) {
            fail("the risk {} has no probability; list it with --probabilities, or give --default-probability",
                 quote(risks_.names[static_cast<std::size_t>(gap - probabilities_.begin())]));
        }
        risks_.probabilities = probabilities_;
    }

    Risks finish() {
        std::ranges::sort(at_nodes_);
        for (LinkId link = 0; link < graph_.link_count(); ++link) {
            for (const NodeId node : {graph_.tail[link], graph_.head[link]}) {
                for (auto at = std::ranges::lower_bound(at_nodes_, node, {}, &Membership::first);
                     at != at_nodes_.end() && at->first == node; ++at)
                    at_links_.emplace_back(link, at->second);
            }
        }
        std::ranges::sort(at_links_);
        at_links_.erase(std::unique(at_links_.begin(), at_links_.end()), at_links_.end());
        risks_.first.resize(std::size_t{graph_.link_count()} + 1);
        for (const auto& [link, risk] : at_links_) {
            ++risks_.first[link + 1];
            risks_.members.push_back(risk);
        }
        std::partial_sum(risks_.first.begin(), risks_.first.end(), risks_.first.begin());
        return std::move(risks_);
    }

private:
    using Membership = std::pair<std::uint32_t, RiskId>;

    RiskId fresh(std::string name) {
        risks_.names.push_back(std::move(name));
        probabilities_.push_back(kNoProbability);
        return risks_.count() - 1;
    }
    RiskId named(std::string_view written) {
        const std::string name(without_zero_decimals(written));
        const RiskId risk = index_.intern(name);
        return risk < risks_.count() ? risk : fresh(name);
    }
    void list(LinkId link, RiskId risk) {
        listed_[link] = true;
        at_links_.emplace_back(link, risk);
    }

    const Graph& graph_;
    Risks risks_;
    NameIndex index_;
    std::vector<double> probabilities_;
    std::vector<bool> listed_;
    std::vector<Membership> at_links_, at_nodes_;
};

}  // namespace

Risks gather_risks(Graph& graph, const ProtectOptions& options, const std::string& encoding) {
    RiskCollector collector(graph);
    const auto open = [&](const std::filesystem::path& file) {
        io::Source source = io::open_source(file, encoding);
        graph.notes.insert(graph.notes.end(), source.notes.begin(), source.notes.end());
        return source;
    };
    const Column* column = options.risks    ? &graph.column(*options.risks)
                           : options.groups ? nullptr
                                            : graph.find_column("srlg");
    if (column != nullptr) {
        const std::string separators = options.risk_separators.value_or(std::string(usual_separators(*column)));
        std::string doubt = collector.add_column(*column, separators);
        if (!options.risk_separators && !doubt.empty()) graph.notes.push_back(std::move(doubt));
        note_na(graph, *column);
    } else if (options.risk_separators) {
        fail("--risk-separators needs --risks");
    } else if (!options.groups) {
        graph.notes.emplace_back("without --risks or --groups, each link is a risk of its own");
    }
    if (options.groups) collector.add_groups(read_risk_groups(open(*options.groups), graph));
    note_near_twins(graph, collector.names());
    collector.add_unlisted_links();
    if (options.node_risks) collector.add_every_node();
    if (options.probabilities) collector.set_probabilities(open(*options.probabilities));
    if (collector.any_probability() || options.default_probability)
        collector.complete_probabilities(options.default_probability.value_or(kNoProbability));
    return collector.finish();
}

}  // namespace paretopath::protect
