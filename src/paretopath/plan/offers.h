// What `plan` derives from a model once, for all requests.
#pragma once

#include "paretopath/model/query_model.h"
#include "paretopath/plan/services.h"

namespace paretopath::plan {

struct Offers {
    TimeForm form;
    Timetable timetable;
    // The model's network without the providers that are left out and the services that have ended. With --weights,
    // their sum comes first as one more objective: the front keeps its paths, but is listed in that order.
    Network network;
    std::uint32_t objectives = 0;
    Costs limits;
    std::uint32_t first_criterion = 0;  // the dimension that holds the model's first criterion
    Costs utility_factors;              // for the criteria; empty without weights
    int utility_decimals = 0;
    std::uint32_t cost_criterion = kNone;  // in the model; there is one unless `cost` tells a path's price
    Column cost;
};

// Sets the model's `problem_data` to its Offers. Throws InputError.
void prepare_offers(Model& model, const PlanOptions& options);
void refit_offers(Model& model, const PlanOptions& options, QueryModel::Change change);
inline const Offers& offers_of(const Model& model) { return std::any_cast<const Offers&>(model.problem_data); }

// Whether --provider and --exclude-provider let the service be used.
bool provider_allowed(const Graph& graph, const PlanOptions& options, LinkId link);

// Calls visit(tail, head, link, costs) once for each link.
template <class Visit>
void for_each_link(const Network& network, const Visit& visit) {
    const Adjacency& arcs = network.forward;
    for (NodeId node = 0; node < network.node_count; ++node) {
        for (ArcId arc = arcs.begin(node); arc < arcs.end(node); ++arc) {
            if (network.directed || node < arcs.head[arc]) visit(node, arcs.head[arc], arcs.link[arc], arcs.cost(arc));
        }
    }
}

}  // namespace paretopath::plan
