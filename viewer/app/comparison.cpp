// Compares renders of two bakes in CIELAB. The signed difference is blurred before its length is
// taken, as in S-CIELAB, so fibres that have only changed places cancel out.
#include "app/comparison.hpp"

#include "app/collage.hpp"
#include "base/portable_math.hpp"
#include "base/threads.hpp"
#include "runtime/subject.hpp"
#include "texture/resample.hpp"

namespace feltbake {
namespace {

constexpr int kViewPx = 420;               ///< The side of each render.
constexpr int kSmallPx = kViewPx / 2;      ///< The side at which the difference is measured.
constexpr float kSubjectFraction = 0.92F;  ///< The larger subject's width, relative to a render's.
/// The blur's standard deviation. It is wider than a tuft of fibres, but narrow enough that a line
/// that has moved by 2 mm does not cancel itself.
constexpr float kBlurMm = 1;
/// These limits apply to subjects that are much larger or much smaller than a tennis ball.
constexpr float kMinBlurPx = 1.5F;
constexpr float kMaxBlurPx = 6;
/// The outline is blurred this many times as widely, because whole wisps come and go there.
constexpr float kOutlineBlurFactor = 3;
/// This fraction of white is added before colours are compared, as glare adds it in the eye.
/// Without it, CIELAB would make much of a single pale fibre that lies over black ink.
constexpr float kFlare = 0.1F;
/// The subject is seen against this linear grey, from which both dark and pale felt stand out.
constexpr float kBackdropGrey = 0.1F;
/// The colour difference that is drawn in pure red. Twice as much is drawn in yellow.
constexpr float kRedDeltaE = 10;

/// A direction from which the subject is seen, as the rotation that turns it to the camera.
struct Side {
  const char* name;
  float pitchDeg;
  float yawDeg;
};

/// These are the faces of a cube and then its corners, so every point of a ball is within 36
/// degrees of facing the camera in one of them. The picture has a column for each face.
constexpr int kShownSides = 6;
constexpr Side kAllSides[] = {{"front", 0, 0},
                              {"right", 0, -90},
                              {"back", 0, 180},
                              {"left", 0, 90},
                              {"top", 90, 0},
                              {"bottom", -90, 0},
                              {"top front right", 35, -45},
                              {"top back right", 35, -135},
                              {"top back left", 35, 135},
                              {"top front left", 35, 45},
                              {"bottom front right", -35, -45},
                              {"bottom back right", -35, -135},
                              {"bottom back left", -35, 135},
                              {"bottom front left", -35, 45}};
/// A flat swatch has one face. The oblique views show the height and the sheen of its nap.
constexpr Side kSwatchSides[] = {{"front", 0, 0}, {"right", 0, -55}, {"bottom", -55, 0}};

/// Returns a render as linear colours over the backdrop. It keeps the render's alpha.
FloatImage overBackdrop(const Texture& render) {
  FloatImage image = decodeTexture(render);
  const Planes planes = image.planes();
  for (int c = 0; c < 3; ++c) {
    for (std::size_t i = 0; i < image.pixels(); ++i)
      planes[c][i] = mix(kBackdropGrey, planes[c][i], planes[3][i]);
  }
  return image;
}

/// Returns one channel of an image, indexed as (x, y).
Eigen::Map<Eigen::ArrayXXf> channelOf(FloatImage& image, int channel) {
  return {image.planes()[channel], image.width, image.height};
}

FloatImage halfSize(const FloatImage& image) {
  return shrinkImage(image, kSmallPx, kSmallPx);
}

/// Converts a linear image, with flare added, to the L*, a* and b* planes of CIELAB.
std::array<Eigen::ArrayXXf, 3> labPlanes(FloatImage& image) {
  // The weights give one CIE XYZ coordinate, divided by that of white. With the flare, it is never
  // dark enough for the linear part of CIELAB's curve.
  const auto compressed = [&](float red, float green, float blue) -> Eigen::ArrayXXf {
    return (red * channelOf(image, 0) + green * channelOf(image, 1) + blue * channelOf(image, 2))
        .unaryExpr([](float value) { return std::cbrt((value + kFlare) / (1 + kFlare)); });
  };
  const Eigen::ArrayXXf y = compressed(0.2126F, 0.7152F, 0.0722F);
  return {116 * y - 16, 500 * (compressed(0.4339F, 0.3762F, 0.1899F) - y),
          200 * (y - compressed(0.0177F, 0.1095F, 0.8728F))};
}

/// Applies a Gaussian blur to a square plane, which is taken to be zero beyond its edges.
Eigen::ArrayXXf gaussianBlur(Eigen::ArrayXXf plane, float sigmaPx) {
  const Eigen::Index size = plane.rows();
  const Eigen::Index reach = std::lround(2.5F * sigmaPx);
  const auto offsets = Eigen::ArrayXf::LinSpaced(2 * reach + 1, -static_cast<float>(reach),
                                                 static_cast<float>(reach));
  Eigen::ArrayXf weights = (-0.5F * (offsets / sigmaPx).square()).exp();
  weights /= weights.sum();
  for (int axis = 0; axis < 2; ++axis) {
    Eigen::ArrayXXf sum = Eigen::ArrayXXf::Zero(size, size + 2 * reach);
    for (Eigen::Index i = 0; i < weights.size(); ++i) sum.middleCols(i, size) += weights[i] * plane;
    plane = sum.middleCols(reach, size).transpose();
  }
  return plane;
}

/// Returns the colour difference at each pixel of two renders, at half of their size.
FloatImage deltaEOf(const Texture& before, const Texture& after, float sigmaPx) {
  FloatImage oldImage = halfSize(overBackdrop(before));
  FloatImage newImage = halfSize(overBackdrop(after));
  const auto oldLab = labPlanes(oldImage);
  const auto newLab = labPlanes(newImage);
  // This is 1 where both subjects are opaque, and falls to 0 where either lets a tenth through.
  const Eigen::ArrayXXf inside =
      (10 * channelOf(oldImage, 3).min(channelOf(newImage, 3)) - 9).max(0);
  FloatImage deltaE(kSmallPx, kSmallPx, 1);
  auto values = channelOf(deltaE, 0);
  for (int c = 0; c < 3; ++c) {
    const Eigen::ArrayXXf change = newLab[c] - oldLab[c];
    values += (gaussianBlur(change * inside, sigmaPx) +
               gaussianBlur(change * (1 - inside), kOutlineBlurFactor * sigmaPx))
                  .square();
  }
  values = values.sqrt();
  return deltaE;
}

/// Draws the colour difference, on a fixed scale, over a dim grey copy of `image`.
FloatImage heatMap(FloatImage image, const FloatImage& deltaE) {
  constexpr float kDimming = 0.12F;
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      const Uv uv = {(x + 0.5) / image.width, (y + 0.5) / image.height};
      // The `mesh` mapping is the one that does not wrap at the edges.
      const float heat = deltaE.sample(Mapping::mesh, uv)[0] / kRedDeltaE;
      const std::array<float, 3> color = {1, square(clamp01(heat - 1)), 0};
      const float grey = kDimming * image.at(x, y, 1);
      // The third power roughly undoes the sRGB curve, which would exaggerate small differences.
      const float opacity = clamp01(heat * heat * heat);
      for (int c = 0; c < 3; ++c) image.at(x, y, c) = mix(grey, color[c], opacity);
    }
  }
  return image;
}

