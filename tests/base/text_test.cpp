#include "paretopath/base/text.h"

#include <gtest/gtest.h>

namespace paretopath::test {
namespace {

TEST(Text, WidthIsThatInATerminal) {
    EXPECT_EQ(display_width("Oslo"), 4U);
    EXPECT_EQ(display_width("K\u00F6ln"), 4U);
    EXPECT_EQ(display_width("Ko\u0308ln"), 4U);
    EXPECT_EQ(display_width("東京"), 4U);
}

TEST(Text, SuggestionsIgnoreTheCaseOfAnyLetter) {
    const std::vector<std::string> names{"Łódź", "Москва", "Βόλος"};
    EXPECT_EQ(did_you_mean("łÓDŹ", names), "; did you mean 'Łódź'?");
    EXPECT_EQ(did_you_mean("МОСКВА", names), "; did you mean 'Москва'?");
    EXPECT_EQ(did_you_mean("ΒΌΛΩΣ", names), "; did you mean 'Βόλος'?");
}

TEST(Text, WordsOfAFileIgnoreOnlyTheCaseOfAscii) {
    EXPECT_EQ(lower("ÄB"), "Äb");
    EXPECT_FALSE(same_word("Ä", "ä"));
}

TEST(Text, OnlyFullWidthAsciiIsNarrowed) {
    EXPECT_EQ(without_full_width("！１２．５Ｍ～"), "!12.5M~");
    const std::string others = "2²\u00A0ﬁ｟ｶ\xEF\xBC";
    EXPECT_EQ(without_full_width(others), others);
}

TEST(Text, CodesOfEveryLengthAreEncoded) {
    std::string text;
    for (const std::uint32_t code : {0x0U, 0x41U, 0xE9U, 0xFFFFU, 0x10FFFFU}) append_utf8(text, code);
    EXPECT_EQ(text, std::string(1, '\0') + "A\xC3\xA9\xEF\xBF\xBF\xF4\x8F\xBF\xBF");
}

TEST(Text, ControlCharactersAreEscaped) {
    const std::string text = "\"\\\x1B\x7F\u009B\u00A0é";
    EXPECT_EQ(printable(text), "\"\\\\x1b\\x7f\\x9b\u00A0é");
    std::string json;
    append_json_string(json, text);
    EXPECT_EQ(json, "\"\\\"\\\\\\u001b\\u007f\\u009b\u00A0é\"");
}

TEST(Text, BytesThatAreNotUtf8AreEscapedInAMessage) {
    EXPECT_EQ(quote("K\xF6ln\xC2Z\x9B\xED\xA0\x80\xE6\x9D"), R"('K\xf6ln\xc2Z\x9b\xed\xa0\x80\xe6\x9d')");
    EXPECT_EQ(did_you_mean("K\xF6ln", std::vector<std::string>{"Köln", "\xFF"}), "; did you mean 'Köln'?");
}

TEST(Text, AQuotationIsCutBetweenCharacters) {
    const std::string start(59, 'a');
    EXPECT_EQ(quote(start + "b"), "'" + start + "b'");
    EXPECT_EQ(quote(start + "é"), "'" + start + "...'");
}

}  // namespace
}  // namespace paretopath::test
