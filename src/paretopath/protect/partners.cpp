// Grows the cheaper path of a pair link by link, for as long as that path can have a partner.
//
// Problem    One pair for each point of the front of total cost against shared risks, within limits on each path.
// Method     Depth-first search over the prefixes of the first path. A prefix has the risks of its links, and those
//            that it cannot escape (risks/risks_ahead.h). It is pruned once no second path could make a wanted pair
//            with it. The partners found lately are tried first, and only then is one searched for (partner_finder.h).
// Invariant  A path has all the risks of its prefixes, and costs no less than their bounds. So each partner of a path
//            is a partner of all its prefixes, and pruning loses no pair.
// Cost       Exponential in the number of links that it takes to rule out every partner. Those are few if few risks
//            may be shared and links have many; where each link has a risk of its own, it lists nearly all paths.
#include "paretopath/protect/algorithms.h"
#include "paretopath/protect/partner_finder.h"

namespace paretopath::protect {
namespace {

class PartnerSearch final : public PairSearch {
public:
    PartnerSearch(PairInstance& instance, PairFront& front)
        : PairSearch(instance, front),
          arcs_(instance.network().forward),
          ahead_(instance),
          finder_(instance, ahead_, front),
          words_(ahead_.words()) {}

    bool suits() const override { return front_.narrowed() || instance_.limits().count() > 0; }
    std::size_t effort_to_start() const override { return instance_.network().arc_count() * words_; }
    std::size_t bytes_to_start() const override { return ahead_.bytes(); }

    void start() override {
        ahead_.find();
        if (instance_.budget().spent()) return;
        on_path_.assign(instance_.network().node_count, false);
        width_ = words_ + instance_.limits().count();
        witnesses_.clear();
        path_.clear();
        choices_.clear();
        rows_.assign(width_, 0);
        enter({instance_.source(), kNone, instance_.cheapest(), 0});
    }

    std::size_t step(Counters& work) override {
        effort_ = 0;
        if (looking_) {
            look_on(work);
        } else if (choices_.size() == path_.back().first_choice) {
            leave();
        } else {
            const ArcId arc = choices_.back();
            choices_.pop_back();
            take(arc);
        }
        return effort_;
    }

    Cost proved() const override { return path_.empty() ? kInfinite : 0; }
    std::size_t bytes() const override {
        return ahead_.bytes() + finder_.bytes() + rows_.capacity() * sizeof(rows_[0]);
    }

private:
    static constexpr std::size_t kWitnesses = 64;

    // A node of the first path's present prefix, with the arc that led there.
    struct PathNode {
        NodeId node;
        ArcId arc;
        Cost cost;                 // so far, plus the distance to the target
        std::size_t first_choice;  // where the node's untried arcs begin in `choices_`
    };
    // A path that was the partner of an earlier prefix.
    struct Witness {
        Cost cost;
        std::vector<RiskBits> risks;
    };

    // The row of the prefix with so many arcs: its set of risks, followed by its use of the limits.
    std::uint64_t* row(std::size_t depth) { return &rows_[depth * width_]; }
    const RiskBits* risks() { return row(path_.size() - 1); }

    void take(ArcId arc) {
        const Cost cost = path_.back().cost + instance_.reduced_cost(arc);
        rows_.resize((path_.size() + 1) * width_);
        std::uint64_t* next = row(path_.size());
        if (front_.to_beat(2 * cost) == 0 || !instance_.limits().extend(risks() + words_, arc, next + words_)) return;
        for (std::size_t w = 0; w < words_; ++w) next[w] = risks()[w] | ahead_.of(arc)[w];
        enter({arcs_.head[arc], arc, cost, choices_.size()});
    }

    void enter(const PathNode& next) {
        path_.push_back(next);
        on_path_[next.node] = true;
        looking_ = next.node == instance_.target() || !has_witness();
        looking_ ? finder_.start(risks(), next.cost) : list_choices();
    }

    void leave() {
        on_path_[path_.back().node] = false;
        path_.pop_back();
        looking_ = false;
    }

    // Stacks the arcs that can extend the prefix. That of least reduced cost comes last, and so is taken first.
    void list_choices() {
        const NodeId node = path_.back().node;
        for (ArcId arc = arcs_.begin(node); arc < arcs_.end(node); ++arc) {
            if (ahead_.leads_on(arc) && !on_path_[arcs_.head[arc]]) choices_.push_back(arc);
        }
        std::ranges::sort(std::span(choices_).subspan(path_.back().first_choice), std::greater{},
                          [&](ArcId arc) { return instance_.reduced_cost(arc); });
    }

    // Whether a remembered path is a partner of the present prefix. If so, that path moves to the head of the list.
    bool has_witness() {
        const auto found = std::ranges::find_if(witnesses_, [&](const Witness& witness) {
            std::uint32_t shared = 0;
            for (std::size_t w = 0; w < words_; ++w) shared += count_of(witness.risks[w] & risks()[w]);
            effort_ += 1 + words_ / 16;
            return shared < front_.to_beat(least_pair_cost(path_.back().cost, witness.cost));
        });
        if (found == witnesses_.end()) return false;
        std::rotate(witnesses_.begin(), found, found + 1);
        return true;
    }

    void remember(const PartnerFinder::Partner& partner) {
        Witness witness{partner.cost, std::vector<RiskBits>(words_)};
        for (const ArcId arc : partner.arcs) {
            for (std::size_t w = 0; w < words_; ++w) witness.risks[w] |= ahead_.of(arc)[w];
        }
        if (witnesses_.size() == kWitnesses) witnesses_.pop_back();
        witnesses_.insert(witnesses_.begin(), std::move(witness));
    }

    // Advances the search for a partner by one label. A prefix needs one partner to go on. A whole path is paired with
    // every partner that improves the front.
    void look_on(Counters& work) {
        if (finder_.finished()) return leave();
        const std::optional<PartnerFinder::Partner> partner = finder_.step(effort_, work);
        if (!partner) return;
        remember(*partner);
        if (path_.back().node != instance_.target()) {
            looking_ = false;
            return list_choices();
        }
        PairFront::Point point{path_.back().cost + partner->cost, partner->shared, {}};
        for (const PathNode& on_path : std::span(path_).subspan(1)) point.paths[0].push_back(arcs_.link[on_path.arc]);
        for (const ArcId arc : partner->arcs) point.paths[1].push_back(arcs_.link[arc]);
        front_.insert(std::move(point));
    }

    const Adjacency& arcs_;
    RisksAhead ahead_;
    PartnerFinder finder_;
    std::size_t words_, width_ = 0, effort_ = 0;
    std::vector<PathNode> path_;
    std::vector<std::uint64_t> rows_;
    std::vector<ArcId> choices_;
    std::vector<bool> on_path_;
    std::vector<Witness> witnesses_;
    bool looking_ = false;  // whether `finder_` is searching for a partner of the present prefix
};

}  // namespace

std::unique_ptr<PairSearch> make_partner_search(PairInstance& instance, PairFront& front,
                                                const ExecutionContext& /*context*/) {
    return std::make_unique<PartnerSearch>(instance, front);
}

}  // namespace paretopath::protect
