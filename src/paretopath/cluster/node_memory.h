// Memory that the ranks of a node share, as numbered depots. No rank waits for another to get at it, so they may be in
// different cells. It is one POSIX shared-memory file, unlinked at once so that a kill leaves nothing behind.
#pragma once

#include "paretopath/base/system/node_shared_slot.h"
#include "paretopath/cluster/communicator.h"

namespace paretopath::cluster {

class NodeMemory {
public:
    // Every rank calls it. Null for a rank that is alone on its node, or if the node's ranks cannot share memory.
    static std::unique_ptr<NodeMemory> open(Communicator& team, std::size_t depots);

    NodeMemory(int descriptor, std::size_t depots, int ranks);
    NodeMemory(const NodeMemory&) = delete;
    NodeMemory& operator=(const NodeMemory&) = delete;
    ~NodeMemory();

    std::shared_ptr<NodeSharedSlot> depot(std::size_t number);
    // Each rank calls it once, whether it has used the depot or not. The last frees it, and is told so.
    bool leave(std::size_t number);
    bool all_have_left(std::size_t number) const;
    std::uint64_t room() const;  // in bytes

private:
    struct Entry;
    class Shelf;

    static std::size_t table_bytes(std::size_t depots);

    int descriptor_;
    std::size_t depots_;
    std::uint32_t ranks_;
    std::shared_ptr<char> table_;
    Entry* entries_;  // the one after the last counts the bytes that have been given out
};

}  // namespace paretopath::cluster
