#include "paretopath/sweep/distributed_packers.h"

namespace paretopath::sweep {
namespace {

// More slices would only wait for the root's disk, and fill its memory.
constexpr std::size_t kMostSlicesAtOnce = 64;

// A step that the root broadcasts: decode these orders, or pack at these starts. With neither, it ends the merge.
struct PackerCall {
    std::vector<results::SliceOrder> orders;
    std::vector<results::SliceStarts> starts;
};

struct PackerReply {
    std::string failure;
    std::vector<results::SliceShape> shapes;
    std::vector<results::PackedSlice> packed;
};

template <class Archive>
void transfer(Archive& archive, PackerCall& c) {
    archive(c.orders, c.starts);
}

template <class Archive>
void transfer(Archive& archive, PackerReply& r) {
    archive(r.failure, r.shapes, r.packed);
}

class DistributedPackers final : public results::Packers {
public:
    explicit DistributedPackers(cluster::Communicator& communicator)
        : communicator_(communicator), ranks_(static_cast<std::size_t>(communicator.size())) {}

    std::size_t slices_at_once() const override {
        return std::min(kMostSlicesAtOnce, ranks_ * Packers::slices_at_once());
    }
    std::vector<results::SliceShape> decode(const std::vector<results::SliceOrder>& orders) override {
        return orders.size() == 1 ? Packers::decode(orders) : ask({orders, {}}, &PackerReply::shapes);
    }
    std::vector<results::PackedSlice> pack(const std::vector<results::SliceStarts>& starts) override {
        return starts.size() == 1 ? Packers::pack(starts) : ask({{}, starts}, &PackerReply::packed);
    }

    // On the root: ends the other ranks' calls of assist(), unless a failure has ended those already.
    void dismiss() {
        if (!others_assist_) return;
        std::string bytes = base::pack(PackerCall{});
        communicator_.broadcast(bytes);
    }

    void assist() {
        while (true) {
            std::string bytes;
            communicator_.broadcast(bytes);
            const auto call = unpack<PackerCall>(bytes);
            if (call.orders.empty() && call.starts.empty()) return;
            communicator_.gather(base::pack(answer(call)));
        }
    }

private:
    // Spreads the slices evenly over the ranks, so that few slices go to different nodes.
    std::size_t rank_for(std::size_t slice, std::size_t slices) const { return slice * ranks_ / slices; }

    template <class T>
    std::vector<T> own_part(const std::vector<T>& all) const {
        std::vector<T> own;
        for (std::size_t slice = 0; slice < all.size(); ++slice) {
            if (rank_for(slice, all.size()) == static_cast<std::size_t>(communicator_.rank()))
                own.push_back(all[slice]);
        }
        return own;
    }

    PackerReply answer(const PackerCall& call) {
        try {
            if (call.starts.empty()) return {.shapes = Packers::decode(own_part(call.orders))};
            return {.packed = Packers::pack(own_part(call.starts))};
        } catch (const std::exception& error) {
            return {.failure = fmt::format("on rank {}: {}", communicator_.rank(), error.what())};
        }
    }

    // Replies that are too long for MPI make gather() throw on every rank, which takes the others out of assist().
    std::vector<std::string> gather_replies(const std::string& own) {
        others_assist_ = false;
        std::vector<std::string> replies = communicator_.gather(own);
        others_assist_ = true;
        return replies;
    }

    template <class T>
    std::vector<T> ask(const PackerCall& call, std::vector<T> PackerReply::*part) {
        std::string bytes = base::pack(call);
        communicator_.broadcast(bytes);
        std::vector<T> all;
        for (const std::string& packed : gather_replies(base::pack(answer(call)))) {
            auto reply = unpack<PackerReply>(packed);
            if (!reply.failure.empty()) throw InputError(reply.failure);
            std::ranges::move(reply.*part, std::back_inserter(all));
        }
        return all;
    }

    cluster::Communicator& communicator_;
    std::size_t ranks_;
    bool others_assist_ = true;
};

}  // namespace

void merge_collectively(cluster::Communicator& communicator, const std::function<void(results::Packers&)>& merge) {
    if (communicator.size() == 1) {
        results::Packers packers;
        return merge(packers);
    }
    DistributedPackers packers(communicator);
    communicator.run_collectively([&] {
        if (!communicator.is_root()) return packers.assist();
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
