// What the two programs' command lines share. Only they include this: CLI11 is slow to compile.
#pragma once

#include <CLI/CLI.hpp>

#include "base/enum_names.hpp"
#include "base/error.hpp"
#include "system/home.hpp"
#include "system/process.hpp"

namespace feltbake {

/// What to type instead, where CLI11 would only say that something is wrong; else its own words.
inline std::string explain(const CLI::App& app, const CLI::ParseError& error) {
  const CLI::App* command = &app;
  std::string path = app.get_name();
  while (!command->get_subcommands().empty()) {
    command = command->get_subcommands().front();
    path += " " + command->get_name();
  }
  Names choices;
  for (const CLI::App* choice : command->get_subcommands({})) choices.push_back(choice->get_name());
  const Names extra = command->remaining();
  const std::string word = extra.empty() ? "" : extra.front();
  if (!choices.empty() && extra.empty() && error.get_name() == "RequiredError")
    return fmt::format("{} needs one of {}", path, join(choices));
  if (!choices.empty() && !word.empty() && !word.starts_with('-')) {
    return fmt::format(R"({} has no "{}"; the nearest is "{}", of {})", path, word,
                       nearestName(word, choices), join(choices));
  }
  const CLI::Option* set = command->get_option_no_throw("--set");
  if (set != nullptr && set->count() > 0 && !word.empty() && !word.starts_with('-'))
    return fmt::format(R"("{}" is left over; type each key as --set KEY=VALUE)", word);
  return fmt::format("{} (see --help)", error.what());
}

/// False if the arguments asked for help or the version, which is then printed.
inline bool parseCommandLine(CLI::App& app, int argc, char** argv) {
  Names lastFirst;
  for (int i = argc - 1; i > 0; --i) {
    // A shell leaves the ~ in --output=~/ball.
    const std::string word = argv[i];
    const std::size_t start = word.starts_with("--") ? word.find('=') + 1 : 0;
    lastFirst.push_back(word.substr(0, start) + expandHome(word.substr(start)));
  }
  try {
    app.parse(lastFirst);
    return true;
  } catch (const CLI::Success& request) {
    app.exit(request);
    return false;
  } catch (const CLI::ParseError& error) {
    throw inputError("{}", explain(app, error));
  }
}

/// For Option::transform(): one of `names`, typed in any case.
inline CLI::Validator oneOf(const Names& names) {
  return CLI::IsMember(names, CLI::ignore_case);
}

/// Unlike CLI::Range, refuses NaN.
template <class Number>
CLI::Validator within(Number low, Number high) {
  const std::string range = fmt::format("{} to {}", low, high);
  return {[=](const std::string& text) {
            Number value{};
            const bool fits =
                CLI::detail::lexical_cast(text, value) && value >= low && value <= high;
            return fits ? ""
                        : fmt::format("{} is not a {}number from {}", text,
                                      std::is_integral_v<Number> ? "whole " : "", range);
          },
          range};
}

inline CLI::Validator notEmpty() {
  return {[](const std::string& text) { return text.empty() ? "it is empty" : ""; }, ""};
}

}  // namespace feltbake