/// Both bakes as they are seen from one side.
struct SideImages {
  std::string name;
  std::array<Texture, 2> renders = {};  ///< The old bake, and then the new one.
  FloatImage deltaE = {};
  float largest = 0;
};

/// Lays out the side that changed most at full size, above a small column for each main side.
Texture comparisonPicture(const std::vector<SideImages>& sides, const SideImages& mostChanged) {
  const int columns = std::min(static_cast<int>(sides.size()), kShownSides);
  constexpr int kGridTop = kViewPx + Collage::kLabelHeight;
  constexpr int kRowHeight = kSmallPx + Collage::kLabelHeight;
  Collage collage({3 * kViewPx, kGridTop + 3 * kRowHeight});
  const auto panelsOf = [](const SideImages& side) {
    FloatImage before = overBackdrop(side.renders[0]);
    FloatImage after = overBackdrop(side.renders[1]);
    for (FloatImage* image : {&before, &after}) channelOf(*image, 3).setOnes();
    return std::array<std::pair<std::string, FloatImage>, 3>{
        {{"before, " + side.name, before},
         {"after, " + side.name, after},
         {fmt::format("difference, delta E {:.1f}", side.largest), heatMap(after, side.deltaE)}}};
  };
  auto large = panelsOf(mostChanged);
  large[2].first += fmt::format(" (red is {}, yellow is {})", kRedDeltaE, 2 * kRedDeltaE);
  for (int i = 0; i < 3; ++i) collage.add(i * kViewPx, 0, large[i].first, large[i].second);
  for (int column = 0; column < columns; ++column) {
    for (int row = 0; const auto& [label, image] : panelsOf(sides[column]))
      collage.add(column * kSmallPx, kGridTop + row++ * kRowHeight, label, halfSize(image));
  }
  return collage.picture();
}

