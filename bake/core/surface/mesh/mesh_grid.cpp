// The TexelGrid of a mesh, which finds the surface point under each texel of its UV layout.
//
// `Shape` is the mesh with its spatial queries, and its at() interpolates a vertex field at a
// MeshPoint (a triangle and barycentric weights). A texel's `stepU` and `stepV` are the offsets to
// its right and lower neighbours, as (east, north) in millimetres.
#include "surface/mesh/parts.hpp"

namespace feltbake::meshing {
namespace {

/// The surface is extrapolated for this many texels past a chart's border, so that a filter that
/// straddles the border reads the felt on its other side. Texels farther out repeat those values.
constexpr float kExtrapolatedTexels = 2;
/// A texel that is d texels from every chart lets the next d / kSearchSkipRatio texels reuse its
/// triangle without a search.
constexpr float kSearchSkipRatio = 6;
/// A texel's size is clamped to within this factor of the mean, however stretched its triangle is.
constexpr float kMaxTexelStretch = 64;

Vector3f clampLength(const Vector3f& a, float maxLength) {
  if (dot(a, a) > square(maxLength)) return a * (maxLength / length(a));
  return a;
}

class MeshGrid : public TexelGrid {
 public:
  MeshGrid(const Shape& shape, int width)
      : shape_(shape), width_(width), texelMm_(static_cast<float>(shape.mapSideMm() / width)) {}

  [[nodiscard]] Texels texels(std::size_t first) const override {
    const TexelCoordinates at = texelsFrom(first, width_, width_);
    const auto width = static_cast<float>(width_);
    Texels out;
    MeshPoint point;
    Shape::UvDerivatives step;
    int nextSearch = 0;
    for (int i = 0; i < kBatch; ++i) {
      const Vector2f uv = {(static_cast<float>(at[0][i]) + 0.5F) / width,
                           (static_cast<float>(at[1][i]) + 0.5F) / width};
      const std::uint32_t previousTriangle = point.triangle;
      const bool searches = i >= nextSearch || at[0][i] == 0;
      point = searches ? shape_.nearestToUv(uv, previousTriangle)
                       : shape_.nearestOnUvTriangle(uv, previousTriangle);
      if (i == 0 || point.triangle != previousTriangle) step = texelStepsOn(point.triangle);
      shape_.setSite(point, out.sites, i);

      // This is how far the texel's centre lies outside its triangle, in texels.
      const Vector2f overshoot = (uv - shape_.at(point, &DrawVertex::uv)) * width;
      if (searches) nextSearch = i + 1;
      if (dot(overshoot, overshoot) > 1e-4F) {
        const float gap = length(overshoot);
        if (searches) nextSearch += static_cast<int>(gap / kSearchSkipRatio);
        const Vector2f extrapolation = overshoot * std::min(1.0F, kExtrapolatedTexels / gap);
        store(vector3fAt(out.sites.positionMm, i) + step.perUMm * extrapolation.x() +
                  step.perVMm * extrapolation.y(),
              out.sites.positionMm, i);
      }
      const Vector3f east = vector3fAt(out.sites.east, i);
      const Vector3f north = vector3fAt(out.sites.north, i);
      out.stepU[0][i] = dot(step.perUMm, east);
      out.stepU[1][i] = dot(step.perUMm, north);
      out.stepV[0][i] = dot(step.perVMm, east);
      out.stepV[1][i] = dot(step.perVMm, north);
    }
    return out;
  }

  [[nodiscard]] MapPositions locate(const Sites& sites) const override {
    MapPositions positions;
    for (int i = 0; i < kBatch; ++i) {
      const Vector2f texel =
          shape_.at(meshPointOf(sites, i), &DrawVertex::uv) * static_cast<float>(width_);
      const Shape::UvDerivatives step = texelStepsOn(sites.triangle[i]);
      positions.x[i] = texel.x();
      positions.y[i] = texel.y();
      positions.widthMm[i] = std::max(length(step.perUMm), texelMm_ / kMaxTexelStretch);
      positions.heightMm[i] = std::max(length(step.perVMm), texelMm_ / kMaxTexelStretch);
    }
    return positions;
  }

  /// Returns the mean texel size. Using one filter width for the whole mesh avoids a visible step
  /// at chart borders.
  [[nodiscard]] double texelMm() const override { return texelMm_; }

 private:
  /// Returns the 3D offsets, in millimetres, of one texel in u and of one texel in v.
  [[nodiscard]] Shape::UvDerivatives texelStepsOn(std::uint32_t triangle) const {
    const Shape::UvDerivatives derivatives = shape_.uvDerivativesOf(triangle);
    const float texel = 1 / static_cast<float>(width_);
    return {clampLength(derivatives.perUMm * texel, kMaxTexelStretch * texelMm_),
            clampLength(derivatives.perVMm * texel, kMaxTexelStretch * texelMm_)};
  }

  const Shape& shape_;
  int width_;
  float texelMm_;
};

}  // namespace

std::unique_ptr<TexelGrid> makeMeshGrid(const Shape& shape, int width) {
  return std::make_unique<MeshGrid>(shape, width);
}

}  // namespace feltbake::meshing
