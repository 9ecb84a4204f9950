#include "export/stock/card_picture.hpp"

#include <cmath>
#include <map>

#include "base/portable_math.hpp"
#include "base/random.hpp"
#include "base/threads.hpp"
#include "export/common/flat_felt.hpp"

namespace feltbake {
namespace {

struct Palette {
  std::vector<Vector3f> colors;
  std::vector<int> indices;  ///< The palette index of each input colour.
};

/// Quantises `colors` on the finest uniform grid that gives at most `maxColors` occupied boxes.
/// Each palette colour is the mean of one box.
Palette paletteOf(const std::vector<Vector3f>& colors, std::size_t maxColors) {
  // The grid is over the square root of each channel, which is roughly perceptually uniform.
  constexpr float kFinestStep = 0.01F;
  constexpr float kGrowth = 1.15F;
  for (float step = kFinestStep;; step *= kGrowth) {
    std::map<std::array<int, 3>, int> boxes;
    Palette palette;
    for (const Vector3f& color : colors) {
      const Eigen::Vector3i box = (color.cwiseSqrt() / step).cast<int>();
      const auto next = static_cast<int>(boxes.size());
      palette.indices.push_back(boxes.insert({{box.x(), box.y(), box.z()}, next}).first->second);
    }
    if (boxes.size() > maxColors) continue;
    std::vector<Eigen::Vector4f> sums(boxes.size(), Eigen::Vector4f::Zero());
    // homogeneous() appends a 1, which counts the colours, and hnormalized() divides by that count.
    for (std::size_t i = 0; i < colors.size(); ++i)
      sums[palette.indices[i]] += colors[i].homogeneous();
    for (const Eigen::Vector4f& sum : sums) palette.colors.emplace_back(sum.hnormalized());
    return palette;
  }
}

/// Rasterises the fibres of one cell, with the roots in row 0. Channel 0 is the fibre area over
/// each texel, in texels. Channel 1 is that area times the fibres' sky visibility minus the mean.
class CellPainter {
 public:
  CellPainter(const CardDesign& design, int sidePx)
      : design_(design),
        pxPerMm_(
            static_cast<float>(sidePx) *
            Vector2f(design.widthMm, (1 + kCardBuriedFraction) * design.heightMm).cwiseInverse()),
        cell_(sidePx, sidePx, 2) {}

  /// Draws the design's number of fibres. They are chosen by systematic sampling, from an offset of
  /// its own for each cell, so that the cells together hold a fair sample.
  FloatImage paint(int cell, int cellCount) && {
    Random random(/*seed=*/0, /*stream=*/0, cell);
    constexpr double kGoldenRatio = 0.6180339887498949;  // Its multiples spread the roots evenly.
    // A fractional number of fibres is drawn as a whole number of more or less opaque ones.
    const double drawnCount = std::max(std::round(design_.fibresPerCard), 1.0);
    const auto opacity = static_cast<float>(design_.fibresPerCard / drawnCount);
    double totalCount = 0;
    for (const FibreProfile& profile : design_.profiles) totalCount += profile.count;
    double due = (cell + 0.5) / cellCount;
    double place = random.uniform();
    for (const FibreProfile& profile : design_.profiles) {
      due += profile.count * drawnCount / totalCount;
      const auto count = static_cast<int>(due);
      due -= count;
      for (int i = 0; i < count; ++i) {
        place = std::fmod(place + kGoldenRatio, 1);
        addFibre(profile, static_cast<float>(place), opacity, random);
      }
    }
    return std::move(cell_);
  }

