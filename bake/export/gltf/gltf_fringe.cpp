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

/// One kind of fringe. All is by eye, against feltview's outline.
struct FringeStyle {
  double share;   ///< of a tier's bytes
  float top;      ///< of a card, over the nap's floor, in thicknesses of the nap
  float spacing;  ///< in cards' heights, where bytes allow
  float lean;     ///< along the lay, for each unit of height, beyond the nap's own
  float scatter;  ///< the standard deviation of that, each way,
  float tilt;     ///< and of a card's normal,
  float tone;     ///< and of its brightness
  CardFibres fibres;
};

constexpr FringeStyle kFuzzStyle = {.share = 0.26,
                                    .top = 1.3F,
                                    .spacing = 0.95F,
                                    .lean = 0,
                                    .scatter = 0.15F,
                                    .tilt = 0.03F,
                                    .tone = 0.01F,
                                    .fibres = {.perMm = 3.6,
                                               .widthMm = 0.03,
                                               .tipWidth = 0.7,
                                               .shortest = 0.3,
                                               .slantRad = 0.7,
                                               .curlRad = 1.2}};
constexpr FringeStyle kPileStyle = {.share = 0.52,
                                    .top = 1.15F,
                                    .spacing = 0.44F,
                                    .lean = 0.2F,
                                    .scatter = 0.2F,
                                    .tilt = 0.1F,
                                    .tone = 0.04F,
                                    .fibres = {.perMm = 4.5,
                                               .widthMm = 0.2,
                                               .tipWidth = 0.25,
                                               .shortest = 0.5,
                                               .slantRad = 0.13,
                                               .curlRad = 0.25}};

/// Of a card's height: this much more of it lies under the mesh, where its picture fades in.
constexpr float kCardSink = 0.18F;
/// Four vertices with a position, a normal and a UV, and two triangles for each side.
constexpr std::size_t kCardBytes =
    4 * (2 * sizeof(Vector3f) + sizeof(Vector2f)) + 12 * sizeof(std::uint16_t);

const FringeStyle& styleOf(const Material& material) {
  return isLongPile(material) ? kPileStyle : kFuzzStyle;
}

/// Which way pile leans at a place of a ball or a swatch: down the nap tile.
Vector3f downTheTile(const BakedSurface& surface, const Uv& place) {
  constexpr double kNudge = 1e-6;
  const bool isFront = surface.value(MapId::seamDistance, place) > 0;
  const Uv here = surface.napUv(place, isFront);
  const Uv east = surface.napUv({place[0] + kNudge, place[1]}, isFront);
  const SurfaceFrame frame = surface.frameAt(place);
  const Vector3d down =
      (east[1] - here[1]) * frame.east + (east[0] - here[0]) * frame.east.cross(frame.normal);
  return down.normalized().cast<float>();
}

std::shared_ptr<const DrawMesh> groundOf(const ReliefMesh& mesh, const BakedSurface& surface) {
  const auto ground = std::make_shared<DrawMesh>();
  const DrawMesh* model = surface.model();
  for (std::size_t i = 0; i < mesh.positionsMm.size(); ++i) {
    DrawVertex& vertex = ground->vertices.emplace_back();
    vertex.positionMm = mesh.positionsMm[i];
    vertex.normal = mesh.ups[i];
    vertex.uv = mesh.uvs[i];
    vertex.lay = model != nullptr ? model->vertices[i].lay : downTheTile(surface, mesh.places[i]);
  }
  for (std::size_t i = 0; i < mesh.indices.size(); i += 3)
    ground->triangles.push_back({mesh.indices[i], mesh.indices[i + 1], mesh.indices[i + 2]});
  return ground;
}

struct Card {
  std::array<Vector3f, 2> rootsMm, tipsMm, normals;  ///< at each of its ends
  Vector3f color;
};

/// Stands cards on a mesh.
class CardPlanter {
 public:
  CardPlanter(const Bake& bake, const ReliefMesh& mesh, const Atlas& atlas)
      : surface_(bake, kMapWidth,
                 {MapId::albedo, MapId::fiberDensity, MapId::napHeight, MapId::aoDepth,
                  MapId::seamDistance}),
        atlas_(atlas),
        ground_(groundOf(mesh, surface_)),
        style_(styleOf(surface_.material())) {}

