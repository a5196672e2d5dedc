#include "paretopath/pareto/astar.h"

#include "paretopath/base/error.h"
#include "paretopath/pareto/bands.h"
#include "paretopath/pareto/segments.h"

namespace paretopath::pareto {
namespace {

// The engine lists the labels of all nodes together.
void keep_front_of_each_node(std::vector<Path>& paths, std::size_t objectives) {
    std::ranges::stable_sort(paths, {}, &Path::target);
    std::vector<Path> kept;
    for (auto first = paths.begin(); first != paths.end();) {
        const auto last =
            std::find_if(first, paths.end(), [&](const Path& path) { return path.target != first->target; });
        std::vector<Path> front(std::make_move_iterator(first), std::make_move_iterator(last));
        keep_front(front, objectives);
        std::ranges::move(front, std::back_inserter(kept));
        first = last;
    }
    paths = std::move(kept);
    sort_best_first(paths);
}

class AStar final : public Solver {
public:
    AStar(const Model& model, const ParetoOptions& options, const Tuning& tuning)
        : model_(model),
          search_(tuning, options.bounds == ParetoOptions::Bounds::whole),
          segments_(tuning),
          threads_(tuning.threads),
          split_(options.split),
          contract_(options.contract),
          trace_file_(options.record_checks.value_or("")) {
        task_.objectives = model.objectives;
        task_.limits = model.limits;
        task_.lead = choose_lead(model.network, model.objectives);
        if (options.epsilon) task_.epsilon = {*options.epsilon->scaled(9, Rounding::down), -9};
        for (std::uint32_t d = 0; d < model.objectives; ++d)
            task_.plain_sums |= model.criteria[d].kind == Kind::sum ? 1U << d : 0;
        if (!trace_file_.empty()) {
            if (model.network.dimensions() < 3)
                fail("--record-checks needs three criteria or more; with fewer, a node has no front");
            task_.trace = &trace_;
        }
    }

    void solve(const Query& query, Budget& budget, Answer& answer) override {
        if (query.targets.empty()) {
            answer.paths = run(model_.network, query, kInfinite, budget, answer.work).paths;
            keep_front_of_each_node(answer.paths, model_.objectives);
        } else {
            answer.paths = find_paths(query, budget, answer.work);
        }
        if (task_.epsilon.digits != 0 && !answer.paths.empty()) {
            answer.status = Status::approximate;
            answer.reason = fmt::format("each Pareto path is matched within a factor of 1 + {} on the sums",
                                        format_decimal(task_.epsilon.digits, 9));
        }
        if (task_.trace != nullptr) trace_.save(trace_file_);
    }

private:
    SearchResult run(const Network& network, const Query& query, std::size_t work_limit, Budget& budget,
                     Counters& work) {
        task_.network = &network;
        task_.query = query;
        task_.work_limit = work_limit;
        if (split_ == When::never || query.targets.empty()) return search_.run(task_, budget, work);
        if (const auto caps = band_caps(task_, split_ == When::always); !caps.empty())
            return search_in_bands(search_, task_, caps, budget, work);
        if (work_limit != kInfinite || !Segments::suits(task_)) return search_.run(task_, budget, work);
        task_.work_limit = split_ == When::always ? 1 : Segments::work_worth_splitting(network);
        SearchResult whole = search_.run(task_, budget, work);
        if (whole.ending != Ending::out_of_work) return whole;
        SearchResult parts = segments_.run(task_, budget, work);
        if (parts.ending == Ending::out_of_work) {
            task_.work_limit = kInfinite;
            return search_.run(task_, budget, work);
        }
        if (budget.spent()) std::ranges::move(whole.paths, std::back_inserter(parts.paths));
        return parts;
    }

    std::vector<Path> find_paths(const Query& query, Budget& budget, Counters& work) {
        LazyContraction& lazy = *model_.contraction;
        const Network& network = model_.network;
        const auto contraction = [&]() -> const Contraction* {
            const PhaseTimer timer(work.seconds_contract);
            return contract_ == When::never ? nullptr : lazy.get(network, contract_ == When::always, threads_, budget);
        };
        SearchResult plain;
        const Contraction* core = contraction();
        while (core == nullptr || (contract_ == When::automatic && plain.work == 0)) {
            // Setting up a query on the core costs a pass over it, which a local query undercuts.
            std::size_t limit = core != nullptr ? network.arc_count() / 32 : lazy.work_until_due(network);
            if (contract_ != When::automatic || limit == 0) limit = kInfinite;
            plain = run(network, query, limit, budget, work);
            lazy.add_work(++plain.work);
            if (plain.ending != Ending::out_of_work) return front_of(std::move(plain));
            core = contraction();
        }
        std::optional<PhaseTimer> timer(std::in_place, work.seconds_contract);
        const Contraction::Instance instance = core->instance(query);
        timer.reset();
        SearchResult result = run(instance.network, instance.query, kInfinite, budget, work);
        if (budget.spent() && result.paths.size() < plain.paths.size()) return front_of(std::move(plain));
        timer.emplace(work.seconds_paths);
        std::vector<Path> paths = front_of(std::move(result));
        for (Path& path : paths) {
            core->unpack(path.links);
            path.target =
                query.targets[std::ranges::find(instance.query.targets, path.target) - instance.query.targets.begin()];
            // A loop that costs something leaves a path dominated, but only an exact front in all dimensions is sure to
            // show it.
            if (core->may_loop() || task_.epsilon.digits != 0 || model_.objectives < network.dimensions()) {
                cut_loops(model_.graph, query.source, path.links);
                path = model_.path_along(query.source, std::move(path.links));
            }
        }
        if (task_.epsilon.digits != 0) keep_front(paths, model_.objectives);
        return paths;
    }

    std::vector<Path> front_of(SearchResult result) const {
        keep_front(result.paths, model_.objectives);
        return std::move(result.paths);
    }

    const Model& model_;
    FrontSearch search_;
    Segments segments_;
    int threads_;
    When split_, contract_;
    SearchTask task_;
    std::string trace_file_;
    CheckTrace trace_;
};

}  // namespace

std::unique_ptr<Solver> make_astar(const Model& model, const ParetoOptions& options, const Tuning& tuning) {
    return std::make_unique<AStar>(model, options, tuning);
}

}  // namespace paretopath::pareto
