// The Blender export: a mesh, its textures and its hair, with the script that builds them.
#include <nlohmann/json.hpp>

#include "base/json.hpp"
#include "base/portable_math.hpp"
#include "export/blender/nap_hair.hpp"
#include "export/common/export_files.hpp"
#include "export/common/flat_felt.hpp"
#include "export/common/relief_mesh.hpp"
#include "shading/stray_points.hpp"

namespace feltbake {
namespace {

/// Encodes mesh.bin for build_ball.py: the vertex and index counts, then each vertex's position,
/// normal and UV, and then the indices.
Bytes encodeMesh(const ReliefMesh& mesh) {
  Bytes file;
  appendValue(file, static_cast<std::uint32_t>(mesh.uvs.size()));
  appendValue(file, static_cast<std::uint32_t>(mesh.indices.size()));
  for (std::size_t i = 0; i < mesh.uvs.size(); ++i) {
    for (const float value : mesh.positionsMm[i]) appendValue(file, value);
    for (const float value : mesh.normals[i]) appendValue(file, value);
    for (const float value : mesh.uvs[i]) appendValue(file, value);
  }
  for (const std::uint32_t index : mesh.indices) appendValue(file, index);
  return file;
}

}  // namespace

ExportResult exportBlender(const ExportOptions& options) {
  const Bake bake = openForExport(options);
  const BakedSurface surface = surfaceForMesh(bake, options.segments);
  const Material& material = bake.manifest.material;
  const Atlas atlas = Atlas::plain(surface.shape());
  const FlatFelt maps =
      flattenFelt(bake, &surface, atlas, options.textureSize, /*withStrays=*/false);

  ExportFiles files;
  addTemplates(files, "blender");
  files["baseColor.png"] = pngFile(maps.baseColor);
  files["normal.png"] = pngFile(maps.normal);
  files["occlusionRoughness.png"] = pngFile(maps.occlusionRoughness);
  // Under the nap's hair, the mesh lies at the nap's floor (altitude 0). Without hair it lies at
  // the felt's visible surface, which is napSink of the way up the nap.
  const ReliefMesh mesh =
      buildReliefMesh(surface, atlas, options.segments, options.nap ? 0 : material.napSink);
  files["mesh.bin"] = encodeMesh(mesh);
  files["strays.bin"] = encodeStrands(loadStrays(bake));
  // Despite its name, tufts.bin holds the whole loft.
  files["tufts.bin"] = encodeStrands(strandsOf(loadLoft(bake)));
  if (options.nap) files["nap.bin"] = encodeStrands(layNapHair(bake, options));
  // The name and the constants are passed as JSON, so the script is the same for every bake and
  // needs no escaping. `facts` holds the surface's dimensions. Its periodMm is the distance at
  // which a swatch repeats, and is 0 on any other surface. Its sizeMm is the diameter or the
  // longest side.
  const Json manifest = Json::parse(formatManifest(bake.manifest));
  files["ball.json"] = bytesOf(formatJson({{"name", nameOf(options, bake)},
                                           {"isSwatch", surface.shape().facts.periodMm > 0},
                                           {"isModel", surface.model() != nullptr},
                                           {"sizeMm", surface.shape().facts.sizeMm},
                                           {"hasNap", options.nap},
                                           {"metresPerMm", metresPerMm(options, surface.shape())},
                                           {"material", manifest["material"]},
                                           {"materialExtras", manifest["materialExtras"]}}));
  writeExport(options, bake, files);
  return {"run its build_ball.py in Blender, or: blender -b -P build_ball.py -- --render ball.png",
          bytesIn(files), mesh.indices.size() / 3};
}

}  // namespace feltbake
