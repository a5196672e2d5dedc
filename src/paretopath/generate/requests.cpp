#include "paretopath/generate/requests.h"

namespace paretopath::generate {
namespace {

struct ValueRange {
    std::uint64_t tenths;  // its probability
    std::int64_t low, high;
};

std::int64_t draw_from(Random& random, std::initializer_list<ValueRange> bands) {
    const ValueRange* band = bands.begin();
    for (std::uint64_t tenth = random.below(10); tenth >= band->tenths; ++band) tenth -= band->tenths;
    return random.between(band->low, band->high);
}

}  // namespace

StreamRequest RequestStream::next() {
    constexpr std::int64_t kMinutesADay = 1440;
    clock_ += random_.exponential(1);
    StreamRequest request{static_cast<std::int64_t>(clock_), static_cast<NodeId>(random_.below(nodes_))};
    request.target = static_cast<NodeId>((request.source + 1 + random_.below(nodes_ - 1)) % nodes_);
    request.bandwidth = draw_from(random_, {{6, 10, 100}, {4, 101, 500}});
    request.duration = draw_from(random_, {{1, 1, 30}, {1, 31, 60}, {6, 61, 180}, {2, 181, 720}});
    request.earliest =
        request.arrival + draw_from(random_, {{8, 0, kMinutesADay}, {2, kMinutesADay + 1, 15 * kMinutesADay}});
    request.latest = request.earliest + draw_from(random_, {{5, 0, 0}, {5, 1, 60}});
    return request;
}

}  // namespace paretopath::generate
