#include "paretopath/results/checkpoint.h"

#include "paretopath/base/file.h"
#include "paretopath/base/sealed_file.h"
#include "paretopath/base/text.h"

namespace paretopath::results {

template <class Archive>
void transfer(Archive& archive, RunRecord& r) {
    archive(r.run, r.started, r.version, r.commit, r.compiler, r.flags, r.isa, r.mpi, r.job, r.places);
}

template <class Archive>
void transfer(Archive& archive, CellTimes& t) {
    archive(t.run, t.cell, t.ranks);
}

template <class Archive>
void transfer(Archive& archive, Piece& p) {
    archive(p.cell, p.segments);
}

namespace {

// Version 1 lacks texts in rows, and the files R.study.
constexpr Seal kCheckpointSeal{"PPSWEEP\n", 2};

std::vector<std::filesystem::path> files_of_kinds(const std::filesystem::path& folder, std::string_view extensions) {
    const std::vector<std::string> wanted = split(extensions, " ");
    std::vector<std::filesystem::path> paths;
    std::error_code absent;
    for (const auto& entry : std::filesystem::directory_iterator(folder, absent)) {
        if (!entry.is_directory(absent) && std::ranges::count(wanted, entry.path().extension().string()) > 0)
            paths.push_back(entry.path());
    }
    std::ranges::sort(paths);
    return paths;
}

void remove_files(const std::vector<std::filesystem::path>& paths) {
    std::error_code gone;
    for (const auto& path : paths) std::filesystem::remove(path, gone);
}

template <class T>
T next_in(ArchiveReader& archive) {
    T value{};
    archive(value);
    return value;
}

// Nothing if it is damaged. A file whose checksum holds under its own version number is not damaged but newer.
std::optional<ArchiveReader> open_checkpoint_file(const std::filesystem::path& path) {
    const Array<char> bytes = read_file(path);
    try {
        ArchiveReader header(bytes, path.string(), kCheckpointSeal.signature.size());
        const auto version = next_in<std::uint64_t>(header);
        ArchiveReader archive = open_sealed(bytes, path.string(), {kCheckpointSeal.signature, version});
        if (version <= kCheckpointSeal.version) return archive;
    } catch (const InputError&) {
        return std::nullopt;
    }
    return open_sealed(bytes, path.string(), kCheckpointSeal);
}

std::uint32_t run_of(const std::filesystem::path& path) {
    return static_cast<std::uint32_t>(parse_count(split(path.filename().string(), "-.").front()).value_or(0));
}

void list_piece(const Piece& piece, const std::filesystem::path& path, Inventory& inventory) {
    std::uint64_t first = std::numeric_limits<std::uint64_t>::max();
    cluster::RangeSet& done = inventory.done[piece.cell];
    for (const Segment& segment : piece.segments) {
        first = std::min(first, segment.queries[0]);
        for (const std::uint64_t query : segment.queries) done.insert(query);
    }
    inventory.pieces[piece.cell].push_back({path, first, run_of(path)});
}

}  // namespace

Checkpoint::Checkpoint(const std::filesystem::path& output, std::uint64_t fingerprint)
    : output_(output), folder_(output.string() + ".checkpoint"), fingerprint_(fingerprint) {}

std::optional<std::pair<Checkpoint, StudyRecord>> Checkpoint::of_last_run(const std::filesystem::path& output) {
    const std::vector<std::filesystem::path> paths = files_of_kinds(Checkpoint(output, 0).folder(), ".study");
    auto archive = paths.empty() ? std::nullopt : open_checkpoint_file(std::ranges::max(paths, {}, run_of));
    if (!archive) return std::nullopt;
    const Checkpoint checkpoint(output, next_in<std::uint64_t>(*archive));
    return std::pair(checkpoint, next_in<StudyRecord>(*archive));
}

template <class T>
void Checkpoint::write(const std::string& name, const T& content) const {
    write_sealed(folder_ / name, kCheckpointSeal, [&](ArchiveWriter& archive) { archive(fingerprint_, content); });
}

void Checkpoint::save(const RunRecord& record) const { write(fmt::format("{}.run", record.run), record); }

void Checkpoint::save(const StudyRecord& record, std::uint32_t run) const {
    write(fmt::format("{}.study", run), record);
}

void Checkpoint::save(const CellTimes& times) const { write(fmt::format("{}-{}.times", times.run, times.cell), times); }

void Checkpoint::save(const Piece& piece, std::uint32_t run, int rank, std::uint64_t number) const {
    write(fmt::format("{}-{}-{}-{}.rows", run, piece.cell, rank, number), piece);
}

Inventory Checkpoint::survey() const {
    Inventory inventory;
    for (const auto& path : files_of_kinds(folder_, ".run .study .times .rows")) {
        inventory.next_run = std::max(inventory.next_run, run_of(path) + 1);
        auto archive = open_checkpoint_file(path);
        if (!archive) {
            inventory.damaged.push_back(path);
        } else if (next_in<std::uint64_t>(*archive) != fingerprint_) {
            inventory.foreign.push_back(path);
        } else if (path.extension() == ".run") {
            inventory.runs.push_back(next_in<RunRecord>(*archive));
        } else if (path.extension() == ".times") {
            inventory.times.push_back(next_in<CellTimes>(*archive));
        } else if (path.extension() == ".rows") {
            list_piece(next_in<Piece>(*archive), path, inventory);
        }
    }
    std::ranges::sort(inventory.runs, {}, &RunRecord::run);
    return inventory;
}

Piece Checkpoint::read(const PieceEntry& entry) const {
    auto archive = open_checkpoint_file(entry.path);
    if (!archive || next_in<std::uint64_t>(*archive) != fingerprint_)
        fail("{}: the file has changed", entry.path.string());
    return next_in<Piece>(*archive);
}

bool Checkpoint::drop_untimed_rows(const Inventory& inventory) const {
    std::vector<std::filesystem::path> untimed;
    for (const auto& [cell, pieces] : inventory.pieces) {
        for (const PieceEntry& piece : pieces) {
            const auto key = [](const CellTimes& times) { return std::pair(times.run, times.cell); };
            if (std::ranges::count(inventory.times, std::pair(piece.run, cell), key) == 0)
                untimed.push_back(piece.path);
        }
    }
    remove_files(untimed);
    return !untimed.empty();
}

void Checkpoint::clear() const { remove_files(files_of_kinds(folder_, ".run .study .times .rows .gr .tmp")); }

void Checkpoint::clear_temporaries() const { remove_files(files_of_kinds(folder_, ".tmp")); }

}  // namespace paretopath::results
