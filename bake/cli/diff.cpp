// `feltbake diff`: compares the configs, maps, fibres and material constants of two bakes.
#include "cli/commands.hpp"
#include "cli/diff_report.hpp"
#include "format/compare.hpp"
#include "format/map_image.hpp"
#include "job/protected_files.hpp"
#include "system/quiet_stderr.hpp"

namespace feltbake {
namespace {

/// Returns the number of the two bakes from which --maps excluded this map.
std::size_t leftOutCount(const Bake& a, const Bake& b, MapId id) {
  return a.manifest.leftOut.count(id) + b.manifest.leftOut.count(id);
}

/// Says which bake has a part, given that only one of them has map `id`.
std::string noteOnMissingMap(const Bake& first, MapId id) {
  const bool isInFirst = hasMap(first, id) && !first.manifest.leftOut.contains(id);
  return fmt::format("only in the {} bake", isInFirst ? "old" : "new");
}

/// Returns the difference in one map, which at least one of the bakes has not left out. If the
/// map can be compared, `image` receives the difference at each texel.
PartDifference compareMapPart(const Bake& a, const Bake& b, MapId id, FloatImage& image) {
  PartDifference part{std::string(infoOf(id).name), INFINITY};
  const Mapping oldMapping = mappingOf(id, a.manifest.mapping);
  const Mapping newMapping = mappingOf(id, b.manifest.mapping);
  if (leftOutCount(a, b, id) > 0) {
    part.note = noteOnMissingMap(a, id);
    return part;
  }
  if (oldMapping != newMapping) {
    part.note = fmt::format("mapping {} to {}", nameOf(oldMapping), nameOf(newMapping));
    return part;
  }
  const TextureShape& oldShape = a.manifest.textures.at(id).shape;
  const TextureShape& newShape = b.manifest.textures.at(id).shape;
  if (hasMap(a, id) != hasMap(b, id)) {
    part.note = noteOnMissingMap(a, id);
  } else if (oldShape != newShape) {
    part.note = fmt::format("size {} to {}", describeSize(oldShape), describeSize(newShape));
  }
  MapDifference difference = compareMaps(a, b, id);
  part.largest = difference.largest;
  part.rms = difference.rms;
  image = std::move(difference.image);
  return part;
}

std::vector<PartDifference> compareParts(const Bake& a, const Bake& b,
                                         const fs::path& imageFolder) {
  // The difference images are written through this guard, so that they cannot overwrite a file of
  // either bake.
  ProtectedFiles protectedFiles;
  protectedFiles.onNote = [](const std::string& note) {
    fmt::print(messageStream(), "feltbake: {}\n", note);
  };
  protectedFiles.addBake(a);
  protectedFiles.addBake(b);
  std::vector<PartDifference> parts;
  for (const MapInfo& map : mapCatalog()) {
    if (leftOutCount(a, b, map.id) == 2) continue;
    FloatImage image;
    const PartDifference& part = parts.emplace_back(compareMapPart(a, b, map.id, image));
    if (imageFolder.empty() || image.values.empty() || part.largest == 0) continue;
    // Every image has the same scale, on which a difference of 1 or more is white.
    protectedFiles.write(imageFolder / (part.name + ".diff.png"),
                         encodePng(encodeTexture(std::move(image), PixelFormat::r8)));
  }
  parts.push_back({"strays", compareFibres(loadStrays(a), loadStrays(b))});
  // The --maps flag includes or excludes the loft together with its coverage map.
  const std::size_t missingLofts = leftOutCount(a, b, MapId::loftCover);
  if (missingLofts == 0) parts.push_back({"loft", compareFibres(loadLoft(a), loadLoft(b))});
  if (missingLofts == 1)
    parts.push_back({"loft", INFINITY, {}, noteOnMissingMap(a, MapId::loftCover)});
  parts.push_back({"material", compareMaterials(a.manifest.material, b.manifest.material)});
  return parts;
}

}  // namespace

ExitCode diffCommand(const DiffOptions& options) {
  const Bake a = openBake(options.first);
  const Bake b = openBake(options.second);
  for (const Bake* bake : {&a, &b}) {
    try {
      requireUneditedConfig(*bake);
    } catch (const Error& error) {
      // The maps can still be compared, but the list of changed keys would mislead.
      fmt::print(messageStream(), "feltbake: {}\n", error.what());
    }
  }
  const DiffReport report{options.tolerance, configChanges(a.manifest.config, b.manifest.config),
                          compareParts(a, b, options.imageFolder)};
  fmt::print("{}", options.json       ? diffAsJson(report)
                   : options.markdown ? diffAsMarkdown(report)
                                      : diffAsText(report));
  return report.differingCount() > 0 ? ExitCode::different : ExitCode::success;
}

}  // namespace feltbake
