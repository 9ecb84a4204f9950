#include "base/instruction_sets.hpp"

#include <hwy/targets.h>

#include "base/error.hpp"
#include "base/widest.hpp"

namespace feltbake {
namespace {

/// Returns the available targets. A target is an instruction set, as one bit of a mask in the
/// Highway SIMD library (hwy). The list is cached, because Highway hides the other targets once one
/// has been chosen.
const std::vector<std::int64_t>& targets() {
  static const std::vector<std::int64_t> all = hwy::SupportedAndGeneratedTargets();
  return all;
}

std::string nameOf(std::int64_t target) {
  return target == HWY_SCALAR || target == HWY_EMU128 ? "scalar"
                                                      : lowerCase(hwy::TargetName(target));
}

std::int64_t& targetInUse() {
  static std::int64_t target = targets().front();
  return target;
}

}  // namespace

bool usesAvx2() {
  return targetInUse() <= HWY_AVX2;  // Highway gives better targets lower bits.
}

bool usesAvx512() {
  return targetInUse() <= HWY_AVX3;
}

Names instructionSets() {
  Names names;
  for (const std::int64_t target : targets()) names.push_back(nameOf(target));
  return names;
}

void useInstructionSet(std::string_view name) {
  for (const std::int64_t target : targets()) {
    if (nameOf(target) != name) continue;
    // Despite its name, this Highway call is used in production, to force one target.
    hwy::SetSupportedTargetsForTest(target);
    hwy::GetChosenTarget().Update(target);
    targetInUse() = target;
    return;
  }
  throw inputError("this machine cannot run the instruction set \"{}\"; it runs {}", name,
                   join(instructionSets()));
}

}  // namespace feltbake
