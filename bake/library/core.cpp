// Implements the public interface, feltbake/core.hpp, on top of the internal code in bake/core.
// Where a type exists in both, the internal one is written with `feltbake::`. A sink receives a
// map's rows as they are baked, and a strip is a run of whole rows.
#include "feltbake/core.hpp"

#include "baker/memory_bake.hpp"
#include "base/limits.hpp"
#include "base/threads.hpp"
#include "base/version.hpp"
#include "config/load.hpp"
#include "images/builtin_image.hpp"
#include "texture/resample.hpp"

namespace feltbake::core {
namespace {

static_assert(static_cast<int>(Format::rgba8Srgb) == static_cast<int>(PixelFormat::rgba8Srgb));

Shape publicShape(const TextureShape& shape) {
  return {static_cast<Format>(shape.format), shape.width, shape.height, shape.layers};
}

std::vector<Strand> publicStrands(std::vector<feltbake::Strand>&& strands) {
  std::vector<Strand> result;
  for (auto& [kind, widthMm, color, pointsMm] : strands)
    result.push_back({static_cast<int>(kind), widthMm, color, std::move(pointsMm)});
  return result;
}

/// Returns one of the request's images, shrunk exactly as the feltbake program would shrink a file.
FloatImage imageOf(const Request& request, const std::string& name, int neededWidth) {
  const auto found = request.images.find(name);
  if (found == request.images.end())
    throw inputError("the config names the image \"{}\", which is not in Request::images", name);
  const auto& [width, height, rgba] = found->second;
  if (std::min(width, height) < 1 || std::max(width, height) > limits::kImageSide ||
      rgba.size() != std::size_t{4} * width * height) {
    throw inputError("{}: it is {}x{} with {} floats; it needs 1 to {} pixels a side, of 4 floats",
                     name, width, height, rgba.size(), limits::kImageSide);
  }
  RowResizer resizer({width, height},
                     shrunkSize(width, height, neededWidth, longestSideToRead(neededWidth)));
  std::vector<float> row(4 * static_cast<std::size_t>(width));
  for (int y = 0; y < height; ++y) {
    for (std::size_t i = 0; i < row.size(); ++i) row[i] = clamp01(rgba[y * row.size() + i]);
    resizer.add(y, row);
  }
  return resizer.take();
}

/// Passes each strip of a map to Request::onStrip.
class StripSink : public MapSink {
 public:
  StripSink(const Request& request, std::mutex& callbackMutex, MapId id, const TextureShape& shape)
      : request_(request),
        callbackMutex_(callbackMutex),
        strip_{std::string(infoOf(id).name), publicShape(shape)},
        rowBytes_(shape.rowBytes()) {}

  void addRows(ByteView rows) override {
    strip_.firstRow += strip_.rows;
    strip_.rows = static_cast<int>(rows.size() / rowBytes_);
    strip_.texels = rows.data();
    strip_.bytes = rows.size();
    const std::scoped_lock lock(callbackMutex_);
    request_.onStrip(strip_);
  }

 private:
  const Request& request_;
  std::mutex& callbackMutex_;
  Strip strip_;
  std::size_t rowBytes_;
};

Result run(const Request& request) {
  const std::set<MapId> wanted = request.maps ? mapsNamed(*request.maps) : everyMap();
  ConfigBuilder builder;
  builder.applyText(asBytes(request.config), "the config", "");
  const Config config = builder.build();
  const std::unique_ptr<Surface> surface = makeSurface(config);
  // Artwork decodes the config's decals and other images, which it fetches through this callback.
  const Artwork artwork(config, *surface, [&](const ImagePath& image, ImageUse use, int width) {
    if (image.path.starts_with(kBuiltinPrefix)) return builtinImage(image, use);
    return imageOf(request, image.path, width);
  });

  Result result;
  std::map<MapId, Texture> textures;
  std::mutex callbackMutex;
  BakeHooks hooks;
  hooks.openMap = [&](MapId id) -> MapSinks {
    const TextureShape shape = shapeOf(config, id);
    if (!wanted.contains(id)) return {};
    if (request.onStrip) return {std::make_shared<StripSink>(request, callbackMutex, id, shape)};
    textures[id].shape = shape;
    return {textureSink(textures[id], id, config.mapping, request.mips)};
  };
  if (request.strands)
    hooks.takeStrays = [&](auto strands) { result.strays = publicStrands(std::move(strands)); };
  if (request.strands) {
    hooks.takeLoft = [&](const feltbake::Loft& loft) {
      const auto* bytes = reinterpret_cast<const std::uint8_t*>(loft.points.data());
      result.loft = {loft.pointCounts, {bytes, bytes + loft.points.size() * sizeof(LoftPoint)}};
    };
  }
  hooks.onProgress = [&](double fraction) {
    const std::scoped_lock lock(callbackMutex);
    return !request.onProgress || request.onProgress(fraction);
  };
  // bakeFelt() records how long each step takes, but the library does not report that.
  StageTimes times;
  Material material = bakeFelt(config, *surface, artwork, hooks, times);

  for (auto& [id, texture] : textures)
    result.maps[std::string(infoOf(id).name)] = {publicShape(texture.shape),
                                                 std::move(texture.levels)};
  for (const MaterialConstant& constant : materialConstants(material))
    result.material[std::string(constant.name)] = {constant.values.begin(), constant.values.end()};
  // These two constants are measured while their maps are baked, so they mean nothing otherwise.
  if (!wanted.contains(MapId::height)) result.material.erase("heightRangeMm");
  if (!wanted.contains(MapId::napLayers)) result.material.erase("napMeanLight");
  return result;
}

}  // namespace

std::optional<Result> bake(const Request& request) {
  std::optional<Result> result;
  try {
    withThreads(request.threads, [&] { result = run(request); });
  } catch (const BakeCancelled&) {
    return std::nullopt;
  } catch (const feltbake::Error& error) {
    throw Error(error.what());
  }
  return result;
}

std::vector<std::string> mapNames() {
  Names names;
  for (const MapInfo& map : mapCatalog()) names.emplace_back(map.name);
  return names;
}

std::string version() {
  return std::string(kVersion);
}

}  // namespace feltbake::core