  [[nodiscard]] const DrawMesh& ground() const { return ground_.mesh(); }

  /// Of a card on the tallest nap, above the mesh.
  [[nodiscard]] float heightMm() const {
    constexpr float kLoftHeights = 2.5F;  // by eye: few of the loft's fibres stand higher
    const Material& material = surface_.material();
    return std::max(
        (style_.top - static_cast<float>(altitudeUnderFringe(material))) * material.napHeightMm,
        kLoftHeights * material.loftHeightMm);
  }

  /// Narrower than `widthMm`, or none, where it would hide a pattern, the seam or a bare part.
  [[nodiscard]] std::optional<Card> plant(const Tuft& tuft, float widthMm, Random random) const {
    constexpr float kShutIn = 0.2F;     // sky visibility: such a card would poke through the wall
    constexpr float kOcclusion = 0.3F;  // by eye: near what the mesh's occlusion map takes
    const Uv place = placeOf(tuft.uv);
    const float openness = surface_.value(MapId::aoDepth, place);
    if (openness < kShutIn || !isFelt(place)) return std::nullopt;
    const Vector3f beside = cross(tuft.normal, tuft.lay);
    const auto draw = [&] { return static_cast<float>(random.bell()); };
    const auto tangent = [&]() -> Vector3f {
      const Vector3f along = tuft.lay * draw();
      return along + beside * draw();
    };
    const Vector3f across = meshing::unitOr(tangent(), beside);
    const Vector3f lean = leanOf(tuft) + tangent() * style_.scatter;
    const Vector3f tilt = tangent() * style_.tilt;
    const float riseMm = heightMm() * surface_.value(MapId::napHeight, place);
    const float brightness = (1 + style_.tone * draw()) * mix(1.0F, openness, kOcclusion);
    for (const float halfMm : {widthMm / 2, widthMm / 4, widthMm / 8}) {
      if (!isPlain(tuft, across * halfMm, lean * riseMm)) continue;
      Card card{.rootsMm = {}, .tipsMm = {}, .normals = {}, .color = albedoAt(place) * brightness};
      for (int end = 0; end < 2; ++end) {
        // Both ends stand on the mesh, however it bends between them.
        const meshing::Place foot =
            ground_.nearestTo(tuft.rootMm + across * (end == 0 ? -halfMm : halfMm));
        const Vector3f footMm = ground_.at(foot, &DrawVertex::positionMm);
        const Vector3f normal = ground_.normalAt(foot);
        const Vector3f upMm = (normal + lean) * riseMm;
        card.rootsMm[end] = footMm - upMm * kCardSink;
        card.tipsMm[end] = footMm + upMm;
        card.normals[end] = meshing::unitOr(normal + tilt, normal);
      }
      constexpr float kMinCosine = 0.55F;  // between its ends, or it would wrap an edge
      if (dot(card.normals[0], card.normals[1]) > kMinCosine) return card;
    }
    return std::nullopt;
  }

 private:
  static constexpr int kMapWidth = 512;

  [[nodiscard]] Uv placeOf(const Vector2f& uv) const { return atlas_.layoutAt({uv.x(), uv.y()}); }

  [[nodiscard]] Vector3f albedoAt(const Uv& place) const {
    return Vector3f(surface_.sample(MapId::albedo, place).data());
  }

  [[nodiscard]] bool isFelt(const Uv& place) const {
    constexpr float kMinDensity = 0.15F;  // the nap as baked has 0.5
    return surface_.value(MapId::fiberDensity, place) > kMinDensity;
  }

  /// For each unit of height: as pile.vert leans and droops a tuft, with +Y up.
  [[nodiscard]] Vector3f leanOf(const Tuft& tuft) const {
    constexpr float kMinUpright = 0.3F;  // as in shaders/sway.glsl
    const Material& material = surface_.material();
    if (!isLongPile(material)) return Vector3f::Zero();
    const float own =
        std::sqrt(1 - square(material.napUpright)) / std::max(material.napUpright, kMinUpright);
    return tuft.lay * (own + style_.lean) +
           meshing::flattened({0, -material.napDroop, 0}, tuft.normal);
  }

