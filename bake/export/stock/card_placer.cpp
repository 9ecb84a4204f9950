#include "export/stock/card_placer.hpp"

#include "base/portable_math.hpp"

namespace feltbake {
namespace {

constexpr int kPlacerMapWidth = 512;

/// The random variation between cards. All values were tuned by eye.
struct CardVariation {
  float scatter;     ///< The standard deviation of the lean along each tangent axis.
  float tilt;        ///< The standard deviation of the tilt of a card's normal.
  float brightness;  ///< The relative standard deviation of the colour.
};

constexpr CardVariation kFeltVariation = {.scatter = 0.15F, .tilt = 0.03F, .brightness = 0.01F};
constexpr CardVariation kPileVariation = {.scatter = 0.2F, .tilt = 0.1F, .brightness = 0.04F};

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

}  // namespace

CardPlacer::CardPlacer(const Bake& bake, const ReliefMesh& mesh, const Atlas& atlas)
    : surface_(bake, kPlacerMapWidth,
               {MapId::albedo, MapId::fiberDensity, MapId::napHeight, MapId::aoDepth,
                MapId::seamDistance}),
      atlas_(atlas),
      baseMesh_(baseMeshOf(mesh, surface_)) {
  Vector2d sum = Vector2d::Zero();  // x is the sum of the heights, and y is their number.
  for (const Uv& layoutUv : mesh.layoutUvs)
    if (isFelt(layoutUv)) sum += Vector2d(surface_.value(MapId::napHeight, layoutUv), 1);
  if (sum.x() > 0) meanNapHeight_ = static_cast<float>(sum.x() / sum.y());
}

Tuft CardPlacer::tuftNear(const Vector3f& pointMm) const {
  const meshing::MeshPoint point = baseMesh_.nearestTo(pointMm);
  const Vector3f normal = baseMesh_.normalAt(point);
  return {baseMesh_.at(point, &DrawVertex::positionMm), normal,
          meshing::tangentToward(baseMesh_.at(point, &DrawVertex::lay), normal),
          baseMesh_.at(point, &DrawVertex::uv)};
}

std::optional<Card> CardPlacer::placeCard(const Tuft& tuft, const CardDesign& design,
                                          Random random) const {
  // A card in a more enclosed spot than this would poke through the opposite wall.
  constexpr float kMinSkyVisibility = 0.2F;
  // This roughly matches the darkening by the mesh's occlusion map. Tuned by eye.
  constexpr float kOcclusionStrength = 0.3F;
  const CardVariation& variation =
      isLongPile(surface_.material()) ? kPileVariation : kFeltVariation;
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
  Vector3f across = meshing::unitOr(randomTangent(), bitangent);
  const Vector3f lean = leanOf(tuft) + randomTangent() * variation.scatter;
  const Vector3f tilt = randomTangent() * variation.tilt;
  // A carpet is lower where the nap is thinner than its mean. Felt's loose fibres hardly are.
  const float followsNap = design.isSparse ? 0 : isLongPile(surface_.material()) ? 1 : 0.3F;
  const float riseMm =
      design.heightMm *
      mix(1.0F, surface_.value(MapId::napHeight, layoutUv) / meanNapHeight_, followsNap);
  const float brightness =
      (1 + variation.brightness * gaussian()) * mix(1.0F, openness, kOcclusionStrength);
  // Each width is tried in a few directions, so that a card can stand along the seam.
  constexpr int kDirections = 3;
  constexpr int kWidths = 3;
  for (int attempt = 0; attempt < kDirections * kWidths; ++attempt) {
    const float halfWidthMm = design.widthMm / static_cast<float>(2 << attempt / kDirections);
    across = 0.5F * across + std::sqrt(0.75F) * cross(tuft.normal, across);  // A turn of 60°.
    if (!design.isSparse && !coversUniformFelt(tuft, across * halfWidthMm, lean * riseMm)) continue;
    Card card{.rootsMm = {}, .tipsMm = {}, .normals = {}, .color = albedoAt(layoutUv) * brightness};
    for (int end = 0; end < 2; ++end) {
      // Both ends stand on the mesh, however it bends between them.
      const meshing::MeshPoint foot =
          baseMesh_.nearestTo(tuft.rootMm + across * (end == 0 ? -halfWidthMm : halfWidthMm));
      Vector3f footMm = baseMesh_.at(foot, &DrawVertex::positionMm);
      // The middle of a sparse card holds its fibres, and must not sink into a convex mesh.
      if (design.isSparse)
        footMm += tuft.normal * std::max(dot(tuft.rootMm - footMm, tuft.normal), 0.0F);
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

Uv CardPlacer::layoutUvOf(const Vector2f& uv) const {
  return atlas_.layoutAt({uv.x(), uv.y()});
}

Vector3f CardPlacer::albedoAt(const Uv& layoutUv) const {
  return Vector3f(surface_.sample(MapId::albedo, layoutUv).data());
}

bool CardPlacer::isFelt(const Uv& layoutUv) const {
  constexpr float kMinDensity = 0.15F;  // Ordinary nap has a density of 0.5.
  return surface_.value(MapId::fiberDensity, layoutUv) > kMinDensity;
}

/// Returns a tuft's sideways offset per unit of height. It leans and droops as in pile.vert, with
/// +Y up.
Vector3f CardPlacer::leanOf(const Tuft& tuft) const {
  constexpr float kMinUpright = 0.3F;  // This matches shaders/sway.glsl.
  constexpr float kExtraLean = 0.2F;   // Tuned by eye.
  const Material& material = surface_.material();
  if (!isLongPile(material)) return Vector3f::Zero();
  // napUpright is the sine of the fibres' elevation, so this is its cotangent. napDroop is the
  // sag under gravity, as a fraction of the nap's thickness.
  const float naturalLean =
      std::sqrt(1 - square(material.napUpright)) / std::max(material.napUpright, kMinUpright);
  return tuft.lay * (naturalLean + kExtraLean) +
         meshing::projectOntoPlane({0, -material.napDroop, 0}, tuft.normal);
}

/// Returns whether everything under a card is felt with the same colour as the card's root.
bool CardPlacer::coversUniformFelt(const Tuft& tuft, const Vector3f& halfWidthMm,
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
          (albedoAt(layoutUv).cwiseSqrt() - rootColor).cwiseAbs().maxCoeff() > kMaxColorDifference)
        return false;
    }
  }
  return true;
}

}  // namespace feltbake
