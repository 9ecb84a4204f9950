// The camera, expressed in the object's frame.
#include "common.glsl"

uniform mat4 uClipFromObject;  // [per object] Transforms a position in the object's frame to clip space.
uniform vec4 uEye;      // [per object] The eye's position (w = 1), or the direction toward it if orthographic (w = 0).
uniform vec2 uPixelMm;  // [per object] A pixel's width is x + y * distance.
uniform vec2 uLens;     // [per object] The aperture's diameter (x) and focus distance (y), in mm. A pinhole is (0, 1).

// Returns V, the unit direction from `position` toward the eye.
vec3 toEye(vec3 position) { return unitOrZero(uEye.xyz - position * uEye.w); }

// Returns V, bent into the tangent plane of N if it lies behind that plane. Fibres beyond the silhouette face away
// from the eye, and this lights them like those on the silhouette.
vec3 clampViewToHorizon(vec3 N, vec3 V) { return unitOrZero(V - N * min(dot(N, V), 0.0)); }

// Returns the width of one pixel at `position`, without defocus blur.
float pixelMm(vec3 position) { return uPixelMm.x + uPixelMm.y * distance(uEye.xyz, position); }

// Returns the width of the area that one pixel sees at `position`, including defocus blur.
float footprintMm(vec3 position) {
  // This is the diameter of the circle of confusion. It is negative nearer than the focus distance.
  float blurMm = uLens.x * (distance(uEye.xyz, position) / uLens.y - 1.0);
  return length(vec2(pixelMm(position), blurMm));
}

// Returns an isotropic filter width for a slanted surface. The slant stretches the footprint along one axis only, so
// the result lies between its two sides. The constants are tuned by eye.
float slantedFootprintMm(vec3 position, float NoV) {
  const float kMinAspect = 0.02;    // The minimum ratio of the short side to the long side.
  const float kLongSideBias = 0.4;  // 0 gives the geometric mean of the two sides, and 1 gives the longer side.
  return footprintMm(position) * inversesqrt(mix(kMinAspect, 1.0, NoV * (1.0 - kLongSideBias + kLongSideBias * NoV)));
}

// Returns the value of gl_FragDepth for `position`.
float depthOf(vec3 position) {
  vec4 clip = uClipFromObject * vec4(position, 1.0);
  return 0.5 + 0.5 * clip.z / clip.w;
}
