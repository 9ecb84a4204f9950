// Finds the files of an earlier bake that a new bake can reuse, and stages them, which means
// linking them into the new bake's temporary folder.
#include "job/kept_files.hpp"

#include "baker/changes.hpp"
#include "base/threads.hpp"
#include "base/version.hpp"
#include "job/map_writer.hpp"

namespace feltbake {

void KeptFiles::copyEntriesTo(Manifest& manifest) const {
  for (const auto& [id, texture] : textures)
    // Some shading constants, such as the range of heights, are measured while a map is baked. A
    // kept map is not baked, so they come from the earlier manifest.
    copyMeasuredConstants(id, earlier->material, manifest.material);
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
  // kGenerator is this program's name and version. Another version may bake different texels.
  if (earlier.generator != kGenerator) return kept;
  kept.earlier = &earlier;
  // `changed` is the set of outputs that the differences between the two configs affect.
  const BakeParts changed = partsChanged(earlier.config, config);

  struct Candidate {
    const FileEntry& file;
    std::function<void()> record;  // Records the file in `kept`, once it has been staged.
    bool isStaged = false;
  };
  std::vector<Candidate> candidates;
  // A file that the earlier bake wrote under a different name is baked again.
  const auto addCandidate = [&](const FileEntry& file, std::string_view standardName, auto record) {
    if (file.path == standardName) candidates.push_back({file, record});
  };
  for (const MapId id : request.maps) {
    const TextureEntry& entry = earlier.textures.at(id);
    for (const FileFormat format : request.formats) {
      if (changed.maps.contains(id) || !entry.files.contains(format)) continue;
      addCandidate(entry.files.at(format), fileNameOf(id, format), [&kept, &entry, id, format] {
        TextureEntry& keptEntry = kept.textures[id];
        keptEntry.files[format] = entry.files.at(format);
        // The packing is the scale and bias with which the file stores half floats as integers.
        if (isPacked(format)) keptEntry.pngPacking = entry.pngPacking;
      });
    }
  }
  // The two files of curves can be kept only if no changed key affects the fibres.
  if (!changed.hasFibres) {
    addCandidate(earlier.strays, kStraysName, [&] { kept.strays = true; });
    if (earlier.loft && request.maps.contains(MapId::loftCover))
      addCandidate(*earlier.loft, kLoftName, [&] { kept.loft = true; });
  }

  forEachIndex(candidates.size(), [&](std::size_t i) {
    candidates[i].isStaged = folder.stageExistingFile(candidates[i].file);
  });
  for (const Candidate& candidate : candidates) {
    if (!candidate.isStaged) continue;
    candidate.record();
    kept.paths.push_back(candidate.file.path);
  }
  return kept;
}

}  // namespace feltbake
