// What a result file says about its study, beside the rows. `settings`, `axes` and commands are JSON.
#pragma once

#include <algorithm>

#include "kernels/distributed/ranges.h"
#include "paretopath/base/storage/archive.h"
#include "paretopath/results/rows.h"

namespace paretopath::results {

// The attributes of the group /cases/CELL/ALGORITHM.
struct VariantRecord {
    std::string name, algorithm, settings, reference, command;
    bool exact = true;
};

// The rows of a cell that are taken from the result that is being extended.
struct KeptRows {
    std::string cell;  // the cell's name in that result
    std::uint64_t queries = 0;
    std::vector<std::string> variants;

    // Whether the row of this algorithm and query is kept.
    bool has(std::string_view variant, std::uint64_t query = 0) const {
        return query < queries && std::ranges::count(variants, variant) > 0;
    }
};

// The attributes of the group /cases/CELL, and its algorithms.
struct CellRecord {
    std::string name, case_name, problem, settings, axes, graph_command;
    std::vector<std::string> criteria;
    std::uint64_t graph_hash = 0, nodes = 0, links = 0, queries = 0;
    bool stand_in = false;
    std::vector<VariantRecord> variants;
    KeptRows kept;
    // The notes on reading its inputs, and the text of its BRITE configuration. transfer() leaves these two out, since
    // a checkpoint has them only from its version 3.
    std::vector<std::string> notes;
    std::string configuration;

    // Returns the queries that need new rows: all of them if an algorithm is new, and otherwise those after the kept
    // ones.
    kernels::IndexRange queries_to_run() const {
        return {kept.variants.size() < variants.size() ? 0 : kept.queries, queries};
    }
};

// What the root's machine can do, which is measured for a study with `stats`.
struct MachineLimits {
    std::string hardware_counters;  // why there are none
    std::uint64_t cached_bytes_per_second = 0, uncached_bytes_per_second = 0;
};

// The root attributes of a result, and its cells.
struct StudyRecord {
    std::uint64_t fingerprint = 0;
    std::string text, file, scaling;
    std::uint64_t scale = 1;
    bool quick = false;
    std::uint32_t first_run = 0;  // earlier runs are those of the result that is being extended
    std::vector<CellRecord> cells;
    MachineLimits limits;
};

template <class Archive>
void transfer(Archive& archive, VariantRecord& v) {
    archive(v.name, v.algorithm, v.settings, v.reference, v.command, v.exact);
}

template <class Archive>
void transfer(Archive& archive, KeptRows& k) {
    archive(k.cell, k.queries, k.variants);
}

template <class Archive>
void transfer(Archive& archive, CellRecord& c) {
    archive(c.name, c.case_name, c.problem, c.settings, c.axes, c.graph_command, c.criteria);
    archive(c.graph_hash, c.nodes, c.links, c.queries, c.stand_in, c.variants, c.kept);
}

template <class Archive>
void transfer(Archive& archive, StudyRecord& s) {
    archive(s.fingerprint, s.text, s.file, s.scaling, s.scale, s.quick, s.first_run, s.cells);
    archive(s.limits.hardware_counters, s.limits.cached_bytes_per_second, s.limits.uncached_bytes_per_second);
}

inline std::string variant_path(std::string_view cell, std::string_view variant) {
    return fmt::format("/cases/{}/{}", cell, variant);
}

// Describes the column of RecordedStrategy in the group of an algorithm.
inline ColumnSpec strategy_column(const std::string& group) {
    return {group + "/strategy", "position in the attribute names", ValueType::u8, 0, true};
}

inline std::string hex_text(std::uint64_t hash) { return fmt::format("{:016x}", hash); }

}  // namespace paretopath::results
