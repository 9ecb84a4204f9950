#pragma once

#include "base/text.hpp"

namespace feltbake {

/// Returns the SIMD instruction sets that both this build and this CPU support. The best is first,
/// and "scalar" is last.
Names instructionSets();

/// Makes every SIMD kernel use `name`, which must be one of instructionSets(). Do not call this
/// while a kernel is running.
void useInstructionSet(std::string_view name);

}  // namespace feltbake
