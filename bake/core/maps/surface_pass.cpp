// Bakes the maps that cover the surface, in strips of rows.
//
// A site is a surface point with its tangent frame. A sink receives a map's rows as they are baked.
#include "maps/surface_pass.hpp"

#include "base/threads.hpp"
#include "maps/maps.hpp"

namespace feltbake {
namespace {

constexpr int kStripTexels = 1 << 15;  // The approximate size of a strip.
/// The maximum number of strips in progress, which bounds memory on machines with many cores.
constexpr std::size_t kMaxStrips = 24;

/// A run of whole rows, with the encoded texels of each map.
struct Strip {
  std::size_t first = 0;  // The index of the first texel, in row-major order.
  std::size_t count = 0;  // The number of texels.
  std::map<MapId, Bytes> maps;
};

/// Evaluates the felt over a strip, and encodes the texels of each map that the strip lists.
void fill(Strip& strip, const Config& config, const TexelGrid& grid, const FeltModel& felt) {
  Batch4 values{};
  const Planes planes = {values[0].data(), values[1].data(), values[2].data(), values[3].data()};
  for (auto& [id, bytes] : strip.maps)
    bytes.resize(strip.count * infoOf(infoOf(id).format).texelBytes());
  // The lay and the slope are expensive, so compute each only if its map is wanted.
  const OptionalFields wanted = {strip.maps.contains(MapId::fiberDirection),
                                 strip.maps.contains(MapId::microNormal)};
  for (std::size_t done = 0; done < strip.count; done += kBatch) {
    const Texels texels = grid.texels(strip.first + done);
    const Fields fields = felt.evaluate(texels.sites, wanted);
    for (auto& [id, bytes] : strip.maps) {
      const PixelFormat format = infoOf(id).format;
      computeMap(id, {config, texels, fields}, values);
      for (int c = 0; c < infoOf(format).channels; ++c) roundToStep(values[c], infoOf(id).step);
      encodeTexels(format, planes, std::min<std::size_t>(kBatch, strip.count - done),
                   &bytes[done * infoOf(format).texelBytes()]);
    }
  }
}

/// Extends `rangeMm` to include the strip's heights, as they are after encoding.
void widenRange(const Strip& strip, std::optional<std::array<float, 2>>& rangeMm) {
  if (!strip.maps.contains(MapId::height)) return;
  std::vector<float> heights(strip.count);
  decodeTexels(infoOf(MapId::height).format, strip.maps.at(MapId::height).data(), strip.count,
               {heights.data()});
  auto [low, high] = rangeMm.value_or(std::array{heights[0], heights[0]});
  for (const float height : heights) {
    low = std::min(low, height);
    high = std::max(high, height);
  }
  rangeMm = {low, high};
}

}  // namespace

std::optional<std::array<float, 2>> bakeSurfaceMaps(
    const Config& config, const Surface& surface, const Artwork& artwork,
    const std::vector<MapOutput>& outputs, StageTimes& times,
    const std::function<void(std::size_t)>& onTexels) {
  const TextureShape shape = shapeOf(config, outputs.front().id);
  const std::unique_ptr<TexelGrid> grid = surface.grid(shape.width);
  const FeltModel felt(config, surface, artwork, grid->texelMm());
  const std::size_t total = static_cast<std::size_t>(shape.width) * shape.height;
  // A strip has a multiple of 16 rows, because EXR compresses 16 rows at a time.
  const std::size_t stripTexels =
      static_cast<std::size_t>(shape.width) * 16 * std::max(1, kStripTexels / 16 / shape.width);

  std::vector<Strip> strips(std::min(3 * threadCount(), kMaxStrips));
  const auto stripAt = [&](std::size_t i) -> Strip& { return strips[i % strips.size()]; };
  // `make` runs on the strips in parallel, and each of `steps` then takes them in order.
  Pipeline pipeline{(total + stripTexels - 1) / stripTexels, strips.size(), {}, {}};
  pipeline.make = [&](std::size_t i) {
    Strip& strip =
        stripAt(i) = {i * stripTexels, std::min(stripTexels, total - i * stripTexels), {}};
    // Indexing creates an empty entry, which tells fill() to compute that map.
    for (const MapOutput& output : outputs) strip.maps[output.id];
    times.measure("maps", [&] { fill(strip, config, *grid, felt); });
  };
  for (const MapOutput& output : outputs) {
    pipeline.steps.emplace_back([&](std::size_t i) {
      times.measure(output.sink->stage(),
                    [&] { output.sink->addRows(stripAt(i).maps.at(output.id)); });
    });
  }
  std::optional<std::array<float, 2>> heightRangeMm;
  pipeline.steps.emplace_back([&](std::size_t i) {
    const Strip strip = std::move(stripAt(i));
    widenRange(strip, heightRangeMm);
    onTexels(strip.count);
  });
  pipeline.run();
  return heightRangeMm;
}

}  // namespace feltbake
