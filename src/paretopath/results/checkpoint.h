// The folder OUT.h5.checkpoint: files with a checksum, which are written once and never changed.
//
//   R.run          how the R-th run was started       R-C.times    how its ranks spent their time on cell C
//   R.study        its cells and algorithms           R-C-K-N.rows the N-th piece of rank K's rows
//
// Each begins with the fingerprint of the study and its inputs, so no file depends on another.
#pragma once

#include <filesystem>

#include "paretopath/cluster/placement.h"
#include "paretopath/cluster/ranges.h"
#include "paretopath/results/records.h"
#include "paretopath/results/rows.h"

namespace paretopath::results {

struct RunRecord {
    std::uint32_t run = 0;
    std::string started, version, commit, compiler, flags, isa, mpi, job;
    std::vector<cluster::Place> places;
};

// Seconds. `compute` and `wait` are summed over the rank's threads.
struct RankTimes {
    double setup = 0, began = 0, elapsed = 0, compute = 0, wait = 0, communication = 0, io = 0;
    std::uint64_t queries = 0;
};

struct CellTimes {
    std::uint32_t run = 0, cell = 0;
    Array<RankTimes> ranks;
};

// The rows that one rank saved in one go: a segment from each thread.
struct Piece {
    std::uint32_t cell = 0;
    std::vector<Segment> segments;
};

struct PieceEntry {
    std::filesystem::path path;
    std::uint64_t first_query = 0;
    std::uint32_t run = 0;
};

// What a folder holds.
struct Inventory {
    std::vector<RunRecord> runs;
    std::vector<CellTimes> times;
    std::map<std::uint32_t, std::vector<PieceEntry>> pieces;  // by cell
    std::map<std::uint32_t, cluster::RangeSet> done;
    std::uint32_t next_run = 0;
    std::vector<std::filesystem::path> damaged, foreign;  // foreign: of another study or other inputs
};

class Checkpoint {
public:
    Checkpoint(const std::filesystem::path& output, std::uint64_t fingerprint);

    // That of the last run into this output, and its study. Nothing if no run has recorded one, as version 1 did not.
    static std::optional<std::pair<Checkpoint, StudyRecord>> of_last_run(const std::filesystem::path& output);

    const std::filesystem::path& output() const { return output_; }
    const std::filesystem::path& folder() const { return folder_; }
    std::uint64_t fingerprint() const { return fingerprint_; }
    // Where the current cell's graph is written for other programs.
    std::filesystem::path graph_file() const { return std::filesystem::absolute(folder_ / "graph.gr"); }

    void save(const RunRecord& record) const;
    void save(const StudyRecord& record, std::uint32_t run) const;
    void save(const CellTimes& times) const;
    void save(const Piece& piece, std::uint32_t run, int rank, std::uint64_t number) const;

    // Reads and checks every file. Throws InputError for one from a newer release.
    Inventory survey() const;
    Piece read(const PieceEntry& entry) const;
    // Removes the rows that runs made in cells for which they left no times. False if there are none.
    bool drop_untimed_rows(const Inventory& inventory) const;
    // Removes the files of the kinds above, or only the unfinished ones that killed writers left.
    void clear() const;
    void clear_temporaries() const;

private:
    template <class T>
    void write(const std::string& name, const T& content) const;

    std::filesystem::path output_, folder_;
    std::uint64_t fingerprint_;
};

}  // namespace paretopath::results
