// Fits the lights, the tone curve and the colours of the felt and the putty.
//
// A render takes too long to be the inner loop of a solver. The solver therefore uses a simple
// model of the shading, which is corrected to agree with the latest render (defect correction).
#pragma once

#include "fit/least_squares.hpp"
#include "fit/twin.hpp"

namespace feltbake::fit {

/// The colour of a small patch of felt or putty.
struct ColorSample {
  Vector3f normal;
  Array3f color;
  bool isPutty;
};

class LightFit {
 public:
  /// Searches for the lights that explain the `photographed` colours.
  LightFit(const std::vector<ColorSample>& photographed, const Projection& projection);

  /// Sets the twin's lights, tone curve, felt colour and putty colour.
  void applyTo(Twin& twin) const;
  /// Improves the fit. `rendered` holds the radiance of the same patches, before tone mapping, in a
  /// render with the values that applyTo() last gave.
  void correct(const std::vector<ColorSample>& rendered);

 private:
  struct Patch {
    Vector3f normal;
    Vector3f toEye;
    Array3f photographedLab;
    bool isPutty;
    Array3f correction = Array3f::Ones();  ///< The ratio of the render to the simple model.
  };

  /// Fits the unknowns, which may hold any number of lights, to every `stride`th patch.
  [[nodiscard]] Solution improve(const VectorXf& start, ToneMap toneMap, std::size_t stride) const;

  std::vector<Patch> patches_;
  VectorXf unknowns_;
  ToneMap toneMap_ = ToneMap::film;
};

}  // namespace feltbake::fit
