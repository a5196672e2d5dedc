// A query with several sources. Each is searched as if it were alone, and the answer is the best of what they give.
#pragma once

#include "paretopath/search/model.h"

namespace paretopath::solve {

// The paths and pairs of all, in no order, under the status that they have together. There is an answer for each
// source, unless the budget ran out.
Answer pool_answers(const Graph& graph, std::span<const NodeId> sources, std::vector<Answer> answers);

void merge_pareto(const Model& model, const ParetoOptions& options, Answer& answer);
void merge_ranked(const Model& model, const RankedOptions& options, Answer& answer);
void merge_disjoint(const Model& model, const DisjointOptions& options, Answer& answer);
void merge_constrained(const Model& model, const ConstrainedOptions& options, Answer& answer);
void merge_protect(const Model& model, const ProtectOptions& options, Answer& answer);
void merge_plan(const Model& model, const PlanOptions& options, Answer& answer);

}  // namespace paretopath::solve
