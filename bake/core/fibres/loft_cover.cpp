// Rasterises the loft into the loftCover map, as seen from straight above.
//
// The loft is the sparse, loose fibres above the nap.
#include "fibres/loft.hpp"

#include "base/widest.hpp"

namespace feltbake {
namespace {

/// A fibre's point in the map. Its `x` and `y` are in texels. Its `widthMm` and `heightMm` are the
/// size on the surface of one texel there, and not of the fibre. Its `visibleWidthMm` is the
/// fibre's own width, reduced where the fibre is hidden or inked.
using MapPoint = GrownLoft::MapPoint;

/// The number of texels in a band, which is the run of rows that is drawn at one time. It bounds
/// the memory that the widest maps need.
constexpr int kBandTexels = 1 << 22;
constexpr float kSampleTexels = 0.9F;  // The maximum spacing of samples along a segment.

/// A horizontal band of the map, which accumulates the fibres' area as a fraction of each texel's.
class Band {
 public:
  /// `shape` is that of the whole map, and `top` is the map's row at which the band starts.
  Band(const TextureShape& shape, Mapping mapping, int top, int rows)
      : shape_(shape), mapping_(mapping), top_(top), image_(shape.width, rows, 1) {}

  /// Draws one segment as a row of bilinear splats. `lengthMm` is the segment's length in 3D.
  void draw(const MapPoint& from, MapPoint to, float lengthMm) {
    const auto width = static_cast<float>(shape_.width);
    const auto height = static_cast<float>(shape_.height);
    if (from.visibleWidthMm + to.visibleWidthMm == 0) return;
    // Take the shorter way around a map that wraps.
    to.x -= width * std::floor((to.x - from.x) / width + 0.5F);
    to.y -= height * std::floor((to.y - from.y) / height + 0.5F);
    // This is the segment's length along the surface, as seen from above.
    const float projectedMm =
        std::sqrt(square((to.x - from.x) * std::min(from.widthMm, to.widthMm)) +
                  square((to.y - from.y) * from.heightMm));
    // Skip a segment whose ends lie on opposite sides of a cut in the map.
    if (projectedMm > 3 * lengthMm) return;
    const int samples =
        1 + static_cast<int>(std::min(projectedMm / (kSampleTexels * from.heightMm), 255.0F));
    const float sampleWeight = 1 / static_cast<float>(samples);
    // Near a pole, texels are narrow, so each sample is spread over `span` columns.
    const int span =
        std::clamp(static_cast<int>(from.heightMm / from.widthMm + 0.4F), 1, shape_.width / 2);
    // This is the fraction of a texel that one splat covers, per millimetre of the fibre's width.
    const float perMm = std::min(projectedMm, lengthMm) * sampleWeight /
                        (from.widthMm * from.heightMm * static_cast<float>(span));
    for (int i = 0; i < samples; ++i) {
      const float along = (static_cast<float>(i) + 0.5F) * sampleWeight;
      for (int k = 0; k < span; ++k) {
        splat(mix(from.x, to.x, along) + static_cast<float>(2 * k - span) / 2,
              mix(from.y, to.y, along) - 0.5F,
              mix(from.visibleWidthMm, to.visibleWidthMm, along) * perMm);
      }
    }
  }

  /// Converts the summed area to coverage, which is lower because crossing fibres overlap.
  FloatImage& coverage() {
    for (float& area : image_.values) area /= 1 + 0.5F * area;
    return image_;
  }

 private:
  // Adds `area` to the four texels around (x, y), with bilinear weights.
  void splat(float x, float y, float area) {
    const float left = std::floor(x);
    const float top = std::floor(y);
    const std::array<float, 2> weightsX = {1 - (x - left), x - left};
    const std::array<float, 2> weightsY = {area * (1 - (y - top)), area * (y - top)};
    const int column = static_cast<int>(left);
    if (const int row = static_cast<int>(top) - top_;
        column >= 0 && column + 1 < image_.width && row >= 0 && row + 1 < image_.height) {
      for (int corner = 0; corner < 4; ++corner)
        image_.at(column + corner % 2, row + corner / 2, 0) +=
            weightsX[corner % 2] * weightsY[corner / 2];
      return;
    }
    for (int corner = 0; corner < 4; ++corner) {
      std::array<int, 2> at = {column + corner % 2, static_cast<int>(top) + corner / 2};
      if (at[0] < 0 || at[0] >= shape_.width || at[1] < 0 || at[1] >= shape_.height)
        at = wrapTexel(mapping_, at[0], at[1], shape_.width, shape_.height);
      const int row = at[1] - top_;
      if (row >= 0 && row < image_.height)
        image_.at(at[0], row, 0) += weightsX[corner % 2] * weightsY[corner / 2];
    }
  }

  TextureShape shape_;
  Mapping mapping_;
  int top_;  ///< The map's row at which the band starts.
  FloatImage image_;
};

/// The range of one fibre's points, and the group of map rows in which the fibre starts.
struct FibreRange {
  int strip;                 ///< The starting row, divided by kStripRows. It is the sort key.
  std::size_t first, count;  ///< The range in the loft's points.
};

/// Returns the fibres sorted from the top of the map down, so that the rows in use stay in the
/// cache.
std::vector<FibreRange> fibresSortedByRow(const GrownLoft& grown) {
  constexpr float kStripRows = 8;
  std::vector<FibreRange> fibres;
  std::size_t first = 0;
  for (const std::size_t count : grown.loft.pointCounts) {
    fibres.push_back({static_cast<int>(grown.mapPoints[first].y / kStripRows), first, count});
    first += count;
  }
  std::stable_sort(fibres.begin(), fibres.end(),
                   [](const FibreRange& a, const FibreRange& b) { return a.strip < b.strip; });
  return fibres;
}

void drawFibre(const GrownLoft& grown, const FibreRange& fibre, Band& band) {
  const std::vector<LoftPoint>& points = grown.loft.points;
  for (std::size_t i = fibre.first; i + 1 < fibre.first + fibre.count; ++i) {
    float squared = 0;
    for (int c = 0; c < 3; ++c)
      squared += square(points[i + 1].positionMm[c] - points[i].positionMm[c]);
    band.draw(grown.mapPoints[i], grown.mapPoints[i + 1], std::sqrt(squared));
  }
}

}  // namespace

float drawLoftCover(const GrownLoft& grown, const TextureShape& shape, Mapping mapping,
                    const std::function<void(ByteView)>& take) {
  const std::vector<FibreRange> fibres = fibresSortedByRow(grown);
  const int bandRows = kBandTexels / shape.width / 16 * 16;  // EXR compresses 16 rows at a time.
  double covered = 0;
  double total = 0;
  std::vector<float> areas(shape.width);
  for (int top = 0; top < shape.height; top += bandRows) {
    Band band(shape, mapping, top, std::min(bandRows, shape.height - top));
    // withWidestVectors() runs the lambda with the widest SIMD instructions available.
    for (const FibreRange& fibre : fibres)
      withWidestVectors([&] { drawFibre(grown, fibre, band); });
    FloatImage& image = band.coverage();
    for (int y = 0; y < image.height; ++y) {
      texelAreas(mapping, top + y, shape.height, areas);
      for (int x = 0; x < shape.width; ++x) {
        covered += areas[x] * std::min(image.at(x, y, 0), 1.0F);
        total += areas[x];
      }
    }
    take(encodeTexture(std::move(image), shape.format).levels[0]);
  }
  return static_cast<float>(covered / total);
}

}  // namespace feltbake
