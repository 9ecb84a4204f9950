// Packs fibres into a greyscale image that a vertex shader reads, with one fixed-size record for
// each point. Under a size limit, the values are rounded more coarsely so that the PNG compresses
// better.
//
// A "tuft" here is one card of a model's long pile. `isLossy` selects the coarser rounding.
#include "export/common/fibre_table.hpp"

#include <cmath>

#include "base/portable_math.hpp"
#include "shading/live_finish.hpp"
#include "shading/stray_points.hpp"

namespace feltbake {
namespace {

/// The width of the image, in points. templates/fibres.glsl assumes the same number.
constexpr int kTableWidth = 2048;
/// The number of bytes that describe one point. The image has one horizontal band for each.
constexpr int kBytesPerPoint = 18;
/// Many phones cannot load a WebGL 2 texture that is more than 4096 texels high.
constexpr std::size_t kMaxPoints = std::size_t{kTableWidth} * (4096 / kBytesPerPoint);

using Record = std::array<std::uint8_t, kBytesPerPoint>;

/// Rounds to a multiple of `step`. Neighbouring values are then often equal, which compresses well.
std::uint8_t quantize(int value, int step) {
  return static_cast<std::uint8_t>(std::min((value + step / 2) / step * step, 255));
}

/// Returns a quantisation step with which positions up to `extentMm` from the origin fit in 16
/// bits.
double positionStepFor(const TierLimits& limits, float extentMm) {
  // The divisor is a little under 32,767, which leaves a margin for rounding and the bias.
  return std::max(limits.fibreStepMm, extentMm / 32000.0);
}

void putWord(Record& record, int highByte, int lowByte, long word) {
  record[highByte] = static_cast<std::uint8_t>(word >> 8);
  record[lowByte] = static_cast<std::uint8_t>(word);
}

/// Stores one coordinate in 16 bits. Both bytes are biased by 128, so zero is stored as 0x8080.
void putPosition(Record& record, int axis, float valueMm, double stepMm) {
  putWord(record, axis, 3 + axis, std::lround(valueMm / stepMm) + 0x8080);
}

/// Packs a tuft. Bytes 0-5 hold its root, 6-8 its normal, 9-11 its lay, 12-15 its UV and 16-17 its
/// width.
Record recordOf(const Tuft& tuft, float widthMm, double stepMm, bool isLossy) {
  constexpr float kWidthStepMm = 0.01F;
  // Maps a value from -1 to 1 onto a byte. Under a size limit, the byte is a multiple of `step`.
  const auto signedByte = [&](float value, int step) {
    return quantize(static_cast<int>(std::lround(128 + 127 * value)), isLossy ? step : 1);
  };
  Record record{};
  for (int c = 0; c < 3; ++c) {
    putPosition(record, c, tuft.rootMm[c], stepMm);
    record[6 + c] = signedByte(tuft.normal[c], 8);
    record[9 + c] = signedByte(tuft.lay[c], 32);
  }
  // Twelve bits are finer than any tier's texels.
  const long uvMask = isLossy ? 0xfff0 : 0xffff;
  putWord(record, 12, 14, std::lround(0xffff * clamp01(tuft.uv.x())) & uvMask);
  putWord(record, 13, 15, std::lround(0xffff * clamp01(tuft.uv.y())) & uvMask);
  putWord(record, 16, 17, std::lround(widthMm / kWidthStepMm));
  return record;
}

/// Packs a fibre's point. Bytes 0-5 hold its position, 6-8 its normal, 9-11 its colour, 12-14 its
/// `opening` (a vector towards the side from which it sees the most sky), 15 its height, 16 its sky
/// visibility and 17 its width.
Record recordOf(const LoftPoint& point, double stepMm, bool isLossy) {
  // Under a size limit, each byte is rounded to a multiple of `step`. The normal and the opening
  // are signed bytes, so 128 is added to them.
  const auto rounded = [&](int value, int step) { return quantize(value, isLossy ? step : 1); };
  Record record{};
  for (int c = 0; c < 3; ++c) {
    putPosition(record, c, point.positionMm[c], stepMm);
    record[6 + c] = rounded(point.normal[c] + 128, 8);
    record[9 + c] = rounded(point.color[c], 4);
    record[12 + c] = rounded(point.opening[c] + 128, 32);
  }
  record[15] = rounded(point.height, 2);
  record[16] = rounded(point.sky, 16);
  record[17] = std::max<std::uint8_t>(point.width, 1);
  return record;
}

/// Replaces a point's colour with what the live finish needs: a lint rank (fibres of lower rank
/// turn into lint first) and, on a model, a 12-bit UV and a stray's height. templates/ribbons.glsl
/// decodes them.
void putLiveFinishData(Record& record, const LiveFibrePoint& live, const FibreTableInput& input,
                       bool isLossy) {
  // The rank takes the low four bits of byte 16, below the sky visibility. The UV takes bytes 9 to
  // 11, which held the colour. A stray's height takes all of byte 16.
  std::fill_n(&record[9], 3, 0);
  if (!input.areStrays) record[16] = static_cast<std::uint8_t>((record[16] & 0xf0) | live.lintRank);
  if (!input.areOnModel) return;
  for (int axis = 0; axis < 2; ++axis) {
    const long word = std::lround(0xfff * clamp01(live.uv[axis])) & (isLossy ? 0xffe : 0xfff);
    record[9 + axis] = static_cast<std::uint8_t>(word >> 4);
    record[11] = static_cast<std::uint8_t>(record[11] << 4 | (word & 0xf));
  }
  if (input.areStrays)
    record[16] = quantize(static_cast<int>(live.heightMm / kLoftHeightStepMm), 4);
}

/// Lays the records out as a greyscale image, and also encodes that as a PNG if `needsPng`.
std::pair<ByteImage, Bytes> imageOfRecords(std::span<const Record> records, bool needsPng) {
  const std::size_t lines = (records.size() + kTableWidth - 1) / kTableWidth;
  ByteImage image{kTableWidth, static_cast<int>(lines) * kBytesPerPoint, 1, {}};
  image.samples.resize(lines * kTableWidth * kBytesPerPoint);
  for (int c = 0; c < kBytesPerPoint; ++c) {
    for (std::size_t i = 0; i < records.size(); ++i)
      image.samples[c * lines * kTableWidth + i] = records[i][c];
  }
  Bytes png = needsPng ? pngFile(image) : Bytes();
  return {std::move(image), std::move(png)};
}

}  // namespace

FibreTableInput loadFibreTableInput(const Bake& bake, const Surface& surface, bool areStrays) {
  const LiveFinish live(bake);
  const bool isModel = bake.manifest.mesh.has_value();
  Loft fibres = areStrays ? straysAsLoft(loadStrays(bake), surface) : loadLoft(bake);
  std::vector<LiveFibrePoint> livePoints;
  // Only a bake with the finishOrder map has a live finish. `live.baked()` is the finish that the
  // bake was made with.
  if (live.hasFinishOrder) {
    livePoints = isModel ? computeLiveFibrePoints(fibres, areStrays, surface, live.baked())
                         : rankFibresForLint(fibres, areStrays, live.baked());
  }
  return {std::move(fibres), std::move(livePoints), areStrays, isModel};
}

FibreTable tabulateFibres(const FibreTableInput& input, const TierLimits& limits,
                          std::size_t maxBytes) {
  const bool hasSizeLimit = maxBytes > 0;
  const Loft& fibres = input.loft;
  float extentMm = 0;
  for (const LoftPoint& point : fibres.points) {
    for (const float value : point.positionMm) extentMm = std::max(extentMm, std::abs(value));
  }
  const double stepMm = positionStepFor(limits, extentMm);

  // A fibre's end points are repeated with zero width, so that one triangle strip draws every
  // fibre.
  std::vector<Record> records;
  // ends[n] is the number of records that the first n fibres take.
  std::vector<std::size_t> ends = {0};
  std::size_t first = 0;
  for (const int count : fibres.pointCounts) {
    const int segments = std::max((count - 1) / limits.fibreStride, 1);
    if (records.size() + segments + 3 > kMaxPoints) break;
    for (int segment = -1; segment <= segments + 1; ++segment) {
      const std::size_t index = first + std::clamp(segment, 0, segments) * (count - 1) / segments;
      records.push_back(recordOf(fibres.points[index], stepMm, hasSizeLimit));
      if (!input.livePoints.empty())
        putLiveFinishData(records.back(), input.livePoints[index], input, hasSizeLimit);
      // A record's last byte is the width.
      if (segment < 0 || segment > segments) records.back().back() = 0;
    }
    first += count;
    ends.push_back(records.size());
  }
  // Drop fibres from the end until the PNG fits. Each try aims 1% low, so that the loop ends soon.
  for (std::size_t count = ends.size() - 1; count > 0;) {
    auto [image, png] = imageOfRecords(std::span(records).first(ends[count]), hasSizeLimit);
    if (png.size() <= maxBytes) {
      return {std::move(image), std::move(png), ends[count], stepMm,
              static_cast<double>(count) / static_cast<double>(fibres.pointCounts.size())};
    }
    count = count * maxBytes / png.size() * 99 / 100;
  }
  return {};
}

FibreTable tabulatePile(const DrawMesh& model, const Material& material, const TierLimits& limits,
                        std::size_t maxBytes) {
  const bool hasSizeLimit = maxBytes > 0;
  const meshing::Box box = model.boxMm();
  const double stepMm = positionStepFor(limits, std::max(length(box.low), length(box.high)));
  // `tufts.all` lists the cards, and `tufts.widthMm` is the width that they share.
  for (Tufts tufts = pileTufts(model, material); !tufts.all.empty();) {
    std::vector<Record> records;
    records.reserve(tufts.all.size());
    for (const Tuft& tuft : tufts.all)
      records.push_back(recordOf(tuft, tufts.widthMm, stepMm, hasSizeLimit));
    auto [image, png] = imageOfRecords(records, hasSizeLimit);
    if (png.size() <= maxBytes)
      // The shader expands each tuft's one record into kTuftPoints points of the strip.
      return {std::move(image), std::move(png), kTuftPoints * records.size(), stepMm,
              /*fraction=*/1};
    // The next try aims 3% low, so that the loop ends soon.
    tufts = pileTufts(model, material, records.size() * maxBytes / png.size() * 97 / 100);
  }
  return {};
}

}  // namespace feltbake
