#include "paretopath/base/storage/sealed_file.h"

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

// Checks the checksum of `size` bytes, which block(offset, length) returns in turn.
void check_blocks(const std::string& name, std::size_t size, std::uint64_t stated,
                  const std::function<const void*(std::size_t, std::size_t)>& block) {
    std::uint64_t checksum = 0;
    for (std::size_t at = 0; at < size; at += kBlock) {
        const std::size_t length = std::min(kBlock, size - at);
        checksum = hash_bytes(block(at, length), length, checksum);
    }
    if (checksum != stated) fail("{}: the checksum is wrong: the file is damaged or cut off", name);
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

ArchiveReader open_sealed_unchecked(const Array<char>& bytes, const std::string& name, Seal seal) {
    ArchiveReader archive(bytes, name, 16);
    archive.require(bytes.size() >= 24 && std::string_view(bytes.data(), 8) == seal.signature);
    if (const std::uint64_t version = sealed_version(bytes); version == 0 || version > seal.version) {
        fail("{}: it has format version {}, and this release reads up to version {}", name, version, seal.version);
    }
    return archive;
}

ArchiveReader open_sealed(const Array<char>& bytes, const std::string& name, Seal seal) {
    ArchiveReader archive = open_sealed_unchecked(bytes, name, seal);
    const std::size_t size = bytes.size() - 8;
    check_blocks(name, size, word_at(bytes, size), [&](std::size_t at, std::size_t) { return bytes.data() + at; });
    return archive;
}

std::uint64_t stated_checksum(const InputFile& file) {
    std::uint64_t checksum = 0;
    file.read(std::max<std::uint64_t>(file.size(), 8) - 8, std::as_writable_bytes(std::span(&checksum, 1)));
    return checksum;
}

void require_checksum(const InputFile& file) {
    const std::uint64_t stated = stated_checksum(file);
    std::vector<std::byte> block(kBlock);
    check_blocks(file.name(), file.size() - 8, stated, [&](std::size_t at, std::size_t length) {
        file.read(at, std::span(block).first(length));
        return block.data();
    });
}

}  // namespace paretopath::inline base
