// The felt's structure as functions of place: what stays the same, whatever its finish.
// Noise is taken in 3D, so no mapping's poles or cuts show in it.
#pragma once

#include "artwork/artwork.hpp"
#include "felt/putty.hpp"
#include "felt/tufts.hpp"

namespace feltbake {

/// Two-vectors are (east, north). Noise has a mean of 0, and a deviation of about 1.
struct Structure {
  Batch seamDistanceMm;
  Batch2 seamTangent;
  Putty putty;  ///< which covers a model's bare parts too
  Batch heightMm;
  Batch2 slope;
  Batch2 lay;
  Batch wisps, tufts, shag;           ///< of the TuftField
  Batch mottle;                       ///< noise, in broad patches
  Batch hollow;                       ///< how far below its neighbours a site lies; about -1 to 1
  Batch density;                      ///< 0.5 is the nap as baked
  Batch napScale;                     ///< 1 is nap.heightMm
  Batch dye, rubbed, soiled, wetted;  ///< the Order of shaders/finish.glsl
  std::optional<OwnLook> own;         ///< of a model
};

/// Fields that cost much and that few need. One that is not needed has no meaning.
struct Needs {
  bool lay = true;
  bool slope = true;
};

class StructureModel {
 public:
  /// It reads none of the finish's keys. `texelMm` is how finely it will be sampled. The rest must
  /// outlive it.
  StructureModel(const Config& config, const Surface& surface, const Artwork& artwork,
                 double texelMm);

  void evaluate(const Sites& sites, Needs needs, Structure& s) const;
  /// From the user's image, over a model's own colours; premultiplied.
  [[nodiscard]] Batch4 ownColor(const Sites& sites, const Structure& s) const;
  [[nodiscard]] Ink ink(const Sites& sites) const;

 private:
  void findSeam(const Sites& sites, Structure& s) const;
  Batch shapeCover(const Sites& sites, bool needsSlope, Structure& s) const;
  void clumpNap(const Sites& sites, const Batch& ripples, Structure& s) const;
  void combLay(const Sites& sites, Structure& s) const;
  void orderFinish(const Sites& sites, Structure& s) const;

  const Config& config_;
  const Surface& surface_;
  const Artwork& artwork_;
  NoiseSpace space_;
  Character character_;
  PuttyModel putty_;
  TuftField tufts_;
  Noise lip_, lumps_, ripples_, mottle_, rubbed_, grime_, scuffs_, specks_, puckers_, water_;
  std::array<Noise, 3> lay_;
  std::array<Noise, 2> bleed_;
};

}  // namespace feltbake
