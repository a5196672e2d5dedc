#include "paretopath/market/database.h"

#include <sqlite3.h>

#include <algorithm>
#include <thread>

#include "paretopath/base/error.h"
#include "paretopath/base/system/machine.h"
#include "paretopath/io/source.h"

namespace paretopath::market {
namespace {

// Sleeps for a random time, taken from the clock's last digits, so that waiting processes do not all wake together.
int wait_for_lock(void* /*context*/, int attempts) {
    const auto longest = 500 * std::min(attempts + 1LL, 40LL);
    std::this_thread::sleep_for(
        std::chrono::microseconds(1 + Clock::now().time_since_epoch().count() / 1000 % longest));
    return 1;
}

}  // namespace

Database::Database(const std::filesystem::path& path, bool create)
    : name_(io::display_name(path)), connection_(nullptr, sqlite3_close) {
    if (std::error_code absent; !create && !std::filesystem::exists(path, absent))
        fail("{}: there is no such market; `market import` or `market add` makes one", name_);
    // An absolute path cannot be taken for ":memory:" or a URI.
    sqlite3* opened = nullptr;
    const int code = sqlite3_open_v2(std::filesystem::absolute(path.empty() ? "." : path).c_str(), &opened,
                                     SQLITE_OPEN_READWRITE | (create ? SQLITE_OPEN_CREATE : 0), nullptr);
    connection_.reset(opened);
    check(code);
    sqlite3_busy_handler(opened, wait_for_lock, nullptr);
}

void Database::check(int code) const {
    if (code == SQLITE_NOMEM) throw std::bad_alloc();
    if (code != SQLITE_OK && code != SQLITE_ROW && code != SQLITE_DONE)
        fail("{}: {}", name_, sqlite3_errmsg(connection_.get()));
}

std::string Database::header() const {
    std::string bytes(100, '\0');
    sqlite3_file* file = nullptr;
    check(sqlite3_file_control(connection_.get(), "main", SQLITE_FCNTL_FILE_POINTER, static_cast<void*>(&file)));
    if (file != nullptr && file->pMethods != nullptr)
        file->pMethods->xRead(file, bytes.data(), static_cast<int>(bytes.size()), 0);
    return bytes;
}

sqlite3_stmt* Database::prepared(Sql sql) {
    if (const auto known = statements_.find(sql.text); known != statements_.end()) return known->second.get();
    sqlite3_stmt* statement = nullptr;
    check(sqlite3_prepare_v2(connection_.get(), sql.text, -1, &statement, nullptr));
    statements_.try_emplace(sql.text, statement, sqlite3_finalize);
    return statement;
}

void Database::run_script(Sql sql) { check(sqlite3_exec(connection_.get(), sql.text, nullptr, nullptr, nullptr)); }

std::int64_t Database::last_row_id() const { return sqlite3_last_insert_rowid(connection_.get()); }

Database::Cursor::Cursor(const Database& database, sqlite3_stmt* statement)
    : database_(&database), statement_(statement, sqlite3_reset) {}

void Database::Cursor::bind(int position, std::int64_t value) {
    database_->check(sqlite3_bind_int64(statement_.get(), position, value));
}

void Database::Cursor::bind(int position, std::string_view value) {
    database_->check(sqlite3_bind_text64(statement_.get(), position, value.empty() ? "" : value.data(), value.size(),
                                         SQLITE_TRANSIENT, SQLITE_UTF8));
}

bool Database::Cursor::next() {
    const int code = sqlite3_step(statement_.get());
    database_->check(code);
    return code == SQLITE_ROW;
}

std::int64_t Database::Cursor::number(int column) const { return sqlite3_column_int64(statement_.get(), column); }

std::string_view Database::Cursor::text(int column) const {
    const auto* bytes = reinterpret_cast<const char*>(sqlite3_column_text(statement_.get(), column));
    return {bytes != nullptr ? bytes : "", static_cast<std::size_t>(sqlite3_column_bytes(statement_.get(), column))};
}

Database::Transaction::Transaction(Database& database, Mode mode) : database_(database) {
    database.run_script(mode == writing ? Sql("BEGIN IMMEDIATE") : Sql("BEGIN"));
}

Database::Transaction::~Transaction() {
    sqlite3* const connection = database_.connection_.get();
    if (sqlite3_get_autocommit(connection) == 0) sqlite3_exec(connection, "ROLLBACK", nullptr, nullptr, nullptr);
}

void Database::Transaction::commit() { database_.run_script("COMMIT"); }

}  // namespace paretopath::market
