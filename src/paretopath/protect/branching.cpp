// Branch and bound on shared risks.
//
// Problem    One pair for each point of the front of total cost against shared risks.
// Method     A branch (A, B, S) bars the risks A to the first path and B to the second, and *pays* for the risks S: it
//            counts them as shared. The cheapest path without A and the cheapest without B form a pair, whose cost is
//            a lower bound for the branch. If that pair shares a risk r outside S, the branch splits into (A + r, B,
//            S), (A, B + r, S) and (A, B, S + r). Branches are taken cheapest first, and the path for a set of barred
//            risks is found only once.
// Invariant  Every pair lies in a branch that pays only for risks that the pair shares. So a branch is dropped if a
//            known pair is no dearer than its bound and shares at most |S| risks.
// Cost       At most two A* searches a branch. The number of branches is exponential in the risks that the cheap paths
//            share, but does not grow with the number of risks in the network.
#include <cassert>
#include <deque>
#include <queue>
#include <unordered_map>
#include "paretopath/protect/algorithms.h"

#include "paretopath/base/storage/hash.h"

namespace paretopath::protect {
namespace {

class RiskBranching final : public PairSearch {
public:
    using PairSearch::PairSearch;

    void start() override {
        routes_.clear();
        payments_.clear();
        queue_ = {};
        route_bytes_ = 0;
        dead_ends_.assign(instance_.risks().count(), 0);
        depth_of_.resize(instance_.risks().count());
        const CheapestPath* cheapest = route_around({});
        if (cheapest->cost != kInfinite) queue_.push({2 * cheapest->cost, 0, kNone, {cheapest, cheapest}});
    }

    std::size_t step(Counters& work) override {
        const Branch branch = queue_.top();
        queue_.pop();
        if (branch.paid >= front_.to_beat(branch.cost)) {
            ++work.labels_dominated;
            return 2;
        }
        ++work.labels_expanded;
        const std::size_t arcs_before = instance_.arcs_scanned();
        const auto [first, second] = branch.routes;
        std::vector<RiskId> shared = common_risks(first->risks, second->risks);
        if (const auto count = static_cast<std::uint32_t>(shared.size()); count < front_.to_beat(branch.cost))
            front_.insert({branch.cost, count, {first->links, second->links}});
        for (std::uint32_t at = branch.last_payment; at != kNone; at = payments_[at].before)
            std::erase(shared, payments_[at].risk);
        if (branch.paid < front_.to_beat(branch.cost)) split_on(choose(shared, *first, *second), branch, work);
        return kEffortPerBranch + first->risks.size() + second->risks.size() + instance_.arcs_scanned() - arcs_before;
    }

    Cost proved() const override {
        return queue_.empty() || front_.to_beat(queue_.top().cost) == 0 ? kInfinite : queue_.top().cost;
    }

    std::size_t bytes() const override {
        return route_bytes_ + 2 * queue_.size() * sizeof(Branch) + payments_.size() * sizeof(Payment);
    }

private:
    static constexpr std::size_t kEffortPerBranch = 40;

    // The cheapest path that avoids a set of barred risks. Its cost is kInfinite if there is none.
    struct CheapestPath {
        const std::vector<RiskId>* barred = nullptr;
        Cost cost = 0;
        std::vector<LinkId> links;
        std::vector<RiskId> risks;
        std::vector<std::uint32_t> depths;  // of each risk: the links between it and the nearer end
    };
    // The risks that a branch pays for, as a list that shares its tail with the parent's.
    struct Payment {
        RiskId risk;
        std::uint32_t before;
    };
    struct Branch {
        Cost cost;
        std::uint32_t paid, last_payment;
        std::array<const CheapestPath*, 2> routes;
        bool operator<(const Branch& other) const { return std::tie(cost, paid) > std::tie(other.cost, other.paid); }
    };
    struct HashOfRisks {
        std::size_t operator()(const std::vector<RiskId>& risks) const { return hash_array(risks); }
    };

