#include "paretopath/protect/partner_finder.h"

namespace paretopath::protect {

void PartnerFinder::start(const RiskBits* risks, Cost cost) {
    settled_.resize(instance_.network().node_count);
    for (const Label& label : labels_) settled_[label.node].clear();
    first_risks_.assign(risks, risks + words_);
    first_cost_ = cost;
    width_ = words_ + instance_.limits().count();
    labels_ = {{instance_.source(), kNone, kNone, 0}};
    rows_.assign(width_, 0);
    next_.resize(width_);
    batch_.clear();
    queue_.clear();
    queue_.push({instance_.cheapest(), 0});
}

bool PartnerFinder::covered(NodeId node, const std::uint64_t* row, std::size_t& effort) const {
    const std::vector<std::uint64_t>& settled = settled_[node];
    effort += settled.size() / width_ / 16;
    for (std::size_t at = settled.size(); at > 0; at -= width_) {
        const std::uint64_t* other = &settled[at - width_];
        std::size_t w = 0;
        while (w < words_ && (other[w] & ~row[w]) == 0) ++w;
        if (w == words_ && instance_.limits().covers(other + words_, row + words_)) return true;
    }
    return false;
}

void PartnerFinder::extend(const Entry& entry, ArcId arc, std::size_t& effort) {
    const std::uint64_t* row = &rows_[entry.label * width_];
    if (!instance_.limits().extend(row + words_, arc, next_.data() + words_)) return;
    std::uint32_t shared = labels_[entry.label].shared;
    for (std::size_t w = 0; w < words_; ++w) {
        const RiskBits fresh = ahead_.of(arc)[w] & first_risks_[w] & ~row[w];
        next_[w] = row[w] | fresh;
        shared += count_of(fresh);
    }
    const Cost cost = entry.cost + instance_.reduced_cost(arc);
    effort += 1 + words_ / 16;
    if (!wanted(cost, shared)) return;
    queue_.push({cost, static_cast<std::uint32_t>(labels_.size())});
    labels_.push_back({arcs_.head[arc], entry.label, arc, shared});
    rows_.insert(rows_.end(), next_.begin(), next_.end());
}

std::optional<PartnerFinder::Partner> PartnerFinder::step(std::size_t& effort, Counters& work) {
    if (batch_.empty()) queue_.pop_least(batch_);
    const Entry entry = batch_.back();
    batch_.pop_back();
    const Label label = labels_[entry.label];
    const std::uint64_t* row = &rows_[entry.label * width_];
    ++work.labels_made;
    if (!wanted(entry.cost, label.shared) || covered(label.node, row, effort)) {
        ++work.labels_dominated;
        return std::nullopt;
    }
    ++work.labels_expanded;
    if (label.node == instance_.target()) {
        Partner partner{entry.cost, label.shared, {}};
        for (std::uint32_t id = entry.label; id != 0; id = labels_[id].parent) partner.arcs.push_back(labels_[id].arc);
        std::ranges::reverse(partner.arcs);
        return partner;
    }
    settled_[label.node].insert(settled_[label.node].end(), row, row + width_);
    const NodeId before = label.parent == kNone ? kNone : labels_[label.parent].node;
    for (ArcId arc = arcs_.begin(label.node); arc < arcs_.end(label.node); ++arc) {
        if (instance_.budget().exhausted_after_step([&] { return bytes(); })) break;
        if (ahead_.leads_on(arc) && arcs_.head[arc] != before) extend(entry, arc, effort);
    }
    return std::nullopt;
}

}  // namespace paretopath::protect
