// The folder OUT.h5.checkpoint, from which a sweep resumes (sweep/sweep.h says why no row is lost or doubled).
// All nodes must see it, on a shared file system. Beside the lock (folder_lock.h) it holds the files below. They have
// checksums, and nothing that has been written to them is changed: each run writes files of its own.
//
//   R.run, R.study   how the R-th run was started, and its cells and algorithms
//   R-K.journal      the rows and times of the node that rank K leads
//
// Version 1 had a file for each piece of rows (.rows) and for each cell's times (.times); they are still read.
// Version 3 added the CPU's model at the end of R.run, and each cell's notes and configuration at the end of R.study.
// Each file and record has the fingerprint of the study and its inputs, so each can be checked alone. Only a run that
// times whole cells needs more than a row's own record: see Inventory::forget_untimed_work().
#pragma once

#include <filesystem>
#include <optional>

#include "paretopath/cluster/placement.h"
#include "paretopath/results/file/records.h"
#include "paretopath/results/rows.h"

namespace paretopath::results {

// How one run was started: by which program, and on which ranks.
struct RunRecord {
    std::uint32_t run = 0;
    std::string started, version, commit, compiler, flags, isa, mpi, job;
    std::vector<cluster::RankPlacement> places;
    bool in_step = true;    // all ranks began and ended each cell together
    std::string cpu_model;  // of rank 0; empty in what an earlier release saved
};

// How one rank spent its seconds on one cell. `compute` and `wait` are summed over the rank's threads.
struct RankTimes {
    double setup = 0, began = 0, elapsed = 0, compute = 0, wait = 0, communication = 0, io = 0;
    std::uint64_t queries = 0;
};

// The rows that one rank saved in one go: a segment from each thread.
using Piece = std::vector<Segment>;

// Where a piece lies on the disk, and which queries it has rows for.
struct PieceEntry {
    std::string path;
    std::uint64_t offset = 0, size = 0, checksum = 0;  // an offset of 0 is a file of version 1
    std::uint32_t run = 0;
    std::vector<kernels::IndexRange> queries;
};

template <class Archive>
void transfer(Archive& archive, PieceEntry& e) {
    archive(e.path, e.offset, e.size, e.checksum);
}

// The sound records in a checkpoint's folder, and the files that cannot be used.
struct Inventory {
    std::map<std::uint32_t, RunRecord> runs;
    // By run and cell, then by rank.
    std::map<std::pair<std::uint32_t, std::uint32_t>, std::map<std::size_t, RankTimes>> times;
    std::map<std::uint32_t, std::vector<PieceEntry>> pieces;  // by cell
    std::uint32_t next_run = 0;
    std::vector<std::filesystem::path> damaged, foreign;  // foreign: of another study or other inputs

    // Returns those of a cell's queries `due` for which no piece has a row.
    std::vector<kernels::IndexRange> missing(std::uint32_t cell, kernels::IndexRange due) const;
    // Forgets a run's work on a cell unless the run saved every rank's time for that cell. Returns whether any rows
    // were forgotten.
    bool forget_untimed_work();
};

class Checkpoint {
public:
    Checkpoint(const std::filesystem::path& output, std::uint64_t fingerprint);
    // Returns the checkpoint and the study of the last run into this output, or nothing if no run has recorded its
    // study, as version 1 did not.
    static std::optional<std::pair<Checkpoint, StudyRecord>> of_last_run(const std::filesystem::path& output);

    const std::filesystem::path& output() const { return output_; }
    const std::filesystem::path& folder() const { return folder_; }
    std::uint64_t fingerprint() const { return fingerprint_; }
    std::filesystem::path journal(std::uint32_t run, int leader) const;
    // Returns where a cell's graph is written for the external solvers of a node.
    std::filesystem::path graph_file(std::uint32_t cell, int leader) const;

    // These write the files R.run and R.study.
    void save(const RunRecord& record) const;
    void save(const StudyRecord& record, std::uint32_t run) const;
    // These return a journal's record of some rows, or of a rank's times.
    std::string record_of(std::uint32_t cell, const Piece& piece) const;
    std::string record_of(std::uint32_t cell, int rank, const RankTimes& times) const;

    // Reads and checks every file. Throws InputError for one from a newer release.
    Inventory survey() const;
    // Adds a run's files to an inventory, without reading their rows.
    void add_run(std::uint32_t run, Inventory& inventory) const;
    // Reads a piece. With `verify`, it throws InputError if the checksum does not match.
    static Piece read(const PieceEntry& entry, bool verify);

    // Removes all files of the kinds above, and the temporary ones.
    void clear() const;
    // Removes only the temporary files that a killed run may have left.
    void clear_temporaries() const;

private:
    void list_file(const std::filesystem::path& path, bool verify_rows, Inventory& inventory) const;
    void list_journal(const std::filesystem::path& path, bool verify_rows, Inventory& inventory) const;

    std::filesystem::path output_, folder_;
    std::uint64_t fingerprint_;
};

}  // namespace paretopath::results
