// Explains why a request of `plan` has no path, and finds when it would have one. It repeats the search with one
// obstacle after another taken away: the reservations, the limits, and the demand for bandwidth.
#pragma once

#include "paretopath/plan/window_search.h"
#include "paretopath/search/shortest/bidirectional_dijkstra.h"

namespace paretopath::plan {

class Diagnosis {
public:
    Diagnosis(const Model& model, PlanOptions options);
    ~Diagnosis();

    // Says in words what keeps the request from having a path. Empty if no path joins the ends even with time ignored,
    // which model/no_path.h explains.
    std::string cause(const Query& query, const PlanRequest& request, const TimeForm& form, Budget& budget);
    // The first start after the request's window at which the whole request fits, if there is one.
    std::optional<Time> next_start(PlanRequest request, Budget& budget);

private:
    struct Reopened;

    // The least cost in one dimension among the paths that fit, whatever the request's limits; nothing if none fits.
    std::optional<Cost> least(const PlanRequest& request, std::uint32_t dimension, Budget& budget);
    // The most bandwidth that any path over the usable services offers; nothing if there is no such path.
    std::optional<Bandwidth> widest(const PlanRequest& request, const std::function<bool(LinkId)>& usable);
    // Names the limits on sums and products that no path in the window meets. Empty if there is no such limit, or if
    // nothing fits even without them.
    std::string broken_limits(const PlanRequest& request, Budget& budget);
    // Names the limits on bottlenecks that are in the way. If nothing fits even without them, it says why that is.
    std::string cause_under_bottlenecks(std::vector<PathLimit> limits, const Query& query, PlanRequest request,
                                        const TimeForm& form, Budget& budget);
    // Says why no path would fit even if nothing were limited or reserved.
    std::string lack_of_services(const PlanRequest& request, const TimeForm& form);
    bool fits_without_reservations(const PlanRequest& request, Budget& budget);

    const Model& model_;
    const Offers& offers_;
    PlanOptions options_;
    WindowSearch search_;
    BidirectionalDijkstra by_width_;
    std::optional<Timetable> unbooked_;  // built at first need
    std::optional<WindowSearch> unbooked_search_;
    std::unique_ptr<Reopened> reopened_;  // built at first need
    Counters work_;
};

}  // namespace paretopath::plan
