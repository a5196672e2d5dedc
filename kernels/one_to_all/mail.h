// Supersteps: each owner reads the records that it was sent and posts new ones, and then all are delivered.
//
// A record is plain bytes, a multiple of eight, and starts with the address that it goes to. Each stage of its way
// sorts it by the next digit of that address: the row of the grid of ranks, the column, and the thread. Threads of one
// rank read each other's parcels where they lie.
#pragma once

#include "kernels/one_to_all/owners.h"
#include "kernels/one_to_all/partition.h"

namespace paretopath::kernels::one_to_all {

// What has come for one owner, in pieces of whole records.
struct Inbox {
    std::vector<Bytes> addressed;
    std::vector<Bytes> announced;  // to all owners, the sender included
};

// The ways that a record can take at one stage. Each is for a run of so many addresses.
struct Routes {
    Address addresses_each;
    std::size_t count;
};

// Sorts records by their routes.
class Sorter {
public:
    struct Pile {
        Parcel parcel;
        std::vector<Bytes> lent;
    };

    void reset(Address first, Routes routes) {
        first_ = first;
        by_length_ = Divisor(routes.addresses_each);
        piles_.resize(routes.count);
        for (Pile& pile : piles_) {
            pile.parcel.clear();
            pile.lent.clear();
        }
    }
    Parcel& parcel_for(Address address) { return piles_[by_length_.quotient(address - first_)].parcel; }
    std::span<Pile> piles() { return piles_; }

private:
    Address first_ = 0;
    Divisor by_length_;
    std::vector<Pile> piles_;
};

// Where one owner posts.
class Outbox {
public:
    // Takes a record that starts with this address, which is no hub's.
    Parcel& to(Address address) { return sorter_.parcel_for(address); }
    // Takes records that all go by one of Mail::routes(), where they lie. They must stay there until the superstep
    // ends, or if Mail::is_read_in_place(), until the next one does.
    void lend(std::size_t route, Bytes records) { sorter_.piles()[route].lent.push_back(records); }
    // Takes a record for every owner.
    Parcel& to_all() { return announced_; }
    // The owner's part of the tally. The mail adds the number of records that were posted to its total.
    Tally& tally() { return tally_; }

private:
    friend class Mail;

    Sorter sorter_;
    Tally tally_;
    Parcel announced_;
};

class Mail {
public:
    using Step = std::function<void(std::size_t local_owner, const Inbox& inbox, Outbox& outbox)>;

    // The owners and the partition must outlive this.
    Mail(Owners& owners, const Partition& partition, std::size_t record_bytes);

    // Those of the first stage, from address 0 on.
    Routes routes() const;
    bool is_read_in_place() const { return owners_->lines_.empty(); }

    // Collective. Runs a step, which takes about so much work on this rank, for each owner. Then it delivers what they
    // have posted, for the next step to read, and returns the tally of all owners.
    Tally superstep(std::size_t work, const Step& step);

private:
    void open_inbox(std::size_t local_owner);
    void pack(const Owners::Line& line);
    void unpack();
    // Sorts what has arrived from other ranks by the next digit, each thread a part of it into its own outbox.
    void sort_arrivals(std::size_t first_owner, std::size_t owners_each, std::size_t parcels);

    Owners* owners_;
    const Partition* partition_;
    std::size_t record_bytes_;
    std::vector<Outbox> posting_;
    std::vector<Outbox> delivered_;  // sorted by thread, if the rank has several or is alone
    std::vector<Inbox> inboxes_;
    Owners::Parcels parcels_;
    Inbox arrived_;  // in parcels_.in
};

}  // namespace paretopath::kernels::one_to_all
