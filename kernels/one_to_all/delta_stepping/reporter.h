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

    // Takes a batch of labels in the order in which they were settled, with their numbers if there is a tree. Counts
    // them in `work`.
    void report(std::span<const Label> labels, std::span<const std::uint32_t> numbers, Work& work) {
        if (labels.empty()) return;
        work.expanded += labels.size();
        // Labels are in the order of their places, and those of hubs come last.
        if (filters_ || labels.back().node >= setting_.graph->partition().places()) {
            work.expanded -= choose(labels, numbers);
            labels = chosen_;
            numbers = numbers_;
        }
        if (labels.empty()) return;
        work.labels += labels.size();
        places_.resize(labels.size());
        for (std::size_t i = 0; i < labels.size(); ++i) places_[i] = labels[i].node;
        sink_->take(local_owner_,
                    {places_, sink_->needs_costs() ? costs_of(labels) : std::span<const Cost>(), numbers});
    }

    void end_bucket() { sink_->end_bucket(local_owner_); }
    std::size_t bytes() const { return sink_->bytes(local_owner_) + criteria_.bytes(); }

private:
    // Lists the labels that are to be reported, at their nodes' own places. Returns how many were at copies of hubs.
    std::size_t choose(std::span<const Label> labels, std::span<const std::uint32_t> numbers) {
        const Place own_places = setting_.graph->partition().places();
        chosen_.clear();
        numbers_.clear();
        std::size_t copies = 0;
        for (std::size_t i = 0; i < labels.size(); ++i) {
            Label label = labels[i];
            if (label.node >= own_places) label.node = setting_.graph->hubs()[label.node - own_places] - first_address_;
            copies += label.node >= own_places ? 1 : 0;
            if (label.node >= own_places || (filters_ && !adds_to_criteria(label))) continue;
            chosen_.push_back(label);
            if (!numbers.empty()) numbers_.push_back(numbers[i]);
        }
        return copies;
    }

    std::span<const Cost> costs_of(std::span<const Label> labels) {
        const std::size_t dimensions = dimensions_;
        costs_.resize(kBatchLabels * dimensions);
        for (std::size_t d = 0; d < dimensions; ++d) {
            const std::size_t lane = lane_of_[d];
            Cost* const costs = &costs_[d];
            for (std::size_t i = 0; i < labels.size(); ++i)
                costs[i * dimensions] = static_cast<Cost>(labels[i].values[lane]);
        }
        return std::span(costs_).first(labels.size() * dimensions);
    }

    bool adds_to_criteria(const Label& label) {
        return !criteria_.covers(label.node, &label.values[1]) && criteria_.insert(label.node, &label.values[1]);
    }

    const Setting& setting_;
    std::size_t local_owner_;
    Address first_address_;
    std::size_t dimensions_;
    std::array<std::size_t, Form::kLanes> lane_of_{};  // by dimension
    LabelSink* sink_ = nullptr;
    bool filters_ = false;
    NodeSets<typename Form::Lane> criteria_;  // what the reported labels cover in the criteria alone
    std::vector<Label> chosen_;
    std::vector<Place> places_;
    std::vector<Cost> costs_;
    std::vector<std::uint32_t> numbers_;
};

}  // namespace paretopath::kernels::one_to_all
