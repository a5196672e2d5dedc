// The commands of `market` that change nothing: list, check and simulate.
#include <fmt/format.h>

#include "drivers/cli/market_commands.h"
#include "drivers/cli/printer.h"
#include "paretopath/market/audit.h"
#include "paretopath/market/simulation.h"
#include "paretopath/market/units.h"
#include "paretopath/plan/planner.h"
#include "paretopath/solve/options/common_options.h"
#include "paretopath/solve/runner.h"

namespace paretopath::cli {
namespace {

const OptionGroup kListOutput{"Output", {kJsonOption, {"csv", OptionSpec::flag, "", "CSV"}}};

Field text_field(std::string name, std::string value) { return {std::move(name), Field::text, {std::move(value)}}; }

Field time_field(const market::Market& market, std::string name, Time time) {
    return plan::time_field(std::move(name), time, market.form().value_or(TimeForm{}));
}

OutputLine record_of(const market::Market& market, const plan::Slot& free) {
    return {time_field(market, "start", free.start), time_field(market, "end", free.end),
            literal_field("free", plan::format_bandwidth(free.bandwidth))};
}

OutputLine record_of(const Graph& graph, const market::RequestOutcome& outcome) {
    const generate::StreamRequest& r = outcome.request;
    const auto number = [](std::string_view name, auto value) { return literal_field(name, fmt::to_string(value)); };
    return {number("arrival", r.arrival),
            text_field("source", graph.nodes.name(r.source)),
            text_field("target", graph.nodes.name(r.target)),
            number("bandwidth", r.bandwidth),
            number("duration", r.duration),
            number("earliest", r.earliest),
            number("latest", r.latest),
            number("steps", outcome.steps),
            text_field("status", std::string(status_name(outcome.status))),
            number("paths", outcome.paths),
            number("pareto_paths", outcome.pareto_paths),
            number("accepted", outcome.accepted),
            literal_field("seconds", fmt::format("{:.9f}", outcome.seconds))};
}

// Collects records as JSON, or as a table or CSV whose header has the names of `sample`. Nothing is printed before
// finish(), so that a slow reader of the output holds no lock on the market.
class Listing {
public:
    Listing(const Options& options, const OutputLine& sample) : json_(options.has("json")), csv_(options.has("csv")) {
        if (json_ && csv_) fail("--json and --csv exclude each other");
        OutputLine header;
        for (const Field& field : sample) header.push_back(text_field("", field.name));
        if (!json_) add(header);
    }

    void add(const OutputLine& record) {
        if (json_) {
            text_ += as_json_line(record);
            return;
        }
        if (!csv_) rows_.emplace_back();
        for (const Field& field : record) {
            const std::string cell =
                field.type == Field::literal && field.values[0] == "null" ? "" : join(field.values, csv_ ? ";" : " ");
            if (!csv_) {
                rows_.back().push_back(cell);
                continue;
            }
            append_csv_text(text_, cell);
            text_ += &field == &record.back() ? '\n' : ',';
        }
    }