    std::vector<std::uint32_t> depths_of(const CheapestPath& route) {
        const auto count = static_cast<std::uint32_t>(route.links.size());
        for (std::uint32_t left = (count + 1) / 2; left > 0; --left) {
            const std::uint32_t depth = left - 1;
            for (const LinkId link : {route.links[depth], route.links[count - 1 - depth]}) {
                for (const RiskId risk : instance_.risks().of(link)) depth_of_[risk] = depth;
            }
        }
        std::vector<std::uint32_t> depths(route.risks.size());
        std::ranges::transform(route.risks, depths.begin(), [&](RiskId risk) { return depth_of_[risk]; });
        return depths;
    }

    const CheapestPath* route_around(std::vector<RiskId> barred) {
        const auto [entry, fresh] = routes_.try_emplace(std::move(barred));
        CheapestPath& route = entry->second;
        if (!fresh) return &route;
        route.barred = &entry->first;
        route.cost = instance_.route_around(entry->first, route.links);
        route.risks = instance_.risks_on(route.links);
        route.depths = depths_of(route);
        route_bytes_ += 2 * sizeof(*entry) + 4 * (entry->first.size() + route.links.capacity() +
                                                  route.risks.capacity() + route.depths.size());
        return &route;
    }

    // Chooses the shared risk to branch on. It prefers a risk that is likely to be hard to avoid, since those branches
    // end soonest: one whose barring has often left no path, or one near an end of the paths, where there are few ways
    // around.
    RiskId choose(const std::vector<RiskId>& shared, const CheapestPath& first, const CheapestPath& second) const {
        assert(!shared.empty());  // or the pair itself would have ended the branch
        const auto distance_from_ends = [&](const CheapestPath& route, RiskId risk) {
            return route
                .depths[static_cast<std::size_t>(std::ranges::lower_bound(route.risks, risk) - route.risks.begin())];
        };
        return std::ranges::min(shared, {}, [&](RiskId risk) {
            return static_cast<double>(1 + distance_from_ends(first, risk) + distance_from_ends(second, risk)) /
                   (1.0 + dead_ends_[risk]);
        });
    }

    void split_on(RiskId risk, const Branch& branch, Counters& work) {
        // While both paths are under the same bars, barring the risk to the second mirrors barring it to the first.
        for (std::size_t side = 0; side < (branch.routes[0] == branch.routes[1] ? 1U : 2U); ++side) {
            std::vector<RiskId> barred = *branch.routes[side]->barred;
            barred.insert(std::ranges::upper_bound(barred, risk), risk);
            Branch child = branch;
            child.routes[side] = route_around(std::move(barred));
            if (child.routes[side]->cost == kInfinite) {
                ++dead_ends_[risk];
                continue;
            }
            child.cost = child.routes[0]->cost + child.routes[1]->cost;
            assert(child.cost >= branch.cost);
            offer(child, work);
        }
        payments_.push_back({risk, branch.last_payment});
        offer({branch.cost, branch.paid + 1, static_cast<std::uint32_t>(payments_.size() - 1), branch.routes}, work);
    }

    void offer(const Branch& branch, Counters& work) {
        ++work.labels_made;
        if (branch.paid < front_.to_beat(branch.cost)) {
            queue_.push(branch);
        } else {
            ++work.labels_dominated;
        }
    }

    std::unordered_map<std::vector<RiskId>, CheapestPath, HashOfRisks> routes_;
    std::deque<Payment> payments_;
    std::priority_queue<Branch> queue_;
    std::vector<std::uint32_t> dead_ends_, depth_of_;
    std::size_t route_bytes_ = 0;
};

}  // namespace

std::unique_ptr<PairSearch> make_risk_branching(PairInstance& instance, PairFront& front,
                                                const ExecutionContext& /*context*/) {
    return std::make_unique<RiskBranching>(instance, front);
}

}  // namespace paretopath::protect
