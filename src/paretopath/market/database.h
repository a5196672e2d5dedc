// A thin layer over SQLite. SQL is always a literal, and values reach it only as parameters.
//
// It keeps each statement prepared, waits for locks without a limit, reads the header without a lock, and throws
// InputError. A general wrapper such as SQLiteCpp would leave all of that to be written around it.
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

// A connection to one file. Every member throws InputError, and a call that meets a lock waits for it, however long
// that takes.
class Database {
public:
    // The rows of a query. Only one cursor at a time may be open on the same SQL literal.
    class Cursor {
    public:
        // Moves to the next row, at first to the first row, and returns whether there is one.
        bool next();
        std::int64_t number(int column) const;
        std::string_view text(int column) const;  // valid until next()

    private:
        friend class Database;
        Cursor(const Database& database, sqlite3_stmt* statement);
        void bind(int position, std::int64_t value);
        void bind(int position, std::string_view value);

        const Database* database_;
        std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> statement_;
    };

    // A transaction that rolls back unless commit() is reached.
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

    // Opens the file, or with `create` makes it. It neither reads nor locks the file yet.
    Database(const std::filesystem::path& path, bool create);

    const std::string& name() const { return name_; }
    // Returns the file's first 100 bytes without taking any lock, with zeros past its end. They are read through
    // SQLite's own descriptor, because closing another one would drop this process's locks on the file.
    std::string header() const;

    // Binds the values to a statement's parameters, and returns a cursor before its first row.
    template <class... Values>
    Cursor query(Sql sql, const Values&... values) {
        Cursor cursor(*this, prepared(sql));
        [[maybe_unused]] int position = 0;
        ((++position, cursor.bind(position, values)), ...);
        return cursor;
    }
    // Executes a statement to its end.
    template <class... Values>
    void run(Sql sql, const Values&... values) {
        for (Cursor rows = query(sql, values...); rows.next();) {
        }
    }
    // Executes a query, and returns the first cell of its first row, or 0 if there is no row.
    template <class... Values>
    std::int64_t number(Sql sql, const Values&... values) {
        Cursor rows = query(sql, values...);
        return rows.next() ? rows.number(0) : 0;
    }
    // Executes statements that have no parameters.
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
