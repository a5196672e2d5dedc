// A study file, checked and expanded into cells. docs/studies.md describes the keys.
#pragma once

#include <algorithm>

#include "paretopath/io/source.h"
#include "paretopath/solve/problems/problems.h"
#include "paretopath/study/matrix.h"

namespace paretopath::study {

// Another program, which answers queries as docs/solvers.md says.
struct ExternalCommand {
    std::vector<std::string> words;  // none for our own algorithms
    std::filesystem::path folder;
    std::optional<double> load_limit;
};

// One algorithm with its options, which becomes one group of columns in the result.
struct AlgorithmVariant {
    std::string name;
    const solve::Algorithm* algorithm = nullptr;
    Options options;       // the cell's and the variant's own, as written, for the fingerprint
    Request request;       // the same, typed
    Combination settings;  // the variant's own
    bool exact = true;
    std::optional<std::size_t> reference;  // the exact variant that an inexact one is compared with
    ExternalCommand command;

    bool is_command() const { return !command.words.empty(); }
    bool needs_all_threads() const { return algorithm->uses(solve::Algorithm::all_threads); }
};

// What a result keeps of each answer beside its summary.
enum class Store { nothing, fronts, paths };

// The size of a replay: so many streams, each of so many requests against a market.
struct Streams {
    std::uint64_t count = 30, requests = 100, seed = 1;
};

// One graph, one set of options and queries, and the algorithms that answer them side by side.
struct Cell {
    std::string name, case_name, file;
    std::size_t line = 0;
    std::filesystem::path folder;  // the study's
    Combination settings;
    const solve::Problem* problem = nullptr;

    std::vector<std::filesystem::path> graph_files;
    std::string model;  // if there are no files
    Options generator;
    bool stand_in = false;  // generated because the files are missing

    Options options;      // of the graph and the search
    Request request;      // the same, typed
    Options queries;      // count, targets, seed, file, all-pairs
    bool replay = false;  // of streams of requests against a market, in place of queries
    Options requests;     // streams, count, seed
    Streams streams;      // the same, typed
    std::uint64_t query_scale = 1;
    std::uint64_t most_listed_queries = std::numeric_limits<std::uint64_t>::max();  // the rest of a file is not read
    std::vector<AlgorithmVariant> variants;

    std::uint64_t warmup = 0, repetitions = 1;
    Store store = Store::nothing;
    bool threads_on_one_query = false;
    bool across_ranks = false;  // all ranks and their threads take one query after another
    bool validates = false;     // each answer of theirs

    bool takes_one_query_at_a_time() const {
        return threads_on_one_query || std::ranges::any_of(variants, &AlgorithmVariant::needs_all_threads);
    }
    // Returns a text for the keys that stored fingerprints of version 1.1 lack. It is empty if none of them is set.
    std::string later_keys() const;
    // Runs `work`. If that throws InputError, it adds the study's file and the most fitting line to the message.
    void explain_errors(const std::function<void()>& work) const;
};

// What grows with `StudyOptions::scale`: nothing, the number of queries, or the generated graphs.
enum class Scaling { strong, weak_queries, weak_nodes };

// What the command line says about how to read a study.
struct StudyOptions {
    std::filesystem::path inputs;  // where files are looked for that are not beside the study
    std::string encoding;
    bool quick = false;
    Scaling scaling = Scaling::strong;
    std::uint64_t scale = 1;
    bool allow_commands = false;
};

struct Study {
    std::string file, text;
    std::filesystem::path folder;
    StudyOptions options;
    std::vector<Cell> cells;
    double checkpoint_seconds = 60;
    std::vector<std::string> notes;
};

// Reads a study, and checks all that can be checked without its graphs. Throws InputError, with the line.
Study read_study(const std::filesystem::path& path, const StudyOptions& options = {});
// Reads a study from a text. Its files are looked for in `folder`.
Study read_study(const io::Source& source, const std::filesystem::path& folder, const StudyOptions& options);

}  // namespace paretopath::study
