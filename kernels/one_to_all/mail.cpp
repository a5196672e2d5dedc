#include "kernels/one_to_all/mail.h"

namespace paretopath::kernels::one_to_all {
namespace {

// Copies records to their parcels. It goes word by word, since a call of memcpy would cost more than a short record.
void sort_records(Bytes records, std::size_t record_bytes, Sorter& sorter) {
    constexpr std::size_t kWord = sizeof(std::uint64_t);
    for (std::size_t first = 0; first < records.size(); first += record_bytes) {
        const std::byte* const record = &records[first];
        Address address = 0;
        std::memcpy(&address, record, sizeof(address));
        std::byte* const copy = sorter.parcel_for(address).extend(record_bytes);
        for (std::size_t at = 0; at < record_bytes; at += kWord) std::memcpy(copy + at, record + at, kWord);
    }
}

}  // namespace

Mail::Mail(Owners& owners, const Partition& partition, std::size_t record_bytes)
    : owners_(&owners),
      partition_(&partition),
      record_bytes_(record_bytes),
      posting_(owners.per_rank()),
      delivered_(owners.per_rank()),
      inboxes_(owners.per_rank()) {}

Routes Mail::routes() const {
    if (is_read_in_place()) return {partition_->places(), owners_->per_rank()};
    const Owners::Line& line = owners_->lines_.front();
    return {partition_->first_address(line.stride * owners_->per_rank()), line.size};
}

Tally Mail::superstep(std::size_t work, const Step& step) {
    const std::size_t threads = owners_->per_rank();
    owners_->for_each(work, [&](std::size_t owner) {
        Outbox& outbox = posting_[owner];
        outbox.sorter_.reset(0, routes());
        outbox.announced_.clear();
        outbox.tally_ = {};
        open_inbox(owner);
        step(owner, inboxes_[owner], outbox);
        std::size_t bytes = outbox.announced_.size();
        for (const Sorter::Pile& pile : outbox.sorter_.piles()) {
            bytes += pile.parcel.size();
            for (const Bytes records : pile.lent) bytes += records.size();
        }
        outbox.tally_.total += bytes / record_bytes_;
    });
    Tally tally;
    for (const Outbox& outbox : posting_) tally.merge(outbox.tally_);
    ++owners_->traffic_.supersteps;
    if (!is_read_in_place()) {
        tally = owners_->exchange(tally, parcels_, [&](const Owners::Line& line, Owners::Parcels&) { pack(line); });
        unpack();
        if (threads == 1) return tally;
        const double start = owners_->transport().now();
        sort_arrivals(owners_->first(), 1, threads);
        owners_->traffic_.seconds_exchanging += owners_->transport().now() - start;
    }
    std::swap(posting_, delivered_);
    return tally;
}

void Mail::open_inbox(std::size_t local_owner) {
    Inbox& inbox = inboxes_[local_owner];
    inbox = arrived_;
    if (owners_->per_rank() > 1) inbox.addressed.clear();
    for (Outbox& sender : delivered_) {
        if (sender.sorter_.piles().empty()) continue;
        const Sorter::Pile& pile = sender.sorter_.piles()[local_owner];
        if (pile.parcel.size() > 0) inbox.addressed.push_back(pile.parcel.bytes());
        inbox.addressed.insert(inbox.addressed.end(), pile.lent.begin(), pile.lent.end());
        if (sender.announced_.size() > 0) inbox.announced.push_back(sender.announced_.bytes());
    }
}

// A parcel between ranks holds the addressed records, then the announced ones, and then the size of the former.
void Mail::pack(const Owners::Line& line) {
    std::vector<Bytes> announced;
    if (&line == &owners_->lines_.front()) {
        for (const Outbox& outbox : posting_) announced.push_back(outbox.announced_.bytes());
    } else {
        unpack();
        const std::size_t threads = owners_->per_rank();
        sort_arrivals(line.first * threads, line.stride * threads, line.size);
        announced = arrived_.announced;
    }
    for (std::size_t i = 0; i < line.size; ++i) {
        Parcel& parcel = parcels_.out[i];
        for (Outbox& outbox : posting_) {
            Sorter::Pile& pile = outbox.sorter_.piles()[i];
            if (parcel.size() == 0 && pile.parcel.size() > 0) {
                std::swap(parcel, pile.parcel);
            } else {
                parcel.append(pile.parcel.bytes());
            }
            for (const Bytes records : pile.lent) parcel.append(records);
        }
        const std::uint64_t addressed = parcel.size();
        for (const Bytes records : announced) parcel.append(records);
        parcel.push(addressed);
    }
}

void Mail::unpack() {
    arrived_.addressed.clear();
    arrived_.announced.clear();
    for (Parcel& parcel : parcels_.in) {
        if (parcel.size() == 0) continue;  // its sender has failed, and is about to say so
        const auto addressed = parcel.pop<std::uint64_t>();
        arrived_.addressed.push_back(parcel.bytes().first(addressed));
        if (addressed < parcel.size()) arrived_.announced.push_back(parcel.bytes().subspan(addressed));
    }
}

void Mail::sort_arrivals(std::size_t first_owner, std::size_t owners_each, std::size_t parcels) {
    const std::size_t threads = owners_->per_rank();
    std::size_t bytes = 0;
    for (const Bytes records : arrived_.addressed) bytes += records.size();
    owners_->for_each(bytes / record_bytes_, [&](std::size_t thread) {
        Sorter& sorter = posting_[thread].sorter_;
        sorter.reset(partition_->first_address(first_owner), {partition_->first_address(owners_each), parcels});
        for (const Bytes records : arrived_.addressed) {
            const std::size_t count = records.size() / record_bytes_;
            const std::size_t begin = count * thread / threads * record_bytes_;
            const std::size_t end = count * (thread + 1) / threads * record_bytes_;
            sort_records(records.subspan(begin, end - begin), record_bytes_, sorter);
        }
        posting_[thread].announced_.clear();
    });
}

}  // namespace paretopath::kernels::one_to_all
