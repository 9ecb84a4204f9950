// Fibres as a grey PNG, which a vertex shader reads by vertex number: templates/fibres.glsl. So an
// engine needs no decoder of ours, and no vertex data.
#pragma once

#include "export/common/tiers.hpp"
#include "outputs/loft.hpp"
#include "shading/pile.hpp"

namespace feltbake {

struct FibreTable {
  Bytes png;
  std::size_t points = 0;  ///< with each fibre's ends twice
  double stepMm = 0;       ///< of its positions
  double share = 0;        ///< of the fibres, that it holds
};

/// As many of the first fibres as fit in `bytes`; all if that is 0.
FibreTable tabulateFibres(const Loft& fibres, const TierLimits& limits, std::size_t bytes);

/// A model's long pile, with a row for each tuft: templates/tufts.glsl. Where `bytes` is short, the
/// tufts are fewer and wider.
FibreTable tabulatePile(const DrawMesh& model, const Material& material, const TierLimits& limits,
                        std::size_t bytes);

}  // namespace feltbake
