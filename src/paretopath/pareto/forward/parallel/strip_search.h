// The half of the parallel forward search that knows the type of its labels: the strips' open lists and mailboxes, and
// a serial search for each worker. strip_scheduler.h has the method, and decides what runs when.
#pragma once

#include <deque>

#include "kernels/label_sets/lock_free_label_set.h"
#include "kernels/support/mailbox.h"
#include "paretopath/pareto/forward/label_search.h"
#include "paretopath/pareto/forward/parallel/strip_scheduler.h"

namespace paretopath::pareto {

template <class Value, std::size_t Width>
class StripSearch final : public StripScheduler {
    using Search = LabelSearch<Value, Width>;
    using Label = typename Search::Label;
    using OpenList = typename Search::OpenList;

public:
    // The serial search serves as worker 0. Its open list is empty for as long as the strips have the labels.
    StripSearch(typename Search::State& state, Search& serial, OpenList& serial_open)
        : StripScheduler(state.monitor, LabelSpace<Value, Width>::kCap),
          state_(state),
          serial_(serial),
          serial_open_(serial_open) {}

    // The rest of this interface ends a search, and is called in this order.

    // Adds the other workers' counts to `counters`, frees what only the search needed, and returns the bytes of that.
    std::size_t finish(Counters& counters) {
        std::size_t bytes = bytes_of_open_lists();
        for (std::size_t w = 1; w < workers_in_use_; ++w) {
            bytes += workers_[w]->search.bytes();
            workers_[w]->search.expansion.finish(counters);
        }
        for (const auto& strip : std::span(strips_).first(strips_in_use_)) {
            strip->open.labels.clear();
            strip->open.known.clear();
            strip->mail.clear();
        }
        strips_in_use_ = 0;
        return bytes;
    }

    // Appends the other workers' solutions to those of the serial search. Returns whether there were other workers.
    bool gather_solutions() {
        for (std::size_t w = 1; w < workers_in_use_; ++w) {
            const auto& theirs = workers_[w]->search.solutions;
            serial_.solutions.insert(serial_.solutions.end(), theirs.begin(), theirs.end());
        }
        return workers_in_use_ > 1;
    }

    // Frees the other workers' parent links, which were needed until the paths had been built.
    void dismiss_workers() {
        for (std::size_t w = 1; w < workers_in_use_; ++w) workers_[w]->search.expansion.parent_cursor.reset();
        workers_in_use_ = 0;
    }

private:
    using SolutionSet = kernels::LockFreeLabelSet<Value>;

    struct Strip {
        OpenList open;
        kernels::Mailbox<Label> mail;
    };
    struct alignas(64) Worker {
        explicit Worker(Search& serial) : search(serial) {}
        explicit Worker(typename Search::State& state) : own(std::make_unique<Search>(state)), search(*own) {}

        std::unique_ptr<Search> own;  // null for worker 0
        Search& search;
        StripId strip = 0;                         // the one that it holds
        std::vector<std::vector<Label>> outboxes;  // by strip
        std::vector<std::uint32_t> leaving;        // scratch for hand_over()
        std::size_t solutions_sent = 0;            // of its search's goal vectors
        typename SolutionSet::Bookmark solutions_read;
        kernels::Arena arena;  // for the entries that it adds to the shared set
    };

    StepResult search_strip(std::size_t strip, std::size_t number, Cost key_limit) override {
        Worker& worker = *workers_[number];
        Search& search = worker.search;
        OpenList& open = strips_[strip]->open;
        worker.strip = static_cast<StripId>(strip);
        // Open lists pass from worker to worker, so each worker reports to the budget only how it has changed them.
        search.bytes_elsewhere -= open.labels.bytes();
        std::ptrdiff_t pending_change = open.labels.empty() ? 0 : -1;

        search.expansion.timer.resume();
        pending_change -= fetch_mail(search, *strips_[strip]);
        read_solutions(worker);
        search.expansion.timer.pause();
        const Cost clock = search.advance(open, effort_of_a_step(), key_limit);

        search.bytes_elsewhere += open.labels.bytes();
        pending_change += open.labels.empty() ? 0 : 1;
        for (const std::vector<Label>& outbox : worker.outboxes) pending_change += outbox.empty() ? 0 : 1;
        return {clock, pending_change};
    }

    // Moves the labels for other strips into the worker's outboxes, and the rest to the front. Returns their number.
    std::size_t hand_over(Worker& worker, std::span<Label> labels) const {
        if (worker.leaving.size() < labels.size()) worker.leaving.resize(2 * labels.size());
        std::uint32_t* const leaving = worker.leaving.data();
        const StripId* const strip_of = strip_of_;
        const StripId own = worker.strip;
        std::size_t count = 0;
        for (std::uint32_t i = 0; i < labels.size(); ++i) {
            leaving[count] = i;
            count += strip_of[labels[i].node] != own ? 1 : 0;
        }
        std::size_t kept = labels.size();
        for (; count > 0; --count) {
            Label& label = labels[leaving[count - 1]];
            worker.outboxes[strip_of[label.node]].push_back(label);
            --kept;
            label = labels[kept];
        }
        return kept;
    }

    void send_results(std::size_t number) override {
        Worker& worker = *workers_[number];
        send_solutions(worker);
        for (std::size_t to = 0; to < worker.outboxes.size(); ++to) {
            std::vector<Label>& outbox = worker.outboxes[to];
            const std::size_t count = outbox.size();
            if (count == 0) continue;
            strips_[to]->mail.send(std::move(outbox));
            worker.search.bytes_elsewhere += count * sizeof(Label);
            outbox.clear();
            outbox.reserve(2 * count);
        }
    }

