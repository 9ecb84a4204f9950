#pragma once

#include <Eigen/Geometry>

#include "gl/program.hpp"

namespace feltbake {

/// The linear picture that a frame is drawn into, and its ways out: to a display, or to memory.
class Canvas {
 public:
  struct Output {
    Size size;
    int samples = 1;  ///< along each side of a pixel
    /// All that will be drawn, in samples from the middle, y up. If empty, the whole picture.
    Eigen::AlignedBox2f boundsPx = {};
    Eigen::Vector4f background = Eigen::Vector4f::Zero();
    float exposure = 1;
    ToneMap toneMap = ToneMap::none;
  };

  /// Clears it, and makes it the target.
  void begin(Output output);

  /// Tone-maps it into `framebuffer`, as sRGB with straight alpha.
  void resolve(GLuint framebuffer, Programs& programs, const GlMesh& quad) const;
  /// Premultiplied, before exposure, top row first, and divided by `radianceScale`.
  [[nodiscard]] FloatImage readLinear(float radianceScale) const;

 private:
  GlTarget picture_;
  Output output_;
  std::array<int, 4> box_{};  ///< x, y, width and height of the pixels in use
};

}  // namespace feltbake
