#include "felt/noise.hpp"

#include <Eigen/Geometry>

#include "base/widest.hpp"

namespace feltbake {
namespace {

/// The measured standard deviation of one octave of unit amplitude.
constexpr double kOctaveDeviation = 0.19;

/// Returns a uniformly random rotation. Each octave's lattice gets its own, to hide the axes.
Eigen::Matrix3d randomRotation(Random& random) {
  Eigen::Vector4d coefficients;
  for (double& coefficient : coefficients) coefficient = random.gaussian();
  return Eigen::Quaterniond(coefficients).normalized().toRotationMatrix();
}

/// Evaluates low-frequency octaves cheaply along a row of evenly spaced points. The noise is
/// computed only at every `Stride`th point (a knot), and cubic interpolation fills in the rest.
template <int Stride>
class SparseSampler {
 public:
  /// Returns whether the octave is smooth enough to be interpolated at this stride.
  static bool canSample(const Noise::Octave& octave, float rowStepMm) {
    constexpr float kMinPerCell = 5;  // The minimum number of knots in a lattice cell.
    return rowStepMm > 0 && octave.cellMm >= kMinPerCell * Stride * rowStepMm;
  }

  // Adds one octave to the sums at the knots. The first call also gathers the knots' positions.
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

  /// Interpolates between the knots, and adds the result to every element of `sums`.
  void interpolateInto(Batch& sums) const {
    if (!isUsed_) return;
    static constexpr std::array<Weights, 3> kWeights = {weightsAfter(0), weightsAfter(1),
                                                        weightsAfter(2)};
    std::array<float, kBatch + kLanes> interpolated;
    for (int k = 0; k + 1 < kCount; ++k) {
      const int first = std::clamp(k - 1, 0, kCount - 4);
      const Weights& w = kWeights[k - first];
      const float* knots = &sums_[first];
#pragma GCC unroll 1
      for (int i = 0; i < kLanes; ++i) {
        interpolated[k * Stride + i] =
            w[0][i] * knots[0] + w[1][i] * knots[1] + w[2][i] * knots[2] + w[3][i] * knots[3];
      }
    }
    for (int i = 0; i < kBatch; ++i) sums[i] += interpolated[i];
  }

 private:
  static_assert((kBatch - 1) % Stride == 0);
  static constexpr int kCount = (kBatch - 1) / Stride + 1;  // The number of knots.
  // The number of knots, rounded up so that the widest SIMD vector reads no uninitialised value.
  static constexpr int kPadded = (kCount + 63) / 64 * 64;
  /// The stride, rounded up to whole SIMD vectors. Each span between knots overwrites the excess
  /// that the previous span wrote.
  static constexpr int kLanes = (Stride + 8) / 8 * 8;
  using Weights = std::array<std::array<float, kLanes>, 4>;

  /// Returns the Lagrange weights of four consecutive knots, for the points that follow `knot`.
  static constexpr Weights weightsAfter(int knot) {
    Weights weights{};
    for (int basis = 0; basis < 4; ++basis) {
      for (int i = 0; i < kLanes; ++i) {
        double weight = 1;
        for (int other = 0; other < 4; ++other) {
          if (other != basis)
            weight *= (knot + static_cast<double>(i) / Stride - other) / (basis - other);
        }
        weights[basis][i] = static_cast<float>(weight);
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
  // withWidestVectors() runs the lambda with the widest SIMD instructions available.
  return withWidestVectors([&] {
    Batch sums{};
    SparseSampler<15> coarse;
    SparseSampler<5> medium;
    for (const Octave& octave : octaves_) {
      if (SparseSampler<15>::canSample(octave, rowStepMm)) {
        coarse.add(octave, pointsMm);
      } else if (SparseSampler<5>::canSample(octave, rowStepMm)) {
        medium.add(octave, pointsMm);
      } else {
        addOctave(octave, pointsMm, kBatch, sums);
      }
    }
    coarse.interpolateInto(sums);
    medium.interpolateInto(sums);
    return sums;
  });
}

Batch Noise::operator()(const Batch3& pointsMm, const BatchSubset& picked) const {
  // Pack the subset's points together, so that the kernel evaluates only those.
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
    // Fade out the bands that are too fine for the texels, which would alias.
    const double fade = smoothstep(0.8, 2.0, band.cellMm / std::max(space.texelMm, 1e-6));
    if (fade * band.deviation == 0) continue;

    Octave octave{{},
                  0,
                  static_cast<std::uint32_t>(random.bits()),
                  static_cast<float>(fade * band.deviation / kOctaveDeviation),
                  static_cast<float>(band.cellMm)};
    Eigen::Matrix3d lattice = randomRotation(random) / band.cellMm;
    // A periodic lattice must be axis-aligned, with a whole number of cells in each period.
    if (space.periodMm > 0) {
      octave.period = std::max(2, static_cast<int>(std::lround(space.periodMm / band.cellMm)));
      lattice = Eigen::Matrix3d::Identity() * (octave.period / space.periodMm);
    }
    for (int row = 0; row < 3; ++row) {
      for (int column = 0; column < 3; ++column) {
        octave.latticeFromMm[row][column] = static_cast<float>(lattice(row, column));
      }
      // A random translation keeps the octaves' lattice points apart.
      octave.latticeFromMm[row][3] = static_cast<float>(random.uniform(0.1, 0.5));
    }
    octaves_.push_back(octave);
  }
}

}  // namespace feltbake
