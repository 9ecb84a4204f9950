#version 300 es
// Stray fibres as ribbons. The bake stores less for them than for the loft.
precision highp float;
#include "live_fibre.glsl"
#include "ribbon_vertex.glsl"

layout(location = 0) in vec3 aPosition;
layout(location = 1) in vec3 aTangent;
layout(location = 2) in vec3 aRoot;    // the normal at its root
layout(location = 3) in vec3 aRibbon;  // side (±1), width, and 1 for fuzz
layout(location = 4) in vec3 aAlbedo;

// By eye.
const float kHeightOnMeshMm = 0.6;  // where a point's own height is not known
const vec3 kTwistWavePerMm = vec3(2.3, 3.4, 2.9);  // radians; sine waves stand in for random numbers
const vec3 kGlossWavePerMm = vec3(0.31, -0.23, 0.37);
const float kRootSky = 0.8;      // its sky visibility, which is 1 from a millimetre up
const float kStrayGlints = 0.6;  // all along it, where the loft's are narrowed to points
const vec2 kStrayAnswer = vec2(1.3, 0.75);  // these three are their rows' in families.cpp
const float kStrayVigour = 0.5;
const float kStrayMissesInk = 0.3;

void main() {
  float gloss = square(sin(dot(aPosition, kGlossWavePerMm)));
  LiveFibre live = liveFibre(aPosition, aAlbedo, FibreKind(kStrayAnswer, kStrayVigour, kStrayMissesInk), gloss);
  vec3 position = placeFibre(aPosition + aRoot * live.riseMm, aRoot);
#ifdef SWATCH
  vec3 N = aRoot;
  float heightMm = kHeightOnMeshMm;
#else
  vec3 N = normalize(position);
  float heightMm = max(length(position) - uMaterial.radiusMm, 0.0);
#endif
  float shown = 1.0 - aRibbon.z * smoothstep(0.5 * kFuzzGoneNoV, kFuzzGoneNoV, dot(shownVector(aRoot, aPosition), toEye(position)));
  // They fade out as the ball shrinks, well before a host stops drawing them.
  shown *= strayShare(pixelMm(position)) * unsmearedShare() * onSurface(aPosition);
  emitRibbon(Strand(position, N, shownVector(aTangent, aPosition), live.color, heightMm, mix(kRootSky, 1.0, clamp01(heightMm)), vec3(0.0),
                    square(sin(dot(aPosition, kTwistWavePerMm))), gloss),
             aRibbon.x, shown * live.widening * aRibbon.y, kStrayGlints);
}
