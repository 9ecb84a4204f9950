#include "base/widest.hpp"
#include "surface/kinds.hpp"

namespace feltbake {
namespace {

std::vector<std::array<float, 2>> sinCosTable(int count, double range) {
  std::vector<std::array<float, 2>> table;
  for (int i = 0; i < count; ++i) {
    const auto [sin, cos] = portable::sinCos(range * (i + 0.5) / count);
    table.push_back({static_cast<float>(sin), static_cast<float>(cos)});
  }
  return table;
}

/// atan2(y, x) in turns, to 2e-6, in a form that vectorizes (Abramowitz and Stegun 4.4.47).
float turnsOf(float y, float x) {
  const float t = std::min(std::abs(x), std::abs(y)) / std::max({std::abs(x), std::abs(y), 1e-20F});
  const float s = t * t;
  float turns =
      t / static_cast<float>(2 * kPi) *
      (0.999866F + s * (-0.3302995F + s * (0.180141F + s * (-0.085133F + s * 0.0208351F))));
  turns = std::abs(y) > std::abs(x) ? 0.25F - turns : turns;
  return std::copysign(x < 0 ? 0.5F - turns : turns, y);
}

class EquirectGrid : public TexelGrid {
 public:
  EquirectGrid(double radiusMm, int width)
      : radiusMm_(radiusMm),
        width_(width),
        around_(sinCosTable(width, 2 * kPi)),
        down_(sinCosTable(width / 2, kPi)) {}

  [[nodiscard]] Texels texels(std::size_t first) const override {
    const TexelCoordinates at = texelsFrom(first, width_, width_ / 2);
    Texels out;
    out.setSquare(texelMm());
    for (int i = 0; i < kBatch; ++i) {
      const auto [sinAround, cosAround] = around_[at[0][i]];
      const auto [sinDown, cosDown] = down_[at[1][i]];
      out.sites.normal[0][i] = -cosAround * sinDown;
      out.sites.normal[1][i] = cosDown;
      out.sites.normal[2][i] = sinAround * sinDown;
      out.stepU[0][i] *= sinDown;
    }
    if (at[0].back() - at[0].front() == kBatch - 1) out.sites.rowStepMm = out.stepU[0][0];
    placeOnBall(out.sites, radiusMm_);
    return out;
  }

  [[nodiscard]] Spots locate(const Sites& sites) const override {
    Spots spots;
    spots.heightMm.fill(static_cast<float>(texelMm()));
    const auto width = static_cast<float>(width_);
    const float narrowest = down_[0][0];
    withWidestVectors([&] {
      const auto& [x, y, z] = sites.normal;
      for (int i = 0; i < kBatch; ++i) {
        const float around = turnsOf(z[i], -x[i]);
        spots.x[i] = (around < 0 ? around + 1 : around) * width;
        spots.y[i] = turnsOf(std::sqrt(x[i] * x[i] + z[i] * z[i]), y[i]) * width;
        spots.widthMm[i] = spots.heightMm[i] * std::max(sites.north[1][i], narrowest);
      }
    });
    return spots;
  }

  [[nodiscard]] double texelMm() const override { return 2 * kPi * radiusMm_ / width_; }

 private:
  double radiusMm_;
  int width_;
  std::vector<std::array<float, 2>> around_, down_;  ///< sine and cosine, by column and by row
};

class OctahedralGrid : public TexelGrid {
 public:
  OctahedralGrid(double radiusMm, int width) : radiusMm_(radiusMm), width_(width) {}

  [[nodiscard]] Texels texels(std::size_t first) const override {
    const TexelCoordinates at = texelsFrom(first, width_, width_);
    Texels out;
    Batch3 alongU;
    Batch3 alongV;
    const double step = 1.0 / width_;
    constexpr double kProbe = 0.25;  // of a texel
    for (int i = 0; i < kBatch; ++i) {
      const double u = (at[0][i] + 0.5) * step;
      const double v = (at[1][i] + 0.5) * step;
      const Vector3d p = octahedronAt(u, v);
      const Vector3d right = octahedronAt(u + kProbe * step, v);
      const Vector3d below = octahedronAt(u, v + kProbe * step);
      const double inverse = 1 / std::sqrt(dot(p, p));
      for (int c = 0; c < 3; ++c) {
        out.sites.normal[c][i] = static_cast<float>(p[c] * inverse);
        alongU[c][i] = static_cast<float>((right[c] - p[c]) * inverse * radiusMm_ / kProbe);
        alongV[c][i] = static_cast<float>((below[c] - p[c]) * inverse * radiusMm_ / kProbe);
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

  [[nodiscard]] Spots locate(const Sites& sites) const override {
    Spots spots;
    for (int i = 0; i < kBatch; ++i) {
      const Vector3d n = sites.normalAt(i);
      const Uv uv = uvOf(Mapping::octahedral, n);
      const double nearness = std::abs(n[0]) + std::abs(n[1]) + std::abs(n[2]);
      spots.x[i] = static_cast<float>(uv[0] * width_);
      spots.y[i] = static_cast<float>(uv[1] * width_);
      spots.widthMm[i] =
          static_cast<float>(2 * radiusMm_ / width_ * nearness * std::sqrt(nearness));
    }
    spots.heightMm = spots.widthMm;
    return spots;
  }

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
