#version 300 es
// Blurs uImage into a smaller target. Two such passes produce the lens's veiling glare.
precision highp float;

uniform highp sampler2D uImage;  // The linear image, or the first pass's result.
uniform vec2 uBlurRadius;        // The blur's radius, as a fraction of the image's width and height.
in vec2 vScreen;                 // The pixel's position, from -1 to 1, with y up.
layout(location = 0) out vec4 oColor;

void main() {
  const int kTaps = 16;
  vec2 direction = vec2(1.0, 0.0);
  vec4 sum = vec4(0.0);
  for (int i = 0; i < kTaps; ++i) {
    direction = mat2(-0.7374, 0.6755, -0.6755, -0.7374) * direction;  // Rotates by the golden angle.
    sum += textureLod(uImage, 0.5 + 0.5 * vScreen + direction * uBlurRadius * ((float(i) + 0.5) / float(kTaps)), 0.0);
  }
  oColor = sum / float(kTaps);
}
