#include "maps/texel_grid.hpp"

#include "base/portable_math.hpp"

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

}  // namespace

TexelGrid::TexelGrid(const Config& config, int width)
    : mapping_(mappingNamed(config.mapping)),
      width_(width),
      height_(mapHeight(mapping_, width)),
      radiusMm_(config.ballRadiusMm),
      tileMm_(config.tileSizeMm),
      around_(sinCosTable(width_, 2 * kPi)),
      down_(sinCosTable(height_, kPi)) {}

double TexelGrid::texelMm() const {
  if (mapping_ == Mapping::tile) return tileMm_ / width_;
  return (mapping_ == Mapping::equirect ? 2 * kPi : 4.6) * radiusMm_ / width_;
}

Texels TexelGrid::texels(std::size_t first) const {
  Coordinates at;
  auto x = static_cast<int>(first % width_);
  auto y = static_cast<int>(first / width_);
  for (int i = 0; i < kBatch; ++i) {
    at[0][i] = x;
    at[1][i] = y;
    if (x + 1 < width_) {
      ++x;
    } else if (y + 1 < height_) {
      x = 0;
      ++y;
    }
  }
  Texels out;
  if (mapping_ == Mapping::octahedral) {
    placeOctahedral(at, out);
    return out;
  }
  out.stepU[0].fill(static_cast<float>(texelMm()));
  out.stepU[1].fill(0);
  out.stepV[0].fill(0);
  out.stepV[1].fill(static_cast<float>(-texelMm()));
  if (mapping_ == Mapping::equirect) {
    placeEquirect(at, out);
  } else {
    placeTile(at, out);
  }
  return out;
}

void TexelGrid::placeEquirect(const Coordinates& at, Texels& out) const {
  for (int i = 0; i < kBatch; ++i) {
    const auto [sinAround, cosAround] = around_[at[0][i]];
    const auto [sinDown, cosDown] = down_[at[1][i]];
    out.sites.normal[0][i] = -cosAround * sinDown;
    out.sites.normal[1][i] = cosDown;
    out.sites.normal[2][i] = sinAround * sinDown;
    out.stepU[0][i] *= sinDown;
  }
  out.sites.placeOnBall(radiusMm_);
}

void TexelGrid::placeOctahedral(const Coordinates& at, Texels& out) const {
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
    const double inverse = 1 / std::sqrt(p[0] * p[0] + p[1] * p[1] + p[2] * p[2]);
    for (int c = 0; c < 3; ++c) {
      out.sites.normal[c][i] = static_cast<float>(p[c] * inverse);
      alongU[c][i] = static_cast<float>((right[c] - p[c]) * inverse * radiusMm_ / kProbe);
      alongV[c][i] = static_cast<float>((below[c] - p[c]) * inverse * radiusMm_ / kProbe);
    }
  }
  out.sites.placeOnBall(radiusMm_);
  for (int i = 0; i < kBatch; ++i) {
    out.stepU[0][i] = dotAt(alongU, out.sites.east, i);
    out.stepU[1][i] = dotAt(alongU, out.sites.north, i);
    out.stepV[0][i] = dotAt(alongV, out.sites.east, i);
    out.stepV[1][i] = dotAt(alongV, out.sites.north, i);
  }
}

void TexelGrid::placeTile(const Coordinates& at, Texels& out) const {
  out.sites = {};
  out.sites.east[0].fill(1);
  out.sites.north[1].fill(1);
  out.sites.normal[2].fill(1);
  for (int i = 0; i < kBatch; ++i) {
    out.sites.positionMm[0][i] = static_cast<float>((at[0][i] + 0.5) * texelMm());
    out.sites.positionMm[1][i] = static_cast<float>((height_ - at[1][i] - 0.5) * texelMm());
  }
}

}  // namespace feltbake
