// The one description of each option: its name, its help, and the field of a struct that it fills.
//
// The name is the flag, the study key and the library's setting. Text becomes a typed value here and nowhere else.
// A struct that a program has filled itself passes through the same checks.
#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <string_view>
#include <type_traits>
#include <vector>

#include "paretopath/base/options/options.h"
#include "paretopath/base/options/values.h"

namespace paretopath::inline base {

// Calls `visit` for what a field holds: nothing, one value, or one for each time that its option repeats.
template <class T, class Field, class Visit>
void for_each_value(const Field& field, const Visit& visit) {
    if constexpr (std::is_same_v<Field, std::vector<T>>) {
        for (const T& value : field) visit(value);
    } else if constexpr (requires { field.has_value(); }) {
        if (field) visit(static_cast<T>(*field));
    } else {
        visit(static_cast<T>(field));
    }
}

// Whether a field is set to something other than its default, `usual`.
template <class Field>
bool differs(const Field& field, const Field& usual) {
    if constexpr (requires { field.has_value(); }) {
        return field.has_value();
    } else {
        return field != usual;
    }
}

// One option of the struct `Typed`, with the functions that fill and check its field.
template <class Typed>
struct Option {
    OptionSpec spec;
    std::function<void(const Options&, Typed&)> fill;  // parses the option, which must be given
    std::function<void(const Typed&)> check;           // throws InputError for a value out of range
    std::function<bool(const Typed&)> is_set;          // whether the field differs from its default

    // An option that takes a value. It may repeat if the field is a vector of such values.
    template <class Field, class T>
    Option(std::string_view name, Field Typed::*field, const ValueKind<T>& value, std::string_view placeholder,
           std::string_view help, OptionSpec::Effect effect = OptionSpec::defines)
        : spec{name, std::is_same_v<Field, std::vector<T>> ? OptionSpec::repeated : OptionSpec::single, placeholder,
               help, effect},
          fill([=](const Options& given, Typed& typed) {
              if constexpr (std::is_same_v<Field, std::vector<T>>) {
                  for (const std::string& text : given.all(name))
                      (typed.*field).push_back(value.parse({name, text, given}));
              } else {
                  typed.*field = static_cast<Field>(value.parse({name, given.text(name), given}));
              }
          }),
          check([=](const Typed& typed) {
              if (value.check) for_each_value<T>(typed.*field, [&](const T& held) { value.check(name, held); });
          }),
          is_set([=](const Typed& typed) { return differs(typed.*field, usual().*field); }) {}

    // A flag that chooses one value of an enum.
    template <class Field>
    Option(std::string_view name, Field Typed::*field, Field chosen, std::string_view help)
        : spec{name, OptionSpec::flag, "", help},
          fill([=](const Options&, Typed& typed) { typed.*field = chosen; }),
          check([](const Typed&) {}),
          is_set([=](const Typed& typed) { return typed.*field == chosen; }) {}

    // A flag that sets a bool.
    Option(std::string_view name, bool Typed::*flag, std::string_view help,
           OptionSpec::Effect effect = OptionSpec::defines)
        : Option(name, flag, true, help) {
        spec.effect = effect;
    }

    // The option of a struct that `part_of` finds within this one.
    template <class Part, class PartOf>
    Option(const Option<Part>& inner, PartOf part_of)
        : spec(inner.spec),
          fill([=](const Options& given, Typed& typed) { inner.fill(given, std::invoke(part_of, typed)); }),
          check([=](const Typed& typed) { inner.check(std::invoke(part_of, typed)); }),
          is_set([=](const Typed& typed) { return inner.is_set(std::invoke(part_of, typed)); }) {}

private:
    static const Typed& usual() {
        static const Typed kUsual{};
        return kUsual;
    }
};

// All options of the struct `Typed`, in the order of the help.
template <class Typed>
struct Description {
    std::vector<Option<Typed>> options;

    Description() = default;
    Description(std::initializer_list<Option<Typed>> list) : options(list) {}

    Description followed_by(const Description& more) const {
        Description both = *this;
        for (const Option<Typed>& option : more.options) both.options.push_back(option);
        return both;
    }
    // Returns these options, followed by those of a struct that `part_of` finds within `Typed`.
    template <class Part, class PartOf>
    Description with(const Description<Part>& part, PartOf part_of) const {
        Description both = *this;
        for (const Option<Part>& inner : part.options) both.options.emplace_back(inner, part_of);
        return both;
    }

    std::vector<OptionSpec> specs() const {
        std::vector<OptionSpec> all;
        for (const Option<Typed>& option : options) all.push_back(option.spec);
        return all;
    }

    OptionSpec spec(std::string_view name) const {
        return std::ranges::find_if(options, [&](const Option<Typed>& o) { return o.spec.name == name; })->spec;
    }

    // Fills the fields of the options that `given` has, and passes over its other options. Throws InputError.
    Typed read(const Options& given, Typed typed = {}) const {
        for (const Option<Typed>& option : options) {
            if (given.has(option.spec.name)) option.fill(given, typed);
        }
        check(typed);
        return typed;
    }

    void check(const Typed& typed) const {
        for (const Option<Typed>& option : options) option.check(typed);
    }

    // Adds to `names` the options whose fields are not at their defaults.
    Options set_in(const Typed& typed, Options names = {}) const {
        for (const Option<Typed>& option : options) {
            if (option.is_set(typed)) names.set(option.spec.name);
        }
        return names;
    }
};

}  // namespace paretopath::inline base
