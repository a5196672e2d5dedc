#include "paretopath/sweep/distributed_packers.h"

namespace paretopath::sweep {
namespace {

// More would only wait for rank 0's disk, and fill its memory.
constexpr std::size_t kMostBlocksAtOnce = 64;

// From rank 0 to all. Without orders or starts, it ends the merge.
struct Call {
    std::vector<results::BlockOrder> orders;
    std::vector<results::BlockStarts> starts;
};

struct Reply {
    std::string failure;
    std::vector<results::BlockShape> shapes;
    std::vector<results::PackedBlock> packed;
};

template <class Archive>
void transfer(Archive& archive, Call& c) {
    archive(c.orders, c.starts);
}

template <class Archive>
void transfer(Archive& archive, Reply& r) {
    archive(r.failure, r.shapes, r.packed);
}

class DistributedPackers final : public results::Packers {
public:
    explicit DistributedPackers(cluster::Communicator& team)
        : team_(team), ranks_(static_cast<std::size_t>(team.size())) {}

    std::size_t blocks_at_once() const override {
        return std::min(kMostBlocksAtOnce, ranks_ * Packers::blocks_at_once());
    }
    std::vector<results::BlockShape> decode(const std::vector<results::BlockOrder>& orders) override {
        return orders.size() == 1 ? Packers::decode(orders) : ask({orders, {}}, &Reply::shapes);
    }
    std::vector<results::PackedBlock> pack(const std::vector<results::BlockStarts>& starts) override {
        return starts.size() == 1 ? Packers::pack(starts) : ask({{}, starts}, &Reply::packed);
    }

    void dismiss() {
        std::string bytes = base::pack(Call{});
        team_.broadcast(bytes);
    }

    void assist() {
        while (true) {
            std::string bytes;
            team_.broadcast(bytes);
            const auto call = unpack<Call>(bytes);
            if (call.orders.empty() && call.starts.empty()) return;
            team_.gather(base::pack(answer(call)));
        }
    }

private:
    // Far apart, so that the blocks' ranks are on different nodes.
    std::size_t rank_for(std::size_t block, std::size_t blocks) const { return block * ranks_ / blocks; }

    template <class T>
    std::vector<T> own_part(const std::vector<T>& all) const {
        std::vector<T> own;
        for (std::size_t block = 0; block < all.size(); ++block) {
            if (rank_for(block, all.size()) == static_cast<std::size_t>(team_.rank())) own.push_back(all[block]);
        }
        return own;
    }

    Reply answer(const Call& call) {
        try {
            if (call.starts.empty()) return {.shapes = Packers::decode(own_part(call.orders))};
            return {.packed = Packers::pack(own_part(call.starts))};
        } catch (const std::exception& error) {
            return {.failure = fmt::format("on rank {}: {}", team_.rank(), error.what())};
        }
    }

    template <class T>
    std::vector<T> ask(const Call& call, std::vector<T> Reply::*part) {
        std::string bytes = base::pack(call);
        team_.broadcast(bytes);
        std::vector<T> all;
        for (const std::string& packed : team_.gather(base::pack(answer(call)))) {
            auto reply = unpack<Reply>(packed);
            if (!reply.failure.empty()) throw InputError(reply.failure);
            std::ranges::move(reply.*part, std::back_inserter(all));
        }
        return all;
    }

    cluster::Communicator& team_;
    std::size_t ranks_;
};

}  // namespace

void merge_together(cluster::Communicator& team, const std::function<void(results::Packers&)>& merge) {
    if (team.size() == 1) {
        results::Packers packers;
        return merge(packers);
    }
    DistributedPackers packers(team);
    team.together([&] {
        if (!team.leads()) return packers.assist();
        try {
            merge(packers);
        } catch (...) {
            packers.dismiss();
            throw;
        }
        packers.dismiss();
    });
}

}  // namespace paretopath::sweep
