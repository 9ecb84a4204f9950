// Builds the glTF export's fringe: alpha-blended cards, textured with fibres, that stand on the
// felt's mesh and soften its outline. Ordinary felt gets short, sparse fuzz, and long pile gets
// dense cards. A `layoutUv` is in the surface's own UV layout, in which the bake's maps are
// sampled; any other UV is in the exported texture's atlas.
//
// A Tuft here is the root, normal and lay of one card. "Fuzz" is the style of card for ordinary
// felt, and not the kind of stray. A meshing::Shape is a mesh with nearest-point queries.
#include "export/gltf/gltf_fringe.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>

#include "base/portable_math.hpp"
#include "base/random.hpp"
#include "base/threads.hpp"
#include "export/gltf/card_picture.hpp"
#include "export/gltf/gltf_fuzz.hpp"
#include "shading/pile.hpp"
#include "surface/mesh/shape.hpp"

namespace feltbake {
namespace {

/// The parameters of one kind of fringe. All were tuned by eye to match feltview's outline.
struct FringeStyle {
  double byteFraction;  ///< The fraction of a tier's bytes that the fringe gets.
  float top;            ///< The height of a card's top above the nap's floor, in nap thicknesses.
  float spacing;        ///< The distance between cards, in card heights, if the budget allows.
  float lean;           ///< The extra lean along the lay, per unit of height.
  float scatter;        ///< The standard deviation of the lean along each tangent axis.
  float tilt;           ///< The standard deviation of the tilt of a card's normal.
  float brightnessDeviation;  ///< The relative variation between cards.
  CardFibres fibres;
};

constexpr FringeStyle kFuzzStyle = {.byteFraction = 0.26,
                                    .top = 1.3F,
                                    .spacing = 0.95F,
                                    .lean = 0,
                                    .scatter = 0.15F,
                                    .tilt = 0.03F,
                                    .brightnessDeviation = 0.01F,
                                    .fibres = {.perMm = 3.6,
                                               .widthMm = 0.03,
                                               .tipWidthFraction = 0.7,
                                               .minLengthFraction = 0.3,
                                               .slantRad = 0.7,
                                               .curlRad = 1.2}};
constexpr FringeStyle kPileStyle = {.byteFraction = 0.52,
                                    .top = 1.15F,
                                    .spacing = 0.44F,
                                    .lean = 0.2F,
                                    .scatter = 0.2F,
                                    .tilt = 0.1F,
                                    .brightnessDeviation = 0.04F,
                                    .fibres = {.perMm = 4.5,
                                               .widthMm = 0.2,
                                               .tipWidthFraction = 0.25,
                                               .minLengthFraction = 0.5,
                                               .slantRad = 0.13,
                                               .curlRad = 0.25}};

/// A card extends below the mesh by this fraction of its height. Its texture fades in over that
/// part.
constexpr float kCardBuriedFraction = 0.18F;
/// The size of a card: four vertices with a position, a normal and a UV, and two triangles per
/// side.
constexpr std::size_t kCardBytes =
    4 * (2 * sizeof(Vector3f) + sizeof(Vector2f)) + 12 * sizeof(std::uint16_t);

const FringeStyle& styleOf(const Material& material) {
  return isLongPile(material) ? kPileStyle : kFuzzStyle;
}

/// Returns the direction of the nap tile's v axis, along which pile leans on a ball or a swatch.
Vector3f tileVDirection(const BakedSurface& surface, const Uv& layoutUv) {
  constexpr double kEpsilon = 1e-6;
  // The seamDistance map is positive on a ball's front panel.
  const bool isFrontPanel = surface.value(MapId::seamDistance, layoutUv) > 0;
  // A small step east shows how the tile is rotated against east and north.
  const Uv here = surface.napUv(layoutUv, isFrontPanel);
  const Uv east = surface.napUv({layoutUv[0] + kEpsilon, layoutUv[1]}, isFrontPanel);
  const SurfaceFrame frame = surface.frameAt(layoutUv);
  const Vector3d vDirection =
      (east[1] - here[1]) * frame.east + (east[0] - here[0]) * frame.east.cross(frame.normal);
  return vDirection.normalized().cast<float>();
}

/// Returns the mesh that the cards stand on, with the lay at each vertex.
std::shared_ptr<const DrawMesh> baseMeshOf(const ReliefMesh& mesh, const BakedSurface& surface) {
  const auto baseMesh = std::make_shared<DrawMesh>();
  const DrawMesh* model = surface.model();
  for (std::size_t i = 0; i < mesh.positionsMm.size(); ++i) {
    DrawVertex& vertex = baseMesh->vertices.emplace_back();
    vertex.positionMm = mesh.positionsMm[i];
    vertex.normal = mesh.baseNormals[i];
    vertex.uv = mesh.uvs[i];
    vertex.lay =
        model != nullptr ? model->vertices[i].lay : tileVDirection(surface, mesh.layoutUvs[i]);
  }
  for (std::size_t i = 0; i < mesh.indices.size(); i += 3)
    baseMesh->triangles.push_back({mesh.indices[i], mesh.indices[i + 1], mesh.indices[i + 2]});
  return baseMesh;
}

struct Card {
  std::array<Vector3f, 2> rootsMm, tipsMm, normals;  ///< One of each for the card's two ends.
  Vector3f color;
};

/// Positions cards upright on a mesh.
class CardPlacer {
 public:
  CardPlacer(const Bake& bake, const ReliefMesh& mesh, const Atlas& atlas)
      : surface_(bake, kMapWidth,
                 {MapId::albedo, MapId::fiberDensity, MapId::napHeight, MapId::aoDepth,
                  MapId::seamDistance}),
        atlas_(atlas),
        baseMesh_(baseMeshOf(mesh, surface_)),
        style_(styleOf(surface_.material())) {}

