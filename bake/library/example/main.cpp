// This example bakes a ball with a logo, as a game might while it loads, and uploads each mip
// level.
#include <cstdio>
#include <feltbake/core.hpp>

namespace felt = feltbake::core;

namespace {

/// A placeholder for glTexSubImage2D, or for a copy into a staging buffer.
void upload(const std::string& name, const felt::Map& map, std::size_t level) {
  std::printf("%s, level %zu: %zu bytes\n", name.c_str(), level, map.levels[level].size());
}

}  // namespace

int main() {
  felt::Request request;
  // "worn" is a built-in preset, and "club" is the name under which the logo is supplied below.
  request.config = R"({"extends": "worn", "resolution": 256, "decals": [{"image": "club"}]})";
  request.images["club"] = {/*width=*/1, /*height=*/1,
                            /*rgba=*/{0.8F, 0.02F, 0.02F, 1}};  // Decode this with your own loader.
  request.maps = {"albedo", "microNormal", "height"};
  request.onProgress = [](double fraction) {
    std::fprintf(stderr, "%.0f%%\n", 100 * fraction);
    return true;  // Return false to cancel the bake.
  };
  try {
    const std::optional<felt::Result> ball = felt::bake(request);
    if (!ball) return 0;
    for (const auto& [name, map] : ball->maps) {
      for (std::size_t level = 0; level < map.levels.size(); ++level) upload(name, map, level);
    }
    std::printf("radius %g mm, with %zu stray fibres\n", ball->material.at("radiusMm")[0],
                ball->strays.size());
  } catch (const felt::Error& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
