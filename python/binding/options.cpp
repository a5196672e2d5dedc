// The library's descriptions of options, from which Python derives its keywords.
#include "python/binding/binding.h"

namespace paretopath::python {
namespace {

nb::list described_options(const std::string& job) {
    nb::list rows;
    for (const auto& [name, repeats, placeholder, help] : typed::describe_options(job))
        rows.append(nb::make_tuple(name, repeats, placeholder, help));
    return rows;
}

nb::list described_choices(const std::string& job) {
    nb::list rows;
    for (const auto& [name, summary] : typed::describe_choices(job)) rows.append(nb::make_tuple(name, summary));
    return rows;
}

}  // namespace

void bind_options(nb::module_& module) {
    module.def("options", described_options)
        .def("choices", described_choices)
        .def("problems", typed::problem_names)
        .def("respell_options", respell_options);
}

}  // namespace paretopath::python
