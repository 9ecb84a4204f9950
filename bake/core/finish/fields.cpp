#include "finish/fields.hpp"

namespace feltbake {
namespace {

/// A model's own colour shows where the user's image is clear, and its bare parts have no felt.
void applyOwnLook(const OwnLook& own, Fields& f) {
  for (int c = 0; c < 4; ++c) {
    for (int i = 0; i < kBatch; ++i) f.feltColor[c][i] += (1 - f.feltColor[3][i]) * own.dye[c][i];
  }
  for (int i = 0; i < kBatch; ++i) {
    const float felted = 1 - own.bare[i];
    f.putty.cover[i] = std::max(f.putty.cover[i], 1 - felted);
    f.napScale[i] = mix(kShortestNapScale, f.napScale[i], felted);
    for (Batch* field : {&f.density, &f.heightMm, &f.slope[0], &f.slope[1], &f.hollow})
      (*field)[i] *= felted;
  }
}

}  // namespace

FeltModel::FeltModel(const Config& config, const Surface& surface, const Artwork& artwork,
                     double texelMm)
    : config_(config),
      artwork_(artwork),
      texelMm_(texelMm),
      isDisplaced_(surface.facts.isDisplaced),
      structure_(config, surface, artwork, texelMm) {}

Fields FeltModel::evaluate(const Sites& sites, bool needsLay) const {
  const StructureParts parts = {.lay = needsLay,
                                .wear = config_.wear.amount > 0,
                                .water = config_.wetAmount > 0,
                                .ink = artwork_.hasDecals()};
  Fields f;
  f.isDisplaced = isDisplaced_;
  structure_.evaluate(sites, parts, f);
  static_cast<Weathered&>(f) = weather(config_, isDisplaced_, f);
  f.feltColor = artwork_.feltColor(sites, texelMm_);
  f.ink = artwork_.ink(sites, f.inkBleedMm, parts.ink ? inkLeft(config_, f, f) : Batch{}, texelMm_);
  if (f.own) applyOwnLook(*f.own, f);
  return f;
}

}  // namespace feltbake
