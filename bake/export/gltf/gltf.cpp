#include "export/common/export_files.hpp"
#include "export/common/flat_felt.hpp"
#include "export/gltf/gltf_fuzz.hpp"

namespace feltbake {
namespace {

using tinygltf::Value;

Value textureReference(int index) {
  return Value(Value::Object{{"index", Value(index)}});
}

tinygltf::Material feltMaterial(GlbBuilder& glb, const FlatFelt& maps, const Material& felt,
                                bool repeats) {
  tinygltf::Material material = matteMaterial();
  const int color = glb.addTexture("base colour", maps.baseColor, repeats);
  const int packed = glb.addTexture("occlusion and roughness", maps.occlusionRoughness, repeats);
  material.pbrMetallicRoughness.baseColorTexture.index = color;
  material.pbrMetallicRoughness.metallicRoughnessTexture.index = packed;
  material.occlusionTexture.index = packed;
  // Bright felt bounces back most of the light that occlusion would take.
  material.occlusionTexture.strength = 0.5;
  material.normalTexture.index = glb.addTexture("normal", maps.normal, repeats);

  // glTF has no lobe for light that one fibre scatters, which peaks at the rim as the sheen does.
  const Value sheen(std::min(felt.sheen + 0.5 * felt.fibreScatter, 1.0));
  material.extensions["KHR_materials_sheen"] = Value(Value::Object{
      {"sheenColorFactor", Value(Value::Array{sheen, sheen, sheen})},
      {"sheenColorTexture", textureReference(color)},
      {"sheenRoughnessFactor", Value(static_cast<double>(felt.sheenRoughness))},
  });
  material.extensions["KHR_materials_anisotropy"] = Value(Value::Object{
      {"anisotropyStrength",
       Value(std::sqrt(static_cast<double>(felt.layStrength)) * (1 - felt.wetness))},
      {"anisotropyTexture",
       textureReference(glb.addTexture("anisotropy", maps.anisotropy, repeats))},
  });
  return material;
}

}  // namespace

std::string exportGltf(const ExportOptions& options) {
  const Bake bake = openBake(options.bake);
  const Material& material = bake.manifest.material;
  const double scale = metresPerMm(options, bake.manifest);
  const BakedSurface surface = surfaceForMesh(bake, options.segments);
  const ReliefMesh mesh = buildReliefMesh(surface, options.segments, material.napSink);

  GlbBuilder glb;
  tinygltf::Primitive primitive = addGeometry(glb, mesh, scale);
  primitive.attributes["TANGENT"] = glb.addAttribute(mesh.tangents);
  primitive.attributes["TEXCOORD_0"] = glb.addAttribute(mesh.uvs);
  glb.addPart(nameOf(options, bake), primitive,
              feltMaterial(glb, flattenFelt(bake, surface, options.textureSize), material,
                           surface.shape().periodMm() > 0));
  if (options.shells > 0) addShells(glb, bake, surface, options.segments, options.shells, scale);
  if (options.strays) addStrays(glb, bake, scale);
  replaceFile(options.output, glb.finish());
  return "import it as it is: it is in metres, with +Y up";
}

}  // namespace feltbake
