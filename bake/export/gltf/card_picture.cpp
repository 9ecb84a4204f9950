// Draws the texture of the cards that stand on a glTF mesh and soften its outline. The texture is a
// grid of cells, each with a bunch of random fibres in one colour. Fibres that see more of the sky
// are drawn brighter.
#include "export/gltf/card_picture.hpp"

#include <cmath>
#include <map>

#include "base/portable_math.hpp"
#include "base/random.hpp"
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

/// Rasterises the fibres of one cell, with their roots in row 0. Channel 0 is the fibre area over
/// each texel, in texels. Channel 1 is that area times the fibres' sky visibility minus the mean.
FloatImage growCell(const CardFibres& fibres, const CardLayout& layout, Random& random) {
  constexpr double kSkyRootToTip = 0.3;   // The rise in sky visibility along a fibre. Tuned by eye.
  constexpr double kSkyDeviation = 0.13;  // Its standard deviation between fibres. Tuned by eye.
  const Vector2d pxPerMm = layout.sizeMm.cwiseInverse() * layout.cellPx;
  // Each fibre is sampled every half texel, both along its length and over its width.
  const double stepMm = 0.5 / pxPerMm.maxCoeff();
  FloatImage cell(layout.cellPx, layout.cellPx, 2);
  const auto deposit = [&](const Vector2d& positionMm, double areaMm2, double sky) {
    const Vector2d px = positionMm.cwiseProduct(pxPerMm);
    if (px.minCoeff() < 0 || px.maxCoeff() >= layout.cellPx) return;
    const Eigen::Vector2i texel = px.cast<int>();
    cell.at(texel.x(), texel.y(), 0) += static_cast<float>(areaMm2 * pxPerMm.prod());
    cell.at(texel.x(), texel.y(), 1) += static_cast<float>(areaMm2 * pxPerMm.prod() * sky);
  };
  const int samplesAcross = 1 + static_cast<int>(fibres.widthMm / stepMm);
  const double count = std::ceil(fibres.perMm * layout.sizeMm.x());
  for (int fibre = 0; fibre < count; ++fibre) {
    Vector2d positionMm(layout.sizeMm.x() * (fibre + random.uniform()) / count, 0);
    const double lengthMm = layout.sizeMm.y() * random.uniform(fibres.minLengthFraction, 1);
    const double slantRad = fibres.slantRad * random.gaussian();
    const double curlRad = fibres.curlRad * random.gaussian();
    const double sky = kSkyDeviation * random.gaussian();
    for (int step = 0; step * stepMm < lengthMm; ++step) {
      // `along` runs from 0 at the root to 1 at the tip.
      const double along = step * stepMm / lengthMm;
      const auto [sin, cos] = portable::sinCos(slantRad + curlRad * along);
      const double widthMm = fibres.widthMm * mix(1.0, fibres.tipWidthFraction, square(along));
      for (int sample = 0; sample < samplesAcross; ++sample) {
        deposit(
            positionMm + Vector2d(cos, -sin) * (widthMm * ((sample + 0.5) / samplesAcross - 0.5)),
            stepMm * widthMm / samplesAcross, sky + kSkyRootToTip * (along - 0.5));
      }
      positionMm += Vector2d(sin, cos) * stepMm;
    }
  }
  return cell;
}

/// Returns the opacity that fades out a cell's borders, so that a card shows neither its edge nor,
/// in a mip, its neighbour's fibres.
float borderFade(float u, float v) {
  // These are the widths of the fades, as fractions of the cell. They were tuned by eye.
  constexpr float kSide = 0.22F;
  constexpr float kEnd = 0.12F;
  return smoothstep(0.0F, kSide, std::min(u, 1 - u)) * smoothstep(0.0F, kEnd, std::min(v, 1 - v));
}

}  // namespace

CardAtlas drawCards(const std::vector<Vector3f>& colors, const CardFibres& fibres,
                    const CardLayout& layout, const Material& material) {
  constexpr int kCellsPerRow = 4;
  // Quantising to a few levels makes the PNG much smaller.
  constexpr float kOpacityLevels = 15;
  constexpr float kSkyLevels = 12;
  const Palette palette = paletteOf(colors, layout.maxCells);
  const auto count = static_cast<int>(palette.colors.size());
  const int side = layout.cellPx;
  FloatImage image(kCellsPerRow * side, (count + kCellsPerRow - 1) / kCellsPerRow * side, 4);
  const Vector2f uvPerPx = Eigen::Vector2i(image.width, image.height).cast<float>().cwiseInverse();
  const auto cellFractionAt = [&](int px) {
    return (static_cast<float>(px) + 0.5F) / static_cast<float>(side);
  };
  std::vector<Eigen::AlignedBox2f> boxes;
  for (int index = 0; index < count; ++index) {
    Random random(/*seed=*/0, /*stream=*/0, index);
    const FloatImage cell = growCell(fibres, layout, random);
    const Eigen::Vector2i corner(index % kCellsPerRow * side, index / kCellsPerRow * side);
    boxes.emplace_back(corner.cast<float>().cwiseProduct(uvPerPx),
                       (corner + Eigen::Vector2i(side, side)).cast<float>().cwiseProduct(uvPerPx));
    const Vector3f& albedo = palette.colors[index];
    for (int y = 0; y < side; ++y) {
      for (int x = 0; x < side; ++x) {
        const float area = cell.at(x, y, 0);
        const float opacity = std::round(kOpacityLevels * clamp01(area) *
                                         borderFade(cellFractionAt(x), cellFractionAt(y))) /
                              kOpacityLevels;
        const float sky =
            opacity > 0 ? std::round(kSkyLevels * cell.at(x, y, 1) / area) / kSkyLevels : 0;
        // `sky` is relative to napMeanLight[0], which is the felt's mean sky visibility.
        const LinearColor color = litFibreColor(material, {albedo.x(), albedo.y(), albedo.z()},
                                                material.napMeanLight[0] + sky);
        for (int c = 0; c < 4; ++c)
          image.at(corner.x() + x, corner.y() + side - 1 - y, c) = c < 3 ? color[c] : opacity;
      }
    }
  }
  CardAtlas cards{
      toByteImage(encodeTexture(std::move(image), PixelFormat::rgba8Srgb), /*channels=*/4), {}};
  for (const int paletteIndex : palette.indices) cards.cells.push_back(boxes[paletteIndex]);
  return cards;
}

}  // namespace feltbake
