// The Surface for the `tile` mapping: a flat square swatch that repeats in x and y. "Tile" here
// means that swatch, and not the nap's tile. `Uv` is any pair of doubles, and a PrintFrame
// positions one copy of a decal.
#include "surface/surface.hpp"

namespace feltbake {
namespace {

/// Returns sites at the origin, with the tangent along +X and the normal along +Z.
Sites flatSites() {
  Sites sites{};
  sites.east[0].fill(1);
  sites.north[1].fill(1);
  sites.normal[2].fill(1);
  return sites;
}

class TileGrid : public TexelGrid {
 public:
  TileGrid(double sizeMm, int width) : texelMm_(sizeMm / width), width_(width) {}

  [[nodiscard]] Texels texels(std::size_t first) const override {
    const TexelCoordinates coordinates = texelsFrom(first, width_, width_);
    Texels out{flatSites(), {}, {}};
    // Every texel is a square of the same size on the surface.
    out.setSquare(texelMm_);
    for (int i = 0; i < kBatch; ++i) {
      out.sites.positionMm[0][i] = static_cast<float>((coordinates[0][i] + 0.5) * texelMm_);
      out.sites.positionMm[1][i] =
          static_cast<float>((width_ - coordinates[1][i] - 0.5) * texelMm_);
    }
    return out;
  }

  [[nodiscard]] MapPositions locate(const Sites& sites) const override {
    const auto texelMm = static_cast<float>(texelMm_);
    MapPositions positions;
    positions.widthMm.fill(texelMm);
    positions.heightMm.fill(texelMm);
    for (int i = 0; i < kBatch; ++i) {
      positions.x[i] = sites.positionMm[0][i] / texelMm;
      positions.y[i] = static_cast<float>(width_) - sites.positionMm[1][i] / texelMm;
    }
    return positions;
  }

  [[nodiscard]] double texelMm() const override { return texelMm_; }

 private:
  double texelMm_;
  int width_;
};

class Tile : public Surface, Layout, Sheets {
 public:
  explicit Tile(double sizeMm)
      : Surface({.mapping = Mapping::tile,
                 .summary = fmt::format("a swatch {} mm square", static_cast<float>(sizeMm)),
                 .sizeMm = sizeMm,
                 .areaMm2 = sizeMm * sizeMm,
                 // kNoSeamMm is the large distance that is stored where there is no seam.
                 .maxSeamDistanceMm = kNoSeamMm,
                 .mapSizeMm = {sizeMm, sizeMm},
                 .centreMm = {sizeMm / 2, sizeMm / 2, 0},
                 .periodMm = sizeMm}),
        Layout(Mapping::tile, sizeMm),
        sizeMm_(sizeMm) {}

  [[nodiscard]] std::unique_ptr<TexelGrid> grid(int width) const override {
    return std::make_unique<TileGrid>(sizeMm_, width);
  }
  [[nodiscard]] const Layout& layout() const override { return *this; }
  [[nodiscard]] const Sheets* sheets() const override { return this; }

  [[nodiscard]] Uv uvAt(const Sites& sites, int i) const override {
    return {sites.positionMm[0][i] / sizeMm_, 1 - sites.positionMm[1][i] / sizeMm_};
  }
  [[nodiscard]] SurfaceFrame frameAt(const Uv& uv) const override {
    // The fields are the position, the normal and the tangent.
    return {{(uv[0] - 0.5) * sizeMm_, (0.5 - uv[1]) * sizeMm_, 0}, {0, 0, 1}, {1, 0, 0}};
  }

  [[nodiscard]] std::vector<PrintFrame> placeDecal(const Decal& decal) const override {
    const auto [sin, cos] = portable::sinCos(decal.angleDeg * kRadiansPerDegree);
    // The fields are the print's centre, normal, right and up.
    return {{{decal.xMm, decal.yMm, 0}, {0, 0, 1}, {cos, sin, 0}, {-sin, cos, 0}}};
  }

  /// A decal's position is measured from the centre of the tile, and the decal wraps around the
  /// tile's edges.
  [[nodiscard]] Uv offsetInPrintMm(const PrintFrame& print, const Sites& sites,
                                   int i) const override {
    const Vector3d offset = {wrapped(sites.positionMm[0][i] - print.centreMm[0]) - sizeMm_ / 2,
                             wrapped(sites.positionMm[1][i] - print.centreMm[1]) - sizeMm_ / 2, 0};
    return {dot(offset, print.right), dot(offset, print.up)};
  }

  [[nodiscard]] Vector3d randomPointMm(Random& random) const override {
    return {random.uniform(0, sizeMm_), random.uniform(0, sizeMm_), 0};
  }

  [[nodiscard]] Sites sitesNear(std::span<const Vector3d> pointsMm) const override {
    Sites sites = flatSites();
    for (std::size_t i = 0; i < kBatch; ++i) {
      const Vector3d& point = pointsMm[std::min(i, pointsMm.size() - 1)];
      for (int c = 0; c < 2; ++c) sites.positionMm[c][i] = static_cast<float>(wrapped(point[c]));
    }
    return sites;
  }

  [[nodiscard]] Vector3d pointAboveMm(const Vector3d& pointMm, double heightMm) const override {
    return {pointMm[0], pointMm[1], heightMm};
  }

  /// Returns the flat sheets that make up the surface. The whole swatch is one.
  [[nodiscard]] std::vector<Sheet> all() const override {
    return {{.isFront = true, .fromMm = {0, 0}, .toMm = {sizeMm_, sizeMm_}}};
  }
  [[nodiscard]] Uv sheetMmOf(const Uv& uv, bool /*isFront*/) const override {
    return {uv[0] * sizeMm_, uv[1] * sizeMm_};
  }
  [[nodiscard]] std::optional<Uv> layoutUvOf(const Uv& sheetMm, bool /*isFront*/) const override {
    const Uv uv = {sheetMm[0] / sizeMm_, sheetMm[1] / sizeMm_};
    const bool isInside = std::min(uv[0], uv[1]) >= 0 && std::max(uv[0], uv[1]) <= 1;
    return isInside ? std::optional(uv) : std::nullopt;
  }

 private:
  [[nodiscard]] double wrapped(double mm) const { return mm - sizeMm_ * std::floor(mm / sizeMm_); }

  double sizeMm_;
};

}  // namespace

std::unique_ptr<Surface> makeTile(double sizeMm) {
  return std::make_unique<Tile>(sizeMm);
}

}  // namespace feltbake
