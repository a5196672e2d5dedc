#include "paretopath/base/options/description.h"
#include "paretopath/base/text.h"
#include "tests/support/fixtures.h"

namespace paretopath::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

struct Toy {
    enum class Colour { red, green };

    Colour colour = Colour::red;
    std::optional<std::uint64_t> wheels;
    std::vector<std::string> owners;
    bool loud = false;
};

// The words are not in the order of the enum.
const Description<Toy> kToy{
    {"colour", &Toy::colour, one_of<Toy::Colour>({{"green", Toy::Colour::green}, {"red", Toy::Colour::red}}), "C", ""},
    {"wheels", &Toy::wheels, a_count(1, 4), "N", ""},
    {"owner", &Toy::owners, any_text(), "NAME", ""},
    {"loud", &Toy::loud, ""},
};

TEST(Description, FillsAStructAndChecksOne) {
    const Toy toy = kToy.read({{"colour", "Green"}, {"owner", "a"}, {"owner", "b"}, {"loud", ""}});
    EXPECT_EQ(std::tuple(toy.colour, toy.wheels, toy.loud), std::tuple(Toy::Colour::green, std::nullopt, true));
    EXPECT_THAT(toy.owners, ElementsAre("a", "b"));
    EXPECT_THAT(kToy.set_in(toy).values(),
                ElementsAre(testing::Key("colour"), testing::Key("loud"), testing::Key("owner")));
    EXPECT_EQ(kToy.spec("owner").arity, OptionSpec::repeated);
    EXPECT_EQ(refusal([] { kToy.read({{"colour", "blue"}}); }), "--colour takes one of green, red, not 'blue'");
    EXPECT_EQ(refusal([] { kToy.read({{"wheels", "5"}}); }), "--wheels takes a whole number from 1 to 4, not '5'");
    EXPECT_EQ(refusal([] { kToy.check({.wheels = 5}); }), "--wheels takes a whole number from 1 to 4, not '5'");
}

TEST(Description, ATimeSpanHasAUnitOrIsSeconds) {
    const auto seconds = [](std::string_view text) { return a_time_span().read({{"limit", text}}, "limit").count(); };
    for (const char* text : {"90", "9e1", "90s", "90 S", "90000ms", "1.5m", "1.5min", "0.025h"})
        EXPECT_DOUBLE_EQ(seconds(text), 90) << text;
    for (const char* text : {"", "s", "0s", "-1m", "10x", "1h30m", "1e10"})
        EXPECT_THAT(refusal([&] { seconds(text); }), HasSubstr("such as")) << text;
}

TEST(Suggestions, AreNearOrAbsent) {
    const std::vector<std::string> names{"Oslo", "Riga",   "Köln",   "Paris", "Copenhagen",
                                         "--to", "--ties", "--from", "-k"};
    for (const auto& [typed, meant] : {std::pair("olso", "Oslo"),
                                       {"Koln", "Köln"},
                                       {"Pariss", "Paris"},
                                       {"Kopenhagn", "Copenhagen"},
                                       {"Copen", "Copenhagen"},
                                       {"--form", "--from"},
                                       {"--k", "-k"}})
        EXPECT_EQ(did_you_mean(typed, names), fmt::format("; did you mean '{}'?", meant));
    for (const char* typed : {"Rome", "Lima", "Porto", "x", "--foo", "--fast", "--tree", "-o"})
        EXPECT_EQ(did_you_mean(typed, names), "") << typed;
}

}  // namespace
}  // namespace paretopath::test
