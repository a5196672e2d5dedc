// How each problem makes one answer of those of several searches, such as one for each source.
//
// A merge keeps all that can still belong to the answer when further searches are merged in, and sorts it best first.
// The finish comes once, last, also after a single search. It applies the options that are about the whole answer.
#pragma once

#include "paretopath/solve/model_search.h"

namespace paretopath::solve {

void merge_pareto(const Model& model, const ParetoOptions& options, const ExecutionContext& context, Answer& answer);
void merge_ranked(const Model& model, const RankedOptions& options, const ExecutionContext& context, Answer& answer);
void merge_disjoint(const Model& model, const DisjointOptions& options, const ExecutionContext& context,
                    Answer& answer);
void merge_constrained(const Model& model, const ConstrainedOptions& options, const ExecutionContext& context,
                       Answer& answer);
void merge_protect(const Model& model, const ProtectOptions& options, const ExecutionContext& context, Answer& answer);
void merge_plan(const Model& model, const PlanOptions& options, const ExecutionContext& context, Answer& answer);

// Adds the tied paths for --ties, and reduces each front to one path for --pick.
void finish_pareto(ModelSearch& search, const ParetoOptions& options, const Query& query, Budget& budget,
                   Answer& answer);
// Caps the tied pairs of each point at --max-ties, and marks the answer as partial if that drops any.
void finish_protect(ModelSearch& search, const ProtectOptions& options, const Query& query, Budget& budget,
                    Answer& answer);
// Keeps the first -k paths.
void finish_plan(ModelSearch& search, const PlanOptions& options, const Query& query, Budget& budget, Answer& answer);

}  // namespace paretopath::solve
