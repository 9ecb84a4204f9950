// Tests a mesh surface's UV layout, and the maps that are baked onto it. prepare() repairs and
// refines a model, and returns the `surface` to bake on, the `mesh` to draw (a DrawMesh) and
// `notes` for the user. kRadiusMm is the default ball's radius. Sites holds a batch of kBatch
// sites, and a surface's `facts` are its constant properties.
#include <map>

#include "baker/memory_bake.hpp"
#include "base/threads.hpp"
#include "support/models.hpp"
#include "surface/mesh/shape.hpp"

namespace feltbake::test {
namespace {

using namespace meshing;

/// Returns a UV layout that maps each hemisphere to a disc. The southern disc is mirrored, and
/// scaled by `southScale`.
std::function<Vector2f(float, float, bool)> discs(float southScale) {
  return [=](float s, float t, bool isNorth) -> Vector2f {
    // The discs have a radius of 0.28, and their centres are at (0.3, 0.3) and (0.71, 0.71).
    const Vector2f spoke = {std::cos(6.2831853F * s), -std::sin(6.2831853F * s)};
    if (isNorth) return Vector2f{0.3F, 0.3F} + spoke * (0.28F * t);
    return Vector2f{0.71F, 0.71F} + spoke * (0.28F * southScale * (1 - t));
  };
}

FloatImage bakeMap(const Surface& surface, MapId id, int resolution) {
  Config config;
  config.mapping = surface.facts.mapping;
  config.resolution = resolution;
  Texture texture{shapeOf(config, id), {}};
  BakeHooks hooks;
  // A sink receives a map's rows as they are baked. Only the requested map gets one.
  hooks.openMap = [&](MapId asked) {
    return asked == id ? MapSinks{textureSink(texture, id, config.mapping, false)} : MapSinks{};
  };
  StageTimes times;
  bakeFelt(config, surface, Artwork(config, surface, {}), hooks, times);
  return decodeTexture(texture);
}

std::array<float, 4> valueNear(const Surface& surface, const FloatImage& map,
                               const Vector3f& pointMm) {
  return map.sample(surface.facts.mapping, surface.layout().uvAt(siteNear(surface, pointMm), 0));
}

/// Returns the fraction of the surface that does not survive a round trip from position to UV and
/// back.
double misplacedFraction(const Surface& surface) {
  Random random(/*seed=*/1, /*stream=*/2);
  std::vector<Vector3d> points(kBatch);
  int misplaced = 0;
  for (int batch = 0; batch < 8; ++batch) {
    for (Vector3d& point : points) point = surface.randomPointMm(random);
    const Sites sites = surface.sitesNear(points);
    for (int i = 0; i < kBatch; ++i) {
      const Vector3d roundTrip =
          surface.layout().frameAt(surface.layout().uvAt(sites, i)).positionMm;
      misplaced += length(roundTrip.cast<float>() - points[i].cast<float>()) > 0.05F ? 1 : 0;
    }
  }
  return misplaced / (8.0 * kBatch);
}

/// Returns whether every edge is matched by an opposite edge with the same positions and normals.
bool isClosed(const DrawMesh& mesh) {
  std::map<std::array<std::array<float, 3>, 4>, int> uses;
  for (const Triangle& triangle : mesh.triangles) {
    for (int k = 0; k < 3; ++k) {
      const DrawVertex& a = mesh.vertices[triangle[k]];
      const DrawVertex& b = mesh.vertices[triangle[(k + 1) % 3]];
      // wordsOf() copies a vector into an array, which can be a map's key.
      ++uses[{wordsOf<float>(a.positionMm), wordsOf<float>(a.normal), wordsOf<float>(b.positionMm),
              wordsOf<float>(b.normal)}];
      --uses[{wordsOf<float>(b.positionMm), wordsOf<float>(b.normal), wordsOf<float>(a.positionMm),
              wordsOf<float>(a.normal)}];
    }
  }
  return std::all_of(uses.begin(), uses.end(), [](const auto& use) { return use.second == 0; });
}

}  // namespace

TEST_CASE("a mesh's tangent frames and texel steps follow its UVs, even if mirrored or scaled",
          "[mesh]") {
  const PreparedMesh prepared = prepare(sphereModel(kRadiusMm, 64, discs(0.1F)));
  REQUIRE(prepared.mesh->hasModelUvs);
  CHECK(prepared.notes.empty());
  constexpr int kWidth = 2048;
  const auto grid = prepared.surface->grid(kWidth);
  // The first texel is in the northern disc, and the second is in the mirrored southern one.
  for (const auto& [x, y, handedness] : {std::tuple(400, 500, 1), std::tuple(1430, 1440, -1)}) {
    // texels() returns a batch that starts at the given texel, with the offsets to the next texel
    // on the right (`stepU`) and below (`stepV`), as (east, north) in millimetres. locate() maps
    // sites back to texel coordinates.
    const Texels row = grid->texels(y * kWidth + x);
    const Texels below = grid->texels((y + 1) * kWidth + x);
    const MapPositions mapPositions = grid->locate(row.sites);
    for (int i = 0; i < 40; ++i) {
      const Vector3f here = vector3fAt(row.sites.positionMm, i);
      const Vector3f right = vector3fAt(row.sites.positionMm, i + 1) - here;
      const Vector3f stepDown = vector3fAt(below.sites.positionMm, i) - here;
      const auto toObjectSpace = [&](const Batch2& step) -> Vector3f {
        return vector3fAt(row.sites.east, i) * step[0][i] +
               vector3fAt(row.sites.north, i) * step[1][i];
      };
      CHECK(row.sites.handednessAt(i) == static_cast<float>(handedness));
      CHECK(length(toObjectSpace(row.stepU) - right) < 0.1F * length(right));
      CHECK(length(toObjectSpace(row.stepV) - stepDown) < 0.1F * length(stepDown));
      CHECK(dot(vector3fAt(row.sites.east, i), right) > 0.98F * length(right));
      CHECK(dot(vector3fAt(row.sites.north, i), stepDown) < -0.9F * length(stepDown));
      CHECK(mapPositions.x[i] == Approx(x + i + 0.5).margin(0.01));
      CHECK(mapPositions.y[i] == Approx(y + 0.5).margin(0.01));
      CHECK(mapPositions.widthMm[i] == Approx(length(right)).epsilon(0.1));
    }
  }
}

TEST_CASE("the height is continuous where charts that differ tenfold in scale meet", "[mesh]") {
  const PreparedMesh prepared = prepare(sphereModel(kRadiusMm, 64, discs(0.1F)));
  const Surface& surface = *prepared.surface;
  const FloatImage height = bakeMap(surface, MapId::height, 1024);
  // Returns the root of the summed squared differences in height just above and below the equator.
  // The lower samples are moved along it by `offsetRad`.
  const auto jump = [&](float offsetRad) {
    double sum = 0;
    for (int i = 0; i < 500; ++i) {
      const auto at = [&](float angle, float y) {
        const Vector3f point = {kRadiusMm * std::cos(angle), y, kRadiusMm * std::sin(angle)};
        return valueNear(surface, height, point)[0];
      };
      // The step is 2π / 500, so the samples go once around the equator, where the charts meet.
      const float angle = 0.01256F * static_cast<float>(i);
      sum += square(at(angle, 0.01F) - at(angle + offsetRad, -0.01F));
    }
    return std::sqrt(sum);
  };
  // A large offset gives the baseline: the jump between felt that does not match across the border.
  CHECK(jump(0) < 0.3 * jump(1));
}

TEST_CASE("texels between charts map to the nearest chart", "[mesh]") {
  const PreparedMesh prepared = prepare(sphereModel(kRadiusMm, 32, discs(1)));
  // The map is kBatch texels square, so that one batch is exactly one row.
  const auto grid = prepared.surface->grid(kBatch);
  float worstMm = 0;
  int mismatches = 0;
  for (int y = 0; y < kBatch; ++y) {
    const Texels row = grid->texels(static_cast<std::size_t>(y) * kBatch);
    const MapPositions mapPositions = grid->locate(row.sites);
    for (int x = 0; x < kBatch; ++x) {
      worstMm =
          std::max(worstMm, std::abs(length(vector3fAt(row.sites.positionMm, x)) - kRadiusMm));
      const Vector2f texel = {static_cast<float>(x) + 0.5F, static_cast<float>(y) + 0.5F};
      // `gap` is the distance to the nearest disc, in texels. A texel's site must map back to a
      // position that is not much further away than that.
      const float gap = std::min(length(texel - Vector2f{0.3F, 0.3F} * kBatch),
                                 length(texel - Vector2f{0.71F, 0.71F} * kBatch)) -
                        0.28F * kBatch;
      mismatches += length(texel - Vector2f{mapPositions.x[x], mapPositions.y[x]}) >
                    1.4F * std::max(gap, 0.0F) + 1;
    }
  }
  CHECK(worstMm < 0.5F);
  CHECK(mismatches == 0);
}

TEST_CASE("a sphere mesh bakes to the same mean colour as the ball", "[mesh]") {
  const PreparedMesh prepared = prepare(sphereModel(kRadiusMm, 64));
  const auto ball = makeSurface(Config{});
  const FloatImage meshAlbedo = bakeMap(*prepared.surface, MapId::albedo, 512);
  const FloatImage ballAlbedo = bakeMap(*ball, MapId::albedo, 512);
  Random random(/*seed=*/3, /*stream=*/4);
  // Each colour channel has a sum for the mesh and a sum for the ball. Points near the ball's seam
  // are skipped, because the mesh has no seam.
  std::array<std::array<double, 2>, 3> sums{};
  for (int i = 0; i < 500; ++i) {
    const Vector3f point = ball->randomPointMm(random).cast<float>();
    if (std::abs(ball->seams()->find(siteNear(*ball, point)).distanceMm[0]) < 4) continue;
    for (int c = 0; c < 3; ++c) {
      sums[c][0] += valueNear(*prepared.surface, meshAlbedo, point)[c];
      sums[c][1] += valueNear(*ball, ballAlbedo, point)[c];
    }
  }
  for (const auto& [mesh, felt] : sums) CHECK(mesh == Approx(felt).epsilon(0.04));
}

TEST_CASE("unusable UVs are replaced by a generated atlas, with a note", "[mesh]") {
  using Layout = std::function<Vector2f(float, float, bool)>;
  // Each key is a phrase that the note about that layout must contain.
  const std::map<std::string, Layout> layouts = {
      {"no UVs", {}},
      {"overlap",
       [](float s, float t, bool) {
         return Vector2f{s, t};
       }},
      {"repeat",
       [](float s, float t, bool) {
         return Vector2f{9 * s, 9 * t};
       }},
      {"no usable UVs", [](float s, float t, bool north) {
         return north ? Vector2f{s, t} : Vector2f{0, 0};
       }}};
  for (const auto& [fault, layout] : layouts) {
    const PreparedMesh prepared = prepare(sphereModel(kRadiusMm, 16, layout));
    REQUIRE(prepared.notes.size() == 1);
    CHECK(mentions(prepared.notes[0], fault));
    CHECK(!prepared.mesh->hasModelUvs);
    CHECK(misplacedFraction(*prepared.surface) == 0);
  }
}

TEST_CASE("the generated atlas does not overlap the turns of a spiral ramp", "[mesh]") {
  Model ramp;
  // The ramp winds through 19 radians, which is about three turns.
  addPatch(ramp, "ramp", 90, 2, [](float s, float t) {
    // This is the distance from the ramp's axis, in millimetres.
    const float extent = 20 + 20 * t;
    return ModelVertex{{extent * std::sin(19 * s), 30 * s - 15, extent * std::cos(19 * s)}};
  });
  CHECK(misplacedFraction(*prepare(ramp).surface) == 0);
}

TEST_CASE("UVs beyond the map's edge wrap around", "[mesh]") {
  const PreparedMesh prepared =
      prepare(sphereModel(kRadiusMm, 16, [](float s, float t, bool n) -> Vector2f {
        return discs(1)(s, t, n) + Vector2f{-0.23F, 0.17F};
      }));
  REQUIRE(prepared.mesh->hasModelUvs);
  const Uv pole = prepared.surface->layout().uvAt(siteNear(*prepared.surface, {0, 40, 0}), 0);
  // The north pole is at the centre of its disc, (0.3, 0.3), plus the shift above.
  CHECK(pole[0] == Approx(0.07).margin(1e-3));
  CHECK(pole[1] == Approx(0.47).margin(1e-3));
  CHECK(misplacedFraction(*prepared.surface) < 0.002);
  CHECK(isClosed(*prepared.mesh));
}

TEST_CASE("a coarse, badly wound model is refined into a closed mesh that faces outward",
          "[mesh]") {
  Model model = sphereModel(kRadiusMm, 16);
  for (std::size_t t = 0; t < model.triangles.size(); ++t)
    if (t % 5 != 0) std::swap(model.triangles[t][0], model.triangles[t][1]);
  addModel(model, sphereModel(kRadiusMm, 16));  // This duplicates every face.
  const DrawMesh mesh = *prepare(model).mesh;
  CHECK(mesh.triangles.size() > 20'000);
  CHECK(isClosed(mesh));
  float minOutwardCosine = 1;
  double curvature = 0;
  for (const DrawVertex& v : mesh.vertices) {
    minOutwardCosine = std::min(minOutwardCosine, dot(v.normal, unitOrZero(v.positionMm)));
    // A vertex's `radiusMm` is its radius of curvature.
    curvature += 1 / v.radiusMm / static_cast<double>(mesh.vertices.size());
  }
  CHECK(minOutwardCosine > 0.99F);
  CHECK(1 / curvature == Approx(kRadiusMm).epsilon(0.05));
}

TEST_CASE("an inside-out ball with a hole is flipped, but a bowl keeps its orientation", "[mesh]") {
  // `extent` is the fraction of the way from pole to pole that the inward-facing patch covers.
  for (const auto& [extent, outward] : {std::pair(0.9, true), std::pair(0.5, false)}) {
    Model model;
    addPatch(model, "inward", 16, 8, [vRange = extent](float s, float t) {
      return ModelVertex{directionAt(Mapping::equirect, {1 - s, vRange * t}).cast<float>() * 30};
    });
    CHECK((siteNear(*prepare(model).surface, {1, 40, 1}).normal[1][0] > 0) == outward);
  }
}

TEST_CASE("mesh.bin is the same on any number of threads, and a damaged one is refused", "[mesh]") {
  const Model model = sphereModel(kRadiusMm, 16);
  Bytes bytes;
  withThreads(1, [&] { bytes = encodeDrawMesh(*prepare(model).mesh); });
  CHECK((bytes == encodeDrawMesh(*prepare(model).mesh)));
  const DrawMesh mesh = decodeDrawMesh(bytes);
  const auto opened = makeMeshSurface(std::make_shared<DrawMesh>(mesh));
  CHECK(opened->facts.summary == "a model of 66.8 x 66.8 x 66.8 mm");
  CHECK(opened->pointAboveMm({0, 50, 0}, 2)[1] == Approx(kRadiusMm + 2).margin(0.01));

  const auto errorWith = [&](const std::function<void(DrawMesh&)>& damage) {
    DrawMesh damaged = mesh;
    damage(damaged);
    return errorOf([&] { decodeDrawMesh(encodeDrawMesh(damaged)); });
  };
  // kNone is an invalid vertex index, and the 9 is arbitrary.
  CHECK(mentions(errorWith([](DrawMesh& m) { m.triangles[9][1] = kNone; }), "names vertex"));
  CHECK(mentions(errorWith([](DrawMesh& m) { m.vertices[9].uv.x() = NAN; }), "not finite"));
  CHECK(mentions(errorWith([](DrawMesh& m) { m.vertices[9].normal.setZero(); }), "out of range"));
  CHECK(mentions(errorWith([](DrawMesh& m) { m.triangles = {{1, 1, 1}}; }), "no area"));
  CHECK(mentions(errorOf([&] { decodeDrawMesh(ByteView(bytes).first(999)); }), "cut off"));
}

}  // namespace feltbake::test
