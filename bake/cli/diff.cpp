// `feltbake diff`: compares the maps, strays and material constants of two bakes. The strays are
// the few long fibres that are stored as curves, which the code calls strands.
#include <cmath>
#include <nlohmann/json.hpp>

#include "base/json.hpp"
#include "cli/commands.hpp"
#include "format/compare.hpp"
#include "format/map_image.hpp"
#include "job/protected_files.hpp"
#include "system/quiet_stderr.hpp"

namespace feltbake {
namespace {

/// One row of the result table: a map, the strays or the material.
struct Row {
  std::string name;
  double maxDifference;            ///< Infinite if the two bakes cannot be compared.
  std::optional<double> rms = {};  ///< The root-mean-square difference. Only maps have one.
};

/// Returns the difference image as a PNG, scaled so that the largest difference is white.
Bytes encodeDifferenceImage(MapDifference& difference) {
  for (float& value : difference.image.values) value /= static_cast<float>(difference.largest);
  return encodePng(encodeTexture(std::move(difference.image), PixelFormat::r8));
}

/// Returns the largest absolute difference between corresponding material constants.
double compareMaterials(Material a, Material b) {
  const auto first = materialConstants(a);
  const auto second = materialConstants(b);
  float largest = 0;
  for (std::size_t c = 0; c < first.size(); ++c) {
    for (std::size_t i = 0; i < first[c].values.size(); ++i) {
      largest = std::max(largest, std::abs(first[c].values[i] - second[c].values[i]));
    }
  }
  return largest;
}

std::vector<Row> compareBakes(const DiffOptions& options) {
  const Bake a = openBake(options.first);
  const Bake b = openBake(options.second);
  // The difference images are written through this guard, so that they cannot overwrite a file of
  // either bake.
  ProtectedFiles protectedFiles;
  protectedFiles.onNote = [](const std::string& note) {
    fmt::print(messageStream(), "feltbake: {}\n", note);
  };
  protectedFiles.addBake(a);
  protectedFiles.addBake(b);
  std::vector<Row> rows;
  for (const MapInfo& map : mapCatalog()) {
    const std::string name(map.name);
    // `leftOut` holds the maps that --maps excluded from a bake.
    const std::size_t missingCount =
        a.manifest.leftOut.count(map.id) + b.manifest.leftOut.count(map.id);
    if (missingCount == 1) rows.push_back({name, INFINITY});
    if (missingCount > 0) continue;
    MapDifference difference = compareMaps(loadTexture(a, map.id), loadTexture(b, map.id));
    // A map's shape is its size and format, and its mapping is its layout on the surface.
    if (!difference.shapesMatch ||
        mappingOf(map.id, a.manifest.mapping) != mappingOf(map.id, b.manifest.mapping)) {
      rows.push_back({name, INFINITY});
      continue;
    }
    rows.push_back({name, difference.largest, difference.rms});
    if (!options.imageFolder.empty() && difference.largest > 0) {
      protectedFiles.write(fs::path(options.imageFolder) / (name + ".diff.png"),
                           encodeDifferenceImage(difference));
    }
  }
  rows.push_back({"strays", compareStrands(loadStrays(a), loadStrays(b))});
  rows.push_back({"material", compareMaterials(a.manifest.material, b.manifest.material)});
  return rows;
}

}  // namespace

ExitCode diffCommand(const DiffOptions& options) {
  // `parts` holds one JSON entry for each row of the table.
  Json parts;
  std::string table = fmt::format("{:<16}{:>12}{:>12}\n", "map", "largest", "rms");
  int differingCount = 0;
  for (const Row& row : compareBakes(options)) {
    const bool differs = row.maxDifference > options.tolerance;
    differingCount += differs ? 1 : 0;
    parts[row.name] = {{"differs", differs},
                       {"largest", row.maxDifference},
                       {"rms", row.rms ? Json(*row.rms) : Json()}};
    table += std::isinf(row.maxDifference)
                 ? fmt::format("{:<16}differs in size or layout\n", row.name)
                 : fmt::format("{:<16}{:>12.5g}{:>12}{}\n", row.name, row.maxDifference,
                               row.rms ? fmt::format("{:.5g}", *row.rms) : "-",
                               differs ? "  differs" : "");
  }
  if (options.json) {
    fmt::print("{}", formatJson({{"status", differingCount > 0 ? "different" : "same"},
                                 {"tolerance", options.tolerance},
                                 {"parts", parts}}));
  } else {
    fmt::print("{}{} of {} differ by more than {}\n", table, differingCount, parts.size(),
               options.tolerance);
  }
  return differingCount > 0 ? ExitCode::different : ExitCode::success;
}

}  // namespace feltbake
