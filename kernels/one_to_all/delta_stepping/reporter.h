// Hands one owner's settled labels to the sink, as the graph's costs.
//
// A sum that only has a limit is searched as a further criterion, so some settled labels are dominated in the true
// criteria. They are left out here. So are the labels of a hub, but by the one owner that has it as a node.
#pragma once

#include "kernels/one_to_all/delta_stepping/engine.h"
#include "kernels/one_to_all/delta_stepping/label.h"
#include "kernels/one_to_all/delta_stepping/node_sets.h"

namespace paretopath::kernels::one_to_all {

template <class Form>
class Reporter {
public:
    using Label = typename Form::Label;

    Reporter(const Setting& setting, std::size_t local_owner)
        : setting_(setting),
          local_owner_(local_owner),
          first_address_(setting.graph->partition().first_address(setting.owners->first() + local_owner)),
          dimensions_(setting.graph->outline().dimensions) {
        for (std::size_t lane = 0; lane < dimensions_; ++lane) lane_of_[dimension_in(lane, setting.plan.lead)] = lane;
    }

    void begin(const Task& task, LabelSink& sink) {
        sink_ = &sink;
        sink.begin(local_owner_);
        filters_ = task.objectives < dimensions_;
        if (filters_) criteria_.reset(*setting_.isa, setting_.graph->partition().places(), task.objectives - 1);
    }

    // Takes labels in the order in which they were settled, with their numbers if there is a tree. Counts them in
    // `work`.
    void report(std::span<const Label> labels, std::span<const std::uint32_t> numbers, Work& work) {
        places_.resize(labels.size());
        costs_.resize(labels.size() * dimensions_);
        numbers_.resize(numbers.size());
        const Place own_places = setting_.graph->partition().places();
        const std::size_t dimensions = dimensions_;
        std::size_t count = 0;
        std::size_t copies = 0;
        for (std::size_t i = 0; i < labels.size(); ++i) {
            const Label& label = labels[i];
            const Place place =
                label.node < own_places ? label.node : setting_.graph->hubs()[label.node - own_places] - first_address_;
            if (place >= own_places) {
                ++copies;
                continue;
            }
            if (filters_ && !adds_to_criteria(place, label)) continue;
            places_[count] = place;
            for (std::size_t d = 0; d < Form::kLanes && d < dimensions; ++d)
                costs_[count * dimensions + d] = static_cast<Cost>(label.values[lane_of_[d]]);
            if (!numbers.empty()) numbers_[count] = numbers[i];
            ++count;
        }
        work.expanded += labels.size() - copies;
        work.labels += count;
        if (count == 0) return;
        sink_->take(local_owner_, {std::span(places_).first(count), std::span(costs_).first(count * dimensions),
                                   std::span(numbers_).first(numbers.empty() ? 0 : count)});
    }

    void end_bucket() { sink_->end_bucket(local_owner_); }
    std::size_t bytes() const { return sink_->bytes(local_owner_) + criteria_.bytes(); }

private:
    bool adds_to_criteria(Place place, const Label& label) {
        return !criteria_.covers(place, &label.values[1]) && criteria_.insert(place, &label.values[1]);
    }

    const Setting& setting_;
    std::size_t local_owner_;
    Address first_address_;
    std::size_t dimensions_;
    std::array<std::size_t, Form::kLanes> lane_of_{};  // by dimension
    LabelSink* sink_ = nullptr;
    bool filters_ = false;
    NodeSets<typename Form::Lane> criteria_;  // what the reported labels cover in the criteria alone
    std::vector<Place> places_;
    std::vector<Cost> costs_;
    std::vector<std::uint32_t> numbers_;
};

}  // namespace paretopath::kernels::one_to_all
