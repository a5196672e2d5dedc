// Writes answers as JSON, CSV or a table.
#pragma once

#include "drivers/cli/text_table.h"
#include "paretopath/solve/problems.h"

namespace paretopath::cli {

// As members of a JSON object, each after a comma.
void append_fields(std::string& out, const std::vector<Field>& fields);

class Printer {
public:
    Printer(const Model& model, const solve::Problem& problem, std::string_view algorithm, const Options& options);

    // For CSV: the line that goes before the first answer. Otherwise empty.
    std::string header() const;
    std::string format(std::size_t number, const Query& query, const Answer& answer) const;

private:
    void append_json(std::string& out, const Query& query, const Path& path) const;
    std::string as_json(const Query& query, const Answer& answer) const;
    std::string as_csv(std::size_t number, const Query& query, const Answer& answer) const;
    std::string as_table(const Query& query, const Answer& answer) const;

    // One row for each path, as both the table and the CSV show it.
    std::vector<std::string> column_names() const;
    std::vector<std::vector<Field>> rows(const Query& query, const Answer& answer) const;
    std::vector<Field> row(const Query& query, const Path& path, std::vector<Field> start) const;
    std::string shown_name(NodeId node) const;
    Field link_ids(const Path& path) const;

    const Model& model_;
    const solve::Problem& problem_;
    const Column* ids_;  // null if links have none, or if the problem lists them as services
    std::string algorithm_;
    bool json_, csv_, with_paths_, stats_;
    bool on_terminal_;
};

}  // namespace paretopath::cli
