// Runs a whole bake, into a folder or in memory. A sink receives a map's rows as they are baked. A
// packing is the scale and bias with which a half-float map is stored as integers.
#include "job/bake_job.hpp"

#include <tbb/global_control.h>
#include <tbb/info.h>

#include <atomic>
#include <utility>

#include "baker/memory_bake.hpp"
#include "base/threads.hpp"
#include "base/version.hpp"
#include "config/describe.hpp"
#include "job/kept_files.hpp"
#include "job/map_writer.hpp"
#include "job/model_input.hpp"
#include "job/output_folder.hpp"
#include "job/packing.hpp"
#include "job/plan.hpp"
#include "job/sources.hpp"
#include "system/paths.hpp"

namespace feltbake {
namespace {

/// Returns whether the existing bake has the requested config and exactly the requested files, all
/// intact. Images are named by their content hash, so equal configs imply equal images.
bool isUpToDate(const Manifest& existing, const std::string& config, const BakeRequest& request) {
  if (existing.generator != kGenerator || existing.configSha256 != hashOfConfig(config))
    return false;
  for (const auto& [id, texture] : existing.textures) {
    for (const FileFormat format : everyValue<FileFormat>()) {
      const bool isWanted = request.maps.contains(id) && request.formats.contains(format);
      if (texture.files.contains(format) != isWanted) return false;
    }
  }
  std::atomic<bool> intact = true;
  const std::vector<FileEntry> files = listFiles(existing);
  forEachIndex(files.size(), [&](std::size_t i) {
    if (intact && !isIntact(request.folder, files[i])) intact = false;
  });
  return intact;
}

/// Opens a writer for each map file that was not kept from the earlier bake. For formats that pack
/// half floats into integers, it also checks that the packing's range clips no value.
class MapFiles {
 public:
  MapFiles(fs::path folder, const BakeRequest& request, const KeptFiles& kept, Manifest& manifest)
      : folder_(std::move(folder)), manifest_(manifest) {
    for (const MapId id : request.maps) missingFormats_[id] = request.formats;
    for (const auto& [id, texture] : kept.textures) {
      TextureEntry& entry = manifest.textures.at(id);
      entry.files = texture.files;
      for (const auto& [format, file] : texture.files) {
        missingFormats_[id].erase(format);
        if (isPacked(format)) entry.pngPacking = texture.pngPacking;
      }
    }
  }

  MapSinks open(MapId id) {
    MapSinks sinks;
    const std::set<FileFormat>& formats = missingFormats_[id];
    for (const FileFormat format : formats) {
      sinks.push_back(writers_.emplace_back(std::make_shared<MapWriter>(
          folder_, id, format, manifest_.mapping, manifest_.textures.at(id))));
    }
    // Only half-float maps have channels of more than one byte.
    if (infoOf(infoOf(id).format).channelBytes > 1 && std::ranges::any_of(formats, isPacked))
      sinks.push_back(meters_[id] = std::make_shared<MagnitudeMeter>());
    return sinks;
  }

  void waitForDisk() {
    for (const auto& writer : std::exchange(writers_, {})) writer->waitForDisk();
  }

  /// Widens the packing of each map whose values did not fit. Returns those maps, which must be
  /// written again.
  std::set<MapId> widenPackings() {
    std::set<MapId> clipped;
    for (const auto& [id, meter] : meters_) {
      Packing& packing = manifest_.textures.at(id).pngPacking;
      if (meter->widened(packing).scale > packing.scale) clipped.insert(id);
      packing = meter->widened(packing);
    }
    return clipped;
  }

