// Files: mapped or read in pieces, and written so that they appear complete or not at all.
#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <string_view>

#include "paretopath/base/array.h"

namespace paretopath::inline base {

// Returns a file's bytes. It maps a regular file, and reads anything else. "-" is standard input.
Array<char> read_file(const std::filesystem::path& path);

// A regular file that is read in pieces. Unlike with a mapping, what has been read does not stay in the process's
// memory.
class InputFile {
public:
    // Throws InputError if the file cannot be opened.
    explicit InputFile(const std::filesystem::path& path);
    InputFile(const InputFile&) = delete;
    InputFile& operator=(const InputFile&) = delete;
    ~InputFile();

    const std::string& name() const { return name_; }
    std::uint64_t size() const { return size_; }
    // Fills `bytes` from that offset on. Any thread may call it. Throws InputError if the file ends too soon.
    void read(std::uint64_t offset, std::span<std::byte> bytes) const;

private:
    std::string name_;
    int descriptor_ = -1;
    std::uint64_t size_ = 0;
};

// Writes all the bytes to a descriptor. Throws InputError, which gives the file's `name`.
void write_all(int descriptor, std::string_view bytes, const std::filesystem::path& name);
// Flushes a file or a folder to the disk, and returns whether that succeeded.
bool sync_to_disk(const std::filesystem::path& path);
// Flushes `from` to the disk and renames it.
void publish(const std::filesystem::path& from, const std::filesystem::path& to);

// A file that is written under a temporary name. commit() gives it its real name, and without that it is removed. "-"
// is standard output, which like a device is written directly.
class OutputFile {
public:
    explicit OutputFile(std::filesystem::path path);
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    ~OutputFile();

    void write(std::string_view bytes);
    void commit();

private:
    std::filesystem::path path_;
    std::filesystem::path temporary_;
    int descriptor_ = -1;
};

void write_file(const std::filesystem::path& path, std::string_view bytes);

// The system's message for the present errno.
std::string system_message();

}  // namespace paretopath::inline base
