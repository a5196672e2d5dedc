// One command for each problem in the table: one query, or a file of them in parallel.
#include <tbb/parallel_pipeline.h>
#include <unistd.h>

#include "drivers/cli/commands.h"
#include "drivers/cli/market_commands.h"
#include "drivers/cli/printer.h"
#include "paretopath/io/query_file.h"
#include "paretopath/market/planning.h"
#include "paretopath/solve/batch_runners.h"
#include "paretopath/solve/load.h"
#include "paretopath/solve/options/common_options.h"
#include "paretopath/solve/threads.h"

namespace paretopath::cli {
namespace {

// Answers that may wait for a slow one before them, for each thread.
constexpr std::size_t kAnswersInFlight = 256;
constexpr std::size_t kBytesOfASmallAnswer = 8 << 20;
constexpr std::size_t kLabelsOfASmallTable = 1 << 14;  // whose text is many times its size

// Opens the market for --reserve. It stays locked from reading the services to booking the path.
std::unique_ptr<market::Market> market_to_reserve_in(const Arguments& arguments) {
    if (!arguments.options.has("reserve")) return nullptr;
    if (arguments.words.size() != 1) fail("--reserve takes one market");
    if (std::error_code absent; std::filesystem::file_size(arguments.words[0], absent) > 0 && !absent &&
                                !market::is_database(arguments.words[0]))
        fail("{}: --reserve needs a market; `market import` makes one from a table",
             io::display_name(arguments.words[0]));
    if (arguments.options.has("decimals"))
        fail(
            "--reserve takes no --decimals, which could hide the true price; `market book` checks that of a saved "
            "plan");
    return std::make_unique<market::Market>(arguments.words[0], market::Market::write);
}

Request with_query_limits(Request request, const io::Source& queries) {
    request.query_limits = io::query_limits_in(queries);
    return request;
}

class Search {
public:
    Search(const solve::Problem& problem, const Arguments& arguments, Request request)
        : problem_(problem),
          options_(arguments.options),
          queries_(options_.has("queries") ? io::open_source(options_.text("queries"), request.graph.encoding)
                                           : io::Source{}),
          request_(with_query_limits(std::move(request), queries_)),
          algorithm_(problem.algorithm(request_.search.algorithm)),
          threads_(request_.search.threads.value_or(usable_cpus())),
          market_(market_to_reserve_in(arguments)),
          model_(solve::build_model(problem,
                                    market_ ? solve::adjust_input(solve::load_market(*market_, request_), request_)
                                            : solve::load_input(problem, paths_of(arguments), request_),
                                    request_)),
          find_node_(model_.graph),
          printer_(model_, problem, algorithm_.name, options_) {}

    int run() { return options_.has("queries") ? run_file() : run_one(); }

private:
    solve::BatchRunners make_runners() const { return {problem_, algorithm_, model_, request_, pool_}; }

    void begin_output() const {
        for (const std::string& note : solve::notes_on(model_)) print_note(note);
        print(printer_.header());
    }

    static Answer solve_showing_progress(solve::Runner& runner, const Query& query) {
        static const bool kTerminal = isatty(STDERR_FILENO) != 0;
        if (!kTerminal) return runner.solve(query);
        bool shown = false;
        runner.resource_limits().on_progress = [&](const Progress& p) {
            shown = true;
            fmt::print(stderr, "\r{:.0f} s, {:.1f} million labels, {} paths, {} MiB\033[K", p.seconds,
                       static_cast<double>(p.labels) / 1e6, p.paths, p.bytes >> 20);
        };
        Answer answer = runner.solve(query);
        if (shown) fmt::print(stderr, "\r\033[K");
        return answer;
    }

    static bool incomplete(Status status) { return status == Status::partial || status == Status::unknown; }

    int run_one() {
        Query query{find_node_(options_.all("from").front()), {}};
        for (const std::string& name : options_.all("from")) query.other_sources.push_back(find_node_(name));
        solve::drop_repeated_sources(query);
        for (const std::string& name : options_.all("to")) query.targets.push_back(find_node_(name));
        solve::check_query(problem_, request_, query, "--to");
        solve::BatchRunners runners = make_runners();
        if (!market_) begin_output();
        Answer answer = solve_showing_progress(runners.in_turn(), query);
        if (market_) {
            reserve_and_print(query, answer);
        } else {
            printer_.write(0, query, answer, print);
        }
        return incomplete(answer.status) ? kIncomplete : answer.status == Status::no_path ? kNoPath : kSuccess;
    }

    void reserve_and_print(const Query& query, Answer& answer) {
        const auto booked = market::reserve_first(*market_, model_, request_.own<PlanOptions>(), query, answer);
        commit_and_print(*market_, booked ? fmt::format("Reservation {}", *booked) : "Nothing was booked", [&] {
            begin_output();
            printer_.write(0, query, answer, print);
        });
    }

    int run_file() {
        const io::QueryReader start(queries_, model_.graph, find_node_, request_.graph.decimal_mark);
        // The whole file is checked first, so that a bad line leaves no half of an answer.
        std::size_t count = 0;
        Query query;
        solve::BatchRunners runners = make_runners();
        for (io::QueryReader reader = start; reader.next(query); ++count) {
            solve::check_query(problem_, request_, query, reader.where());
            try {
                if (!query.bounds.empty()) runners.in_turn().prepare_for(query);
            } catch (const InputError& error) {
                fail("{}: {}", reader.where(), error.what());
            }
        }
        if (count == 0) fail("{}: there is no query in it", queries_.name);

        const bool in_turn = !solve::shares_queries(request_, algorithm_, count, threads_.count());
        for (const std::string& note : start.notes()) print_note(note);
        begin_output();
        io::QueryReader reader = start;
        if (!in_turn) return run_side_by_side(runners, reader, count);
        int code = kSuccess;
        for (std::size_t number = 0; reader.next(query); ++number) {
            const Answer answer = solve_showing_progress(runners.in_turn(), query);
            printer_.write(number, query, answer, print);
            if (incomplete(answer.status)) code = kIncomplete;
        }
        return code;
    }

