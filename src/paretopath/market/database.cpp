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
    : name_(io::display_name(path)), connection_(open(path, create)) {
    sqlite3_busy_handler(connection_.getHandle(), wait_for_lock, nullptr);
}

SQLite::Database Database::open(const std::filesystem::path& path, bool create) const {
    if (std::error_code absent; !create && !std::filesystem::exists(path, absent))
        fail("{}: there is no such market; `market import` or `market add` makes one", name_);
    // An absolute path cannot be taken for ":memory:" or a URI.
    const std::string file = std::filesystem::absolute(path.empty() ? "." : path);
    return checked([&] { return SQLite::Database(file, SQLite::OPEN_READWRITE | (create ? SQLite::OPEN_CREATE : 0)); });
}

void Database::rethrow(const SQLite::Exception& error) const {
    if (error.getErrorCode() == SQLITE_NOMEM) throw std::bad_alloc();
    fail("{}: {}", name_, error.what());
}

std::string Database::header() const {
    std::string bytes(100, '\0');
    sqlite3_file* file = nullptr;
    sqlite3_file_control(connection_.getHandle(), "main", SQLITE_FCNTL_FILE_POINTER, static_cast<void*>(&file));
    if (file != nullptr && file->pMethods != nullptr)
        file->pMethods->xRead(file, bytes.data(), static_cast<int>(bytes.size()), 0);
    return bytes;
}

}  // namespace paretopath::market
