#include "paretopath/search/path_reader.h"

#include <new>

namespace paretopath::inline search {

PathReader::PathReader(const Answer& answer, Need need) : list_(answer.paths), left_(answer.path_count()), need_(need) {
    if (!answer.table.empty()) cursor_.emplace(answer.table);
}

const Path& PathReader::current() {
    if (!cursor_) return list_[list_.size() - left_];
    if (is_built_) return built_;
    built_.target = cursor_->node();
    built_.costs.assign(cursor_->costs().begin(), cursor_->costs().end());
    if (need_ == Need::links) {
        cursor_->read_links(built_.links);
        built_.source = cursor_->source(built_.links);
    }
    is_built_ = true;
    return built_;
}

void PathReader::advance() {
    --left_;
    is_built_ = false;
    if (cursor_ && left_ > 0) cursor_->advance();
}

void build_paths(Answer& answer, Budget& budget) {
    constexpr std::size_t kPathsBetweenLooks = 256;
    if (answer.table.empty()) return;
    std::vector<Path> paths;
    std::size_t bytes = answer.table.bytes();
    try {
        for (const Path& path : PathReader(answer)) {
            paths.push_back(path);
            bytes += bytes_of(paths.back());
            if (paths.size() % kPathsBetweenLooks == 0 && budget.cannot_deliver(bytes, paths.size())) break;
        }
    } catch (const std::bad_alloc&) {
        budget.run_out_of_memory();
    }
    answer.table = {};
    answer.paths = std::move(paths);
}

}  // namespace paretopath::inline search