 private:
  /// Returns the profile's points on the card. `place`, from 0 to 1, chooses where across it.
  [[nodiscard]] std::vector<Vector2f> placed(const FibreProfile& profile, float place) const {
    Eigen::AlignedBox2f box;
    for (const Vector2f& pointMm : profile.pointsMm) box.extend(pointMm);
    Vector2f scale(1, std::min(1.0F, design_.heightMm / box.max().y()));
    float leftMm = place * design_.widthMm;
    if (design_.isSparse) {
      // The whole fibre must fit between the card's faded sides.
      const float roomMm = static_cast<float>(kCardOpaqueWidthFraction) * design_.widthMm;
      scale.x() = roomMm / std::max(box.sizes().x(), roomMm);
      leftMm = (design_.widthMm - roomMm) / 2 + place * (roomMm - scale.x() * box.sizes().x());
    }
    const Vector2f offsetMm(leftMm - scale.x() * box.min().x(),
                            kCardBuriedFraction * design_.heightMm);
    std::vector<Vector2f> pointsMm = profile.pointsMm;
    for (Vector2f& pointMm : pointsMm) pointMm = pointMm.cwiseProduct(scale) + offsetMm;
    return pointsMm;
  }

  void addFibre(const FibreProfile& profile, float place, float opacity, Random& random) {
    // These were tuned by eye. Sky visibility rises with height, and varies between fibres.
    constexpr float kSkyBottomToTop = 0.3F;
    constexpr float kSkyDeviation = 0.16F;
    const float sky = kSkyDeviation * static_cast<float>(random.gaussian());
    const std::vector<Vector2f> pointsMm = placed(profile, place);
    // The fibre is sampled every half texel, both along its length and over its width.
    const float samplesPerMm = 2 * pxPerMm_.maxCoeff();
    const float across = std::ceil(profile.widthMm * samplesPerMm);
    for (std::size_t i = 1; i < pointsMm.size(); ++i) {
      const Vector2f segmentMm = pointsMm[i] - pointsMm[i - 1];
      const Vector2f side = Vector2f(segmentMm.y(), -segmentMm.x()).normalized();
      const float steps = std::ceil(segmentMm.norm() * samplesPerMm);
      for (int step = 0; step < static_cast<int>(steps); ++step) {
        const float t = (static_cast<float>(step) + 0.5F) / steps;
        const float towardTip =
            (static_cast<float>(i - 1) + t) / static_cast<float>(pointsMm.size() - 1);
        const float widthMm =
            profile.widthMm * mix(1.0F, profile.tipWidthFraction, square(towardTip));
        const Vector2f centreMm = pointsMm[i - 1] + t * segmentMm;
        for (int k = 0; k < static_cast<int>(across); ++k) {
          deposit(centreMm + side * (widthMm * ((static_cast<float>(k) + 0.5F) / across - 0.5F)),
                  opacity * widthMm * segmentMm.norm() / (steps * across),
                  sky + kSkyBottomToTop * (centreMm.y() / design_.heightMm - 0.35F));
        }
      }
    }
  }

  /// Adds a small piece of fibre. A piece that leaves the cell at one side returns at the other.
  void deposit(const Vector2f& positionMm, float areaMm2, float sky) {
    const Eigen::Vector2i texel = positionMm.cwiseProduct(pxPerMm_).array().floor().cast<int>();
    if (texel.y() < 0 || texel.y() >= cell_.height) return;
    const int x = texel.x() & (cell_.width - 1);
    cell_.at(x, texel.y(), 0) += areaMm2 * pxPerMm_.prod();
    cell_.at(x, texel.y(), 1) += areaMm2 * pxPerMm_.prod() * sky;
  }

