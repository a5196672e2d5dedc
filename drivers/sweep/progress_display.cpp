#include "drivers/sweep/progress_display.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include "paretopath/base/text.h"

namespace paretopath::cli {
namespace {

constexpr std::size_t kBarWidth = 20;
constexpr double kLongestSilence = 60;

std::string duration_text(double seconds) {
    if (seconds < 100) return fmt::format("{:.0f} s", std::ceil(seconds));
    return seconds < 6000 ? fmt::format("{:.0f} min", seconds / 60) : fmt::format("{:.1f} h", seconds / 3600);
}

std::size_t terminal_width() {
    winsize size{};
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

ProgressDisplay::ProgressDisplay() : terminal_(isatty(STDERR_FILENO) != 0) {}

void ProgressDisplay::show(const sweep::SweepProgress& progress) {
    const double elapsed = seconds_since(start_);
    if (!terminal_ && elapsed < next_line_) return;
    const double share = static_cast<double>(progress.done) / static_cast<double>(progress.total);
    std::string text = fmt::format("{:.0f}%, {} of {} queries", std::floor(100 * share), progress.done, progress.total);
    if (progress.seconds_left > 0) text += fmt::format(", about {} left", duration_text(progress.seconds_left));
    text += fmt::format(", cell {} of {}", progress.cell_number + 1, progress.cells);
    if (terminal_) {
        const std::string filled(static_cast<std::size_t>(share * kBarWidth), '#');
        fmt::print(stderr, "\r{:.{}}\033[K", fmt::format("[{:<{}}] {}", filled, kBarWidth, text), terminal_width() - 1);
        bar_shown_ = true;
    } else {
        fmt::print(stderr, "{} ({})\n", text, printable(progress.cell));
        next_line_ = elapsed + std::min(elapsed, kLongestSilence);
    }
}

void ProgressDisplay::clear() {
    if (bar_shown_) std::fputs("\r\033[K", stderr);
    bar_shown_ = false;
}

}  // namespace paretopath::cli
