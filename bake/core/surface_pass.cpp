#include "core/surface_pass.hpp"

#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include "maps/maps.hpp"

namespace feltbake {
namespace {

constexpr int kStripTexels = 1 << 15;
/// Bounds memory on machines with many cores.
constexpr int kMostStrips = 24;

struct Strip {
  std::size_t first = 0;
  std::size_t count = 0;
  std::map<MapId, Bytes> maps;
};
using StripPointer = std::shared_ptr<Strip>;

void fill(Strip& strip, const Config& config, const TexelGrid& grid, const FeltModel& felt) {
  Batch4 values{};
  const Planes planes = {values[0].data(), values[1].data(), values[2].data(), values[3].data()};
  for (auto& [id, bytes] : strip.maps)
    bytes.resize(strip.count * infoOf(infoOf(id).format).texelBytes());
  for (std::size_t done = 0; done < strip.count; done += kBatch) {
    const Texels texels = grid.texels(strip.first + done);
    const Fields fields = felt.evaluate(texels.sites);
    for (auto& [id, bytes] : strip.maps) {
      const PixelFormat format = infoOf(id).format;
      computeMap(id, {config, texels, fields}, values);
      encodeTexels(format, planes, std::min<std::size_t>(kBatch, strip.count - done),
                   &bytes[done * infoOf(format).texelBytes()]);
    }
  }
}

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
  // EXR compresses 16 rows at a time.
  const std::size_t stripTexels =
      static_cast<std::size_t>(shape.width) * 16 * std::max(1, kStripTexels / 16 / shape.width);

  std::size_t next = 0;
  const auto cut = [&](tbb::flow_control& control) {
    auto strip = std::make_shared<Strip>(Strip{next, std::min(stripTexels, total - next), {}});
    for (const MapOutput& output : outputs) strip->maps[output.id];
    next += strip->count;
    if (strip->count == 0) control.stop();
    return strip;
  };
  const auto compute = [&](StripPointer strip) {
    times.measure("maps", [&] { fill(*strip, config, *grid, felt); });
    return strip;
  };
  using tbb::filter_mode;
  auto pipeline = tbb::make_filter<void, StripPointer>(filter_mode::serial_in_order, cut) &
                  tbb::make_filter<StripPointer, StripPointer>(filter_mode::parallel, compute);
  for (const MapOutput& output : outputs) {
    const auto write = [&times, &output](StripPointer strip) {
      times.measure(output.sink->stage(), [&] { output.sink->addRows(strip->maps.at(output.id)); });
      return strip;
    };
    pipeline = pipeline &
               tbb::make_filter<StripPointer, StripPointer>(filter_mode::serial_in_order, write);
  }
  std::optional<std::array<float, 2>> heightRangeMm;
  const auto tally = [&](const StripPointer& strip) {
    widenRange(*strip, heightRangeMm);
    onTexels(strip->count);
  };
  tbb::parallel_pipeline(
      std::min(3 * tbb::this_task_arena::max_concurrency(), kMostStrips),
      pipeline & tbb::make_filter<StripPointer, void>(filter_mode::serial_in_order, tally));
  return heightRangeMm;
}

}  // namespace feltbake
