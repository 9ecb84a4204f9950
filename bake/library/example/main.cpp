// Bakes a ball with a mark on it while a game loads, and hands each level to the "engine".
#include <cstdio>
#include <feltbake/core.hpp>

namespace felt = feltbake::core;

namespace {

/// Stands for glTexSubImage2D, or a copy into a staging buffer.
void upload(const std::string& name, const felt::Map& map, std::size_t level) {
  std::printf("%s, level %zu: %zu bytes\n", name.c_str(), level, map.levels[level].size());
}

}  // namespace

int main() {
  felt::Request request;
  request.config = R"({"extends": "worn", "resolution": 256, "decals": [{"image": "club"}]})";
  request.images["club"] = {1, 1, {0.8F, 0.02F, 0.02F, 1}};  // decoded by your own loader
  request.maps = {"albedo", "microNormal", "height"};
  request.onProgress = [](double share) {
    std::fprintf(stderr, "%.0f%%\n", 100 * share);
    return true;  // false once the player has left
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
