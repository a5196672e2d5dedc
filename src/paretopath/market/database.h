// A thin layer over SQLite. SQL is always a literal, and values reach it only as parameters.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <string_view>

struct sqlite3;
struct sqlite3_stmt;

namespace paretopath::market {

struct Sql {
    consteval Sql(const char* literal) : text(literal) {}  // NOLINT(google-explicit-constructor): only a literal fits
    const char* text;
};

// Everything here throws InputError. A call that meets a lock waits for it, however long that takes.
class Database {
public:
    // The rows of a query. A statement can have one of these at a time.
    class Cursor {
    public:
        bool next();
        std::int64_t number(int column) const;
        std::string_view text(int column) const;  // lasts until next()

    private:
        friend class Database;
        Cursor(const Database& database, sqlite3_stmt* statement);
        void bind(int position, std::int64_t value);
        void bind(int position, std::string_view value);

        const Database* database_;
        std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> statement_;
    };

    // Rolls back unless commit() is reached.
    class Transaction {
    public:
        // A writer takes its lock before it reads. SQLite refuses to wait when a reader turns into a writer, since two
        // of them would wait for each other.
        enum Mode { reading, writing };

        Transaction(Database& database, Mode mode);
        Transaction(const Transaction&) = delete;
        Transaction& operator=(const Transaction&) = delete;
        ~Transaction();
        void commit();

    private:
        Database& database_;
    };

    // Neither reads nor locks the file yet.
    Database(const std::filesystem::path& path, bool create);

    const std::string& name() const { return name_; }
    // The first 100 bytes, without any lock; zeros past the end. They are read through SQLite's own descriptor,
    // because closing another one would drop this process's locks on the file.
    std::string header() const;

    template <class... Values>
    Cursor query(Sql sql, const Values&... values) {
        Cursor cursor(*this, prepared(sql));
        [[maybe_unused]] int position = 0;
        ((++position, cursor.bind(position, values)), ...);
        return cursor;
    }
    template <class... Values>
    void run(Sql sql, const Values&... values) {
        for (Cursor rows = query(sql, values...); rows.next();) {
        }
    }
    // The first cell, or 0 if there is no row.
    template <class... Values>
    std::int64_t number(Sql sql, const Values&... values) {
        Cursor rows = query(sql, values...);
        return rows.next() ? rows.number(0) : 0;
    }
    void run_script(Sql sql);
    std::int64_t last_row_id() const;

private:
    sqlite3_stmt* prepared(Sql sql);
    void check(int code) const;

    std::string name_;
    std::unique_ptr<sqlite3, int (*)(sqlite3*)> connection_;
    std::map<const char*, std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)>> statements_;
};

}  // namespace paretopath::market
