#include "job/bake_job.hpp"

#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/parallel_for_each.h>

#include <atomic>

#include "base/version.hpp"
#include "config/describe.hpp"
#include "core/memory_bake.hpp"
#include "job/map_writer.hpp"
#include "job/model_input.hpp"
#include "job/output_folder.hpp"

namespace feltbake {
namespace {

/// The range that a 16-bit PNG packs, wide enough for any value of the map.
Packing pngPackingOf(const Surface& surface, MapId id) {
  if (infoOf(infoOf(id).format).channelBytes == 1) return {};
  double reach = 1;
  if (id == MapId::height) reach = 8;
  if (id == MapId::seamDistance) reach = surface.seamReachMm();
  return {2 * reach, -reach};
}

/// The part of the manifest that is known before anything is baked.
Manifest planManifest(const Config& config, const Surface& surface) {
  Manifest manifest;
  manifest.generator = kGenerator;
  manifest.config = formatConfig(config);
  manifest.mapping = config.mapping;
  for (const MapInfo& map : mapCatalog()) {
    manifest.textures[map.id] = {shapeOf(config, map.id), pngPackingOf(surface, map.id), {}};
  }
  if (const Seams* seams = surface.seams()) {
    manifest.seamLengthMm = seams->lengthMm();
    manifest.centreline = seams->centreline();
  }
  return manifest;
}

/// Images are named by their content, so equal configs mean equal images too.
bool isUpToDate(const Manifest& found, const std::string& config, const BakeRequest& request) {
  if (found.generator != kGenerator || found.config != config) return false;
  for (const auto& [id, texture] : found.textures) {
    for (const FileFormat format : everyValue<FileFormat>()) {
      if (texture.files.contains(format) != request.formats.contains(format)) return false;
    }
  }
  std::atomic<bool> intact = true;
  tbb::parallel_for_each(listFiles(found), [&](const FileEntry& file) {
    if (intact && !isIntact(request.folder, file)) intact = false;
  });
  return intact;
}

/// Writes every file of one bake into `folder`.
Manifest writeBake(const BakeRequest& request, const BakeInputs& inputs,
                   const PreparedMesh& prepared, const Artwork& artwork, const fs::path& folder,
                   StageTimes& times) {
  const Surface& surface = *prepared.surface;
  Manifest manifest = planManifest(inputs.config, surface);
  const auto write = [&](const std::string& name, ByteView bytes) {
    writeFile(folder / name, bytes);
    return FileEntry{name, bytes.size(), sha256(bytes)};
  };
  std::vector<std::shared_ptr<MapWriter>> writers;
  BakeHooks hooks;
  hooks.openMap = [&](MapId id) {
    MapSinks sinks;
    for (const FileFormat format : request.formats) {
      sinks.push_back(writers.emplace_back(std::make_shared<MapWriter>(
          folder, id, format, manifest.mapping, manifest.textures.at(id))));
    }
    return sinks;
  };
  hooks.takeStrays = [&](const std::vector<Strand>& strands) {
    manifest.strayCount = strands.size();
    manifest.strays = write(std::string(kStraysName), encodeStrands(strands));
  };
  hooks.takeLoft = [&](const Loft& loft) {
    manifest.loftCount = loft.pointCounts.size();
    manifest.loft = write(std::string(kLoftName), encodeLoft(loft));
  };
  hooks.onProgress = [&](double share) {
    request.onProgress(share);
    return true;
  };
  manifest.material = bakeFelt(inputs.config, surface, artwork, hooks, times);
  if (prepared.mesh) manifest.mesh = write(std::string(kMeshName), encodeDrawMesh(*prepared.mesh));
  for (const auto& writer : writers) writer->waitForDisk();
  for (const auto& [name, bytes] : inputs.images) manifest.inputs.push_back(write(name, bytes));
  return manifest;
}

BakeResult bake(const BakeRequest& request) {
  BakeInputs inputs = readInputs(request.config);
  ModelInput model = readModelInput(inputs);
  for (const fs::path& file : model.files) request.onModelFile(file);
  StageTimes times;
  OutputFolder folder(request.folder, request.onWait);
  if (const Manifest* found = folder.settledManifest(); found != nullptr && !request.force) {
    bool upToDate = false;
    times.measure("check",
                  [&] { upToDate = isUpToDate(*found, formatConfig(inputs.config), request); });
    if (upToDate) return {true, *found, times.seconds(), {}};
  }
  PreparedMesh prepared;
  times.measure("surface", [&] { prepared = prepareSurface(inputs, std::move(model)); });
  const std::unique_ptr<Surface>& surface = prepared.surface;
  std::optional<Artwork> artwork;
  times.measure("images", [&] { artwork.emplace(inputs.config, *surface, inputs.source()); });
  Manifest manifest = writeBake(request, inputs, prepared, *artwork, folder.stage(), times);
  Names notes = std::move(prepared.notes);
  times.measure("commit", [&] {
    for (std::string& note : folder.commit(manifest)) notes.push_back(std::move(note));
  });
  return {false, std::move(manifest), times.seconds(), std::move(notes)};
}

}  // namespace

BakeResult runBake(const BakeRequest& request) {
  const int threads = request.threads > 0 ? request.threads : tbb::info::default_concurrency();
  // This lets there be more threads than cores, too.
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, threads);
  BakeResult result;
  withThreads(threads, [&] { result = bake(request); });
  return result;
}

Bake bakeToDraw(const BakeInputs& given, const std::function<bool(double)>& onProgress) {
  BakeInputs inputs = given;
  ModelInput model = readModelInput(inputs);
  const PreparedMesh prepared = prepareSurface(inputs, std::move(model));
  MemoryBake baked = bakeInMemory(inputs.config, *prepared.surface, inputs.source(), onProgress);
  baked.mesh = prepared.mesh;
  Bake bake{"", planManifest(inputs.config, *prepared.surface),
            std::make_shared<MemoryBake>(std::move(baked))};
  bake.manifest.material = bake.inMemory->material;
  bake.manifest.strayCount = bake.inMemory->strays.size();
  bake.manifest.loftCount = bake.inMemory->loft.pointCounts.size();
  return bake;
}

}  // namespace feltbake
