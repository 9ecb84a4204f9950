#version 300 es
// Averages SAMPLES x SAMPLES texels of the linear picture, maps it with the function TONE, and lays
// it over the background. Alpha comes out straight, as PNG wants it.
precision highp float;
#include "tone.glsl"

#ifndef SAMPLES
#define SAMPLES 1
#endif
#ifndef TONE
#define TONE toneNeutral
#endif

uniform highp sampler2D uPicture;
uniform float uExposure;
uniform vec4 uBackground;  // linear and premultiplied; it is not tone mapped
layout(location = 0) out vec4 oColor;

void main() {
  vec4 sum = vec4(0.0);
  for (int i = 0; i < SAMPLES * SAMPLES; ++i) {
    sum += texelFetch(uPicture, ivec2(gl_FragCoord.xy) * SAMPLES + ivec2(i % SAMPLES, i / SAMPLES), 0);
  }
  if (sum.a == 0.0) discard;  // the target was cleared to the background
  float alpha = min(sum.a / float(SAMPLES * SAMPLES), 1.0);
  vec4 color = vec4(TONE(sum.rgb * (uExposure / max(sum.a, 1e-4))), 1.0) * alpha + uBackground * (1.0 - alpha);
  // Under half a code of dither hides the bands in a smooth backdrop.
  float dither = fract(dot(gl_FragCoord.xy, vec2(0.7548777, 0.5698403))) - 0.5;
  oColor = vec4(srgbFromLinear(color.rgb / max(color.a, 1e-4)) + dither * alpha * (0.9 / 255.0), color.a);
}
