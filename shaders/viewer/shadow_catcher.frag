#version 300 es
// The subject's shadow on a ground that is not drawn, as opacity.
precision highp float;
#include "stage_ray.glsl"

layout(location = 0) out vec4 oColor;

const vec2 kFadeRadii = vec2(2.0, 4.0);

void main() {
  StageRay ray = stageRay();
  float blurMm = length(vec2(ray.pixelMm, ray.blurMm));
  float kept = groundLight(ray.position, kUp, blurMm, 1.0, 1.0).g / max(groundLight(ray.position, kUp, blurMm, 0.0, 1.0).g, 1e-6);
  float shown = 1.0 - smoothstep(kFadeRadii.x, kFadeRadii.y, length(ray.position.xz) / uStage.y);
  oColor = vec4(0.0, 0.0, 0.0, clamp01(1.0 - kept) * ray.onGround * shown);
}
