// Tests models that are made of slivers, which are long, thin triangles. repairModel() returns a
// WorkMesh, the editable mesh on which repairs are made. prepare() also refines it, and returns the
// `surface` to bake on and the final `mesh` to draw (a DrawMesh). `openness` is sky visibility.
#include "support/models.hpp"
#include "surface/mesh/shape.hpp"
#include "surface/mesh/uv_check.hpp"
#include "surface/mesh/work_mesh.hpp"

namespace feltbake::test {
namespace {

using namespace meshing;

constexpr float kCylinderRadiusMm = 30;
/// The cylinder's orthonormal frame, which is not aligned with any axis.
const Vector3f kAxis = {2.0F / 3, 2.0F / 3, -1.0F / 3};
const Vector3f kRight = {2.0F / 3, -1.0F / 3, 2.0F / 3};
const Vector3f kFront = {-1.0F / 3, 2.0F / 3, 2.0F / 3};

Vector2f onCircle(float turns) {
  const double angle = 2 * kPi * (turns - std::floor(turns));
  return {static_cast<float>(std::cos(angle)), static_cast<float>(std::sin(angle))};
}

/// Returns a cylinder 100 mm long, made of `4 * sides` slivers, with triangle fans as caps. Every
/// second corner of its cross-section sticks out by `pleatMm`. Its side uses the top half of the UV
/// square and the first material.
Model cylinder(int sides, float pleatMm = 0) {
  const auto positionAt = [&](float s, float radiusFraction, float alongMm) -> Vector3f {
    const bool isOut = std::lround(s * static_cast<float>(sides)) % 2 == 1;
    const Vector2f offset =
        onCircle(s) * (radiusFraction * (kCylinderRadiusMm + (isOut ? pleatMm : 0)));
    return kRight * offset.x() + kFront * offset.y() + kAxis * alongMm;
  };
  Model model;
  addPatch(model, "side", sides, 1, [&](float s, float t) {
    return ModelVertex{positionAt(s, 1, 50 - 100 * t), {s, t / 2}};
  });
  for (const float end : {-1.0F, 1.0F}) {
    addPatch(model, "cap", sides, 1, [&](float s, float t) {
      return ModelVertex{positionAt(s, t, 50 * end),
                         Vector2f{0.5F + end / 4, 0.75F} + onCircle(s) * (t / 5)};
    });
  }
  // This centres the model without changing its size.
  fitModel(model, sizeOf(model));
  return model;
}

}  // namespace

TEST_CASE("merging slivers preserves the shape, UVs and materials", "[mesh]") {
  const WorkMesh mesh = repairModel(cylinder(GENERATE(2'500, 20'000)), /*smoothDeg=*/60);
  CHECK(mesh.triangles.size() < 5'000);
  // Every half-edge has a twin, so the mesh is closed.
  CHECK(std::ranges::count(Topology(mesh).twinOf, kNone) == 0);
  // These are the areas of the three materials: the side and the two caps.
  std::array<double, 3> areasMm2{};
  float worstRadiusErrorMm = 0;
  float worstUvErrorMm = 0;
  for (std::size_t t = 0; t < mesh.triangles.size(); ++t) {
    areasMm2.at(mesh.materialOf[t]) += length(areaVector(mesh.positionsOf(t))) / 2;
    if (mesh.materialOf[t] != 0) continue;
    // blend() interpolates with barycentric weights, so this is about the triangle's centroid.
    const Vector3f middle = projectOntoPlane(blend(mesh.positionsOf(t), {0.33F, 0.33F}), kAxis);
    const Vector2f uv =
        blend(cornersOf(mesh.vertices, mesh.triangles[t], &WorkVertex::modelUv), {0.33F, 0.33F});
    worstRadiusErrorMm = std::max(worstRadiusErrorMm, std::abs(length(middle) - kCylinderRadiusMm));
    worstUvErrorMm =
        std::max(worstUvErrorMm, length(onCircle(uv.x()) * kCylinderRadiusMm -
                                        Vector2f{dot(middle, kRight), dot(middle, kFront)}));
  }
  CHECK(worstRadiusErrorMm < 0.012F);
  CHECK(worstUvErrorMm < 0.012F);
  CHECK(areasMm2[0] == Approx(200 * kPi * kCylinderRadiusMm).epsilon(0.001));
  for (const int cap : {1, 2})
    CHECK(areasMm2[cap] == Approx(kPi * square(kCylinderRadiusMm)).epsilon(0.001));
}

TEST_CASE("slivers that define the shape are kept, and queries on them match brute force",
          "[mesh]") {
  const Model model = cylinder(1000, /*pleatMm=*/1);
  CHECK(repairModel(model, /*smoothDeg=*/60).triangles.size() == 4000);
  const PreparedMesh prepared = prepare(model);
  const DrawMesh& mesh = *prepared.mesh;
  CHECK(mesh.hasModelUvs);
  // A Shape answers spatial queries on the mesh, through a bounding volume hierarchy. Its
  // isHidden() says whether a ray along Z hits the mesh more than `gapMm` away.
  const Shape shape(prepared.mesh);
  Random random(/*seed=*/1, /*stream=*/2);
  for (int i = 0; i < 30; ++i) {
    const Vector3f point =
        Vector3d{25 * random.gaussian(), 25 * random.gaussian(), 25 * random.gaussian()}
            .cast<float>();
    // The distance to the nearest of the triangles' first edges is an upper bound on the distance
    // to the mesh. kFar is the largest float.
    float toEdgeMm = kFar;
    bool isHidden = false;
    for (std::uint32_t t = 0; t < mesh.triangles.size(); ++t) {
      const auto p = shape.corners(t, &DrawVertex::positionMm);
      toEdgeMm = std::min(
          toEdgeMm, length(p[0] + (p[1] - p[0]) * nearestOnSegment(point, p[0], p[1]) - point));
      isHidden = isHidden || intersectTriangle(point, {0, 0, 1}, p) > 0.1F;
    }
    CHECK(length(shape.at(shape.nearestTo(point), &DrawVertex::positionMm) - point) <
          toEdgeMm + 0.005F);
    CHECK(shape.isHidden(point, /*zSign=*/1, /*gapMm=*/0.1F) == isHidden);
  }
  // A cap sees the whole sky, but its occlusion is averaged with its rim's. The pleats shade each
  // other.
  const auto opennessNear = [&](const Vector3f& pointMm) {
    const Surface& surface = *prepared.surface;
    // The 0.1 is the width of a texel, in millimetres.
    return surface.modelAppearance(siteNear(surface, pointMm), 0.1)
        .value_or(ModelAppearance{})
        .openness[0];
  };
  CHECK(opennessNear(kAxis * 51 + kRight * 10) > 0.9F);
  CHECK(opennessNear(kRight * 29) < 0.8F);
}

TEST_CASE("the distance to a seam of thousands of segments is correct across a triangle fan",
          "[mesh]") {
  // Each triangle has UVs of its own, so none can be merged.
  Model model = cylinder(1500);
  std::vector<ModelVertex> corners;
  for (Triangle& triangle : model.triangles) {
    for (std::uint32_t& index : triangle) {
      corners.push_back(model.vertices[index]);
      index = static_cast<std::uint32_t>(corners.size() - 1);
      corners.back().imageUv.x() = static_cast<float>(index);
    }
  }
  model.vertices = corners;
  MeshConfig config;
  // A seam runs wherever two materials meet, which is around each cap. Occlusion is off for speed.
  config.seams.materials = true;
  config.occlusion = 0;
  const PreparedMesh prepared = prepare(model, config);
  for (int i = 1; i < 14; ++i) {
    // This is the distance from the centre of the cap. The angle below is arbitrary.
    const auto outMm = static_cast<float>(2 * i);
    const Vector2f offset = onCircle(0.37F * static_cast<float>(i)) * outMm;
    const Sites sites =
        siteNear(*prepared.surface, kAxis * 50 + kRight * offset.x() + kFront * offset.y());
    CHECK(std::abs(prepared.surface->seams()->find(sites).distanceMm[0]) ==
          Approx(kCylinderRadiusMm - outMm).margin(0.15));
  }
}

TEST_CASE("thin UV triangles count as overlapping only if they cover each other", "[mesh]") {
  constexpr int kSpokes = 20'000;
  std::vector<FlatTriangle> fan;
  const auto rimAt = [](int spoke) -> Vector2f {
    return Vector2f{0.5F, 0.5F} + onCircle(static_cast<float>(spoke) / kSpokes) * 0.04F;
  };
  for (int spoke = 0; spoke < kSpokes; ++spoke)
    fan.push_back({Vector2f{0.5F, 0.5F}, rimAt(spoke), rimAt(spoke + 1)});
  // Duplicating 100 triangles makes 200 that overlap.
  for (int spoke = 0; spoke < 100; ++spoke) fan.push_back(fan[spoke]);
  // Overlaps of less than 2e-5 in UV are ignored.
  CHECK(std::ranges::count(findOverlaps(fan, 2e-5F), true) == 200);
}

}  // namespace feltbake::test
