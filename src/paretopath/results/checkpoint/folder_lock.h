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
    // Creates the folder and locks it. `beat` is the time between two heartbeats. Throws InputError if another job
    // holds the lock.
    explicit FolderLock(std::filesystem::path folder, std::chrono::milliseconds beat = std::chrono::seconds(2));
    FolderLock(const FolderLock&) = delete;
    FolderLock& operator=(const FolderLock&) = delete;
    // Removes the folder if nothing else is in it.
    ~FolderLock();

private:
    // Takes the flock(), and retries for `patience`, as a killed job may still hold it. Returns false if the file
    // system has no locks.
    bool lock_file(std::chrono::milliseconds patience);
    // Returns once an earlier holder's heartbeat has clearly stopped, and throws InputError if it moves.
    void outwait_heartbeat(bool locked, std::chrono::milliseconds beat) const;
    [[noreturn]] void refuse() const;

    std::filesystem::path folder_;
    int descriptor_ = -1;
    std::jthread heart_;
};

}  // namespace paretopath::results
