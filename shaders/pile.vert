#version 300 es
// The outline of a model's long pile or thick felt: tufts as cards that face the eye, on which
// pile.frag draws the strands. docs/shaders.md gives the attributes.
precision highp float;
#include "look.glsl"
#include "ribbon.glsl"

layout(location = 0) in vec3 aPosition;  // of the root
layout(location = 1) in vec3 aRoot;      // the normal there
layout(location = 2) in vec3 aComb;      // and the lay
layout(location = 3) in vec2 aUv;
layout(location = 4) in vec4 aTuft;      // side; 0 at the root to 1 at the tip; width, mm; its number

out vec4 vTuft;  // across it, in strands; across it, from -1 to 1; along it; and its opacity
#ifdef SHADE_FRAGMENTS
out vec4 vPlace;  // these three hold shadeTuft()'s arguments
out vec4 vUnder;
out vec4 vAlong;
#else
#include "pile.glsl"
out vec3 vRadiance;
#endif

// By eye.
const vec2 kTuftLength = vec2(0.9, 1.15);     // the range, against the nap's thickness
const float kTuftScatter = 0.45;              // how far its tip strays from the lay, in the same unit
const vec2 kTuftFadeNoV = vec2(0.5, 0.82);    // on the model's face, coat.frag draws the pile
const vec2 kTuftBehindNoV = vec2(-0.75, -0.5);
const vec2 kTuftEndOn = vec2(0.25, 0.55);     // the sine of its angle to the eye: a card cannot be seen along
const vec2 kTuftDensity = vec2(0.15, 0.6);    // of the felt: none grows on a bare part,
const vec2 kTuftOpenness = vec2(0.05, 0.25);  // or where it is shut in and would poke through the wall
const float kTuftRootWidth = 0.75;            // against the tip's
const float kTuftSink = 0.2;                  // of its length, so that at the outline it fades in behind the mesh,
const vec2 kTuftSunkNoV = vec2(0.1, 0.4);     // though not in front of it
const vec3 kTuftExposure = vec3(0.85, 1.1, 0.3);  // at the root, at the tip, and its range between tufts
const float kStrandPitchMm = 0.36;
const vec3 kFeltTuft = vec3(0.55, 4.0, 0.4);  // felt is lower, more tangled and more open: factors of length, scatter and opacity

void main() {
  vec3 random = hash3(aTuft.w);
  float along = aTuft.y;
  float footprint = log2(kStrandPitchMm / uMaterial.mapSizeMm.x);
  Relief relief = reliefAt(aUv, footprint, napChangeAt(Site(aRoot, aComb, aUv, 1.0, uMaterial.mapSizeMm), footprint));
  vec3 style = mix(kFeltTuft, vec3(1.0), isUpright());
  float napMm = style.x * relief.napMm * mix(kTuftLength.x, kTuftLength.y, random.x);
  vec3 scatter = style.y * kTuftScatter * ((random.y - 0.5) * aComb + (random.z - 0.5) * cross(aRoot, aComb));
  // It leaves the mesh at a slant, and bends further toward its tip.
  vec3 slantMm = napMm * (aRoot + scatter + 0.5 * pileLean() * aComb);
  vec3 bendMm = napMm * (0.5 * pileLean() * aComb + isUpright() * uExtras.napDroop * uGravity) + swayMmAt(aPosition);
  bendMm -= aRoot * dot(bendMm, aRoot);
  vec3 T = unitOrZero(slantMm + bendMm);

  vec3 V = toEye(aPosition);
  vec3 across = cross(T, V);
  float NoV = dot(aRoot, V);
  float sink = kTuftSink * (1.0 - along) * (1.0 - ramp(kTuftSunkNoV, NoV));
  vec3 position = rested(aPosition + (along - sink) * slantMm + square(along) * bendMm);
  float openness = textureLod(uSurfaceMap, aUv, footprint + uMapLevels.z).b;
  float opacity = style.z * (1.0 - ramp(kTuftFadeNoV, NoV)) * ramp(kTuftBehindNoV, NoV) * ramp(kTuftEndOn, length(across)) *
                  ramp(kTuftDensity, relief.density) * ramp(kTuftOpenness, openness);
  float side = opacity > 0.0 ? aTuft.x : 0.0;
  float halfMm = 0.5 * aTuft.z * mix(kTuftRootWidth, 1.0, along);
  position += unitOrZero(across) * (side * max(halfMm, footprintMm(position)));
  gl_Position = uClipFromObject * vec4(position, 1.0);

  const float kStrandPatterns = 500.0;
  vTuft = vec4(side * 0.5 * aTuft.z / kStrandPitchMm + kStrandPatterns * fract(random.x + random.y), side, along, opacity);
  float exposure = mix(kTuftExposure.x, kTuftExposure.y, along) + kTuftExposure.z * (fract(random.x + random.z) - 0.5);
#ifdef SHADE_FRAGMENTS
  vPlace = vec4(position, aUv.x);
  vUnder = vec4(aRoot, aUv.y);
  vAlong = vec4(T, exposure);
#else
  vRadiance = shadeTuft(position, aRoot, aUv, T, exposure);
#endif
}