 private:
  fs::path folder_;
  std::map<MapId, std::set<FileFormat>> missingFormats_;  ///< The files that remain to be written.
  Manifest& manifest_;
  std::vector<std::shared_ptr<MapWriter>> writers_;
  // Each meter is a sink that records the largest absolute value in its map.
  std::map<MapId, std::shared_ptr<MagnitudeMeter>> meters_;
};

/// Bakes and writes the files of one bake into `folder`, which already contains the `kept` files:
/// those reused from the earlier bake. `prepared` holds the surface, and its mesh if it is a model.
/// `artwork` is the user's images and text. `times` collects each step's duration. Returns the new
/// manifest.
Manifest writeBake(const BakeRequest& request, const BakeInputs& inputs,
                   const PreparedMesh& prepared, const Artwork& artwork, const KeptFiles& kept,
                   const fs::path& folder, StageTimes& times) {
  const Surface& surface = *prepared.surface;
  Manifest manifest = planManifest(inputs.config, surface);
  for (const MapId id : everyMap()) {
    if (!request.maps.contains(id)) manifest.leftOut.insert(id);
  }
  const auto write = [&](const std::string& name, ByteView bytes) {
    writeFile(folder / name, bytes);
    return FileEntry{name, bytes.size(), sha256(bytes)};
  };
  MapFiles maps(folder, request, kept, manifest);
  // The baker passes each output to its hook, and skips an output that has none.
  BakeHooks hooks;
  hooks.openMap = [&](MapId id) { return maps.open(id); };
  if (!kept.strays) {
    hooks.takeStrays = [&](const std::vector<Strand>& strands) {
      manifest.strayCount = strands.size();
      manifest.strays = write(std::string(kStraysName), encodeStrands(strands));
    };
  }
  // The loft's file goes with `loftCover`, the map of how much of the felt the loft covers.
  if (!kept.loft && request.maps.contains(MapId::loftCover)) {
    hooks.takeLoft = [&](const Loft& loft) {
      manifest.loftCount = loft.pointCounts.size();
      manifest.loft = write(std::string(kLoftName), encodeLoft(loft));
    };
  }
  // The loft's mean cover is then computed only if the `loftCover` map is being written.
  hooks.measuresLoftCover = false;
  hooks.onProgress = [&](double fraction) {
    request.onProgress(fraction);
    // Returning false would cancel the bake.
    return true;
  };
  manifest.material = bakeFelt(inputs.config, surface, artwork, hooks, times);
  kept.copyEntriesTo(manifest);
  if (prepared.mesh) manifest.mesh = write(std::string(kMeshName), encodeDrawMesh(*prepared.mesh));
  maps.waitForDisk();
  // Maps are written while they are baked, so their value range is known only now. A map that was
  // clipped is baked a second time with a wider packing.
  if (const std::set<MapId> clipped = maps.widenPackings(); !clipped.empty()) {
    BakeHooks secondPass;
    secondPass.openMap = [&](MapId id) {
      return clipped.contains(id) ? maps.open(id) : MapSinks();
    };
    bakeFelt(inputs.config, surface, artwork, secondPass, times);
    maps.waitForDisk();
  }
  for (const auto& [name, bytes] : inputs.images) manifest.inputs.push_back(write(name, bytes));
  return manifest;
}

/// Returns the source files that the bake must not overwrite.
///
/// The only exception is a manifest that is given as the config and baked again into its own
/// folder. A config that merely extends that manifest is refused, because it would lose its base.
ProtectedFiles protectSources(const BakeRequest& request, const ModelInput& model) {
  const fs::path manifest = request.folder / kManifestName;
  ProtectedFiles sources;
  sources.addSources(filesNamedBy(request.config));
  sources.addSources(model.files);
  for (std::size_t i = 0; i < request.configFiles.size(); ++i) {
    if (i > 0 || !isSameFile(request.configFiles[i], manifest))
      sources.addSources({request.configFiles[i]});
  }
  if (sources.isSource(manifest)) sources.check(manifest);
  return sources;
}

BakeResult bake(const BakeRequest& request) {
  // `inputs` is the config with the contents of its images and fonts. `sources` identifies the
  // model's original files, by size and hash.
  BakeInputs inputs = readInputs(request.config);
  ModelInput model = readModelInput(inputs);
  for (const fs::path& file : model.files) request.onModelFile(file);
  StageTimes times;
  const std::vector<SourceEntry> sources = describeSources(model.files);
  OutputFolder folder(request.folder, protectSources(request, model), request.onWait);
  // consistentManifest() is null unless the folder holds a complete bake whose config is unedited.
  const Manifest* existing = request.force ? nullptr : folder.consistentManifest();
  if (existing != nullptr && existing->sources == sources) {
    bool upToDate = false;
    times.measure("check",
                  [&] { upToDate = isUpToDate(*existing, formatConfig(inputs.config), request); });
    if (upToDate) return {/*wasUpToDate=*/true, *existing, times.seconds(), {}};
  }
  PreparedMesh prepared;
  times.measure("surface", [&] { prepared = prepareSurface(inputs, std::move(model)); });
  const std::unique_ptr<Surface>& surface = prepared.surface;
  // The artwork is the user's images and text, placed on the surface.
  std::optional<Artwork> artwork;
  times.measure("images", [&] { artwork.emplace(inputs.config, *surface, inputs.source()); });
  // The new files are written to a temporary folder, and commit() then installs them atomically.
  const fs::path staging = folder.createStagingFolder();
  KeptFiles kept;
  if (existing != nullptr)
    times.measure("check",
                  [&] { kept = keepUnchangedFiles(*existing, inputs.config, request, folder); });
  Manifest manifest = writeBake(request, inputs, prepared, *artwork, kept, staging, times);
  manifest.configSha256 = hashOfConfig(manifest.config);
  manifest.sources = sources;
  Names notes = std::move(prepared.notes);
  times.measure("commit", [&] {
    for (std::string& note : folder.commit(manifest)) notes.push_back(std::move(note));
  });
  return {/*wasUpToDate=*/false, std::move(manifest), times.seconds(), std::move(notes),
          std::move(kept.paths)};
}

}  // namespace

BakeResult runBake(const BakeRequest& request) {
  const int threads = request.threads > 0 ? request.threads : tbb::info::default_concurrency();
  // Setting TBB's global limit also allows more threads than there are cores.
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, threads);
  BakeResult result;
  withThreads(threads, [&] { result = bake(request); });
  return result;
}

Bake bakeForPreview(const BakeInputs& originalInputs, const std::function<bool(double)>& onProgress,
                    std::vector<fs::path>& modelFiles) {
  BakeInputs inputs = originalInputs;
  ModelInput model = readModelInput(inputs);
  modelFiles = model.files;
  const PreparedMesh prepared = prepareSurface(inputs, std::move(model));
  // source() decodes the images on demand, and the empty braces ask for every output.
  MemoryBake baked =
      bakeInMemory(inputs.config, *prepared.surface, inputs.source(), {}, onProgress);
  baked.mesh = prepared.mesh;
  return bakeFromMemory(std::move(baked), inputs.config, *prepared.surface);
}

}  // namespace feltbake
