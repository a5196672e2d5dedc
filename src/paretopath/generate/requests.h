// The request model of Bhat et al., Computer Networks 138 (2018), section 5.
#pragma once

#include "paretopath/base/random.h"
#include "paretopath/graph/graph.h"

namespace paretopath::generate {

// One request for bandwidth. Its times are whole minutes from the start of the stream.
struct StreamRequest {
    std::int64_t arrival = 0;
    NodeId source = 0, target = 0;
    std::int64_t bandwidth = 0, duration = 0, earliest = 0, latest = 0;
};

// Draws requests in order of arrival, as a Poisson process with one a minute. The two ends are distinct and uniform
// among the nodes, of which there must be two or more.
class RequestStream {
public:
    RequestStream(NodeId nodes, std::uint64_t seed) : nodes_(nodes), random_(seed, "requests") {}
    StreamRequest next();

private:
    NodeId nodes_;
    Random random_;
    double clock_ = 0;
};

}  // namespace paretopath::generate