    int run_side_by_side(solve::BatchRunners& runners, io::QueryReader& reader, std::size_t count) {
        using Task = std::pair<std::size_t, Query>;
        // A small answer becomes text on the thread that found it. A large one is written from its paths.
        struct Output {
            Task task;
            Answer answer;
            std::string text;
        };
        const std::size_t in_flight = kAnswersInFlight * pool_->threads();
        TaskPool::PendingTasks pending(*pool_, std::min(count, in_flight));
        std::size_t next = 0;
        std::size_t written = 0;
        int code = kSuccess;
        const auto read = [&](tbb::flow_control& control) {
            Task task{next, {}};
            ++next;
            if (!reader.next(task.second)) control.stop();
            return task;
        };
        const auto solve = [&](const Task& task) {
            Answer answer = runners.with_own_runner([&](solve::Runner& runner) { return runner.solve(task.second); });
            pending.end_one();
            if (bytes_of(answer) > kBytesOfASmallAnswer || answer.table.size() > kLabelsOfASmallTable)
                return Output{task, std::move(answer), {}};
            Output output{{}, {.status = answer.status}, {}};
            printer_.write(task.first, task.second, answer, [&](std::string_view text) { output.text += text; });
            return output;
        };
        const auto write = [&](const Output& output) {
            output.text.empty() ? printer_.write(output.task.first, output.task.second, output.answer, print)
                                : print(output.text);
            if (in_flight + written < count) pending.add_one();
            ++written;
            if (incomplete(output.answer.status)) code = kIncomplete;
        };
        runners.side_by_side([&] {
            tbb::parallel_pipeline(in_flight,
                                   tbb::make_filter<void, Task>(tbb::filter_mode::serial_in_order, read) &
                                       tbb::make_filter<Task, Output>(tbb::filter_mode::parallel, solve) &
                                       tbb::make_filter<Output, void>(tbb::filter_mode::serial_in_order, write));
        });
        return code;
    }

    const solve::Problem& problem_;
    const Options& options_;
    io::Source queries_;
    Request request_;
    const solve::Algorithm& algorithm_;
    solve::ThreadBudget threads_;
    std::shared_ptr<TaskPool> pool_ = std::make_shared<TaskPool>(threads_.count());
    std::unique_ptr<market::Market> market_;
    Model model_;
    NodeFinder find_node_;
    Printer printer_;
};

// Reads the request, and refuses bad options before a large graph is read.
Request checked_request(const solve::Problem& problem, const Options& options) {
    if (options.has("queries") == options.has("from")) fail("give either --from and --to, or --queries");
    for (const char* single : {"to", "record-checks", "reserve"}) {
        if (options.has("queries") && options.has(single))
            fail("{} is for one query, not for --queries", dashed(single));
    }
    if (options.has("seed") && !options.has("assign")) fail("--seed needs --assign");
    if (options.has("parallel") && !options.has("queries")) fail("--parallel needs --queries");
    Request request = problem.read(options);
    request.search.values_only = options.has("no-paths");
    request.needs_digests = false;
    problem.check_honoured(problem.algorithm(request.search.algorithm), request, options);
    return request;
}

}  // namespace

Command search_command(const solve::Problem& problem) {
    TextRows algorithms;
    for (const solve::Algorithm& algorithm : problem.algorithms) {
        algorithms.push_back({"", std::string(algorithm.name),
                              fmt::format("{}{}", algorithm.summary,
                                          algorithms.empty()                               ? " (auto)"
                                          : algorithm.guarantee == solve::Algorithm::exact ? ""
                                                                                           : "; heuristic")});
    }
    std::vector<OptionSpec> query{
        {"from", OptionSpec::repeated, "NODE", "the source; with several, the best from any of them"},
        {"to", OptionSpec::repeated, "NODE", problem.many_targets ? "a target; may repeat" : "the target"},
        {"queries", OptionSpec::single, "FILE",
         "a source and its targets on each line, or a CSV with source, target and perhaps max_NAME or min_NAME"},
    };
    for (const OptionSpec& spec : solve::run_options().specs()) query.push_back(spec);
    const bool of_services = problem.load == solve::load_services;
    if (of_services) query.push_back({"reserve", OptionSpec::flag, "", "on a market, book the first path"});
    const std::vector<OptionSpec> output{kJsonOption,
                                         {"csv", OptionSpec::flag, "", "CSV, one path a row"},
                                         {"no-paths", OptionSpec::flag, "", "values only"}};
    return {std::string(problem.name),
            std::string(problem.summary),
            {of_services ? "SERVICES" : "GRAPH..."},
            {{"Query", query},
             {"Search", problem.all_options()},
             {"Output", output},
             {"Graph", solve::graph_options().specs()}},
            fmt::format("Algorithms:\n{}\nExample:\n  paretopath {}", aligned(algorithms), problem.example),
            [&problem](const Arguments& arguments) {
                return Search(problem, arguments, checked_request(problem, arguments.options)).run();
            }};
}

}  // namespace paretopath::cli
