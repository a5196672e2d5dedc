#include "paretopath/protect/risks/risks_ahead.h"

#include <queue>

namespace paretopath::protect {

bool RisksAhead::narrow(ArcId arc, const RiskBits* beyond) {
    way_.assign(beyond, beyond + words_);
    for (const RiskId risk : instance_.risks().of(instance_.network().forward.link[arc]))
        way_[risk / 64] |= RiskBits{instance_.counts(risk)} << risk % 64;
    RiskBits lost = leads_on_[arc] ? 0 : 1;
    leads_on_[arc] = true;
    for (std::size_t w = 0; w < words_; ++w) {
        lost |= sets_[arc * words_ + w] & ~way_[w];
        sets_[arc * words_ + w] &= way_[w];
    }
    return lost != 0;
}

void RisksAhead::find() {
    const Network& network = instance_.network();
    Budget& budget = instance_.budget();
    if (!fill_within(budget, sets_, network.arc_count() * words_, ~RiskBits{0})) return;
    leads_on_.assign(network.arc_count(), false);
    std::vector<bool> queued(network.arc_count());
    std::queue<std::pair<NodeId, ArcId>> changed;
    const auto pass_back = [&](NodeId node, NodeId next, const RiskBits* beyond) {
        for (ArcId in = network.backward.begin(node); in < network.backward.end(node); ++in) {
            const NodeId tail = network.backward.head[in];
            if (tail == next || tail == instance_.target()) continue;
            const ArcId arc = network.forward.arc_of(tail, network.backward.link[in]);
            if (!narrow(arc, beyond) || queued[arc] || tail == instance_.source()) continue;
            queued[arc] = true;
            changed.emplace(tail, arc);
        }
    };
    const std::vector<RiskBits> none(words_);
    for (pass_back(instance_.target(), kNone, none.data()); !changed.empty(); changed.pop()) {
        if (budget.exhausted_after_step([&] { return bytes(); })) return;
        const auto [tail, arc] = changed.front();
        queued[arc] = false;
        pass_back(tail, network.forward.head[arc], of(arc));
    }
}

}  // namespace paretopath::protect
