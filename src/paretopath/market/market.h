// One transaction on a market's file. What was done through it takes effect at commit(), whole, or not at all.
// Writers take turns, so whatever one has read still holds when it writes.
#pragma once

#include "paretopath/errors.h"
#include "paretopath/market/database.h"
#include "paretopath/plan/timetable.h"

namespace paretopath::market {

// The request was sound, but the market cannot meet it now.
struct Unavailable : InputError {
    using InputError::InputError;
};

class Market {
public:
    enum Access { read, write, create };

    // Throws InputError, with the file untouched, if it is not a market or comes from a newer version.
    // A writer upgrades an older file as a part of its transaction.
    Market(const std::filesystem::path& path, Access access);

    void commit() { transaction_->commit(); }
    Database& database() { return database_; }
    const std::string& name() const { return database_.name(); }

    // How its times are written; nothing until the first service has come.
    const std::optional<TimeForm>& form() const { return form_; }
    void set_form(const TimeForm& form);
    std::string format(Time time) const { return form_.value_or(TimeForm{}).format(time); }
    // Throws InputError unless the option `flag` holds a time of the market's kind.
    Time time(const Moment& moment, std::string_view flag, const DateOptions& dates) const;

    // The unit of "bandwidth", "delay", "cost" or "energy"; empty until it is named. See units.h.
    std::string unit(std::string_view quantity) const;
    void set_unit(std::string_view quantity, std::string_view unit);

private:
    Database database_;
    std::optional<Database::Transaction> transaction_;
    std::optional<TimeForm> form_;
    std::map<std::string, std::string, std::less<>> units_;
};

// Whether this is an SQLite file, as opposed to a table of services.
bool is_database(const std::filesystem::path& path);

}  // namespace paretopath::market
