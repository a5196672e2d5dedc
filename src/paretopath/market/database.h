// What a market adds to SQLiteCpp: SQL is always a literal, each statement stays prepared, a call waits for a lock
// without a limit, the header can be read without a lock, and every failure is an InputError that names the file.
#pragma once

#include <SQLiteCpp/Database.h>
#include <SQLiteCpp/VariadicBind.h>

#include <filesystem>
#include <map>

namespace paretopath::market {

struct Sql {
    consteval Sql(const char* literal) : text(literal) {}  // NOLINT(google-explicit-constructor): only a literal fits
    const char* text;
};

// A connection to one file. Closing it rolls back a transaction that was not committed.
class Database {
    // Returns the result of a call to SQLiteCpp, and throws its failure as ours.
    template <class Call>
    auto checked(const Call& call) const {
        try {
            return call();
        } catch (const SQLite::Exception& error) {
            rethrow(error);
        }
    }

public:
    // The rows of a query. Only one result at a time may be open on the same SQL literal.
    class QueryResult {
    public:
        QueryResult(const Database& database, SQLite::Statement& statement)
            : database_(&database), statement_(&statement, [](SQLite::Statement* used) { used->tryReset(); }) {}

        // Moves to the next row, at first to the first row, and returns whether there is one.
        bool next() {
            return database_->checked([&] { return statement_->executeStep(); });
        }
        std::int64_t number(int column) const { return cell(column).getInt64(); }
        std::string text(int column) const { return cell(column).getString(); }

    private:
        SQLite::Column cell(int column) const {
            return database_->checked([&] { return statement_->getColumn(column); });
        }

        const Database* database_;
        std::unique_ptr<SQLite::Statement, void (*)(SQLite::Statement*)> statement_;  // is reset, and not freed
    };

    // Opens the file, or with `create` makes it. It neither reads nor locks the file yet.
    Database(const std::filesystem::path& path, bool create);

    const std::string& name() const { return name_; }
    // Returns the file's first 100 bytes without taking any lock, with zeros past its end. They are read through
    // SQLite's own descriptor, because closing another one would drop this process's locks on the file.
    std::string header() const;

    // Binds the values to a statement's parameters, and returns its result, which stands before the first row.
    template <class... Values>
    QueryResult query(Sql sql, const Values&... values) {
        return checked([&] {
            SQLite::Statement& statement = statements_.try_emplace(sql.text, connection_, sql.text).first->second;
            SQLite::bind(statement, values...);
            return QueryResult(*this, statement);
        });
    }
    // Executes a statement that returns no rows.
    template <class... Values>
    void run(Sql sql, const Values&... values) {
        query(sql, values...).next();
    }
    // Executes a query, and returns the first cell of its first row, or 0 if there is no row.
    template <class... Values>
    std::int64_t number(Sql sql, const Values&... values) {
        QueryResult rows = query(sql, values...);
        return rows.next() ? rows.number(0) : 0;
    }
    // Executes statements that have no parameters.
    void run_script(Sql sql) {
        checked([&] { connection_.exec(sql.text); });
    }

private:
    SQLite::Database open(const std::filesystem::path& path, bool create) const;
    [[noreturn]] void rethrow(const SQLite::Exception& error) const;

    std::string name_;
    SQLite::Database connection_;
    std::map<const char*, SQLite::Statement> statements_;
};

}  // namespace paretopath::market
