#include "paretopath/model/solver.h"

#include <utility>

namespace paretopath::inline model {

void Solver::solve_each(const Query& query, Budget& budget, Answer& answer) {
    for (const NodeId target : query.targets) {
        if (budget.spent()) return;
        Answer part;
        solve({query.source, {target}}, budget, part);
        absorb(answer, std::move(part));
    }
}

}  // namespace paretopath::inline model
