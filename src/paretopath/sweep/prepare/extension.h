// --extend: which rows of a finished result a study that has grown can keep.
//
// A result holds its study's text. That study is read again, with each query file cut to its former length. If its
// fingerprint is still the result's, all old inputs are as they were, and cells and algorithms are matched by their
// settings. Their names would not do, since a cell's name changes when a value becomes a list.
#pragma once

#include "paretopath/results/file/result_reader.h"
#include "paretopath/sweep/prepare/inputs.h"

namespace paretopath::sweep {

// Returns, for each cell of the study, the rows that it takes from the earlier result. Throws InputError if a row of
// that result would be lost.
std::vector<results::KeptRows> rows_to_keep(const study::Study& study, const InputSummary& summary,
                                            const results::EarlierResult& earlier, study::GraphCache& graphs);

}  // namespace paretopath::sweep
