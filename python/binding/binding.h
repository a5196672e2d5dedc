// What the files of paretopath._native share. The module knows nodes by index and options as text; the Python files
// beside it add the user's own objects. It includes only the library's public headers.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "paretopath/settings.h"
#include "python/binding/gil.h"

namespace paretopath::python {

namespace nb = nanobind;

using WithoutGil = nb::call_guard<ReleasedGil>;
using typed::Settings;

// Hands the values to NumPy without a copy.
template <class T>
nb::ndarray<nb::numpy, T> numpy_array(std::vector<T> values, std::initializer_list<std::size_t> shape) {
    auto held = std::make_unique<std::vector<T>>(std::move(values));
    const nb::capsule owner(held.get(), [](void* vector) noexcept { delete static_cast<std::vector<T>*>(vector); });
    return {held.release()->data(), shape, owner};
}

void bind_options(nb::module_& module);
void bind_topology(nb::module_& module);
void bind_results(nb::module_& module);
void bind_searches(nb::module_& module);

}  // namespace paretopath::python
