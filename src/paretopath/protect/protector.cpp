// The solver for `protect`: runs pair searches, chooses among their pairs, and describes those.
//
// Problem    The front of the pairs of paths (P, Q), by the total cost c(P) + c(Q) against the number of risks that
//            both have. No one method suits all instances.
// Method     The searches take turns, the one with the least effort so far first, until one of them finishes. They
//            share one front, so each prunes with the others' pairs.
// Invariant  The front is final below the highest cost that any search has proved. If the budget runs out, only that
//            part is answered, unless the user wants only the pairs that share few risks.
// Cost       With n searches, at most about n times what the best of them would take alone.
#include <cassert>
#include "paretopath/protect/algorithms.h"

#include "paretopath/base/error.h"
#include "paretopath/base/text.h"
#include "paretopath/protect/ties.h"

namespace paretopath::protect {
namespace {

class Protector final : public Solver {
public:
    Protector(std::span<const PairSearchFactory> methods, const Model& model, const ProtectOptions& options,
              const ExecutionContext& context)
        : model_(model),
          instance_(model),
          choice_(options.choose),
          scope_{.shared = static_cast<std::uint32_t>(options.max_shared.value_or(kNone)),
                 .within = static_cast<std::uint32_t>(options.within.value_or(choice_ == Choice::fewest ? 0 : kNone))},
          ties_(options.ties),
          most_ties_(options.max_ties),
          cap_text_(options.max_cost ? options.max_cost->text() : "") {
        if (choice_ == Choice::fewest && options.within) fail("--choose fewest and --within exclude each other");
        if (choice_ == Choice::available && instance_.risks().probabilities.empty())
            fail("--choose available needs failure probabilities: give --probabilities or --default-probability");
        if (options.max_cost) scope_.cost = model.criteria[0].cost_within(*options.max_cost).value_or(0);
        for (const PairSearchFactory make : methods) searches_.push_back({make(instance_, front_, context)});
    }

    void solve(const Query& query, Budget& budget, Answer& answer) override {
        if (!instance_.start(query.source, query.targets[0], budget)) return;
        answer.reason = why_out_of_scope();
        if (!answer.reason.empty()) return;
        PairFront::Scope scope = scope_;
        if (scope.shared != kNone) scope.shared -= static_cast<std::uint32_t>(instance_.unavoidable().size());
        front_.reset(scope);
        const Cost proved = find_front(budget, answer.work);
        answer.work.bound_arcs = instance_.arcs_scanned();
        answer.fields.push_back(names_of("unavoidable_risks", instance_.unavoidable()));

        std::vector<Point>& points = front_.points();
        if (!front_.narrowed()) {
            std::erase_if(points, [&](const Point& point) { return point.cost >= proved; });
        } else if (proved != kInfinite && !points.empty()) {
            answer.status = Status::partial;
            answer.reason = "these are the best pairs found, and there may be better";
        }
        if (points.empty() && budget.spent()) return;
        if (points.empty()) {
            answer.reason = fmt::format("--max-shared {} cannot be met: every pair{} shares more", scope_.shared,
                                        model_.limited() || scope_.cost != kInfinite ? " within the limits" : "");
            return;
        }
        if (ties_ || choice_ == Choice::available) {
            answer.pairs = tied_pairs(points, budget);
        } else {
            for (Point& point : points) answer.pairs.push_back(describe(std::move(point)));
        }
    }

    bool follows_limits() const override { return true; }

private:
    using Point = PairFront::Point;
    using Choice = ProtectOptions::Choice;
    // A search with the effort that it has spent on this query. One that is withdrawn gets no further turn.
    struct Contestant {
        enum Stage { not_started, started, withdrawn };

        std::unique_ptr<PairSearch> search;
        std::size_t effort = 0;
        Stage stage = not_started;
    };

    static constexpr std::size_t kEffortPerTurn = 500;

    // Says why no pair can meet --max-cost or --max-shared, if that is plain before any search. Otherwise empty.
    std::string why_out_of_scope() const {
        if (const Cost least = 2 * instance_.cheapest_within_limits(); least > scope_.cost)
            return fmt::format("--max-cost {} cannot be met: the best possible is {}", cap_text_,
                               model_.criteria[0].value_text(least));
        if (instance_.unavoidable().size() <= scope_.shared) return "";
        std::vector<std::string> names = names_of("", instance_.unavoidable()).values;
        for (std::string& name : names) name = quote(name);
        return fmt::format("--max-shared {} cannot be met: every path{} has {}", scope_.shared,
                           model_.limited() ? " within the limits" : "", join(names, ", "));
    }

    // Runs the searches in turns, and returns the cost below which the front is final.
    Cost find_front(Budget& budget, Counters& work) {
        for (Contestant& c : searches_) {
            c.stage = searches_.size() == 1 || c.search->suits() ? Contestant::not_started : Contestant::withdrawn;
            c.effort = c.search->effort_to_start();
        }
        Cost proved = 0;
        Budget::Hold held(budget);  // the searches that are waiting for their turn
        while (proved != kInfinite && !budget.spent()) {
            Contestant& next = *std::ranges::min_element(searches_, {}, [](const Contestant& c) {
                return std::pair(c.stage == Contestant::withdrawn, c.effort);
            });
            held.set(0);
            for (const Contestant& c : searches_) {
                if (c.stage == Contestant::started && &c != &next) held.add(c.search->bytes());
            }
            if (next.stage == Contestant::not_started) try_to_start(next, budget);
            if (next.stage != Contestant::started) continue;
            for (const std::size_t end = next.effort + kEffortPerTurn;
                 next.effort < end && !budget.spent() && next.search->proved() != kInfinite;)
                next.effort += 1 + next.search->step(work);
            if (!budget.spent()) proved = std::max(proved, next.search->proved());
            if (proved != kInfinite) budget.exhausted(instance_.bytes() + next.search->bytes(), work.labels_expanded);
        }
        return proved;
    }

