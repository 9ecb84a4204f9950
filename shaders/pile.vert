#version 300 es
// Draws the silhouette of a model's long pile or thick felt. Each tuft is a card that faces the eye, on which
// pile.frag draws the strands.
//
// A `footprint` is the log2 of a filter's width, as a fraction of the map's width.
//
// SHADE_FRAGMENTS moves the shading from the vertices to the pixels.
precision highp float;
#include "look.glsl"
#include "ribbon.glsl"

layout(location = 0) in vec3 aPosition;  // The position of the tuft's root.
layout(location = 1) in vec3 aRoot;      // The mesh's normal at the root.
layout(location = 2) in vec3 aComb;      // The lay at the root.
layout(location = 3) in vec2 aUv;        // The map coordinates of the root.
// x: the side of the card, -1 or 1. y: 0 at the root and 1 at the tip. z: the width in mm. w: the tuft's index.
layout(location = 4) in vec4 aTuft;

// x: the position across the card, in strands. y: the same position, from -1 to 1. z: 0 at the root and 1 at the tip.
// w: the opacity.
out vec4 vTuft;
// The width of a pixel, in strands. It is not taken from a derivative, because a host may shade after it discards.
out float vStrandsPerPixel;
#ifdef SHADE_FRAGMENTS
out vec4 vFibrePosition;  // xyz: the position. w: the root's u coordinate.
out vec4 vFeltNormal;  // xyz: the normal at the root. w: the root's v coordinate.
out vec4 vFibreTangent;  // xyz: the tuft's direction. w: its sky visibility, relative to the pile's mean.
#else
#include "pile.glsl"
out vec3 vRadiance;  // The tuft's linear radiance at this vertex.
#endif

// A tuft's shape. All the constants in this file are tuned by eye.
const vec2 kTuftLengthRange = vec2(0.9, 1.15);  // The length, relative to the nap's thickness.
const float kTuftScatter = 0.45;                // The tip's random offset, relative to the length.
const float kTuftRootWidth = 0.75;              // The width at the root, relative to the width at the tip.
const float kStrandPitchMm = 0.36;              // The distance between strands on a card.

// Felt is lower, more tangled and more open than pile. These factors scale a tuft's length (x), scatter (y) and
// opacity (z) on felt.
const vec3 kFeltTuftScales = vec3(0.55, 4.0, 0.4);

// Each of these is a range over which a tuft fades in or out.
const vec2 kTuftFadeNoV = vec2(0.5, 0.82);      // Where the model faces the eye, coat.frag draws the pile.
const vec2 kTuftBehindNoV = vec2(-0.75, -0.5);  // Tufts far behind the silhouette are hidden.
const vec2 kTuftEndOnSine = vec2(0.25, 0.55);   // A card cannot show a tuft that points at the eye.
const vec2 kTuftFeltDensity = vec2(0.15, 0.6);  // No tufts grow on a bare part.
const vec2 kTuftOpenness = vec2(0.05, 0.25);    // In an occluded crease, a tuft would poke through the other side.

// At the silhouette, a tuft's root is sunk into the mesh, so that its fade-in is hidden.
const float kTuftSink = 0.2;               // The depth, as a fraction of the tuft's length.
const vec2 kTuftSunkNoV = vec2(0.1, 0.4);  // The range of NoV over which the sinking ends.

// A tuft's exposure is its sky visibility, relative to the pile's mean.
const float kRootExposure = 0.85;   // The exposure at the root.
const float kTipExposure = 1.1;     // The exposure at the tip.
const float kExposureSpread = 0.3;  // The random variation between tufts.

void main() {
  vec3 random = hash3(aTuft.w);
  float along = aTuft.y;
  float footprint = log2(kStrandPitchMm / uMaterial.mapSizeMm.x);
  // relief.napMm is the nap's thickness at the root, after the live finish has changed it.
  Relief relief = reliefAt(aUv, footprint, napChangeAt(Site(aRoot, aComb, aUv, 1.0, uMaterial.mapSizeMm), footprint));
  // isUpright() is 1 for pile and 0 for ordinary felt.
  vec3 scales = mix(kFeltTuftScales, vec3(1.0), isUpright());
  // This is the tuft's own height, and `scatter` is its tip's random offset per millimetre of that height.
  float napMm = scales.x * relief.napMm * mix(kTuftLengthRange.x, kTuftLengthRange.y, random.x);
  vec3 scatter = scales.y * kTuftScatter * ((random.y - 0.5) * aComb + (random.z - 0.5) * cross(aRoot, aComb));
  // The tuft is a parabola: it leaves the mesh at a slant, and bends further toward its tip.
  // pileLean() is the lean along the lay per millimetre of thickness, and napDroop is how far gravity bends the pile.
  // `bendMm` is the tip's displacement, and not a radius.
  vec3 slantMm = napMm * (aRoot + scatter + 0.5 * pileLean() * aComb);
  vec3 bendMm = napMm * (0.5 * pileLean() * aComb + isUpright() * uExtras.napDroop * uGravity) + swayMmAt(aPosition);
  bendMm -= aRoot * dot(bendMm, aRoot);
  vec3 T = unitOrZero(slantMm + bendMm);

  vec3 V = toEye(aPosition);
  vec3 sideways = cross(T, V);
  float NoV = dot(aRoot, V);
  float buriedFraction = kTuftSink * (1.0 - along) * (1.0 - ramp(kTuftSunkNoV, NoV));
  vec3 position = clampToGround(aPosition + (along - buriedFraction) * slantMm + square(along) * bendMm);
  // This is the ambient occlusion map, in which 1 is unoccluded.
  float openness = textureLod(uSurfaceMap, aUv, footprint + uMapLevels.z).b;
  float opacity = scales.z * (1.0 - ramp(kTuftFadeNoV, NoV)) * ramp(kTuftBehindNoV, NoV) *
                  ramp(kTuftEndOnSine, length(sideways)) * ramp(kTuftFeltDensity, relief.density) *
                  ramp(kTuftOpenness, openness);
  float side = opacity > 0.0 ? aTuft.x : 0.0;  // An invisible card collapses to zero width.
  float halfWidthMm = 0.5 * aTuft.z * mix(kTuftRootWidth, 1.0, along);
  halfWidthMm = max(halfWidthMm, footprintMm(position));
  vStrandsPerPixel = 0.5 * aTuft.z / kStrandPitchMm * pixelMm(position) / halfWidthMm;
  position += unitOrZero(sideways) * (side * halfWidthMm);
  gl_Position = uClipFromObject * vec4(position, 1.0);

  const float kStrandPatterns = 500.0;  // The range of the random offset that gives each card different strands.
  vTuft =
      vec4(side * 0.5 * aTuft.z / kStrandPitchMm + kStrandPatterns * fract(random.x + random.y), side, along, opacity);
  float exposure = mix(kRootExposure, kTipExposure, along) + kExposureSpread * (fract(random.x + random.z) - 0.5);
#ifdef SHADE_FRAGMENTS
  vFibrePosition = vec4(position, aUv.x);
  vFeltNormal = vec4(aRoot, aUv.y);
  vFibreTangent = vec4(T, exposure);
#else
  vRadiance = shadeTuft(position, aRoot, aUv, T, exposure);
#endif
}
