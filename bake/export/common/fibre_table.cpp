#include "export/common/fibre_table.hpp"

#include <cmath>

#include "base/portable_math.hpp"
#include "shading/live_finish.hpp"
#include "shading/stray_points.hpp"

namespace feltbake {
namespace {

constexpr int kTableWidth = 2048;
constexpr int kColumns = 18;
/// WebGL 2 takes no larger texture on many phones.
constexpr std::size_t kMaxPoints = std::size_t{kTableWidth} * (4096 / kColumns);

using Row = std::array<std::uint8_t, kColumns>;

/// To a multiple of `step`, so that neighbours are often equal.
std::uint8_t coarse(int value, int step) {
  return static_cast<std::uint8_t>(std::min((value + step / 2) / step * step, 255));
}

/// The step of positions, so that those up to `reachMm` from the origin fit in 16 bits.
double stepFor(const TierLimits& limits, float reachMm) {
  return std::max(limits.fibreStepMm, reachMm / 32000.0);
}

void putWord(Row& row, int highColumn, int lowColumn, long word) {
  row[highColumn] = static_cast<std::uint8_t>(word >> 8);
  row[lowColumn] = static_cast<std::uint8_t>(word);
}

void putPosition(Row& row, int axis, float valueMm, double stepMm) {
  putWord(row, axis, 3 + axis, std::lround(valueMm / stepMm) + 0x8080);
}

Row rowOf(const Tuft& tuft, float widthMm, double stepMm, bool isLossy) {
  constexpr float kWidthStepMm = 0.01F;
  const auto unit = [&](float value, int step) {
    return coarse(static_cast<int>(std::lround(128 + 127 * value)), isLossy ? step : 1);
  };
  Row row{};
  for (int c = 0; c < 3; ++c) {
    putPosition(row, c, tuft.rootMm[c], stepMm);
    row[6 + c] = unit(tuft.normal[c], 8);
    row[9 + c] = unit(tuft.lay[c], 32);
  }
  // Twelve bits are finer than any tier's texels.
  const long uvMask = isLossy ? 0xfff0 : 0xffff;
  putWord(row, 12, 14, std::lround(0xffff * clamp01(tuft.uv.x())) & uvMask);
  putWord(row, 13, 15, std::lround(0xffff * clamp01(tuft.uv.y())) & uvMask);
  putWord(row, 16, 17, std::lround(widthMm / kWidthStepMm));
  return row;
}

Row rowOf(const LoftPoint& point, double stepMm, bool isLossy) {
  const auto rounded = [&](int value, int step) { return coarse(value, isLossy ? step : 1); };
  Row row{};
  for (int c = 0; c < 3; ++c) {
    putPosition(row, c, point.positionMm[c], stepMm);
    row[6 + c] = rounded(point.normal[c] + 128, 8);
    row[9 + c] = rounded(point.color[c], 4);
    row[12 + c] = rounded(point.opening[c] + 128, 32);
  }
  row[15] = rounded(point.height, 2);
  row[16] = rounded(point.sky, 16);
  row[17] = std::max<std::uint8_t>(point.width, 1);
  return row;
}

/// livePlaceOf() in templates/ribbons.glsl reads this.
void putPlace(Row& row, const FibrePlace& place, const TabledFibres& tabled, bool isLossy) {
  std::fill_n(&row[9], 3, 0);
  if (!tabled.areStrays) row[16] = static_cast<std::uint8_t>((row[16] & 0xf0) | place.lintRank);
  if (!tabled.areOnModel) return;
  for (int axis = 0; axis < 2; ++axis) {
    const long word = std::lround(0xfff * clamp01(place.uv[axis])) & (isLossy ? 0xffe : 0xfff);
    row[9 + axis] = static_cast<std::uint8_t>(word >> 4);
    row[11] = static_cast<std::uint8_t>(row[11] << 4 | (word & 0xf));
  }
  if (tabled.areStrays) row[16] = coarse(static_cast<int>(place.heightMm / kLoftHeightStepMm), 4);
}

std::pair<Picture, Bytes> pictureOf(std::span<const Row> rows, bool isWeighed) {
  const std::size_t lines = (rows.size() + kTableWidth - 1) / kTableWidth;
  Picture picture{kTableWidth, static_cast<int>(lines) * kColumns, 1, {}};
  picture.samples.resize(lines * kTableWidth * kColumns);
  for (int c = 0; c < kColumns; ++c) {
    for (std::size_t i = 0; i < rows.size(); ++i)
      picture.samples[c * lines * kTableWidth + i] = rows[i][c];
  }
  Bytes png = isWeighed ? pngFile(picture) : Bytes();
  return {std::move(picture), std::move(png)};
}

}  // namespace

TabledFibres fibresToTable(const Bake& bake, const Surface& surface, bool areStrays) {
  const LiveFinish live(bake);
  const bool isModel = bake.manifest.mesh.has_value();
  Loft fibres = areStrays ? straysAsLoft(loadStrays(bake), surface) : loadLoft(bake);
  std::vector<FibrePlace> places;
  if (live.hasOrder) {
    places = isModel ? placeFibres(fibres, areStrays, surface, live.baked())
                     : rankFibres(fibres, areStrays, live.baked());
  }
  return {std::move(fibres), std::move(places), areStrays, isModel};
}

FibreTable tabulateFibres(const TabledFibres& tabled, const TierLimits& limits, std::size_t bytes) {
  const Loft& fibres = tabled.loft;
  float reachMm = 0;
  for (const LoftPoint& point : fibres.points) {
    for (const float value : point.positionMm) reachMm = std::max(reachMm, std::abs(value));
  }
  const double stepMm = stepFor(limits, reachMm);

  // A fibre's ends are repeated with no width, so that one strip can run through every fibre.
  std::vector<Row> rows;
  std::vector<std::size_t> ends = {0};
  std::size_t first = 0;
  for (const int count : fibres.pointCounts) {
    const int pieces = std::max((count - 1) / limits.fibreStride, 1);
    if (rows.size() + pieces + 3 > kMaxPoints) break;
    for (int piece = -1; piece <= pieces + 1; ++piece) {
      const std::size_t index = first + std::clamp(piece, 0, pieces) * (count - 1) / pieces;
      rows.push_back(rowOf(fibres.points[index], stepMm, bytes > 0));
      if (!tabled.places.empty()) putPlace(rows.back(), tabled.places[index], tabled, bytes > 0);
      if (piece < 0 || piece > pieces) rows.back().back() = 0;
    }
    first += count;
    ends.push_back(rows.size());
  }
  for (std::size_t count = ends.size() - 1; count > 0;) {
    auto [picture, png] = pictureOf(std::span(rows).first(ends[count]), bytes > 0);
    if (png.size() <= bytes) {
      return {std::move(picture), std::move(png), ends[count], stepMm,
              static_cast<double>(count) / static_cast<double>(fibres.pointCounts.size())};
    }
    count = count * bytes / png.size() * 99 / 100;
  }
  return {};
}

FibreTable tabulatePile(const DrawMesh& model, const Material& material, const TierLimits& limits,
                        std::size_t bytes) {
  const meshing::Box box = model.boxMm();
  const double stepMm = stepFor(limits, std::max(length(box.low), length(box.high)));
  for (Tufts tufts = pileTufts(model, material); !tufts.all.empty();) {
    std::vector<Row> rows;
    rows.reserve(tufts.all.size());
    for (const Tuft& tuft : tufts.all)
      rows.push_back(rowOf(tuft, tufts.widthMm, stepMm, bytes > 0));
    auto [picture, png] = pictureOf(rows, bytes > 0);
    if (png.size() <= bytes)
      return {std::move(picture), std::move(png), kTuftPoints * rows.size(), stepMm, 1};
    tufts = pileTufts(model, material, rows.size() * bytes / png.size() * 97 / 100);
  }
  return {};
}

}  // namespace feltbake
