// The loft as a map, seen from straight above.
#include "fibres/loft.hpp"

#include "base/widest.hpp"

namespace feltbake {
namespace {

using Spot = GrownLoft::Spot;

/// Bounds memory for the widest maps.
constexpr int kBandTexels = 1 << 22;
constexpr float kSampleTexels = 0.9F;

/// Sums the area of fibres in some rows of the map, against each texel's own.
class Band {
 public:
  Band(const TextureShape& shape, Mapping mapping, int top, int rows)
      : shape_(shape), mapping_(mapping), top_(top), image_(shape.width, rows, 1) {}

  void draw(const Spot& from, Spot to, float lengthMm) {
    const auto width = static_cast<float>(shape_.width);
    const auto height = static_cast<float>(shape_.height);
    if (from.shownMm + to.shownMm == 0) return;
    to.x -= width * std::floor((to.x - from.x) / width + 0.5F);
    to.y -= height * std::floor((to.y - from.y) / height + 0.5F);
    const float flatMm = std::sqrt(square((to.x - from.x) * std::min(from.widthMm, to.widthMm)) +
                                   square((to.y - from.y) * from.heightMm));
    // Its ends lie either side of a cut in the map.
    if (flatMm > 3 * lengthMm) return;
    const int samples =
        1 + static_cast<int>(std::min(flatMm / (kSampleTexels * from.heightMm), 255.0F));
    const float share = 1 / static_cast<float>(samples);
    // Near a pole, texels are narrow, and a fibre spans several.
    const int span =
        std::clamp(static_cast<int>(from.heightMm / from.widthMm + 0.4F), 1, shape_.width / 2);
    const float perMm = std::min(flatMm, lengthMm) * share /
                        (from.widthMm * from.heightMm * static_cast<float>(span));
    for (int i = 0; i < samples; ++i) {
      const float along = (static_cast<float>(i) + 0.5F) * share;
      for (int k = 0; k < span; ++k) {
        splat(mix(from.x, to.x, along) + static_cast<float>(2 * k - span) / 2,
              mix(from.y, to.y, along) - 0.5F, mix(from.shownMm, to.shownMm, along) * perMm);
      }
    }
  }

  /// Fibres that cross hide each other.
  FloatImage& coverage() {
    for (float& area : image_.values) area /= 1 + 0.5F * area;
    return image_;
  }

 private:
  void splat(float x, float y, float area) {
    const float left = std::floor(x);
    const float top = std::floor(y);
    const std::array<float, 2> across = {1 - (x - left), x - left};
    const std::array<float, 2> down = {area * (1 - (y - top)), area * (y - top)};
    const int column = static_cast<int>(left);
    if (const int row = static_cast<int>(top) - top_;
        column >= 0 && column + 1 < image_.width && row >= 0 && row + 1 < image_.height) {
      for (int corner = 0; corner < 4; ++corner)
        image_.at(column + corner % 2, row + corner / 2, 0) +=
            across[corner % 2] * down[corner / 2];
      return;
    }
    for (int corner = 0; corner < 4; ++corner) {
      std::array<int, 2> at = {column + corner % 2, static_cast<int>(top) + corner / 2};
      if (at[0] < 0 || at[0] >= shape_.width || at[1] < 0 || at[1] >= shape_.height)
        at = wrapTexel(mapping_, at[0], at[1], shape_.width, shape_.height);
      const int row = at[1] - top_;
      if (row >= 0 && row < image_.height)
        image_.at(at[0], row, 0) += across[corner % 2] * down[corner / 2];
    }
  }

  TextureShape shape_;
  Mapping mapping_;
  int top_;
  FloatImage image_;
};

struct Run {
  int strip;
  std::size_t first, count;
};

/// Each fibre's points, from the top of the map down, so that the rows in use stay in the cache.
std::vector<Run> fibresDownTheMap(const GrownLoft& grown) {
  constexpr float kStripRows = 8;
  std::vector<Run> fibres;
  std::size_t first = 0;
  for (const std::size_t count : grown.loft.pointCounts) {
    fibres.push_back({static_cast<int>(grown.spots[first].y / kStripRows), first, count});
    first += count;
  }
  std::stable_sort(fibres.begin(), fibres.end(),
                   [](const Run& a, const Run& b) { return a.strip < b.strip; });
  return fibres;
}

void drawFibre(const GrownLoft& grown, const Run& fibre, Band& band) {
  const std::vector<LoftPoint>& points = grown.loft.points;
  for (std::size_t i = fibre.first; i + 1 < fibre.first + fibre.count; ++i) {
    float squared = 0;
    for (int c = 0; c < 3; ++c)
      squared += square(points[i + 1].positionMm[c] - points[i].positionMm[c]);
    band.draw(grown.spots[i], grown.spots[i + 1], std::sqrt(squared));
  }
}

}  // namespace

float drawLoftCover(const GrownLoft& grown, const TextureShape& shape, Mapping mapping,
                    const std::function<void(ByteView)>& take) {
  const std::vector<Run> fibres = fibresDownTheMap(grown);
  const int bandRows = kBandTexels / shape.width / 16 * 16;  // EXR compresses 16 rows at a time
  double covered = 0;
  double total = 0;
  std::vector<float> areas(shape.width);
  for (int top = 0; top < shape.height; top += bandRows) {
    Band band(shape, mapping, top, std::min(bandRows, shape.height - top));
    for (const Run& fibre : fibres) withWidestVectors([&] { drawFibre(grown, fibre, band); });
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
