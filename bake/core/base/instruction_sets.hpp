#pragma once

#include "base/text.hpp"

namespace feltbake {

/// The instruction sets that this build has kernels for and this CPU runs: best first, and
/// "scalar" last.
Names instructionSets();

/// Makes every vector kernel use `name`, one of instructionSets(). Not while any is running.
void useInstructionSet(std::string_view name);

}  // namespace feltbake
