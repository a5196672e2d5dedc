#include "paretopath/protect/ties.h"

#include <cassert>

namespace paretopath::protect {
namespace {

// Lists, depth first, the simple paths that stay within a cost and have at most so many of some marked risks.
class PathWalk {
public:
    PathWalk(const PairInstance& instance, Budget& budget)
        : instance_(instance),
          arcs_(instance.network().forward),
          budget_(budget),
          visited_(instance.network().node_count),
          marked_(instance.risks().count()),
          uses_(instance.risks().count()) {}

    // Begins a new list. The previous list must have been read to its end.
    void start(Cost most_cost, std::vector<RiskId> marked, std::uint32_t most_marked) {
        for (const RiskId risk : marked_list_) marked_[risk] = false;
        marked_list_ = std::move(marked);
        for (const RiskId risk : marked_list_) marked_[risk] = true;
        most_cost_ = most_cost;
        most_marked_ = most_marked;
        visited_[instance_.source()] = true;
        stack_.push_back({instance_.source(), arcs_.begin(instance_.source()), instance_.cheapest()});
    }

    // Advances to the next path. Returns false if there is none, or if the budget runs out.
    bool next() {
        while (!stack_.empty() && !budget_.exhausted_after_step([] { return std::size_t{0}; })) {
            PathNode& top = stack_.back();
            if (top.next_arc == arcs_.end(top.node) || marked_count_ > most_marked_) {
                retreat();
                continue;
            }
            const ArcId arc = top.next_arc++;
            const NodeId head = arcs_.head[arc];
            if (instance_.reduced_cost(arc) > most_cost_ - top.cost || visited_[head]) continue;
            stack_.push_back({head, arcs_.begin(head), top.cost + instance_.reduced_cost(arc)});
            visited_[head] = true;
            links_.push_back(arcs_.link[arc]);
            for (const RiskId risk : instance_.risks().of(links_.back())) {
                if (!marked_[risk]) continue;
                marked_count_ += uses_[risk] == 0 ? 1 : 0;
                ++uses_[risk];
            }
            if (head == instance_.target() && marked_count_ <= most_marked_ &&
                instance_.limits().admit(instance_.source(), links_))
                return true;
        }
        return false;
    }

    const std::vector<LinkId>& links() const { return links_; }
    Cost cost() const { return stack_.back().cost; }

private:
    struct PathNode {
        NodeId node;
        ArcId next_arc;
        Cost cost;  // so far, plus the distance to the target
    };

    void retreat() {
        visited_[stack_.back().node] = false;
        stack_.pop_back();
        if (links_.empty()) return;
        for (const RiskId risk : instance_.risks().of(links_.back())) {
            if (!marked_[risk]) continue;
            --uses_[risk];
            marked_count_ -= uses_[risk] == 0 ? 1 : 0;
        }
        links_.pop_back();
    }

    const PairInstance& instance_;
    const Adjacency& arcs_;
    Budget& budget_;
    std::vector<bool> visited_, marked_;
    std::vector<RiskId> marked_list_;
    std::vector<std::uint32_t> uses_;
    std::vector<PathNode> stack_;
    std::vector<LinkId> links_;
    Cost most_cost_ = 0;
    std::uint32_t most_marked_ = 0, marked_count_ = 0;
};

}  // namespace

void for_each_tied_pair(const PairInstance& instance, const PairFront::Point& point, Budget& budget,
                        const std::function<bool(const PairFront::Point&)>& visit) {
    if (instance.source() == instance.target()) {
        visit(point);
        return;
    }
    PathWalk first(instance, budget);
    PathWalk second(instance, budget);
    for (first.start(point.cost / 2, {}, 0); first.next();) {
        for (second.start(point.cost - first.cost(), instance.risks_on(first.links()), point.shared); second.next();) {
            assert(first.cost() + second.cost() == point.cost);
            if (second.cost() == first.cost() && second.links() < first.links()) continue;
            if (!visit({point.cost, point.shared, {first.links(), second.links()}})) return;
        }
    }
}

}  // namespace paretopath::protect
