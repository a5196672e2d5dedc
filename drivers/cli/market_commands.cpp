// `market`, with the commands that change one.
#include "drivers/cli/market_commands.h"

#include <csignal>

#include "paretopath/market/advertisement.h"
#include "paretopath/market/planning.h"
#include "paretopath/solve/options/common_options.h"
#include "paretopath/solve/options/plan_options.h"

namespace paretopath::cli {
namespace {

const std::vector<OptionSpec> kTerms{
    {"bandwidth", OptionSpec::single, "B", "in the market's unit, as the other numbers are"},
    {"start", OptionSpec::single, "T", "minutes, or a date such as 2026-03-01T09:00Z"},
    {"end", OptionSpec::single, "T", "the same"},
    {"delay", OptionSpec::single, "V", "a service's delay"},
    {"cost", OptionSpec::single, "V", "a service's cost, for a unit of bandwidth and a minute"},
    {"energy", OptionSpec::single, "V", "a service's energy"},
    {"provider", OptionSpec::single, "NAME", "who offers the service"},
};

const OptionSpec kAdditional{"additional", OptionSpec::flag, "",
                             "allow a provider's further service between the same nodes at the same time"};

market::Additional additional_in(const Options& options) { return market::Additional{options.has("additional")}; }

std::int64_t reservation_id(std::string_view text) {
    const auto id = parse_count(trim(text));
    if (!id) fail("{} is not a reservation's number", quote(text));
    return static_cast<std::int64_t>(*id);
}

Time time_in(const market::Market& market, const Options& options, std::string_view name) {
    return market.time(solve::a_moment().read(options, name), dashed(name), solve::date_options().read(options));
}

// Commits a change, and only then reports it: in `words`, or with --json as `facts`.
int confirm(market::Market& market, const Options& options, const std::string& words, const OutputLine& facts,
            std::span<const std::string> notes = {}) {
    const std::string text = options.has("json") ? as_json_line(facts) : printable(words) + "\n";
    commit_and_print(market, words, [&] {
        std::ranges::for_each(notes, print_note);
        print(text);
    });
    return kSuccess;
}

int confirm_reservation(market::Market& market, const Options& options, const market::Reservation& r) {
    return confirm(market, options,
                   fmt::format("Reservation {}: {} from {} to {} over {}, at a price of {}", r.id,
                               plan::format_bandwidth(r.slot.bandwidth), market.format(r.slot.start),
                               market.format(r.slot.end), join(r.services, ", "), r.price),
                   record_of(market, r));
}

void set_terms(market::Service& service, const Options& options) {
    if (options.has("bandwidth"))
        service.slot.bandwidth = plan::exact_bandwidth(an_amount().read(options, "bandwidth"), 0);
    service.provider = std::string(trim(options.text("provider", service.provider)));
    for (const auto& [name, value] :
         {std::pair("delay", &service.delay), {"cost", &service.cost}, {"energy", &service.energy}}) {
        if (options.has(name))
            *value = market::stored_text(parse_non_negative(options.text(name), dashed(name)), dashed(name));
    }
}

int import_services(const Arguments& arguments) {
    const std::filesystem::path file = arguments.words[1];
    if (market::is_database(file))
        fail("{} is a database; `market import` takes the market first, then the table", io::display_name(file));
    const market::Advertisement advertisement =
        market::read_advertisement(io::read_graph({&file, 1}, solve::read_options().read(arguments.options)),
                                   solve::date_options().read(arguments.options));
    market::Market market(arguments.words[0], market::Market::create);
    const market::Advertised done = market::advertise(market, advertisement, additional_in(arguments.options));
    const std::size_t count = done.ids.size();
    return confirm(market, arguments.options, fmt::format("Imported {} service{}", count, count == 1 ? "" : "s"),
                   {literal_field("imported", std::to_string(count))}, done.notes);
}

int add_service(const Arguments& arguments) {
    const Options& options = arguments.options;
    for (const char* required : {"from", "to", "bandwidth", "delay", "cost"}) {
        if (trim(options.text(required)).empty()) fail("{} is empty", dashed(required));
    }
    const DateOptions dates = solve::date_options().read(options);
    const Moment start = solve::a_moment().read(options, "start");
    market::Service service{
        .id = std::string(trim(options.text("id", ""))),
        .source = std::string(trim(options.text("from"))),
        .target = std::string(trim(options.text("to"))),
        .one_way = options.has("directed"),
        .slot = {plan::checked_time(start, "--start", dates),
                 plan::checked_time(solve::a_moment().read(options, "end"), "--end", dates, start.form.kind)}};
    if (service.slot.end <= service.slot.start) fail("--end must be after --start");
    set_terms(service, options);
    market::Market market(arguments.words[0], market::Market::create);
    const market::AdvertisedService row{service, Decimal{service.slot.bandwidth, -plan::kBandwidthDecimals}};
    const std::string id =
        market::advertise(market, {"the new service", start.form, {row}}, additional_in(options)).ids[0];
    return confirm(market, options, "Added the service " + id, record_of(market, market::find_service(market, id)));
}

int modify_reservation(market::Market& market, const Options& options) {
    for (const char* name : {"delay", "cost", "energy", "provider", "additional"}) {
        if (options.has(name)) fail("{} is for a service, not for a reservation", dashed(name));
    }
    if (options.has("end") && options.has("duration")) fail("--end and --duration exclude each other");
    market::Reservation reservation = market::find_reservation(market, reservation_id(options.text("reservation")));
    plan::Slot& slot = reservation.slot;
    const Time duration = options.has("duration")
                              ? plan::checked_duration(solve::a_duration().read(options, "duration"),
                                                       market.form().value_or(TimeForm{}).kind)
                              : slot.end - slot.start;
    if (options.has("start")) slot.start = time_in(market, options, "start");
    slot.end = options.has("end") ? time_in(market, options, "end") : slot.start + duration;
    if (slot.end <= slot.start) fail("--end must be after the start, {}", market.format(slot.start));
    if (options.has("bandwidth")) slot.bandwidth = plan::exact_bandwidth(an_amount().read(options, "bandwidth"));
    market::change_reservation(market, reservation);
    return confirm_reservation(market, options, reservation);
}

int modify(const Arguments& arguments) {
    const Options& options = arguments.options;
    if (options.has("service") == options.has("reservation")) fail("give either --service or --reservation");
    if (!options.has("duration") &&
        std::ranges::none_of(kTerms, [&](const OptionSpec& term) { return options.has(term.name); }))
        fail("nothing to change; see --help");
    market::Market market(arguments.words[0], market::Market::write);
    if (options.has("reservation")) return modify_reservation(market, options);
    if (options.has("duration")) fail("--duration is for a reservation; a service has --end");
    market::Service service = market::find_service(market, options.text("service"));
    set_terms(service, options);
    if (options.has("start")) service.slot.start = time_in(market, options, "start");
    if (options.has("end")) service.slot.end = time_in(market, options, "end");
    market::modify_service(market, service, additional_in(options));
    return confirm(market, options, "Changed the service " + service.id, record_of(market, service));
}

int name_or_show_units(const Arguments& arguments) {
    const Options& options = arguments.options;
    const auto given = [&](std::string_view quantity) { return options.has(quantity); };
    const bool naming = std::ranges::any_of(market::kQuantities, given);
    market::Market market(arguments.words[0], naming ? market::Market::write : market::Market::read);
    std::vector<std::string> words;
    OutputLine facts;
    for (const std::string_view quantity : market::kQuantities) {
        if (given(quantity)) market::name_unit(market, quantity, trim(options.text(quantity)));
        const std::string unit = market.unit(quantity);
        words.push_back(fmt::format("{} {}", quantity, unit.empty() ? "not named" : "in " + unit));
        facts.push_back(unit.empty() ? literal_field(quantity, "null")
                                     : Field{std::string(quantity), Field::text, {unit}});
    }
    return confirm(market, options, "Units: " + join(words, ", "), facts);
}

int withdraw(const Arguments& arguments) {
    market::Market market(arguments.words[0], market::Market::write);
    const std::string& id = arguments.words[1];
    market::withdraw_service(market, id);
    return confirm(market, arguments.options, "Withdrew the service " + id, {{"withdrawn", Field::text, {id}}});
}

int book_answer(const Arguments& arguments) {
    const Options& options = arguments.options;
    const io::Source answers = io::open_source(arguments.words[1]);  // before the lock: it may be a pipe from `plan`
    market::Market market(arguments.words[0], market::Market::write);
    return confirm_reservation(market, options,
                               market::book_from_answer(market, answers, options.count("answer", 1, kNone, 1),
                                                        options.count("path", 1, kNone, 1)));
}

int release_reservation(const Arguments& arguments) {
    const std::int64_t id = reservation_id(arguments.words[1]);
    market::Market market(arguments.words[0], market::Market::write);
    market::release(market, id);
    return confirm(market, arguments.options, fmt::format("Released reservation {}", id),
                   {literal_field("released", std::to_string(id))});
}

int expire_reservations(const Arguments& arguments) {
    market::Market market(arguments.words[0], market::Market::write);
    const std::int64_t count = market::expire(market, time_in(market, arguments.options, "until"));
    return confirm(market, arguments.options, fmt::format("Released {} reservation{}", count, count == 1 ? "" : "s"),
                   {literal_field("expired", std::to_string(count))});
}

// Runs a command, and reports a lack of room in the market as a search reports the lack of a path.
template <int (*Run)(const Arguments&)>
int or_unavailable(const Arguments& arguments) {
    try {
        return Run(arguments);
    } catch (const market::Unavailable& refusal) {
        const std::string reason = refusal.what();
        const OutputLine facts{{"status", Field::text, {"no_path"}}, {"reason", Field::text, {reason}}};
        print(arguments.options.has("json") ? as_json_line(facts) : "Nothing was changed: " + printable(reason) + "\n");
        return kNoPath;
    }
}

}  // namespace

void commit_and_print(market::Market& market, std::string_view change, const std::function<void()>& print_result) {
    // A closed pipe or a limit on the size of files must not end the program before it has told of the change.
    for (const int signal : {SIGPIPE, SIGXFSZ}) std::signal(signal, SIG_IGN);
    market.commit();
    try {
        print_result();
        if (std::fflush(stdout) != 0) fail("cannot write the output: {}", system_message());
    } catch (const std::exception& error) {
        fail("{}; the outcome in {} is: {}", error.what(), market.name(), change);
    }
}

Command market_command() {
    const OptionGroup output{"Output", {kJsonOption}};
    const OptionGroup dates{"Dates", solve::date_options().specs()};
    const OptionGroup ends{"Service",
                           {{"from", OptionSpec::single, "NODE", "one end"},
                            {"to", OptionSpec::single, "NODE", "the other"},
                            {"directed", OptionSpec::flag, "", "it is one-way"},
                            {"id", OptionSpec::single, "ID", "its name (default: its position)"}}};
    const OptionGroup which{"What",
                            {{"service", OptionSpec::single, "ID", "a service"},
                             {"reservation", OptionSpec::single, "ID", "a reservation, which keeps its path"},
                             {"duration", OptionSpec::single, "D", "a reservation's new length"}}};
    const OptionGroup choice{"Choice",
                             {{"path", OptionSpec::single, "N", "which path, from 1 (default 1)"},
                              {"answer", OptionSpec::single, "N", "which answer in the file, from 1 (default 1)"}}};
    const OptionGroup additional{"Repetition", {kAdditional}};
    OptionGroup units{"Units to name"};
    for (const std::string_view quantity : market::kQuantities)
        units.specs.push_back({quantity, OptionSpec::single, "UNIT", "what its numbers are in"});
    const OptionGroup until{"What", {{"until", OptionSpec::single, "T", "those that have ended by then"}}};
    return {
        .name = "market",
        .summary = "Advertise services, and book them without ever overbooking",
        .footer =
            "Example:\n  paretopath market import market.db services.csv\n  paretopath plan market.db --from Lisbon "
            "--to Oslo --bandwidth 100 --duration 2h --earliest 0 --reserve",
        .commands = {
            {"import",
             "Add all services of a table, or none",
             {"DB", "SERVICES"},
             {{"Table", solve::read_options().specs()}, additional, dates, output},
             "",
             import_services},
            {"add", "Add one service", {"DB"}, {ends, {"Terms", kTerms}, additional, dates, output}, "", add_service},
            {"modify",
             "Change a service or a reservation",
             {"DB"},
             {which, {"Terms", kTerms}, additional, dates, output},
             "",
             or_unavailable<modify>},
            {"units",
             "Show the market's units, or name those that it lacks",
             {"DB"},
             {units, output},
             "",
             name_or_show_units},
            {"withdraw", "Remove a service that no reservation holds", {"DB", "SERVICE"}, {output}, "", withdraw},
            {"book",
             "Reserve a path from an earlier answer of plan --json",
             {"DB", "ANSWER"},
             {choice, output},
             "",
             or_unavailable<book_answer>},
            {"release", "Cancel a reservation", {"DB", "ID"}, {output}, "", release_reservation},
            {"expire",
             "Release the reservations that have ended",
             {"DB"},
             {until, dates, output},
             "",
             expire_reservations},
            market_list_command(),
            market_check_command(),
            market_simulate_command(),
        }};
}

}  // namespace paretopath::cli
