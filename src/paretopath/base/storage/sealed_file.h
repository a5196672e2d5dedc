// Binary files with an 8-byte signature, a format version, an archive, and a checksum of all that.
#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "paretopath/base/storage/archive.h"
#include "paretopath/base/storage/file.h"

namespace paretopath::inline base {

// What marks one format of sealed files.
struct Seal {
    std::string_view signature;
    std::uint64_t version;  // the one that is written; all versions from 1 to this are read
};

// Writes a sealed file whose archive `fill` provides.
void write_sealed(const std::filesystem::path& path, Seal seal, const std::function<void(ArchiveWriter&)>& fill);

// Checks a sealed file, and returns a reader of its archive. Throws InputError if the bytes are foreign, newer, cut
// off or damaged.
ArchiveReader open_sealed(const Array<char>& bytes, const std::string& name, Seal seal);
// These two do the same in steps, for a file that is too large to be touched through its mapping.
ArchiveReader open_sealed_unchecked(const Array<char>& bytes, const std::string& name, Seal seal);
void require_checksum(const InputFile& file);
// The checksum with which a file ends, be it right or wrong.
std::uint64_t stated_checksum(const InputFile& file);
// The format version of a file that open_sealed() has accepted.
std::uint64_t sealed_version(const Array<char>& bytes);

}  // namespace paretopath::inline base
