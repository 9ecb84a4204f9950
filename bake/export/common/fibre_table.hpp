// Fibres as a grey PNG, which a vertex shader reads by vertex number: templates/fibres.glsl. So an
// engine needs no decoder of ours, and no vertex data.
#pragma once

#include "export/common/pictures.hpp"
#include "export/common/tiers.hpp"
#include "format/bake_folder.hpp"
#include "shading/fibre_places.hpp"
#include "shading/pile.hpp"

namespace feltbake {

struct FibreTable {
  Picture picture;
  Bytes png;               ///< of that picture; only if it had to fit a size
  std::size_t points = 0;  ///< with each fibre's ends twice
  double stepMm = 0;       ///< of its positions
  double share = 0;        ///< of the fibres, that it holds
};

struct TabledFibres {
  Loft loft;
  /// One for each point, to go in place of its colour. None if the colours cannot change.
  std::vector<FibrePlace> places;
  bool areStrays;
  bool areOnModel;  ///< elsewhere, a shader works out from a point where it lies in the maps
};

/// Of a bake: its strays, or its loft.
TabledFibres fibresToTable(const Bake& bake, const Surface& surface, bool areStrays);

/// As many of the first fibres as fit in `bytes`; all if that is 0.
FibreTable tabulateFibres(const TabledFibres& tabled, const TierLimits& limits, std::size_t bytes);

/// A model's long pile, with a row for each tuft: templates/tufts.glsl. Where `bytes` is short, the
/// tufts are fewer and wider.
FibreTable tabulatePile(const DrawMesh& model, const Material& material, const TierLimits& limits,
                        std::size_t bytes);

}  // namespace feltbake
