// Chooses the level of detail from an object's size on screen. `ballPx` is a ball's diameter in
// pixels. The thresholds are in shading/detail_levels.hpp.
#include "runtime/detail.hpp"

#include "base/portable_math.hpp"
#include "shading/detail_levels.hpp"

namespace feltbake {
namespace {

/// Motion blur is left out while the ball's equator moves less than this during the exposure.
constexpr float kMinVisibleBlurPx = 0.5F;

/// Returns how many of the `available` nap layers show at this size.
int layersForSize(float ballPx, int available, bool isBall, Quality quality) {
  int wanted = static_cast<int>(std::ceil(ballPx / kPxPerLayer));
  // The top of the nap holds few fibres, so standard quality skips one layer in kLayersPerSkipped.
  if (isBall && quality == Quality::standard)
    wanted = std::min(wanted, available - available / kLayersPerSkipped);
  if (!isBall) wanted = std::max(wanted, kMinMeshLayers);
  return std::min(wanted, available);
}

/// Adds a ball's motion blur, and drops the ribbons once the blur would have smeared them away.
void addMotionBlur(Detail& detail, float spinRad, float ballPx, float radiusMm) {
  if (spinRad * ballPx / 2 < kMinVisibleBlurPx) return;
  detail.spinRad = spinRad;
  if (spinRad * radiusMm < kMaxRibbonBlurMm) return;
  detail.loftFraction = 0;
  detail.hasStrays = false;
}

}  // namespace

Detail chooseDetail(const DetailOptions& options, const Subject& subject, const GpuBake& bake,
                    const FeltMesh& mesh, float widthPx, int reduction) {
  const bool isBall = subject.isBall;
  const bool isAutomatic = options.mode == Mode::automatic;
  if (!isBall && !isAutomatic && options.mode != Mode::shells) {
    throw inputError(
        "--mode {} draws only a ball on the sphere; a swatch or another mesh needs shells",
        nameOf(options.mode));
  }
  // The thresholds are widths of a ball, so another shape counts as a standard ball at its scale.
  // A default Material has the radius of a tennis ball.
  const float standardRadiusMm = Material().radiusMm;
  const float ballPx = isBall ? widthPx : widthPx * standardRadiusMm / mesh.radiusMm;

  // The first level of reduction lowers the quality. Each further level halves the layers and
  // shells.
  if (!isAutomatic) reduction = 0;
  const int halvings = options.quality == Quality::high ? std::max(reduction - 1, 0) : reduction;
  // The nap's opaque bottom layer is always drawn, so it is not counted.
  const int available = bake.napLayers() - 1;
  Detail detail{options.mode, available, std::max(options.shells >> halvings, 1)};
  detail.quality = reduction > 0 ? Quality::standard : options.quality;
  if (isAutomatic) {
    const bool isFar = ballPx < kImpostorBelowPx || reduction == kMaxDetailReduction;
    detail.mode = !isBall ? Mode::shells : isFar ? Mode::impostor : Mode::march;
    detail.layers = std::clamp(layersForSize(ballPx, available, isBall, detail.quality) >> halvings,
                               std::min(kMinBallLayers, available), available);
  }
  if (options.layers > 0) detail.layers = std::min(options.layers, available);
  if (subject.isModel) detail.pxPerMm = ballPx / (2 * standardRadiusMm);

  // `hasFibres` is false on a substitute mesh, which the baked loose fibres do not fit.
  const bool canDrawRibbons = subject.hasFibres && detail.mode != Mode::impostor;
  detail.hasStrays =
      canDrawRibbons && options.allowsStrays && ballPx >= kImpostorBelowPx && halvings < 2;
  // `loftMeanCover` is the mean coverage of the loft, and `loftCount` is the number of its fibres.
  detail.hasLoft = options.allowsLoft && bake.material().loftMeanCover > 0;
  // As the ball grows on screen, the loft fades from its coverage map to single ribbons.
  if (canDrawRibbons && options.allowsLoft && detail.quality == Quality::high &&
      bake.manifest().loftCount > 0)
    detail.loftFraction = smoothstep(kLoftRibbonsFromPx, kLoftRibbonsFullPx, ballPx);
  if (isBall) addMotionBlur(detail, options.spinRad, ballPx, mesh.radiusMm);
  return detail;
}

}  // namespace feltbake
