#include "paretopath/ranked/baselines/yen.h"

#include "paretopath/base/error.h"
#include "paretopath/search/shortest/lexicographic_dijkstra.h"

namespace paretopath::ranked::baselines {
namespace {

template <std::size_t Words>
class YenMethod final : public Ranking::Method {
public:
    YenMethod(Packing packing, Network network) : packing_(std::move(packing)), network_(std::move(network)) {}

    void start(NodeId source, NodeId target) override {
        source_ = source;
        target_ = target;
        candidates_.clear();
        bytes_ = 0;
        latest_.reset();
        started_ = false;
    }

    const std::vector<ArcId>* next(Budget& budget) override {
        blocked_.reset(network_.node_count);
        if (!started_) add_spur_path({}, source_, budget);
        started_ = true;
        if (latest_) deviate_from(*latest_, budget);
        latest_.reset();
        if (candidates_.empty() || budget.exhausted(bytes_ + tree_.bytes())) return nullptr;
        std::ranges::pop_heap(candidates_, std::greater{}, &Candidate::weight);
        latest_ = std::move(candidates_.back());
        candidates_.pop_back();
        return &latest_->arcs;
    }

private:
    struct Candidate {
        Weight<Words> weight;
        std::vector<ArcId> arcs;
        std::size_t deviation = 0;  // the number of arcs in its root
        std::vector<ArcId> barred;  // the arcs that its spur path may not begin with
    };

    Weight<Words> weight_after(const Weight<Words>& before, ArcId arc) const {
        return packing_.join(before, packing_.pack<Words>(network_.forward.cost(arc)));
    }

    void deviate_from(const Candidate& path, Budget& budget) {
        Candidate root;
        NodeId spur = source_;
        for (const ArcId arc : path.arcs) {
            if (root.deviation >= path.deviation && !budget.spent()) {
                root.barred = root.deviation == path.deviation ? path.barred : std::vector<ArcId>{};
                root.barred.push_back(arc);
                add_spur_path(root, spur, budget);
            }
            blocked_.mark(spur);
            spur = network_.forward.head[arc];
            root.weight = weight_after(root.weight, arc);
            root.arcs.push_back(arc);
            ++root.deviation;
        }
    }

    // Extends a root by its shortest spur path, if it has one, and adds the whole path to the candidates.
    void add_spur_path(Candidate root, NodeId spur, Budget& budget) {
        const Adjacency& arcs = network_.forward;
        tree_.start(network_.node_count, spur);
        for (NodeId node = tree_.settle_next(); node != target_; node = tree_.settle_next()) {
            if (node == kNone || budget.exhausted_after_step([&] { return bytes_ + tree_.bytes(); })) return;
            ++work.labels_expanded;
            for (ArcId arc = arcs.begin(node); arc < arcs.end(node); ++arc) {
                if (blocked_[arcs.head[arc]] || (node == spur && std::ranges::count(root.barred, arc) > 0)) continue;
                tree_.offer(arcs.head[arc], weight_after(tree_[node].distance, arc), node, arc);
            }
        }
        for (NodeId node = target_; node != spur; node = tree_[node].parent) root.arcs.push_back(tree_[node].arc);
        std::reverse(root.arcs.begin() + static_cast<std::ptrdiff_t>(root.deviation), root.arcs.end());
        root.weight = packing_.join(root.weight, tree_[target_].distance);
        bytes_ += sizeof root + (root.arcs.capacity() + root.barred.capacity()) * sizeof(ArcId);
        ++work.labels_made;
        candidates_.push_back(std::move(root));
        std::ranges::push_heap(candidates_, std::greater{}, &Candidate::weight);
    }

    Packing packing_;
    Network network_;
    NodeId source_ = 0, target_ = 0;
    LexicographicDijkstra<Words> tree_;
    NodeMarks blocked_;
    std::vector<Candidate> candidates_;
    std::optional<Candidate> latest_;
    std::size_t bytes_ = 0;
    bool started_ = false;
};

}  // namespace

Yen::Yen()
    : Ranking([](const Packing& packing, const Network& network, const Costs& limits) {
          if (std::ranges::any_of(limits, [](Cost limit) { return limit != kInfinite; })) {
              fail("the algorithm yen cannot honour a limit on a sum or a product; auto can");
          }
          return make_for<Method, YenMethod>(packing, network);
      }) {}

}  // namespace paretopath::ranked::baselines
