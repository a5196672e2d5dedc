// Graphs from text, scratch folders, and solving through the table of problems.
#pragma once

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <filesystem>

#include "paretopath/errors.h"
#include "paretopath/solve/runner.h"

namespace paretopath::test {

// Removed with everything in it.
class Scratch {
public:
    Scratch();
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;
    ~Scratch();

    std::filesystem::path operator/(std::string_view name) const { return folder_ / name; }
    std::filesystem::path write(std::string_view name, std::string_view bytes) const;

private:
    std::filesystem::path folder_;
};

// Reads text in any format, from a file called "graph".
Graph graph_from(std::string_view text, const Options& options = {});
Graph generate(const std::string& model, const Options& options);
void assign(Graph& graph, std::string_view recipe, std::uint64_t seed);
Query query_of(const Graph& graph, std::string_view source, std::initializer_list<std::string_view> targets);

struct Solved {
    Model model;
    Answer answer;

    // Each path's values as printed, such as "12 0.3".
    std::vector<std::string> values() const;
};

std::vector<Costs> costs_in(const Answer& answer);

// Names the strategy of `pareto` that searches this model's front in parts, or `forward` if none can.
const char* splitting_strategy(const Model& model);

// With --verify, unless it only counts. The answer has no table. The options may name an `algorithm`.
Solved solve(std::string_view problem, const Graph& graph, const Query& query, Options options, int threads = 1);
Solved solve(std::string_view problem, const Graph& graph, const Query& query, Options options,
             std::shared_ptr<TaskPool> pool);

// As --verify does, without a time limit. Throws CheckFailed.
void verify(const solve::Problem& problem, const Model& model, const Request& request, const Query& query,
            const Answer& answer);

// The message of the InputError that `action` throws, or "accepted".
std::string refusal(const std::function<void()>& action);

}  // namespace paretopath::test
