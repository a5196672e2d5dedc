#include "paretopath/search/budget.h"

#include <fmt/format.h>

#include <utility>

#include "paretopath/search/shared_budget.h"

namespace paretopath::inline search {

bool Budget::exhausted(std::size_t bytes, std::uint64_t labels, std::uint64_t paths) {
    peak_bytes_ = std::max(peak_bytes_, bytes);
    if (spent()) return true;
    if (whole_ != nullptr) {
        const Usage usage{bytes, labels, paths};
        if (whole_->exhausted(std::exchange(told_, usage), usage)) reason_ = "the query's budget is spent";
        return spent();
    }
    const double now = seconds();
    if (now > allowance_->seconds * (1 - kept_back_)) {
        struck_early_ = now <= allowance_->seconds;
        reason_ = fmt::format("the time limit of {:g} s struck", allowance_->seconds);
    } else if (bytes > allowance_->bytes) {
        const bool small = allowance_->bytes < 1 << 20;
        reason_ = fmt::format("the memory limit of {:.4g} {} struck",
                              static_cast<double>(allowance_->bytes) / (1 << (small ? 10 : 20)), small ? "KiB" : "MiB");
    } else if (allowance_->cancelled != nullptr && allowance_->cancelled->load(std::memory_order_relaxed)) {
        reason_ = "interrupted";
    } else if (guard_.is_short(bytes, paths)) {
        run_out_of_memory();
    }
    if (now > next_report_ && allowance_->on_progress) {
        next_report_ = now + 0.5;
        allowance_->on_progress({now, bytes, labels, paths});
    }
    return spent();
}

bool Budget::abandoned() const {
    const Budget* root = this;
    while (root->whole_ != nullptr) root = &root->whole_->whole();
    const Allowance& allowance = *root->allowance_;
    return spent() && allowance.discards && allowance.cancelled != nullptr && *allowance.cancelled;
}

bool Budget::affords(double seconds, std::size_t bytes) const {
    if (whole_ != nullptr) return whole_->affords(seconds, bytes - told_.bytes);
    return this->seconds() + seconds <= allowance_->seconds && bytes <= allowance_->bytes;
}

void Budget::run_out_of_memory() {
    if (whole_ != nullptr) whole_->run_out_of_memory();
    reason_ = "out of memory";
    struck_early_ = false;
}

bool Budget::free_kept_time() {
    kept_back_ = 0;
    if (struck_early_) reason_.clear();
    return std::exchange(struck_early_, false);
}

}  // namespace paretopath::inline search
