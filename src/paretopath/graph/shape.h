// What kind of graph a network is, judged from samples. It steers the choice of methods and never an answer.
#pragma once

#include <cstdint>

namespace paretopath::inline graph {

struct Network;

// The shapes differ in how much of the graph two breadth-first balls around random nodes hold when they meet.
enum class Shape : std::uint8_t {
    spread_out,   // a good part of the graph: roads, grids, and tiny graphs
    clustered,    // a small part of it: a small world of clusters, such as BRITE's top-down model
    small_world,  // about the square root of it: random graphs and AS maps
};

// Measures a network's shape. It scans far fewer arcs than a small world has, and about half of those of a graph that
// is spread out.
Shape shape_of(const Network& network);

}  // namespace paretopath::inline graph