  [[nodiscard]] const DrawMesh& baseMesh() const { return baseMesh_.mesh(); }

  /// Returns the height above the mesh of a card on the tallest nap.
  [[nodiscard]] float heightMm() const {
    // Few of the loft's fibres stand higher than this multiple of its height. Tuned by eye.
    constexpr float kLoftHeightMultiplier = 2.5F;
    const Material& material = surface_.material();
    return std::max(
        (style_.top - static_cast<float>(altitudeUnderFringe(material))) * material.napHeightMm,
        kLoftHeightMultiplier * material.loftHeightMm);
  }

  /// Returns the card for `tuft`. Where a card `widthMm` wide would hide a pattern, the seam or a
  /// bare part, it returns a narrower one, or none.
  [[nodiscard]] std::optional<Card> placeCard(const Tuft& tuft, float widthMm,
                                              Random random) const {
    // A card in a more enclosed spot than this would poke through the opposite wall.
    constexpr float kMinSkyVisibility = 0.2F;
    // This roughly matches the darkening by the mesh's occlusion map. Tuned by eye.
    constexpr float kOcclusionStrength = 0.3F;
    const Uv layoutUv = layoutUvOf(tuft.uv);
    // The aoDepth map is the fraction of the sky that is visible: 1 is open and 0 is enclosed.
    const float openness = surface_.value(MapId::aoDepth, layoutUv);
    if (openness < kMinSkyVisibility || !isFelt(layoutUv)) return std::nullopt;
    const Vector3f bitangent = cross(tuft.normal, tuft.lay);
    const auto gaussian = [&] { return static_cast<float>(random.gaussian()); };
    const auto randomTangent = [&]() -> Vector3f {
      const Vector3f along = tuft.lay * gaussian();
      return along + bitangent * gaussian();
    };
    // `across` is the random direction of the card's width. `lean` moves its tips sideways, and
    // `tilt` changes only its shading normal. unitOr() normalises, with a fallback for zero.
    const Vector3f across = meshing::unitOr(randomTangent(), bitangent);
    const Vector3f lean = leanOf(tuft) + randomTangent() * style_.scatter;
    const Vector3f tilt = randomTangent() * style_.tilt;
    // The napHeight map is a factor on the nap's thickness.
    const float riseMm = heightMm() * surface_.value(MapId::napHeight, layoutUv);
    const float brightness =
        (1 + style_.brightnessDeviation * gaussian()) * mix(1.0F, openness, kOcclusionStrength);
    for (const float halfWidthMm : {widthMm / 2, widthMm / 4, widthMm / 8}) {
      if (!coversUniformFelt(tuft, across * halfWidthMm, lean * riseMm)) continue;
      Card card{
          .rootsMm = {}, .tipsMm = {}, .normals = {}, .color = albedoAt(layoutUv) * brightness};
      for (int end = 0; end < 2; ++end) {
        // Both ends stand on the mesh, however it bends between them.
        const meshing::MeshPoint foot =
            baseMesh_.nearestTo(tuft.rootMm + across * (end == 0 ? -halfWidthMm : halfWidthMm));
        const Vector3f footMm = baseMesh_.at(foot, &DrawVertex::positionMm);
        const Vector3f normal = baseMesh_.normalAt(foot);
        const Vector3f upMm = (normal + lean) * riseMm;
        card.rootsMm[end] = footMm - upMm * kCardBuriedFraction;
        card.tipsMm[end] = footMm + upMm;
        card.normals[end] = meshing::unitOr(normal + tilt, normal);
      }
      // A card whose end normals differ by more than this would wrap around an edge.
      constexpr float kMinCosine = 0.55F;
      if (dot(card.normals[0], card.normals[1]) > kMinCosine) return card;
    }
    return std::nullopt;
  }

