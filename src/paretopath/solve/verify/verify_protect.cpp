#include <set>

#include "paretopath/protect/risks/risks.h"
#include "paretopath/solve/verify/verify.h"

namespace paretopath::solve {
namespace {

std::multiset<std::string> risks_of_both(const protect::Risks& risks, const Query& query, const Pair& pair) {
    std::array<std::set<protect::RiskId>, 2> met;
    for (std::size_t i = 0; i < 2; ++i) {
        for (const LinkId link : pair.paths.at(i).links) met.at(i).insert(risks.of(link).begin(), risks.of(link).end());
    }
    std::multiset<std::string> names;
    for (const protect::RiskId risk : met[0]) {
        if (met[1].contains(risk) && !risks.is_end(risk, pair.paths[0].start(query), query.targets[0]))
            names.insert(risks.names[risk]);
    }
    return names;
}

std::multiset<std::string> listed_as(const std::vector<Field>& fields, std::string_view name) {
    const Field* field = find_field(fields, name);
    if (field == nullptr) return {};
    return {field->values.begin(), field->values.end()};
}

}  // namespace

std::size_t verify_protect(const Model& model, const ProtectOptions& options, const Query& query, const Answer& answer,
                           Budget& budget) {
    const auto& risks = std::any_cast<const protect::Risks&>(model.problem_data);
    std::set<std::pair<NodeId, std::set<std::vector<LinkId>>>> seen;
    const std::size_t checked = verify_each(answer.pairs.size(), budget, [&](std::size_t i) {
        const Pair& pair = answer.pairs[i];
        for (const Path& path : pair.paths) verify_path(model, query, path);
        require(pair.cost == pair.paths[0].costs[0] + pair.paths[1].costs[0], "a pair's cost is not that of its paths");
        const auto shared = risks_of_both(risks, query, pair);
        require(shared.size() == pair.shared && shared == listed_as(pair.fields, "shared_risks"),
                "a pair does not share the stated risks");
        require(std::ranges::includes(shared, listed_as(answer.fields, "unavoidable_risks")),
                "a pair avoids a risk that is called unavoidable");
        require(pair.paths[0].source == pair.paths[1].source, "a pair's paths start at different sources");
        require(pair.shared <= options.max_shared.value_or(kNone), "a pair breaks --max-shared");
        require(!options.max_cost || pair.cost <= model.criteria[0].cost_within(*options.max_cost),
                "a pair breaks --max-cost");
        require(seen.emplace(pair.paths[0].source, std::set{pair.paths[0].links, pair.paths[1].links}).second,
                "a pair is listed twice");
        if (i > 0) {
            const Pair* before = &answer.pairs[i - 1];
            const bool tied = options.ties && before->cost == pair.cost && before->shared == pair.shared;
            require(tied || (before->cost < pair.cost && before->shared > pair.shared),
                    "the pairs are not a front, cheapest first");
        }
    });
    if (answer.pairs.empty() || (!options.within && options.choose != ProtectOptions::Choice::fewest)) return checked;
    require(answer.pairs.front().shared - answer.pairs.back().shared <= options.within.value_or(0),
            "a pair shares more risks than --within or --choose fewest allows");
    return checked;
}

}  // namespace paretopath::solve
