// The felt's structure as functions of place: what stays the same, whatever its finish and print.
// Noise is taken in 3D, so no mapping's poles or cuts show in it.
#pragma once

#include "artwork/artwork.hpp"
#include "felt/putty.hpp"
#include "felt/tufts.hpp"

namespace feltbake {

/// The order in which places change: the highest go first.
struct WearOrder {
  Batch rubbed{};     ///< how hard play rubs a place, about 1
  Batch exposed{};    ///< from 0, in the shelter of the seam, to 1
  Batch soiled{};     ///< how much dirt it takes up, about 1
  Batch wetted{};     ///< noise
  Batch unprinted{};  ///< noise: where ink comes off
};

/// Two-vectors are (east, north). Noise has a mean of 0, and a deviation of about 1.
struct Structure {
  Batch seamDistanceMm;
  Batch2 seamTangent;
  Putty putty;
  Batch seamHeightMm;  ///< its profile, and the putty's relief
  Batch2 seamSlope;
  Batch lumpsMm;  ///< of the cover
  Batch2 lumpSlope;
  Batch2 lay;

  Batch wisps, tufts, shag;         ///< of the TuftField
  Batch clumps;                     ///< noise: where the nap is thick
  Batch lip;                        ///< noise: where the felt's cut edge stands up
  Batch densityScale, heightScale;  ///< of the nap, from the user's images
  std::optional<OwnLook> own;       ///< of a model

  Batch mottle, dyeLot, specks;  ///< noise: how unevenly it takes colour
  float tan, stained;            ///< of the Character
  Batch2 inkBleedMm{};
  WearOrder order;
};

/// Parts of a Structure that take time, and are left out unless asked for.
struct StructureParts {
  bool lay, wear, water, ink;
};

class StructureModel {
 public:
  /// It reads none of the finish's keys. `texelMm` is how finely it will be sampled. The rest must
  /// outlive it.
  StructureModel(const Config& config, const Surface& surface, const Artwork& artwork,
                 double texelMm);

  void evaluate(const Sites& sites, StructureParts parts, Structure& s) const;

 private:
  [[nodiscard]] int weaveAxisAt(const Structure& s, int i) const;
  void findSeam(const Sites& sites, Structure& s) const;
  void shapeCover(const Sites& sites, Structure& s) const;
  void clumpNap(const Sites& sites, Structure& s) const;
  void combLay(const Sites& sites, Structure& s) const;
  void orderWear(const Sites& sites, Structure& s) const;

  const SeamConfig& seam_;
  float lumpiness_;
  const Surface& surface_;
  const Artwork& artwork_;
  bool hasSheets_;
  NoiseSpace space_;
  Character character_;
  PuttyModel putty_;
  TuftField tufts_;
  Noise lip_, lumps_, ripples_, mottle_, dyeLot_, specks_;
  Noise rubbed_, grime_, scuffs_, water_, inkWear_;
  std::array<Noise, 3> lay_;
  std::array<Noise, 2> bleed_;
};

}  // namespace feltbake
