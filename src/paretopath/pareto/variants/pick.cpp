#include "paretopath/pareto/variants/pick.h"

#include <cmath>

#include "paretopath/base/error.h"
#include "paretopath/base/text.h"

namespace paretopath::pareto {

Picker::Picker(const Model& model, std::span<const ColumnValue> weights) : model_(&model) {
    if (weights.empty()) return;
    weights_.resize(model.objectives);
    std::vector<std::string> names;
    for (std::uint32_t d = 0; d < model.objectives; ++d) names.push_back(model.criteria[d].name);
    for (const ColumnValue& weight : weights) {
        const std::uint32_t d = model.criterion_named(weight.column);
        if (d == kNone)
            fail("--pick: {} is not among the criteria{}", quote(weight.column), did_you_mean(weight.column, names));
        weights_[d] = weight.value.approximate();
    }
    if (std::ranges::max(weights_) == 0) fail("--pick: at least one weight must be above zero");
}

Path Picker::pick(std::vector<Path> front) const {
    std::vector<double> scores(front.size());
    for (std::uint32_t d = 0; d < model_->objectives; ++d) {
        const Criterion& criterion = model_->criteria[d];
        std::vector<double> values;
        values.reserve(front.size());
        for (const Path& path : front)
            values.push_back(criterion.value(path.costs[d]) * (criterion.higher_is_better() ? -1 : 1));
        const auto [least, most] = std::ranges::minmax(values);
        if (least == most || std::isinf(least)) continue;  // the empty path has no `min`
        const double weight = weights_.empty() ? 1 / (most - least) : weights_[d];
        for (std::size_t i = 0; i < front.size(); ++i) scores[i] += weight * (values[i] - least);
    }
    Path picked = std::move(front[static_cast<std::size_t>(std::ranges::min_element(scores) - scores.begin())]);
    picked.fields.push_back(literal_field("picked_from", std::to_string(front.size())));
    return picked;
}

}  // namespace paretopath::pareto
