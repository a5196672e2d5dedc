// Writes answers as JSON, CSV or a table.
#pragma once

#include <functional>

#include "drivers/cli/text_table.h"
#include "paretopath/solve/problems/problems.h"

namespace paretopath::cli {

// Appends fields as members of a JSON object, each after a comma.
void append_fields(std::string& out, const std::vector<Field>& fields);

class Printer {
public:
    Printer(const Model& model, const solve::Problem& problem, std::string_view algorithm, const Options& options);

    // The line that goes before the first answer in CSV. Empty in the other formats.
    std::string header() const;
    using Sink = std::function<void(std::string_view)>;
    // Writes the answer to query `number`, counted from 0. It hands the text to `sink` in pieces, so that a large
    // answer is never held as text too.
    void write(std::size_t number, const Query& query, const Answer& answer, const Sink& sink) const;

private:
    class Output;
    class Rows;

    void append_json(std::string& out, const Query& query, const Answer& answer, const Path& path) const;
    void write_json(const Query& query, const Answer& answer, Output& output) const;
    void write_csv(std::size_t number, const Query& query, const Answer& answer, Output& output) const;
    void write_counts_as_csv(std::size_t number, const Query& query, const Answer& answer, Output& output) const;
    void write_table(const Query& query, const Answer& answer, Output& output) const;
    void write_rows(const Query& query, const Answer& answer, Output& output) const;
    std::vector<std::string> column_names() const;
    // For each criterion of the batch's model, its dimension in the paths of this answer. That is kNone for a column
    // that only other queries limit.
    std::vector<std::uint32_t> dimensions_in(const Answer& answer) const;
    // Sets the cells of the current row, in the order of column_names(). A field that the answer lacks is empty.
    void fill_row(const Query& query, const Answer& answer, std::span<const std::uint32_t> dimensions, Rows& rows,
                  std::vector<std::string>& cells) const;
    std::string cell_of(const Field& field) const;
    // What all of an answer's rows have in CSV: the cells after the source, and those at the end.
    std::pair<std::string, std::string> shared_cells(const Answer& answer) const;
    void append_nodes_as_json(std::string& out, std::span<const NodeId> nodes) const;
    void append_nodes_as_text(std::string& out, std::span<const NodeId> nodes) const;
    void append_links(std::string& out, const Path& path, std::string_view separator) const;
    std::string shown_name(NodeId node) const;
    Field link_ids(const Path& path) const;

    const Model& model_;
    const solve::Problem& problem_;
    const Column* ids_;  // the links' ids; null if they have none, or if the problem lists them as services
    std::vector<std::string> field_names_;
    std::string algorithm_;
    bool json_, csv_, with_paths_, stats_, counts_;
    bool on_terminal_;
};

}  // namespace paretopath::cli
