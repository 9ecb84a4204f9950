// Functions that concern the running process: its entry point, its path and its modules.
#pragma once

#include <filesystem>

#include "base/error.hpp"

namespace feltbake {

/// Runs `action` as the body of `main`. An exception becomes an error message and an exit code.
int runProgram(std::string_view program, const std::function<ExitCode()>& action);

/// Returns the path of the running executable, or an empty path if the system cannot report it.
std::filesystem::path programPath();

/// Returns whether standard error is a terminal on which a line can be redrawn.
bool canRedrawStderr();

/// Returns the address of `symbol` in the module called `module`. A module is a shared library that
/// is loaded on first use and never unloaded. Dependencies that are optional or slow to load are
/// kept in modules, so that a run that does not need them starts quickly. Throws if this build was
/// configured without the module's feature.
void* moduleSymbol(const std::string& module, const char* symbol);

}  // namespace feltbake