/// Removes everything but the subject from the image, because the scenery depends on the bake's
/// seed, and the lens and the grain would hide changes.
void isolateSubject(Settings& settings) {
  settings.light.ground = false;
  settings.background = "none";
  settings.tiltDeg = settings.tiltDeg.value_or(0);
  settings.apertureMm = 0;
  // The renders are reduced before they are compared, so a mesh needs no supersampling.
  settings.supersample = std::max(settings.supersample, 1);
  settings.without.insert(settings.without.end(), {"glare", "grain", "sharpen"});
}

}  // namespace

Comparison compareLooks(std::unique_ptr<GpuBake> before, std::unique_ptr<GpuBake> after,
                        Settings settings) {
  isolateSubject(settings);
  std::array bakes = {std::move(before), std::move(after)};
  // Both bakes are drawn at one scale, so that a change of size shows.
  std::array<float, 2> radiiMm{};
  float extentMm = 0;
  bool areFlat = true;
  for (int i = 0; i < 2; ++i) {
    const Subject subject(bakes[i]->manifest().mapping, settings.mesh);
    MeshSettings meshSettings = settings.mesh;
    meshSettings.shape = subject.shape;
    const FeltMesh mesh(*bakes[i], meshSettings);
    const bool isFlat = subject.shape == MeshShape::plane;
    radiiMm[i] = mesh.radiusMm;
    // The nearer edge of a tilted swatch looks wider than the swatch does from the front.
    const float meshMm = isFlat ? 1.05F * mesh.radiusMm : mesh.boundingRadiusMm;
    extentMm = std::max(extentMm, 2 * (meshMm + bakes[i]->material().napHeightMm));
    areFlat = areFlat && isFlat;
    bakes[i]->useMaterialUniforms();  // The two bakes can then share their compiled shaders.
  }
  const float pxPerMm = kSubjectFraction * kViewPx / extentMm;

  const auto views = areFlat ? std::span<const Side>(kSwatchSides) : kAllSides;
  std::vector<SideImages> sides;
  for (const Side& view : views) sides.push_back({view.name});
  const Eigen::Quaternionf startRotation = settings.rotation;
  Renderer renderer(std::move(bakes[0]));
  for (int i = 0; i < 2; ++i) {
    if (i > 0) renderer.setBake(std::move(bakes[i]));
    settings.ballPx = 2 * radiiMm[i] * pxPerMm;
    for (std::size_t side = 0; side < sides.size(); ++side) {
      settings.rotation = rotationOf({views[side].pitchDeg, 0, 0}) *
                          rotationOf({0, views[side].yawDeg, 0}) * startRotation;
      renderer.draw(settings, {kViewPx, kViewPx});
      sides[side].renders[i] = readDisplayImage(renderer, {kViewPx, kViewPx});
    }
  }

  const float sigmaPx = std::clamp(kBlurMm * pxPerMm * kSmallPx / kViewPx, kMinBlurPx, kMaxBlurPx);
  forEachIndex(sides.size(), [&](std::size_t i) {
    SideImages& side = sides[i];
    side.deltaE = deltaEOf(side.renders[0], side.renders[1], sigmaPx);
    side.largest = std::ranges::max(side.deltaE.values);
  });
  const SideImages& mostChanged = *std::ranges::max_element(sides, {}, &SideImages::largest);
  return {comparisonPicture(sides, mostChanged), mostChanged.largest, mostChanged.name};
}

}  // namespace feltbake
