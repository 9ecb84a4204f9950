// Samples a model's own colours (material colours, images and vertex colours) at sites, which are
// points on its surface. The colour either dyes the felt, or shows directly on a "bare" part, which
// has no felt. "Dye" here is the glossary's own colour: premultiplied RGBA that replaces
// `felt.color` where it is opaque.
#include "surface/mesh/paint.hpp"

#include <map>

#include "texture/resample.hpp"

namespace feltbake::meshing {
namespace {

/// The model's images are shrunk to about this many pixels in total, which is 270 MB with mips.
constexpr double kMaxPixels = 3 * 2048 * 2048;

double wrapped(double t, ImageWrap wrap) {
  if (wrap == ImageWrap::repeat) return t - std::floor(t);
  return wrap == ImageWrap::clamp ? clamp01(t) : std::abs(t - 2 * std::floor(t / 2 + 0.5));
}

}  // namespace

FloatImage decodeImageOf(const ModelMaterial& material, const Model& model,
                         const MeshServices& services, int longestSide) {
  const ImageUse use = material.alpha == ImageAlpha::opaque ? ImageUse::opaque : ImageUse::color;
  return withErrorContext(fmt::format("the image of material \"{}\"", material.name), [&] {
    return services.decodeImage(model.images[material.image], use, model.imageMetadata,
                                longestSide);
  });
}

std::array<float, 4> sampleImageOf(const ModelMaterial& material, const FloatImage& image,
                                   const Vector2f& uv) {
  const auto [wrapU, wrapV] = material.wrap;
  const bool repeats = wrapU == ImageWrap::repeat && wrapV == ImageWrap::repeat;
  // The `tile` mapping filters across the image's edges, and the `mesh` mapping clamps there.
  return image.sample(repeats ? Mapping::tile : Mapping::mesh,
                      {wrapped(uv.x(), wrapU), wrapped(uv.y(), wrapV)});
}

Paint::Paint(const Model& model, const WorkMesh& mesh, const MeshConfig& config,
             const MeshServices& services)
    : materialOf_(mesh.materialOf) {
  for (const WorkVertex& vertex : mesh.vertices)
    vertices_.push_back({vertex.imageUv, vertex.color});
  const double pixelsEach =
      kMaxPixels / static_cast<double>(std::max<std::size_t>(model.images.size(), 1));
  // Materials share mip chains, keyed by the image's index and by whether its alpha is ignored.
  std::map<std::pair<int, bool>, std::shared_ptr<std::vector<FloatImage>>> decoded;
  for (const ModelMaterial& material : model.materials) {
    // A `painted` material has an image or vertex colours, and a `plain` one has a constant colour.
    const bool dyesFelt =
        (material.source == ColorSource::painted && config.dye != MeshDye::none) ||
        (material.source == ColorSource::plain && config.dye == MeshDye::all);
    const bool isBare = material.isBare || contains(config.bare, material.name);
    PaintMaterial& paint = materials_.emplace_back(PaintMaterial{material, isBare, dyesFelt});
    if (material.image < 0 || !(paint.isBare || dyesFelt)) continue;
    auto& mips = decoded[{material.image, material.alpha == ImageAlpha::opaque}];
    if (!mips) {
      mips = std::make_shared<std::vector<FloatImage>>();
      mips->push_back(
          decodeImageOf(material, model, services, static_cast<int>(std::sqrt(pixelsEach)) + 1));
      while (mips->back().pixels() > 1) {
        const FloatImage& last = mips->back();
        mips->push_back(shrinkImage(last, (last.width + 1) / 2, (last.height + 1) / 2));
      }
    }
    paint.mips = mips;
  }
}

std::array<float, 4> Paint::sample(const PaintMaterial& paint, const Vector2f& uv,
                                   double wantedPixels) {
  if (!paint.mips) return {1, 1, 1, 1};
  const std::vector<FloatImage>& levels = *paint.mips;
  std::size_t level = 0;
  while (level + 1 < levels.size() &&
         static_cast<double>(levels[level + 1].pixels()) >= wantedPixels)
    ++level;
  const auto [r, g, b, alpha] = sampleImageOf(paint.material, levels[level], uv);
  // The surface that remains after an alpha mask has been cut is opaque.
  if (paint.material.alpha == ImageAlpha::mask && alpha > 0)
    return {r / alpha, g / alpha, b / alpha, 1};
  return {r, g, b, alpha};
}

void Paint::apply(const Shape& shape, const Sites& sites, double texelMm,
                  ModelAppearance& appearance) const {
  for (int i = 0; i < kBatch; ++i) {
    const auto [t, weights] = meshPointOf(sites, i);
    const PaintMaterial& paint = materials_[materialOf_[t]];
    if (!paint.isBare && !paint.dyesFelt) continue;
    const Triangle& triangle = shape.mesh().triangles[t];
    const Vector3f tint = blend(cornersOf(vertices_, triangle, &PaintVertex::color), weights);
    // The mip level is chosen for each triangle, because a large face and a tiny one may both show
    // a whole image.
    const std::array<Vector2f, 3> uvs = cornersOf(vertices_, triangle, &PaintVertex::imageUv);
    // This is the surface area that the whole image would cover at this triangle's scale.
    const double imageMm2 = length(areaVector(shape.corners(t, &DrawVertex::positionMm))) /
                            (std::abs(signedArea(uvs)) + 1e-20);
    const std::array<float, 4> pixel =
        sample(paint, blend(uvs, weights), imageMm2 / square(texelMm));
    const float alpha = clamp01(pixel[3]);
    for (int c = 0; c < 3; ++c) {
      const float factor = tint[c] * paint.material.color[c];
      // A bare part composites its premultiplied image over white.
      if (paint.isBare) appearance.bareColor[c][i] = clamp01((pixel[c] + 1 - alpha) * factor);
      if (!paint.isBare) appearance.dye[c][i] = std::min(clamp01(pixel[c] * factor), alpha);
    }
    appearance.dye[3][i] = paint.isBare ? 0 : alpha;
    appearance.bare[i] = paint.isBare ? 1 : 0;
    appearance.bareRoughness[i] = clamp01(paint.material.roughness);
  }
}

}  // namespace feltbake::meshing
