// Ctrl-C during a search.
//
// Python's handler only notes a signal, for when the main thread runs bytecode again. So while that thread searches,
// another handler stands in front of it and sets the search's flag. This costs a few system calls and no thread.
#pragma once

#include <nanobind/nanobind.h>

#include <atomic>

#include "python/binding/gil.h"

namespace paretopath::python {

// As everywhere in Python, only the main thread is interrupted.
class InterruptWatch {
public:
    InterruptWatch();
    InterruptWatch(const InterruptWatch&) = delete;
    InterruptWatch& operator=(const InterruptWatch&) = delete;
    ~InterruptWatch();

    const std::atomic<bool>& flag() const;

private:
    bool watching_ = false;
};

// Calls work(flag) without the GIL. If Ctrl-C sets the flag, this throws what the signal's Python handler raises.
// Should that raise nothing, the program wants to go on, and `work` is called again.
template <class Work>
void run_interruptibly(const Work& work) {
    for (bool interrupted = true; interrupted;) {
        if (PyErr_CheckSignals() != 0) throw nanobind::python_error();
        const InterruptWatch watch;
        const ReleasedGil released;
        work(watch.flag());
        interrupted = watch.flag();
    }
}

}  // namespace paretopath::python
