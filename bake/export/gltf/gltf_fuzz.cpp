// Adds the optional shells and strays to a .glb. A shell is a translucent copy of the mesh, raised
// into the nap and textured with some of its layers.
//
// "Fuzz" in this file's name means those two parts. A shell and a tube reuse ReliefMesh as a plain
// container of vertices.
#include "export/gltf/gltf_fuzz.hpp"

#include "base/portable_math.hpp"
#include "export/common/flat_felt.hpp"
#include "export/common/pictures.hpp"
#include "shading/stray_points.hpp"

namespace feltbake {
namespace {

/// Returns a white PNG whose alpha is the combined coverage of the nap layers in [`first`, `end`).
Bytes shellPng(const Texture& nap, int first, int end) {
  FloatImage image(nap.shape.width, nap.shape.height, 4);
  std::fill_n(image.values.begin(), 3 * image.pixels(), 1.0F);
  float* alpha = image.planes()[3];
  for (int layer = first; layer < end; ++layer) {
    const FloatImage fibres = decodeTexture(nap, /*level=*/0, layer);
    // The image is planar, and a layer's first plane is its coverage.
    for (std::size_t i = 0; i < image.pixels(); ++i)
      alpha[i] = mix(alpha[i], 1.0F, fibres.values[i]);
  }
  return pngFile(
      toByteImage(encodeTexture(std::move(image), PixelFormat::rgba8Srgb), /*channels=*/4));
}

/// Gives `mesh` the nap tile's UVs, and drops the triangles that straddle two panels, where those
/// UVs jump. Returns vertex colours that hold the felt's colour and density.
std::vector<Eigen::Vector4f> mapNapOntoShell(ReliefMesh& mesh, const BakedSurface& surface) {
  std::vector<Eigen::Vector4f> colors;
  std::vector<bool> isFrontPanel;
  mesh.uvs.clear();
  for (const Uv& uv : mesh.layoutUvs) {
    // The seamDistance map is positive on a ball's front panel.
    isFrontPanel.push_back(surface.value(MapId::seamDistance, uv) > 0);
    mesh.uvs.emplace_back(Vector2d(surface.napUv(uv, isFrontPanel.back()).data()).cast<float>());
    // Shell fibres stand high in the nap, so they are tinted for a high sky visibility.
    Eigen::Vector4f color(surface.sample(MapId::albedo, uv).data());
    constexpr float kShellSky = 0.72F;
    color.head<3>() =
        Vector3f(fibreColor(surface.material(), {color[0], color[1], color[2]}, kShellSky).data());
    // Vertex colours are too coarse to show a print, so the shells fade out over ink.
    // Ordinary nap has a density of 0.5, so its shells are 70% opaque.
    color.w() = clamp01(1.4F * surface.value(MapId::fiberDensity, uv)) *
                clamp01(1 - 2 * surface.value(MapId::inkMask, uv));
    colors.push_back(color);
  }
  std::vector<std::uint32_t> kept;
  for (std::size_t i = 0; i < mesh.indices.size(); i += 3) {
    const std::uint32_t* corner = &mesh.indices[i];
    if (isFrontPanel[corner[0]] == isFrontPanel[corner[1]] &&
        isFrontPanel[corner[0]] == isFrontPanel[corner[2]]) {
      kept.insert(kept.end(), corner, corner + 3);
    }
  }
  mesh.indices = std::move(kept);
  return colors;
}

/// Adds a strand as a tube whose cross-section is an equilateral triangle. `up` is the felt's
/// normal at its root.
void addTube(ReliefMesh& mesh, const Strand& strand, const Vector3f& up) {
  constexpr std::array<std::array<float, 2>, 3> kCorners = {
      {{1, 0}, {-0.5F, 0.8660254F}, {-0.5F, -0.8660254F}}};
  const std::size_t last = strand.pointsMm.size() - 1;
  const auto point = [&](std::size_t i) { return Vector3f(strand.pointsMm[i].data()); };
  Vector3f side = Vector3f::Zero();
  for (std::size_t i = 0; i <= last; ++i) {
    // The tiny offset keeps the tangent defined where two points coincide.
    const Vector3f tangent =
        (point(std::min(i + 1, last)) - point(i > 0 ? i - 1 : 0) + Vector3f::Constant(1e-6F))
            .normalized();
    side -= tangent * side.dot(tangent);  // Parallel transport keeps the tube from twisting.
    side = side.norm() > 0.1F ? side.normalized() : tangent.unitOrthogonal();
    const auto first = static_cast<std::uint32_t>(mesh.positionsMm.size());
    for (std::uint32_t k = 0; k < 3; ++k) {
      const Vector3f outward = side * kCorners[k][0] + tangent.cross(side) * kCorners[k][1];
      // At this radius, the triangle is on average as wide as the strand.
      mesh.positionsMm.emplace_back(point(i) + outward * (0.6F * strand.widthMm));
      // A fibre is translucent and lit much like the felt under it, so its normal leans towards
      // `up`.
      mesh.normals.emplace_back((0.4F * outward + up).normalized());
      const std::uint32_t here = first + k;
      const std::uint32_t next = first + (k + 1) % 3;
      if (i < last)
        mesh.indices.insert(mesh.indices.end(), {here, next, next + 3, here, next + 3, here + 3});
    }
  }
}

}  // namespace

tinygltf::Primitive addGeometry(GlbBuilder& glb, const ReliefMesh& mesh, double metresPerMm) {
  std::vector<Vector3f> positions = mesh.positionsMm;
  for (Vector3f& position : positions) position *= static_cast<float>(metresPerMm);
  tinygltf::Primitive primitive;
  primitive.attributes["POSITION"] = glb.addAttribute(positions);
  primitive.attributes["NORMAL"] = glb.addAttribute(mesh.normals);
  primitive.indices = glb.addIndices(mesh.indices);
  return primitive;
}

tinygltf::Material matteMaterial() {
  tinygltf::Material material;
  material.pbrMetallicRoughness.metallicFactor = 0;
  return material;
}

void addSheen(tinygltf::Material& material, const Material& felt, int colorTexture) {
  using tinygltf::Value;
  // glTF has no lobe for light that one fibre scatters, which peaks at the rim as the sheen does.
  const Value sheen(std::min(felt.sheen + 0.5 * felt.fibreScatter, 1.0));
  material.extensions["KHR_materials_sheen"] = Value(Value::Object{
      {"sheenColorFactor", Value(Value::Array{sheen, sheen, sheen})},
      {"sheenColorTexture", textureReference(colorTexture)},
      {"sheenRoughnessFactor", Value(static_cast<double>(felt.sheenRoughness))},
  });
}

void addShells(GlbBuilder& glb, const Bake& bake, const BakedSurface& surface, int segments,
               int count, double metresPerMm) {
  const Texture nap = loadTexture(bake, MapId::napLayers);
  // The solid surface hides the layers under it. Layer 0 is the mat, and `lowest` is the last
  // hidden layer. The solid surface is the opaque mesh, which lies at the altitude napSink.
  const int layersAboveFloor = nap.shape.layers - 1;
  const int lowest = std::min(static_cast<int>(std::lround(surface.material().napSink *
                                                           static_cast<float>(layersAboveFloor))),
                              layersAboveFloor - 1);
  count = std::min(count, layersAboveFloor - lowest);
  for (int shell = 0; shell < count; ++shell) {
    const int first = lowest + (layersAboveFloor - lowest) * shell / count;
    const int end = lowest + (layersAboveFloor - lowest) * (shell + 1) / count;
    // Each shell stands in the middle of its layers, but at least 5% of the nap's thickness above
    // the solid surface, whose altitude is napSink.
    ReliefMesh mesh = buildReliefMesh(
        surface, Atlas::even(surface.shape()), segments,
        std::max((first + end) / (2.0 * layersAboveFloor), surface.material().napSink + 0.05));
    const std::vector<Eigen::Vector4f> colors = mapNapOntoShell(mesh, surface);
    tinygltf::Primitive primitive = addGeometry(glb, mesh, metresPerMm);
    primitive.attributes["TEXCOORD_0"] = glb.addAttribute(mesh.uvs);
    primitive.attributes["COLOR_0"] = glb.addAttribute(colors);
    const std::string name = fmt::format("shell {}", shell + 1);
    tinygltf::Material material = matteMaterial();
    material.alphaMode = "BLEND";
    material.pbrMetallicRoughness.baseColorTexture.index =
        glb.addTexture(name, shellPng(nap, first + 1, end + 1), /*repeatsInV=*/true);
    glb.addPart(name, primitive, material);
  }
}

void addStrays(GlbBuilder& glb, const Bake& bake, const Surface& surface, double metresPerMm) {
  ReliefMesh mesh;
  std::vector<Vector3f> colors;
  const std::vector<Strand> strays = loadStrays(bake);
  const std::vector<Vector3f> baseNormals = rootNormals(strays, surface);
  for (std::size_t i = 0; const Strand& strand : strays) {
    addTube(mesh, strand, baseNormals[i++]);
    const Vector3f color(fibreColor(bake.manifest.material, strand.color, /*sky=*/1).data());
    colors.resize(mesh.positionsMm.size(), color);
  }
  if (mesh.indices.empty()) return;
  tinygltf::Primitive primitive = addGeometry(glb, mesh, metresPerMm);
  primitive.attributes["COLOR_0"] = glb.addAttribute(colors);
  glb.addPart("strays", primitive, matteMaterial());
}

}  // namespace feltbake
