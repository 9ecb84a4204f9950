// Shades a point on one of pile.vert's tufts with the felt's own shading, so that the tuft matches the colour of the
// surface that it grows from.
//
// Pile is long, upright fibres, as on plush, and a tuft is a clump of them. A `footprint` is the log2 of a filter's
// width, as a fraction of the map's width.
#include "shade.glsl"
#include "view.glsl"

// Returns the radiance of a tuft. `N` and `uv` are the normal and the map coordinates at its root, and `T` is its
// direction. `exposure` is its sky visibility, relative to the pile's mean.
vec3 shadeTuft(vec3 position, vec3 N, vec2 uv, vec3 T, float exposure) {
  // The nearest pile faces the eye more than the mesh behind it does, so the normal is bent toward the eye. The
  // constants are tuned by eye.
  const float kTargetNoV = 0.55;  // Near the silhouette, the normal is bent until NoV is about this value.
  const float kMinBend = 0.2;     // The normal is bent by at least this much everywhere.
  const float kBlurMm = 0.4;      // The minimum filter width, which gives a tuft a single colour.
  vec3 V = toEye(position);
  N = unitOrZero(N + V * max(kTargetNoV - dot(N, V), kMinBend));
  vec3 axis = unitOrZero(cross(T, N));
  // footprintMm() is a pixel's width, including defocus blur. The 1.0 in the Site is the texture's magnification.
  float footprint = log2(max(kBlurMm, footprintMm(position)) / uMaterial.mapSizeMm.x);
  Surface surface = surfaceAt(Site(N, axis, uv, 1.0, uMaterial.mapSizeMm), position, axis, footprint, footprint);
  surface.bumpedNormal = N;
  // A tuft takes no self-shadowing from the first light.
  surface.keyShadow = vec2(1.0);
  // No ray is marched here, so its result is made up: fully opaque felt, with the mean sky visibility scaled by
  // `exposure`. The second component of `sky` is the visibility's fourth power, which picks out the topmost fibres.
  Fibres fibres = kNoFibres;
  fibres.transmittance = 0.0;
  fibres.sky = meanSky(dot(N, V)) * vec2(exposure, square(exposure));
  return shadePixel(surface, fibres, 0.0, V).rgb;
}
