#include "paretopath/search/solver.h"

#include <algorithm>

namespace paretopath::inline search {

void Solver::solve_each(const Query& query, Budget& budget, Answer& answer) {
    for (const NodeId target : query.targets) {
        if (budget.spent()) return;
        Answer part;
        solve({query.source, {target}}, budget, part);
        answer.work += part.work;
        if (part.status > answer.status) {
            answer.status = part.status;
            answer.reason = part.reason;
        }
        std::ranges::move(part.paths, std::back_inserter(answer.paths));
    }
}

}  // namespace paretopath::inline search
