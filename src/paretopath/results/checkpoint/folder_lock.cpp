#include "paretopath/results/checkpoint/folder_lock.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <condition_variable>
#include <fstream>

#include "paretopath/base/error.h"
#include "paretopath/base/storage/file.h"
#include "paretopath/base/system/machine.h"
#include "paretopath/base/text.h"

namespace paretopath::results {
namespace {

constexpr int kBeatsToWatch = 8;

// Opening the file anew each time gets past NFS's cache.
std::string read_heartbeat(const std::filesystem::path& folder) {
    std::string line;
    std::getline(std::ifstream(folder / "heartbeat"), line);
    return line;
}

// Rewrites the file in place, so that a reader never finds it empty. A full disk is reported by the next checkpoint.
void write_heartbeat(const std::filesystem::path& folder, std::uint64_t beat) {
    const auto mode = beat == 0 ? std::ios::out : std::ios::out | std::ios::in;
    std::ofstream(folder / "heartbeat", mode) << fmt::format("{} {} {}\n", host_name(), getpid(), beat);
}

}  // namespace

FolderLock::FolderLock(std::filesystem::path folder, std::chrono::milliseconds beat) : folder_(std::move(folder)) {
    try {
        outwait_heartbeat(lock_file(beat / 2), beat);
    } catch (...) {
        if (descriptor_ >= 0) close(descriptor_);
        throw;
    }
    write_heartbeat(folder_, 0);
    heart_ = std::jthread([this, beat](const std::stop_token& stop) {
        std::mutex mutex;
        std::condition_variable_any sleeper;
        std::unique_lock lock(mutex);
        for (std::uint64_t count = 1; !sleeper.wait_for(lock, stop, beat, [&] { return stop.stop_requested(); });
             ++count)
            write_heartbeat(folder_, count);
    });
}

FolderLock::~FolderLock() {
    heart_.request_stop();
    heart_.join();
    std::error_code ignored;
    for (const char* name : {"heartbeat", "lock"}) std::filesystem::remove(folder_ / name, ignored);
    close(descriptor_);
    std::filesystem::remove(folder_, ignored);
}

bool FolderLock::lock_file(std::chrono::milliseconds patience) {
    const std::filesystem::path path = folder_ / "lock";
    for (const auto deadline = Clock::now() + patience;;) {
        std::error_code error;
        std::filesystem::create_directories(folder_, error);
        descriptor_ = open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
        if (descriptor_ < 0)
            fail("{}: cannot write there: {}", folder_.string(), error ? error.message() : system_message());
        if (flock(descriptor_, LOCK_EX | LOCK_NB) == 0) {
            // The last holder may have removed the file that we opened.
            struct stat held {};
            if (fstat(descriptor_, &held) == 0 && held.st_nlink > 0) return true;
        } else if (errno != EWOULDBLOCK) {
            return false;
        }
        if (Clock::now() > deadline) refuse();
        std::this_thread::sleep_for(patience / 20);
        close(descriptor_);
        descriptor_ = -1;
    }
}

void FolderLock::outwait_heartbeat(bool locked, std::chrono::milliseconds beat) const {
    const std::string seen = read_heartbeat(folder_);
    if (seen.empty() || (locked && seen.starts_with(host_name() + ' '))) return;
    for (int waited = 0; waited < kBeatsToWatch; ++waited) {
        std::this_thread::sleep_for(beat);
        const std::string now = read_heartbeat(folder_);
        if (now.empty()) return;
        if (now != seen) refuse();
    }
}

void FolderLock::refuse() const {
    const auto words = split(read_heartbeat(folder_), " ");
    fail("{}: another job{} is working on this output", folder_.string(),
         words.size() < 2 ? "" : fmt::format(" (process {} on {})", words[1], words[0]));
}

}  // namespace paretopath::results
