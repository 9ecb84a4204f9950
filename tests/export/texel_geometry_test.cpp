// Checks the interpolated geometry of an atlas's texels against exact values.
#include "export/common/texel_geometry.hpp"
#include "support/bakes.hpp"

namespace feltbake::test {

TEST_CASE("interpolated texels lie within a fraction of a texel of their exact positions") {
  constexpr int kWidth = 1020;
  const std::string mapping = GENERATE("equirect", "octahedral", "tile");
  const bool isPlain = GENERATE(false, true);
  CAPTURE(mapping, isPlain);
  const BakedSurface surface(mapsBake({"resolution=128", "mapping=" + mapping}), kWidth, {});
  const Atlas atlas = isPlain ? Atlas::plain(surface.shape()) : Atlas::even(surface.shape());
  const int height = atlas.heightFor(kWidth);
  const double texelsInTile =
      kWidth * surface.material().napTileMm / surface.shape().layout().widthMm;
  const auto distance = [](const Uv& a, const Uv& b) {
    return std::hypot(a[0] - b[0], a[1] - b[1]);
  };
  double worstTexels = 0;
  // These rows pass the poles of both atlases, and every face of the cube.
  for (int y = 0; y < height; y += 17) {
    const std::vector<TexelGeometry> row = geometryOfRow(surface, atlas, kWidth, y);
    for (int x = 0; x < kWidth; ++x) {
      const Uv uv = atlas.layoutAt({(x + 0.5) / kWidth, (y + 0.5) / height});
      worstTexels = std::max(
          {worstTexels,
           kWidth * distance(row[x].uv(TexelGeometry::mapUv), surface.shape().layout().mapUvOf(uv)),
           texelsInTile * distance(row[x].uv(TexelGeometry::frontTileUv), surface.napUv(uv, true)),
           texelsInTile *
               distance(row[x].uv(TexelGeometry::backTileUv), surface.napUv(uv, false))});
    }
  }
  CHECK(worstTexels < 0.5);
}

}  // namespace feltbake::test
