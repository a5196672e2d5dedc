// One owner's arcs in the lanes of a search, the light ones apart from the heavy ones.
#pragma once

#include "kernels/one_to_all/delta_stepping/label.h"
#include "kernels/one_to_all/delta_stepping/plan.h"
#include "kernels/support/memory.h"

namespace paretopath::kernels::one_to_all {

template <class Form>
class OwnedArcs {
public:
    using Arc = typename Form::Arc;

    // Compressed sparse rows, by place.
    struct Rows {
        std::vector<ArcId> first;
        std::vector<Arc> arcs;
    };

    OwnedArcs(const GraphShare& graph, std::size_t local_owner, const Plan& plan)
        : has_light_(graph.places() / kWordBits + 1) {
        const GraphShare::Part& part = graph.part(local_owner);
        const std::size_t dimensions = graph.outline().dimensions;
        const auto is_light = [&](std::size_t arc) { return plan.is_light(part.costs[arc * dimensions + plan.lead]); };
        std::size_t light_arcs = 0;
        for (std::size_t arc = 0; plan.has_light_arcs && arc < part.heads.size(); ++arc)
            light_arcs += is_light(arc) ? 1 : 0;
        make_room(light_, plan.has_light_arcs ? graph.places() : 0, light_arcs);
        make_room(heavy_, graph.places(), part.heads.size() - light_arcs);
        for (std::size_t place = 0; place < graph.places(); ++place) {
            for (std::size_t arc = part.first[place]; arc < part.first[place + 1]; ++arc)
                (is_light(arc) ? light_ : heavy_).arcs.push_back(narrowed(part, arc, dimensions, plan.lead));
            heavy_.first[place + 1] = static_cast<ArcId>(heavy_.arcs.size());
            if (!plan.has_light_arcs) continue;
            light_.first[place + 1] = static_cast<ArcId>(light_.arcs.size());
            if (light_.first[place + 1] > light_.first[place] || place >= graph.partition().places())
                has_light_[place / kWordBits] |= std::uint64_t{1} << place % kWordBits;
        }
    }

    const Rows& light() const { return light_; }
    const Rows& heavy() const { return heavy_; }
    // Whether a light arc may leave this place. Any hub may have one with another owner.
    bool has_light(Place place) const { return (has_light_[place / kWordBits] >> place % kWordBits & 1) != 0; }
    std::size_t bytes() const {
        return (light_.first.size() + heavy_.first.size()) * sizeof(ArcId) +
               (light_.arcs.size() + heavy_.arcs.size()) * sizeof(Arc);
    }

private:
    static constexpr std::size_t kWordBits = 64;

    static void make_room(Rows& rows, std::size_t places, std::size_t arcs) {
        rows.first = vector_on_huge_pages<ArcId>(places + 1);
        rows.arcs.reserve(arcs);
        prefer_huge_pages(rows.arcs.data(), arcs * sizeof(Arc));
    }

    static Arc narrowed(const GraphShare::Part& part, std::size_t arc, std::size_t dimensions, std::size_t lead) {
        Arc narrow{.head = part.heads[arc]};
        if constexpr (Form::kHasPaths) narrow.link = part.links.empty() ? 0 : part.links[arc];
        for (std::size_t lane = 0; lane < dimensions; ++lane)
            narrow.costs[lane] =
                static_cast<typename Form::Lane>(part.costs[arc * dimensions + dimension_in(lane, lead)]);
        return narrow;
    }

    Rows light_, heavy_;
    std::vector<std::uint64_t> has_light_;
};

}  // namespace paretopath::kernels::one_to_all
