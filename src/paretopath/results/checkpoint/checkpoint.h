// The folder OUT.h5.checkpoint. Everything in it has a checksum, and nothing that has been written is changed.
//
//   R.run, R.study   how the R-th run was started, and its cells and algorithms
//   R-K.journal      the rows and times of the node that rank K leads
//
// Version 1 had a file for each piece of rows (.rows) and for each cell's times (.times); they are still read.
// Each file and record has the fingerprint of the study and its inputs, so none depends on another.
#pragma once

#include <filesystem>
#include <optional>

#include "paretopath/cluster/placement.h"
#include "paretopath/results/file/records.h"
#include "paretopath/results/rows.h"

namespace paretopath::results {

struct RunRecord {
    std::uint32_t run = 0;
    std::string started, version, commit, compiler, flags, isa, mpi, job;
    std::vector<cluster::Place> places;
    bool in_step = true;  // all ranks began and ended each cell together
};

// Seconds. `compute` and `wait` are summed over the rank's threads.
struct RankTimes {
    double setup = 0, began = 0, elapsed = 0, compute = 0, wait = 0, communication = 0, io = 0;
    std::uint64_t queries = 0;
};

// The rows that one rank saved in one go: a segment from each thread.
using Piece = std::vector<Segment>;

// Where a piece lies.
struct PieceEntry {
    std::string path;
    std::uint64_t offset = 0, size = 0, checksum = 0;  // an offset of 0 is a file of version 1
    std::uint32_t run = 0;
    std::vector<cluster::Range> queries;
};

template <class Archive>
void transfer(Archive& archive, PieceEntry& e) {
    archive(e.path, e.offset, e.size, e.checksum);
}

// What a folder holds.
struct Inventory {
    std::map<std::uint32_t, RunRecord> runs;
    std::map<std::pair<std::uint32_t, std::uint32_t>, std::map<std::size_t, RankTimes>>
        times;                                                // by run and cell, then rank
    std::map<std::uint32_t, std::vector<PieceEntry>> pieces;  // by cell
    std::uint32_t next_run = 0;
    std::vector<std::filesystem::path> damaged, foreign;  // foreign: of another study or other inputs

    std::vector<cluster::Range> missing(std::uint32_t cell, cluster::Range due) const;
    // Forgets a run's work on a cell unless it saved every rank's time for it. False if there is no such work.
    bool forget_untimed_work();
};

class Checkpoint {
public:
    Checkpoint(const std::filesystem::path& output, std::uint64_t fingerprint);
    // That of the last run into this output, and its study. Nothing if no run has recorded one, as version 1 did not.
    static std::optional<std::pair<Checkpoint, StudyRecord>> of_last_run(const std::filesystem::path& output);

    const std::filesystem::path& output() const { return output_; }
    const std::filesystem::path& folder() const { return folder_; }
    std::uint64_t fingerprint() const { return fingerprint_; }
    std::filesystem::path journal(std::uint32_t run, int leader) const;
    // Where a cell's graph is written for the other programs of a node.
    std::filesystem::path graph_file(std::uint32_t cell, int leader) const;

    void save(const RunRecord& record) const;
    void save(const StudyRecord& record, std::uint32_t run) const;
    // For a journal.
    std::string record_of(std::uint32_t cell, const Piece& piece) const;
    std::string record_of(std::uint32_t cell, int rank, const RankTimes& times) const;

    // Reads and checks every file. Throws InputError for one from a newer release.
    Inventory survey() const;
    // Adds a run's files, without reading their rows.
    void add_run(std::uint32_t run, Inventory& inventory) const;
    // Throws InputError if it is to be verified, and is damaged.
    static Piece read(const PieceEntry& entry, bool verify);

    // Removes the files of the kinds above, or only the unfinished ones that killed writers left.
    void clear() const;
    void clear_temporaries() const;

private:
    void list_file(const std::filesystem::path& path, bool verify_rows, Inventory& inventory) const;
    void list_journal(const std::filesystem::path& path, bool verify_rows, Inventory& inventory) const;

    std::filesystem::path output_, folder_;
    std::uint64_t fingerprint_;
};

}  // namespace paretopath::results
