// Memory that the ranks of a node share, as numbered slots. A rank reaches a slot without any collective call, so the
// ranks may be in different cells. It is one POSIX shared-memory file, unlinked at once so that a kill leaves nothing.
#pragma once

#include "paretopath/base/system/node_shared_slot.h"
#include "paretopath/cluster/communicator.h"

namespace paretopath::cluster {

class NodeMemory {
public:
    // Creates the memory; every rank calls it. Returns null for a rank that is alone on its node, or if the node's
    // ranks cannot share memory.
    static std::unique_ptr<NodeMemory> open(Communicator& communicator, std::size_t slots);

    NodeMemory(int descriptor, std::size_t slots, int ranks);
    NodeMemory(const NodeMemory&) = delete;
    NodeMemory& operator=(const NodeMemory&) = delete;
    ~NodeMemory();

    std::shared_ptr<NodeSharedSlot> slot(std::size_t number);
    // Says that this rank is done with a slot, whether it has used the slot or not. Each rank calls it once. The last
    // rank frees the slot's memory, and only that rank gets true.
    bool leave(std::size_t number);
    bool all_have_left(std::size_t number) const;
    // Returns the bytes that are free for shared memory on this machine.
    std::uint64_t room() const;

private:
    struct SlotHeader;
    class MappedSlot;

    static std::size_t table_bytes(std::size_t slots);

    int descriptor_;
    std::size_t slots_;
    std::uint32_t ranks_;
    std::shared_ptr<char> table_;
    SlotHeader* headers_;  // one for each slot, and one more whose `demand` counts the bytes given out
};

}  // namespace paretopath::cluster
