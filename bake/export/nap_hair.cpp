#include "export/nap_hair.hpp"

#include <tbb/parallel_for.h>

#include "base/limits.hpp"
#include "config/load.hpp"
#include "export/baked_surface.hpp"
#include "felt/nap_strands.hpp"
#include "felt/noise.hpp"

namespace feltbake {
namespace {

/// One repeat of the tile, by its corner on a panel's sheet.
struct Repeat {
  bool isFront;
  Uv cornerMm;
};

std::vector<Repeat> repeatsOf(const BakedSurface& surface) {
  const Material& material = surface.material();
  const double tileMm = material.napTileMm;
  std::vector<Repeat> repeats;
  const auto cover = [&](bool isFront, const Uv& fromMm, const Uv& toMm) {
    for (auto row = std::lround(std::floor(fromMm[1] / tileMm));
         static_cast<double>(row) * tileMm < toMm[1]; ++row) {
      for (auto column = std::lround(std::floor(fromMm[0] / tileMm));
           static_cast<double>(column) * tileMm < toMm[0]; ++column) {
        repeats.push_back(
            {isFront, {static_cast<double>(column) * tileMm, static_cast<double>(row) * tileMm}});
      }
    }
  };
  if (surface.isSwatch()) {
    cover(true, {0, 0}, {material.mapSizeMm[0] - tileMm / 2, material.mapSizeMm[1] - tileMm / 2});
    return repeats;
  }
  for (const bool isFront : {true, false}) {
    const Uv middle = surface.panels().sheetOf({0, 0, isFront ? 1.0 : -1.0}, isFront);
    const Uv reach = {kPanelScale * kPi,
                      1.6};  // in radii; no panel gets nearer its poles than this
    const auto corner = [&](double sign) {
      return Uv{(middle[0] + sign * reach[0]) * material.radiusMm,
                (middle[1] + sign * reach[1]) * material.radiusMm};
    };
    cover(isFront, corner(-1), corner(1));
  }
  return repeats;
}

/// Where a point of a sheet lies in the export's layout; nothing if it is off its panel.
std::optional<Uv> locate(const BakedSurface& surface, bool isFront, const Uv& sheetMm) {
  const Material& material = surface.material();
  if (surface.isSwatch()) {
    const Uv uv = {sheetMm[0] / material.mapSizeMm[0], sheetMm[1] / material.mapSizeMm[1]};
    return std::min(uv[0], uv[1]) >= 0 && std::max(uv[0], uv[1]) <= 1 ? std::optional(uv)
                                                                      : std::nullopt;
  }
  const Uv sheet = {sheetMm[0] / material.radiusMm, sheetMm[1] / material.radiusMm};
  const Direction direction = surface.panels().directionOf(sheet, isFront);
  const Uv uv = uvOf(Mapping::equirect, direction);
  const bool hasWrapped = std::abs(surface.panels().sheetOf(direction, isFront)[0] - sheet[0]) > 1;
  return hasWrapped || (surface.value(MapId::seamDistance, uv) > 0) != isFront ? std::nullopt
                                                                               : std::optional(uv);
}

/// The first run of `source` that lies where the felt is denser than `threshold`.
Strand lay(const BakedSurface& surface, const Repeat& repeat, const NapStrand& source,
           double threshold) {
  Strand strand{StrandKind::nap, (source.rootWidthMm + source.tipWidthMm) / 2, {}, {}};
  bool standsOut = false;
  for (std::size_t i = 0; i < source.points.size(); i += 2) {  // the curves are drawn smooth
    const auto [x, y, z, tone] = source.points[i];
    const std::optional<Uv> uv =
        locate(surface, repeat.isFront, {repeat.cornerMm[0] + x, repeat.cornerMm[1] + y});
    if (!uv || 2 * surface.value(MapId::fiberDensity, *uv) < threshold) {
      if (strand.pointsMm.empty()) continue;
      break;
    }
    const BakedSurface::Frame frame = surface.frameAt(*uv);
    const Eigen::Vector3f point =
        (frame.positionMm + frame.normal * surface.napHeightMm(*uv, z)).cast<float>();
    if (strand.pointsMm.empty())
      std::copy_n(surface.sample(MapId::albedo, *uv).begin(), 3, strand.color.begin());
    strand.pointsMm.push_back({point.x(), point.y(), point.z()});
    standsOut = standsOut || z > 0.05F;
  }
  if (!standsOut) strand.pointsMm.clear();
  return strand;
}

}  // namespace

std::vector<Strand> layNapHair(const Bake& bake) {
  ConfigBuilder builder;
  builder.applyText(asBytes(bake.manifest.config), "the manifest's config", bake.folder);
  const Config config = builder.build();
  const std::vector<NapStrand> tile = growNapStrands(config);
  const BakedSurface surface(
      bake, 1024,
      {MapId::albedo, MapId::height, MapId::napHeight, MapId::fiberDensity, MapId::seamDistance});
  const std::vector<Repeat> repeats = repeatsOf(surface);
  // About a third of those tried on a ball land on their own panel.
  if (repeats.size() * tile.size() > std::size_t{4} * limits::kStrands) {
    throw inputError(
        "the whole nap would be far over the limit of {} strands; export it without --nap",
        limits::kStrands);
  }
  std::vector<std::vector<Strand>> laid(repeats.size());
  tbb::parallel_for(std::size_t{0}, repeats.size(), [&](std::size_t index) {
    Random random = randomFor(config.seed, Stream::napHair, index);
    for (const NapStrand& source : tile) {
      Strand strand = lay(surface, repeats[index], source, random.uniform(0.2, 0.95));
      if (strand.pointsMm.size() >= 2) laid[index].push_back(std::move(strand));
    }
  });
  std::vector<Strand> strands;
  for (std::vector<Strand>& part : laid)
    std::move(part.begin(), part.end(), std::back_inserter(strands));
  return strands;
}

}  // namespace feltbake
