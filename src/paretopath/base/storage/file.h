// Whole files: mapped for reading, and written so that they appear complete or not at all.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "paretopath/base/array.h"

namespace paretopath::inline base {

// Maps a regular file, and reads anything else. "-" is standard input.
Array<char> read_file(const std::filesystem::path& path);

// Throws InputError, with the name.
void write_all(int descriptor, std::string_view bytes, const std::filesystem::path& name);
// Of a file or a folder.
bool sync_to_disk(const std::filesystem::path& path);
// Flushes `from` to the disk and renames it.
void publish(const std::filesystem::path& from, const std::filesystem::path& to);

// Writes under a temporary name, which is removed unless commit() is reached.
// "-" is standard output; that and devices are written directly.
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

// What errno means.
std::string system_message();

}  // namespace paretopath::inline base
