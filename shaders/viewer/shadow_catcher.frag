#version 300 es
// The subject's shadow on a ground that is not drawn, as opacity. With FRAMED it ends inside the picture.
precision highp float;
#include "stage_ray.glsl"

layout(location = 0) out vec4 oColor;

// By eye: the shadow fades over kFadeRadii. kDepth is an exponent on the light that it keeps, and its
// most opacity.
#ifdef FRAMED
#ifdef MESH_STAGE
const vec2 kFadeRadii = vec2(0.8, 1.7);  // a mesh may stand on its edges
const vec2 kDepth = vec2(1.9, 0.96);
#else
const vec2 kFadeRadii = vec2(0.35, 1.55);
const vec2 kDepth = vec2(0.8, 0.97);
#endif

// 0 on the picture's border, and 1 a little way in.
float insideFrame() {
  const float kBorderPx = 4.0;  // one pixel, at the most samples
  const float kFadeRadiiOnScreen = 0.35;
  vec2 halfSidesPx = vec2(length(uRayFromScreen[0]), length(uRayFromScreen[1])) / uPixelMm.y;
  float fadePx = kFadeRadiiOnScreen * uStage.y / pixelMm(vec3(0.0));
  vec2 inside = smoothstep(kBorderPx, kBorderPx + fadePx, (1.0 - abs(vScreen)) * halfSidesPx);
  return inside.x * inside.y;
}
#else
const vec2 kFadeRadii = vec2(2.0, 4.0);
const vec2 kDepth = vec2(1.0);

float insideFrame() { return 1.0; }
#endif

void main() {
  StageRay ray = stageRay();
  float blurMm = length(vec2(ray.pixelMm, ray.blurMm));
  float kept = groundLight(ray.position, kUp, blurMm, 1.0, 1.0).g / max(groundLight(ray.position, kUp, blurMm, 0.0, 1.0).g, 1e-6);
  float shown = 1.0 - smoothstep(kFadeRadii.x, kFadeRadii.y, length(ray.position.xz) / uStage.y);
  oColor = vec4(0.0, 0.0, 0.0, kDepth.y * (1.0 - pow(clamp(kept, 1e-6, 1.0), kDepth.x)) * ray.onGround * shown * insideFrame());
}
