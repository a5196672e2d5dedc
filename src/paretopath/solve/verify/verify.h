// Recomputes answers from the link table, in plain arithmetic and without the searches' code.
// It shows that every path is real, legal, valued and ordered as stated. It cannot show that none is missing.
#pragma once

#include "paretopath/model/model.h"
#include "paretopath/search/budget.h"

namespace paretopath::solve {

// There is a verifier for each problem. Each throws CheckFailed, and returns how many of the first paths or pairs it
// checked before the budget ran out.
std::size_t verify_pareto(const Model& model, const ParetoOptions& options, const Query& query, const Answer& answer,
                          Budget& budget);
std::size_t verify_ranked(const Model& model, const RankedOptions& options, const Query& query, const Answer& answer,
                          Budget& budget);
std::size_t verify_disjoint(const Model& model, const DisjointOptions& options, const Query& query,
                            const Answer& answer, Budget& budget);
std::size_t verify_constrained(const Model& model, const ConstrainedOptions& options, const Query& query,
                               const Answer& answer, Budget& budget);
std::size_t verify_protect(const Model& model, const ProtectOptions& options, const Query& query, const Answer& answer,
                           Budget& budget);
std::size_t verify_plan(const Model& model, const PlanOptions& options, const Query& query, const Answer& answer,
                        Budget& budget);

// Throws CheckFailed, with `what` as the cause.
[[noreturn]] void reject(std::string_view what);
// Rejects the answer unless `holds` is true.
inline void require(bool holds, std::string_view what) {
    if (!holds) reject(what);
}
// Checks one path: that it is a simple path of the query over allowed links, has the stated values, and meets the
// limits.
void verify_path(const Model& model, const Query& query, const Path& path);
// The sum of a column over a path's links and the nodes that it passes.
double total_along(const Model& model, const std::string& column, NodeId source, std::span<const LinkId> links);

// Calls check(0), check(1) and so on until the budget runs out, and returns the number of calls.
template <class Check>
std::size_t verify_each(std::size_t count, Budget& budget, const Check& check) {
    std::size_t done = 0;
    for (; done < count && !budget.exhausted(0); ++done) check(done);
    return done;
}

}  // namespace paretopath::solve
