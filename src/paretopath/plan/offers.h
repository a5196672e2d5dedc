// What `plan` derives from a model once, for all requests.
#pragma once

#include "paretopath/model/query_model.h"
#include "paretopath/plan/services.h"

namespace paretopath::plan {

// The services of a model as the planners search them: their timetable, and a network of their costs.
struct Offers {
    TimeForm form;  // how the services' times are written
    Timetable timetable;
    // The model's network, less the services that have ended or whose provider is left out. With --weights, the
    // weighted sum (the *utility*) is put before the criteria as one more objective: the front keeps its paths, but is
    // listed in that order.
    Network network;
    std::uint32_t objectives = 0;
    Costs limits;
    std::uint32_t first_criterion = 0;  // the dimension that holds the model's first criterion
    Costs utility_factors;              // the criteria's weights times 10^utility_decimals; empty without weights
    int utility_decimals = 0;
    // A path's price comes from `cost`, the cost of each link, if that column is filled. Otherwise it comes from the
    // model's dimension `cost_criterion`.
    std::uint32_t cost_criterion = kNone;
    Column cost;
};

// Sets the model's `problem_data` to its Offers. Throws InputError.
void prepare_offers(Model& model, const PlanOptions& options);
// Updates the Offers of a query's own model after its limits or arcs have changed.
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
