// What the two programs' command lines share. Only they include this: CLI11 is slow to compile.
#pragma once

#include <CLI/CLI.hpp>

#include "base/enum_names.hpp"
#include "base/error.hpp"
#include "system/process.hpp"

namespace feltbake {

/// False if the arguments asked for help or the version, which is then printed.
inline bool parseCommandLine(CLI::App& app, int argc, char** argv) {
  try {
    app.parse(argc, argv);
    return true;
  } catch (const CLI::Success& request) {
    app.exit(request);
    return false;
  } catch (const CLI::ParseError& error) {
    throw inputError("{} (see --help)", error.what());
  }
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
