// The felt as functions of place. Noise is taken in 3D, so no mapping's poles or cuts show in it.
#pragma once

#include "artwork/artwork.hpp"
#include "felt/noise.hpp"
#include "felt/putty.hpp"
#include "felt/tufts.hpp"
#include "felt/wear.hpp"

namespace feltbake {

/// Two-vectors are (east, north).
struct Fields {
  Batch seamDistanceMm;
  Batch2 seamTangent;
  Putty putty;
  Batch heightMm;
  Batch2 slope;
  Batch hollow;    ///< how far below its neighbours a site lies; about -1 to 1
  Batch density;   ///< 0.5 is the nap as baked
  Batch napScale;  ///< 1 is nap.heightMm
  Batch2 lay;
  Batch wisps, tufts, shag;   ///< of the TuftField
  Batch mottle, hue, specks;  ///< noise, with a deviation of about 1
  float tan, stained;         ///< of the Character
  Batch water;                ///< 0 to 1
  Wear wear;
  Batch4 feltColor;  ///< from the user's image, premultiplied
  Ink ink;
  std::optional<OwnLook> own;  ///< of a model
  bool isDisplaced;            ///< as in SurfaceFacts

  /// The height that fibres stand on. They cannot follow it into a surface that is not displaced.
  [[nodiscard]] float footingMm(int i) const {
    return isDisplaced ? heightMm[i] : std::max(heightMm[i], 0.1F);
  }
};

/// The tallest nap that `config` can grow, in units of nap.heightMm.
float tallestNapScale(const Config& config);

class FeltModel {
 public:
  /// `texelMm` is how finely it will be sampled. The rest must outlive it.
  FeltModel(const Config& config, const Surface& surface, const Artwork& artwork, double texelMm);

  /// Without `needsLay`, Fields::lay is left unset.
  [[nodiscard]] Fields evaluate(const Sites& sites, bool needsLay = true) const;

 private:
  [[nodiscard]] int weaveAxisAt(const Fields& fields, int i) const;
  [[nodiscard]] Batch3 alongWeave(const Sites& sites, const Fields& fields) const;
  void findSeam(const Sites& sites, Fields& fields) const;
  void growNap(const Sites& sites, Fields& fields) const;
  void shapeSurface(const Sites& sites, Fields& fields) const;
  void combLay(const Sites& sites, Fields& fields) const;
  static void bare(Fields& fields);
  void print(const Sites& sites, Fields& fields) const;

  const Config& config_;
  const Artwork& artwork_;
  NoiseSpace space_;
  const Surface& surface_;
  const Seams* seams_;
  bool hasSheets_;
  WearModel wear_;
  Character character_;
  PuttyModel putty_;
  TuftField tufts_;
  Noise lip_, lumps_, density_, mottle_, hue_, specks_, water_, inkWear_;
  std::array<Noise, 3> lay_;
  std::array<Noise, 2> bleed_;
};

}  // namespace feltbake
