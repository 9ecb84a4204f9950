// Packs fibres into a greyscale PNG, which the vertex shader templates/fibres.glsl reads by vertex
// ID. An engine therefore needs neither a decoder of ours nor any vertex data.
#pragma once

#include "export/common/pictures.hpp"
#include "export/common/tiers.hpp"
#include "format/bake_folder.hpp"
#include "shading/fibre_places.hpp"
#include "shading/pile.hpp"

namespace feltbake {

struct FibreTable {
  ByteImage image;
  Bytes png;               ///< The encoded image. It is empty unless there was a size limit.
  std::size_t points = 0;  ///< The number of points, counting each fibre's ends twice.
  double stepMm = 0;       ///< The quantisation step of the positions.
  double fraction = 0;     ///< The fraction of the fibres that the table holds.
};

struct FibreTableInput {
  Loft loft;  ///< The loft, or the strays in the loft's format.
  /// The live finish's data for each point, which is stored in place of the point's colour. It is
  /// empty if the colours cannot change.
  std::vector<LiveFibrePoint> livePoints;
  bool areStrays;   ///< Whether `loft` holds the strays.
  bool areOnModel;  ///< On a ball or a swatch, the shader computes UVs from positions.
};

/// Loads a bake's strays if `areStrays`, and otherwise its loft.
FibreTableInput loadFibreTableInput(const Bake& bake, const Surface& surface, bool areStrays);

/// Packs fibres in order until their PNG reaches `maxBytes`. A limit of 0 means no limit.
FibreTable tabulateFibres(const FibreTableInput& input, const TierLimits& limits,
                          std::size_t maxBytes);

/// Packs a model's long pile for templates/tufts.glsl, with one record for each tuft. If they do
/// not fit in `maxBytes`, it uses fewer and wider tufts.
FibreTable tabulatePile(const DrawMesh& model, const Material& material, const TierLimits& limits,
                        std::size_t maxBytes);

}  // namespace feltbake
