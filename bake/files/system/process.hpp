#pragma once

#include <filesystem>

#include "base/error.hpp"

namespace feltbake {

/// The body of a `main`: runs `action`, and turns any exception into a message and an exit code.
int runProgram(std::string_view program, const std::function<ExitCode()>& action);

/// The running program's file; empty if the system does not say.
std::filesystem::path programPath();

/// Whether standard error is a terminal on which a line can be drawn again.
bool canRedrawStderr();

/// The address of `symbol` in the module called `module`, which is loaded on first use and stays.
/// Modules hold the libraries that are slow to load, so that a run without them starts at once.
void* moduleSymbol(const std::string& module, const char* symbol);

}  // namespace feltbake
