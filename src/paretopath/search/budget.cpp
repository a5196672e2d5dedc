#include "paretopath/search/budget.h"

#include <fmt/format.h>

#include <string_view>
#include <utility>

#include "paretopath/search/shared_budget.h"

namespace paretopath::inline search {
namespace {

constexpr std::string_view kOutOfMemory = "out of memory";
// Building paths follows a pointer for each link, and touches fresh pages. A search ends early enough to leave this
// time for it. Where that proves too little, the building itself stops at the limit.
constexpr double kSecondsToBuildAByte = 2e-9;

}  // namespace

bool Budget::exhausted(Usage usage) {
    usage.bytes += held_;
    const std::size_t bytes = usage.bytes;
    peak_bytes_ = std::max(peak_bytes_, bytes);
    if (spent()) return true;
    if (whole_ != nullptr) {
        const bool whole_is_spent = whole_->exhausted(told_, usage);
        told_ = usage;
        if (whole_is_spent) reason_ = "the query's budget is spent";
        return spent();
    }
    const double now = seconds();
    const double when_built = now + kSecondsToBuildAByte * static_cast<double>(usage.unbuilt_bytes);
    if (when_built > time_limit() * (1 - kept_back_)) {
        struck_early_ = when_built <= time_limit();
        reason_ = fmt::format("the time limit of {:g} s struck", resource_limits_->seconds);
    } else if (bytes > resource_limits_->bytes) {
        const bool small = resource_limits_->bytes < 1 << 20;
        reason_ =
            fmt::format("the memory limit of {:.4g} {} struck",
                        static_cast<double>(resource_limits_->bytes) / (1 << (small ? 10 : 20)), small ? "KiB" : "MiB");
    } else if (is_cancelled()) {
        reason_ = "interrupted";
    } else if (guard_.is_short(bytes, usage.paths, usage.unbuilt_bytes)) {
        run_out_of_memory();
    }
    if (now > next_report_ && resource_limits_->on_progress) {
        next_report_ = now + 0.5;
        resource_limits_->on_progress({now, bytes, usage.labels, usage.paths + usage.packed_paths});
    }
    return spent();
}

const Budget& Budget::root() const { return whole_ != nullptr ? whole_->whole().root() : *this; }

bool Budget::is_cancelled() const {
    const std::atomic<bool>* cancelled = root().resource_limits_->cancelled;
    return cancelled != nullptr && cancelled->load(std::memory_order_relaxed);
}

bool Budget::time_is_up() const { return root().seconds() > root().time_limit(); }

bool Budget::overdue() const {
    constexpr double kShareOfGrace = 0.25, kSecondsOfGrace = 0.1;
    return root().seconds() > root().time_limit() * (1 + kShareOfGrace) + kSecondsOfGrace;
}

bool Budget::cannot_deliver(std::size_t bytes, std::size_t paths) {
    if (!exhausted(bytes, 0, paths)) return false;
    if (guard_.is_short(bytes + held_, paths)) run_out_of_memory();
    return ran_out_of_memory() || bytes + held_ > root().resource_limits_->bytes || overdue() || abandoned();
}

bool Budget::ran_out_of_memory() const { return reason_ == kOutOfMemory; }

bool Budget::abandoned() const { return spent() && root().resource_limits_->discards && is_cancelled(); }

bool Budget::affords(double seconds, std::size_t bytes) const {
    bytes += held_;
    if (whole_ != nullptr) return whole_->affords(seconds, bytes - told_.bytes);
    return this->seconds() + seconds <= time_limit() && bytes <= resource_limits_->bytes;
}

void Budget::run_out_of_memory() {
    if (whole_ != nullptr) whole_->run_out_of_memory();
    reason_ = kOutOfMemory;
    struck_early_ = false;
}

bool Budget::free_kept_time() {
    kept_back_ = 0;
    const bool revived = struck_early_ && !time_is_up();
    struck_early_ = false;
    if (revived) reason_.clear();
    return revived;
}

}  // namespace paretopath::inline search
