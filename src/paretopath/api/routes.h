// Turns the library's own answers into the public ones.
#pragma once

#include "paretopath/model/model.h"
#include "paretopath/typed.h"

namespace paretopath::typed {

struct RouteTable::State {
    Model model;
    NodeId source;
    Answer answer;
};

Details details_of(const std::vector<Field>& fields);
// `criteria` are what the path's costs stand for. It starts at `source`, unless it names a source of its own.
Route route_of(const Model& model, const std::vector<Criterion>& criteria, NodeId source, const Path& path);
// The answer must have `sets`.
SetCounts set_counts_of(const Answer& answer, NodeId nodes);

}  // namespace paretopath::typed
