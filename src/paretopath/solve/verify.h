// Recomputes answers from the link table, in plain arithmetic and without the searches' code.
// It shows that every path is real, legal, valued and ordered as stated. It cannot show that none is missing.
#pragma once

#include "paretopath/search/model.h"

namespace paretopath::solve {

// Each throws CheckFailed.
void require(bool holds, std::string_view what);
// Every path is sound and listed once, best first.
void verify_in_order(const Model& model, const Query& query, const Answer& answer);
void verify_plan(const Model& model, const PlanOptions& options, const Query& query, const Answer& answer);
void verify_protect(const Model& model, const ProtectOptions& options, const Query& query, const Answer& answer);
void verify_path(const Model& model, const Query& query, const Path& path);
double total_along(const Model& model, const std::string& column, NodeId source, std::span<const LinkId> links);
void verify_pareto(const Model& model, const ParetoOptions& options, const Query& query, const Answer& answer);
void verify_constrained(const Model& model, const ConstrainedOptions& options, const Query& query,
                        const Answer& answer);
void verify_ranked(const Model& model, const RankedOptions& options, const Query& query, const Answer& answer);
void verify_disjoint(const Model& model, const DisjointOptions& options, const Query& query, const Answer& answer);

}  // namespace paretopath::solve
