#include "export/common/stray_cover.hpp"

namespace feltbake {
namespace {

/// A short piece of a stray.
struct Piece {
  Vector3d middleMm;
  Vector3d spanMm;
  double widthMm;
};

/// Cuts the strays into pieces that are at most `stepMm` long.
std::vector<Piece> piecesOf(const std::vector<Strand>& strays, double stepMm) {
  std::vector<Piece> pieces;
  for (const Strand& stray : strays) {
    if (stray.kind == StrandKind::fuzz) continue;
    for (std::size_t i = 1; i < stray.pointsMm.size(); ++i) {
      const Vector3d fromMm = Vector3f(stray.pointsMm[i - 1].data()).cast<double>();
      const Vector3d segmentMm = Vector3f(stray.pointsMm[i].data()).cast<double>() - fromMm;
      // The limit bounds the work on a damaged file. No baked segment reaches it.
      constexpr double kMaxPieces = 64;
      const double count = std::min(std::ceil(segmentMm.norm() / stepMm), kMaxPieces);
      for (int k = 0; k < count; ++k)
        pieces.push_back(
            {fromMm + segmentMm * ((k + 0.5) / count), segmentMm / count, stray.widthMm});
    }
  }
  return pieces;
}

/// Adds a piece that covers `texels` square texels at `uv`. It is spread over `columns` texels of
/// its row, because those near a pole are narrow.
void splat(FloatImage& image, const Uv& uv, double texels, int columns) {
  const auto wrapped = [](double position, int size) {
    return static_cast<int>(position - std::floor(position / size) * size) % size;
  };
  const int y = wrapped(uv[1] * image.height, image.height);
  for (int k = 0; k < columns; ++k) {
    float& cover =
        image.at(wrapped(uv[0] * image.width + k - (columns - 1) / 2.0, image.width), y, 0);
    cover = std::min(cover + static_cast<float>(texels), 1.0F);
  }
}

}  // namespace

FloatImage strayCover(const Bake& bake, const Surface& surface, int width) {
  const Layout& layout = surface.layout();
  const double texelMm = layout.widthMm / width;
  const std::vector<Piece> pieces = piecesOf(loadStrays(bake), texelMm / 2);
  FloatImage image(width, mapHeight(layout.mapping, width), 1);
  for (std::size_t first = 0; first < pieces.size(); first += kBatch) {
    const std::span<const Piece> batch =
        std::span(pieces).subspan(first, std::min<std::size_t>(kBatch, pieces.size() - first));
    std::vector<Vector3d> pointsMm;
    for (const Piece& piece : batch) pointsMm.emplace_back(piece.middleMm + surface.facts.centreMm);
    const Sites sites = surface.sitesNear(pointsMm);
    for (int i = 0; const Piece& piece : batch) {
      const Uv uv = layout.uvAt(sites, i);
      const double areaMm2 = piece.widthMm * piece.spanMm.cross(sites.normalAt(i++)).norm();
      const double columns = 1 / std::max(layout.rowLengthFraction(uv[1]), 1.0 / width);
      splat(image, uv, areaMm2 / (texelMm * texelMm) * columns / std::round(columns),
            static_cast<int>(std::lround(columns)));
    }
  }
  return image;
}

}  // namespace feltbake
