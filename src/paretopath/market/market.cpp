#include "paretopath/market/market.h"

#include "paretopath/base/error.h"

namespace paretopath::market {
namespace {

constexpr std::string_view kSqliteMagic = "SQLite format 3";
constexpr std::int64_t kApplicationId = 0x50504D4B;  // "PPMK"
constexpr std::int64_t kSchemaVersion = 2;

// Times are in milliseconds, and bandwidths in millionths. Other numbers are decimal text, so that none is rounded.
// A row of `holds` ties a reservation to one service. It repeats the end time, so that an index can skip the past.
constexpr Sql kVersion1 = R"(
    PRAGMA application_id = 0x50504D4B;
    PRAGMA user_version = 1;
    CREATE TABLE time_form (kind INTEGER NOT NULL, utc_offset INTEGER NOT NULL);
    CREATE TABLE nodes (name TEXT PRIMARY KEY) WITHOUT ROWID;
    CREATE TABLE services (
        number INTEGER PRIMARY KEY AUTOINCREMENT, id TEXT NOT NULL UNIQUE, provider TEXT NOT NULL,
        source TEXT NOT NULL, target TEXT NOT NULL, one_way INTEGER NOT NULL,
        start INTEGER NOT NULL, end INTEGER NOT NULL, bandwidth INTEGER NOT NULL,
        delay TEXT NOT NULL, cost TEXT NOT NULL, energy TEXT NOT NULL, CHECK (start < end AND bandwidth >= 0));
    CREATE INDEX services_by_end ON services (end);
    CREATE INDEX services_by_provider ON services (provider);
    CREATE TABLE reservations (
        id INTEGER PRIMARY KEY AUTOINCREMENT, source TEXT NOT NULL, target TEXT NOT NULL,
        start INTEGER NOT NULL, end INTEGER NOT NULL, bandwidth INTEGER NOT NULL, price TEXT NOT NULL,
        CHECK (start < end AND bandwidth > 0));
    CREATE INDEX reservations_by_end ON reservations (end);
    CREATE TABLE holds (
        reservation INTEGER NOT NULL REFERENCES reservations ON DELETE CASCADE, hop INTEGER NOT NULL,
        service INTEGER NOT NULL REFERENCES services, end INTEGER NOT NULL,
        PRIMARY KEY (reservation, hop)) WITHOUT ROWID;
    CREATE INDEX holds_by_service ON holds (service, end);
)";

// A new market is made as version 1 and upgraded, so that it cannot differ from an old one.
// `units` has a row for each quantity whose unit is named. `unnamed` lists the services that came without an id, with
// the provider that they came under. Version 1 shows these only by their ids, which it made of their positions.
constexpr Sql kUpgradeToVersion2 = R"(
    PRAGMA user_version = 2;
    CREATE TABLE units (quantity TEXT PRIMARY KEY, unit TEXT NOT NULL) WITHOUT ROWID;
    CREATE TABLE unnamed (service INTEGER PRIMARY KEY REFERENCES services ON DELETE CASCADE, provider TEXT NOT NULL);
    INSERT INTO unnamed SELECT number, provider FROM services WHERE rtrim(id, '+') = CAST(number - 1 AS TEXT);
    CREATE INDEX services_by_nodes ON services (source, target);
)";

void require_readable(const std::string& name, std::int64_t application, std::int64_t version) {
    if (application != kApplicationId || version < 1) fail("{}: this database is not a paretopath market", name);
    if (version > kSchemaVersion)
        fail("{}: the market has version {}, and this program reads up to {}", name, version, kSchemaVersion);
}

// SQLite may change a file merely by opening it, to replay a journal or a log. So check the header first.
void refuse_by_header(const Database& database) {
    const std::string header = database.header();
    const auto big_endian = [&](std::size_t at) {
        std::int64_t value = 0;
        for (const char byte : header.substr(at, 4)) value = value * 256 + static_cast<unsigned char>(byte);
        return value;
    };
    // Zeros are a file that is empty, or whose first transaction has not ended.
    if (header.find_first_not_of('\0') == std::string::npos) return;
    if (!header.starts_with(kSqliteMagic)) fail("{}: this file is not a paretopath market", database.name());
    require_readable(database.name(), big_endian(68), big_endian(60));
}

}  // namespace

Market::Market(const std::filesystem::path& path, Access access) : database_(path, access == create) {
    refuse_by_header(database_);
    // EXTRA also syncs the folder once the journal is gone, so that a confirmed booking survives a power cut.
    database_.run_script("PRAGMA foreign_keys = ON; PRAGMA trusted_schema = OFF; PRAGMA synchronous = EXTRA");
    database_.run_script("PRAGMA cache_size = -65536");  // in KiB; the default rereads a large market many times
    // A writer takes its lock before it reads. SQLite refuses to wait when a reader turns into a writer, since two of
    // them would wait for each other.
    database_.run_script(access == read ? Sql("BEGIN") : Sql("BEGIN IMMEDIATE"));
    if (database_.number("SELECT count(*) FROM sqlite_master") == 0) {
        if (access != create) fail("{}: the market is empty; `market import` or `market add` fills it", name());
        database_.run_script(kVersion1);
    }
    const std::int64_t version = database_.number("PRAGMA user_version");
    require_readable(name(), database_.number("PRAGMA application_id"), version);
    if (version == 1 && access != read) database_.run_script(kUpgradeToVersion2);
    if (version > 1) {
        for (auto rows = database_.query("SELECT quantity, unit FROM units"); rows.next();)
            units_.emplace(rows.text(0), rows.text(1));
    }
    if (auto row = database_.query("SELECT kind, utc_offset FROM time_form WHERE kind BETWEEN 0 AND 2"); row.next())
        form_ = {static_cast<TimeForm::Kind>(row.number(0)), row.number(1)};
}

void Market::set_form(const TimeForm& form) {
    database_.run("INSERT INTO time_form VALUES (?, ?)", form.kind, form.offset);
    form_ = form;
}

std::string Market::unit(std::string_view quantity) const {
    const auto named = units_.find(quantity);
    return named != units_.end() ? named->second : "";
}

void Market::set_unit(std::string_view quantity, std::string_view unit) {
    database_.run("INSERT INTO units VALUES (?, ?)", std::string(quantity), std::string(unit));
    units_.emplace(quantity, unit);
}

Time Market::time(const Moment& moment, std::string_view flag, const DateOptions& dates) const {
    if (form_ && form_->kind == TimeForm::local && dates.utc_offset)
        fail("{}: the market's dates have no offset, so --utc-offset does not apply", name());
    return plan::checked_time(moment, flag, dates, form_ ? std::optional(form_->kind) : std::nullopt);
}

bool is_database(const std::filesystem::path& path) {
    std::error_code unreadable;
    if (!std::filesystem::is_regular_file(path, unreadable)) return false;
    try {
        return Database(path, false).header().starts_with(kSqliteMagic);
    } catch (const InputError&) {
        return false;  // whoever reads the file next says why that fails
    }
}

}  // namespace paretopath::market
