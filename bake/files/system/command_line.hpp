// Command-line helpers shared by the programs. Only their front ends include this header,
// because CLI11 is slow to compile.
#pragma once

#include <CLI/CLI.hpp>

#include "base/enum_names.hpp"
#include "base/error.hpp"
#include "system/home.hpp"
#include "system/process.hpp"

namespace feltbake {

/// Returns the message for a parse error. For common mistakes the message says what to type
/// instead; for the rest it is CLI11's own.
inline std::string describeParseError(const CLI::App& app, const CLI::ParseError& error) {
  const CLI::App* command = &app;
  std::string commandName = app.get_name();
  // In CLI11, get_subcommands() returns those that were typed, and get_subcommands({}) all that are
  // declared.
  while (!command->get_subcommands().empty()) {
    command = command->get_subcommands().front();
    commandName += " " + command->get_name();
  }
  Names choices;
  for (const CLI::App* choice : command->get_subcommands({})) choices.push_back(choice->get_name());
  const Names extra = command->remaining();
  const std::string argument = extra.empty() ? "" : extra.front();
  if (!choices.empty() && extra.empty() && error.get_name() == "RequiredError")
    return fmt::format("{} needs one of {}", commandName, join(choices));
  if (!choices.empty() && !argument.empty() && !argument.starts_with('-')) {
    return fmt::format(R"({} has no "{}"; the nearest is "{}", of {})", commandName, argument,
                       nearestName(argument, choices), join(choices));
  }
  const CLI::Option* set = command->get_option_no_throw("--set");
  if (set != nullptr && set->count() > 0 && !argument.empty() && !argument.starts_with('-'))
    return fmt::format(R"("{}" is left over; type each key as --set KEY=VALUE)", argument);
  return fmt::format("{} (see --help)", error.what());
}

/// Parses the arguments. Returns false if they asked for the help or the version, which has then
/// been printed.
inline bool parseCommandLine(CLI::App& app, int argc, char** argv) {
  Names reversedArguments;  // CLI11 takes a vector of arguments in reverse order.
  for (int i = argc - 1; i > 0; --i) {
    // A shell does not expand the ~ in --output=~/ball, so it is expanded here.
    const std::string argument = argv[i];
    const std::size_t start = argument.starts_with("--") ? argument.find('=') + 1 : 0;
    reversedArguments.push_back(argument.substr(0, start) + expandHome(argument.substr(start)));
  }
  try {
    app.parse(reversedArguments);
    return true;
  } catch (const CLI::Success& request) {
    app.exit(request);
    return false;
  } catch (const CLI::ParseError& error) {
    throw inputError("{}", describeParseError(app, error));
  }
}

/// Returns a validator for Option::transform() that accepts any of `names`, ignoring case.
inline CLI::Validator oneOf(const Names& names) {
  return CLI::IsMember(names, CLI::ignore_case);
}

/// Returns a validator that accepts a number from `low` to `high`. Unlike CLI::Range, it refuses
/// NaN.
template <class Number>
CLI::Validator numberInRange(Number low, Number high) {
  const std::string range = fmt::format("{} to {}", low, high);
  return {[=](const std::string& text) {
            Number value{};
            const bool isInRange =
                CLI::detail::lexical_cast(text, value) && value >= low && value <= high;
            return isInRange ? ""
                             : fmt::format("{} is not a {}number from {}", text,
                                           std::is_integral_v<Number> ? "whole " : "", range);
          },
          range};
}

inline CLI::Validator notEmpty() {
  return {[](const std::string& text) { return text.empty() ? "the value is empty" : ""; }, ""};
}

}  // namespace feltbake
