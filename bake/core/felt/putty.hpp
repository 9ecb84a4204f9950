// The putty is the rubber glue that fills the seam. This model gives it irregular edges, and
// surface detail: pores, nicks, grime, and the ridge left where the mould's two halves meet.
//
// A site is a surface point with its tangent frame.
#pragma once

#include "config/config.hpp"
#include "felt/character.hpp"

namespace feltbake {

/// The putty's properties at a batch of sites.
struct Putty {
  Batch edgeMm;   ///< The distance from the putty's irregular edge; negative inside the putty.
  Batch cover{};  ///< The fraction of the texel that is putty.
  Batch ridge{};  ///< The profile, from 0 to 1, of the ridge along the mould's parting line.
  /// The putty's finish masks: how much its colour deepens, and how strongly it takes dirt. They
  /// become Structure::dye and Structure::soiled.
  Batch dye{}, soiled{};
  Batch reliefMm{};  ///< The height of the surface detail above the seam's profile.
  Batch2 slope{};    ///< The gradient of `reliefMm`, as (east, north).
};

struct Sites;

class PuttyModel {
 public:
  PuttyModel(const SeamConfig& seam, const NoiseSpace& space);

  /// `distanceMm` is each site's signed distance from the seam's centreline, and `tangent` is the
  /// direction of the seam at the nearest point.
  [[nodiscard]] Putty evaluate(const Sites& sites, const Batch& distanceMm,
                               const Batch3& tangent) const;

 private:
  /// The noise that shapes one edge of the putty. The two panels are cut and glued separately, so
  /// it is independent of the other edge's.
  struct Edge {
    Noise bulges;  ///< Occasional bulges and intrusions.
    Noise ragged;  ///< Fine roughness.
  };

  /// Returns the distance from the seam's centreline to `edge`.
  /// Here and below, only the points in the subset `picked` get meaningful results.
  [[nodiscard]] Batch edgeOffsetMm(const Edge& edge, const Batch3& pointsMm,
                                   const BatchSubset& picked) const;
  /// Returns the signed distance from the mould's parting plane.
  [[nodiscard]] Batch partingDistanceMm(const Batch3& pointsMm) const;
  /// Returns the factor, from 0 to 1, on the dent of any join that is near the points.
  [[nodiscard]] Batch joinDepth(const Batch3& pointsMm, const BatchSubset& picked,
                                const Batch3& tangent) const;
  /// Returns the height of the surface detail. `ridge` scales the height of the ridge, and `join`
  /// the depth of a join.
  [[nodiscard]] Batch reliefMm(const Batch3& pointsMm, const BatchSubset& picked,
                               const Batch& ridge, const Batch& join) const;
  /// Sets the dye, soiling, relief and slope of `putty`.
  void addSurfaceDetail(const Sites& sites, const BatchSubset& picked, const Batch3& tangent,
                        const Batch& ridge, Putty& putty) const;

  const SeamConfig& seam_;
  float texelMm_;
  SeedVariation variation_;    ///< The random factors that the seed gives the whole ball.
  std::array<Edge, 2> edges_;  ///< The edges to the left and right of the seam's tangent.
  Noise wander_;               ///< Slow variation of the width, which both edges share.
  Noise swell_;                ///< Gentle undulation of the putty's surface.
  Noise pores_;                ///< Small holes.
  Noise grime_;                ///< Patches of dirt.
  Noise nicks_;                ///< Small dents.
  Noise joins_;                ///< Crosses zero where two runs of glue meet.
};

}  // namespace feltbake