    // Moves the strip's mail into its open list, and returns the number of batches.
    static std::ptrdiff_t fetch_mail(Search& search, Strip& strip) {
        std::ptrdiff_t batches = 0;
        strip.mail.receive([&](std::span<Label> labels) {
            search.expansion.receive(labels, strip.open);
            search.bytes_elsewhere -= labels.size_bytes();
            ++batches;
        });
        return batches;
    }

    void send_solutions(Worker& worker) {
        for (const auto& solution : std::span(worker.search.goal_vectors).subspan(worker.solutions_sent))
            solutions_.add(std::span(solution).subspan(1), 0, worker.arena, worker.solutions_read);
        worker.solutions_sent = worker.search.goal_vectors.size();
    }

    // Adds the solutions that other workers have sent to this worker's goal front.
    void read_solutions(Worker& worker) const {
        auto& expansion = worker.search.expansion;
        solutions_.read_on(worker.solutions_read, [&](const Value* solution, std::uint64_t) {
            const CheckTimer::Check check(expansion.timer);
            if (!expansion.goal.covers(solution)) expansion.goal.insert(solution);
        });
    }

    Dealt deal(const StripId* strip_of, std::size_t strips, std::size_t workers) override {
        while (strips_.size() < strips) strips_.push_back(std::make_unique<Strip>());
        strips_in_use_ = std::max(strips_in_use_, strips);
        strip_of_ = strip_of;
        prepare_workers(workers, strips);
        send_solutions(*workers_[0]);
        read_solutions(*workers_[0]);

        serial_.bytes_elsewhere -= bytes_of_open_lists();
        std::deque<Label> labels;  // unlike a vector, it never holds two copies while it grows
        std::vector<typename Search::Vector> known;
        const auto empty_out = [&](OpenList& open) {
            open.labels.for_each_run(
                [&](std::span<const Label> run) { std::ranges::copy(run, std::back_inserter(labels)); });
            open.labels.clear();
            if (!open.known.empty()) std::swap(known, open.known);
        };
        empty_out(serial_open_);
        for (const auto& strip : std::span(strips_).first(strips_in_use_)) {
            fetch_mail(serial_, *strip);
            empty_out(strip->open);
        }

        const auto list_of = [&](std::size_t strip) -> OpenList& {
            return strip_of != nullptr ? strips_[strip]->open : serial_open_;
        };
        list_of(strips - 1).known = std::move(known);  // the last strip has the targets, and with them the solutions
        for (; !labels.empty(); labels.pop_front())
            list_of(strip_of != nullptr ? strip_of[labels.front().node] : 0).labels.push(labels.front());
        serial_.bytes_elsewhere += bytes_of_open_lists();

        Dealt dealt{kInfinite, 0};
        for (std::size_t strip = 0; strip < strips; ++strip) {
            dealt.least_key = std::min(dealt.least_key, list_of(strip).least_key());
            dealt.pending += list_of(strip).labels.empty() ? 0 : 1;
        }
        return dealt;
    }

    // Brings at least so many workers into this search, and gives all of them an outbox for each strip.
    void prepare_workers(std::size_t workers, std::size_t strips) {
        if (workers_in_use_ == 0) solutions_.clear();
        for (; workers_in_use_ < workers; ++workers_in_use_) {
            if (workers_.size() == workers_in_use_)
                workers_.push_back(workers_.empty() ? std::make_unique<Worker>(serial_)
                                                    : std::make_unique<Worker>(state_));
            Worker& worker = *workers_[workers_in_use_];
            if (worker.own) worker.own->reset();
            worker.outboxes.clear();
            worker.solutions_sent = 0;
            worker.solutions_read = {};
            worker.arena.reset();
        }
        for (const auto& worker : std::span(workers_).first(workers_in_use_)) {
            worker->outboxes.resize(strips);
            worker->search.expansion.hand_over = nullptr;
            if (strip_of_ == nullptr) continue;
            worker->search.expansion.hand_over = [this, &own = *worker](std::span<Label> labels) {
                return hand_over(own, labels);
            };
        }
    }

    void list_work(std::vector<StripLayout::Work>& work) const override {
        const auto add = [&](const Search& search) {
            for (const NodeId node : search.expansion.touched) work.push_back({node, state_.nodes[node].expanded});
        };
        add(serial_);
        for (std::size_t w = 1; w < workers_in_use_; ++w) add(workers_[w]->search);
    }

    Effort effort_of_first_visits() const override { return serial_.expansion.effort_of_first_visits; }

    std::size_t bytes_of_open_lists() const {
        std::size_t bytes = 0;
        for (const auto& strip : std::span(strips_).first(strips_in_use_)) bytes += strip->open.labels.bytes();
        return bytes;
    }

    typename Search::State& state_;
    Search& serial_;
    OpenList& serial_open_;
    std::vector<std::unique_ptr<Strip>> strips_;
    std::vector<std::unique_ptr<Worker>> workers_;
    std::size_t strips_in_use_ = 0, workers_in_use_ = 0;  // the most in this search so far; 0 before its first cut
    const StripId* strip_of_ = nullptr;                   // by node; null while the serial search has the labels
    alignas(64) SolutionSet solutions_;                   // without their keys
};

}  // namespace paretopath::pareto
