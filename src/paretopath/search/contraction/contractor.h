// The rounds of contraction.h. It holds the shrinking network, renumbered after each round so that it stays dense in
// memory. Ranges of nodes are tasks, and the result does not depend on them.
#pragma once

#include "paretopath/search/contraction/contraction.h"

namespace paretopath::inline search {

class Contractor {
public:
    // Says whether to give up. It is asked between two passes over the arcs, with the bytes that the next may take.
    using MustStop = std::function<bool(std::size_t)>;

    // The memory that the first round needs.
    static std::size_t bytes_to_start(const Network& network);
    Contractor(const Network& network, TaskPool& pool, const MustStop& must_stop, Contraction& result);

    // Runs one round, and returns the share of the nodes that it bypassed. Returns nothing if it had to stop.
    std::optional<double> round();
    // Writes the core into the result. Returns false if it had to stop.
    bool finish();

private:
    using Marks = std::vector<std::uint8_t>;  // not bits, since threads write them

    // Places in the lists that a round writes, or numbers of entries.
    struct Places {
        std::size_t links = 0, shortcuts = 0, up = 0, down = 0;
    };

    bool must_stop() const;
    void keep_forward_arcs();
    bool drop_dominated_arcs();
    bool detour_dominates(const Cost* first, const Cost* second, const Cost* direct) const;
    void mark_dominated_arcs(NodeId node, std::span<ArcId> latest_to, std::span<ArcId> earlier, Marks& useless) const;
    std::size_t shortcuts_around(NodeId node) const;
    Marks choose_nodes() const;
    void count_entries(NodeId node, const Marks& useless, const Marks& chosen, Places& count) const;
    void bypass(NodeId node, const std::vector<NodeId>& new_id, Places& at);
    void list_links_left(const Marks& useless, const Marks& chosen);

    std::uint32_t dimensions_;
    TaskPool* pool_;
    const MustStop* must_stop_;
    Contraction* result_;
    Network current_;
    std::vector<NodeId> names_;  // the original id of each current node
    LinkList links_, up_, down_;
    NodeId whole_node_count_ = 0;
    std::vector<Contraction::Shortcut> shortcuts_;
};

}  // namespace paretopath::inline search
