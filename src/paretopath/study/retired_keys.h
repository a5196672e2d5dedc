// Keys of earlier releases that a stored study may still have. Today that is `split`, the forerunner of `strategy`.
//
// A cell keeps such a key as it was written, since names and fingerprints are made from the written keys. The key is
// translated wherever the options are put to use.
#pragma once

#include "paretopath/solve/problems/problems.h"

namespace paretopath::study {

// Returns the problem's options, followed by its retired keys.
std::vector<OptionSpec> keys_of(const solve::Problem& problem);

// Returns the options with `split` replaced by the strategy that it stands for. Throws InputError for a bad value.
Options with_current_keys(const solve::Problem& problem, Options options);

// Reads a request from options that may have retired keys. Throws InputError.
inline Request read_request(const solve::Problem& problem, const Options& options) {
    return problem.read(with_current_keys(problem, options));
}

}  // namespace paretopath::study
