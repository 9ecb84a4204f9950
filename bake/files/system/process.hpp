// Functions that concern the running process: its entry point and its modules.
#pragma once

#include <functional>

#include "base/error.hpp"

namespace feltbake {

/// Runs `action` as the body of `main`. An exception becomes an error message and an exit code.
int runProgram(std::string_view program, const std::function<ExitCode()>& action);

/// Returns the address of `symbol` in the module called `module`. A module is a shared library that
/// is loaded on first use and never unloaded. Dependencies that are optional or slow to load are
/// kept in modules, so that a run that does not need them starts quickly. Throws if this build was
/// configured without the module's feature.
void* moduleSymbol(const std::string& module, const char* symbol);

}  // namespace feltbake
