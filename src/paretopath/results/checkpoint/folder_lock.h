// Keeps two jobs from working in one folder.
//
// flock() decides where it works. Some cluster file systems lack it, or lock within one node only, so the holder
// also rewrites a heartbeat file. A heartbeat from another host is watched until it moves or has clearly stopped.
#pragma once

#include <chrono>
#include <filesystem>
#include <thread>

namespace paretopath::results {

class FolderLock {
public:
    // Creates the folder. Throws InputError if another job holds it.
    explicit FolderLock(std::filesystem::path folder, std::chrono::milliseconds beat = std::chrono::seconds(2));
    FolderLock(const FolderLock&) = delete;
    FolderLock& operator=(const FolderLock&) = delete;
    // Removes the folder if nothing else is in it.
    ~FolderLock();

private:
    bool lock_file(std::chrono::milliseconds patience);
    void outwait_heartbeat(bool locked, std::chrono::milliseconds beat) const;
    [[noreturn]] void refuse() const;

    std::filesystem::path folder_;
    int descriptor_ = -1;
    std::jthread heart_;
};

}  // namespace paretopath::results
