#include "job/kept_files.hpp"

#include "baker/changes.hpp"
#include "base/threads.hpp"
#include "base/version.hpp"
#include "job/map_writer.hpp"

namespace feltbake {

void KeptFiles::describeIn(Manifest& manifest) const {
  for (const auto& [id, texture] : textures) copyMeasures(id, earlier->material, manifest.material);
  if (strays) {
    manifest.strays = earlier->strays;
    manifest.strayCount = earlier->strayCount;
  }
  if (loft) {
    manifest.loft = earlier->loft;
    manifest.loftCount = earlier->loftCount;
  }
}

KeptFiles keepUnchangedFiles(const Manifest& earlier, const Config& config,
                             const BakeRequest& request, const OutputFolder& folder) {
  KeptFiles kept;
  if (earlier.generator != kGenerator) return kept;
  kept.earlier = &earlier;
  const BakeParts changed = partsChanged(earlier.config, config);

  struct Candidate {
    const FileEntry& file;
    std::function<void()> note;
    bool isStaged = false;
  };
  std::vector<Candidate> candidates;
  const auto offer = [&](const FileEntry& file, std::string_view usualName, auto note) {
    if (file.path == usualName) candidates.push_back({file, note});
  };
  for (const MapId id : request.maps) {
    const TextureEntry& entry = earlier.textures.at(id);
    for (const FileFormat format : request.formats) {
      if (changed.maps.contains(id) || !entry.files.contains(format)) continue;
      offer(entry.files.at(format), fileNameOf(id, format), [&kept, &entry, id, format] {
        TextureEntry& own = kept.textures[id];
        own.files[format] = entry.files.at(format);
        if (isPacked(format)) own.pngPacking = entry.pngPacking;
      });
    }
  }
  if (!changed.hasFibres) {
    offer(earlier.strays, kStraysName, [&] { kept.strays = true; });
    if (earlier.loft && request.maps.contains(MapId::loftCover))
      offer(*earlier.loft, kLoftName, [&] { kept.loft = true; });
  }

  forEachIndex(candidates.size(),
               [&](std::size_t i) { candidates[i].isStaged = folder.restage(candidates[i].file); });
  for (const Candidate& candidate : candidates) {
    if (!candidate.isStaged) continue;
    candidate.note();
    kept.paths.push_back(candidate.file.path);
  }
  return kept;
}

}  // namespace feltbake
