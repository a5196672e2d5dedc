// Why a request has no path, and when it would have one.
#pragma once

#include "paretopath/plan/window_search.h"
#include "paretopath/search/shortest/bidirectional_dijkstra.h"

namespace paretopath::plan {

class Diagnosis {
public:
    Diagnosis(const Model& model, PlanOptions options);
    ~Diagnosis();

    // What stands in the way. Empty if the plain graph has no path.
    std::string cause(const Query& query, const PlanRequest& request, const TimeForm& form, Budget& budget);
    // The first start after the window at which the whole request fits.
    std::optional<Time> next_start(PlanRequest request, Budget& budget);

private:
    struct Reopened;

    // The least cost in one dimension among the paths that fit, whatever the request's limits; nothing if none fits.
    std::optional<Cost> least(const PlanRequest& request, std::uint32_t dimension, Budget& budget);
    // The most bandwidth that any path over such services offers; nothing if there is no path.
    std::optional<Bandwidth> widest(const PlanRequest& request, const std::function<bool(LinkId)>& usable);
    std::string broken_limits(const PlanRequest& request, Budget& budget);
    std::string cause_under_bottlenecks(std::vector<PathLimit> limits, const Query& query, PlanRequest request,
                                        const TimeForm& form, Budget& budget);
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
