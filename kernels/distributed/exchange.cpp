#include "kernels/distributed/exchange.h"

#include <utility>

namespace paretopath::cluster {

Tree regular_tree(int rank, int ranks, int ranks_per_node) {
    Tree tree{rank, ranks, rank - rank % ranks_per_node, {}, {}};
    for (int other = rank; tree.leads_node() && other < std::min(ranks, rank + ranks_per_node); ++other)
        tree.members.push_back(other);
    for (int leader = 0; rank == 0 && leader < ranks; leader += ranks_per_node) tree.leaders.push_back(leader);
    return tree;
}

Exchange::Exchange(const Tree& tree, const std::vector<std::uint64_t>& tasks, Send send)
    : tree_(tree), send_(std::move(send)) {
    if (tree.rank != 0) return;
    for (const std::uint64_t count : tasks)
        dispatchers_.emplace_back(count, tree.ranks, static_cast<int>(tree.leaders.size()));
}

void Exchange::post(int to, Message message) {
    message.sender = tree_.rank;
    to == tree_.rank ? handle(message) : send_(to, message);
}

void Exchange::tell_all(const std::vector<int>& ranks, const Message& message) {
    for (const int rank : ranks) post(rank, message);
}

// A rank's messages to itself wait their turn, so no handler runs within another.
void Exchange::handle(const Message& message) {
    to_self_.push_back(message);
    if (std::exchange(handling_, true)) return;
    for (; !to_self_.empty(); to_self_.pop_front()) {
        const Message& next = to_self_.front();
        const bool goes_up = next.kind <= Message::arrived;
        if (next.between_nodes != goes_up) {
            handle_as_leader(next);
        } else {
            goes_up ? handle_on_rank_0(next) : handle_as_rank(next);
        }
    }
    handling_ = false;
}

void Exchange::handle_on_rank_0(const Message& message) {
    if (message.kind == Message::stop) {
        if (!std::exchange(all_halted_, true)) tell_all(tree_.leaders, {Message::halt, true});
    } else if (message.kind == Message::arrived) {
        if (++nodes_arrived_ < tree_.leaders.size()) return;
        nodes_arrived_ = 0;
        tell_all(tree_.leaders, {Message::proceed, true});
    } else {
        Dispatcher& dispatcher = dispatchers_.at(message.cell);
        dispatcher.observe(message.finished);
        if (message.kind != Message::ask) return;
        requests_ += message.sender != 0 ? 1 : 0;
        post(message.sender, {Message::tasks, true, 0, message.cell, {}, {}, dispatcher.next(message.want)});
    }
}

void Exchange::handle_as_leader(const Message& message) {
    if (message.finished.tasks > 0) unreported_[message.cell] += message.finished;
    switch (message.kind) {
        case Message::ask:
            relays_[message.cell].asks.push_back(message);
            relays_[message.cell].workers = message.want.workers;
            return serve(message.cell);
        case Message::tasks: relays_[message.cell].stock.add(message.supply); return serve(message.cell);
        case Message::stop:
            if (!std::exchange(node_stopped_, true)) post(0, {Message::stop, true});
            return;
        case Message::arrived: ++ranks_arrived_; return;
        case Message::proceed: node_at_meeting_ = false; [[fallthrough]];
        case Message::halt: return tell_all(tree_.members, {message.kind});
        case Message::report: return;
    }
}

void Exchange::handle_as_rank(const Message& message) {
    if (message.kind == Message::tasks) granted_ = message;
    halted_ |= message.kind == Message::halt;
    if (message.kind != Message::proceed) return;
    at_meeting_ = false;
    halted_before_meeting_ = halted_;
}

void Exchange::serve(std::uint32_t cell) {
    Relay& relay = relays_[cell];
    for (; !relay.asks.empty() && relay.stock.can_answer(); relay.asks.pop_front()) {
        const Grant grant = relay.stock.take(relay.asks.front().want.idle, tree_.members.size());
        relay.ranks_done += grant.tasks.empty() ? 1 : 0;
        post(relay.asks.front().sender, {.kind = Message::tasks, .cell = cell, .supply = {grant}});
    }
    if (!node_at_meeting_ && relay.stock.should_ask(!relay.asks.empty())) {
        relay.stock.ask();
        Want want{tree_.members.size(), relay.workers};
        for (const Message& ask : relay.asks) want.idle += ask.want.idle;
        post(0, {Message::ask, true, 0, cell, std::exchange(unreported_[cell], {}), want});
    }
    if (relay.ranks_done == tree_.members.size()) relays_.erase(cell);
}

void Exchange::ask(std::uint32_t cell, const Want& want, const Tally& finished) {
    post(tree_.leader, {.kind = Message::ask, .cell = cell, .finished = finished, .want = want});
}

std::optional<Grant> Exchange::take_grant(std::uint32_t cell) {
    const std::optional<Message> message = std::exchange(granted_, std::nullopt);
    return message && message->cell == cell ? std::optional(message->supply.grant) : std::nullopt;
}

void Exchange::report(std::uint32_t cell, const Tally& finished) {
    if (finished.tasks > 0) post(tree_.leader, {.kind = Message::report, .cell = cell, .finished = finished});
}

void Exchange::stop() {
    if (!std::exchange(stop_sent_, true)) post(tree_.leader, {Message::stop});
}

void Exchange::arrive() {
    at_meeting_ = true;
    post(tree_.leader, {Message::arrived});
}

void Exchange::pass_on_reports() {
    for (const auto& [cell, finished] : std::exchange(unreported_, {})) {
        if (finished.tasks > 0) post(0, {Message::report, true, 0, cell, finished});
    }
}

void Exchange::pass_on_arrivals() {
    if (!all_have_arrived()) return;
    pass_on_reports();
    ranks_arrived_ = 0;
    node_at_meeting_ = true;
    post(0, {Message::arrived, true});
}

bool Exchange::awaits_supply() const {
    return std::ranges::any_of(relays_, [](const auto& relay) { return relay.second.stock.asked(); });
}

double Exchange::poll_seconds() const {
    double seconds = kSlowestPoll;
    for (const auto& [cell, relay] : relays_) seconds = std::min(seconds, relay.stock.poll_seconds());
    return seconds;
}

}  // namespace paretopath::cluster
