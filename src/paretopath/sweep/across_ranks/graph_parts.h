// The cells whose graph no rank needs whole: each draws its part of `scale-free`, or reads its part of a binary graph.
//
// That takes columns of exact numbers, and only options that are about one link at a time. For any other cell the root
// builds the model, and so its answers and its refusals are those of an ordinary cell.
#pragma once

#include "paretopath/io/parts/binary_links.h"
#include "paretopath/study/study.h"
#include "paretopath/sweep/across_ranks/link_rules.h"

namespace paretopath::sweep {

// What a rank must be told in order to get its part.
struct GraphParts {
    std::uint64_t hash = 0;  // of the generator's options, or the file's checksum
    LinkRules rules;
    io::BinaryLayout layout;  // of a file

    bool exist() const { return !rules.dimensions.empty(); }
};

template <class Archive>
void transfer(Archive& archive, GraphParts& p) {
    archive(p.hash, p.rules, p.layout);
}

// Returns the parts of a cell's graph, which do not exist if the cell needs the whole. It checks all of a file, in
// little memory. Throws InputError.
GraphParts find_parts(const study::Cell& cell);

// The following are for a cell whose parts exist.

// Returns the model with its nodes, criteria and limits, but without a network. Its graph's links must not be read.
Model outline_model(const study::Cell& cell);
LinkReader link_reader(const study::Cell& cell, const GraphParts& parts);

}  // namespace paretopath::sweep
