// A journal is the file to which one node's leader appends the records of its ranks during one run.
//
// A record is the signature, the version, the sizes of its head and its body, the head's checksum, the head and the
// body. The head has the body's checksum. So a reader can list records without reading their bodies, and find the next
// record after a damaged one. A last record that is cut off is what a kill leaves; it is ignored, and is no damage.
#pragma once

#include <filesystem>
#include <future>

#include "paretopath/base/storage/sealed_file.h"

namespace paretopath::results {

// Returns the record with this head and body, which are both archives.
std::string frame_record(Seal seal, std::string_view head, std::string_view body);

// Calls visit(head, the body's offset, its size) for each whole record whose head is sound. Returns whether all heads
// were sound.
bool scan_journal(const Array<char>& bytes, const std::string& name, Seal seal,
                  const std::function<void(ArchiveReader, std::uint64_t, std::uint64_t)>& visit);

// Writes and syncs a journal in the background, so that a slow disk delays no message until a great many bytes are
// waiting; then append() waits for the disk. The file is created for the first record.
class JournalWriter {
public:
    explicit JournalWriter(std::filesystem::path path) : path_(std::move(path)) {}
    JournalWriter(const JournalWriter&) = delete;
    JournalWriter& operator=(const JournalWriter&) = delete;
    ~JournalWriter();

    // Queues a record. It waits for the disk only if very much is queued.
    void append(std::string_view record);
    // Starts the next background write if the last has ended, and returns whether any record is not on the disk yet.
    // Throws InputError, once, if a write has failed; later records are dropped.
    bool continue_writing();
    double seconds() const { return seconds_; }

private:
    double write(std::string_view bytes);

    std::filesystem::path path_;
    int descriptor_ = -1;
    bool failed_ = false;
    std::string waiting_;
    std::future<double> writing_;
    double seconds_ = 0;
};

}  // namespace paretopath::results
