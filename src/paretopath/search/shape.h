// What kind of graph a network is, judged from samples. It steers the choice of methods and never an answer.
#pragma once

#include "paretopath/graph/network.h"

namespace paretopath::inline search {

struct Shape {
    std::size_t arcs = 0;
    // A ball grows by a steady factor a hop, and rarely runs into itself before two balls would meet.
    bool small_world = false;
    // Few arcs a node, and neither hubs nor a small world: shortcuts can replace most nodes.
    bool road_like = false;
};

// Takes time in proportion to the square root of the arcs.
Shape shape_of(const Network& network);

}  // namespace paretopath::inline search
