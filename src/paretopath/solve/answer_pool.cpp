#include "paretopath/solve/answer_pool.h"

#include <algorithm>
#include <utility>

namespace paretopath::solve {
namespace {

// Keeps of `fields` what `others` has too: a field of the whole answer must hold for every part that has a path.
void keep_common(std::vector<Field>& fields, const std::vector<Field>& others) {
    std::erase_if(fields, [&](Field& field) {
        const Field* other = find_field(others, field.name);
        if (other == nullptr) return true;
        if (field.type != Field::list) return field.values != other->values;
        std::erase_if(field.values,
                      [&](const std::string& value) { return std::ranges::count(other->values, value) == 0; });
        return false;
    });
}

}  // namespace

void AnswerPool::add(Answer part) {
    // One part's factor says nothing about the merged front.
    part.withdraw_approximation_factor();
    if (part.has_paths() && all_.has_paths()) {
        keep_common(all_.fields, part.fields);
    } else if (part.has_paths()) {
        all_.fields = part.fields;
    }
    held_.add(bytes_of(part));
    absorb(all_, std::move(part));
    // Merging only when the pool has doubled keeps the total time near that of one merge.
    if (size() > 2 * size_after_merge_) merge();
}

void AnswerPool::merge() {
    const SearchSetup& setup = search_.setup();
    setup.problem->merge(search_.model(), setup.request, setup.context, all_);
    size_after_merge_ = size();
    held_.set(bytes_of(all_));
}

Answer AnswerPool::take() {
    if (size() > size_after_merge_) merge();
    held_.set(0);
    return std::move(all_);
}

}  // namespace paretopath::solve
