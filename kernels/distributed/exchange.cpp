#include "kernels/distributed/exchange.h"

#include <utility>

namespace paretopath::kernels {

RankTree regular_tree(int rank, int ranks, int ranks_per_node) {
    RankTree tree{rank, ranks, rank - rank % ranks_per_node, {}, {}};
    for (int other = rank; tree.leads_node() && other < std::min(ranks, rank + ranks_per_node); ++other)
        tree.members.push_back(other);
    for (int leader = 0; rank == 0 && leader < ranks; leader += ranks_per_node) tree.leaders.push_back(leader);
    return tree;
}

Exchange::Exchange(const RankTree& tree, const std::vector<std::uint64_t>& bag_sizes, Send send)
    : tree_(tree), send_(std::move(send)) {
    if (tree.rank != 0) return;
    for (const std::uint64_t tasks : bag_sizes)
        root_.schedulers.emplace_back(tasks, tree.ranks, static_cast<int>(tree.leaders.size()));
}

void Exchange::post(int to, Message message) {
    message.sender = tree_.rank;
    to == tree_.rank ? handle(message) : send_(to, message);
}

void Exchange::post_to_all(const std::vector<int>& ranks, const Message& message) {
    for (const int rank : ranks) post(rank, message);
}

void Exchange::handle(const Message& message) {
    inbox_.push_back(message);
    if (inbox_.size() > 1) return;  // a handler has posted it to its own rank; no handler runs within another
    for (; !inbox_.empty(); inbox_.pop_front()) {
        const Message& next = inbox_.front();
        if (next.goes_up()) {
            next.between_nodes ? handle_as_root(next) : handle_as_leader(next);
        } else {
            next.between_nodes ? handle_as_leader(next) : handle_as_rank(next);
        }
    }
}

void Exchange::handle_as_root(const Message& message) {
    if (message.kind == Message::stop) {
        if (!root_.halt_sent) post_to_all(tree_.leaders, {.kind = Message::halt, .between_nodes = true});
        root_.halt_sent = true;
    } else if (message.kind == Message::arrive) {
        ++root_.nodes_arrived;
        if (root_.nodes_arrived < tree_.leaders.size()) return;
        root_.nodes_arrived = 0;
        post_to_all(tree_.leaders, {.kind = Message::release, .between_nodes = true});
    } else {
        RootScheduler& scheduler = root_.schedulers.at(message.bag);
        scheduler.observe(message.finished);
        if (message.kind != Message::request) return;
        if (message.sender != 0) ++root_.requests;
        const NodeSupply supply = scheduler.next(message.wanted);
        post(message.sender, {.kind = Message::grant, .between_nodes = true, .bag = message.bag, .supply = supply});
    }
}

void Exchange::handle_as_leader(const Message& message) {
    if (message.finished.tasks > 0) leader_.unreported[message.bag] += message.finished;
    switch (message.kind) {
        case Message::request:
            leader_.bags[message.bag].requests.push_back(message);
            leader_.bags[message.bag].workers = message.wanted.workers;
            return serve(message.bag);
        case Message::grant: leader_.bags[message.bag].queue.add(message.supply); return serve(message.bag);
        case Message::stop:
            if (!leader_.stop_sent) post(0, {.kind = Message::stop, .between_nodes = true});
            leader_.stop_sent = true;
            return;
        case Message::arrive: ++leader_.ranks_arrived; return;
        case Message::release: leader_.at_barrier = false; [[fallthrough]];
        case Message::halt: return post_to_all(tree_.members, {message.kind});
        case Message::report: return;
    }
}

void Exchange::handle_as_rank(const Message& message) {
    if (message.kind == Message::grant) rank_.grant = message;
    if (message.kind == Message::halt) rank_.halted = true;
    if (message.kind != Message::release) return;
    rank_.at_barrier = false;
    rank_.halted_before_barrier = rank_.halted;
}

void Exchange::serve(std::uint32_t bag) {
    auto& [queue, requests, workers, ranks_done] = leader_.bags[bag];
    for (; !requests.empty() && queue.can_answer(); requests.pop_front()) {
        const TaskChunk chunk = queue.take(requests.front().wanted.idle, tree_.members.size());
        if (chunk.tasks.empty()) ++ranks_done;
        post(requests.front().sender, {.kind = Message::grant, .bag = bag, .supply = {chunk.tasks, chunk.low_water}});
    }
    // At a barrier no rank waits for a chunk, and the first request after it leads here again.
    if (!leader_.at_barrier && queue.should_request(!requests.empty())) {
        queue.open_request();
        TaskRequest wanted{tree_.members.size(), workers};
        for (const Message& request : requests) wanted.idle += request.wanted.idle;
        const WorkDone finished = leader_.unreported[bag];
        leader_.unreported.erase(bag);
        post(0, {.kind = Message::request, .between_nodes = true, .bag = bag, .finished = finished, .wanted = wanted});
    }
    if (ranks_done == tree_.members.size()) leader_.bags.erase(bag);
}

void Exchange::request(std::uint32_t bag, const TaskRequest& wanted, const WorkDone& finished) {
    post(tree_.leader, {.kind = Message::request, .bag = bag, .finished = finished, .wanted = wanted});
}

std::optional<TaskChunk> Exchange::take_chunk(std::uint32_t bag) {
    const std::optional<Message> grant = rank_.grant;
    rank_.grant.reset();
    if (!grant || grant->bag != bag) return std::nullopt;  // another bag's answers a request given up after a stop
    return TaskChunk{grant->supply.tasks, grant->supply.rank_low_water};
}

void Exchange::report(std::uint32_t bag, const WorkDone& finished) {
    if (finished.tasks > 0) post(tree_.leader, {.kind = Message::report, .bag = bag, .finished = finished});
}

void Exchange::stop() {
    if (!rank_.stop_sent) post(tree_.leader, {Message::stop});
    rank_.stop_sent = true;
}

void Exchange::arrive() {
    rank_.at_barrier = true;
    post(tree_.leader, {Message::arrive});
}

void Exchange::pass_on_reports() {
    for (const auto& [bag, finished] : leader_.unreported)
        post(0, {.kind = Message::report, .between_nodes = true, .bag = bag, .finished = finished});
    leader_.unreported.clear();
}

void Exchange::pass_on_arrivals() {
    if (!tree_.leads_node() || leader_.ranks_arrived != tree_.members.size()) return;
    pass_on_reports();
    leader_.ranks_arrived = 0;
    leader_.at_barrier = true;
    post(0, {.kind = Message::arrive, .between_nodes = true});
}

bool Exchange::awaits_supply() const {
    return std::ranges::any_of(leader_.bags, [](const auto& bag) { return bag.second.queue.request_is_open(); });
}

double Exchange::poll_seconds() const {
    double seconds = kSlowestPoll;
    for (const auto& [number, bag] : leader_.bags) seconds = std::min(seconds, bag.queue.poll_seconds());
    return seconds;
}

}  // namespace paretopath::kernels
