#include "felt/noise.hpp"

#include <Eigen/Geometry>

#include "base/widest.hpp"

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

/// Every `Stride`th point of a batch, from its first to its last, and cubics through sums there.
template <int Stride>
class Knots {
 public:
  static bool suit(const Noise::Octave& octave, float rowStepMm) {
    constexpr float kMinPerCell = 5;
    return rowStepMm > 0 && octave.cellMm >= kMinPerCell * Stride * rowStepMm;
  }

  void add(const Noise::Octave& octave, const Batch3& pointsMm) {
    if (!isUsed_) {
      for (int c = 0; c < 3; ++c) {
        std::fill_n(points_[c].begin(), kPadded, 0.0F);
        for (int k = 0; k < kCount; ++k) points_[c][k] = pointsMm[c][k * Stride];
      }
      std::fill_n(sums_.begin(), kPadded, 0.0F);
      isUsed_ = true;
    }
    addOctave(octave, points_, kCount, sums_);
  }

  void spreadOver(Batch& sums) const {
    if (!isUsed_) return;
    static constexpr std::array<Weights, 3> kWeights = {weightsAfter(0), weightsAfter(1),
                                                        weightsAfter(2)};
    std::array<float, kBatch + kLanes> spread;
    for (int k = 0; k + 1 < kCount; ++k) {
      const int first = std::clamp(k - 1, 0, kCount - 4);
      const Weights& w = kWeights[k - first];
      const float* knots = &sums_[first];
#pragma GCC unroll 1
      for (int i = 0; i < kLanes; ++i) {
        spread[k * Stride + i] =
            w[0][i] * knots[0] + w[1][i] * knots[1] + w[2][i] * knots[2] + w[3][i] * knots[3];
      }
    }
    for (int i = 0; i < kBatch; ++i) sums[i] += spread[i];
  }

 private:
  static_assert((kBatch - 1) % Stride == 0);
  static constexpr int kCount = (kBatch - 1) / Stride + 1;
  static constexpr int kPadded = (kCount + 63) / 64 * 64;
  /// Whole vectors are written; the next span overwrites what runs past a knot.
  static constexpr int kLanes = (Stride + 8) / 8 * 8;
  using Weights = std::array<std::array<float, kLanes>, 4>;

  /// Lagrange's weights of four knots, at the points that follow one of them.
  static constexpr Weights weightsAfter(int knot) {
    Weights weights{};
    for (int own = 0; own < 4; ++own) {
      for (int i = 0; i < kLanes; ++i) {
        double weight = 1;
        for (int other = 0; other < 4; ++other) {
          if (other != own)
            weight *= (knot + static_cast<double>(i) / Stride - other) / (own - other);
        }
        weights[own][i] = static_cast<float>(weight);
      }
    }
    return weights;
  }

  Batch3 points_;
  Batch sums_;
  bool isUsed_ = false;
};

}  // namespace

Batch Noise::operator()(const Batch3& pointsMm, float rowStepMm) const {
  return withWidestVectors([&] {
    Batch sums{};
    Knots<15> few;
    Knots<5> many;
    for (const Octave& octave : octaves_) {
      if (Knots<15>::suit(octave, rowStepMm)) {
        few.add(octave, pointsMm);
      } else if (Knots<5>::suit(octave, rowStepMm)) {
        many.add(octave, pointsMm);
      } else {
        addOctave(octave, pointsMm, kBatch, sums);
      }
    }
    few.spreadOver(sums);
    many.spreadOver(sums);
    return sums;
  });
}

Batch Noise::operator()(const Batch3& pointsMm, const Picked& picked) const {
  Batch3 packed{};
  for (int c = 0; c < 3; ++c) {
    for (int k = 0; k < picked.count; ++k) packed[c][k] = pointsMm[c][picked.indices[k]];
  }
  Batch sums{};
  for (const Octave& octave : octaves_) addOctave(octave, packed, picked.count, sums);
  Batch values{};
  for (int k = 0; k < picked.count; ++k) values[picked.indices[k]] = sums[k];
  return values;
}

Noise::Noise(const NoiseSpace& space, Stream stream, std::initializer_list<Band> bands) {
  std::uint64_t index = 0;
  for (const Band& band : bands) {
    Random random = randomFor(space.seed, stream, index++);
    const double fade = smoothstep(0.8, 2.0, band.cellMm / std::max(space.texelMm, 1e-6));
    if (fade * band.deviation == 0) continue;

    Octave octave{{},
                  0,
                  static_cast<std::uint32_t>(random.bits()),
                  static_cast<float>(fade * band.deviation / kOctaveDeviation),
                  static_cast<float>(band.cellMm)};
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
