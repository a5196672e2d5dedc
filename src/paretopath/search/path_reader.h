// Reads the paths of an answer best first, whether it holds them as a list or as a table of labels.
#pragma once

#include <iterator>
#include <optional>
#include <span>

#include "paretopath/search/answer.h"
#include "paretopath/search/budget.h"

namespace paretopath::inline search {

// A range that can be passed once: `for (const Path& path : PathReader(answer))`. A table's path is built when it is
// read, and lasts until the next one is. What is read must outlive the reader.
class PathReader {
public:
    // With `values`, a table's paths have only their targets and costs, which is several times as fast.
    enum class Need { values, links };

    explicit PathReader(const Answer& answer, Need need = Need::links);
    explicit PathReader(std::span<const Path> paths) : list_(paths), left_(paths.size()) {}

    // The number of paths that have not been passed.
    std::size_t left() const { return left_; }
    // These two need a path to be left.
    const Path& current();
    void advance();

    struct Iterator {
        PathReader* reader;

        const Path& operator*() const { return reader->current(); }
        void operator++() const { reader->advance(); }
        bool operator==(std::default_sentinel_t /*end*/) const { return reader->left() == 0; }
    };
    Iterator begin() { return {this}; }
    static std::default_sentinel_t end() { return {}; }

private:
    std::span<const Path> list_;
    std::optional<LabelTable::Cursor> cursor_;
    std::size_t left_;
    Need need_ = Need::links;
    Path built_;
    bool is_built_ = false;  // whether that is the current path
};

// Turns an answer's table into a list of paths, for the options that change or compare them. That takes some twenty
// times the memory. If the budget does not allow it, it is spent, and the answer keeps the best paths only.
void build_paths(Answer& answer, Budget& budget);

}  // namespace paretopath::inline search
