// Tests a mesh surface's seams, decals, point queries, and the colours and lay that come from the
// model. prepare() repairs and refines a model, and returns the `surface` to bake on, the `mesh` to
// draw and `notes` for the user. Queries work on batches of kBatch sites, so a final [0] selects
// the first site's value. `openness` is sky visibility.
#include "models/model_file.hpp"
#include "support/models.hpp"
#include "surface/mesh/shape.hpp"

namespace feltbake::test {
namespace {

using namespace meshing;

/// Returns the model's colour, lay, bareness and sky visibility at the nearest point, for a texel
/// that is 0.1 mm wide.
ModelAppearance appearanceNear(const Surface& surface, const Vector3f& pointMm) {
  return surface.modelAppearance(siteNear(surface, pointMm), 0.1).value_or(ModelAppearance{});
}

Vector3f layNear(const Surface& surface, const Vector3f& pointMm) {
  const Sites sites = siteNear(surface, pointMm);
  const ModelAppearance appearance = appearanceNear(surface, pointMm);
  return vector3fAt(sites.east, 0) * appearance.lay[0][0] +
         vector3fAt(sites.north, 0) * appearance.lay[1][0];
}

/// Returns four walls, 60 mm high, around a square 80 mm wide.
Model walls() {
  Model model;
  addPatch(model, "wall", 4, 1, [](float s, float t) {
    const int corner = static_cast<int>(4 * s) % 4;
    return ModelVertex{
        {corner == 1 || corner == 2 ? 40.0F : -40.0F, 30 - 60 * t, corner < 2 ? 40.0F : -40.0F}};
  });
  return model;
}

}  // namespace

TEST_CASE("the seam distance on a sphere mesh is within a texel of the exact value", "[mesh]") {
  // The seam is the circle at this angle from +Y. The second angle does not give a great circle.
  const double seamRad = GENERATE(kPi / 2, 0.9);
  Model model;
  for (const bool isCap : {true, false}) {
    addPatch(model, isCap ? "cap" : "rest", 128, 40, [&](float s, float t) {
      const double polarRad = isCap ? seamRad * t : mix<double>(seamRad, kPi, t);
      return ModelVertex{directionAt(Mapping::equirect, {s, polarRad / kPi}).cast<float>() *
                         kRadiusMm};
    });
  }
  MeshConfig config;
  // A seam runs wherever two materials meet.
  config.seams.materials = true;
  const PreparedMesh prepared = prepare(model, config);
  const Seams* seams = prepared.surface->seams();
  REQUIRE(seams != nullptr);
  CHECK(seams->lengthMm() == Approx(2 * kPi * kRadiusMm * std::sin(seamRad)).epsilon(0.001));

  const auto grid = prepared.surface->grid(2048);
  // The seam distance is signed, and this is its sign on the cap.
  const float capSign =
      seams->find(siteNear(*prepared.surface, {1, 40, 1})).distanceMm[0] < 0 ? -1 : 1;
  double worstMm = 0;
  // This is the smallest cosine between the left of the seam's tangent and its true direction.
  float worstTangent = 1;
  for (std::size_t first = 0; first < 2048 * 2048; first += 13 * kBatch) {
    const Sites sites = grid->texels(first).sites;
    const Seams::Nearest nearest = seams->find(sites);
    for (int i = 0; i < kBatch; ++i) {
      const Vector3f direction = unitOrZero(vector3fAt(sites.positionMm, i));
      const double trueMm =
          kRadiusMm *
          (seamRad - std::atan2(std::hypot(direction.x(), direction.z()), direction.y()));
      worstMm = std::max(worstMm, std::abs(nearest.distanceMm[i] * capSign - trueMm));
      if (std::abs(direction.y()) > 0.99F) continue;
      const Vector3f left = cross(direction, vector3fAt(nearest.tangent, i));
      worstTangent =
          std::min(worstTangent, capSign * dot(left, tangentToward({0, 1, 0}, direction)));
    }
  }
  CAPTURE(worstMm, grid->texelMm());
  CHECK(worstMm < grid->texelMm());
  CHECK(worstTangent > 0.99F);
  // The hexadecimal number below is arbitrary; it selects a position along the seam.
  for (const double leftMm : {-2.0, 1.5}) {
    const Vector3f beside = seams->pointBesideMm(0x9e3779b97f4a7c15, leftMm).cast<float>();
    CHECK(seams->find(siteNear(*prepared.surface, beside)).distanceMm[0] ==
          Approx(leftMm).margin(0.05));
  }
}

TEST_CASE("seams follow creases or UV cuts as configured, and affect only their own part",
          "[mesh]") {
  MeshConfig config;
  config.seams.creaseDeg = 60;
  Model model = walls();
  // This small sphere is a separate part, which sits just inside one of the walls' corners.
  addModel(model, sphereModel(5, 16, {}, {34.5F, 0, 34.5F}));
  const PreparedMesh creased = prepare(model, config);
  const Seams& seams = *creased.surface->seams();
  // Each of the four corners is a crease 60 mm long.
  CHECK(seams.lengthMm() == Approx(240));
  const auto distanceNear = [&](const Vector3f& pointMm) {
    return std::abs(seams.find(siteNear(*creased.surface, pointMm)).distanceMm[0]);
  };
  CHECK(distanceNear({15, 3, 41}) == Approx(25).margin(0.05));
  CHECK(distanceNear({38, 0, 38}) > 100);

  // The globe's UVs are cut along one meridian, from pole to pole.
  config.seams = {.uvs = true};
  const Model globe = sphereModel(kRadiusMm, 64, [](float s, float t, bool isNorth) {
    return Vector2f{s, (isNorth ? t : 1 + t) / 2};
  });
  CHECK(prepare(globe, config).surface->seams()->lengthMm() ==
        Approx(kPi * kRadiusMm).epsilon(0.04));

  config.seams = {.materials = true};
  const PreparedMesh seamless = prepare(walls(), config);
  CHECK(seamless.surface->seams() == nullptr);
  CHECK(mentions(seamless.notes.back(), "no seams"));
}

TEST_CASE("a decal is projected onto the nearest surface and does not pass through it", "[mesh]") {
  Model model = sphereModel(20, 32, {}, {0, 0, -15});
  addModel(model, sphereModel(8, 32, {}, {0, 0, 27}));
  const PreparedMesh prepared = prepare(model);
  const Surface& surface = *prepared.surface;
  Decal decal;
  decal.panel = PanelChoice::both;
  decal.xMm = 2;
  const std::vector<PrintFrame> prints = surface.placeDecal(decal);
  REQUIRE(prints.size() == 2);
  // Returns a point's x within a print, which is one copy of the decal. Print 0 is projected from
  // the front and print 1 from the back. The result is huge where the print does not reach.
  const auto offsetXMm = [&](int print, const Vector3f& pointMm) {
    return surface.offsetInPrintMm(prints[print], siteNear(surface, pointMm), 0)[0];
  };
  CHECK(offsetXMm(0, {0, 0, 35}) == Approx(-2).margin(0.1));
  CHECK(offsetXMm(0, {12, 0, 1}) == Approx(10).margin(0.1));
  CHECK(offsetXMm(0, {0, 0, 5}) > 1000);
  CHECK(offsetXMm(0, {12, 0, -31}) > 1000);
  CHECK(offsetXMm(1, {12, 0, -31}) == Approx(-14).margin(0.1));
}

TEST_CASE("random points on a mesh are uniform by area, and nearest-point queries are correct",
          "[mesh]") {
  Model model = sphereModel(20, 16, {}, {-15, 0, 0});
  addModel(model, sphereModel(10, 64, {}, {25, 0, 0}));
  const PreparedMesh prepared = prepare(model);
  Random random(/*seed=*/5, /*stream=*/6);
  int onSmall = 0;
  for (int i = 0; i < 10'000; ++i) onSmall += prepared.surface->randomPointMm(random)[0] > 10;
  // The small sphere has a fifth of the total area.
  CHECK(onSmall == Approx(2000).margin(150));
  for (int i = 0; i < 40; ++i) {
    const Vector3f point =
        Vector3d{20 * random.gaussian(), 20 * random.gaussian(), 20 * random.gaussian()}
            .cast<float>();
    // kFar is the largest float.
    float toVertexMm = kFar;
    for (const DrawVertex& vertex : prepared.mesh->vertices)
      toVertexMm = std::min(toVertexMm, length(vertex.positionMm - point));
    const float foundMm =
        length(vector3fAt(siteNear(*prepared.surface, point).positionMm, 0) - point);
    CHECK(foundMm <= toVertexMm + 1e-3F);
    CHECK(foundMm > toVertexMm - 1);
  }
}

TEST_CASE("a sphere occludes the fraction of the sky that its size and distance predict",
          "[mesh]") {
  Model model = sphereModel(20, 48, {}, {0, -25, 0});
  addModel(model, sphereModel(20, 48, {}, {0, 25, 0}));
  const PreparedMesh prepared = prepare(model);
  CHECK(appearanceNear(*prepared.surface, {0, -5, 0}).openness[0] ==
        Approx(1 - square(20.0 / 30)).margin(0.03));
  CHECK(appearanceNear(*prepared.surface, {0, -45, 0}).openness[0] == 1);

  // The bounding volume hierarchy must agree with a test of every triangle, even along edges.
  const DrawMesh& mesh = *prepared.mesh;
  const Shape shape(prepared.mesh);
  for (std::size_t v = 0; v < mesh.vertices.size(); v += 211) {
    const Vector3f from = {0.3F, 0, 0};
    const Vector3f direction =
        unitOrZero(mesh.vertices[v].positionMm + Vector3f{0, 0, v % 2 ? 9.0F : 0} - from);
    CHECK(shape.isBlocked(from, direction, [](std::uint32_t) { return true; }) ==
          std::ranges::any_of(mesh.triangles, [&](const Triangle& t) {
            return intersectTriangle(from, direction,
                                     cornersOf(mesh.vertices, t, &DrawVertex::positionMm)) > 0;
          }));
  }
}

TEST_CASE("the lay follows mesh.comb, or a painted flow map", "[mesh]") {
  const Model globe = sphereModel(kRadiusMm, 32, [](float s, float t, bool isNorth) {
    return Vector2f{s, (isNorth ? t : 1 + t) / 2};
  });
  MeshConfig config;
  CHECK(layNear(*prepare(globe, config).surface, {20, 0, 30}).y() < -0.99F);
  config.comb = {-3, 0, 0};
  CHECK(layNear(*prepare(globe, config).surface, {0, 20, 30}).x() < -0.99F);
  // The flow points up on the half of the map that holds +Z, and is neutral on the other half.
  config.flowImage.path = writePng(16, 16, [](int x, int) {
                            return std::array<std::uint8_t, 4>{
                                128, static_cast<std::uint8_t>(x < 8 ? 255 : 128), 0, 255};
                          }).string();
  const PreparedMesh painted = prepare(globe, config);
  CHECK(layNear(*painted.surface, {0, 0, 40}).y() > 0.99F);
  CHECK(layNear(*painted.surface, {0, 0, -40}).x() < -0.99F);
  config.comb = {};
  CHECK(mentions(errorOf([&] { prepare(globe, config); }), "mesh.comb"));
}

TEST_CASE("the toy's colours dye its felt, and its eyes can be left bare", "[mesh]") {
  MeshConfig config;
  config.file = "builtin:toy.glb";
  config.bare = {"eyes"};
  config.occlusion = 0;
  const Model toy = readModel(config).model;
  CHECK(sizeOf(toy) == Approx(160).margin(1));
  const auto onEye = std::ranges::find_if(
      toy.materialOf, [&](std::uint32_t m) { return toy.materials[m].name == "eyes"; });
  const Vector3f eye = toy.vertices[toy.triangles[onEye - toy.materialOf.begin()][0]].positionMm;
  const PreparedMesh prepared = prepare(toy, config);
  const ModelAppearance onBareEye = appearanceNear(*prepared.surface, eye);
  CHECK(onBareEye.bare[0] == 1);
  CHECK(onBareEye.bareColor[0][0] == Approx(0.008));
  CHECK(onBareEye.bareRoughness[0] == Approx(0.15));
  const ModelAppearance onBody = appearanceNear(*prepared.surface, {0, 30, -80});
  CHECK(onBody.bare[0] == 0);
  // Here `dye` is the model's own colour as RGBA, indexed by channel and then by site.
  CHECK(onBody.dye[0][0] == Approx(0.5).margin(0.01));
  CHECK(onBody.dye[3][0] == 1);

  config.dye = MeshDye::none;
  CHECK(appearanceNear(*prepare(toy, config).surface, {0, 30, -80}).dye[3][0] == 0);
  // A misspelt name gets an error that lists the real ones.
  config.bare = {"eye"};
  CHECK(
      mentions(errorOf([&] { prepare(toy, config); }), R"(materials are "felt", "eyes", "nose")"));
}

}  // namespace feltbake::test
