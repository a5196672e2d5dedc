// As much of HDF5's C interface as result files need. Errors become InputError. One thread at a time may use it.
#pragma once

#include <filesystem>
#include <optional>
#include <span>

#include "paretopath/results/rows.h"

namespace paretopath::results {

// An identifier with the function that closes it.
class Hdf5Handle {
public:
    Hdf5Handle() = default;
    Hdf5Handle(std::int64_t id, int (*closer)(std::int64_t));
    Hdf5Handle(Hdf5Handle&& other) noexcept : id_(std::exchange(other.id_, -1)), close_(other.close_) {}
    Hdf5Handle& operator=(Hdf5Handle&& other) noexcept;
    ~Hdf5Handle();

    std::int64_t id() const { return id_; }
    // Unlike the destructor, it throws if data could not be written.
    void close();

private:
    std::int64_t id_ = -1;
    int (*close_)(std::int64_t) = nullptr;
};

class Hdf5Column;

// A group, or a file with its root group.
class Hdf5Group {
public:
    static Hdf5Group create_file(const std::filesystem::path& path);
    static Hdf5Group open_file(const std::filesystem::path& path);

    Hdf5Group add_group(const std::string& path) const;
    void set_text(const char* name, std::string_view text) const;
    void set_count(const char* name, std::uint64_t count) const;
    void set_real(const char* name, double real) const;
    void add_texts(const std::string& name, std::span<const std::string> texts) const;

    bool has(const std::string& path) const;
    bool has_attribute(const char* name) const;
    Hdf5Group group(const std::string& path) const;
    double real(const char* name) const;
    std::string text(const char* name) const;
    std::uint64_t count(const char* name) const;
    std::vector<std::string> members(const std::string& path) const;
    std::vector<std::string> texts(const std::string& path) const;
    std::vector<double> reals(const std::string& path) const;
    std::vector<std::uint64_t> counts(const std::string& path) const;
    // Of a dataset that a column wrote; nothing for a group.
    std::optional<ColumnSpec> spec_of(const std::string& path) const;
    void copy_values(const std::string& path, Hdf5Column& column) const;

    std::int64_t id() const { return handle_.id(); }
    void close() { handle_.close(); }

private:
    explicit Hdf5Group(Hdf5Handle handle) : handle_(std::move(handle)) {}

    Hdf5Handle handle_;
};

// A compressed dataset that is written a chunk at a time. Reals are given as the bits of a double.
// Texts all take the room of the longest, since only then can HDF5 compress them.
class Hdf5Column {
public:
    // The group must outlive it.
    Hdf5Column(const Hdf5Group& group, ColumnSpec spec);
    Hdf5Column(const Hdf5Column&) = delete;
    Hdf5Column& operator=(const Hdf5Column&) = delete;
    ~Hdf5Column();

    void append(std::uint64_t value) {
        buffer_.push_back(value);
        if (buffer_.size() == chunk_values_) flush();
    }
    void append_text(std::string_view text);
    void pad_to(std::uint64_t rows);
    std::size_t words_of_a_row() const { return width_; }
    std::uint64_t size() const { return written_ + buffer_.size(); }
    const ColumnSpec& spec() const { return spec_; }
    void finish();

private:
    struct Pending;

    void create();
    void flush();
    void write_pending();

    const Hdf5Group* group_;
    ColumnSpec spec_;
    std::size_t width_, chunk_values_;
    Hdf5Handle dataset_;
    std::vector<std::uint64_t> buffer_;
    std::uint64_t written_ = 0;
    std::unique_ptr<Pending> pending_;  // the chunk that is being compressed
};

}  // namespace paretopath::results
