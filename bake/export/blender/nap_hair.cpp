// Turns the nap into hair curves for Blender. It grows the nap tile's fibres again, and copies them
// onto every repeat of the tile on a ball or a swatch, or scatters them over a model.
//
// `surface.shape()` is the nominal surface, without the maps. The seamDistance map is signed: it is
// positive on a ball's front panel.
#include "export/blender/nap_hair.hpp"

#include <nlohmann/json.hpp>
#include <utility>

#include "base/limits.hpp"
#include "base/portable_math.hpp"
#include "base/threads.hpp"
#include "base/version.hpp"
#include "config/parameters.hpp"
#include "export/common/baked_surface.hpp"
#include "fibres/nap.hpp"
#include "surface/mesh/draw_mesh.hpp"

namespace feltbake {
namespace {

/// The hair uses every nth point of a fibre.
constexpr std::size_t kPointStride = 2;
/// Each hair draws a threshold from this range, and grows only where the felt's relative density
/// reaches it. That density is 1 for ordinary nap, and is twice the fiberDensity map's value.
constexpr double kMinDensityThreshold = 0.2;
constexpr double kMaxDensityThreshold = 0.95;

/// Reads the bake's config, ignoring any keys and values from a later release that this one lacks.
Config knownConfigOf(const Manifest& manifest) {
  // The manifest holds the config as JSON text. A Parameter is one config key, such as "nap.style",
  // with a reference to its field in `config`.
  const Json written = parseJson(asBytes(manifest.config));
  Config config;
  for (const Parameter& parameter : parametersOf(config)) {
    std::string path = "/" + parameter.key;
    std::replace(path.begin(), path.end(), '.', '/');
    const Json::json_pointer pointer(path);
    if (written.contains(pointer)) assignValue(parameter, written[pointer]);
  }
  return config;
}

/// Grows the nap tile, and returns the stretches of its fibres that stand above the mat.
std::vector<NapFibre> growTile(const Manifest& manifest) {
  std::vector<NapFibre> runs;
  for (const NapFibre& fibre : growNap(knownConfigOf(manifest), manifest.material.napTileMm)) {
    bool isAbove = false;
    for (std::size_t i = 0; i < fibre.points.size(); i += kPointStride) {
      // In the nap tile, `heightMm` is not in millimetres. It holds an altitude, which is a
      // fraction of the nap's thickness and is negative inside the mat.
      const bool wasAbove = std::exchange(isAbove, fibre.points[i].heightMm > 0);
      if (isAbove && !wasAbove) {
        // A stretch starts at the last point inside the mat, so that the hair does not float.
        // `tone` is the fibre's brightness, and `toneVariation` is how much that varies along it.
        const Path start = {fibre.points[i - std::min(i, kPointStride)]};
        runs.push_back(
            {start, fibre.rootWidthMm, fibre.tipWidthMm, fibre.tone, fibre.toneVariation});
      }
      if (isAbove && i > 0) runs.back().points.push_back(fibre.points[i]);
    }
  }
  return runs;
}

/// Returns a strand with the fibre's mean width, but no colour or points yet.
Strand hairFor(const NapFibre& fibre) {
  return {StrandKind::nap, (fibre.rootWidthMm + fibre.tipWidthMm) / 2, {}, {}};
}

/// One repeat of the nap tile, identified by its corner on a panel's flattened sheet.
struct Repeat {
  bool isFrontPanel;
  Uv cornerMm;
};

/// Returns the repeats that cover the sheets, which are the panels laid out flat. A model has none.
std::vector<Repeat> repeatsOf(const BakedSurface& surface) {
  const Material& material = surface.material();
  const double tileMm = material.napTileMm;
  std::vector<Repeat> repeats;
  // Adds the repeats that overlap a rectangle of one sheet.
  const auto cover = [&](bool isFrontPanel, const Uv& fromMm, const Uv& toMm) {
    for (auto row = std::lround(std::floor(fromMm[1] / tileMm));
         static_cast<double>(row) * tileMm < toMm[1]; ++row) {
      for (auto column = std::lround(std::floor(fromMm[0] / tileMm));
           static_cast<double>(column) * tileMm < toMm[0]; ++column) {
        repeats.push_back(
            {isFrontPanel,
             {static_cast<double>(column) * tileMm, static_cast<double>(row) * tileMm}});
      }
    }
  };
  if (surface.shape().sheets() == nullptr) return repeats;
  // Stopping half a tile short keeps rounding from adding a row to a sheet of whole tiles.
  for (const Sheet& sheet : surface.shape().sheets()->all())
    cover(sheet.isFront, sheet.fromMm, {sheet.toMm[0] - tileMm / 2, sheet.toMm[1] - tileMm / 2});
  return repeats;
}

/// Converts a point of a sheet to a UV of the surface's layout. Returns nothing if the point is
/// outside its panel.
std::optional<Uv> locate(const BakedSurface& surface, bool isFrontPanel, const Uv& sheetMm) {
  const std::optional<Uv> uv = surface.shape().sheets()->layoutUvOf(sheetMm, isFrontPanel);
  return uv && (surface.value(MapId::seamDistance, *uv) > 0) == isFrontPanel ? uv : std::nullopt;
}

/// Maps `source` onto the surface, and returns its first stretch that lies where the felt is denser
/// than `threshold`.
Strand mapToSurface(const BakedSurface& surface, const Repeat& repeat, const NapFibre& source,
                    double threshold) {
  Strand strand = hairFor(source);
  for (const auto& [positionMm, altitude, brightnessNoise] : source.points) {
    const std::optional<Uv> uv =
        locate(surface, repeat.isFrontPanel,
               {repeat.cornerMm[0] + positionMm[0], repeat.cornerMm[1] + positionMm[1]});
    if (!uv || 2 * surface.value(MapId::fiberDensity, *uv) < threshold) {
      if (strand.pointsMm.empty()) continue;
      break;
    }
    const SurfaceFrame frame = surface.frameAt(*uv);
    const Vector3f point =
        (frame.positionMm + frame.normal * surface.napHeightMm(*uv, altitude)).cast<float>();
    if (strand.pointsMm.empty())
      std::copy_n(surface.sample(MapId::albedo, *uv).begin(), 3, strand.color.begin());
    strand.pointsMm.push_back({point.x(), point.y(), point.z()});
  }
  return strand;
}

/// Scatters one batch of hairs over a model. A model has no flat sheets, so each hair is positioned
/// separately and rotated to follow the lay.
std::vector<Strand> scatter(const BakedSurface& surface, const std::vector<NapFibre>& tile,
                            std::size_t batch) {
  const Surface& shape = surface.shape();
  const DrawMesh& model = *surface.model();
  Random random(/*seed=*/0, /*stream=*/0, batch);
  // kBatch is 256, the number of sites that a Surface evaluates in one call.
  std::vector<Vector3d> rootsMm(kBatch);
  for (Vector3d& root : rootsMm) root = shape.randomPointMm(random);
  // A site is the nearest point of the surface, with its normal and triangle.
  const Sites sites = shape.sitesNear(rootsMm);
  std::vector<Strand> strands;
  for (int i = 0; i < kBatch; ++i) {
    const Uv uv = shape.layout().uvAt(sites, i);
    if (2 * surface.value(MapId::fiberDensity, uv) <
        random.uniform(kMinDensityThreshold, kMaxDensityThreshold))
      continue;
    const NapFibre& source = tile[random.bits() % tile.size()];
    const Vector3d up = sites.normalAt(i);
    // The lay is taken from the first vertex of the site's triangle.
    const Vector3f lay = model.vertices[model.triangles[sites.triangle[i]][0]].lay;
    const Vector3d right = up.cross(lay.cast<double>()).normalized();
    // The napHeight map is a factor on the nap's thickness, which is Material::napHeightMm.
    const double napMm = surface.value(MapId::napHeight, uv) * surface.material().napHeightMm;
    Strand strand = hairFor(source);
    std::copy_n(surface.sample(MapId::albedo, uv).begin(), 3, strand.color.begin());
    const Vector3f& middle = source.points[source.points.size() / 2].positionMm;
    for (const auto& [positionMm, altitude, brightnessNoise] : source.points) {
      const Vector3f point =
          (rootsMm[i] + right * (positionMm[0] - middle[0]) +
           right.cross(up) * (positionMm[1] - middle[1]) + up * (altitude * napMm))
              .cast<float>();
      strand.pointsMm.push_back({point.x(), point.y(), point.z()});
    }
    if (strand.pointsMm.size() >= 2) strands.push_back(std::move(strand));
  }
  return strands;
}

}  // namespace

std::vector<Strand> layNapHair(const Bake& bake, const ExportOptions& options) {
  const std::vector<NapFibre> tile = growTile(bake.manifest);
  // kGenerator is this program's name and version.
  if (bake.manifest.generator != kGenerator) {
    options.onNote(
        "Another version of feltbake made this bake, so the nap's hair is grown anew "
        "and does not match the bake's textures.");
  }
  const BakedSurface surface(
      bake, /*width=*/1024,
      {MapId::albedo, MapId::height, MapId::napHeight, MapId::fiberDensity, MapId::seamDistance});
  const std::vector<Repeat> repeats = repeatsOf(surface);
  const double tiles = surface.shape().facts.areaMm2 / square(double{surface.material().napTileMm});
  const auto count = static_cast<std::size_t>(tiles * static_cast<double>(tile.size()));
  if (count > limits::kStrands) {
    throw inputError("the whole nap would be over the limit of {} strands; export it without --nap",
                     limits::kStrands);
  }
  // gather() runs the function in parallel for each index, and concatenates the strands.
  if (repeats.empty()) {
    return gather<Strand>(count / kBatch, [&](std::size_t batch, std::vector<Strand>& strands) {
      strands = scatter(surface, tile, batch);
    });
  }
  return gather<Strand>(repeats.size(), [&](std::size_t index, std::vector<Strand>& strands) {
    Random random(/*seed=*/0, /*stream=*/0, index);
    for (const NapFibre& source : tile) {
      Strand strand = mapToSurface(surface, repeats[index], source,
                                   random.uniform(kMinDensityThreshold, kMaxDensityThreshold));
      if (strand.pointsMm.size() >= 2) strands.push_back(std::move(strand));
    }
  });
}

}  // namespace feltbake
