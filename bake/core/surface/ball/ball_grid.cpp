// The ball's two texel grids: equirectangular and octahedral.
//
// A texel's `stepU` and `stepV` are the offsets to its right and lower neighbours, as (east, north)
// in millimetres. A batch of vectors is indexed as [component][texel]. placeOnBall() derives
// positions and tangents from normals.
#include "base/widest.hpp"
#include "surface/kinds.hpp"

namespace feltbake {
namespace {

/// Returns the sine and cosine at the centres of `count` equal steps from 0 to `range` radians.
std::vector<std::array<float, 2>> sinCosTable(int count, double range) {
  std::vector<std::array<float, 2>> table;
  for (int i = 0; i < count; ++i) {
    const auto [sin, cos] = portable::sinCos(range * (i + 0.5) / count);
    table.push_back({static_cast<float>(sin), static_cast<float>(cos)});
  }
  return table;
}

/// Returns atan2(y, x) / 2π, accurate to 2e-6, in a form that vectorises (Abramowitz and Stegun
/// 4.4.47).
float atan2Revolutions(float y, float x) {
  const float t = std::min(std::abs(x), std::abs(y)) / std::max({std::abs(x), std::abs(y), 1e-20F});
  const float s = t * t;
  float revolutions =
      t / static_cast<float>(2 * kPi) *
      (0.999866F + s * (-0.3302995F + s * (0.180141F + s * (-0.085133F + s * 0.0208351F))));
  revolutions = std::abs(y) > std::abs(x) ? 0.25F - revolutions : revolutions;
  return std::copysign(x < 0 ? 0.5F - revolutions : revolutions, y);
}

class EquirectGrid : public TexelGrid {
 public:
  EquirectGrid(double radiusMm, int width)
      : radiusMm_(radiusMm),
        width_(width),
        azimuths_(sinCosTable(width, 2 * kPi)),
        polarAngles_(sinCosTable(width / 2, kPi)) {}

  [[nodiscard]] Texels texels(std::size_t first) const override {
    const TexelCoordinates coordinates = texelsFrom(first, width_, width_ / 2);
    Texels out;
    // Start with square texels, as at the equator. The loop narrows them toward the poles.
    out.setSquare(texelMm());
    for (int i = 0; i < kBatch; ++i) {
      const auto [sinAzimuth, cosAzimuth] = azimuths_[coordinates[0][i]];
      const auto [sinPolar, cosPolar] = polarAngles_[coordinates[1][i]];
      out.sites.normal[0][i] = -cosAzimuth * sinPolar;
      out.sites.normal[1][i] = cosPolar;
      out.sites.normal[2][i] = sinAzimuth * sinPolar;
      out.stepU[0][i] *= sinPolar;
    }
    // A batch that lies within one row is evenly spaced, so it records that spacing.
    if (coordinates[0].back() - coordinates[0].front() == kBatch - 1)
      out.sites.rowStepMm = out.stepU[0][0];
    placeOnBall(out.sites, radiusMm_);
    return out;
  }

  [[nodiscard]] MapPositions locate(const Sites& sites) const override {
    MapPositions positions;
    positions.heightMm.fill(static_cast<float>(texelMm()));
    const auto width = static_cast<float>(width_);
    // A row's length scales with the sine of its polar angle, which is also north's y component.
    const float minRowScale = polarAngles_[0][0];
    // withWidestVectors() runs the loop with the widest SIMD instructions that the CPU has.
    withWidestVectors([&] {
      const auto& [x, y, z] = sites.normal;
      for (int i = 0; i < kBatch; ++i) {
        const float azimuth = atan2Revolutions(z[i], -x[i]);
        positions.x[i] = (azimuth < 0 ? azimuth + 1 : azimuth) * width;
        positions.y[i] = atan2Revolutions(std::sqrt(x[i] * x[i] + z[i] * z[i]), y[i]) * width;
        positions.widthMm[i] = positions.heightMm[i] * std::max(sites.north[1][i], minRowScale);
      }
    });
    return positions;
  }

  [[nodiscard]] double texelMm() const override { return 2 * kPi * radiusMm_ / width_; }

 private:
  double radiusMm_;
  int width_;
  /// The sine and cosine of each column's azimuth and of each row's polar angle.
  std::vector<std::array<float, 2>> azimuths_, polarAngles_;
};

class OctahedralGrid : public TexelGrid {
 public:
  OctahedralGrid(double radiusMm, int width) : radiusMm_(radiusMm), width_(width) {}

  [[nodiscard]] Texels texels(std::size_t first) const override {
    const TexelCoordinates coordinates = texelsFrom(first, width_, width_);
    Texels out;
    Batch3 alongU;
    Batch3 alongV;
    const double step = 1.0 / width_;
    constexpr double kDifferenceStep = 0.25;  // The finite-difference step, in texels.
    for (int i = 0; i < kBatch; ++i) {
      const double u = (coordinates[0][i] + 0.5) * step;
      const double v = (coordinates[1][i] + 0.5) * step;
      const Vector3d p = octahedronAt(u, v);
      const Vector3d right = octahedronAt(u + kDifferenceStep * step, v);
      const Vector3d below = octahedronAt(u, v + kDifferenceStep * step);
      const double inverseLength = 1 / std::sqrt(dot(p, p));
      for (int c = 0; c < 3; ++c) {
        out.sites.normal[c][i] = static_cast<float>(p[c] * inverseLength);
        alongU[c][i] =
            static_cast<float>((right[c] - p[c]) * inverseLength * radiusMm_ / kDifferenceStep);
        alongV[c][i] =
            static_cast<float>((below[c] - p[c]) * inverseLength * radiusMm_ / kDifferenceStep);
      }
    }
    placeOnBall(out.sites, radiusMm_);
    for (int i = 0; i < kBatch; ++i) {
      out.stepU[0][i] = dotAt(alongU, out.sites.east, i);
      out.stepU[1][i] = dotAt(alongU, out.sites.north, i);
      out.stepV[0][i] = dotAt(alongV, out.sites.east, i);
      out.stepV[1][i] = dotAt(alongV, out.sites.north, i);
    }
    return out;
  }

  [[nodiscard]] MapPositions locate(const Sites& sites) const override {
    MapPositions positions;
    for (int i = 0; i < kBatch; ++i) {
      const Vector3d n = sites.normalAt(i);
      const Uv uv = uvOf(Mapping::octahedral, n);
      // A texel's solid angle is proportional to the cube of the direction's L1 norm.
      const double l1Norm = std::abs(n[0]) + std::abs(n[1]) + std::abs(n[2]);
      positions.x[i] = static_cast<float>(uv[0] * width_);
      positions.y[i] = static_cast<float>(uv[1] * width_);
      positions.widthMm[i] =
          static_cast<float>(2 * radiusMm_ / width_ * l1Norm * std::sqrt(l1Norm));
    }
    positions.heightMm = positions.widthMm;
    return positions;
  }

  /// The largest texel is at the centre of an octahedron's face, where its side is 2 * 3^(3/4), or
  /// about 4.6, times radius / width.
  [[nodiscard]] double texelMm() const override { return 4.6 * radiusMm_ / width_; }

 private:
  double radiusMm_;
  int width_;
};

}  // namespace

std::unique_ptr<TexelGrid> makeBallGrid(Mapping mapping, double radiusMm, int width) {
  if (mapping == Mapping::octahedral) return std::make_unique<OctahedralGrid>(radiusMm, width);
  return std::make_unique<EquirectGrid>(radiusMm, width);
}

}  // namespace feltbake
