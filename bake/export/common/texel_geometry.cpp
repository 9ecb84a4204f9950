#include "export/common/texel_geometry.hpp"

namespace feltbake {
namespace {

/// Fills a row by recursive subdivision, which evaluates more texels wherever the geometry bends
/// sharply or jumps: near a pole, where u wraps, and between the faces of a cube.
class RowGeometry {
 public:
  RowGeometry(const BakedSurface& surface, const Atlas& atlas, int width, int y)
      : surface_(surface),
        atlas_(atlas),
        texelUv_(1.0 / width, 1.0 / atlas.heightFor(width)),
        texelMm_(surface.shape().layout().widthMm / width),
        v_((y + 0.5) * texelUv_.y()),
        row_(width) {
    // These are the errors allowed in the middle of a span. Its two halves are then interpolated
    // separately, which leaves a quarter of the error.
    constexpr double kTexels = 0.25;
    constexpr double kRadians = 0.02;
    constexpr double kSizeFraction = 0.02;
    const double uv = kTexels / width;
    const double tileUv = kTexels * texelMm_ / surface.material().napTileMm;
    tolerances_ << uv, uv, kRadians, kSizeFraction * texelMm_, tileUv, tileUv, kRadians, kRadians;
  }

  std::vector<TexelGeometry> compute() && {
    constexpr int kMaxSpan = 32;
    const int last = static_cast<int>(row_.size()) - 1;
    evaluate(0);
    for (int from = 0; from < last; from += kMaxSpan) {
      const int to = std::min(from + kMaxSpan, last);
      evaluate(to);
      fillBetween(from, to);
    }
    return std::move(row_);
  }

 private:
  using Values = decltype(TexelGeometry::values);

  void fillBetween(int from, int to) {
    if (to - from < 2) return;
    const int middle = (from + to) / 2;
    evaluate(middle);
    const Values error = row_[middle].values - interpolate(from, to, middle);
    if ((error.cwiseAbs().colwise().maxCoeff().array() > tolerances_).any()) {
      fillBetween(from, middle);
      fillBetween(middle, to);
      return;
    }
    for (int x = from + 1; x < middle; ++x) row_[x].values = interpolate(from, middle, x);
    for (int x = middle + 1; x < to; ++x) row_[x].values = interpolate(middle, to, x);
  }

  [[nodiscard]] Values interpolate(int from, int to, int x) const {
    const double weight = static_cast<double>(x - from) / (to - from);
    return row_[from].values + (row_[to].values - row_[from].values) * weight;
  }

  void evaluate(int x) {
    const auto set = [&](int column, const Vector2d& value) { row_[x].values.col(column) = value; };
    const Uv atlasUv = {(x + 0.5) * texelUv_.x(), v_};
    const Uv uv = atlas_.layoutAt(atlasUv);
    set(TexelGeometry::layoutUv, Vector2d(uv.data()));
    set(TexelGeometry::mapUv, Vector2d(surface_.shape().layout().mapUvOf(uv).data()));
    if (surface_.model() != nullptr) {
      // A model's mesh shares its tangents with the maps, and its texels are nearly even.
      set(TexelGeometry::tangent, {1, 0});
      set(TexelGeometry::sizeMm, {texelMm_, texelMm_});
      return;
    }
    const SurfaceFrame frame = surface_.frameAt(uv);
    const Vector3d tangent = atlas_.tangentAt(atlasUv, frame);
    set(TexelGeometry::tangent,
        {tangent.dot(frame.east), tangent.dot(frame.normal.cross(frame.east))});
    // Returns the length on the surface of one texel along an axis of the atlas.
    const auto lengthMm = [&](int axis) {
      constexpr double kEpsilon = 0.01;
      Uv moved = atlasUv;
      moved[axis] += kEpsilon * texelUv_[axis];
      const Vector3d stepMm =
          surface_.frameAt(atlas_.layoutAt(moved)).positionMm - frame.positionMm;
      return std::max(stepMm.norm() / kEpsilon, 1e-9);
    };
    set(TexelGeometry::sizeMm, {lengthMm(0), lengthMm(1)});
    for (const bool isFront : {true, false}) {
      const Vector2d tileUv(surface_.napUv(uv, isFront).data());
      // The mapping preserves angles, so the direction of east is enough to orient the lay.
      const Vector2d toEast(surface_.napUv({uv[0] + 1e-6, uv[1]}, isFront).data());
      set(isFront ? TexelGeometry::frontTileUv : TexelGeometry::backTileUv, tileUv);
      set(isFront ? TexelGeometry::frontTileEast : TexelGeometry::backTileEast,
          (toEast - tileUv).normalized());
    }
  }

  const BakedSurface& surface_;
  const Atlas& atlas_;
  Vector2d texelUv_;  ///< The size of a texel in the atlas's UVs.
  double texelMm_;    ///< The nominal size of a texel on the surface.
  double v_;
  Eigen::Array<double, 1, TexelGeometry::columnCount> tolerances_;
  std::vector<TexelGeometry> row_;
};

}  // namespace

std::vector<TexelGeometry> geometryOfRow(const BakedSurface& surface, const Atlas& atlas, int width,
                                         int y) {
  return RowGeometry(surface, atlas, width, y).compute();
}

}  // namespace feltbake