 private:
  static constexpr int kMapWidth = 512;

  [[nodiscard]] Uv layoutUvOf(const Vector2f& uv) const {
    return atlas_.layoutAt({uv.x(), uv.y()});
  }

  [[nodiscard]] Vector3f albedoAt(const Uv& layoutUv) const {
    return Vector3f(surface_.sample(MapId::albedo, layoutUv).data());
  }

  [[nodiscard]] bool isFelt(const Uv& layoutUv) const {
    constexpr float kMinDensity = 0.15F;  // Ordinary nap has a density of 0.5.
    return surface_.value(MapId::fiberDensity, layoutUv) > kMinDensity;
  }

  /// Returns a tuft's sideways offset per unit of height. It leans and droops as in pile.vert, with
  /// +Y up.
  [[nodiscard]] Vector3f leanOf(const Tuft& tuft) const {
    constexpr float kMinUpright = 0.3F;  // This matches shaders/sway.glsl.
    const Material& material = surface_.material();
    if (!isLongPile(material)) return Vector3f::Zero();
    // napUpright is the sine of the fibres' elevation, so this is its cotangent. napDroop is the
    // sag under gravity, as a fraction of the nap's thickness.
    const float naturalLean =
        std::sqrt(1 - square(material.napUpright)) / std::max(material.napUpright, kMinUpright);
    return tuft.lay * (naturalLean + style_.lean) +
           meshing::projectOntoPlane({0, -material.napDroop, 0}, tuft.normal);
  }

  /// Returns whether everything under a card is felt with the same colour as the card's root.
  [[nodiscard]] bool coversUniformFelt(const Tuft& tuft, const Vector3f& halfWidthMm,
                                       const Vector3f& leanMm) const {
    // The difference is between the square roots of each channel. Tuned by eye.
    constexpr float kMaxColorDifference = 0.15F;
    const Vector3f rootColor = albedoAt(layoutUvOf(tuft.uv)).cwiseSqrt();
    meshing::MeshPoint under;
    // The probes are at these fractions of the card's height and half width.
    for (const float up : {0.0F, 0.8F}) {
      for (const float side : {-0.8F, -0.4F, 0.0F, 0.4F, 0.8F}) {
        under = baseMesh_.nearestTo(tuft.rootMm + halfWidthMm * side + leanMm * up, under.triangle);
        const Uv layoutUv = layoutUvOf(baseMesh_.at(under, &DrawVertex::uv));
        if (!isFelt(layoutUv) ||
            (albedoAt(layoutUv).cwiseSqrt() - rootColor).cwiseAbs().maxCoeff() >
                kMaxColorDifference)
          return false;
      }
    }
    return true;
  }

