#include "paretopath/results/checkpoint/checkpoint.h"

#include "paretopath/base/storage/file.h"
#include "paretopath/base/storage/hash.h"
#include "paretopath/base/text.h"
#include "paretopath/results/checkpoint/journal.h"

namespace paretopath::results {
namespace {

constexpr Seal kCheckpointSeal{"PPSWEEP\n", 3};
constexpr std::string_view kListedKinds = ".run .study .journal .times .rows";

// A record has either rows or a rank's times.
struct RecordHead {
    std::uint64_t fingerprint = 0, body_checksum = 0;
    std::uint32_t cell = 0;
    std::vector<kernels::IndexRange> queries;
    std::size_t rank = 0;
    Array<RankTimes> times;
};

template <class Archive>
void transfer(Archive& archive, RecordHead& h) {
    archive(h.fingerprint, h.body_checksum, h.cell, h.queries, h.rank, h.times);
}

template <class Archive>
void transfer_texts(Archive& archive, auto& run) {
    archive(run.run, run.started, run.version, run.commit, run.compiler, run.flags, run.isa, run.mpi, run.job);
}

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

std::uint32_t run_of(const std::filesystem::path& path) {
    return static_cast<std::uint32_t>(parse_count(split(path.filename().string(), "-.").front()).value_or(0));
}

template <class T>
T next_in(ArchiveReader& archive) {
    T value{};
    archive(value);
    return value;
}

struct OpenFile {
    std::uint64_t version, fingerprint;
    ArchiveReader rest;
};

// Opens a sealed file, or returns nothing if it is damaged. A file of a later version whose checksum holds is not
// damaged, and is refused with InputError.
std::optional<OpenFile> open_checkpoint_file(const std::filesystem::path& path) {
    const Array<char> bytes = read_file(path);
    try {
        ArchiveReader header(bytes, path.string(), kCheckpointSeal.signature.size());
        const auto version = next_in<std::uint64_t>(header);
        ArchiveReader archive = open_sealed(bytes, path.string(), {kCheckpointSeal.signature, version});
        if (version <= kCheckpointSeal.version) return OpenFile{version, next_in<std::uint64_t>(archive), archive};
    } catch (const InputError&) {
        return std::nullopt;
    }
    return OpenFile{0, 0, open_sealed(bytes, path.string(), kCheckpointSeal)};  // which throws
}

RunRecord read_run_record(OpenFile& file) {
    RunRecord run;
    transfer_texts(file.rest, run);
    if (file.version > 1) {
        file.rest(run.places, run.in_step);
        if (file.version > 2) file.rest(run.cpu_model);
        return run;
    }
    run.places.resize(next_in<std::size_t>(file.rest));
    for (cluster::RankPlacement& p : run.places) file.rest(p.host, p.affinity, p.cpu, p.cpus, p.threads);
    return run;
}

StudyRecord read_study_record(OpenFile& file) {
    auto study = next_in<StudyRecord>(file.rest);
    if (file.version > 2) {
        for (CellRecord& cell : study.cells) file.rest(cell.notes, cell.configuration);
    }
    return study;
}

std::vector<kernels::IndexRange> queries_of(const Piece& piece) {
    kernels::RangeSet queries;
    for (const Segment& segment : piece) {
        for (const std::uint64_t query : segment.queries) queries.insert({query, query + 1});
    }
    return queries.ranges();
}

}  // namespace

std::vector<kernels::IndexRange> Inventory::missing(std::uint32_t cell, kernels::IndexRange due) const {
    kernels::RangeSet done;
    if (const auto found = pieces.find(cell); found != pieces.end()) {
        for (const PieceEntry& piece : found->second) {
            for (const kernels::IndexRange& queries : piece.queries) done.insert(queries);
        }
    }
    return done.gaps(due);
}

bool Inventory::forget_untimed_work() {
    std::erase_if(times, [&](const auto& entry) {
        const auto run = runs.find(entry.first.first);
        return run == runs.end() || !run->second.in_step || entry.second.size() < run->second.places.size();
    });
    std::size_t forgotten = 0;
    for (auto& of_cell : pieces) {
        forgotten += std::erase_if(of_cell.second, [&](const PieceEntry& piece) {
            return !times.contains({piece.run, of_cell.first});
        });
    }
    return forgotten > 0;
}

Checkpoint::Checkpoint(const std::filesystem::path& output, std::uint64_t fingerprint)
    : output_(output), folder_(output.string() + ".checkpoint"), fingerprint_(fingerprint) {}

std::optional<std::pair<Checkpoint, StudyRecord>> Checkpoint::of_last_run(const std::filesystem::path& output) {
    const std::vector<std::filesystem::path> paths = files_of_kinds(Checkpoint(output, 0).folder(), ".study");
    auto file = paths.empty() ? std::nullopt : open_checkpoint_file(std::ranges::max(paths, {}, run_of));
    if (!file) return std::nullopt;
    return std::pair(Checkpoint(output, file->fingerprint), read_study_record(*file));
}

std::filesystem::path Checkpoint::journal(std::uint32_t run, int leader) const {
    return folder_ / fmt::format("{}-{}.journal", run, leader);
}

std::filesystem::path Checkpoint::graph_file(std::uint32_t cell, int leader) const {
    return std::filesystem::absolute(folder_ / fmt::format("graph-{}-{}.gr", cell, leader));
}

void Checkpoint::save(const RunRecord& record) const {
    write_sealed(folder_ / fmt::format("{}.run", record.run), kCheckpointSeal, [&](ArchiveWriter& archive) {
        archive(fingerprint_);
        transfer_texts(archive, record);
        archive(record.places, record.in_step, record.cpu_model);
    });
}

void Checkpoint::save(const StudyRecord& record, std::uint32_t run) const {
    write_sealed(folder_ / fmt::format("{}.study", run), kCheckpointSeal, [&](ArchiveWriter& archive) {
        archive(fingerprint_, record);
        for (const CellRecord& cell : record.cells) archive(cell.notes, cell.configuration);
    });
}

std::string Checkpoint::record_of(std::uint32_t cell, const Piece& piece) const {
    const std::string body = pack(piece);
    return frame_record(kCheckpointSeal, pack(RecordHead{fingerprint_, hash_text(body), cell, queries_of(piece)}),
                        body);
}

std::string Checkpoint::record_of(std::uint32_t cell, int rank, const RankTimes& times) const {
    const RecordHead head{fingerprint_, hash_text(""), cell, {}, static_cast<std::size_t>(rank), std::vector{times}};
    return frame_record(kCheckpointSeal, pack(head), "");
}

void Checkpoint::list_journal(const std::filesystem::path& path, bool verify_rows, Inventory& inventory) const {
    const Array<char> bytes = read_file(path);
    bool rows_sound = true;
    bool foreign = false;
    const auto list = [&](ArchiveReader archive, std::uint64_t offset, std::uint64_t size) {
        auto head = next_in<RecordHead>(archive);
        if (head.fingerprint != fingerprint_) {
            foreign = true;
        } else if (verify_rows && hash_bytes(bytes.data() + offset, size) != head.body_checksum) {
            rows_sound = false;
        } else if (!head.times.empty()) {
            inventory.times[{run_of(path), head.cell}][head.rank] = head.times[0];
        } else {
            inventory.pieces[head.cell].push_back(
                {path.string(), offset, size, head.body_checksum, run_of(path), std::move(head.queries)});
        }
    };
    const bool heads_sound = scan_journal(bytes, path.string(), kCheckpointSeal, list);
    if (foreign || !heads_sound || !rows_sound) (foreign ? inventory.foreign : inventory.damaged).push_back(path);
}

void Checkpoint::list_file(const std::filesystem::path& path, bool verify_rows, Inventory& inventory) const {
    const std::uint32_t run = run_of(path);
    inventory.next_run = std::max(inventory.next_run, run + 1);
    if (path.extension() == ".journal") return list_journal(path, verify_rows, inventory);
    std::optional<OpenFile> file = open_checkpoint_file(path);
    if (!file) {
        inventory.damaged.push_back(path);
    } else if (file->fingerprint != fingerprint_) {
        inventory.foreign.push_back(path);
    } else if (path.extension() == ".run") {
        inventory.runs[run] = read_run_record(*file);
    } else if (path.extension() == ".times") {
        next_in<std::uint32_t>(file->rest);  // the run
        auto& ranks = inventory.times[{run, next_in<std::uint32_t>(file->rest)}];
        for (const RankTimes& times : next_in<Array<RankTimes>>(file->rest)) ranks.emplace(ranks.size(), times);
    } else if (path.extension() == ".rows") {
        const auto cell = next_in<std::uint32_t>(file->rest);
        inventory.pieces[cell].push_back(
            {path.string(), 0, file_size(path), 0, run, queries_of(next_in<Piece>(file->rest))});
    }
}

Inventory Checkpoint::survey() const {
    Inventory inventory;
    for (const auto& path : files_of_kinds(folder_, kListedKinds)) list_file(path, true, inventory);
    return inventory;
}

void Checkpoint::add_run(std::uint32_t run, Inventory& inventory) const {
    for (const auto& path : files_of_kinds(folder_, kListedKinds)) {
        if (run_of(path) == run) list_file(path, false, inventory);
    }
}

Piece Checkpoint::read(const PieceEntry& entry, bool verify) {
    const auto refuse = [&] { fail("{} is damaged; the same command redoes its queries", entry.path); };
    if (entry.offset == 0) {
        std::optional<OpenFile> file = open_checkpoint_file(entry.path);
        if (!file) refuse();
        next_in<std::uint32_t>(file->rest);  // the cell
        return next_in<Piece>(file->rest);
    }
    const Array<char> bytes = read_file(entry.path);
    if (bytes.size() < entry.offset + entry.size ||
        (verify && hash_bytes(bytes.data() + entry.offset, entry.size) != entry.checksum))
        refuse();
    ArchiveReader archive(bytes, entry.path, entry.offset);
    return next_in<Piece>(archive);
}

void Checkpoint::clear() const {
    remove_files(files_of_kinds(folder_, kListedKinds));
    clear_temporaries();
}

void Checkpoint::clear_temporaries() const { remove_files(files_of_kinds(folder_, ".gr .tmp")); }

}  // namespace paretopath::results
