// Binary files with an 8-byte signature, a format version, an archive, and a checksum of all that.
#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "paretopath/base/storage/archive.h"

namespace paretopath::inline base {

struct Seal {
    std::string_view signature;
    std::uint64_t version;  // that is written; all from 1 are read
};

void write_sealed(const std::filesystem::path& path, Seal seal, const std::function<void(ArchiveWriter&)>& fill);

// Throws InputError if the bytes are foreign, newer, cut off or damaged.
ArchiveReader open_sealed(const Array<char>& bytes, const std::string& name, Seal seal);
std::uint64_t sealed_version(const Array<char>& bytes);  // of a file that has been opened

}  // namespace paretopath::inline base
