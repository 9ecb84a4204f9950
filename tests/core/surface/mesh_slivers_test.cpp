// Models of long, thin triangles.
#include "support/models.hpp"
#include "surface/mesh/shape.hpp"
#include "surface/mesh/uv_check.hpp"
#include "surface/mesh/work_mesh.hpp"

namespace feltbake::test {
namespace {

using namespace meshing;

constexpr float kDrumRadiusMm = 30;
/// A cylinder's frame, which lies along no axis.
const Vector3f kAlong = {2.0F / 3, 2.0F / 3, -1.0F / 3};
const Vector3f kRight = {2.0F / 3, -1.0F / 3, 2.0F / 3};
const Vector3f kFront = {-1.0F / 3, 2.0F / 3, 2.0F / 3};

Vector2f onCircle(float turns) {
  const double angle = 2 * kPi * (turns - std::floor(turns));
  return {static_cast<float>(std::cos(angle)), static_cast<float>(std::sin(angle))};
}

/// 100 mm long, of `4 * sides` slivers, with fans for caps. Every other corner of its outline
/// stands out by `pleatMm`. Its side takes the top half of the map, and is the first material.
Model cylinder(int sides, float pleatMm = 0) {
  const auto placeOf = [&](float s, float share, float alongMm) -> Vector3f {
    const bool isOut = std::lround(s * static_cast<float>(sides)) % 2 == 1;
    const Vector2f way = onCircle(s) * (share * (kDrumRadiusMm + (isOut ? pleatMm : 0)));
    return kRight * way.x() + kFront * way.y() + kAlong * alongMm;
  };
  Model model;
  addPatch(model, "side", sides, 1, [&](float s, float t) {
    return ModelVertex{placeOf(s, 1, 50 - 100 * t), {s, t / 2}};
  });
  for (const float end : {-1.0F, 1.0F}) {
    addPatch(model, "cap", sides, 1, [&](float s, float t) {
      return ModelVertex{placeOf(s, t, 50 * end),
                         Vector2f{0.5F + end / 4, 0.75F} + onCircle(s) * (t / 5)};
    });
  }
  fitModel(model, sizeOf(model));
  return model;
}

}  // namespace

TEST_CASE("Slivers are merged, and the shape, UVs and materials stay as they were", "[mesh]") {
  const WorkMesh mesh = repairModel(cylinder(GENERATE(2'500, 20'000)), 60);
  CHECK(mesh.triangles.size() < 5'000);
  CHECK(std::ranges::count(Topology(mesh).across, kNone) == 0);
  std::array<double, 3> areasMm2{};
  float worstMm = 0;
  float worstUv = 0;
  for (std::size_t t = 0; t < mesh.triangles.size(); ++t) {
    areasMm2.at(mesh.materialOf[t]) += length(areaVector(mesh.positionsOf(t))) / 2;
    if (mesh.materialOf[t] != 0) continue;
    const Vector3f middle = flattened(blend(mesh.positionsOf(t), {0.33F, 0.33F}), kAlong);
    const Vector2f uv =
        blend(cornersOf(mesh.vertices, mesh.triangles[t], &WorkVertex::modelUv), {0.33F, 0.33F});
    worstMm = std::max(worstMm, std::abs(length(middle) - kDrumRadiusMm));
    worstUv = std::max(worstUv, length(onCircle(uv.x()) * kDrumRadiusMm -
                                       Vector2f{dot(middle, kRight), dot(middle, kFront)}));
  }
  CHECK(worstMm < 0.012F);
  CHECK(worstUv < 0.012F);
  CHECK(areasMm2[0] == Approx(200 * kPi * kDrumRadiusMm).epsilon(0.001));
  for (const int cap : {1, 2})
    CHECK(areasMm2[cap] == Approx(kPi * square(kDrumRadiusMm)).epsilon(0.001));
}

TEST_CASE("Slivers that are the shape are kept, and searches among them are right", "[mesh]") {
  const Model model = cylinder(1000, 1);
  CHECK(repairModel(model, 60).triangles.size() == 4000);
  const PreparedMesh prepared = prepare(model);
  const DrawMesh& mesh = *prepared.mesh;
  CHECK(mesh.hasModelUvs);
  const Shape shape(prepared.mesh);
  Random random(1, 2);
  for (int i = 0; i < 30; ++i) {
    const Vector3f point =
        Vector3d{25 * random.bell(), 25 * random.bell(), 25 * random.bell()}.cast<float>();
    float toEdgeMm = kFar;
    bool isHidden = false;
    for (std::uint32_t t = 0; t < mesh.triangles.size(); ++t) {
      const auto p = shape.corners(t, &DrawVertex::positionMm);
      toEdgeMm =
          std::min(toEdgeMm, length(p[0] + (p[1] - p[0]) * shareAlong(point, p[0], p[1]) - point));
      isHidden = isHidden || rayMeets(point, {0, 0, 1}, p) > 0.1F;
    }
    CHECK(length(shape.at(shape.nearestTo(point), &DrawVertex::positionMm) - point) <
          toEdgeMm + 0.005F);
    CHECK(shape.isHidden(point, 1, 0.1F) == isHidden);
  }
  // A cap sees all of the sky, but is pooled with its rim. The pleats shade each other.
  const auto opennessNear = [&](const Vector3f& pointMm) {
    const Surface& surface = *prepared.surface;
    return surface.ownLook(siteNear(surface, pointMm), 0.1).value_or(OwnLook{}).openness[0];
  };
  CHECK(opennessNear(kAlong * 51 + kRight * 10) > 0.9F);
  CHECK(opennessNear(kRight * 29) < 0.8F);
}

TEST_CASE("A seam of thousands of pieces is found from anywhere on a fan", "[mesh]") {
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
  config.seams.materials = true;
  config.occlusion = 0;
  const PreparedMesh prepared = prepare(model, config);
  for (int i = 1; i < 14; ++i) {
    const auto outMm = static_cast<float>(2 * i);
    const Vector2f way = onCircle(0.37F * static_cast<float>(i)) * outMm;
    const Sites sites =
        siteNear(*prepared.surface, kAlong * 50 + kRight * way.x() + kFront * way.y());
    CHECK(std::abs(prepared.surface->seams()->find(sites).distanceMm[0]) ==
          Approx(kDrumRadiusMm - outMm).margin(0.15));
  }
}

TEST_CASE("Hairlines overlap where they lie on each other, not where they meet", "[mesh]") {
  constexpr int kSpokes = 20'000;
  std::vector<FlatTriangle> fan;
  const auto rimAt = [](int spoke) -> Vector2f {
    return Vector2f{0.5F, 0.5F} + onCircle(static_cast<float>(spoke) / kSpokes) * 0.04F;
  };
  for (int spoke = 0; spoke < kSpokes; ++spoke)
    fan.push_back({Vector2f{0.5F, 0.5F}, rimAt(spoke), rimAt(spoke + 1)});
  for (int spoke = 0; spoke < 100; ++spoke) fan.push_back(fan[spoke]);
  CHECK(std::ranges::count(findOverlaps(fan, 2e-5F), true) == 200);
}

}  // namespace feltbake::test