    std::string finish() { return text_ + aligned(std::move(rows_)); }

private:
    bool json_, csv_;
    std::string text_;
    TextRows rows_;
};

std::string list_market(const Arguments& arguments) {
    const Options& options = arguments.options;
    if (options.has("reservations") && options.has("free")) fail("--reservations and --free exclude each other");
    market::Market market(arguments.words[0], market::Market::read);
    OutputLine headers = options.has("free")           ? record_of(market, plan::Slot{})
                         : options.has("reservations") ? cli::record_of(market, market::Reservation{})
                                                       : cli::record_of(market, market::Service{});
    for (Field& header : headers) header.name = market::header_for(market, header.name);
    Listing listing(options, headers);
    const auto add = [&](const auto& item) { listing.add(cli::record_of(market, item)); };
    if (options.has("free")) {
        const market::Service service = market::find_service(market, options.text("free"));
        for (const plan::Slot& free : market::free_bandwidth(service, market::holds_on(market, service.number)))
            listing.add(record_of(market, free));
    } else if (options.has("reservations")) {
        market::for_each_reservation(market, add);
    } else {
        market::for_each_service(market, -plan::kEndOfTime, add);
    }
    return listing.finish();
}

int check_market(const Arguments& arguments) {
    std::optional<market::Market> market(std::in_place, arguments.words[0], market::Market::read);
    const std::vector<std::string> faults = market::audit(*market);
    market.reset();
    if (arguments.options.has("json")) {
        print(
            as_json_line({literal_field("sound", faults.empty() ? "true" : "false"), {"faults", Field::list, faults}}));
    } else {
        for (const std::string& fault : faults) print(printable(fault) + "\n");
        if (faults.empty()) print("The market is sound: no service is overbooked at any instant\n");
    }
    return faults.empty() ? kSuccess : kCheckFailed;
}

int simulate(const Arguments& arguments) {
    const Options& options = arguments.options;
    const solve::Problem& problem = solve::find_problem("plan");
    const Request request = problem.read(options);
    const Model model = solve::build_model(problem, solve::load_input(problem, paths_of(arguments), request), request);
    const auto timed = one_of<plan::PlannerFactory>({{"auto", plan::make_windows_planner},
                                                     {"windows", plan::make_windows_planner},
                                                     {"per-step", plan::baselines::make_per_step_planner}});
    market::Stream stream{options.count("seed", 0, std::numeric_limits<std::int64_t>::max(), 1),
                          options.count("requests", 1, 100'000'000, 100),
                          timed.read(options, "algorithm", plan::make_windows_planner),
                          solve::resource_limits_from(request.search)};
    Listing listing(options, record_of(model.graph, market::RequestOutcome{}));
    for (const std::string& note : solve::notes_on(model)) print_note(note);
    int code = kSuccess;
    for (const market::RequestOutcome& outcome : market::simulate_market(model, request.own<PlanOptions>(), stream)) {
        listing.add(record_of(model.graph, outcome));
        if (outcome.status == Status::partial) code = kIncomplete;
    }
    print(listing.finish());
    return code;
}

}  // namespace

OutputLine record_of(const market::Market& market, const market::Service& service) {
    return {text_field("id", service.id),
            text_field("provider", service.provider),
            text_field("source", service.source),
            text_field("target", service.target),
            literal_field("one_way", service.one_way ? "true" : "false"),
            literal_field("bandwidth", plan::format_bandwidth(service.slot.bandwidth)),
            literal_field("delay", service.delay),
            literal_field("cost", service.cost),
            literal_field("energy", service.energy.empty() ? "null" : service.energy),
            time_field(market, "start", service.slot.start),
            time_field(market, "end", service.slot.end)};
}

OutputLine record_of(const market::Market& market, const market::Reservation& reservation) {
    return {literal_field("reservation", std::to_string(reservation.id)),
            text_field("source", reservation.source),
            text_field("target", reservation.target),
            literal_field("bandwidth", plan::format_bandwidth(reservation.slot.bandwidth)),
            time_field(market, "start", reservation.slot.start),
            time_field(market, "end", reservation.slot.end),
            literal_field("price", reservation.price),
            {"services", Field::list, reservation.services}};
}

std::string as_json_line(const OutputLine& record) {
    std::string fields;
    append_fields(fields, record);
    return "{" + fields.substr(2) + "}\n";
}

Command market_list_command() {
    const OptionGroup what{"What",
                           {{"reservations", OptionSpec::flag, "", "the reservations"},
                            {"free", OptionSpec::single, "SERVICE", "this service's free bandwidth over time"}}};
    return {"list",
            "Show the services, the reservations, or what is free",
            {"DB"},
            {what, kListOutput},
            "",
            [](const Arguments& arguments) {
                print(list_market(arguments));
                return kSuccess;
            }};
}

Command market_check_command() {
    return {"check", "Audit every service at every instant", {"DB"}, {{"Output", {kJsonOption}}}, "", check_market};
}

Command market_simulate_command() {
    const OptionGroup stream{
        "Stream",
        {{"requests", OptionSpec::single, "N", "how many (default 100)"},
         {"seed", OptionSpec::single, "S", "the seed (default 1)"},
         {"algorithm", OptionSpec::single, "NAME", "the one to time: windows (auto) or per-step"}}};
    OptionGroup search{"Search", solve::find_problem("plan").all_options()};
    std::erase_if(search.specs, [](const OptionSpec& spec) {
        return is_one_of(spec.name, "bandwidth duration earliest latest verify stats isa");
    });
    return {"simulate",   "Replay random requests with bookings and expiries, in memory",
            {"SERVICES"}, {stream, search, {"Table", solve::read_options().specs()}, kListOutput},
            "",           simulate};
}

}  // namespace paretopath::cli
