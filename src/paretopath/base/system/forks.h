// Threads do not survive fork(), but OpenMP and oneTBB go on as if they had, and may wait for them for ever.
// So in the child of a process that may have started threads, the library works on the caller's thread alone.
#pragma once

namespace paretopath::inline base {

// Whether this process was forked after the library was loaded. Any other library may have started OpenMP's threads
// before that, so such a process never uses them.
bool is_forked();

// Records that a search wants so many of oneTBB's threads, and returns how many it may use: all of them, or one if
// threads_are_lost().
int claim_threads(int wanted);
// Whether this process was forked from one in which a search had claimed more than one thread.
bool threads_are_lost();

}  // namespace paretopath::inline base
