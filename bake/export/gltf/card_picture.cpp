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
  std::vector<int> choices;  ///< for each colour given
};

/// The means of the colours in each box of the finest grid that gives no more than `most`.
Palette paletteOf(const std::vector<Vector3f>& colors, std::size_t most) {
  constexpr float kFinestStep = 0.01F;  // of the square root, which is near how the eye sees it
  constexpr float kGrowth = 1.15F;
  for (float step = kFinestStep;; step *= kGrowth) {
    std::map<std::array<int, 3>, int> boxes;
    Palette palette;
    for (const Vector3f& color : colors) {
      const Eigen::Vector3i box = (color.cwiseSqrt() / step).cast<int>();
      const auto next = static_cast<int>(boxes.size());
      palette.choices.push_back(boxes.insert({{box.x(), box.y(), box.z()}, next}).first->second);
    }
    if (boxes.size() > most) continue;
    std::vector<Eigen::Vector4f> sums(boxes.size(), Eigen::Vector4f::Zero());
    for (std::size_t i = 0; i < colors.size(); ++i)
      sums[palette.choices[i]] += colors[i].homogeneous();
    for (const Eigen::Vector4f& sum : sums) palette.colors.emplace_back(sum.hnormalized());
    return palette;
  }
}

/// For each texel of a cell, from the roots up: the area of fibre over it, in texels, and that
/// times how much more sky than the mean those fibres see.
FloatImage growCell(const CardFibres& fibres, const CardLayout& layout, Random& random) {
  constexpr double kSkyAlong = 0.3;     // by eye: from root to tip,
  constexpr double kSkyBetween = 0.13;  // and the standard deviation between fibres
  const Vector2d pxPerMm = layout.sizeMm.cwiseInverse() * layout.cellPx;
  const double stepMm = 0.5 / pxPerMm.maxCoeff();
  FloatImage cell(layout.cellPx, layout.cellPx, 2);
  const auto deposit = [&](const Vector2d& placeMm, double areaMm2, double sky) {
    const Vector2d px = placeMm.cwiseProduct(pxPerMm);
    if (px.minCoeff() < 0 || px.maxCoeff() >= layout.cellPx) return;
    const Eigen::Vector2i texel = px.cast<int>();
    cell.at(texel.x(), texel.y(), 0) += static_cast<float>(areaMm2 * pxPerMm.prod());
    cell.at(texel.x(), texel.y(), 1) += static_cast<float>(areaMm2 * pxPerMm.prod() * sky);
  };
  const int lanes = 1 + static_cast<int>(fibres.widthMm / stepMm);
  const double count = std::ceil(fibres.perMm * layout.sizeMm.x());
  for (int fibre = 0; fibre < count; ++fibre) {
    Vector2d placeMm(layout.sizeMm.x() * (fibre + random.uniform()) / count, 0);
    const double lengthMm = layout.sizeMm.y() * random.uniform(fibres.shortest, 1);
    const double slantRad = fibres.slantRad * random.bell();
    const double curlRad = fibres.curlRad * random.bell();
    const double sky = kSkyBetween * random.bell();
    for (int step = 0; step * stepMm < lengthMm; ++step) {
      const double along = step * stepMm / lengthMm;
      const auto [sin, cos] = portable::sinCos(slantRad + curlRad * along);
      const double widthMm = fibres.widthMm * mix(1.0, fibres.tipWidth, square(along));
      for (int lane = 0; lane < lanes; ++lane) {
        deposit(placeMm + Vector2d(cos, -sin) * (widthMm * ((lane + 0.5) / lanes - 0.5)),
                stepMm * widthMm / lanes, sky + kSkyAlong * (along - 0.5));
      }
      placeMm += Vector2d(sin, cos) * stepMm;
    }
  }
  return cell;
}

/// Fades a cell's borders, so that no card shows its edge, nor its neighbour's fibres in a mip.
float borderFade(float across, float up) {
  constexpr float kSide = 0.22F;  // shares of the cell, by eye
  constexpr float kEnd = 0.12F;
  return smoothstep(0.0F, kSide, std::min(across, 1 - across)) *
         smoothstep(0.0F, kEnd, std::min(up, 1 - up));
}

}  // namespace

CardPicture drawCards(const std::vector<Vector3f>& colors, const CardFibres& fibres,
                      const CardLayout& layout, const Material& material) {
  constexpr int kCellsAcross = 4;
  // PNG packs few levels far better.
  constexpr float kOpacityLevels = 15;
  constexpr float kSkyLevels = 12;
  const Palette palette = paletteOf(colors, layout.mostCells);
  const auto count = static_cast<int>(palette.colors.size());
  const int side = layout.cellPx;
  FloatImage image(kCellsAcross * side, (count + kCellsAcross - 1) / kCellsAcross * side, 4);
  const Vector2f uvPerPx = Eigen::Vector2i(image.width, image.height).cast<float>().cwiseInverse();
  const auto shareOf = [&](int px) {
    return (static_cast<float>(px) + 0.5F) / static_cast<float>(side);
  };
  std::vector<Eigen::AlignedBox2f> boxes;
  for (int index = 0; index < count; ++index) {
    Random random(0, 0, index);
    const FloatImage cell = growCell(fibres, layout, random);
    const Eigen::Vector2i corner(index % kCellsAcross * side, index / kCellsAcross * side);
    boxes.emplace_back(corner.cast<float>().cwiseProduct(uvPerPx),
                       (corner + Eigen::Vector2i(side, side)).cast<float>().cwiseProduct(uvPerPx));
    const Vector3f& albedo = palette.colors[index];
    for (int y = 0; y < side; ++y) {
      for (int x = 0; x < side; ++x) {
        const float area = cell.at(x, y, 0);
        const float opacity =
            std::round(kOpacityLevels * clamp01(area) * borderFade(shareOf(x), shareOf(y))) /
            kOpacityLevels;
        const float sky =
            opacity > 0 ? std::round(kSkyLevels * cell.at(x, y, 1) / area) / kSkyLevels : 0;
        const LinearColor color = litFibreColor(material, {albedo.x(), albedo.y(), albedo.z()},
                                                material.napMeanLight[0] + sky);
        for (int c = 0; c < 4; ++c)
          image.at(corner.x() + x, corner.y() + side - 1 - y, c) = c < 3 ? color[c] : opacity;
      }
    }
  }
  CardPicture cards{pictureOf(encodeTexture(std::move(image), PixelFormat::rgba8Srgb), 4), {}};
  for (const int choice : palette.choices) cards.cells.push_back(boxes[choice]);
  return cards;
}

}  // namespace feltbake
