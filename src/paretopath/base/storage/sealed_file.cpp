#include "paretopath/base/storage/sealed_file.h"

#include "paretopath/base/storage/file.h"
#include "paretopath/base/storage/hash.h"

namespace paretopath::inline base {
namespace {

// The checksum is a chain over blocks of this size: each block's hash seeds the next.
constexpr std::size_t kBlock = 1 << 20;

std::uint64_t word_at(const Array<char>& bytes, std::size_t offset) {
    std::uint64_t word = 0;
    std::memcpy(&word, bytes.data() + offset, sizeof word);
    return word;
}

}  // namespace

void write_sealed(const std::filesystem::path& path, Seal seal, const std::function<void(ArchiveWriter&)>& fill) {
    OutputFile file(path);
    std::uint64_t checksum = 0;
    std::string block(seal.signature);
    const auto flush = [&] {
        if (!block.empty()) checksum = hash_text(block, checksum);
        file.write(block);
        block.clear();
    };
    ArchiveWriter archive([&](std::string_view bytes) {
        while (!bytes.empty()) {
            const std::size_t room = std::min(kBlock - block.size(), bytes.size());
            block.append(bytes.substr(0, room));
            bytes.remove_prefix(room);
            if (block.size() == kBlock) flush();
        }
    });
    archive(seal.version);
    fill(archive);
    flush();
    file.write({reinterpret_cast<const char*>(&checksum), sizeof checksum});
    file.commit();
}

std::uint64_t sealed_version(const Array<char>& bytes) { return word_at(bytes, 8); }

ArchiveReader open_sealed(const Array<char>& bytes, const std::string& name, Seal seal) {
    ArchiveReader archive(bytes, name, 16);
    archive.require(bytes.size() >= 24 && std::string_view(bytes.data(), 8) == seal.signature);
    if (const std::uint64_t version = sealed_version(bytes); version == 0 || version > seal.version) {
        fail("{}: it has format version {}, and this release reads up to version {}", name, version, seal.version);
    }
    const std::size_t size = bytes.size() - 8;
    std::uint64_t checksum = 0;
    for (std::size_t at = 0; at < size; at += kBlock) {
        checksum = hash_bytes(bytes.data() + at, std::min(kBlock, size - at), checksum);
    }
    if (checksum != word_at(bytes, size)) fail("{}: the checksum is wrong: the file is damaged or cut off", name);
    return archive;
}

}  // namespace paretopath::inline base
