#include "paretopath/results/checkpoint/journal.h"

#include <fcntl.h>
#include <unistd.h>

#include "paretopath/base/storage/file.h"
#include "paretopath/base/storage/hash.h"
#include "paretopath/base/system/machine.h"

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

JournalWriter::~JournalWriter() {
    if (writing_.valid()) writing_.wait();
    if (descriptor_ >= 0) close(descriptor_);
}

void JournalWriter::append(std::string_view record) {
    if (!failed_) waiting_ += record;
    if (waiting_.size() > kMostWaitingBytes && writing_.valid()) writing_.wait();
}

bool JournalWriter::continue_writing() {
    if (writing_.valid()) {
        if (writing_.wait_for(std::chrono::seconds(0)) != std::future_status::ready) return true;
        failed_ = true;  // unless get() returns
        seconds_ += writing_.get();
        failed_ = false;
    }
    if (failed_ || waiting_.empty()) return false;
    writing_ = std::async(std::launch::async, [this, bytes = std::move(waiting_)] { return write(bytes); });
    waiting_.clear();
    return true;
}

double JournalWriter::write(std::string_view bytes) {
    const auto start = Clock::now();
    const bool fresh = descriptor_ < 0;
    if (fresh) descriptor_ = open(path_.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (descriptor_ < 0) fail("{}: cannot write it: {}", path_.string(), system_message());
    write_all(descriptor_, bytes, path_);
    if (fdatasync(descriptor_) != 0) fail("{}: cannot write it: {}", path_.string(), system_message());
    if (fresh) sync_to_disk(path_.parent_path());
    return seconds_since(start);
}

}  // namespace paretopath::results
