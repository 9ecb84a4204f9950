#version 300 es
// Blurs uPicture into a smaller target. Twice over, that is the veil that a lens lays round all light.
precision highp float;

uniform highp sampler2D uPicture;
uniform vec2 uReach;  // as a share of the picture's sides
in vec2 vScreen;
layout(location = 0) out vec4 oColor;

void main() {
  const int kTaps = 16;
  vec2 arm = vec2(1.0, 0.0);
  vec4 sum = vec4(0.0);
  for (int i = 0; i < kTaps; ++i) {
    arm = mat2(-0.7374, 0.6755, -0.6755, -0.7374) * arm;  // the golden angle
    sum += textureLod(uPicture, 0.5 + 0.5 * vScreen + arm * uReach * ((float(i) + 0.5) / float(kTaps)), 0.0);
  }
  oColor = sum / float(kTaps);
}
