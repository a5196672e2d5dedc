#include "paretopath/results/file/hdf5.h"

#include <hdf5.h>

#include <algorithm>
#include <array>
#include <cassert>
#include <cstdlib>

#include "paretopath/results/merge/packed_chunk.h"

namespace paretopath::results {
namespace {

static_assert(std::is_same_v<hid_t, std::int64_t>);

// Returns HDF5's innermost error message, or the system's message if HDF5 quotes one.
std::string hdf5_cause() {
    std::string cause = "HDF5 failed";
    const auto keep = [](unsigned depth, const H5E_error2_t* error, void* kept) -> herr_t {
        if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(kept) = error->desc;
        return 0;
    };
    H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep, &cause);
    constexpr std::string_view kQuote = "error message = '";
    if (const std::size_t at = cause.find(kQuote); at != std::string::npos) {
        cause.erase(0, at + kQuote.size());
        cause.resize(std::min(cause.size(), cause.find('\'')));
    }
    return cause;
}

template <class Result>
Result checked(Result result) {
    if (result < 0) throw InputError(hdf5_cause());
    return result;
}

Hdf5Handle file_access() {
    H5dont_atexit();  // its clean-up crashes on a file that a full disk kept from closing
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
    Hdf5Handle access(H5Pcreate(H5P_FILE_ACCESS), H5Pclose);
    // A file is never read while it is written, and locks fail on some cluster file systems.
#if H5_VERSION_GE(1, 12, 0) && !H5_VERSION_GE(1, 12, 1)
    setenv("HDF5_USE_FILE_LOCKING", "FALSE", 0);  // this one release has only the variable
#else
    checked(H5Pset_file_locking(access.id(), false, true));
#endif
    checked(H5Pset_libver_bounds(access.id(), H5F_LIBVER_V110, H5F_LIBVER_V110));
    return access;
}

Hdf5Handle link_creation() {
    Hdf5Handle links(H5Pcreate(H5P_LINK_CREATE), H5Pclose);
    checked(H5Pset_create_intermediate_group(links.id(), 1));
    checked(H5Pset_char_encoding(links.id(), H5T_CSET_UTF8));
    return links;
}

Hdf5Handle text_type() {
    Hdf5Handle type(H5Tcopy(H5T_C_S1), H5Tclose);
    checked(H5Tset_size(type.id(), H5T_VARIABLE));
    checked(H5Tset_cset(type.id(), H5T_CSET_UTF8));
    return type;
}

Hdf5Handle stored_type(ValueType type, std::size_t words) {
    const std::array types{H5T_STD_U8LE, H5T_STD_U32LE, H5T_STD_U64LE, H5T_IEEE_F32LE, H5T_IEEE_F64LE, H5T_C_S1};
    Hdf5Handle stored(H5Tcopy(types.at(static_cast<std::size_t>(type))), H5Tclose);
    if (type != ValueType::text) return stored;
    checked(H5Tset_size(stored.id(), words * sizeof(std::uint64_t)));
    checked(H5Tset_strpad(stored.id(), H5T_STR_NULLPAD));
    checked(H5Tset_cset(stored.id(), H5T_CSET_UTF8));
    return stored;
}

template <class Value>
std::vector<Value> read_whole(hid_t group, const std::string& path, hid_t type) {
    const Hdf5Handle dataset(H5Dopen2(group, path.c_str(), H5P_DEFAULT), H5Dclose);
    const Hdf5Handle space(H5Dget_space(dataset.id()), H5Sclose);
    std::vector<Value> values(static_cast<std::size_t>(checked(H5Sget_simple_extent_npoints(space.id()))));
    checked(H5Dread(dataset.id(), type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
    return values;
}

void write_attribute(hid_t object, const char* name, hid_t type, const void* value) {
    const Hdf5Handle space(H5Screate(H5S_SCALAR), H5Sclose);
    const Hdf5Handle attribute(H5Acreate2(object, name, type, space.id(), H5P_DEFAULT, H5P_DEFAULT), H5Aclose);
    checked(H5Awrite(attribute.id(), type, value));
}

void write_text_attribute(hid_t object, const char* name, std::string_view text) {
    const std::string terminated(text);
    const char* const start = terminated.c_str();
    write_attribute(object, name, text_type().id(), &start);
}

void read_attribute(hid_t object, const char* name, hid_t type, void* value) {
    const Hdf5Handle attribute(H5Aopen(object, name, H5P_DEFAULT), H5Aclose);
    const Hdf5Handle space(H5Aget_space(attribute.id()), H5Sclose);
    if (H5Sget_simple_extent_npoints(space.id()) != 1) fail("the attribute {} is not a single value", name);
    checked(H5Aread(attribute.id(), type, value));
}

}  // namespace

Hdf5Handle::Hdf5Handle(std::int64_t id, int (*closer)(std::int64_t)) : id_(checked(id)), close_(closer) {}

Hdf5Handle& Hdf5Handle::operator=(Hdf5Handle&& other) noexcept {
    std::swap(id_, other.id_);
    std::swap(close_, other.close_);
    return *this;
}

Hdf5Handle::~Hdf5Handle() {
    if (id_ >= 0) close_(id_);
}

void Hdf5Handle::close() {
    const std::int64_t id = id_;
    id_ = -1;  // even if closing fails
    checked(close_(id));
}

Hdf5Group Hdf5Group::create_file(const std::filesystem::path& path) {
    const Hdf5Handle access = file_access();
    return Hdf5Group({H5Fcreate(path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access.id()), H5Fclose});
}

Hdf5Group Hdf5Group::open_file(const std::filesystem::path& path) {
    const Hdf5Handle access = file_access();
    return Hdf5Group({H5Fopen(path.c_str(), H5F_ACC_RDONLY, access.id()), H5Fclose});
}

Hdf5Group Hdf5Group::add_group(const std::string& path) const {
    return Hdf5Group({H5Gcreate2(id(), path.c_str(), link_creation().id(), H5P_DEFAULT, H5P_DEFAULT), H5Gclose});
}

void Hdf5Group::set_text(const char* name, std::string_view text) const { write_text_attribute(id(), name, text); }

void Hdf5Group::set_count(const char* name, std::uint64_t count) const {
    write_attribute(id(), name, H5T_NATIVE_UINT64, &count);
}

void Hdf5Group::set_real(const char* name, double real) const { write_attribute(id(), name, H5T_NATIVE_DOUBLE, &real); }

void Hdf5Group::set_text_of(const std::string& path, const char* name, std::string_view text) const {
    const Hdf5Handle dataset(H5Dopen2(id(), path.c_str(), H5P_DEFAULT), H5Dclose);
    write_text_attribute(dataset.id(), name, text);
}

void Hdf5Group::add_texts(const std::string& name, std::span<const std::string> texts) const {
    std::vector<const char*> starts(texts.size());
    std::ranges::transform(texts, starts.begin(), [](const std::string& text) { return text.c_str(); });
    const hsize_t size = texts.size();
    const Hdf5Handle type = text_type();
    const Hdf5Handle space(H5Screate_simple(1, &size, nullptr), H5Sclose);
    const Hdf5Handle dataset(
        H5Dcreate2(id(), name.c_str(), type.id(), space.id(), link_creation().id(), H5P_DEFAULT, H5P_DEFAULT),
        H5Dclose);
    checked(H5Dwrite(dataset.id(), type.id(), H5S_ALL, H5S_ALL, H5P_DEFAULT, starts.data()));
}

// HDF5 takes a missing parent for an error.
bool Hdf5Group::has(const std::string& path) const { return H5Lexists(id(), path.c_str(), H5P_DEFAULT) > 0; }

bool Hdf5Group::has_attribute(const char* name) const { return checked(H5Aexists(id(), name)) > 0; }

Hdf5Group Hdf5Group::group(const std::string& path) const {
    return Hdf5Group({H5Gopen2(id(), path.c_str(), H5P_DEFAULT), H5Gclose});
}

double Hdf5Group::real(const char* name) const {
    double value = 0;
    read_attribute(id(), name, H5T_NATIVE_DOUBLE, &value);
    return value;
}

std::string Hdf5Group::text(const char* name) const {
    char* start = nullptr;
    read_attribute(id(), name, text_type().id(), &start);
    const std::unique_ptr<char, herr_t (*)(void*)> owner(start, H5free_memory);
    return start == nullptr ? "" : start;
}

std::uint64_t Hdf5Group::count(const char* name) const {
    std::uint64_t value = 0;
    read_attribute(id(), name, H5T_NATIVE_UINT64, &value);
    return value;
}

std::vector<std::string> Hdf5Group::members(const std::string& path) const {
    std::vector<std::string> names;
    const auto add = [](hid_t, const char* name, const H5L_info_t*, void* all) -> herr_t {
        static_cast<std::vector<std::string>*>(all)->emplace_back(name);
        return 0;
    };
    checked(H5Literate_by_name(id(), path.c_str(), H5_INDEX_NAME, H5_ITER_INC, nullptr, add, &names, H5P_DEFAULT));
    return names;
}

std::vector<std::string> Hdf5Group::texts(const std::string& path) const {
    std::vector<std::string> texts;
    for (char* const start : read_whole<char*>(id(), path, text_type().id())) {
        texts.emplace_back(start == nullptr ? "" : start);
        H5free_memory(start);
    }
    return texts;
}

std::vector<double> Hdf5Group::reals(const std::string& path) const {
    return read_whole<double>(id(), path, H5T_NATIVE_DOUBLE);
}

std::vector<std::uint64_t> Hdf5Group::counts(const std::string& path) const {
    return read_whole<std::uint64_t>(id(), path, H5T_NATIVE_UINT64);
}

std::optional<ColumnSpec> Hdf5Group::spec_of(const std::string& path) const {
    const Hdf5Group object({H5Oopen(id(), path.c_str(), H5P_DEFAULT), H5Oclose});
    if (H5Iget_type(object.id()) != H5I_DATASET) return std::nullopt;
    const Hdf5Handle type(H5Dget_type(object.id()), H5Tclose);
    const Hdf5Handle space(H5Dget_space(object.id()), H5Sclose);
    std::array<hsize_t, H5S_MAX_RANK> extent{};
    const int rank = checked(H5Sget_simple_extent_dims(space.id(), extent.data(), nullptr));
    const auto bytes = static_cast<std::uint32_t>(H5Tget_size(type.id()));
    if (!object.has_attribute("unit") || rank < 1 || rank > 2) fail("{} was not written by paretopath-sweep", path);
    ColumnSpec spec{path, object.text("unit"), ValueType::text, bytes};
    if (H5Tget_class(type.id()) == H5T_STRING) return spec;
    spec.width = static_cast<std::uint32_t>(extent[1]);
    if (H5Tget_class(type.id()) == H5T_FLOAT) {
        spec.type = bytes == 4 ? ValueType::f32 : ValueType::f64;
    } else {
        spec.type = bytes == 1 ? ValueType::u8 : bytes == 4 ? ValueType::u32 : ValueType::u64;
    }
    return spec;
}

void Hdf5Group::copy_values(const std::string& path, Hdf5Column& column) const {
    const Hdf5Handle dataset(H5Dopen2(id(), path.c_str(), H5P_DEFAULT), H5Dclose);
    const Hdf5Handle space(H5Dget_space(dataset.id()), H5Sclose);
    std::array<hsize_t, 2> extent{};
    const int rank = checked(H5Sget_simple_extent_dims(space.id(), extent.data(), nullptr));
    const ValueType type = column.spec().type;
    const Hdf5Handle in_memory = stored_type(type == ValueType::text ? type
                                             : is_real(type)         ? ValueType::f64
                                                                     : ValueType::u64,
                                             words_of_a_row(column.spec()));
    std::vector<std::uint64_t> words;
    for (std::array<hsize_t, 2> start{}; start[0] < extent[0]; start[0] += kChunkWords) {
        const std::array<hsize_t, 2> size{std::min<hsize_t>(kChunkWords, extent[0] - start[0]), extent[1]};
        const Hdf5Handle part(H5Screate_simple(rank, size.data(), nullptr), H5Sclose);
        checked(H5Sselect_hyperslab(space.id(), H5S_SELECT_SET, start.data(), nullptr, size.data(), nullptr));
        words.resize(size[0] * words_of_a_row(column.spec()));
        checked(H5Dread(dataset.id(), in_memory.id(), part.id(), space.id(), H5P_DEFAULT, words.data()));
        column.append(words);
    }
}

Hdf5Column::Hdf5Column(const Hdf5Group& group, ColumnSpec spec)
    : group_(&group),
      spec_(std::move(spec)),
      row_words_(words_of_a_row(spec_)),
      chunk_words_(words_of_a_chunk(spec_)) {}

// A column that ends within its first chunk gets a fixed size, which spares the file an index of chunks.
void Hdf5Column::create(std::size_t first_words) {
    const int rank = spec_.width == 0 || spec_.type == ValueType::text ? 1 : 2;
    const std::array<hsize_t, 2> size{first_words / row_words_, row_words_};
    const std::array<hsize_t, 2> limit{first_words < chunk_words_ ? size[0] : H5S_UNLIMITED, row_words_};
    const Hdf5Handle space(H5Screate_simple(rank, size.data(), limit.data()), H5Sclose);
    const Hdf5Handle creation(H5Pcreate(H5P_DATASET_CREATE), H5Pclose);
    if (first_words > 0) {
        checked(H5Pset_chunk(creation.id(), rank, size.data()));
        checked(H5Pset_shuffle(creation.id()));
        checked(H5Pset_deflate(creation.id(), 1));
    }
    dataset_ = {H5Dcreate2(group_->id(), spec_.path.c_str(), stored_type(spec_.type, row_words_).id(), space.id(),
                           link_creation().id(), creation.id(), H5P_DEFAULT),
                H5Dclose};
    write_text_attribute(dataset_.id(), "unit", spec_.unit);
}

void Hdf5Column::write_chunk(std::string_view packed, std::size_t words) {
    assert(buffer_.empty());
    const std::array<hsize_t, 2> start{written_ / row_words_, 0};
    written_ += words;
    const std::array<hsize_t, 2> extent{written_ / row_words_, row_words_};
    if (start[0] == 0) {
        create(words);
    } else {
        checked(H5Dset_extent(dataset_.id(), extent.data()));
    }
    checked(H5Dwrite_chunk(dataset_.id(), H5P_DEFAULT, 0, start.data(), packed.size(), packed.data()));
}

void Hdf5Column::flush() {
    const std::size_t words = buffer_.size();
    if (written_ > 0) buffer_.resize(chunk_words_);  // the last chunk is stored whole too
    const std::string packed = pack_chunk(buffer_, spec_);
    buffer_.clear();
    write_chunk(packed, words);
}

void Hdf5Column::append(std::span<const std::uint64_t> words) {
    while (!words.empty()) {
        const std::span some = words.first(std::min(words.size(), chunk_words_ - buffer_.size()));
        buffer_.insert(buffer_.end(), some.begin(), some.end());
        words = words.subspan(some.size());
        if (buffer_.size() == chunk_words_) flush();
    }
}

void Hdf5Column::pad_to(std::uint64_t rows) {
    while (spec_.sparse && size() < rows * row_words_)
        append(std::vector(std::min<std::uint64_t>(rows * row_words_ - size(), chunk_words_), blank_word(spec_)));
}

void Hdf5Column::finish() {
    if (!buffer_.empty()) flush();
    if (written_ == 0) create(0);
    dataset_.close();
}

}  // namespace paretopath::results
