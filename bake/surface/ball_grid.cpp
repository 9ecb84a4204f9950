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
    placeOnBall(out.sites, radiusMm_);
    return out;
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
      const Direction p = octahedronAt(u, v);
      const Direction right = octahedronAt(u + kProbe * step, v);
      const Direction below = octahedronAt(u, v + kProbe * step);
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
