#include "job/bake_job.hpp"

#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/parallel_for_each.h>
#include <tbb/task_arena.h>

#include <atomic>

#include "base/version.hpp"
#include "config/describe.hpp"
#include "felt/material.hpp"
#include "felt/nap.hpp"
#include "felt/strays.hpp"
#include "job/output_folder.hpp"
#include "job/surface_pass.hpp"
#include "seam/curve.hpp"

namespace feltbake {
namespace {

/// The range that a 16-bit PNG packs, wide enough for any value of the map.
Packing pngPackingOf(const Config& config, MapId id) {
  if (infoOf(infoOf(id).format).channelBytes == 1) return {};
  double reach = 1;
  if (id == MapId::height) reach = 8;
  if (id == MapId::seamDistance)
    reach = config.mapping == "tile" ? 1000 : std::ceil(3 * config.ballRadiusMm);
  return {2 * reach, -reach};
}

/// The part of the manifest that the writers need before they start.
Manifest planManifest(const Config& config) {
  Manifest manifest;
  manifest.generator = kGenerator;
  manifest.config = formatConfig(config);
  manifest.mapping = mappingNamed(config.mapping);
  manifest.material = materialOf(config);
  for (const MapInfo& map : mapCatalog()) {
    manifest.textures[map.id] = {shapeOf(config, map.id), pngPackingOf(config, map.id), {}};
  }
  return manifest;
}

/// Images are named by their content, so equal configs mean equal images too.
bool isUpToDate(const Manifest& found, const std::string& config, const BakeRequest& request) {
  if (found.generator != kGenerator || found.config != config) return false;
  for (const auto& [id, texture] : found.textures) {
    for (const std::string& format : fileFormats()) {
      if (texture.files.contains(format) != contains(request.formats, format)) return false;
    }
  }
  std::atomic<bool> intact = true;
  tbb::parallel_for_each(listFiles(found), [&](const FileEntry& file) {
    if (intact && !isIntact(request.folder, file)) intact = false;
  });
  return intact;
}

/// Writes every file of one bake into a folder, and completes its manifest.
class Baker {
 public:
  Baker(const BakeRequest& request, const BakeInputs& inputs, const Artwork& artwork,
        fs::path folder, StageTimes& times)
      : request_(request),
        inputs_(inputs),
        artwork_(artwork),
        folder_(std::move(folder)),
        times_(times),
        manifest_(planManifest(inputs.config)) {}

  Manifest run() {
    constexpr int kNap = 0;
    std::map<int, Pass> passes;  // by the width of their maps
    for (const auto& [id, entry] : manifest_.textures) {
      std::vector<MapId>& maps = passes[id == MapId::napLayers ? kNap : entry.shape.width].maps;
      if (maps.empty())
        totalTexels_ += entry.shape.bytes() / infoOf(entry.shape.format).texelBytes();
      maps.push_back(id);
    }
    std::vector<std::function<void()>> tasks;
    for (auto& pass : passes) tasks.emplace_back([&] { writeMaps(pass.second); });
    tasks.emplace_back([&] { writeStrays(); });
    tasks.emplace_back([&] { describeSeam(); });
    tbb::parallel_for_each(tasks, [](const auto& task) { task(); });
    for (auto& [width, pass] : passes) {
      for (MapWriter& writer : pass.writers) writer.waitForDisk();
    }
    for (const auto& [name, bytes] : inputs_.images) manifest_.inputs.push_back(write(name, bytes));
    return manifest_;
  }

 private:
  /// Maps that are computed together.
  struct Pass {
    std::vector<MapId> maps;
    std::vector<MapWriter> writers;
  };

  void writeMaps(Pass& pass) {
    for (const MapId id : pass.maps) {
      for (const std::string& format : request_.formats)
        pass.writers.emplace_back(folder_, id, format, manifest_.mapping,
                                  manifest_.textures.at(id));
    }
    if (pass.maps.front() == MapId::napLayers) {
      writeNap(pass.writers);
    } else {
      writeSurfaceMaps(pass.writers);
    }
    tbb::parallel_for_each(pass.writers, [&](MapWriter& writer) {
      times_.measure(writer.format(), [&] { writer.finish(); });
    });
  }

