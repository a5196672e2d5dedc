// Multi-objective delta-stepping: the loop that all owners run together. owner.h has the steps of each.
//
// Problem    Find one path for each Pareto-optimal vector from the sources to every node, within limits.
// Method     Labels wait in buckets of width Δ by one criterion, the leading one. An arc is light if it can lead from
//            a bucket into the same one, and otherwise heavy. For each bucket in turn:
//              post     its labels go to the owners of their nodes, who drop those that the settled sets cover;
//              relax    the rest are extended along the light arcs, and posted, until none falls into this bucket;
//              settle   those that nothing in the bucket dominates are final, and are extended along the heavy arcs.
//            A step ends by posting what the next one needs, so a bucket without light arcs is a single superstep.
//            If the buckets prove nearly empty, Δ grows (plan.h).
// Invariant  The settled labels are the Pareto-optimal ones of all earlier buckets. They are less in the leading
//            criterion than any label to come, so the sets leave that criterion out.
// Stopping   When no owner has a label left, or when one is told to stop. Either travels in the tally.
// Cost       For each Pareto-optimal label and each arc of its node, one queued label and one check. Labels that are
//            extended along light arcs and beaten afterwards add to that; the choice of Δ keeps them few (plan.cpp).
// Source     Meyer and Sanders, "Δ-stepping: a parallelizable shortest path algorithm", 2003, for one criterion.
#pragma once

#include "kernels/one_to_all/delta_stepping/owner.h"

namespace paretopath::kernels::one_to_all {

template <class Form>
class DeltaStepping final : public Engine {
public:
    explicit DeltaStepping(const Setting& setting)
        : Engine(setting),
          mail_(*setting.owners, setting.graph->partition(), sizeof(typename Form::Label)),
          owners_(setting.owners->per_rank()),
          watch_(*setting.graph) {}

    unsigned lane_bits() const override { return sizeof(typename Form::Lane) * 8; }

    std::optional<Outcome> run(const Task& task, LabelSink& sink) override {
        Outcome outcome{.lane_bits = lane_bits()};
        start(task, sink);
        while (tally_.flags == 0 && (tally_.total > 0 || tally_.least != kNoBucket)) {
            if (tally_.total == 0) {
                skip_empty_buckets();
            } else {
                finish_bucket();
                ++outcome.buckets;
            }
        }
        outcome.bucket_bits = setting().plan.bucket_bits;
        outcome.work = end();
        outcome.complete = (tally_.flags & kStopped) == 0;
        if (outcome.complete && (tally_.flags & kOverflowed) != 0) return std::nullopt;
        return outcome;
    }

private:
    // Checking, settling and extending a label takes about as long as scanning so many arcs.
    static constexpr std::size_t kWorkOfALabel = 4;

    void start(const Task& task, LabelSink& sink) {
        bucket_ = 0;
        watch_ = BucketWatch(*setting().graph);
        const std::size_t work = setting().graph->arcs() / setting().owners->transport().ranks();
        tally_ = mail_.superstep(work, [&](std::size_t local_owner, const Inbox& /*inbox*/, Outbox& outbox) {
            if (!owners_[local_owner])
                owners_[local_owner] = std::make_unique<Owner<Form>>(setting(), local_owner, mail_);
            owners_[local_owner]->begin(task, sink);
            owners_[local_owner]->post(0, outbox);
        });
    }

    void skip_empty_buckets() {
        bucket_ = tally_.least;
        superstep(0, [&](Owner<Form>& owner, const Inbox& /*inbox*/, Outbox& outbox) { owner.post(bucket_, outbox); });
    }

    // Takes a bucket that has been posted, and leaves the next one posted.
    void finish_bucket() {
        const std::uint64_t labels = tally_.total;
        while (setting().plan.has_light_arcs && tally_.total > 0) {
            superstep(tally_.total, [&](Owner<Form>& owner, const Inbox& inbox, Outbox& outbox) {
                owner.relax(inbox);
                owner.post(bucket_, outbox);
            });
            if (tally_.flags != 0) return;
        }
        ++bucket_;
        const std::optional<Plan> wider = watch_.count_bucket(setting().plan, labels);
        if (wider) {
            bucket_ >>= wider->bucket_bits - setting().plan.bucket_bits;
            change_plan(*wider);
        }
        superstep(labels, [&](Owner<Form>& owner, const Inbox& inbox, Outbox& outbox) {
            owner.settle(inbox);
            if (wider) owner.widen(bucket_);
            owner.post(bucket_, outbox);
        });
    }

    // Runs a step in which all owners together handle about so many labels.
    template <class Step>
    void superstep(std::uint64_t labels, const Step& step) {
        watch_.count_superstep();
        const std::size_t work = labels * kWorkOfALabel / setting().owners->transport().ranks();
        tally_ = mail_.superstep(work, [&](std::size_t local_owner, const Inbox& inbox, Outbox& outbox) {
            step(*owners_[local_owner], inbox, outbox);
        });
    }

    // Frees the queues, and adds up the work of all owners.
    Work end() {
        Owners::Words sums(6);
        std::vector<Work> done(owners_.size());
        setting().owners->for_each(setting().graph->places(), [&](std::size_t i) { done[i] = owners_[i]->end(); });
        for (const Work& work : done) {
            const std::array terms{work.made,   work.checks, work.expanded,
                                   work.labels, work.bytes,  work.nanoseconds_checking};
            std::ranges::transform(sums, terms, sums.begin(), std::plus{});
        }
        sums = setting().owners->sum(sums);
        return {sums[0], sums[1], sums[2], sums[3], sums[4], sums[5]};
    }

    Mail mail_;
    std::vector<std::unique_ptr<Owner<Form>>> owners_;
    BucketWatch watch_;
    std::uint64_t bucket_ = 0;  // the one that the last superstep has posted
    Tally tally_;  // of the last superstep: the labels posted, the first bucket that still waits, and the flags
};

}  // namespace paretopath::kernels::one_to_all
