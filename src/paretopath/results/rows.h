// Results on their way from a thread to the result file.
//
// A row is what one query produced: pairs of a column's number and a value, each as a variable-length integer.
// For a text, the value is its length, and its bytes follow.
// A column may take any number of values from a row. Nothing between here and the file knows what they mean.
#pragma once

#include <atomic>
#include <bit>
#include <mutex>

#include "paretopath/base/storage/archive.h"

namespace paretopath::results {

// The type of a column. The numbers are stored in checkpoints.
enum class ValueType : std::uint8_t { u8 = 0, u32 = 1, u64 = 2, f32 = 3, f64 = 4, text = 5 };

// Describes the dataset that a column becomes.
struct ColumnSpec {
    std::string path, unit;  // of the dataset
    ValueType type = ValueType::f64;
    std::uint32_t width = 0;  // of a two-dimensional dataset; for texts, the bytes of the longest
    bool sparse = false;      // one entry a query; NaN, 0 or empty where a row has none
};

// Some rows of one thread, by rising query number, with the columns that they refer to.
struct Segment {
    std::vector<ColumnSpec> columns;
    Array<std::uint64_t> queries;
    Strings rows;
};

template <class Archive>
void transfer(Archive& archive, ColumnSpec& c) {
    archive(c.path, c.unit, c.type, c.width, c.sparse);
}

template <class Archive>
void transfer(Archive& archive, Segment& s) {
    archive(s.columns, s.queries, s.rows);
}

// Collects rows. One thread writes them, while another takes away the finished ones.
class RowWriter {
public:
    using Id = std::uint32_t;

    Id add_column(ColumnSpec spec);
    // These three append a value to the current row.
    void put(Id column, std::uint64_t value) {
        put_number(column);
        put_number(value);
    }
    void put_real(Id column, double value) { put(column, std::bit_cast<std::uint64_t>(value)); }
    void put_text(Id column, std::string_view text) {
        put(column, text.size());
        row_ += text;
    }
    // Ends the current row, which take() can return from now on. Query numbers must rise.
    void finish_row(std::uint64_t query);

    std::size_t bytes() const { return bytes_.load(std::memory_order_relaxed); }
    // Removes and returns the finished rows.
    Segment take();

private:
    void put_number(std::uint64_t number) {
        for (; number >= 128; number >>= 7) row_.push_back(static_cast<char>(number | 128));
        row_.push_back(static_cast<char>(number));
    }

    std::string row_;
    std::mutex mutex_;
    std::vector<ColumnSpec> columns_;
    std::vector<std::uint64_t> queries_;
    StringsBuilder rows_;
    std::atomic<std::size_t> bytes_ = 0;
};

// Reads the numbers and texts of one row in turn.
class RowReader {
public:
    explicit RowReader(std::string_view row) : rest_(row) {}

    bool ended() const { return rest_.empty(); }
    std::uint64_t number() {
        std::uint64_t value = 0;
        for (unsigned shift = 0; !ended() && shift < 64; shift += 7) {
            const auto byte = static_cast<std::uint8_t>(rest_.front());
            rest_.remove_prefix(1);
            value |= std::uint64_t{byte & 127U} << shift;
            if (byte < 128) break;
        }
        return value;
    }
    std::string_view text() {
        const std::uint64_t length = number();
        const std::string_view bytes = rest_.substr(0, length);
        rest_.remove_prefix(bytes.size());
        return bytes;
    }

private:
    std::string_view rest_;
};

}  // namespace paretopath::results
