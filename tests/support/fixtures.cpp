#include "tests/support/fixtures.h"

#include <cstdlib>

#include "paretopath/base/error.h"
#include "paretopath/base/storage/file.h"
#include "paretopath/base/text.h"
#include "paretopath/graph/node_finder.h"
#include "paretopath/search/path_reader.h"
#include "paretopath/solve/load.h"
#include "paretopath/solve/options/common_options.h"
#include "paretopath/solve/threads.h"

namespace paretopath::test {

Scratch::Scratch() {
    std::string pattern = std::filesystem::temp_directory_path() / "paretopath-test-XXXXXX";
    if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error(system_message());
    folder_ = pattern;
}

Scratch::~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
}

std::filesystem::path Scratch::write(std::string_view name, std::string_view bytes) const {
    const std::unique_ptr<FILE, int (*)(FILE*)> file(std::fopen((folder_ / name).c_str(), "wb"), std::fclose);
    if (!file || std::fwrite(bytes.data(), 1, bytes.size(), file.get()) != bytes.size()) {
        throw std::runtime_error(system_message());
    }
    return folder_ / name;
}

Graph graph_from(std::string_view text, const Options& options) {
    const Scratch scratch;
    return solve::load_graph(std::vector{scratch.write("graph", text)}, solve::graph_options().read(options));
}

Graph generate(const std::string& model, const Options& options) { return solve::generate_adjusted(model, options); }

void assign(Graph& graph, std::string_view recipe, std::uint64_t seed) {
    graph = solve::adjust_graph(graph, solve::graph_options().read({{"assign", recipe}}, {.seed = seed}));
}

Query query_of(const Graph& graph, std::string_view source, std::initializer_list<std::string_view> targets) {
    const NodeFinder find(graph);
    Query query{find(source), {}};
    for (const std::string_view target : targets) query.targets.push_back(find(target));
    return query;
}

std::vector<std::string> Solved::values() const {
    std::vector<std::string> all;
    for (const Path& path : answer.paths) {
        std::vector<std::string> values(model.objectives);
        for (std::size_t d = 0; d < values.size(); ++d) values[d] = model.criteria[d].value_text(path.costs[d]);
        all.push_back(join(values, " "));
    }
    return all;
}

const char* splitting_strategy(const Model& model) {
    if (model.network.sums() != 0 && model.network.bottlenecks != 0) return "bands";
    return model.network.bottlenecks == 0 && model.objectives >= 2 ? "zones" : "forward";
}

std::vector<Costs> costs_in(const Answer& answer) {
    std::vector<Costs> all;
    for (const Path& path : answer.paths) all.push_back(path.costs);
    return all;
}

Solved solve(std::string_view problem, const Graph& graph, const Query& query, Options options, int threads) {
    const solve::ThreadBudget budget(threads);
    return solve(problem, graph, query, std::move(options), std::make_shared<TaskPool>(threads));
}

Solved solve(std::string_view problem, const Graph& graph, const Query& query, Options options,
             std::shared_ptr<TaskPool> pool) {
    const solve::Problem& entry = solve::find_problem(problem);
    if (!options.has("counts")) options.set("verify");
    const Request request = entry.read(options);
    Solved solved{solve::build_model(entry, graph, request), {}};
    solved.answer =
        solve::Runner(entry, entry.algorithm(request.search.algorithm), solved.model, request, std::move(pool))
            .solve(query);
    const ResourceLimits unlimited;
    Budget budget(unlimited);
    build_paths(solved.answer, budget);
    return solved;
}

void verify(const solve::Problem& problem, const Model& model, const Request& request, const Query& query,
            const Answer& answer) {
    const ResourceLimits unlimited;
    Budget budget(unlimited);
    EXPECT_EQ(problem.verify(model, request, query, answer, budget), answer.paths.size() + answer.pairs.size());
}

std::string refusal(const std::function<void()>& action) {
    try {
        action();
    } catch (const InputError& error) {
        return error.what();
    }
    return "accepted";
}

}  // namespace paretopath::test
