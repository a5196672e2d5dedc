#include "paretopath/base/storage/file.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

#include "paretopath/base/error.h"

namespace paretopath::inline base {
namespace {

struct Descriptor {
    int number;
    ~Descriptor() {
        if (number > STDERR_FILENO) close(number);
    }
};

Array<char> read_stream(int descriptor, const std::string& name) {
    constexpr std::size_t kStep = 1 << 16;
    std::vector<char> bytes;
    while (true) {
        const std::size_t size = bytes.size();
        bytes.resize(size + kStep);
        const ssize_t got = read(descriptor, bytes.data() + size, kStep);
        if (got < 0 && errno != EINTR) fail("{}: cannot read it: {}", name, system_message());
        bytes.resize(size + static_cast<std::size_t>(std::max<ssize_t>(got, 0)));
        if (got == 0) return bytes;
    }
}

}  // namespace

// Some file systems cannot sync a directory, and say so with EINVAL.
bool sync_to_disk(const std::filesystem::path& path) {
    const Descriptor file{open(path.c_str(), O_RDONLY | O_CLOEXEC)};
    return file.number >= 0 && (fsync(file.number) == 0 || errno == EINVAL);
}

void write_all(int descriptor, std::string_view bytes, const std::filesystem::path& name) {
    while (!bytes.empty()) {
        const ssize_t written = write(descriptor, bytes.data(), bytes.size());
        if (written < 0 && errno != EINTR) fail("{}: cannot write it: {}", name.string(), system_message());
        if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
    }
}

std::string system_message() { return std::generic_category().message(errno); }

Array<char> read_file(const std::filesystem::path& path) {
    const Descriptor file{path == "-" ? STDIN_FILENO : open(path.c_str(), O_RDONLY | O_CLOEXEC)};
    struct stat status {};
    if (file.number < 0 || fstat(file.number, &status) != 0) fail("{}: {}", path.string(), system_message());
    const auto size = static_cast<std::size_t>(status.st_size);
    const bool mappable = S_ISREG(status.st_mode) && size > 0 && path != "-";
    void* const start = mappable ? mmap(nullptr, size, PROT_READ, MAP_SHARED, file.number, 0) : MAP_FAILED;
    if (start == MAP_FAILED) return read_stream(file.number, path.string());
    return {{static_cast<const char*>(start), size},
            std::shared_ptr<void>(start, [size](void* at) { munmap(at, size); })};
}

InputFile::InputFile(const std::filesystem::path& path) : name_(path.string()) {
    Descriptor file{open(path.c_str(), O_RDONLY | O_CLOEXEC)};
    struct stat status {};
    if (file.number < 0 || fstat(file.number, &status) != 0) fail("{}: {}", name_, system_message());
    descriptor_ = std::exchange(file.number, -1);
    size_ = static_cast<std::uint64_t>(status.st_size);
}

InputFile::~InputFile() { close(descriptor_); }

void InputFile::read(std::uint64_t offset, std::span<std::byte> bytes) const {
    for (std::size_t done = 0; done < bytes.size();) {
        const ssize_t got = pread(descriptor_, &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
        if (got == 0) fail("{}: the file is damaged or cut off", name_);
        if (got < 0 && errno != EINTR) fail("{}: cannot read it: {}", name_, system_message());
        if (got > 0) done += static_cast<std::size_t>(got);
    }
}

void publish(const std::filesystem::path& from, const std::filesystem::path& to) {
    if (!sync_to_disk(from) || rename(from.c_str(), to.c_str()) != 0) {
        fail("{}: cannot write it: {}", to.string(), system_message());
    }
    sync_to_disk(std::filesystem::absolute(to).parent_path());
}

OutputFile::OutputFile(std::filesystem::path path) : path_(std::move(path)) {
    std::error_code absent;
    if (path_ == "-") {
        descriptor_ = dup(STDOUT_FILENO);
    } else if (std::filesystem::is_other(path_, absent)) {
        descriptor_ = open(path_.c_str(), O_WRONLY | O_CLOEXEC);
    } else {
        temporary_ = fmt::format("{}.{}.tmp", path_.string(), getpid());
        descriptor_ = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    }
    if (descriptor_ < 0) fail("{}: cannot write it: {}", path_.string(), system_message());
}

OutputFile::~OutputFile() {
    if (descriptor_ >= 0) close(descriptor_);
    if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::write(std::string_view bytes) { write_all(descriptor_, bytes, path_); }

void OutputFile::commit() {
    const bool closed = close(descriptor_) == 0;
    descriptor_ = -1;
    if (!closed) fail("{}: cannot write it: {}", path_.string(), system_message());
    if (!temporary_.empty()) publish(temporary_, path_);
    temporary_.clear();
}

void write_file(const std::filesystem::path& path, std::string_view bytes) {
    OutputFile file(path);
    file.write(bytes);
    file.commit();
}

}  // namespace paretopath::inline base
