// Preferential attachment in which any link can be drawn without the others.
//
// Problem    The Barabási-Albert graph of n nodes with m links each, as Bollobás and Riordan define it. It may have
//            self-loops and parallel links. A share 2m(m+1) / (k(k+1)(k+2)) of the nodes has degree k.
// Method     Link i has the ends 2i and 2i + 1. The first is at node i / m, and the second copies a uniform one of the
//            ends 0 to 2i. A link's random numbers depend on its number alone, so a copied second end is drawn again
//            in place of being looked up.
// Cost       Two draws a link on average, and no memory.
// Source     Sanders and Schulz, "Scalable generation of scale-free graphs", Information Processing Letters 116 (2016)
//            489-491.
#pragma once

#include <array>

#include "paretopath/base/random.h"
#include "paretopath/graph/link_block.h"
#include "paretopath/graph_options.h"

namespace paretopath::generate {

class ScaleFree {
public:
    static constexpr std::string_view kName = "scale-free";
    // That is more than a Graph can have.
    static constexpr std::uint64_t kMostNodes = std::uint64_t{1} << 31;

    // A column whose values are uniform among least, least + step, and so on up to greatest.
    struct Values {
        std::string_view name;
        std::int64_t least, greatest, step;
    };
    static constexpr std::array<Values, 3> kColumns{
        {{"delay", 1, 35, 1}, {"cost", 1, 10, 1}, {"bandwidth", 100, 2500, 10}}};

    // Throws InputError if the options lack the number of nodes.
    explicit ScaleFree(const GeneratorOptions& options);

    NodeId nodes() const { return nodes_; }
    std::uint64_t links() const { return std::uint64_t{nodes_} * links_per_node_; }
    // The graph with its nodes and the names of its columns, but without links.
    Graph outline() const;
    // It is a LinkReader.
    void operator()(std::uint64_t first, std::span<const std::uint32_t> columns, LinkBlock& block) const;

private:
    NodeId head_of(std::uint64_t link) const;

    NodeId nodes_;
    std::uint32_t links_per_node_;
    Random ends_, values_;
};

}  // namespace paretopath::generate
