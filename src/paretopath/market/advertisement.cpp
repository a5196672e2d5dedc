#include "paretopath/market/advertisement.h"

#include <algorithm>
#include <set>

#include "paretopath/base/error.h"
#include "paretopath/base/text.h"
#include "paretopath/market/overlaps.h"
#include "paretopath/plan/services.h"

namespace paretopath::market {
namespace {

void note_what_is_lost(const Graph& graph, std::vector<std::string>& notes) {
    for (const Column& column : graph.columns) {
        const std::string name = lower(without_unit(column.name));
        if (std::ranges::count(kQuantities, name) == 0) {
            if (!is_one_of(name, "id provider start end one_way"))
                notes.push_back(fmt::format("a market does not keep the column {}", quote(column.name)));
        } else if (column.lost_its_digits()) {
            notes.push_back(fmt::format("{}: column {} is too fine for 64 bits, and is rounded to {} decimals",
                                        graph.file, quote(column.name), column.decimals));
        }
    }
}

// Brings a table's rows to the market's units, and notes the quantities that it had to round.
class Conversion {
public:
    explicit Conversion(Powers powers) : powers_(std::move(powers)) {}

    Service operator()(const AdvertisedService& row) {
        Service service = row.service;
        // A bandwidth is rounded down, so that no more is sold than there is.
        const Decimal bandwidth = converted(row.bandwidth, "bandwidth", plan::kBandwidthDecimals, Rounding::down);
        const auto held = bandwidth.scaled(plan::kBandwidthDecimals);
        if (!held || bandwidth.decimals() > plan::kBandwidthDecimals) {
            fail("bandwidth is {}, and a market takes at most 9e12, with at most {} decimals", bandwidth.text(),
                 plan::kBandwidthDecimals);
        }
        service.slot.bandwidth = *held;
        for (const auto& [name, text] :
             {std::pair("delay", &service.delay), {"cost", &service.cost}, {"energy", &service.energy}}) {
            if (text->empty()) continue;
            *text =
                stored_text(converted(parse_non_negative(*text, name), name, kMaxDecimals, Rounding::nearest), name);
        }
        return service;
    }

    void append_notes(const std::string& file, std::vector<std::string>& notes) const {
        for (const auto& [quantity, decimals] : rounded_)
            notes.push_back(
                fmt::format("{}: a market holds {} to {} decimals, so it is rounded", file, quantity, decimals));
    }

private:
    // As in every column, only the tail of a long float may be rounded away. A shorter number keeps its decimals.
    Decimal converted(Decimal number, std::string_view quantity, int decimals, Rounding rounding) {
        constexpr std::int64_t kTenDigits = 1'000'000'000;
        if (number.digits == 0) return 0;
        for (number.exponent += powers_.at(quantity); number.digits % 10 == 0; ++number.exponent) number.digits /= 10;
        if (number.decimals() <= decimals || number.digits < kTenDigits) return number;
        rounded_[quantity] = decimals;
        return {*number.scaled(decimals, rounding), -decimals};
    }

