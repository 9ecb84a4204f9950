// The felt's structure: the properties at each position that do not depend on the finish (colour,
// wear, dirt and water). Noise is sampled in 3D, so a mapping's poles and cuts do not show in it.
//
// A Batch is an array with one float for each site.
#pragma once

#include "artwork/artwork.hpp"
#include "felt/putty.hpp"
#include "felt/tufts.hpp"

namespace feltbake {

/// The structure at a batch of sites. 2D vectors are (east, north) in each site's tangent frame.
/// Noise fields have a mean of 0 and a standard deviation of about 1.
struct Structure {
  Batch seamDistanceMm;      ///< The signed distance from the seam's centreline.
  Batch2 seamTangent;        ///< The unit direction of the nearest part of the seam.
  Putty putty;               ///< Its coverage includes a model's bare parts.
  Batch heightMm;            ///< The displacement from the nominal surface.
  Batch2 slope;              ///< The gradient of `heightMm`.
  Batch2 lay;                ///< The unit direction in which the nap is combed.
  Batch wisps, tufts, shag;  ///< The noise that clumps the fibres.
  Batch mottle;              ///< Noise in broad patches, which varies the dye.
  /// How far a site lies in a gap between clumps, from about -1 (on top of a clump) to 1.
  Batch hollow;
  Batch density;                         ///< The fibre density; 0.5 is the density of the nap tile.
  Batch napScale;                        ///< The nap's thickness, as a multiple of nap.heightMm.
  Batch dye, rubbed, soiled, wetted;     ///< How strongly a site takes dye, wear, dirt and water.
  std::optional<ModelAppearance> model;  ///< A model's own colours, lay and bare parts.
};

/// Selects the expensive fields that few callers use. A field that is switched off is undefined.
struct OptionalFields {
  bool lay = true;
  bool slope = true;
};

/// Evaluates the structure anywhere on a surface. It reads none of the finish's config keys.
class StructureModel {
 public:
  /// `texelMm` is the spacing at which the model will be sampled. The other arguments must outlive
  /// the model.
  StructureModel(const Config& config, const Surface& surface, const Artwork& artwork,
                 double texelMm);

  /// Writes the structure at `sites` to `s`.
  void evaluate(const Sites& sites, OptionalFields wanted, Structure& s) const;
  /// Returns felt.colorImage composited over a model's own colours, with premultiplied alpha.
  [[nodiscard]] Batch4 ownColor(const Sites& sites, const Structure& s) const;
  /// Returns the decals' ink, with its edges displaced by noise as if it had bled into the felt.
  [[nodiscard]] Ink ink(const Sites& sites) const;

 private:
  /// These are the steps of evaluate(). Each fills in some fields of `s`.
  void findSeam(const Sites& sites, Structure& s) const;
  /// Sets the height and slope, and returns the grain, which computeNap() also needs.
  Batch computeHeight(const Sites& sites, bool needsSlope, Structure& s) const;
  void computeNap(const Sites& sites, const Batch& grain, Structure& s) const;
  void computeLay(const Sites& sites, Structure& s) const;
  void computeFinishMasks(const Sites& sites, Structure& s) const;

  const Config& config_;
  const Surface& surface_;
  const Artwork& artwork_;
  NoiseSpace space_;
  SeedVariation variation_;  ///< The random factors that the seed gives the whole ball.
  PuttyModel putty_;
  TuftField tufts_;
  Noise lip_;                   ///< The thickness of the felt's cut edge (its lip).
  Noise lumps_;                 ///< Broad variation of the height.
  Noise grain_;                 ///< Fine variation of the height and density.
  Noise mottle_;                ///< Variation of the dye.
  Noise rubbed_;                ///< How quickly each point wears.
  Noise grime_;                 ///< Broad patches of dirt.
  Noise scuffs_;                ///< Smudges of dirt.
  Noise specks_;                ///< Small spots of dirt.
  Noise puckers_;               ///< Wrinkles beside a sewn seam.
  Noise water_;                 ///< The tendency to hold water.
  std::array<Noise, 3> lay_;    ///< A 3D vector field that perturbs the lay.
  std::array<Noise, 2> bleed_;  ///< The displacement of ink, in millimetres.
};

}  // namespace feltbake
