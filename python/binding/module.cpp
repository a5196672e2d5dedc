#include "paretopath/base/system/machine.h"
#include "paretopath/errors.h"
#include "python/binding/binding.h"

NB_MODULE(_native, module) {  // NOLINT(performance-unnecessary-value-param)
    using namespace paretopath;
    using namespace paretopath::python;
    nb::set_leak_warnings(false);  // a daemon thread may hold a graph when the interpreter ends
    module.attr("version") = build_info().version;
    const nb::exception<InputError> input_error(module, "InputError", PyExc_ValueError);
    const nb::exception<CheckFailed> check_failed(module, "CheckFailed", PyExc_RuntimeError);
    bind_options(module);
    bind_topology(module);
    bind_results(module);
    bind_searches(module);
}
