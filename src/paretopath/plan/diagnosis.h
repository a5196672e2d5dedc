// Why a request has no path, and when it would have one.
#pragma once

#include "paretopath/plan/window_search.h"
#include "paretopath/search/least_cost.h"

namespace paretopath::plan {

class Diagnosis {
public:
    Diagnosis(const Model& model, PlanOptions options);

    // What stands in the way. Empty if the plain graph has no path.
    std::string cause(const PlanRequest& request, const TimeForm& form, Budget& budget);
    // The first start after the window at which the whole request fits.
    std::optional<Time> next_start(PlanRequest request, Budget& budget);

private:
    // The most bandwidth that any path over such services offers; nothing if there is no path.
    std::optional<Bandwidth> widest(const PlanRequest& request, const std::function<bool(LinkId)>& usable);
    std::string broken_limits(const PlanRequest& request, Budget& budget);
    bool fits_without_reservations(const PlanRequest& request, Budget& budget);

    const Model& model_;
    const Offers& offers_;
    PlanOptions options_;
    WindowSearch search_;
    LeastCost by_width_;
    std::optional<Timetable> unbooked_;  // built at first need
    std::optional<WindowSearch> unbooked_search_;
    Counters work_;
};

}  // namespace paretopath::plan