    Powers powers_;
    std::map<std::string_view, int> rounded_;
};

bool id_taken(Market& market, const std::string& id) {
    return market.database().number("SELECT count(*) FROM services WHERE id = ?", id) != 0;
}

// Inserts a service and returns its id. An id that is made from a position must avoid `stated`, the ids in the
// service's table.
std::string insert_service(Market& market, const Service& s, const std::set<std::string_view>& stated) {
    Database& database = market.database();
    std::string id = s.id.empty() ? std::to_string(s.number - 1) : s.id;
    while (s.id.empty() && (stated.contains(id) || id_taken(market, id))) id += '+';
    database.run("INSERT INTO services VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", s.number, id, s.provider, s.source,
                 s.target, s.one_way ? 1 : 0, s.slot.start, s.slot.end, s.slot.bandwidth, s.delay, s.cost, s.energy);
    database.run("INSERT OR IGNORE INTO nodes VALUES (?), (?)", s.source, s.target);
    if (s.id.empty()) database.run("INSERT INTO unnamed VALUES (?, ?)", s.number, s.provider);
    return id;
}

// The market takes the table's form of times and its units, or must agree with them.
Powers reconcile(Market& market, const Advertisement& advertisement, std::vector<std::string>& notes) {
    const AdvertisedService& first = advertisement.rows[0];
    if (!market.form()) market.set_form(advertisement.form);
    try {
        plan::require_same_kind(advertisement.form.kind, market.form()->kind,
                                advertisement.form.format(first.service.slot.start));
    } catch (const InputError& error) {
        fail_at(advertisement.file, first.line, "the times do not suit {}: {}", market.name(), error.what());
    }
    try {
        return reconcile_units(market, advertisement.units, notes);
    } catch (const InputError& error) {
        fail("{}: {}", advertisement.file, error.what());
    }
}

}  // namespace

Advertisement read_advertisement(const Graph& graph, const DateOptions& dates) {
    const plan::Services timed = plan::read_services(graph, dates);
    Advertisement result{graph.file, timed.form, {}, units_in(graph), graph.notes};
    const Column bandwidth = numeric_column(graph, "bandwidth");
    const Column delay = numeric_column(graph, "delay");
    const Column cost = numeric_column(graph, "cost");
    const Column* energy = graph.find_column("energy");
    const auto cell = [&](std::string_view name, LinkId link) {
        const Column* column = graph.find_column(name);
        return column != nullptr ? column->cell(link) : "";
    };
    // A market holds each value by itself, so it takes them as they were before their columns were rounded.
    const auto number = [](const Column& column, LinkId link) { return column.number(link).text(); };
    std::set<std::string> ids;
    for (LinkId link = 0; link < graph.link_count(); ++link) {
        if (graph.ways_of(link) != kOnward && (graph.ways_of(link) != kBothWays || !cost.way_back.empty()))
            cost.reject(link, "a market takes a row for each way where the two ways differ");
        Service service{0,
                        cell("id", link),
                        cell("provider", link),
                        graph.nodes.name(graph.tail[link]),
                        graph.nodes.name(graph.head[link]),
                        graph.ways_of(link) == kOnward || plan::is_one_way(graph, link),
                        timed.slots[link],
                        number(delay, link),
                        number(cost, link),
                        ""};
        if (!cell("energy", link).empty()) {
            energy->require_number(link);
            service.energy = number(*energy, link);
        }
        if (!service.id.empty() && !ids.insert(service.id).second)
            graph.column("id").reject(link, fmt::format("an earlier row has the id {} too", quote(service.id)));
        result.rows.push_back({std::move(service), bandwidth.number(link), cost.lines.empty() ? 0 : cost.lines[link]});
    }
    note_what_is_lost(graph, result.notes);
    return result;
}

Advertised advertise(Market& market, const Advertisement& advertisement, Additional additional) {
    if (advertisement.rows.empty()) fail("{}: there is no service in it", advertisement.file);
    Advertised done{{}, advertisement.notes};
    Conversion in_market_units(reconcile(market, advertisement, done.notes));
    std::set<std::string_view> stated;
    for (const AdvertisedService& row : advertisement.rows) stated.insert(row.service.id);
    const std::int64_t last = market.database().number("SELECT seq FROM sqlite_sequence WHERE name = 'services'");
    for (const AdvertisedService& row : advertisement.rows) {
        try {
            Service service = in_market_units(row);
            service.number = last + 1 + static_cast<std::int64_t>(done.ids.size());
            if (id_taken(market, service.id)) fail("{} already has a service {}", market.name(), quote(service.id));
            if (additional == Additional::no && last > 0) refuse_repetition(market, service, last);
            done.ids.push_back(insert_service(market, service, stated));
        } catch (const InputError& error) {
            fail_at(advertisement.file, row.line, "{}", error.what());
        }
    }
    in_market_units.append_notes(advertisement.file, done.notes);
    return done;
}

}  // namespace paretopath::market
