#include "paretopath/plan/timetable.h"
#include "paretopath/solve/options/plan_options.h"
#include "tests/support/fixtures.h"

namespace paretopath::test {
namespace {

using testing::HasSubstr;

// The time as it is written back, or why it is refused.
std::string reread(std::string_view text, const Options& options = {}) {
    std::string written;
    const std::string cause = refusal([&] {
        const Moment moment = plan::TimeReader(solve::date_options().read(options)).read(text);
        written = moment.form.format(moment.time);
    });
    return written.empty() ? cause : written;
}

TEST(Times, IsoDatesKeepTheirOffset) {
    // `date -u -d 2026-03-01T08:00Z +%s`
    for (const char* text :
         {"2026-03-01T09:00+01:00", "2026-03-01 08:00:00Z", "20260301T023000-0530", "2026-02-28T24:00-08"})
        EXPECT_EQ(plan::TimeReader({}).read(text).time, 1'772'352'000'000) << text;
    EXPECT_EQ(reread("2026-03-01T09:00-05:30"), "2026-03-01T09:00:00-05:30");
    EXPECT_EQ(reread("1969-12-31T23:59:59.250000Z"), "1969-12-31T23:59:59.250Z");
    EXPECT_EQ(reread("2026-03-01 09:00", {{"utc-offset", "+02:00"}}), "2026-03-01T09:00:00+02:00");
    EXPECT_EQ(reread("-12.25"), "-12.25");
}

TEST(Times, DatesAsSpreadsheetsWriteThem) {
    for (const char* text : {"2026/03/13 21:05", "13/03/2026 21:05", "3/13/2026 9:05 PM", "3/13/26 9:05:00\u202FPM",
                             "13.03.2026 21:05", "13-Mar-26 21:05", "March 13, 2026 9:05 pm"})
        EXPECT_EQ(reread(text), "2026-03-13T21:05:00") << text;
    EXPECT_EQ(reread("01.03.2026"), "2026-03-01T00:00:00");
    EXPECT_EQ(reread("3/3/2026 12:30 AM"), "2026-03-03T00:30:00");
    EXPECT_EQ(reread("46082.375", {{"date-order", "serial"}}), "2026-03-01T09:00:00");
    EXPECT_THAT(reread("3/1/2026 9:00"), HasSubstr("--date-order"));
    EXPECT_EQ(reread("3/1/2026 9:00", {{"date-order", "mdy"}}), "2026-03-01T09:00:00");
    EXPECT_EQ(reread("3/1/2026 9:00", {{"date-order", "dmy"}}), "2026-01-03T09:00:00");
    plan::TimeReader reader({});
    reader.observe("3/13/2026");
    EXPECT_EQ(reader.read("3/1/2026").time, reader.read("2026-03-01").time);
    EXPECT_THAT(refusal([&] { reader.read("13/3/2026"); }), HasSubstr("no day 3 in month 13"));
}

TEST(Times, NonsenseIsRefused) {
    for (const char* text :
         {"", "soon", "2026-02-29", "2026-13-01", "2026-03-01T25:00", "2026-03-01T09:60", "9:00",
          "2026-03-01T09:", "2026-03-01T09:00+25", "26-03-01", "2026-03-01 09:00 CET", "2026-03-011"})
        EXPECT_THAT(reread(text), HasSubstr(" is not a ")) << text;
    EXPECT_THAT(reread("1e30"), HasSubstr("too large"));
}

TEST(Times, Durations) {
    const auto length = [](const char* text) {
        return solve::a_duration().read({{"duration", text}}, "duration").count();
    };
    for (const char* text : {"90", "90m", "90 min", "1.5h", "1h30m", "1:30", "PT1H30M", "5400s"})
        EXPECT_EQ(length(text), 90 * plan::kMinute) << text;
    EXPECT_EQ(length("P1DT1M"), 1441 * plan::kMinute);
    for (const char* text : {"0", "-5", "P1M", "long", "1x"})
        EXPECT_NE(refusal([&] { length(text); }), "accepted") << text;
}

TEST(Tariff, IsExact) {
    const plan::Tariff tariff(2'500'000, 90 * plan::kMinute);  // 2.5 for 90 minutes
    EXPECT_EQ(tariff.price(6, 2), "13.5");
    EXPECT_EQ(tariff.price(kMaxPathCost, 0), "518814677073081139200");  // 225 * 2^61
    EXPECT_EQ(tariff.most_cost({135, -1}, 2), 6U);
    EXPECT_EQ(tariff.most_cost({13'499'999, -6}, 2), 5U);
    EXPECT_EQ(tariff.most_cost({1, 300}, 2), kMaxPathCost);
    EXPECT_EQ(plan::Tariff(1'000'000, 20'000).price(2, 0), "0.666667");
}

// Figure 5: three steps, and a service that overlaps two of them makes five.
TEST(TimeSteps, LemmaOne) {
    EXPECT_EQ(plan::Timetable({{0, 20, 1}, {10, 30, 1}}, {}).boundaries().size() - 1, 3U);
    EXPECT_EQ(plan::Timetable({{0, 20, 1}, {10, 30, 1}, {15, 25, 1}}, {}).boundaries().size() - 1, 5U);
    std::vector<plan::Slot> services;
    for (Time m = 1; m <= 20; ++m) {
        services.insert(services.end(), 2, {m, 100 + m, 1});  // twice the same interval counts once
        EXPECT_EQ(std::ssize(plan::Timetable(services, {}).boundaries()) - 1, 2 * m - 1);
    }
}

TEST(TimeSteps, ForgettingThePastChangesNothingAfterIt) {
    plan::Timetable timetable({{0, 1000, 10}}, {});
    const std::array<LinkId, 1> path{0};
    for (Time start = 0; start < 500; start += 10) timetable.book(path, {start, start + 15, 4});
    timetable.forget_before(482, path);
    EXPECT_EQ(timetable.step_starts({0, 1000}), (std::vector<Time>{0, 485, 490, 495, 505, 1000}));
    // Two reservations overlap until 485, and from 490 to 495.
    const std::vector<plan::Window> starts = timetable.starts(path, {3, 5, {482, 600}});
    ASSERT_EQ(starts.size(), 2U);
    EXPECT_EQ(std::tuple(starts[0].first, starts[0].last, starts[1].first, starts[1].last),
              std::tuple(485, 485, 495, 600));
}

}  // namespace
}  // namespace paretopath::test
