// A decal lies on the ball by the azimuthal equidistant projection about its centre, so the print
// is flattened by the same projection.
#include "fit/print.hpp"

#include "fit/seam.hpp"

namespace feltbake::fit {
namespace {

/// Returns the ball's normal under each inked pixel, in the camera's frame.
std::vector<Vector3f> inkedNormals(const InkImage& ink, const Projection& projection) {
  std::vector<Vector3f> normals;
  for (Eigen::Index y = 0; y < ink.coverage.cols(); ++y) {
    for (Eigen::Index x = 0; x < ink.coverage.rows(); ++x) {
      if (ink.coverage(x, y) == 0) continue;
      if (const auto normal = projection.normalAt(Vector2f(x, y).array() + 0.5F))
        normals.push_back(*normal);
    }
  }
  return normals;
}

/// Returns the mean of `normals`, or the direction to the camera if there are none.
Vector3f meanDirection(const std::vector<Vector3f>& normals) {
  Vector3f sum = Vector3f::UnitZ();
  for (const Vector3f& normal : normals) sum += normal;
  return sum.normalized();
}

/// A print's frame has its centre on +Z. These two functions convert between a direction in that
/// frame and a position on the flat print.
Vector2f flatMmOf(const Vector3f& direction) {
  const Vector2f sideways = direction.head<2>();
  return sideways.normalized() * (kBallRadiusMm * std::atan2(sideways.norm(), direction.z()));
}

Vector3f directionOf(const Vector2f& flatMm) {
  const float angleRad = flatMm.norm() / kBallRadiusMm;
  const Vector2f sideways = flatMm.normalized() * std::sin(angleRad);
  return {sideways.x(), sideways.y(), std::cos(angleRad)};
}

/// Returns the shortest rotation that carries +Z to the unit `direction`.
Eigen::Quaternionf rotationToward(const Vector3f& direction) {
  return Eigen::Quaternionf(1 + direction.z(), -direction.y(), direction.x(), 0).normalized();
}

Eigen::AlignedBox2f flatBoundsMm(const std::vector<Vector3f>& normals,
                                 const Eigen::Quaternionf& cameraFromPrint) {
  Eigen::AlignedBox2f bounds;
  for (const Vector3f& normal : normals)
    bounds.extend(flatMmOf(cameraFromPrint.inverse() * normal));
  return bounds;
}

/// Returns the distance between two inks. Gloss and loose fibres change an ink's lightness, and
/// the felt that shows through makes it more like the felt, so differences along `feltLab` count
/// for less.
float inkDistance(const Array3f& a, const Array3f& b, const Array3f& feltLab) {
  constexpr float kDiscount = 0.75F;
  const Vector3f difference = labOf(a) - labOf(b);
  const Vector3f towardFelt = (feltLab - labOf(b)).matrix().normalized();
  return (difference - kDiscount * difference.dot(towardFelt) * towardFelt).norm();
}

/// Reduces the colours of the inked pixels to a few inks, the most common first.
std::vector<Array3f> paletteOf(std::vector<Array3f> colors, const Array3f& feltLab) {
  constexpr std::size_t kMaxInks = 4;
  constexpr float kSameInkDeltaE = 16;
  constexpr std::size_t kMinInkPercent = 6;
  constexpr std::size_t kTrials = 32;
  const std::size_t minCount = colors.size() * kMinInkPercent / 100;
  std::vector<Array3f> palette;
  while (palette.size() < kMaxInks && colors.size() > minCount) {
    // Several of the colours are tried as the ink, and the one with most neighbours wins.
    std::vector<Array3f> best;
    for (std::size_t trial = 0; trial < kTrials; ++trial) {
      std::vector<Array3f> near;
      std::ranges::copy_if(colors, std::back_inserter(near), [&](const Array3f& color) {
        return inkDistance(color, colors[trial * colors.size() / kTrials], feltLab) <
               kSameInkDeltaE;
      });
      if (near.size() > best.size()) best = std::move(near);
    }
    if (best.size() <= minCount && !palette.empty()) break;
    palette.push_back(medianColor(best));
    std::erase_if(colors, [&](const Array3f& color) {
      return inkDistance(color, palette.back(), feltLab) < kSameInkDeltaE;
    });
  }
  return palette;
}

/// Removes the tint that uninked fibres give to a print, because the baker adds such fibres itself.
Array3f withoutFeltTint(const Array3f& ink, const Array3f& felt) {
  constexpr float kMaxFeltFraction = 0.1F;
  const Array3f feltChroma = felt - felt.mean();
  const float tint = (ink * feltChroma).sum() / (feltChroma.square().sum() + 1e-6F);
  const float available = (ink / felt.max(1e-3F)).minCoeff();
  return ink - felt * std::clamp(std::min(tint, available), 0.0F, kMaxFeltFraction);
}

/// Returns the decal whose frame is `ballFromPrint`. This inverts Surface::placeDecal().
Decal decalAt(const Eigen::Quaternionf& ballFromPrint, float widthMm) {
  const Vector3f centre = ballFromPrint * Vector3f::UnitZ();
  const Vector3f right = rotationToward(centre).inverse() * (ballFromPrint * Vector3f::UnitX());
  Decal decal;
  decal.xMm = flatMmOf(centre).x();
  decal.yMm = flatMmOf(centre).y();
  decal.widthMm = widthMm;
  decal.angleDeg = std::atan2(right.y(), right.x()) / kRadiansPerDegree;
  return decal;
}

}  // namespace

Eigen::Quaternionf withInkInFront(const InkImage& ink, const Projection& projection,
                                  const Eigen::Quaternionf& rotation) {
  const Vector3f centre = meanDirection(inkedNormals(ink, projection));
  // Of the two poses that have the ink in front, the more upright one is preferred.
  const auto merit = [&](const Eigen::Quaternionf& symmetry) {
    const Eigen::Quaternionf pose = rotation * symmetry;
    return std::pair((pose.inverse() * centre).z() > 0, (pose * Vector3f::UnitY()).y());
  };
  return rotation * std::ranges::max(seamSymmetries(), {}, merit);
}

std::optional<Print> liftPrint(const InkImage& ink, const Projection& projection,
                               const Eigen::Quaternionf& rotation, const Array3f& feltAlbedo) {
  constexpr float kTexelsPerMm = 12;
  constexpr float kMarginMm = 1;
  constexpr float kSmoothingMm = 0.14F;  // The ink's edges are rounded off over this distance.
  constexpr float kColorBlurMm = 0.6F;
  constexpr std::size_t kPaletteSamples = 1500;
  const std::vector<Vector3f> normals = inkedNormals(ink, projection);
  if (normals.empty()) return std::nullopt;
  // The print is centred on the middle of its bounds, so that other artwork can take its place.
  Eigen::Quaternionf cameraFromPrint = rotationToward(meanDirection(normals));
  cameraFromPrint = rotationToward(cameraFromPrint *
                                   directionOf(flatBoundsMm(normals, cameraFromPrint).center()));
  const Eigen::AlignedBox2f boundsMm = flatBoundsMm(normals, cameraFromPrint);
  const Eigen::Array2i size =
      (2 * kTexelsPerMm * (boundsMm.max().cwiseMax(-boundsMm.min()).array() + kMarginMm))
          .cast<int>();
  const auto flattened = [&](const Plane& plane) {
    return makePlane(size.x(), size.y(), [&](const Vector2f& texel) {
      const Vector2f flatMm = (texel - size.cast<float>().matrix() / 2) / kTexelsPerMm;
      const Vector3f normal = cameraFromPrint * directionOf({flatMm.x(), -flatMm.y()});
      return projection.facing(normal) > 0 ? sampleAt(plane, projection.pixelOf(normal)) : 0;
    });
  };
  const Plane coverage = blurred(flattened(ink.coverage), kSmoothingMm * kTexelsPerMm);

  // Only the cores of the strokes have the ink's own colour, so it is spread outward from them.
  const Plane core = blurred(coverage, 2 * kSmoothingMm * kTexelsPerMm).pow(8) + 1e-12F;
  const Plane coreWeight = blurred(core, kColorBlurMm * kTexelsPerMm).max(1e-12F);
  const ColorImage albedo = eachChannel(ink.relativeColor, [&](const Plane& plane) -> Plane {
    const Plane spread = blurred(flattened(plane) * core, kColorBlurMm * kTexelsPerMm) / coreWeight;
    return (spread * luminanceOf(feltAlbedo)).max(0).min(1);
  });
  const auto albedoAt = [&](Eigen::Index i) {
    return Array3f(albedo[0](i), albedo[1](i), albedo[2](i));
  };
  std::vector<Array3f> colors;
  const Eigen::Index stride = 1 + (coverage > 0.5F).count() / Eigen::Index{kPaletteSamples};
  for (Eigen::Index i = 0, inked = 0; i < coverage.size(); ++i) {
    if (coverage(i) > 0.5F && inked++ % stride == 0) colors.push_back(albedoAt(i));
  }
  const Array3f feltLab = labOf(feltAlbedo);
  const std::vector<Array3f> palette = paletteOf(colors, feltLab);
  if (palette.empty()) return std::nullopt;

  FloatImage image(size.x(), size.y(), 4);
  for (Eigen::Index i = 0; i < coverage.size(); ++i) {
    const float alpha = smoothstep(0.35F, 0.65F, coverage(i));
    const auto distanceTo = [&](const Array3f& color) {
      return inkDistance(albedoAt(i), color, feltLab);
    };
    const Array3f color = withoutFeltTint(
        alpha > 0 ? std::ranges::min(palette, {}, distanceTo) : palette[0], feltAlbedo);
    for (int c = 0; c < 4; ++c) image.planes()[c][i] = c < 3 ? color[c] : alpha;
  }
  return Print{std::move(image), decalAt(rotation.inverse() * cameraFromPrint,
                                         static_cast<float>(size.x()) / kTexelsPerMm)};
}

}  // namespace feltbake::fit
