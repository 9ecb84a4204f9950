// Tests single parts of the viewer: the built-in meshes, the frame governor, and the extraction of
// lights from an environment.
// The governor observes frame times in milliseconds, and its savings() is the level of detail
// reduction, where 0 is full detail. A vertex's `east` is its tangent along u.
#include "app/frame_governor.hpp"
#include "base/portable_math.hpp"
#include "runtime/meshes.hpp"
#include "runtime/rotation.hpp"
#include "support/rendering.hpp"

namespace feltbake::test {
namespace {

Mesh meshOf(MeshShape shape, int segmentsU, int segmentsV) {
  Material material;
  material.radiusMm = 30;
  material.mapSizeMm = {100, 100};
  material.napHeightMm = 2;
  return buildMesh({shape, segmentsU, segmentsV}, material);
}

}  // namespace

TEST_CASE("every built-in mesh has orthonormal tangent frames and closed shells") {
  for (const MeshShape shape : everyValue<MeshShape>()) {
    const Mesh mesh = meshOf(shape, 7, 10);
    CAPTURE(shape);
    for (const MeshVertex& vertex : mesh.vertices) {
      const float skew = std::abs(vertex.normal.dot(vertex.east));
      const float normalLengthError = std::abs(vertex.normal.norm() - 1);
      const float tangentLengthError = std::abs(vertex.east.norm() - 1);
      CAPTURE(skew, normalLengthError, tangentLengthError);
      REQUIRE(skew + normalLengthError + tangentLengthError < 1e-5);
    }
    // A closed, outward-facing surface subtends a solid angle of 4π at any point inside it. Each
    // triangle's solid angle comes from the formula of Van Oosterom and Strackee.
    double solidAngle = 0;
    for (std::size_t i = 0; i < mesh.indices.size(); i += 3) {
      // Returns the direction to a corner of the shell that is 5 mm above the surface.
      const auto corner = [&](std::size_t k) -> Eigen::Vector3d {
        const MeshVertex& vertex = mesh.vertices[mesh.indices[i + k]];
        return (vertex.positionMm + 5 * vertex.normal).cast<double>().normalized();
      };
      solidAngle += 2 * std::atan2(corner(0).dot(corner(1).cross(corner(2))),
                                   1 + corner(0).dot(corner(1)) + corner(1).dot(corner(2)) +
                                       corner(2).dot(corner(0)));
    }
    CHECK(solidAngle == Approx(4 * kPi).epsilon(1e-5));
  }
}

TEST_CASE("the spinning top's vertices satisfy r = (|y| - 1)²") {
  for (const MeshVertex& vertex : meshOf(MeshShape::top, 9, 20).vertices) {
    // The top's radius is half of the maps' width of 100 mm.
    const Eigen::Vector3f p = vertex.positionMm / 50;
    REQUIRE(std::hypot(p.x(), p.z()) == Approx(square(std::abs(p.y()) - 1)).margin(1e-5));
  }
}

TEST_CASE("the frame governor reduces detail while frames are slow, and restores it afterwards") {
  FrameGovernor governor;
  // One slow frame must not reduce the detail, but a run of them must.
  governor.observe(500);
  governor.observe(10);
  CHECK(governor.savings() == 0);
  for (int i = 0; i < 20; ++i) governor.observe(40);
  ensureGlContext();
  const GpuBake bake(fullBake().folder);
  const FeltMesh mesh(bake, {MeshShape::sphere});
  const Subject ball(Mapping::equirect, {});
  // With the mode left automatic, even a large ball falls back to the impostor. A mode that the
  // user chose keeps all of its layers.
  CHECK(chooseDetail({}, ball, bake, mesh, /*widthPx=*/800, governor.savings()).mode ==
        Mode::impostor);
  CHECK(chooseDetail({.mode = Mode::march}, ball, bake, mesh, /*widthPx=*/800, governor.savings())
            .layers == bake.napLayers() - 1);
  for (int i = 0; i < 500; ++i) governor.observe(3);
  CHECK(governor.savings() == 0);
}

TEST_CASE("a sun in an environment is extracted as a light, and no energy is lost") {
  FloatImage sky(128, 64, 4);
  std::fill(sky.values.begin(), sky.values.end(), 0.2F);
  for (int c = 0; c < 3; ++c) sky.at(96, 16, c) = 3000;
  const Eigen::Vector3f sun = skyDirection(sky, 96, 16);
  CHECK(sun.isApprox(Eigen::Vector3f(0, 1, 1).normalized(), 0.05F));
  // skyAmbient() is the sky's irradiance over π on a surface that faces the given direction.
  // extractLights() removes the sun from `sky`.
  const float before = skyAmbient(sky, sun).x();
  const std::vector<Light> lights = extractLights(sky, /*maxLights=*/3);
  REQUIRE(lights.size() == 1);
  CHECK(lights[0].position.dot(sun) > 0.9999F);
  CHECK(skyAmbient(sky, sun).x() + lights[0].irradiance.x() / kPi == Approx(before).epsilon(0.02));
}

TEST_CASE("rotationBetween() takes the shortest way, even between equal or opposite directions") {
  const Vector3f from(2, -4, 4);
  for (const auto& [to, angleRad] : {std::pair(Vector3f(0, 3, 3), kPi / 2),
                                     {Vector3f(1, -2, 2), 0.0},
                                     {Vector3f(-1, 2, -2), kPi}}) {
    const Eigen::Quaternionf rotation = rotationBetween(from, to);
    CHECK((rotation * from.normalized() - to.normalized()).norm() < 1e-5F);
    CHECK(Eigen::AngleAxisf(rotation).angle() == Approx(angleRad).margin(1e-3));
  }
}

}  // namespace feltbake::test
