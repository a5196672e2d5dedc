// A journal is the file to which one node's leader appends the records of its ranks during one run.
//
// A record is the signature, the version, the sizes of its head and its body, the head's checksum, the head and the
// body. The head has the body's checksum. So a reader can list records without reading their bodies, and find the next
// record after a damaged one. A last record that is cut off is what a kill leaves; it is ignored, and is no damage.
#pragma once

#include <condition_variable>
#include <filesystem>
#include <mutex>
#include <optional>
#include <thread>

#include "paretopath/base/storage/sealed_file.h"
#include "paretopath/base/system/machine.h"

namespace paretopath::results {

// Returns the record with this head and body, which are both archives.
std::string frame_record(Seal seal, std::string_view head, std::string_view body);

// Calls visit(head, the body's offset, its size) for each whole record whose head is sound. Returns whether all heads
// were sound.
bool scan_journal(const Array<char>& bytes, const std::string& name, Seal seal,
                  const std::function<void(ArchiveReader, std::uint64_t, std::uint64_t)>& visit);

// Writes and syncs a journal on a thread of its own, so that a slow disk delays no message until a great many bytes are
// waiting; then append() waits for the disk. The file and the thread are created for the first record.
//
// A record is written at once, and from then on survives the end of the process. To survive that of the machine it must
// be synced too. That is put off for a while, so that the records of many short cells share one sync.
class JournalWriter {
public:
    // A record is synced at most `sync_delay` seconds after it was written.
    JournalWriter(std::filesystem::path path, double sync_delay);
    JournalWriter(const JournalWriter&) = delete;
    JournalWriter& operator=(const JournalWriter&) = delete;
    // Waits until all records are synced.
    ~JournalWriter();

    // Queues a record. It waits for the disk only if very much is queued.
    void append(std::string_view record);
    // From now on no sync is put off.
    void hurry();
    // Whether any record is not written yet, or has a sync that is due, or whether a failure is still to be thrown.
    bool is_busy() const;
    // Throws InputError, once, if a write has failed. The records after that are dropped.
    void throw_if_failed();
    // Returns the time that writing and syncing have taken so far.
    double seconds() const;

private:
    // These two need the mutex to be held.
    bool sync_is_due() const { return sync_at_ && (hurried_ || Clock::now() >= *sync_at_); }
    bool has_work() const { return !waiting_.empty() || sync_is_due(); }

    // These run on the thread.
    void work();
    void write(std::string_view bytes);
    void sync();

    std::filesystem::path path_;
    Clock::duration sync_delay_;
    int descriptor_ = -1;
    bool folder_synced_ = false;

    mutable std::mutex mutex_;  // guards all below
    std::condition_variable changed_;
    std::string waiting_;
    std::optional<Clock::time_point> sync_at_;  // if something is written but not synced
    bool at_the_disk_ = false, hurried_ = false, closing_ = false, failed_ = false;
    std::exception_ptr untold_failure_;
    double seconds_ = 0;
    std::thread thread_;
};

}  // namespace paretopath::results
