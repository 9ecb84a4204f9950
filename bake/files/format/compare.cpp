// Verifies a bake's files, and measures the differences between two bakes.
#include "format/compare.hpp"

#include "base/threads.hpp"

#include <cmath>
#include <limits>

namespace feltbake {

Names verifyBake(const Bake& bake) {
  std::vector<std::function<void()>> checks = {[&] { requireUneditedConfig(bake); }};
  for (const auto& texture : bake.manifest.textures) {
    for (const auto& file : texture.second.files) {
      checks.emplace_back([&] { loadTexture(bake, texture.first, file.first); });
    }
  }
  checks.emplace_back([&] { loadStrays(bake); });
  if (bake.manifest.loft) checks.emplace_back([&] { loadLoft(bake); });
  checks.emplace_back([&] { loadMesh(bake); });
  for (const FileEntry& input : bake.manifest.inputs)
    checks.emplace_back([&] { loadFile(bake, input); });

  Names problems(checks.size());
  forEachIndex(checks.size(), [&](std::size_t i) {
    try {
      checks[i]();
    } catch (const Error& error) {
      problems[i] = error.what();
    }
  });
  std::erase(problems, "");
  return problems;
}

MapDifference compareMaps(const Texture& a, const Texture& b) {
  MapDifference difference;
  difference.shapesMatch = a.shape == b.shape;
  if (!difference.shapesMatch) return difference;
  difference.image = FloatImage(a.shape.width, a.shape.height * a.shape.layers, 1);
  double squares = 0;
  double count = 0;
  for (int layer = 0; layer < a.shape.layers; ++layer) {
    const FloatImage first = decodeTexture(a, /*level=*/0, layer);
    const FloatImage second = decodeTexture(b, /*level=*/0, layer);
    for (std::size_t i = 0; i < first.values.size(); ++i) {
      const float error = std::abs(first.values[i] - second.values[i]);
      // `values` stores one whole channel after another, so the remainder is the texel's index.
      float& shown = difference.image.values[layer * first.pixels() + i % first.pixels()];
      shown = std::max(shown, error);
      difference.largest = std::max<double>(difference.largest, error);
      squares += static_cast<double>(error) * error;
    }
    count += static_cast<double>(first.values.size());
  }
  difference.rms = std::sqrt(squares / count);
  return difference;
}

double compareStrands(const std::vector<Strand>& a, const std::vector<Strand>& b) {
  constexpr double kUnpaired = std::numeric_limits<double>::infinity();
  if (a.size() != b.size()) return kUnpaired;
  float largest = 0;
  for (std::size_t s = 0; s < a.size(); ++s) {
    // A strand's kind says whether it is a loop, a flyaway, fuzz and so on.
    if (a[s].kind != b[s].kind || a[s].pointsMm.size() != b[s].pointsMm.size()) return kUnpaired;
    largest = std::max(largest, std::abs(a[s].widthMm - b[s].widthMm));
    for (int c = 0; c < 3; ++c)
      largest = std::max(largest, std::abs(a[s].color[c] - b[s].color[c]));
    for (std::size_t p = 0; p < a[s].pointsMm.size(); ++p) {
      for (int c = 0; c < 3; ++c)
        largest = std::max(largest, std::abs(a[s].pointsMm[p][c] - b[s].pointsMm[p][c]));
    }
  }
  return largest;
}

}  // namespace feltbake
