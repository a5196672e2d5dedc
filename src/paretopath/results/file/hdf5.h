// As much of HDF5's C interface as result files need. Errors become InputError. One thread at a time may use it.
#pragma once

#include <filesystem>
#include <optional>
#include <span>

#include "paretopath/results/rows.h"

namespace paretopath::results {

// Owns an HDF5 identifier, and closes it with the function that it was given.
class Hdf5Handle {
public:
    Hdf5Handle() = default;
    Hdf5Handle(std::int64_t id, int (*closer)(std::int64_t));
    Hdf5Handle(Hdf5Handle&& other) noexcept : id_(std::exchange(other.id_, -1)), close_(other.close_) {}
    Hdf5Handle& operator=(Hdf5Handle&& other) noexcept;
    ~Hdf5Handle();

    std::int64_t id() const { return id_; }
    // Closes the identifier. Unlike the destructor, it throws if data could not be written.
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
    // The set_ functions write attributes of this group; real(), text() and count() read them.
    void set_text(const char* name, std::string_view text) const;
    void set_count(const char* name, std::uint64_t count) const;
    void set_real(const char* name, double real) const;
    // Writes an attribute of the dataset at `path`.
    void set_text_of(const std::string& path, const char* name, std::string_view text) const;
    void add_texts(const std::string& name, std::span<const std::string> texts) const;

    bool has(const std::string& path) const;
    bool has_attribute(const char* name) const;
    Hdf5Group group(const std::string& path) const;
    double real(const char* name) const;
    std::string text(const char* name) const;
    std::uint64_t count(const char* name) const;
    // Returns the names in the group at `path`. The next three read the whole dataset at `path`.
    std::vector<std::string> members(const std::string& path) const;
    std::vector<std::string> texts(const std::string& path) const;
    std::vector<double> reals(const std::string& path) const;
    std::vector<std::uint64_t> counts(const std::string& path) const;
    // Returns the description of a dataset that a column wrote, or nothing if `path` is a group.
    std::optional<ColumnSpec> spec_of(const std::string& path) const;
    // Appends the dataset at `path` to a column of another file.
    void copy_values(const std::string& path, Hdf5Column& column) const;

    std::int64_t id() const { return handle_.id(); }
    void close() { handle_.close(); }

private:
    explicit Hdf5Group(Hdf5Handle handle) : handle_(std::move(handle)) {}

    Hdf5Handle handle_;
};

// A compressed dataset that is written a chunk at a time, from the words of packed_chunk.h.
class Hdf5Column {
public:
    // Prepares a dataset in the group, which must outlive the column.
    Hdf5Column(const Hdf5Group& group, ColumnSpec spec);

    void append(std::span<const std::uint64_t> words);
    // Appends a whole compressed chunk. The column must end at a chunk's boundary.
    void append_packed(std::string_view chunk) { write_chunk(chunk, chunk_words_); }
    // Fills a sparse column with blanks up to so many rows. It does nothing to other columns.
    void pad_to(std::uint64_t rows);
    // Writes the last, incomplete chunk.
    void finish();

    std::uint64_t size() const { return written_ + buffer_.size(); }  // in words
    const ColumnSpec& spec() const { return spec_; }

private:
    void create(std::size_t first_words);
    void write_chunk(std::string_view packed, std::size_t words);
    void flush();

    const Hdf5Group* group_;
    ColumnSpec spec_;
    std::size_t row_words_, chunk_words_;
    Hdf5Handle dataset_;
    std::vector<std::uint64_t> buffer_;
    std::uint64_t written_ = 0;
};

}  // namespace paretopath::results
