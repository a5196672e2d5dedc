// One transaction on a market's file. All changes that are made through a Market take effect together at commit(), or
// not at all. Writers take turns, so whatever a writer has read still holds when it writes.
#pragma once

#include "paretopath/errors.h"
#include "paretopath/market/database.h"
#include "paretopath/plan/timetable.h"

namespace paretopath::market {

// Is thrown for a request that is sound, but that the market cannot meet now.
struct Unavailable : InputError {
    using InputError::InputError;
};

class Market {
public:
    enum Access { read, write, create };

    // Opens the market and begins the transaction. A writer upgrades an older file as a part of it. Throws InputError,
    // with the file untouched, if the file is not a market or comes from a newer version.
    Market(const std::filesystem::path& path, Access access);

    void commit() { database_.run_script("COMMIT"); }
    Database& database() { return database_; }
    const std::string& name() const { return database_.name(); }

    // How the market's times are written. Nothing until the first service has been added.
    const std::optional<TimeForm>& form() const { return form_; }
    void set_form(const TimeForm& form);
    std::string format(Time time) const { return form_.value_or(TimeForm{}).format(time); }
    // Returns the time that the option `flag` gave. Throws InputError unless it is of the same kind as the market's
    // times.
    Time time(const Moment& moment, std::string_view flag, const DateOptions& dates) const;

    // The unit of "bandwidth", "delay", "cost" or "energy"; empty until it is named. See units.h.
    std::string unit(std::string_view quantity) const;
    void set_unit(std::string_view quantity, std::string_view unit);

private:
    Database database_;
    std::optional<TimeForm> form_;
    std::map<std::string, std::string, std::less<>> units_;
};

// Whether the file is an SQLite database, as opposed to a table of services.
bool is_database(const std::filesystem::path& path);

}  // namespace paretopath::market
