// Packs the maps, fibres and mesh that our shaders read into files that fit a tier, for the
// three.js and Godot exports. An impostor is the cheap shading of a distant ball, with no ray
// march.
//
// A ShaderMap is one texture as the shaders sample it, which may combine several of the bake's
// maps. Its `uniform` is the sampler's name. "Far" maps are low-resolution copies for a distant
// ball.
#include "export/common/shader_pack.hpp"

#include "base/threads.hpp"
#include "export/common/compact_mesh.hpp"
#include "export/common/fibre_table.hpp"
#include "export/common/pictures.hpp"
#include "export/common/tier_model.hpp"
#include "format/ktx2.hpp"
#include "shading/detail_levels.hpp"
#include "shading/felt_colors.hpp"
#include "shading/live_finish.hpp"
#include "shading/shader_library.hpp"
#include "shading/shader_maps.hpp"

namespace feltbake {
namespace {

/// The width and JPEG quality of the maps that load first. They are enough for an impostor.
constexpr int kFarWidth = 512;
constexpr int kFarQuality = 80;
/// The largest fraction of a tier's bytes that each kind of fibre, and a model's mesh, may take.
constexpr double kStraysBudget = 0.1;
constexpr double kLoftBudget = 0.36;
constexpr double kPileBudget = 0.1;
constexpr double kMeshBudget = 0.3;
/// The height limit of a canvas, through which a browser reads an image's stacked channels.
constexpr int kMaxCanvasHeight = 16384;
/// The shutter time with which a ball starts in an engine: half a frame at 60 frames per second.
constexpr double kEngineShutterSeconds = 1.0 / 120;

/// Returns whether `map` is the nap tile, which is the only map with several layers.
bool isNap(const ShaderMap& map) {
  return map.texture.shape.layers > 1;
}

/// Returns the width of a square map that has about as many texels as the tier's equirect maps.
int squareWidth(const TierLimits& limits) {
  return limits.mapWidth * 3 / 4;
}

/// Returns the width of `map` in a tier. Maps that hold less detail get a half or a quarter.
int widthIn(const TierLimits& limits, const ShaderMap& map) {
  if (isNap(map)) return limits.napWidth;
  const int width = map.mapping == Mapping::equirect ? limits.mapWidth : squareWidth(limits);
  // uGuideMap holds the fibres' direction, and uDyeMap and uOwnFillMap hold blurred felt colours.
  // uReliefMap holds heights and densities, and uOrderMap holds the masks for wear and dirt.
  if (contains({"uGuideMap", "uDyeMap", "uOwnFillMap"}, map.uniform)) return width / 4;
  return contains({"uReliefMap", "uOrderMap"}, map.uniform) ? width / 2 : width;
}

/// Returns `map`, reduced to `width` if it is wider.
ShaderMap downsampled(const ShaderMap& map, int width) {
  const TextureShape& shape = map.texture.shape;
  // The nap's image stacks four channels of every layer, and must fit in a canvas.
  if (isNap(map))
    return {map.uniform, map.mapping,
            limitWidth(map.texture, std::min(width, kMaxCanvasHeight / 4 / shape.layers))};
  if (width >= shape.width) return map;
  return {map.uniform, map.mapping,
          encodeTexture(resampleTexture(map.texture, map.mapping, width), shape.format)};
}

/// Returns a greyscale image with the map's channels stacked vertically.
ByteImage planesOf(const ShaderMap& map) {
  return planesOf(toByteImage(map.texture, infoOf(map.texture.shape.format).channels));
}

/// Encoded maps, and the JSON that describes each of them by sampler name.
struct MapSet {
  ExportFiles files;
  Json index = Json::object();
};

/// Encodes each map in parallel. `pattern` is a format string that makes a path of a sampler name.
MapSet encodeMaps(const std::vector<ShaderMap>& maps, std::string_view pattern,
                  const std::function<Bytes(const ShaderMap&)>& encode) {
  std::vector<Bytes> files(maps.size());
  forEachIndex(maps.size(), [&](std::size_t i) { files[i] = encode(maps[i]); });
  MapSet set;
  for (std::size_t i = 0; i < maps.size(); ++i) {
    const std::string path = fmt::format(fmt::runtime(pattern), maps[i].uniform);
    set.files[path] = std::move(files[i]);
    set.index[maps[i].uniform] = describeMap(maps[i]);
    set.index[maps[i].uniform]["file"] = path;
  }
  return set;
}

MapSet jpegMaps(const std::vector<ShaderMap>& maps, std::string_view pattern, int quality) {
  return encodeMaps(maps, pattern,
                    [&](const ShaderMap& map) { return jpegFile(planesOf(map), quality); });
}

/// Encodes the low-resolution maps that are enough to draw a distant ball.
MapSet farMaps(const std::vector<ShaderMap>& maps, Tier tier) {
  TierLimits limits{};
  limits.mapWidth = tier == Tier::small ? kFarWidth / 2 : kFarWidth;
  std::vector<ShaderMap> far;
  for (const ShaderMap& map : maps) {
    // Only the ray march reads the nap tile and the guide map.
    if (!isNap(map) && map.uniform != "uGuideMap")
      far.push_back(downsampled(map, widthIn(limits, map)));
  }
  return jpegMaps(far, "maps/far/{}.jpg", kFarQuality);
}

/// Encodes the maps at the highest JPEG quality that fits in `bytes`. If even the lowest quality
/// does not fit, halves their resolution and tries again.
MapSet fittedMaps(const std::vector<ShaderMap>& maps, TierLimits limits, std::size_t bytes) {
  for (; limits.napWidth >= 8; limits.mapWidth /= 2, limits.napWidth /= 2) {
    std::vector<ShaderMap> kept;
    kept.reserve(maps.size());
    for (const ShaderMap& map : maps) kept.push_back(downsampled(map, widthIn(limits, map)));
    const auto at = [&](int quality) { return jpegMaps(kept, "maps/{}.jpg", quality); };
    const int quality = largestThatFits(
        kWorstQuality, kBestQuality, [&](int tried) { return bytesIn(at(tried).files) <= bytes; });
    if (quality >= kWorstQuality) return at(quality);
  }
  throw inputError("this bake does not fit in {}; choose a larger --tier",
                   describeBytes(limits.bytes));
}

}  // namespace

Json describeMap(const ShaderMap& map) {
  const TextureShape& shape = map.texture.shape;
  return {{"width", shape.width},
          {"height", shape.height},
          {"layers", shape.layers},
          {"channels", infoOf(shape.format).channels},
          {"isSrgb", shape.format == PixelFormat::rgba8Srgb},
          {"mapping", nameOf(map.mapping)}};
}

Json describeTable(const FibreTable& table) {
  return {{"points", table.points}, {"stepMm", table.stepMm}, {"share", table.fraction}};
}

Json describeForShaders(const Bake& bake, const Surface& surface) {
  const Manifest& manifest = bake.manifest;
  // The thresholds are ball diameters, so other shapes use a tennis ball's at the same scale.
  const double ballMm = isBall(manifest) ? surface.facts.sizeMm : 2.0 * Material().radiusMm;
  // Tufts appear once the nap's thickness covers kPileTuftsFromPx pixels. This converts that to the
  // ball's diameter on screen.
  const double pileFromPx = kPileTuftsFromPx * ballMm / manifest.material.napHeightMm;
  // Each kind of fibre is drawn from a size on screen, and some only at `high` quality.
  const Json fibreRules = {{"pile", {{"fromPx", pileFromPx}, {"isHighOnly", false}}},
                           {"strays", {{"fromPx", kImpostorBelowPx}, {"isHighOnly", false}}},
                           {"loft", {{"fromPx", kLoftRibbonsFromPx}, {"isHighOnly", true}}}};
  // In `detail`, sizes in pixels are the ball's diameter on screen. `ribbonsSmearedMm` is the
  // motion blur at which ribbons have faded out, and `fringes` is the number of slabs that draw a
  // model's outline. The march samples one layer of the nap for each `pxPerLayer`. The loft's
  // ribbons start to appear at `loftFromPx`, and are all drawn from `loftWholePx`.
  return {{"mapping", nameOf(manifest.mapping)},
          {"isBall", isBall(manifest)},
          {"sizeMm", surface.facts.sizeMm},
          {"material", describeBake(manifest)["material"]},
          {"defines", definesOf(bake)},
          {"finish", LiveFinish(bake).describe()},
          {"detail",
           {{"impostorBelowPx", kImpostorBelowPx},
            {"pxPerLayer", kPxPerLayer},
            {"loftFromPx", kLoftRibbonsFromPx},
            {"loftWholePx", kLoftRibbonsFullPx},
            {"pileFromPx", pileFromPx},
            {"ribbonsSmearedMm", kMaxRibbonBlurMm},
            {"ballMm", ballMm},
            {"fringes", manifest.mesh ? fringesFor(manifest.material.napHeightMm) : 1},
            {"fibres", fibreRules}}},
          {"defaults", {{"shells", kDefaultShells}, {"shutterSeconds", kEngineShutterSeconds}}},
          {"fibres", Json::object()}};
}

ShaderPack packForShaders(const Bake& baked, const ExportOptions& options,
                          const PackRequest& request) {
  const TierLimits& limits = limitsOf(options.tier);
  const auto bytesFor = [&](double fraction) {
    return static_cast<std::size_t>(fraction * static_cast<double>(limits.bytes));
  };
  const bool isSimplified = baked.manifest.mesh && options.tier != Tier::full;
  // `bake` is what is exported: the original, `baked`, or a copy with a simplified mesh.
  const Bake bake =
      isSimplified
          ? fitModelToTier(baked, options,
                           {bytesFor(kMeshBudget), kCompactVertexBytes, squareWidth(limits)})
          : baked;
  const std::shared_ptr<const DrawMesh> model = loadMesh(bake);
  const std::unique_ptr<Surface> surface = surfaceOf(bake.manifest, model);
  ShaderPack pack{{}, describeForShaders(bake, *surface)};
  if (model) {
    const std::string path = "maps/mesh.bin";
    pack.files[path] = isSimplified ? encodeCompactMesh(*model) : encodeDrawMesh(*model);
    const meshing::Box box = loadMesh(baked)->boxMm();
    pack.description["sizeMm"] = box.longestSide();
    pack.description["boxMm"] = {meshing::wordsOf<float>(box.low),
                                 meshing::wordsOf<float>(box.high)};
    pack.description["mesh"] = path;
    pack.triangles = model->triangles.size();
  }
  const auto addFibres = [&](const std::string& name, FibreTable table) {
    if (table.points == 0) return;
    const std::string path = fmt::format("maps/{}.png", name);
    pack.files[path] = table.png.empty() ? pngFile(table.image) : std::move(table.png);
    pack.description["fibres"][name] = describeTable(table);
    pack.description["fibres"][name]["file"] = path;
  };
  const auto addMaps = [&](const std::string& name, MapSet set) {
    pack.files.merge(set.files);
    pack.description[name] = std::move(set.index);
  };
  if (model)
    addFibres("pile", tabulatePile(*model, bake.manifest.material, limits, bytesFor(kPileBudget)));
  // Tufts hide most of the strays, so a model with tufts spends less on them.
  const bool hasPile = pack.description["fibres"].contains("pile");
  addFibres("strays",
            tabulateFibres(loadFibreTableInput(bake, *surface, /*areStrays=*/true), limits,
                           bytesFor(hasPile ? kStraysBudget / 2 : kStraysBudget)));
  // At the small tier's size on screen, the loft's coverage map is enough.
  if (options.tier != Tier::small)
    addFibres("loft", tabulateFibres(loadFibreTableInput(bake, *surface, /*areStrays=*/false),
                                     limits, bytesFor(model ? kLoftBudget / 2 : kLoftBudget)));

  // isLive adds the maps that the live finish needs.
  const std::vector<ShaderMap> maps =
      packShaderMaps(bake, {.maxWidth = limitsOf(Tier::full).mapWidth, .isLive = true});
  if (request.isForWeb && isBall(bake.manifest)) addMaps("farMaps", farMaps(maps, options.tier));
  if (options.tier != Tier::full) {
    const std::size_t spent = std::min(request.otherBytes + bytesIn(pack.files), limits.bytes);
    addMaps("maps", fittedMaps(maps, limits, limits.bytes - spent));
  } else if (request.isForWeb) {
    addMaps("maps", encodeMaps(maps, "maps/{}.ktx2",
                               [](const ShaderMap& map) { return encodeKtx2(map.texture); }));
  } else {
    addMaps("maps", encodeMaps(maps, "maps/{}.png",
                               [](const ShaderMap& map) { return pngFile(planesOf(map)); }));
  }
  return pack;
}

Names addLibraryShaders(ExportFiles& files) {
  Names paths;
  for (const auto& [path, bytes] : files) {
    if (path.starts_with("glsl/") || path == "host.glsl") paths.push_back(path);
  }
  for (std::size_t i = 0; i < paths.size(); ++i) {
    for (const std::string& line : split(asText(files.at(paths[i])), '\n')) {
      if (!line.starts_with("#include \"")) continue;
      const std::string name = split(line, '"')[1];
      if (files.contains(name) || files.contains("glsl/" + name) ||
          files.contains("shaders/" + name))
        continue;
      const bool isLibrary = shaderFiles().contains(name);
      paths.push_back((isLibrary ? "shaders/" : "glsl/") + name);
      files[paths.back()] = bytesOf(isLibrary ? shaderFile(name) : templateFile("common", name));
    }
  }
  return paths;
}

Names definesOf(const Bake& bake) {
  const Manifest& manifest = bake.manifest;
  // OCTAHEDRAL selects the maps' projection. SWATCH means that the mesh has its own UVs, and MODEL
  // that it is the bake's mesh. SPIN enables a ball's motion blur, and LOFT the loft. DYE_MAP reads
  // the unprinted felt's colour from a map instead of a constant.
  Names defines = materialDefines(manifest.material);
  if (manifest.mapping == Mapping::octahedral) defines.emplace_back("OCTAHEDRAL");
  if (!isBall(manifest)) defines.emplace_back("SWATCH");
  if (manifest.mesh) defines.emplace_back("MODEL");
  if (isBall(manifest)) defines.emplace_back("SPIN");
  if (manifest.material.loftMeanCover > 0) defines.emplace_back("LOFT");
  const LiveFinish live(bake);
  if (hasSeveralColors(manifest) && !live.hasFinishOrder) defines.emplace_back("DYE_MAP");
  for (std::string& define : live.defines()) defines.push_back(std::move(define));
  return defines;
}

}  // namespace feltbake
