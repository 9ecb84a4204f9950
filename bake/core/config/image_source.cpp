#include "config/image_source.hpp"

#include <cmath>

namespace feltbake {

std::array<int, 2> shrunkSize(double width, double height, int neededWidth, int longestSide) {
  constexpr double kMinRows = 256;
  const double scale = std::min({1.0, std::max(neededWidth / width, kMinRows / height),
                                 longestSide / std::max(width, height)});
  const auto side = [&](double pixels) {
    return std::max(1, static_cast<int>(std::lround(pixels * scale)));
  };
  return {side(width), side(height)};
}

}  // namespace feltbake
