#include "surface/mesh/parts.hpp"

namespace feltbake::meshing {
namespace {

/// In texels. For this far past a chart's border the surface runs on, so that a filter which
/// straddles the border reads what lies across it. Beyond, the border's values are drawn out.
constexpr float kRunOn = 2;
/// A texel this many times farther from any chart than from the last one searched for needs no
/// search of its own.
constexpr float kFarRatio = 6;
/// However a sliver is stretched, its texels count as no more than this many of the mean size.
constexpr float kLargestTexel = 64;

Vector3f noLongerThan(const Vector3f& a, float most) {
  if (dot(a, a) > square(most)) return a * (most / length(a));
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
    Place place;
    Shape::Slopes step;
    int searchFrom = 0;
    for (int i = 0; i < kBatch; ++i) {
      const Vector2f uv = {(static_cast<float>(at[0][i]) + 0.5F) / width,
                           (static_cast<float>(at[1][i]) + 0.5F) / width};
      const std::uint32_t last = place.triangle;
      const bool searches = i >= searchFrom || at[0][i] == 0;
      place = searches ? shape_.nearestToUv(uv, last) : shape_.placeOnUvTriangle(uv, last);
      if (i == 0 || place.triangle != last) step = stepsOn(place.triangle);
      shape_.setSite(place, out.sites, i);

      const Vector2f past = (uv - shape_.at(place, &DrawVertex::uv)) * width;
      if (searches) searchFrom = i + 1;
      if (dot(past, past) > 1e-4F) {
        const float gap = length(past);
        if (searches) searchFrom += static_cast<int>(gap / kFarRatio);
        const Vector2f run = past * std::min(1.0F, kRunOn / gap);
        store(vector3fAt(out.sites.positionMm, i) + step.perUMm * run.x() + step.perVMm * run.y(),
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

  [[nodiscard]] Spots locate(const Sites& sites) const override {
    Spots spots;
    for (int i = 0; i < kBatch; ++i) {
      const Vector2f texel =
          shape_.at(placeOf(sites, i), &DrawVertex::uv) * static_cast<float>(width_);
      const Shape::Slopes step = stepsOn(sites.triangle[i]);
      spots.x[i] = texel.x();
      spots.y[i] = texel.y();
      spots.widthMm[i] = std::max(length(step.perUMm), texelMm_ / kLargestTexel);
      spots.heightMm[i] = std::max(length(step.perVMm), texelMm_ / kLargestTexel);
    }
    return spots;
  }

  /// Of the mean density: one filter for the whole mesh leaves no step at a chart's border.
  [[nodiscard]] double texelMm() const override { return texelMm_; }

 private:
  [[nodiscard]] Shape::Slopes stepsOn(std::uint32_t triangle) const {
    const Shape::Slopes slopes = shape_.slopesOf(triangle);
    const float texel = 1 / static_cast<float>(width_);
    return {noLongerThan(slopes.perUMm * texel, kLargestTexel * texelMm_),
            noLongerThan(slopes.perVMm * texel, kLargestTexel * texelMm_)};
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
