#include "paretopath/cluster/message_pump.h"

#include "paretopath/base/system/machine.h"

namespace paretopath::cluster {
namespace {

constexpr double kIdlePoll = 0.01;
constexpr double kReportEvery = 0.25;
constexpr double kPollsInASilence = 16;

}  // namespace

MessagePump::MessagePump(Communicator& team, const std::vector<std::uint64_t>& tasks, std::function<bool()> chores)
    : team_(team),
      exchange_(team.tree(), tasks,
                [this](int to, const Message& message) {
                    team_.send(to, message);
                    last_news_ = team_.now();
                }),
      chores_(std::move(chores)),
      last_news_(team.now()),
      last_passed_on_(last_news_) {}

void MessagePump::take_turn() {
    {
        const Stopwatch stopwatch(seconds_in_messages_);
        while (const std::optional<Message> message = team_.receive()) {
            exchange_.handle(*message);
            last_news_ = team_.now();
        }
    }
    if (stopping_) exchange_.stop();
    // A rank's parcels are on their way before it arrives, so they are looked for after the messages.
    if (!chores_() && !team_.has_parcels_under_way()) exchange_.pass_on_arrivals();
    if (team_.now() > last_passed_on_ + kReportEvery) {
        last_passed_on_ = team_.now();
        exchange_.pass_on_reports();
    }
}

// The longer it has been silent, the less a late look costs.
double MessagePump::pause(bool expects_message) const {
    if (team_.has_parcels_under_way()) return kFastestPoll;
    const Tree& tree = team_.tree();
    const bool serves = tree.leads_node() && (tree.members.size() > 1 || tree.leaders.size() > 1);
    const double longest = serves ? exchange_.poll_seconds() : kIdlePoll;
    if (!expects_message && !exchange_.awaits_supply()) return longest;
    return std::clamp((team_.now() - last_news_) / kPollsInASilence, kFastestPoll, longest);
}

void MessagePump::wait_until(const std::function<bool()>& ready) {
    last_news_ = team_.now();
    for (take_turn(); !ready(); take_turn()) team_.sleep(pause(true));
}

Grant MessagePump::first_grant(std::uint32_t cell, int workers) {
    if (halted()) return {};
    exchange_.ask(cell, Backlog(workers).ask(), {});
    std::optional<Grant> grant;
    wait_until([&] { return (grant = exchange_.take_grant(cell)) || halted(); });
    return grant.value_or(Grant{});
}

void MessagePump::supply(std::uint32_t cell, TaskConsumer& hands) {
    Tally told;
    double last_told = team_.now();
    const auto news = [&] {
        const Tally before = std::exchange(told, hands.tally());
        last_told = team_.now();
        return Tally{told.tasks - before.tasks, told.seconds - before.seconds};
    };
    for (bool asked = false; !hands.ended();) {
        if (halted()) hands.cancel();
        if (const std::optional<Want> want = hands.wanted()) {
            exchange_.ask(cell, *want, news());
            asked = true;
        }
        if (team_.now() > last_told + kReportEvery) exchange_.report(cell, news());
        take_turn();
        if (const std::optional<Grant> grant = exchange_.take_grant(cell)) {
            hands.add(*grant);
            asked = false;
        }
        hands.sleep(pause(asked));
    }
    exchange_.report(cell, news());
}

bool MessagePump::meet() {
    wait_until([&] { return !team_.has_parcels_under_way(); });
    exchange_.arrive();
    wait_until([&] { return !exchange_.at_meeting(); });
    return !exchange_.halted_before_meeting();
}

// Ranks that came early sleep in long naps. At a second meeting none has waited long.
bool MessagePump::line_up() { return meet() && meet(); }

void MessagePump::stop() {
    stopping_ = true;
    exchange_.stop();
}

}  // namespace paretopath::cluster
