#pragma once

#include <cxxabi.h>
#include <nanobind/nanobind.h>
#include <unistd.h>

namespace paretopath::python {

// Like nanobind's gil_scoped_release. But when a daemon thread wants the GIL back from an interpreter that is ending,
// Python unwinds it, which from a destructor would abort the process. Here the thread waits for the end instead.
class ReleasedGil {
public:
    ReleasedGil() = default;
    ReleasedGil(const ReleasedGil&) = delete;
    ReleasedGil& operator=(const ReleasedGil&) = delete;
    ~ReleasedGil() {
        try {
            PyEval_RestoreThread(thread_);
        } catch (const abi::__forced_unwind&) {
            for (;;) pause();
        }
    }

private:
    PyThreadState* thread_ = PyEval_SaveThread();
};

}  // namespace paretopath::python
