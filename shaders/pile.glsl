// Shades a point of one of pile.vert's tufts with the felt's own shading, so that it has the colour
// of the body that it grows from.
#include "shade.glsl"
#include "view.glsl"

// `N` and `uv` are those of its root. `along` goes from 0 there to 1 at the tip.
vec3 shadeTuft(vec3 position, vec3 N, vec2 uv, vec3 T, float along) {
  const float kLeastNoV = 0.4;  // by eye: the pile that the eye meets first at an outline faces it this much
  const vec2 kExposure = vec2(0.8, 1.15);  // by eye, against the mean: at the root, and at the tip
  const float kBlurMm = 0.4;               // by eye: a tuft has one colour
  vec3 V = toEye(position);
  N = unitOrZero(N + V * max(kLeastNoV - dot(N, V), 0.0));
  vec3 axis = unitOrZero(cross(T, N));
  float footprint = log2(max(kBlurMm, footprintMm(position)) / uMaterial.mapSizeMm.x);
  Surface surface = surfaceAt(Site(N, axis, uv, 1.0, uMaterial.mapSizeMm), position, axis, footprint);
  surface.bumped = N;
  surface.keyShadow = vec2(1.0);
  Fibres fibres = kNoFibres;
  float exposure = mix(kExposure.x, kExposure.y, along);
  fibres.transmittance = 0.0;
  fibres.sky = meanSky(dot(N, V)) * vec2(exposure, square(exposure));
  return shadePixel(surface, fibres, 0.0, V).rgb;
}
