// The queries of a cell, by number. Random ones and pairs are computed; listed ones are read when needed.
#pragma once

#include "paretopath/io/query_file.h"
#include "paretopath/study/study.h"

namespace paretopath::study {

class Queries {
public:
    // Counts and checks the cell's queries. Throws InputError for a query that the problem does not take. Both
    // arguments must outlive the object.
    Queries(const Cell& cell, const Graph& graph);
    Queries(const Queries&) = delete;
    Queries& operator=(const Queries&) = delete;

    std::uint64_t size() const { return count_ * scale_; }
    std::uint64_t file_hash() const { return file_hash_; }

    // Returns the greatest length of limits_as_options() among the queries.
    std::size_t longest_limits() const { return longest_limits_; }
    std::vector<std::string> notes() const {
        return bookmarks_.empty() ? std::vector<std::string>{} : bookmarks_[0].notes();
    }

    // Gives queries by their numbers, fastest in rising order. Each thread needs its own cursor.
    class Cursor {
    public:
        explicit Cursor(const Queries& queries) : queries_(&queries) {}
        Query at(std::uint64_t number);

    private:
        const Queries* queries_;
        std::optional<io::QueryReader> reader_;
        std::uint64_t next_ = 0;
    };

private:
    static constexpr std::uint64_t kBookmarkEvery = 1024;

    void index_file(const Cell& cell, const Graph& graph);

    NodeId nodes_;
    std::uint64_t scale_, count_ = 0, seed_ = 0, file_hash_ = 0;
    std::uint32_t targets_;
    std::size_t longest_limits_ = 0;
    bool all_pairs_;
    io::Source source_;
    std::optional<NodeFinder> finder_;
    // A reader at every kBookmarkEvery-th query of the file, from which a cursor can start.
    std::vector<io::QueryReader> bookmarks_;
};

// Returns the query's own limits as command-line options, one a line.
std::string limits_as_options(const Cell& cell, const Query& query);
// Returns the query as a line of a query file.
std::string query_line(const Graph& graph, const Query& query);

}  // namespace paretopath::study
