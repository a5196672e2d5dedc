// Grows the cheaper path of a pair link by link, for as long as it can have a partner.
//
// Problem    One pair for each point of the front of total cost against shared risks, within limits on each path.
// Method     Depth first over the beginnings of the first path. A beginning has the risks of its links, and those that
//            it cannot escape. It is given up once no path is left that could make a wanted pair with it. The partners
//            found lately are tried first, and only then is one searched for (partner_finder.h).
// Invariant  A path has all the risks of its beginnings and costs no less, so it has no partner that they lack.
// Cost       Exponential in the links that it takes to rule out every partner. Those are few if few risks may be
//            shared and links have many; where each link has a risk of its own, it lists nearly all paths.
#pragma once

#include "paretopath/protect/pair_search.h"

namespace paretopath::protect {

std::unique_ptr<PairSearch> make_partner_search(PairInstance& instance, PairFront& front,
                                                const ExecutionContext& context);

}  // namespace paretopath::protect
