#include "models/ray_caster.hpp"

#include "system/process.hpp"

namespace feltbake {

RayTest castRays(const DrawMesh& mesh) {
  RayTest test;
  reinterpret_cast<decltype(&feltbakeCastRays)>(moduleSymbol("rays", "feltbakeCastRays"))(mesh,
                                                                                          test);
  return test;
}

}  // namespace feltbake
