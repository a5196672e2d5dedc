#include "paretopath/market/units.h"

#include "paretopath/base/error.h"
#include "paretopath/base/text.h"
#include "paretopath/io/units.h"

namespace paretopath::market {
namespace {

std::string unit_in_brackets(std::string_view header) {
    const std::string_view brackets = trim(header.substr(without_unit(header).size()));
    return brackets.size() < 2 ? "" : std::string(trim(brackets.substr(1, brackets.size() - 2)));
}

// Whether some service has a value of the quantity. Only energy can be missing from a service.
bool holds_values_of(Market& market, std::string_view quantity) {
    return market.database().number("SELECT 1 FROM services WHERE ? != 'energy' OR energy != ''",
                                    std::string(quantity)) != 0;
}

int power_to_market(Market& market, std::string_view quantity, const std::string& stated) {
    if (market.unit(quantity).empty()) {
        if (holds_values_of(market, quantity)) {
            fail("its {0} is in {1}, but {2} has services whose unit is not known; name it with `market units --{0}`",
                 quantity, printable(stated), market.name());
        }
        market.set_unit(quantity, stated);
    }
    const std::optional<int> power = io::power_between(stated, market.unit(quantity));
    if (!power) {
        fail("its {} is in {}, which cannot be converted to {}, the unit of {}", quantity, printable(stated),
             printable(market.unit(quantity)), market.name());
    }
    return *power;
}

}  // namespace

Units units_in(const Graph& table) {
    Units units;
    for (const std::string_view quantity : kQuantities) {
        const Column* column = table.find_column(quantity);
        if (column == nullptr) continue;
        std::string unit = io::unit_of(*column);
        if (unit.empty()) unit = unit_in_brackets(column->name);
        if (!unit.empty()) units[quantity] = std::move(unit);
    }
    return units;
}

Powers reconcile_units(Market& market, const Units& stated, std::vector<std::string>& notes) {
    Powers powers;
    for (const std::string_view quantity : kQuantities) {
        const auto unit = stated.find(quantity);
        powers[quantity] = unit == stated.end() ? 0 : power_to_market(market, quantity, unit->second);
        if (powers[quantity] != 0)
            notes.push_back(
                fmt::format("{} is converted from {} to {}", quantity, unit->second, market.unit(quantity)));
    }
    if (powers["bandwidth"] == 0) return powers;
    // A cost is for one unit of bandwidth, so prices stay the same only if it changes the other way. A unit such as
    // "EUR/Mbps" may already say which unit of bandwidth is meant.
    if (const std::string cost = market.unit("cost"); !cost.empty() && !io::is_unit(cost)) {
        fail("give its bandwidth in {}: a cost in {} cannot be converted to another unit of bandwidth",
             market.unit("bandwidth"), printable(cost));
    }
    powers["cost"] -= powers["bandwidth"];
    notes.push_back(fmt::format("cost is converted from that of one {} to that of one {}", stated.at("bandwidth"),
                                market.unit("bandwidth")));
    return powers;
}

void name_unit(Market& market, std::string_view quantity, std::string_view unit) {
    if (unit.empty()) fail("the unit of {} is empty", quantity);
    const std::string named = market.unit(quantity);
    if (named.empty()) return market.set_unit(quantity, unit);
    if (io::power_between(unit, named) != 0)
        fail("{}: its {} is in {}, which cannot be changed", market.name(), quantity, printable(named));
}

std::string header_for(const Market& market, std::string_view name) {
    const std::string unit = market.unit(name);
    return unit.empty() ? std::string(name) : fmt::format("{} ({})", name, unit);
}

}  // namespace paretopath::market
