#include "paretopath/plan/window_search.h"

#include <cassert>
#include <numeric>

#include "paretopath/base/bits.h"
#include "paretopath/search/label_path.h"

namespace paretopath::plan {
namespace {

constexpr std::uint32_t kBarredNode = kNone - 1;
// In a small-world graph two searches meet after about the square root of its arcs.
constexpr double kFirstArcsPerRoot = 4;
constexpr std::size_t kBoundGrowth = 3;

// Removes `taken` from sorted, disjoint windows.
void subtract(std::vector<Window>& pieces, Window taken) {
    for (auto piece = pieces.begin(); piece != pieces.end() && piece->first <= taken.last;) {
        if (piece->last < taken.first) {
            ++piece;
        } else if (piece->first < taken.first && piece->last > taken.last) {
            const Window after{taken.last + 1, piece->last};
            piece->last = taken.first - 1;
            pieces.insert(piece + 1, after);
            return;
        } else if (piece->first < taken.first) {
            piece->last = taken.first - 1;
            ++piece;
        } else if (piece->last > taken.last) {
            piece->first = taken.last + 1;
        } else {
            piece = pieces.erase(piece);
        }
    }
}

}  // namespace

WindowSearch::WindowSearch(const Network& network, const Timetable& timetable)
    : network_(network),
      onward_(network.forward),
      timetable_(timetable),
      dimensions_(network.dimensions()),
      bounds_(dimensions_),
      window_ranges_(timetable.size()),
      last_settled_(network.node_count, kNone) {}

std::span<const Window> WindowSearch::windows(LinkId link) {
    WindowRange& range = window_ranges_[link];
    if (range.begin == kNone) {
        looked_up_.push_back(link);
        range.begin = static_cast<std::uint32_t>(windows_.size());
        timetable_.append_starts(link, request_.demand, windows_);
        range.end = static_cast<std::uint32_t>(windows_.size());
    }
    return {windows_.data() + range.begin, windows_.data() + range.end};
}

void WindowSearch::start(const PlanRequest& request) {
    request_ = request;
    for (const LinkId link : looked_up_) window_ranges_[link] = {};
    looked_up_.clear();
    windows_.clear();
    for (kernels::Dijkstra& search : bounds_) search.start(network_.node_count, {&request.target, 1});
    bound_arcs_ = arcs_left_ = 0;
}

bool WindowSearch::wide_enough(const Cost* arc) const {
    bool within = true;
    for (const std::uint32_t d : Bits(network_.bottlenecks)) within &= arc[d] <= request_.limits[d];
    return within;
}

void WindowSearch::grow_bounds(Budget& budget, Counters& work) {
    const PhaseTimer timer(work, Phase::bounds);
    const auto first_arcs =
        static_cast<std::size_t>(kFirstArcsPerRoot * std::sqrt(static_cast<double>(network_.arc_count())));
    bound_arcs_ = std::max(1 + first_arcs, kBoundGrowth * bound_arcs_);
    bool whole = true;
    const Adjacency& arcs = network_.backward;
    for (std::uint32_t d = 0; d < dimensions_; ++d) {
        kernels::Dijkstra& search = bounds_[d];
        const auto extend = [&](Cost distance, ArcId arc) {
            const Cost beyond = network_.combine(d, distance, arcs.cost(arc)[d]);
            const bool useful = beyond <= request_.limits[d] && beyond < search.tentative(arcs.head[arc]);
            return useful && wide_enough(arcs.cost(arc)) && !windows(arcs.link[arc]).empty() ? beyond : kInfinite;
        };
        work.bound_arcs -= search.arcs_scanned();
        // Pause on reaching the source: bounds that go so far are often enough.
        const bool past_source = search.exact(request_.source);
        search.advance(arcs.arrays(), extend, [&] {
            return search.arcs_scanned() >= bound_arcs_ || (!past_source && search.exact(request_.source)) ||
                   budget.exhausted_after_step([&] { return bytes(); });
        });
        work.bound_arcs += search.arcs_scanned();
        whole &= search.finished();
    }
    arcs_left_ = whole ? kInfinite : 2 * bound_arcs_;
}

WindowSearch::Subproblem WindowSearch::whole_problem(Subproblem::Goal goal, std::uint32_t objectives) const {
    Subproblem subproblem{
        goal, std::vector<std::uint32_t>(objectives), 1, request_.source, Costs(dimensions_), {request_.demand.starts}};
    std::iota(subproblem.order.begin(), subproblem.order.end(), 0);
    return subproblem;
}

bool WindowSearch::estimate(NodeId node, Cost* path_costs) const {
    for (std::uint32_t d = 0; d < dimensions_; ++d) {
        const Cost bound = bounds_[d].lower_bound(node);
        if (bound == kInfinite) return false;
        path_costs[d] = network_.combine(d, path_costs[d], bound);
        if (path_costs[d] > request_.limits[d]) return false;
    }
    return true;
}

bool WindowSearch::later(const Entry& a, const Entry& b) const {
    if (a.lead != b.lead) return a.lead > b.lead;
    for (const std::uint32_t d : subproblem_->order) {
        if (estimates(a.label)[d] != estimates(b.label)[d]) return estimates(a.label)[d] > estimates(b.label)[d];
    }
    return std::pair(labels_[a.label].starts.first, b.label) > std::pair(labels_[b.label].starts.first, a.label);
}

void WindowSearch::push(const Label& label, const Cost* path_costs, const Cost* path_estimates) {
    assert(label.starts.first <= label.starts.last);
    if (labels_.size() == kBarredNode) throw std::bad_alloc();
    const Cost lead = subproblem_->goal == Subproblem::earliest ? static_cast<Cost>(label.starts.first + kEndOfTime)
                                                                : path_estimates[subproblem_->order[0]];
    queue_.push_back({lead, static_cast<std::uint32_t>(labels_.size())});
    labels_.push_back(label);
    for (std::uint32_t d = 0; d < dimensions_; ++d) estimates_.push_back(path_estimates[d]);
    for (std::uint32_t d = 0; d < dimensions_; ++d) estimates_.push_back(path_costs[d]);
    std::ranges::push_heap(queue_, [&](const Entry& a, const Entry& b) { return later(a, b); });
}

bool WindowSearch::covered_by_found(const Cost* path_estimates) const {
    const auto covers = [&](const TimedPath& path) {
        return std::ranges::all_of(subproblem_->order,
                                   [&](std::uint32_t d) { return path.costs[d] <= path_estimates[d]; });
    };
    const bool may_be_covered = least_last_found_ <= path_estimates[subproblem_->order.back()];
    return (may_be_covered && std::any_of(found_.rbegin(), found_.rend(), covers)) ||
           std::any_of(subproblem_->known.rbegin(), subproblem_->known.rend(), covers);
}

bool WindowSearch::dominates(std::uint32_t settled, const Cost* path_estimates) const {
    return std::ranges::all_of(compared_, [&](std::uint32_t d) { return estimates(settled)[d] <= path_estimates[d]; });
}

void WindowSearch::undominated_starts(NodeId node, const Cost* path_estimates, Window starts,
                                      std::vector<Window>& pieces) const {
    pieces.assign(1, starts);
    for (std::uint32_t old = last_settled_[node]; old != kNone && !pieces.empty(); old = labels_[old].settled_before) {
        if (labels_[old].least_last > last_compared(path_estimates)) break;
        if (dominates(old, path_estimates)) subtract(pieces, labels_[old].starts);
    }
}

void WindowSearch::expand(std::uint32_t id, Budget& budget, Counters& work) {
    const NodeId node = labels_[id].node;
    const std::uint32_t before = last_settled_[node];
    if (before == kNone) touched_.push_back(node);
    labels_[id].settled_before = before;
    labels_[id].least_last =
        std::min(last_compared(estimates(id)), before == kNone ? kInfinite : labels_[before].least_last);
    last_settled_[node] = id;
    const Adjacency& arcs = network_.forward;
    arcs_left_ -= std::min<std::size_t>(arcs_left_, arcs.end(node) - arcs.begin(node));
    std::array<Cost, kMaxDimensions> next;
    std::array<Cost, kMaxDimensions> estimated;
    const NodeId came_from = labels_[id].parent == kNone ? kNone : labels_[labels_[id].parent].node;
    onward_.for_each(node, came_from, [&](ArcId arc) {
        const NodeId head = arcs.head[arc];
        if (last_settled_[head] == kBarredNode) return true;
        if (labels_[id].parent == kNone && std::ranges::count(subproblem_->barred_first_links, arcs.link[arc]) > 0)
            return true;
        for (std::uint32_t d = 0; d < dimensions_; ++d)
            estimated[d] = next[d] = network_.combine(d, costs(id)[d], arcs.cost(arc)[d]);
        ++work.labels_made;
        // Each arc is compared with every path found, so a node with very many arcs must watch the budget itself.
        if (work.labels_made % 1024 == 0 && budget.exhausted(bytes())) return false;
        if (!estimate(head, estimated.data()) || covered_by_found(estimated.data())) return true;
        // A quick test against the label settled last at the head; the full one comes when the new label is popped.
        if (const std::uint32_t last = last_settled_[head]; last != kNone && dominates(last, estimated.data()) &&
                                                            labels_[last].starts.first <= pieces_.front().first &&
                                                            labels_[last].starts.last >= pieces_.back().last) {
            return true;
        }
        const std::span<const Window> own = windows(arcs.link[arc]);
        for (const Window& piece : pieces_) {
            for (auto window = std::ranges::lower_bound(own, piece.first, {}, &Window::last);
                 window != own.end() && window->first <= piece.last; ++window) {
                const Window both{std::max(piece.first, window->first), std::min(piece.last, window->last)};
                push({both, head, id, arcs.link[arc], kNone}, next.data(), estimated.data());
            }
        }
        return true;
    });
}

void WindowSearch::record(std::uint32_t id) {
    found_.push_back({links_to(labels_, id), {costs(id), costs(id) + dimensions_}, labels_[id].starts.first});
    least_last_found_ = std::min(least_last_found_, costs(id)[subproblem_->order.back()]);
    bytes_found_ += bytes_when_described(found_.back().links.size());
}

void WindowSearch::reset(const Subproblem& subproblem) {
    subproblem_ = &subproblem;
    for (const NodeId node : touched_) last_settled_[node] = kNone;
    touched_.assign(subproblem.barred_nodes.begin(), subproblem.barred_nodes.end());
    for (const NodeId node : touched_) last_settled_[node] = kBarredNode;
    labels_.clear();
    estimates_.clear();
    queue_.clear();
    found_.clear();
    least_last_found_ = kInfinite;
    bytes_found_ = 0;
    // For one best path, the label that was settled first is the better one, unless it has used more of some limit. So
    // only the limited dimensions are compared.
    compared_.clear();
    for (std::uint32_t d = 0; d < dimensions_; ++d) {
        if (request_.limits[d] != kInfinite ||
            (subproblem.goal == Subproblem::front && std::ranges::count(subproblem.order, d) > 0))
            compared_.push_back(d);
    }
}

std::size_t WindowSearch::bytes() const {
    std::size_t bounds = 0;
    for (const kernels::Dijkstra& search : bounds_) bounds += search.bytes();
    return bounds + bytes_found_ + labels_.capacity() * sizeof(Label) + estimates_.capacity() * sizeof(Cost) +
           queue_.capacity() * sizeof(Entry) + windows_.capacity() * sizeof(Window);
}

bool WindowSearch::attempt(const Subproblem& subproblem, Budget& budget, Counters& work) {
    const PhaseTimer timer(work, Phase::search);
    reset(subproblem);
    if (Costs first = subproblem.costs; estimate(subproblem.root, first.data())) {
        for (const Window& starts : subproblem.starts)
            push({starts, subproblem.root, kNone, kNone, kNone}, subproblem.costs.data(), first.data());
    }
    while (!queue_.empty() && found_.size() < subproblem.wanted &&
           !budget.exhausted_after_step([&] { return bytes(); })) {
        if (arcs_left_ == 0) return false;
        std::ranges::pop_heap(queue_, [&](const Entry& a, const Entry& b) { return later(a, b); });
        const std::uint32_t id = queue_.back().label;
        queue_.pop_back();
        pieces_.clear();
        if (!covered_by_found(estimates(id)))
            undominated_starts(labels_[id].node, estimates(id), labels_[id].starts, pieces_);
        ++(pieces_.empty() ? work.labels_dominated : work.labels_expanded);
        if (pieces_.empty()) continue;
        if (labels_[id].node == request_.target) {
            record(id);
        } else {
            expand(id, budget, work);
        }
    }
    return true;
}

WindowSearch::Solutions WindowSearch::run(const Subproblem& subproblem, Budget& budget, Counters& work) {
    bool finished = false;
    for (std::size_t attempts = 0; !finished && attempts < subproblem.most_attempts; ++attempts) {
        if (arcs_left_ == 0) grow_bounds(budget, work);
        finished = attempt(subproblem, budget, work);
    }
    return {std::move(found_), !finished};
}

}  // namespace paretopath::plan
