#include "paretopath/search/k_shortest/path_ranking.h"

#include "paretopath/search/k_shortest/spur_path_search.h"

namespace paretopath::inline search {
namespace {

template <std::size_t Words>
class PostponedRanking final : public Ranking::Method {
public:
    PostponedRanking(const Packing& packing, const Network& network, const Costs& limits)
        : network_(network), spur_search_(packing, network, limits) {}

    void start(NodeId source, NodeId target) override {
        spur_search_.start(target);
        start_again(source, target);
    }

    void start_again(NodeId source, NodeId /*target*/) override {
        source_ = source;
        paths_.assign(1, {});
        queue_.assign(1, {.arc = kNone});
        bytes_ = 0;
        unbranched_ = kNone;
    }

    const std::vector<ArcId>* next(Budget& budget) override {
        if (unbranched_ != kNone) queue_more_classes(unbranched_, {}, budget);
        unbranched_ = kNone;
        while (!queue_.empty() && !budget.exhausted(bytes())) {
            std::ranges::pop_heap(queue_, std::greater{}, &PathClass::order);
            PathClass least = queue_.back();
            queue_.pop_back();
            if (least.last_queued) queue_more_classes(least.path, least, budget);
            least.last_queued = false;
            if (!least.solved && !solve(least, budget)) continue;
            if (!queue_.empty() && least.bound > queue_.front().bound) {
                push(least);
                continue;
            }
            unbranched_ = least.path;
            work.bound_arcs = spur_search_.nodes_reached() * network_.arc_count() / network_.node_count;
            return budget.spent() ? nullptr : &paths_[least.path].arcs;
        }
        return nullptr;
    }

private:
    using Length = Weight<Words>;
    using SpurOutcome = typename SpurPathSearch<Words>::SpurOutcome;

    // The labels that the first search of a class may take before it can be postponed. Each later search gets four
    // times as many.
    static constexpr std::size_t kFirstSteps = 64;

    // The best path of a class.
    struct SolvedPath {
        std::vector<ArcId> arcs;
        std::uint32_t fixed = 0;  // how many of its first arcs all paths of the class share
        std::uint32_t batch = 3;  // how many of the classes that deviate from it to queue next
    };
    // The paths that follow `path` for `position` arcs and then take `arc`. Once solved, `path` is the best of them.
    struct PathClass {
        Length bound;
        std::uint32_t path = 0, position = 0;
        ArcId arc = 0;
        std::uint8_t attempts = 0;
        bool solved = false;
        bool last_queued = false;  // it is the worst of its batch, so the next batch is due when it leaves the queue

        auto order() const { return std::tuple(bound, !solved, arc); }
    };

    std::size_t bytes() const {
        return bytes_ + spur_search_.bytes() + queue_.capacity() * sizeof(PathClass) +
               paths_.capacity() * sizeof(SolvedPath);
    }

    void push(const PathClass& entry) {
        queue_.push_back(entry);
        std::ranges::push_heap(queue_, std::greater{}, &PathClass::order);
    }

    // Follows a prefix from the source: blocks the nodes that its arcs leave, adds their weights to `length`, and
    // returns the node at its end.
    NodeId block(std::span<const ArcId> arcs, Length& length) {
        blocked_.reset(network_.node_count);
        NodeId node = source_;
        for (const ArcId arc : arcs) {
            blocked_.mark(node);
            node = network_.forward.head[arc];
            length = spur_search_.after(length, arc);
        }
        return node;
    }

    // Queues the next batch of the classes that deviate from path `id`: the best of those that rank after `previous`.
    // Most classes are never needed, so the first batch is small, and each is twice as large as the one before.
    void queue_more_classes(std::uint32_t id, const std::optional<PathClass>& previous, Budget& budget) {
        const Adjacency& arcs = network_.forward;
        SolvedPath& path = paths_[id];
        Length length;
        NodeId node = block(std::span(path.arcs).first(path.fixed), length);
        best_.clear();
        for (std::uint32_t position = path.fixed; position < path.arcs.size(); ++position) {
            blocked_.mark(node);
            for (ArcId arc = arcs.begin(node); arc < arcs.end(node); ++arc) {
                if (arc == path.arcs[position] || blocked_[arcs.head[arc]]) continue;
                const Length* rest = spur_search_.distance(arcs.head[arc], budget);
                if (rest == nullptr) continue;
                const PathClass entry{spur_search_.join(spur_search_.after(length, arc), *rest), id, position, arc};
                if (!previous || entry.order() > previous->order()) keep_if_among_best(entry, path.batch);
            }
            length = spur_search_.after(length, path.arcs[position]);
            node = arcs.head[path.arcs[position]];
        }
        if (best_.size() == path.batch) best_.front().last_queued = true;
        path.batch *= 2;
        work.labels_made += best_.size();
        for (const PathClass& entry : best_) push(entry);
    }

    void keep_if_among_best(const PathClass& entry, std::size_t count) {
        if (best_.size() == count) {
            if (entry.order() > best_.front().order()) return;
            std::ranges::pop_heap(best_, {}, &PathClass::order);
            best_.pop_back();
        }
        best_.push_back(entry);
        std::ranges::push_heap(best_, {}, &PathClass::order);
    }

    // Searches for the best path of a class, and returns whether it was found. A postponed class returns to the queue
    // with a higher bound, and an empty class is dropped.
    bool solve(PathClass& entry, Budget& budget) {
        ++work.labels_expanded;
        route_.assign(paths_[entry.path].arcs.begin(), paths_[entry.path].arcs.begin() + entry.position);
        if (entry.arc != kNone) route_.push_back(entry.arc);
        const auto fixed = static_cast<std::uint32_t>(route_.size());
        entry.bound = {};
        const NodeId from = block(route_, entry.bound);
        const std::size_t steps = kFirstSteps << 2 * entry.attempts;
        ++entry.attempts;
        const SpurOutcome outcome = spur_search_.find(route_, from, entry.bound, blocked_, steps,
                                                      queue_.empty() ? nullptr : &queue_.front().bound, budget);
        if (outcome == SpurOutcome::postponed) push(entry);
        if (outcome != SpurOutcome::found) return false;
        entry.solved = true;
        entry.path = static_cast<std::uint32_t>(paths_.size());
        paths_.push_back({route_, fixed});
        bytes_ += route_.size() * sizeof(ArcId);
        return true;
    }

    Network network_;
    SpurPathSearch<Words> spur_search_;
    NodeId source_ = 0;
    std::vector<SolvedPath> paths_;
    std::vector<PathClass> queue_, best_;
    std::vector<ArcId> route_;
    NodeMarks blocked_;
    std::uint32_t unbranched_ = kNone;  // the path listed last, until its first classes are queued
    std::size_t bytes_ = 0;
};

}  // namespace

PathRanking::PathRanking()
    : Ranking([](const Packing& packing, const Network& network, const Costs& limits) {
          return make_for<Method, PostponedRanking>(packing, network, limits);
      }) {}

}  // namespace paretopath::inline search
