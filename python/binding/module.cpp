#include "paretopath/paretopath.h"
#include "python/binding/binding.h"

namespace paretopath::python {
namespace {

// Raises an InputError as Python's `type`, with the error's fields as attributes.
void translate_input_error(const std::exception_ptr& thrown, void* type) {
    try {
        std::rethrow_exception(thrown);
    } catch (const InputError& error) {
        const nb::handle python_type(static_cast<PyObject*>(type));
        const std::string_view message = error.what();
        const nb::object raised =
            python_type(nb::steal(PyUnicode_DecodeUTF8(message.data(), std::ssize(message), "replace")));
        if (const std::string option = error.option(); !option.empty()) raised.attr("option") = option;
        if (error.link) raised.attr("link") = nb::make_tuple(error.link->index, error.link->column, error.link->cause);
        PyErr_SetObject(python_type.ptr(), raised.ptr());
    }
}

}  // namespace
}  // namespace paretopath::python

NB_MODULE(_native, module) {  // NOLINT(performance-unnecessary-value-param)
    using namespace paretopath;
    using namespace paretopath::python;
    nb::set_leak_warnings(false);  // a daemon thread may hold a graph when the interpreter ends
    module.attr("version") = version();
    const nb::exception<InputError> input_error(module, "InputError", PyExc_ValueError);
    input_error.attr("option") = nb::none();
    input_error.attr("link") = nb::none();
    nb::register_exception_translator(translate_input_error, input_error.ptr());  // the latest is tried first
    const nb::exception<CheckFailed> check_failed(module, "CheckFailed", PyExc_RuntimeError);
    bind_options(module);
    bind_topology(module);
    bind_results(module);
    bind_searches(module);
}
