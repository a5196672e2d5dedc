// Threads do not survive fork(), but OpenMP and oneTBB go on as if they had, and may wait for them for ever.
// So the child of a process that may have started threads works alone.
#pragma once

#include <optional>

namespace paretopath::python {

void watch_for_forks();
bool threads_are_lost();
// How many a search may use: those wanted, or else the usable CPUs, unless they are lost.
int claim_threads(std::optional<int> wanted);

}  // namespace paretopath::python
