#include "export/stock/fibre_profiles.hpp"

#include "base/portable_math.hpp"
#include "shading/detail_levels.hpp"
#include "shading/stray_points.hpp"
#include "texture/resample.hpp"

namespace feltbake {
namespace {

/// The shape of a made-up strand. All values were tuned by eye.
struct StrandStyle {
  float widthMm;
  float tipWidthFraction;
  double slantRad;  ///< The standard deviation of the angle from vertical at the root.
  double curlRad;   ///< The standard deviation of that angle's change from root to tip.
};

constexpr StrandStyle kNapStrand = {
    .widthMm = 0.03F, .tipWidthFraction = 1, .slantRad = 0.6, .curlRad = 0.6};
constexpr StrandStyle kPileStrand = {
    .widthMm = 0.2F, .tipWidthFraction = 0.25F, .slantRad = 0.13, .curlRad = 0.25};

/// Returns a random arc that rises from the height `fromMm` to `toMm`.
FibreProfile growStrand(const StrandStyle& style, float fromMm, float toMm, Random& random) {
  constexpr int kSegments = 6;
  constexpr double kMaxAngleRad = 1.1;
  const double slantRad = style.slantRad * random.gaussian();
  const double curlRad = style.curlRad * random.gaussian();
  const float riseMm = (toMm - fromMm) / kSegments;
  FibreProfile profile{{{0, fromMm}}, style.widthMm, style.tipWidthFraction};
  for (int i = 0; i < kSegments; ++i) {
    const auto [sin, cos] = portable::sinCos(
        std::clamp(slantRad + curlRad * i / kSegments, -kMaxAngleRad, kMaxAngleRad));
    profile.pointsMm.emplace_back(profile.pointsMm.back() +
                                  riseMm * Vector2f(static_cast<float>(sin / cos), 1));
  }
  return profile;
}

/// Projects a fibre onto the vertical plane through its root and its furthest point, with the
/// surface under it flattened.
FibreProfile profileOf(const Strand& strand, const Surface& surface, float meshHeightMm) {
  std::vector<Vector3d> pointsMm;
  const std::size_t stride = 1 + (strand.pointsMm.size() - 1) / kBatch;
  for (std::size_t i = 0; i < strand.pointsMm.size(); i += stride)
    pointsMm.emplace_back(Vector3f(strand.pointsMm[i].data()).cast<double>());
  const Sites sites = surface.sitesNear(pointsMm);
  const Vector3d up = sites.normalAt(0);
  Vector3d reachMm = Vector3d::Zero();
  for (const Vector3d& pointMm : pointsMm) {
    const Vector3d offsetMm = up.cross((pointMm - pointsMm[0]).cross(up));
    if (offsetMm.norm() > reachMm.norm()) reachMm = offsetMm;
  }
  const Vector3d along = reachMm.normalized();
  FibreProfile profile{{}, strand.widthMm, kStrayTipWidth};
  profile.rootMm = pointsMm[0].cast<float>();
  for (int i = 0; const Vector3d& pointMm : pointsMm) {
    const Vector3d footMm(sites.positionMm[0][i], sites.positionMm[1][i], sites.positionMm[2][i]);
    profile.pointsMm.emplace_back((pointMm - pointsMm[0]).dot(along),
                                  (pointMm - footMm).dot(sites.normalAt(i++)) - meshHeightMm);
  }
  return profile;
}

}  // namespace

float FibreProfile::topMm() const {
  float heightMm = pointsMm[0].y();
  for (const Vector2f& pointMm : pointsMm) heightMm = std::max(heightMm, pointMm.y());
  return heightMm;
}

double FibreProfile::totalAreaMm2() const {
  double lengthMm = 0;
  for (std::size_t i = 1; i < pointsMm.size(); ++i)
    lengthMm += (pointsMm[i] - pointsMm[i - 1]).norm();
  return count * lengthMm * widthMm;
}

FibreProfiles looseFibreProfiles(const Bake& bake, const Surface& surface, float meshHeightMm,
                                 bool withStrays) {
  constexpr std::size_t kMaxSampleSize = 3000;
  // Each kind is sampled separately, so that the few long strays are all kept.
  std::map<std::optional<StrandKind>, std::vector<Strand>> kinds;
  kinds[std::nullopt] = strandsOf(loadLoft(bake));
  for (Strand& stray : withStrays ? loadStrays(bake) : std::vector<Strand>())
    kinds[stray.kind].push_back(std::move(stray));
  FibreProfiles profiles;
  for (const auto& [kind, strands] : kinds) {
    const std::size_t stride = 1 + strands.size() / kMaxSampleSize;
    for (std::size_t i = 0; i < strands.size(); i += stride) {
      FibreProfile profile = profileOf(strands[i], surface, meshHeightMm);
      profile.count = static_cast<double>(stride);
      if (profile.topMm() > 0) profiles.push_back(std::move(profile));
    }
  }
  return profiles;
}

FibreProfiles napProfiles(const Bake& bake, float thicknessMm, double meshAltitude,
                          double areaMm2) {
  constexpr int kShapesPerLayer = 24;
  // The area that the nap's flat-lying fibres show from the side, relative to that from above. It
  // was tuned to match feltview's outline.
  constexpr double kSideFraction = 0.15;
  constexpr int kMaxWidth = 8;
  const Texture nap = limitWidth(loadTexture(bake, MapId::napLayers), kMaxWidth);
  const int topLayer = nap.shape.layers - 1;  // Layer 0 is the opaque mat.
  const float layerMm = thicknessMm / static_cast<float>(topLayer);
  FibreProfiles profiles;
  Random random(/*seed=*/0, /*stream=*/1);
  // The strands that end in a layer supply whatever coverage the taller ones leave to be supplied.
  double tallerCoverage = 0;
  for (int layer = topLayer; layer - 1 >= meshAltitude * topLayer; --layer) {
    FloatImage image = decodeTexture(nap, /*level=*/0, layer);
    const double coverage =
        Eigen::Map<Eigen::ArrayXf>(image.planes()[0], static_cast<Eigen::Index>(image.pixels()))
            .mean();
    if (coverage <= tallerCoverage) continue;
    const float topMm = layerMm * static_cast<float>(layer - meshAltitude * topLayer);
    for (int i = 0; i < kShapesPerLayer; ++i) {
      FibreProfile& profile = profiles.emplace_back(growStrand(kNapStrand, 0, topMm, random));
      const double areaPerLayerMm2 = profile.totalAreaMm2() * layerMm / topMm;
      profile.count =
          kSideFraction * (coverage - tallerCoverage) * areaMm2 / areaPerLayerMm2 / kShapesPerLayer;
    }
    tallerCoverage = coverage;
  }
  return profiles;
}

FibreProfiles pileProfiles(float fromMm, float toMm) {
  constexpr int kShapes = 256;
  constexpr double kMinLengthFraction = 0.5;
  FibreProfiles profiles;
  Random random(/*seed=*/0, /*stream=*/2);
  for (int i = 0; i < kShapes; ++i) {
    const auto lengthFraction = static_cast<float>(random.uniform(kMinLengthFraction, 1));
    profiles.push_back(growStrand(kPileStrand, fromMm, mix(fromMm, toMm, lengthFraction), random));
  }
  return profiles;
}

}  // namespace feltbake
