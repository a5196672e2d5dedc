#include "paretopath/cluster/node_memory.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "paretopath/base/system/machine.h"

namespace paretopath::cluster {
namespace {

constexpr std::size_t kAlignment = 2 << 20;  // a multiple of every page size

std::size_t aligned(std::size_t bytes) { return (bytes + kAlignment - 1) / kAlignment * kAlignment; }

// Room is reserved first, since a full /dev/shm would otherwise show as SIGBUS.
bool reserve_room(int descriptor, std::size_t offset, std::size_t size) {
    return fallocate(descriptor, 0, static_cast<off_t>(offset), static_cast<off_t>(size)) == 0;
}

std::shared_ptr<char> map_part(int descriptor, std::size_t offset, std::size_t size, int protection) {
    void* const start = mmap(nullptr, size, protection, MAP_SHARED, descriptor, static_cast<off_t>(offset));
    if (start == MAP_FAILED) throw std::bad_alloc();
    return {static_cast<char*>(start), [size](char* at) { munmap(at, size); }};
}

}  // namespace

// What the ranks share about one slot. The zero bytes of a new file are an empty slot.
struct alignas(64) NodeMemory::SlotHeader {
    std::atomic<NodeSharedSlot::State> state;
    std::atomic<std::uint32_t> ranks_left;
    std::atomic<std::size_t> demand;
    std::size_t offset, size;  // written before the state becomes `filled`
};

class NodeMemory::MappedSlot final : public NodeSharedSlot {
public:
    MappedSlot(NodeMemory& memory, SlotHeader& header) : memory_(memory), header_(header) {}

    State state() const override { return header_.state; }
    std::atomic<std::size_t>& demand() override { return header_.demand; }

private:
    bool claim() override {
        State expected = State::empty;
        return header_.state.compare_exchange_strong(expected, State::claimed);
    }
    void abandon() override { header_.state = State::abandoned; }

    bool fill(const std::function<void(ArchiveWriter&)>& write) override {
        ArchiveWriter counter([&](std::string_view bytes) { header_.size += bytes.size(); });
        write(counter);
        header_.offset = aligned(table_bytes(memory_.slots_)) +
                         memory_.headers_[memory_.slots_].demand.fetch_add(aligned(header_.size));
        if (!reserve_room(memory_.descriptor_, header_.offset, header_.size)) {
            abandon();
            return false;
        }
        const auto place = map_part(memory_.descriptor_, header_.offset, header_.size, PROT_READ | PROT_WRITE);
        ArchiveWriter copier(
            [next = place.get()](std::string_view bytes) mutable { next = std::ranges::copy(bytes, next).out; });
        write(copier);
        header_.state = State::filled;
        return true;
    }

    Array<char> bytes() const override {
        const auto place = map_part(memory_.descriptor_, header_.offset, header_.size, PROT_READ);
        return {{place.get(), header_.size}, place};
    }

    NodeMemory& memory_;
    SlotHeader& header_;
};

std::size_t NodeMemory::table_bytes(std::size_t slots) { return (slots + 1) * sizeof(SlotHeader); }

std::unique_ptr<NodeMemory> NodeMemory::open(Communicator& communicator, std::size_t slots) {
    if (communicator.node_size() == 1) return nullptr;
    std::string name = fmt::format("/paretopath-{}-{}", getpid(), Clock::now().time_since_epoch().count());
    int descriptor = -1;
    if (communicator.tree().leads_node()) descriptor = shm_open(name.c_str(), O_RDWR | O_CREAT | O_EXCL, 0600);
    communicator.broadcast_in_node(name);
    if (!communicator.tree().leads_node()) descriptor = shm_open(name.c_str(), O_RDWR, 0);
    const bool usable = communicator.all_in_node(descriptor >= 0 && reserve_room(descriptor, 0, table_bytes(slots)));
    if (communicator.tree().leads_node()) shm_unlink(name.c_str());
    if (usable) return std::make_unique<NodeMemory>(descriptor, slots, communicator.node_size());
    if (descriptor >= 0) close(descriptor);
    return nullptr;
}

NodeMemory::NodeMemory(int descriptor, std::size_t slots, int ranks)
    : descriptor_(descriptor),
      slots_(slots),
      ranks_(static_cast<std::uint32_t>(ranks)),
      table_(map_part(descriptor, 0, table_bytes(slots), PROT_READ | PROT_WRITE)),
      headers_(reinterpret_cast<SlotHeader*>(table_.get())) {}

NodeMemory::~NodeMemory() { close(descriptor_); }

std::shared_ptr<NodeSharedSlot> NodeMemory::slot(std::size_t number) {
    return std::make_shared<MappedSlot>(*this, headers_[number]);
}

bool NodeMemory::leave(std::size_t number) {
    SlotHeader& header = headers_[number];
    const std::uint32_t ranks_left = ++header.ranks_left;
    if (ranks_left < ranks_) return false;
    if (header.state == NodeSharedSlot::State::filled) {
        fallocate(descriptor_, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, static_cast<off_t>(header.offset),
                  static_cast<off_t>(aligned(header.size)));
    }
    return true;
}

std::uint64_t NodeMemory::room() const {
    struct statvfs system {};
    return fstatvfs(descriptor_, &system) == 0 ? system.f_bavail * system.f_frsize : 0;
}

bool NodeMemory::all_have_left(std::size_t number) const { return headers_[number].ranks_left == ranks_; }

}  // namespace paretopath::cluster
