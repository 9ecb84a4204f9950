// Shades a point of one of pile.vert's tufts with the felt's own shading, so that it has the colour
// of the body that it grows from.
#include "shade.glsl"
#include "view.glsl"

// `N` and `uv` are those of its root. `exposure` is the sky that it sees, against the mean of the pile.
vec3 shadeTuft(vec3 position, vec3 N, vec2 uv, vec3 T, float exposure) {
  // The pile that the eye meets first faces it more than the mesh behind does. By eye: at an outline, and anywhere.
  const vec2 kTowardEye = vec2(0.55, 0.2);
  const float kBlurMm = 0.4;  // by eye: a tuft has one colour
  vec3 V = toEye(position);
  N = unitOrZero(N + V * max(kTowardEye.x - dot(N, V), kTowardEye.y));
  vec3 axis = unitOrZero(cross(T, N));
  float footprint = log2(max(kBlurMm, footprintMm(position)) / uMaterial.mapSizeMm.x);
  Surface surface = surfaceAt(Site(N, axis, uv, 1.0, uMaterial.mapSizeMm), position, axis, footprint, footprint);
  surface.bumped = N;
  surface.keyShadow = vec2(1.0);
  Fibres fibres = kNoFibres;
  fibres.transmittance = 0.0;
  fibres.sky = meanSky(dot(N, V)) * vec2(exposure, square(exposure));
  return shadePixel(surface, fibres, 0.0, V).rgb;
}
