#include "paretopath/io/source.h"

#include <iconv.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cerrno>

#include "paretopath/base/storage/file.h"
#include "paretopath/base/text.h"
#include "paretopath/io/limits.h"

namespace paretopath::io {
namespace {

using namespace std::string_view_literals;

std::string_view view(const Array<char>& bytes) { return {bytes.data(), bytes.size()}; }

Array<char> gunzip(std::string_view packed, const std::string& name) {
    constexpr std::size_t kStep = 1 << 20;
    const std::size_t most = packed.size() * kMaxExpansion + kExpansionAllowance;
    z_stream stream{};
    if (inflateInit2(&stream, 16 + MAX_WBITS) != Z_OK) throw std::bad_alloc();
    const std::unique_ptr<z_stream, decltype(&inflateEnd)> closer(&stream, inflateEnd);
    std::vector<char> out;
    std::vector<char> piece(kStep);
    while (true) {
        if (out.size() > most)
            fail("{}: it unpacks to more than {} times its size; unpack it first", name, kMaxExpansion);
        const auto offered = static_cast<uInt>(std::min(packed.size(), kStep));
        stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(packed.data()));
        stream.avail_in = offered;
        stream.next_out = reinterpret_cast<Bytef*>(piece.data());
        stream.avail_out = kStep;
        const int status = inflate(&stream, Z_NO_FLUSH);
        packed.remove_prefix(offered - stream.avail_in);
        out.insert(out.end(), piece.begin(), piece.end() - stream.avail_out);
        if (status == Z_STREAM_END) {
            if (packed.find_first_not_of('\0') == std::string_view::npos) return out;
            inflateReset(&stream);  // another member follows
        } else if (status != Z_OK) {
            fail("{}: the gzip data is {}", name, status == Z_BUF_ERROR ? "cut off" : "damaged");
        }
    }
}

void refuse_containers(std::string_view bytes, const std::string& name) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 7> kSignatures{{
        {"PK\3\4", "a zip archive or a workbook; unpack it, or save the sheet as CSV"},
        {"\xD0\xCF\x11\xE0", "an Excel workbook; save the sheet as CSV"},
        {"BZh9", "bzip2 data; pipe it in: bzcat FILE | paretopath COMMAND -"},
        {"\xFD\x37zXZ", "xz data; pipe it in: xzcat FILE | paretopath COMMAND -"},
        {"\x28\xB5\x2F\xFD", "zstd data; pipe it in: zstdcat FILE | paretopath COMMAND -"},
        {"\x89HDF", "an HDF5 file, which paretopath-report reads"},
        {"SQLite format 3", "a database, which plan and market read"},
    }};
    for (const auto& [signature, advice] : kSignatures) {
        if (bytes.starts_with(signature)) fail("{}: this is {}", name, advice);
    }
    if (bytes.size() > 262 && bytes.substr(257, 5) == "ustar") fail("{}: this is a tar archive; unpack it", name);
}

// The offset of the first byte that is not UTF-8, or the size.
std::size_t valid_utf8_prefix(std::string_view text) {
    const auto byte = [&](std::size_t i) -> unsigned {
        return i < text.size() ? static_cast<unsigned char>(text[i]) : 0;
    };
    for (std::size_t i = 0; i < text.size();) {
        if (std::uint64_t word = 0; i + 8 <= text.size()) {
            std::memcpy(&word, text.data() + i, 8);
            if ((word & 0x8080808080808080) == 0) {
                i += 8;
                continue;
            }
        }
        const unsigned lead = byte(i);
        const std::size_t length = lead < 0x80   ? 1
                                   : lead < 0xC2 ? 0
                                   : lead < 0xE0 ? 2
                                   : lead < 0xF0 ? 3
                                   : lead < 0xF5 ? 4
                                                 : 0;
        const unsigned second = byte(i + 1);
        const bool out_of_range = (lead == 0xE0 && second < 0xA0) || (lead == 0xED && second > 0x9F) ||
                                  (lead == 0xF0 && second < 0x90) || (lead == 0xF4 && second > 0x8F);
        if (length == 0 || out_of_range) return i;
        for (std::size_t k = 1; k < length; ++k) {
            if ((byte(i + k) & 0xC0) != 0x80) return i;
        }
        i += length;
    }
    return text.size();
}

std::string wide_encoding(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32";
    if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) return "UTF-16";
    const std::size_t sampled = std::min<std::size_t>(bytes.size(), 256);
    std::array<std::size_t, 2> zeros{};
    for (std::size_t i = 0; i < sampled; ++i) zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
    if (4 * zeros[1] > sampled && 8 * zeros[0] < sampled) return "UTF-16LE";
    return 4 * zeros[0] > sampled && 8 * zeros[1] < sampled ? "UTF-16BE" : "";
}

std::string declared_xml_encoding(std::string_view bytes) {
    const std::string_view declaration =
        bytes.starts_with("<?xml") ? bytes.substr(0, bytes.substr(0, 200).find('>')) : "";
    const std::size_t key = declaration.find("encoding");
    if (key == std::string_view::npos) return "";
    const auto parts = split(declaration.substr(key), "=\"'");
    return parts.size() > 1 && !lower(parts[1]).starts_with("utf") ? parts[1] : "";
}