  const CardDesign& design_;
  Vector2f pxPerMm_;
  FloatImage cell_;
};

/// Returns the opacity that fades out a cell's borders, so that a card shows neither its edge nor,
/// in a mip, its neighbour's fibres.
float borderFade(float u, float v) {
  // These are the widths of the fades, as fractions of the cell.
  constexpr auto kSide = static_cast<float>(1 - kCardOpaqueWidthFraction);
  constexpr float kEnd = 0.1F;
  return smoothstep(0.0F, kSide, std::min(u, 1 - u)) * smoothstep(0.0F, kEnd, std::min(v, 1 - v));
}

/// Colours a painted cell, and copies it upright into `image` with its top left at `corner`.
void shadeCell(const FloatImage& cell, const Vector3f& albedo, const Material& material,
               const Eigen::Vector2i& corner, FloatImage& image) {
  // Quantising to a few levels makes the PNG much smaller.
  constexpr float kOpacityLevels = 15;
  constexpr float kSkyLevels = 6;
  const auto fractionAt = [&](int px) {
    return (static_cast<float>(px) + 0.5F) / static_cast<float>(cell.width);
  };
  for (int y = 0; y < cell.height; ++y) {
    for (int x = 0; x < cell.width; ++x) {
      const float area = cell.at(x, y, 0);
      const float opacity =
          std::round(kOpacityLevels * clamp01(area) * borderFade(fractionAt(x), fractionAt(y))) /
          kOpacityLevels;
      const float sky =
          opacity > 0 ? std::round(kSkyLevels * cell.at(x, y, 1) / area) / kSkyLevels : 0;
      // `sky` is relative to napMeanLight[0], which is the felt's mean sky visibility.
      const LinearColor color = litFibreColor(material, {albedo.x(), albedo.y(), albedo.z()},
                                              material.napMeanLight[0] + sky);
      for (int c = 0; c < 4; ++c)
        image.at(corner.x() + x, corner.y() + cell.height - 1 - y, c) = c < 3 ? color[c] : opacity;
    }
  }
}

}  // namespace

CardAtlas drawCards(const std::vector<CardDesign>& designs, int widthPx, const Material& material) {
  // Carpet cards take half a square of the texture. Sparse cards are larger, and take the rest.
  struct Grid {
    int columns, rows;
  };
  constexpr Grid kCarpetGrid = {8, 4};
  constexpr Grid kSparseGrid = {4, 6 / kMaxSparseDesigns};
  const bool hasSparse = std::any_of(designs.begin(), designs.end(),
                                     [](const CardDesign& design) { return design.isSparse; });
  FloatImage image(widthPx, hasSparse ? 2 * widthPx : widthPx / 2, 4);
  const Vector2f uvPerPx = Eigen::Vector2i(image.width, image.height).cast<float>().cwiseInverse();
  CardAtlas atlas;
  for (int top = 0; const CardDesign& design : designs) {
    const Grid grid = design.isSparse ? kSparseGrid : kCarpetGrid;
    const int side = widthPx / grid.columns;
    const int cellCount = grid.columns * grid.rows;
    // A sparse card's few fibres are easy to recognise, so each colour gets at least two shapes.
    const Palette palette = paletteOf(design.colors, design.isSparse ? grid.columns : cellCount);
    // Cells are dealt out to the colours in turn.
    const auto colorCount = static_cast<int>(palette.colors.size());
    const auto cornerOf = [&](int cell) {
      return Eigen::Vector2i(cell % grid.columns * side, top + cell / grid.columns * side);
    };
    forEachRow(cellCount, [&](int cell) {
      shadeCell(CellPainter(design, side).paint(cell, cellCount), palette.colors[cell % colorCount],
                material, cornerOf(cell), image);
    });
    for (int card = 0; const int color : palette.indices) {
      const int shapeCount = (cellCount - color + colorCount - 1) / colorCount;
      const Eigen::Vector2i corner = cornerOf(color + card++ % shapeCount * colorCount);
      atlas.cells.emplace_back(
          corner.cast<float>().cwiseProduct(uvPerPx),
          (corner + Eigen::Vector2i(side, side)).cast<float>().cwiseProduct(uvPerPx));
    }
    top += grid.rows * side;
  }
  atlas.image =
      toByteImage(encodeTexture(std::move(image), PixelFormat::rgba8Srgb), /*channels=*/4);
  return atlas;
}

}  // namespace feltbake
