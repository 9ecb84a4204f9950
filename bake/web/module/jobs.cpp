// Implements the tasks that the npm package can ask the WebAssembly module to run.
// A draft is a quick bake at a lower resolution.
#include "jobs.hpp"

#include "config/describe.hpp"
#include "config/draft.hpp"
#include "config/load.hpp"
#include "export/common/shader_pack.hpp"
#include "export/gltf/gltf.hpp"
#include "export/textures/texture_set.hpp"
#include "export/usd/usd_files.hpp"
#include "host.hpp"
#include "images.hpp"
#include "job/plan.hpp"
#include "shading/shader_maps.hpp"

namespace feltbake {
namespace {

/// The module may use 2 GB of memory. The maps may take this much, which leaves the rest for
/// fibres, images and temporary data.
constexpr std::uint64_t kMaxMapBytes = 1'200'000'000;

using MapSet = std::set<MapId>;

/// Throws if the maps would need too much memory. `copies` is the task's peak use of memory for
/// maps, as a multiple of their size.
void checkMemory(const Config& config, const MapSet& maps, double copies) {
  double bytes = 0;
  for (const MapId id : maps) {
    const TextureShape shape = shapeOf(config, id);
    bytes += copies * static_cast<double>(shape.rowBytes()) * shape.height * shape.layers;
  }
  if (bytes <= kMaxMapBytes) return;
  throw inputError(
      "this config's maps need {} of memory, and the web baker has {} for them; "
      "lower resolution or nap.resolution",
      describeBytes(static_cast<std::uint64_t>(bytes)), describeBytes(kMaxMapBytes));
}

MemoryBake bakeMaps(const Config& config, const Surface& surface, const MapSet& maps, double copies,
                    bool withFibres = true) {
  checkMemory(config, maps, copies);
  return bakeInMemory(config, surface, hostImages(), {maps, withFibres}, [](double fraction) {
    host::reportProgress(fraction);
    return true;
  });
}

/// Bakes the fibres, and every map that a shader or an export reads.
Bake bakeForDrawing(const Config& config) {
  constexpr double kCopies = 3;  // Packing the maps makes floating-point copies of them.
  MapSet maps = everyMap();
  // Nothing draws with these three. `orm` packs occlusion, roughness and metalness.
  for (const MapId id : {MapId::seamMask, MapId::seamTangent, MapId::orm}) maps.erase(id);
  const std::unique_ptr<Surface> surface = makeSurface(config);
  return bakeFromMemory(bakeMaps(config, *surface, maps, kCopies), config, *surface);
}

Json sendStrays(const std::vector<Strand>& strands) {
  std::vector<std::uint16_t> counts;
  std::vector<StrandKind> kinds;
  std::vector<float> widthsMm;
  std::vector<std::array<float, 3>> colors;
  std::vector<std::array<float, 3>> pointsMm;
  for (const Strand& strand : strands) {
    counts.push_back(static_cast<std::uint16_t>(strand.pointsMm.size()));
    kinds.push_back(strand.kind);
    widthsMm.push_back(strand.widthMm);
    colors.push_back(strand.color);
    pointsMm.insert(pointsMm.end(), strand.pointsMm.begin(), strand.pointsMm.end());
  }
  return {{"pointCounts", host::sendVector(counts, "Uint16Array")},
          {"kinds", host::sendVector(kinds, "Uint8Array")},
          {"widthsMm", host::sendVector(widthsMm, "Float32Array")},
          {"colors", host::sendVector(colors, "Float32Array")},
          {"pointsMm", host::sendVector(pointsMm, "Float32Array")}};
}

Json sendMap(Texture texture, MapId id, const Manifest& manifest, bool withMips) {
  if (withMips) buildMips(texture, id, manifest.mapping);
  const FormatInfo& format = infoOf(texture.shape.format);
  // The packing decodes a normalised integer as scale * stored + bias. It applies to these texels
  // too, and not only to a PNG's.
  const Packing& packing = manifest.textures.at(id).pngPacking;
  Json map = {
      {"format", format.name},          {"channels", format.channels},
      {"width", texture.shape.width},   {"height", texture.shape.height},
      {"layers", texture.shape.layers}, {"range", {packing.bias, packing.bias + packing.scale}}};
  for (const Bytes& level : texture.levels)
    map["levels"].push_back(
        host::sendArray(level, format.channelBytes == 2 ? "Uint16Array" : "Uint8Array"));
  return map;
}

Json mapsJob(const Config& config, const Json& job) {
  const MapSet wanted = job.contains("maps") ? mapsNamed(job["maps"].get<Names>()) : everyMap();
  const bool withFibres = job.value("strands", true);
  const std::unique_ptr<Surface> surface = makeSurface(config);
  MemoryBake baked = bakeMaps(config, *surface, wanted, /*copies=*/1, withFibres);
  // This is the manifest that the config would give, although no files are written.
  Manifest manifest = planManifest(config, *surface);
  manifest.material = baked.material;
  Json result = describeBake(manifest);
  // A value that is measured from a map is left out if that map was not baked, as in
  // feltbake::core.
  if (!wanted.contains(MapId::height)) result["material"].erase("heightRangeMm");
  if (!wanted.contains(MapId::napLayers)) result["material"].erase("napMeanLight");
  result["maps"] = Json::object();
  for (auto& [id, texture] : baked.textures) {
    result["maps"][std::string(infoOf(id).name)] =
        sendMap(std::move(texture), id, manifest, job.value("mips", false));
  }
  if (!withFibres) return result;
  result["strays"] = sendStrays(baked.strays);
  result["loft"] = {{"pointCounts", host::sendVector(baked.loft.pointCounts, "Uint8Array")},
                    {"points", host::sendVector(baked.loft.points, "Uint8Array")}};
  return result;
}

/// Returns the same description as the three.js export's feltball.json, but with the texels in
/// place of each file name.
Json ballJob(const Config& config) {
  const Bake bake = bakeForDrawing(config);
  const std::unique_ptr<Surface> surface = surfaceOf(bake);
  const TierLimits& limits = limitsOf(Tier::full);
  Json description = describeForShaders(bake, *surface);
  for (const bool areStrays : {true, false}) {
    // A size limit of 0 keeps every fibre.
    const FibreTable table =
        tabulateFibres(loadFibreTableInput(bake, *surface, areStrays), limits, 0);
    if (table.points == 0) continue;
    Json& fibres = description["fibres"][areStrays ? "strays" : "loft"] = describeTable(table);
    fibres["width"] = table.image.width;
    fibres["texels"] = host::sendArray(table.image.samples);
  }
  for (const ShaderMap& map :
       packShaderMaps(bake, {.maxWidth = limits.mapWidth, .isLive = true, .hasMips = false})) {
    Json& entry = description["maps"][map.uniform] = describeMap(map);
    entry["texels"] = host::sendArray(map.texture.levels[0]);
  }
  ExportFiles files;
  addTemplates(files, "three");
  for (const std::string& path : addLibraryShaders(files)) {
    description["shaders"].push_back(path);
    description["sources"][path] = asText(files.at(path));
  }
  return description;
}

/// Returns the value of an enum that the job's option `key` names.
template <class Enum>
Enum enumOption(const Json& job, const std::string& key, Enum fallback) {
  const std::string name = job.value(key, nameOf(fallback));
  if (!contains(namesOf(fallback), name))
    throw inputError("{} is {}; it must be one of {}", key, quoteJson(name),
                     join(namesOf(fallback)));
  return enumNamed<Enum>(name);
}

/// Sends pairs of a file's name and contents as an object, in the same order.
template <class Files>
Json sendFiles(const Files& files) {
  Json sent = Json::object();
  for (const auto& [name, bytes] : files) sent[name] = host::sendArray(bytes);
  return sent;
}

/// Runs one of the tasks "glb", "usd" and "textures".
Json exportJob(const std::string& task, const Config& config, const Json& job) {
  ExportOptions options;
  options.name = job.value("name", "");
  if (options.name.empty()) options.name = "ball";
  if (task == "textures") {
    options.target = enumOption(job, "for", TextureTarget::gltf);
    options.segments = kTextureSetSegments;
    return sendFiles(textureSetFiles(bakeForDrawing(config), options));
  }
  options.tier = enumOption(job, "tier", Tier::medium);
  if (task == "usd") return sendFiles(usdContents(bakeForDrawing(config), options).files);
  return host::sendArray(encodeGlb(bakeForDrawing(config), options).bytes);
}

/// Lists the presets, except those that need a model.
Json presetsJob() {
  Json all = Json::array();
  for (const Preset& preset : presets()) {
    ConfigBuilder builder;
    builder.applyPreset(preset.name);
    // unchecked() returns the config without validating it.
    if (builder.unchecked().mapping != Mapping::mesh)
      all.push_back({{"name", preset.name}, {"description", preset.description}});
  }
  return all;
}

}  // namespace

Json runJob(const Json& job, ByteView configText) {
  const std::string task = job.at("task");
  if (task == "presets") return presetsJob();
  ConfigBuilder builder;
  // The last two arguments are the config's name in errors, and its folder, of which it has none.
  builder.applyText(configText, "the config", "");
  const Config config = job.value("draft", false) ? draftOf(builder.build()) : builder.build();
  if (config.mapping == Mapping::mesh)
    throw inputError(
        "the web baker makes balls and swatches; bake a model with the feltbake program");
  if (task == "config") return Json::parse(formatConfig(config));
  if (task == "ball") return ballJob(config);
  return task == "maps" ? mapsJob(config, job) : exportJob(task, config, job);
}

}  // namespace feltbake