  /// Whether all that lies under a card is felt of its root's colour.
  [[nodiscard]] bool isPlain(const Tuft& tuft, const Vector3f& halfMm,
                             const Vector3f& leanMm) const {
    constexpr float kSameColor = 0.15F;  // by eye, in the square root of each channel
    const Vector3f own = albedoAt(placeOf(tuft.uv)).cwiseSqrt();
    meshing::Place under;
    for (const float up : {0.0F, 0.8F}) {
      for (const float side : {-0.8F, -0.4F, 0.0F, 0.4F, 0.8F}) {
        under = ground_.nearestTo(tuft.rootMm + halfMm * side + leanMm * up, under.triangle);
        const Uv place = placeOf(ground_.at(under, &DrawVertex::uv));
        if (!isFelt(place) ||
            (albedoAt(place).cwiseSqrt() - own).cwiseAbs().maxCoeff() > kSameColor)
          return false;
      }
    }
    return true;
  }

  BakedSurface surface_;
  Atlas atlas_;
  meshing::Shape ground_;
  FringeStyle style_;
};

/// Each card twice, back to back. A double-sided material would turn the normal over on one side,
/// which must be lit as the felt under it is.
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
  constexpr double kUnderPile = 0.4;  // by eye
  return isLongPile(material) ? kUnderPile : material.napSink;
}

double fringeShare(const Material& material) {
  return styleOf(material).share;
}

void addFringe(GlbBuilder& glb, const Bake& bake, const ReliefMesh& mesh, const Atlas& atlas,
               std::size_t bytes, double metresPerMm) {
  constexpr std::size_t kRoomyBytes = 400'000;  // from here up, there is room for a finer picture
  constexpr double kPictureShare = 0.15;        // of the bytes, as a first guess
  const Material& material = bake.manifest.material;
  const FringeStyle& style = styleOf(material);
  const CardPlanter planter(bake, mesh, atlas);
  const auto most =
      static_cast<std::size_t>((1 - kPictureShare) * static_cast<double>(bytes)) / kCardBytes;
  const Tufts tufts =
      scatterTufts(planter.ground(), planter.heightMm(), style.spacing * planter.heightMm(), most);
  std::vector<Card> cards =
      gather<Card>(tufts.all.size(), [&](std::size_t i, std::vector<Card>& found) {
        if (const auto card = planter.plant(tufts.all[i], tufts.widthMm, Random(0, 1, i)))
          found.push_back(*card);
      });
  if (cards.empty()) return;
  // Engines blend them in this order, and any other would shingle them all one way.
  Random random(0, 2);
  for (std::size_t i = cards.size(); i > 1; --i) std::swap(cards[i - 1], cards[random.bits() % i]);

  std::vector<Vector3f> colors;
  colors.reserve(cards.size());
  for (const Card& card : cards) colors.push_back(card.color);
  const Vector2d sizeMm(tufts.widthMm, (1 + kCardSink) * planter.heightMm());
  const CardLayout fine = {.sizeMm = sizeMm, .cellPx = 64, .mostCells = 32};
  const CardLayout coarse = {.sizeMm = sizeMm, .cellPx = 40, .mostCells = 16};
  // Fuzz is thin, so where its cards are few and wide each has more, and every tier's is as opaque.
  CardFibres fibres = style.fibres;
  if (!isLongPile(material)) fibres.perMm *= tufts.widthMm / planter.heightMm();
  const CardPicture picture =
      drawCards(colors, fibres, bytes >= kRoomyBytes ? fine : coarse, material);
  const Bytes png = pngFile(picture.picture);
  cards.resize(std::min(cards.size(), (bytes - std::min(png.size(), bytes)) / kCardBytes));
  if (cards.empty()) return;

  tinygltf::Material blended = matteMaterial();
  blended.alphaMode = "BLEND";
  const int texture = glb.addTexture("fringe", png, false);
  blended.pbrMetallicRoughness.baseColorTexture.index = texture;
  addSheen(blended, material, texture);
  glb.addPart("fringe", addCards(glb, cards, picture.cells, metresPerMm), blended);
}

}  // namespace feltbake
