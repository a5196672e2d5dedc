#include "kernels/one_to_all/owners.h"

#include <mutex>

namespace paretopath::kernels::one_to_all {
namespace {

constexpr std::uint64_t kFailed = std::uint64_t{1} << 63;
// Up to so many ranks, sending to each costs less than passing every record on a second time.
constexpr std::size_t kMostRanksInOneLine = 8;

// The greatest divisor of `ranks` up to its square root.
std::size_t columns_for(std::size_t ranks) {
    std::size_t columns = 1;
    for (std::size_t divisor = 2; divisor * divisor <= ranks; ++divisor) {
        if (ranks % divisor == 0) columns = divisor;
    }
    return columns;
}

}  // namespace

Owners::Owners(Transport& transport, std::size_t per_rank, ForEach for_each)
    : transport_(&transport), per_rank_(per_rank), for_each_(std::move(for_each)) {
    const std::size_t rank = transport.rank();
    const std::size_t ranks = transport.ranks();
    const std::size_t columns = ranks > kMostRanksInOneLine ? columns_for(ranks) : 1;
    const std::size_t row = rank / columns;
    const std::size_t column = rank % columns;
    if (ranks > 1) lines_.push_back({.first = column, .stride = columns, .size = ranks / columns, .own = row});
    if (columns > 1) lines_.push_back({.first = row * columns, .stride = 1, .size = columns, .own = column});
}

void Owners::run_together(const std::function<void()>& work) {
    Parcels empty;
    may_tell_others_ = true;
    try {
        work();
        exchange({}, empty, {});
    } catch (...) {
        if (may_tell_others_) exchange({.flags = kFailed}, empty, {});
        throw;
    }
}

void Owners::for_each(std::size_t work, const std::function<void(std::size_t)>& visit) {
    if (!for_each_ || per_rank_ == 1) {
        for (std::size_t owner = 0; owner < per_rank_; ++owner) visit(owner);
        return;
    }
    std::mutex mutex;
    std::exception_ptr failure;
    for_each_(per_rank_, work, [&](std::size_t owner) {
        try {
            visit(owner);
        } catch (...) {
            const std::scoped_lock lock(mutex);
            failure = std::current_exception();
        }
    });
    if (failure) std::rethrow_exception(failure);
}

Owners::Words Owners::all_reduce(Words words, const Merge& merge) {
    Parcels parcels;
    const auto merge_arrivals = [&] {
        for (const Parcel& parcel : parcels.in) {
            if (parcel.size() > 0) merge(words, records_in<std::uint64_t>(parcel.bytes()));
        }
    };
    exchange({}, parcels, [&](const Line& line, Parcels& /*parcels*/) {
        merge_arrivals();
        for (std::size_t i = 0; i < line.size; ++i) {
            if (i != line.own) parcels.out[i].append(std::as_bytes(std::span(words)));
        }
    });
    merge_arrivals();
    return words;
}

Owners::Words Owners::sum(Words words) {
    return all_reduce(std::move(words), [](Words& into, std::span<const std::uint64_t> other) {
        into.resize(std::max(into.size(), other.size()));
        for (std::size_t i = 0; i < other.size(); ++i) into[i] += other[i];
    });
}

Tally Owners::exchange(Tally tally, Parcels& parcels, const Pack& pack) {
    if (lines_.empty()) return tally;
    const double start = transport_->now();
    const double waited_before = traffic_.seconds_waiting;
    const bool is_telling = (tally.flags & kFailed) != 0;
    // A rank that fails halfway must go on, since others need its tally. It tells them at the next exchange.
    std::exception_ptr failure;
    for (const Line& line : lines_) {
        parcels.out.resize(line.size);
        for (Parcel& parcel : parcels.out) parcel.clear();
        try {
            if (pack && !failure && (tally.flags & kFailed) == 0) pack(line, parcels);
        } catch (...) {
            failure = std::current_exception();
            for (Parcel& parcel : parcels.out) parcel.clear();
        }
        trade(line, parcels, tally);
    }
    traffic_.seconds_exchanging += transport_->now() - start - (traffic_.seconds_waiting - waited_before);
    may_tell_others_ = (tally.flags & kFailed) == 0;
    if (failure) std::rethrow_exception(failure);
    if (!may_tell_others_ && !is_telling) throw OtherRankFailed();
    return tally;
}

void Owners::trade(const Line& line, Parcels& parcels, Tally& tally) {
    may_tell_others_ = false;  // if this throws, the peers are in no state to listen
    parcels.in.resize(line.size);
    std::swap(parcels.in[line.own], parcels.out[line.own]);
    std::vector<Transport::Trade> trades;
    // Each rank starts with its successor, so that not all send to the same one first.
    for (std::size_t step = 1; step < line.size; ++step) {
        const std::size_t i = (line.own + step) % line.size;
        parcels.out[i].push(tally);
        parcels.in[i].clear();
        trades.push_back({line.first + i * line.stride, parcels.out[i].bytes(), &parcels.in[i]});
        traffic_.bytes += parcels.out[i].size();
    }
    traffic_.messages += trades.size();
    traffic_.seconds_waiting += transport_->trade(trades);
    for (const Transport::Trade& done : trades) tally.merge(done.in->pop<Tally>());
    may_tell_others_ = true;
}

}  // namespace paretopath::kernels::one_to_all
