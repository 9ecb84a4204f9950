#include "felt/noise.hpp"

#include <Eigen/Geometry>

namespace feltbake {
namespace {

/// Standard deviation of one octave with unit amplitude, measured.
constexpr double kOctaveDeviation = 0.19;

/// Each octave's lattice is turned its own way, so that no axis shows.
Eigen::Matrix3d randomRotation(Random& random) {
  Eigen::Vector4d coefficients;
  for (double& coefficient : coefficients) coefficient = random.bell();
  return Eigen::Quaterniond(coefficients).normalized().toRotationMatrix();
}

}  // namespace

Noise::Noise(const NoiseSpace& space, Stream stream, std::initializer_list<Band> bands) {
  std::uint64_t index = 0;
  for (const Band& band : bands) {
    Random random = randomFor(space.seed, stream, index++);
    const double fade = smoothstep(0.8, 2.0, band.cellMm / std::max(space.texelMm, 1e-6));
    if (fade * band.deviation == 0) continue;

    Octave octave{{},
                  1 << 24,
                  static_cast<std::uint32_t>(random.bits()),
                  static_cast<float>(fade * band.deviation / kOctaveDeviation)};
    Eigen::Matrix3d lattice = randomRotation(random) / band.cellMm;
    if (space.periodMm > 0) {
      octave.period = std::max(2, static_cast<int>(std::lround(space.periodMm / band.cellMm)));
      lattice = Eigen::Matrix3d::Identity() * (octave.period / space.periodMm);
    }
    for (int row = 0; row < 3; ++row) {
      for (int column = 0; column < 3; ++column) {
        octave.latticeFromMm[row][column] = static_cast<float>(lattice(row, column));
      }
      octave.latticeFromMm[row][3] = static_cast<float>(random.uniform(0.1, 0.5));
    }
    octaves_.push_back(octave);
  }
}

}  // namespace feltbake