std::vector<char> to_utf8(std::string_view bytes, const std::string& encoding, const std::string& name) {
    iconv_t converter = iconv_open("UTF-8", encoding.c_str());
    if (reinterpret_cast<std::intptr_t>(converter) == -1) fail("{}: unknown encoding {}", name, quote(encoding));
    std::vector<char> out(4 * bytes.size());
    char* from = const_cast<char*>(bytes.data());
    char* to = out.data();
    std::size_t left = bytes.size();
    std::size_t room = out.size();
    iconv(converter, &from, &left, &to, &room);
    iconv_close(converter);
    out.resize(out.size() - room);
    if (left > 0) {
        fail_at(name, static_cast<std::size_t>(std::ranges::count(out, '\n')) + 1,
                "the text is not valid {}; name its encoding with --encoding", printable(encoding));
    }
    return out;
}

std::vector<char> with_plain_line_ends(std::string_view text) {
    std::vector<char> out;
    out.reserve(text.size());
    for (std::size_t end = text.find('\r'); end != std::string_view::npos; end = text.find('\r')) {
        out.insert(out.end(), text.begin(), text.begin() + end);
        out.push_back('\n');
        const std::string_view mark = text.substr(end);
        text.remove_prefix(end + (mark.starts_with("\r\r\n") ? 3 : mark.starts_with("\r\n") ? 2 : 1));
    }
    out.insert(out.end(), text.begin(), text.end());
    return out;
}

// Text in a one-byte code page hardly ever forms a sequence of UTF-8.
bool mostly_utf8(std::string_view text) {
    std::ptrdiff_t balance = 0;
    while (!text.empty()) {
        const std::size_t valid = valid_utf8_prefix(text);
        balance += std::ranges::count_if(text.substr(0, valid), [](char c) { return (c & 0xC0) == 0xC0; });
        balance -= valid < text.size() ? 1 : 0;
        text.remove_prefix(std::min(valid + 1, text.size()));
    }
    return balance >= 0;
}

}  // namespace

std::string display_name(const std::filesystem::path& path) { return path == "-" ? "standard input" : path.string(); }

Array<char> read_unpacked(const std::filesystem::path& path) {
    const Array<char> bytes = read_file(path);
    return view(bytes).starts_with("\x1F\x8B") ? gunzip(view(bytes), display_name(path)) : bytes;
}

Source decode(std::string name, Array<char> bytes, const std::string& encoding) {
    Source source{.name = std::move(name), .bytes = std::move(bytes)};
    source.text = view(source.bytes);
    refuse_containers(source.text, source.name);
    std::string from = encoding.empty() ? wide_encoding(source.text) : encoding;
    if (from.empty()) {
        if (const std::size_t valid = valid_utf8_prefix(source.text); valid < source.text.size()) {
            from = declared_xml_encoding(source.text);
            const std::size_t line = LineCounter(source.text).at(valid);
            if (mostly_utf8(source.text)) {
                fail_at(source.name, line,
                        "the text is UTF-8 elsewhere, but not here; mend it, or name its encoding with --encoding");
            }
            if (from.empty()) {
                from = "WINDOWS-1252";
                source.notes.push_back(fmt::format(
                    "{}, line {}: not UTF-8, so read as Windows-1252; --encoding names another", source.name, line));
            }
        }
    }
    if (!from.empty()) source.text = view(source.bytes = to_utf8(source.text, from, source.name));
    if (contains(source.text, "\r")) source.text = view(source.bytes = with_plain_line_ends(source.text));
    while (source.text.starts_with("\uFEFF")) source.text.remove_prefix(3);
    if (source.text.ends_with('\x1A')) source.text.remove_suffix(1);  // the DOS end-of-file mark
    return source;
}

Source open_source(const std::filesystem::path& path, const std::string& encoding) {
    return decode(display_name(path), read_unpacked(path), encoding);
}

Source source_from_text(std::string name, std::string_view text) {
    return decode(std::move(name), std::vector<char>(text.begin(), text.end()));
}

bool Lines::next_content(std::string_view comment_marks) {
    while (next()) {
        text_ = trim(text_);
        if (!text_.empty() && std::ranges::find(comment_marks, text_.front()) == comment_marks.end()) return true;
    }
    return false;
}

std::size_t LineCounter::at(std::size_t offset) {
    offset = std::min(offset, text_.size());
    const auto [low, high] = std::minmax(offset, offset_);
    const std::string_view before = text_.substr(0, high);
    std::size_t between = 0;  // counted with find(), whose memchr is faster here than std::count
    for (auto end = before.find('\n', low); end != std::string_view::npos; end = before.find('\n', end + 1)) ++between;
    line_ = offset > offset_ ? line_ + between : line_ - between;
    offset_ = offset;
    return line_;
}

}  // namespace paretopath::io
