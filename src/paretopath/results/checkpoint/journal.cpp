#include "paretopath/results/checkpoint/journal.h"

#include <fcntl.h>
#include <unistd.h>

#include <utility>

#include "paretopath/base/storage/file.h"
#include "paretopath/base/storage/hash.h"

namespace paretopath::results {
namespace {

constexpr std::size_t kMostWaitingBytes = 256 << 20;

struct RecordFrame {
    std::array<char, 8> signature;
    std::uint64_t version, head_size, body_size, checksum;

    std::uint64_t checksum_with(std::string_view head) const {
        return hash_text(head, hash_bytes(this, offsetof(RecordFrame, checksum)));
    }
};

}  // namespace

std::string frame_record(Seal seal, std::string_view head, std::string_view body) {
    RecordFrame frame{{}, seal.version, head.size(), body.size(), 0};
    seal.signature.copy(frame.signature.data(), frame.signature.size());
    frame.checksum = frame.checksum_with(head);
    return std::string(reinterpret_cast<const char*>(&frame), sizeof frame).append(head).append(body);
}

bool scan_journal(const Array<char>& bytes, const std::string& name, Seal seal,
                  const std::function<void(ArchiveReader, std::uint64_t, std::uint64_t)>& visit) {
    const std::string_view all(bytes.data(), bytes.size());
    bool sound = true;
    for (std::size_t at = 0; at < all.size() && all.size() - at >= sizeof(RecordFrame);) {
        RecordFrame frame{};
        std::memcpy(&frame, all.data() + at, sizeof frame);
        const std::string_view rest = all.substr(at + sizeof frame);
        if (frame.head_size > rest.size() || frame.checksum != frame.checksum_with(rest.substr(0, frame.head_size))) {
            const bool cut_off = frame.head_size > rest.size() && all.substr(at).starts_with(seal.signature);
            at = all.find(seal.signature, at + 1);
            sound &= cut_off && at == std::string_view::npos;
            continue;
        }
        if (frame.version > seal.version)
            fail("{}: it has format version {}, and this release reads version {}", name, frame.version, seal.version);
        if (frame.body_size > rest.size() - frame.head_size) break;
        const std::size_t body = at + sizeof frame + frame.head_size;
        visit(ArchiveReader(bytes, name, at + sizeof frame), body, frame.body_size);
        at = body + frame.body_size;
    }
    return sound;
}

JournalWriter::JournalWriter(std::filesystem::path path, double sync_delay)
    : path_(std::move(path)),
      sync_delay_(std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(sync_delay))) {}

JournalWriter::~JournalWriter() {
    {
        const std::scoped_lock lock(mutex_);
        closing_ = true;
    }
    hurry();
    if (thread_.joinable()) thread_.join();
    if (descriptor_ >= 0) close(descriptor_);
}

void JournalWriter::append(std::string_view record) {
    std::unique_lock lock(mutex_);
    if (failed_) return;
    if (!thread_.joinable()) thread_ = std::thread([this] { work(); });
    waiting_ += record;
    changed_.notify_all();
    changed_.wait(lock, [this] { return waiting_.size() <= kMostWaitingBytes; });
}

void JournalWriter::hurry() {
    const std::scoped_lock lock(mutex_);
    hurried_ = true;
    changed_.notify_all();
}

bool JournalWriter::is_busy() const {
    const std::scoped_lock lock(mutex_);
    return at_the_disk_ || has_work() || untold_failure_ != nullptr;
}

void JournalWriter::throw_if_failed() {
    const std::scoped_lock lock(mutex_);
    const std::exception_ptr failure = std::exchange(untold_failure_, nullptr);
    if (failure) std::rethrow_exception(failure);
}

double JournalWriter::seconds() const {
    const std::scoped_lock lock(mutex_);
    return seconds_;
}

void JournalWriter::work() {
    std::unique_lock lock(mutex_);
    while (!failed_) {
        if (!has_work()) {
            if (closing_ && !sync_at_) return;
            if (sync_at_) {
                changed_.wait_until(lock, *sync_at_);
            } else {
                changed_.wait(lock);
            }
            continue;
        }
        const Clock::time_point start = Clock::now();
        const std::string bytes = std::exchange(waiting_, {});
        if (!sync_at_) sync_at_ = start + sync_delay_;
        const bool syncs = sync_is_due();
        if (syncs) sync_at_.reset();
        at_the_disk_ = true;
        changed_.notify_all();
        lock.unlock();
        std::exception_ptr failure;
        try {
            write(bytes);
            if (syncs) sync();
        } catch (const std::exception&) {
            failure = std::current_exception();
        }
        lock.lock();
        at_the_disk_ = false;
        seconds_ += seconds_since(start);
        failed_ = failure != nullptr;
        untold_failure_ = std::move(failure);
    }
    waiting_.clear();
    sync_at_.reset();
    changed_.notify_all();
}

void JournalWriter::write(std::string_view bytes) {
    if (descriptor_ < 0) descriptor_ = open(path_.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (descriptor_ < 0) fail("{}: cannot write it: {}", path_.string(), system_message());
    write_all(descriptor_, bytes, path_);
}

void JournalWriter::sync() {
    if (fdatasync(descriptor_) != 0) fail("{}: cannot write it: {}", path_.string(), system_message());
    if (!folder_synced_) sync_to_disk(path_.parent_path());
    folder_synced_ = true;
}

}  // namespace paretopath::results