  BakedSurface surface_;
  Atlas atlas_;
  meshing::Shape baseMesh_;
  FringeStyle style_;
};

/// Adds each card twice, back to back. A double-sided material would flip the normal on the back,
/// but both sides must be lit like the felt under them.
tinygltf::Primitive addCards(GlbBuilder& glb, const std::vector<Card>& cards,
                             const std::vector<Eigen::AlignedBox2f>& cells, double metresPerMm) {
  ReliefMesh mesh;
  for (std::size_t i = 0; i < cards.size(); ++i) {
    const auto first = static_cast<std::uint32_t>(mesh.uvs.size());
    for (int end = 0; end < 2; ++end) {
      const float u = (end == 0 ? cells[i].min() : cells[i].max()).x();
      mesh.positionsMm.insert(mesh.positionsMm.end(),
                              {cards[i].rootsMm[end], cards[i].tipsMm[end]});
      mesh.normals.insert(mesh.normals.end(), 2, cards[i].normals[end]);
      mesh.uvs.insert(mesh.uvs.end(), {{u, cells[i].max().y()}, {u, cells[i].min().y()}});
    }
    for (const std::uint32_t corner : {0, 1, 2, 2, 1, 3, 0, 2, 1, 1, 2, 3})
      mesh.indices.push_back(first + corner);
  }
  tinygltf::Primitive primitive = addGeometry(glb, mesh, metresPerMm);
  primitive.attributes["TEXCOORD_0"] = glb.addAttribute(mesh.uvs);
  return primitive;
}

}  // namespace

double altitudeUnderFringe(const Material& material) {
  constexpr double kUnderPile = 0.4;  // Tuned by eye.
  // napSink is the altitude of the felt's visible surface.
  return isLongPile(material) ? kUnderPile : material.napSink;
}

double fringeByteFraction(const Material& material) {
  return styleOf(material).byteFraction;
}

void addFringe(GlbBuilder& glb, const Bake& bake, const ReliefMesh& mesh, const Atlas& atlas,
               std::size_t bytes, double metresPerMm) {
  constexpr std::size_t kFineTextureBytes = 400'000;  // The smallest budget for a finer texture.
  constexpr double kTextureFraction = 0.15;  // A first guess at the texture's part of the budget.
  const Material& material = bake.manifest.material;
  const FringeStyle& style = styleOf(material);
  const CardPlacer placer(bake, mesh, atlas);
  // `bytes` must hold both the cards' geometry and their texture.
  const auto maxCards =
      static_cast<std::size_t>((1 - kTextureFraction) * static_cast<double>(bytes)) / kCardBytes;
  const Tufts tufts = scatterTufts(placer.baseMesh(), placer.heightMm(),
                                   style.spacing * placer.heightMm(), maxCards);
  std::vector<Card> cards =
      gather<Card>(tufts.all.size(), [&](std::size_t i, std::vector<Card>& found) {
        if (const auto card =
                placer.placeCard(tufts.all[i], tufts.widthMm, Random(/*seed=*/0, /*stream=*/1, i)))
          found.push_back(*card);
      });
  if (cards.empty()) return;
  // Shuffle the cards. Engines blend them in index order, and a regular order would overlap them
  // all one way, like roof tiles.
  Random random(/*seed=*/0, /*stream=*/2);
  for (std::size_t i = cards.size(); i > 1; --i) std::swap(cards[i - 1], cards[random.bits() % i]);

  std::vector<Vector3f> colors;
  colors.reserve(cards.size());
  for (const Card& card : cards) colors.push_back(card.color);
  const Vector2d sizeMm(tufts.widthMm, (1 + kCardBuriedFraction) * placer.heightMm());
  const CardLayout fine = {.sizeMm = sizeMm, .cellPx = 64, .maxCells = 32};
  const CardLayout coarse = {.sizeMm = sizeMm, .cellPx = 40, .maxCells = 16};
  // Fuzz is translucent, so fewer and wider cards each get more fibres. Every tier is then equally
  // opaque.
  CardFibres fibres = style.fibres;
  if (!isLongPile(material)) fibres.perMm *= tufts.widthMm / placer.heightMm();
  const CardAtlas image =
      drawCards(colors, fibres, bytes >= kFineTextureBytes ? fine : coarse, material);
  const Bytes png = pngFile(image.image);
  cards.resize(std::min(cards.size(), (bytes - std::min(png.size(), bytes)) / kCardBytes));
  if (cards.empty()) return;

  tinygltf::Material blended = matteMaterial();
  blended.alphaMode = "BLEND";
  const int texture = glb.addTexture("fringe", png, /*repeatsInV=*/false);
  blended.pbrMetallicRoughness.baseColorTexture.index = texture;
  addSheen(blended, material, texture);
  glb.addPart("fringe", addCards(glb, cards, image.cells, metresPerMm), blended);
}

}  // namespace feltbake
