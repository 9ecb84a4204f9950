// The glue in the seam: where its edges run, and what marks it.
#pragma once

#include "config/config.hpp"
#include "felt/character.hpp"

namespace feltbake {

struct Putty {
  Batch edgeMm;           ///< from its irregular edge; negative on it
  Batch cover{};          ///< this and the next are from 0 to 1
  Batch ridge{};          ///< the flash that the mould's parting line leaves
  Batch dye{}, soiled{};  ///< as in Structure
  Batch reliefMm{};       ///< on top of the seam's profile
  Batch2 slope{};         ///< of that
};

struct Sites;

class PuttyModel {
 public:
  PuttyModel(const SeamConfig& seam, const NoiseSpace& space);

  /// `distanceMm` is from the centreline.
  [[nodiscard]] Putty evaluate(const Sites& sites, const Batch& distanceMm,
                               const Batch3& tangent) const;

 private:
  /// One side's. The two were cut and glued apart, so they share nothing.
  struct Edge {
    Noise wander, bulges, ragged;
  };

  [[nodiscard]] Batch reachMm(const Edge& edge, const Batch3& pointsMm, const Picked& picked) const;
  [[nodiscard]] Batch partingMm(const Batch3& pointsMm) const;
  [[nodiscard]] Batch reliefMm(const Batch3& pointsMm, const Picked& picked,
                               const Batch& ridge) const;
  void mark(const Sites& sites, const Picked& picked, const Batch& ridge, Putty& putty) const;

  const SeamConfig& seam_;
  float texelMm_;
  Character character_;
  std::array<Edge, 2> edges_;
  Noise swell_, pores_, grime_, nicks_, joins_;
};

}  // namespace feltbake
