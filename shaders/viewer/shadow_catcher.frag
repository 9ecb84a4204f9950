#version 300 es
// Draws the subject's shadow on an invisible ground, as black with varying opacity. FRAMED is for the `product` lighting
// set-up: the shadow is kept tight, and fades out before it reaches the image's border.
//
// The subject is the ball or the mesh on show. uStage.y is the subject's radius, in millimetres. MESH_STAGE means that
// the subject is a mesh.
precision highp float;
#include "stage_ray.glsl"

layout(location = 0) out vec4 oColor;

// These constants are tuned by eye. The shadow fades out over the range kFadeRadii, in subject radii. The light's
// visibility is raised to the power kShadowExponent, and the opacity is at most kMaxOpacity.
#ifdef FRAMED
#ifdef MESH_STAGE
const vec2 kFadeRadii = vec2(0.8, 1.7);  // The range is wider, because a mesh may touch the ground at its edges.
const float kShadowExponent = 1.9;
const float kMaxOpacity = 0.96;
#else
const vec2 kFadeRadii = vec2(0.35, 1.55);
const float kShadowExponent = 0.8;
const float kMaxOpacity = 0.97;
#endif

// Returns 0 on the image's border, rising to 1 a short distance inside it.
float insideFrame() {
  const float kBorderPx = 4.0;            // One output pixel, at the highest supersampling.
  const float kFadeRadiiOnScreen = 0.35;  // The width of the fade, in subject radii as they appear on screen.
  // The matrix's first two columns span half of the view, and uPixelMm.y is the angle that one pixel covers.
  vec2 halfSidesPx = vec2(length(uRayFromScreen[0]), length(uRayFromScreen[1])) / uPixelMm.y;
  float fadePx = kFadeRadiiOnScreen * uStage.y / pixelMm(vec3(0.0));
  vec2 inside = smoothstep(kBorderPx, kBorderPx + fadePx, (1.0 - abs(vScreen)) * halfSidesPx);
  return inside.x * inside.y;
}
#else
const vec2 kFadeRadii = vec2(2.0, 4.0);
const float kShadowExponent = 1.0;
const float kMaxOpacity = 1.0;

// Returns 1, because without FRAMED the shadow may reach the image's border.
float insideFrame() { return 1.0; }
#endif

void main() {
  StageRay ray = stageRay();
  // This is the diameter of the camera's blur on the ground: the pixel's width combined with the defocus blur.
  float blurMm = length(vec2(ray.pixelMm, ray.blurMm));
  // This is the ratio of the ground's light with the subject's shadow (a weight of 1) to its light without (0).
  float visibility = groundLight(ray.position, kUp, blurMm, 1.0, 1.0).g /
                     max(groundLight(ray.position, kUp, blurMm, 0.0, 1.0).g, 1e-6);
  // ray.onGround, below, is the ground's opacity, which is 0 where the ray sees the sky.
  float fade = 1.0 - smoothstep(kFadeRadii.x, kFadeRadii.y, length(ray.position.xz) / uStage.y);
  oColor = vec4(
      0.0, 0.0, 0.0,
      kMaxOpacity * (1.0 - pow(clamp(visibility, 1e-6, 1.0), kShadowExponent)) * ray.onGround * fade * insideFrame());
}
