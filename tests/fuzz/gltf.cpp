// Fuzzes the glTF reader. `sources` would supply the files that a model refers to; here it has
// none.
#include "models.hpp"
#include "models/formats/gltf_file.hpp"

void feltbake::test::fuzz(ByteView input) {
  using namespace importing;
  isGltf1(input);
  fuzzModel([&](Sources& sources) {
    // A few bytes can validly describe millions of triangles, which the fuzzer would report as a
    // hang.
    constexpr std::uint64_t kMaxElements = 500;
    const GltfFile file(input, sources);
    for (const Field& accessor : file.root()["accessors"].items())
      if (accessor["count"].integer(0) > kMaxElements) throw inputError("too slow to fuzz");
    return readGltf(input, sources, {});
  });
}
