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

    // On the root: whether an exception has left a round of messages half done, so that no further one can be begun.
    bool within_a_round() const { return within_a_round_; }

    // On the root: ends the other ranks' calls of assist().
    void dismiss() {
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

    template <class T>
    std::vector<T> ask(const PackerCall& call, std::vector<T> PackerReply::*part) {
        std::string bytes = base::pack(call);
        within_a_round_ = true;
        communicator_.broadcast(bytes);
        const std::vector<std::string> replies = communicator_.gather(base::pack(answer(call)));
        within_a_round_ = false;
        std::vector<T> all;
        for (const std::string& packed : replies) {
            auto reply = unpack<PackerReply>(packed);
            if (!reply.failure.empty()) throw InputError(reply.failure);
            std::ranges::move(reply.*part, std::back_inserter(all));
        }
        return all;
    }

    cluster::Communicator& communicator_;
    std::size_t ranks_;
    bool within_a_round_ = false;
};

}  // namespace

void merge_collectively(cluster::Communicator& communicator, const std::function<void(results::Packers&)>& merge) {
    if (communicator.size() == 1) {
        results::Packers packers;
        return merge(packers);
    }
    DistributedPackers packers(communicator);
    // A failure within a round of messages cannot be shared, since the other ranks may still be in that round. It
    // leaves this function on its own rank, and the caller aborts the job.
    std::exception_ptr failure;
    if (communicator.is_root()) {
        try {
            merge(packers);
        } catch (...) {
            if (packers.within_a_round()) throw;
            failure = std::current_exception();
        }
        packers.dismiss();
    } else {
        packers.assist();
    }
    communicator.run_collectively([&] {
        if (failure) std::rethrow_exception(failure);
    });
}

}  // namespace paretopath::sweep
