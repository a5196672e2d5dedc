// Merges the answers of the searches into which one query is split. It merges them as they come, so that it holds
// little more than their best paths. The memory of those paths counts against the budget.
#pragma once

#include "paretopath/solve/model_search.h"

namespace paretopath::solve {

class AnswerPool {
public:
    AnswerPool(const ModelSearch& search, Budget& budget) : search_(search), held_(budget) {}

    void add(Answer part);
    // Returns the merged answer. The pool is of no further use.
    Answer take();

private:
    void merge();
    std::size_t size() const { return all_.paths.size() + all_.pairs.size(); }

    const ModelSearch& search_;
    Budget::Hold held_;
    Answer all_;
    std::size_t size_after_merge_ = 0;
};

}  // namespace paretopath::solve
