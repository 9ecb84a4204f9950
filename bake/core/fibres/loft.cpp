// Grows the loft, and packs its fibres into the format of the loft file.
//
// A Draper grows fibres and bends them over the felt. Its `substrate` is the surface that they grow
// on.
#include "fibres/loft.hpp"

#include "base/threads.hpp"
#include "fibres/drape.hpp"

namespace feltbake {
namespace {

template <class Integer>
Integer quantize(double value) {
  constexpr double kMax = std::numeric_limits<Integer>::max();
  return static_cast<Integer>(
      std::floor(std::clamp(value, std::is_signed_v<Integer> ? -kMax : 0, kMax) + 0.5));
}

/// Quantises a point for the file. A hidden point gets a width of 0.
LoftPoint packed(const DrapedPoint& draped, float widthMm) {
  LoftPoint point{};
  point.positionMm = draped.positionMm;
  for (int c = 0; c < 3; ++c) {
    point.normal[c] = quantize<std::int8_t>(127 * draped.normal[c]);
    point.opening[c] = quantize<std::int8_t>(127 * draped.opening[c]);
  }
  point.color = packedColor(draped.color);
  point.sky = quantize<std::uint8_t>(255 * draped.sky);
  point.height = quantize<std::uint8_t>(draped.heightMm / kLoftHeightStepMm);
  point.width = quantize<std::uint8_t>(widthMm * draped.visibility / kLoftWidthStepMm);
  return point;
}

/// Grows and packs one batch of fibres, and locates their points in the loftCover map.
GrownLoft growBatch(const Draper& draper, const RootBatch& batch, const TexelGrid& grid) {
  GrownLoft grown;
  const DrapedBatch draped = draper.drape(batch, [&](const Sites& sites) {
    const MapPositions mapPoints = grid.locate(sites);
    for (int i = 0; i < kBatch; ++i)
      grown.mapPoints.push_back(
          {mapPoints.x[i], mapPoints.y[i], mapPoints.widthMm[i], mapPoints.heightMm[i], 0});
  });
  // Drop the padding that filled the last batch of sites.
  grown.mapPoints = {grown.mapPoints.begin(), grown.mapPoints.begin() + std::ssize(draped.points)};
  std::vector<LoftPoint>& points = grown.loft.points;
  points.reserve(draped.points.size());
  for (const Fibre& fibre : draped.fibres) {
    grown.loft.pointCounts.push_back(static_cast<std::uint8_t>(fibre.points.size()));
    for (std::size_t i = 0; i < fibre.points.size(); ++i) {
      const DrapedPoint& point = draped.points[points.size()];
      grown.mapPoints[points.size()].visibleWidthMm =
          fibre.widthMm * point.visibility * point.feltColorWeight;
      points.push_back(packed(point, fibre.widthMm));
    }
  }
  return grown;
}

/// Merges the batches in random order (a Fisher-Yates shuffle), so that any prefix is a fair
/// sample. Trims the invisible ends of each fibre, and drops fibres that are wholly invisible.
GrownLoft shuffle(const std::vector<GrownLoft>& batches, Random random) {
  struct Entry {
    const GrownLoft* batch;
    std::size_t first, last;
  };
  std::vector<Entry> order;
  std::size_t total = 0;
  for (const GrownLoft& batch : batches) {
    std::size_t first = 0;
    for (const std::size_t count : batch.loft.pointCounts) {
      order.push_back({&batch, first, first + count - 1});
      first += count;
    }
    total += first;
  }
  for (std::size_t i = order.size(); i > 1; --i) std::swap(order[i - 1], order[random.bits() % i]);
  GrownLoft grown;
  grown.loft.points.reserve(total);
  grown.mapPoints.reserve(total);
  for (auto [batch, first, last] : order) {
    const std::vector<LoftPoint>& points = batch->loft.points;
    while (first < last && points[first].width + points[first + 1].width == 0) ++first;
    while (first < last && points[last].width + points[last - 1].width == 0) --last;
    if (first == last) continue;
    grown.loft.pointCounts.push_back(static_cast<std::uint8_t>(last - first + 1));
    grown.loft.points.insert(grown.loft.points.end(), &points[first], &points[last] + 1);
    grown.mapPoints.insert(grown.mapPoints.end(), &batch->mapPoints[first],
                           &batch->mapPoints[last] + 1);
  }
  return grown;
}

}  // namespace

GrownLoft growLoft(const Config& config, const Surface& surface, const Artwork& artwork,
                   const TexelGrid& grid) {
  const Draper draper(config, surface, artwork);
  const std::vector<Family> families = familiesOf(Layer::loft, config, surface);
  const std::vector<RootBatch> batches = rootBatchesOf(families, draper.substrate);
  std::vector<GrownLoft> grown(batches.size());
  forEachIndex(batches.size(),
               [&](std::size_t i) { grown[i] = growBatch(draper, batches[i], grid); });
  return shuffle(grown, randomFor(config.seed, Stream::loftOrder));
}

float meanHeightMm(const Loft& loft) {
  std::uint64_t sum = 0;
  for (const LoftPoint& point : loft.points) sum += point.height;
  return static_cast<float>(sum) * kLoftHeightStepMm /
         static_cast<float>(std::max<std::size_t>(loft.points.size(), 1));
}

}  // namespace feltbake