  void writeSurfaceMaps(std::vector<MapWriter>& writers) {
    const auto heightRangeMm = bakeSurfaceMaps(inputs_.config, artwork_, writers, times_,
                                               [&](std::size_t texels) { advance(texels); });
    if (heightRangeMm) manifest_.material.heightRangeMm = *heightRangeMm;
  }

  void writeNap(std::vector<MapWriter>& writers) {
    Nap nap;
    measureAlone("nap", [&] { nap = bakeNap(inputs_.config); });
    manifest_.material.napMeanLight = nap.meanLight;
    const ByteView texels = nap.texture.levels[0];
    const std::size_t layerBytes = texels.size() / nap.texture.shape.layers;
    tbb::parallel_for_each(writers, [&](MapWriter& writer) {
      for (std::size_t offset = 0; offset < texels.size(); offset += layerBytes) {
        times_.measure(writer.format(),
                       [&] { writer.addRows(texels.subspan(offset, layerBytes)); });
      }
    });
    advance(texels.size() / infoOf(nap.texture.shape.format).texelBytes());
  }

  void describeSeam() {
    if (manifest_.mapping == Mapping::tile) return;
    const SeamCurve curve(inputs_.config.seam);
    manifest_.seamLengthMm = curve.length() * inputs_.config.ballRadiusMm;
    for (const double t : curve.evenParameters(512)) {
      const Vector point = curve.ballFromPanel() * curve.point(t);
      manifest_.centreline.push_back({point.x(), point.y(), point.z()});
    }
  }

  void writeStrays() {
    measureAlone("strays", [&] {
      const std::vector<Strand> strands = growStrays(inputs_.config, artwork_);
      manifest_.strayCount = strands.size();
      manifest_.strays = write("strays.bin", encodeStrands(strands));
    });
  }

  /// For work that is parallel inside: its thread must not take up other stages while it waits.
  void measureAlone(const std::string& stage, const std::function<void()>& work) {
    times_.measure(stage, [&] { tbb::this_task_arena::isolate(work); });
  }

  [[nodiscard]] FileEntry write(const std::string& name, ByteView bytes) const {
    writeFile(folder_ / name, bytes);
    return {name, bytes.size(), sha256(bytes)};
  }

  void advance(std::size_t texels) {
    const std::scoped_lock lock(progressMutex_);
    doneTexels_ += texels;
    request_.onProgress(static_cast<double>(doneTexels_) / static_cast<double>(totalTexels_));
  }

  const BakeRequest& request_;
  const BakeInputs& inputs_;
  const Artwork& artwork_;
  fs::path folder_;
  StageTimes& times_;
  Manifest manifest_;
  std::mutex progressMutex_;
  std::size_t totalTexels_ = 0;
  std::size_t doneTexels_ = 0;
};

BakeResult bake(const BakeRequest& request) {
  if (request.config.mapping != "tile")
    checkSeamFits(request.config.seam, request.config.ballRadiusMm);
  const BakeInputs inputs = readInputs(request.config);
  StageTimes times;
  OutputFolder folder(request.folder, request.onWait);
  if (const Manifest* found = folder.settledManifest(); found != nullptr && !request.force) {
    bool upToDate = false;
    times.measure("check",
                  [&] { upToDate = isUpToDate(*found, formatConfig(inputs.config), request); });
    if (upToDate) return {true, *found, times.seconds()};
  }
  std::optional<Artwork> artwork;
  times.measure("images", [&] { artwork.emplace(inputs); });
  Manifest manifest = Baker(request, inputs, *artwork, folder.stage(), times).run();
  times.measure("commit", [&] { folder.commit(manifest); });
  return {false, std::move(manifest), times.seconds()};
}

}  // namespace

BakeResult runBake(const BakeRequest& request) {
  const int threads = request.threads > 0 ? request.threads : tbb::info::default_concurrency();
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, threads);
  return tbb::task_arena(threads).execute([&] { return bake(request); });
}

}  // namespace feltbake