    // Starts a search if its tables fit the memory. Otherwise the search is withdrawn and leaves the query to the
    // others; if it is the last one, the budget is spent instead.
    void try_to_start(Contestant& contestant, Budget& budget) {
        constexpr std::size_t kBytesTooFewToAskAbout = 64 << 20;
        const std::size_t bytes = instance_.bytes() + contestant.search->bytes_to_start();
        const bool has_room = bytes < kBytesTooFewToAskAbout || 2 * bytes < available_memory();
        const bool is_alone =
            std::ranges::count(searches_, Contestant::withdrawn, &Contestant::stage) + 1 == std::ssize(searches_);
        if (!is_alone && (!has_room || !budget.affords(0, bytes))) {
            contestant.stage = Contestant::withdrawn;
            return;
        }
        if (!budget.affords(0, bytes) && budget.exhausted(bytes)) return;
        contestant.search->start();
        contestant.stage = Contestant::started;
    }

    // Lists all pairs that tie with the front's points, or only the most available pairs. A point gets one pair more
    // than --max-ties allows, so that finish_protect() can tell whether the cap struck.
    std::vector<Pair> tied_pairs(const std::vector<Point>& points, Budget& budget) const {
        const bool by_availability = choice_ == Choice::available;
        std::vector<Pair> kept;
        Budget::Hold held(budget);
        double least = HUGE_VAL;
        for (const Point& point : points) {
            std::size_t listed = 0;
            bool any = false;
            const auto consider = [&](const Point& pair) {
                any = true;
                const double down = by_availability ? unavailability(pair).first : 0;
                const bool is_better = down < least * (1 - 1e-12);
                if (is_better) {
                    least = down;
                    kept.clear();
                    held.set(0);
                    listed = 0;
                }
                if ((is_better || (ties_ && down <= least * (1 + 1e-12))) && listed <= most_ties_) {
                    kept.push_back(describe(pair));
                    held.add(bytes_of(kept.back()));
                    ++listed;
                }
                return !budget.exhausted(0) && (by_availability || listed <= most_ties_);
            };
            if (!budget.spent()) for_each_tied_pair(instance_, point, budget, consider);
            if (!any) consider(point);  // the budget has run out
        }
        return kept;
    }

    std::vector<RiskId> shared_risks(const Point& pair) const {
        std::vector<RiskId> shared = common_risks(instance_.risks_on(pair.paths[0]), instance_.risks_on(pair.paths[1]));
        shared.insert(shared.end(), instance_.unavoidable().begin(), instance_.unavoidable().end());
        std::ranges::sort(shared);
        return shared;
    }

    // The probability that both paths are down if risks strike independently, and the part of it due to shared risks.
    std::pair<double, double> unavailability(const Point& pair) const {
        const auto any_strikes = [&](const std::vector<RiskId>& risks) {
            double p = 0;
            for (const RiskId risk : risks) p += (1 - p) * instance_.risks().probabilities[risk];
            return p;
        };
        const std::vector<RiskId> shared = shared_risks(pair);
        double separately = 1;
        for (const std::vector<LinkId>& links : pair.paths) {
            std::vector<RiskId> own;
            std::ranges::set_difference(instance_.risks_on(links), shared, std::back_inserter(own));
            separately *= any_strikes(own);
        }
        const double together = any_strikes(shared);
        return {together + (1 - together) * separately, together};
    }

    Field names_of(std::string name, const std::vector<RiskId>& risks) const {
        Field field{std::move(name), Field::list, {}};
        for (const RiskId risk : risks) field.values.push_back(instance_.risks().names[risk]);
        return field;
    }

    Pair describe(Point point) const {
        const std::vector<RiskId> shared = shared_risks(point);
        assert(shared.size() == point.shared + instance_.unavoidable().size());
        Pair pair{point.cost, static_cast<std::uint32_t>(shared.size()), {}, {names_of("shared_risks", shared)}};
        if (!instance_.risks().probabilities.empty()) {
            const auto [total, together] = unavailability(point);
            pair.fields.push_back(literal_field("unavailability", fmt::format("{:.8g}", total)));
            pair.fields.push_back(literal_field("shared_unavailability", fmt::format("{:.8g}", together)));
        }
        for (std::size_t i = 0; i < 2; ++i)
            pair.paths.at(i) = model_.path_along(instance_.source(), std::move(point.paths.at(i)));
        if (pair.paths[1].costs < pair.paths[0].costs) std::swap(pair.paths[0], pair.paths[1]);
        return pair;
    }

    const Model& model_;
    PairInstance instance_;
    PairFront front_;
    std::vector<Contestant> searches_;
    Choice choice_;
    PairFront::Scope scope_;
    bool ties_;
    std::size_t most_ties_;
    std::string cap_text_;
};

}  // namespace

std::unique_ptr<Solver> make_protector(std::span<const PairSearchFactory> methods, const Model& model,
                                       const ProtectOptions& options, const ExecutionContext& context) {
    return std::make_unique<Protector>(methods, model, options, context);
}

}  // namespace paretopath::protect
