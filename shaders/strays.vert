#version 300 es
// Draws stray fibres as ribbons. The bake stores less for a stray than for a fibre of the loft, so
// this shader estimates the sky visibility, and derives the random variation in brightness (the twist) and in
// gloss from the position.
//
// SWATCH means that the surface is a mesh with its own UVs, and not the ball.
precision highp float;
#include "live_fibre.glsl"
#include "ribbon_vertex.glsl"

layout(location = 0) in vec3 aPosition;  // The point's baked position, in millimetres.
layout(location = 1) in vec3 aTangent;   // The fibre's direction at the point.
layout(location = 2) in vec3 aRoot;      // The surface normal at the fibre's root.
// x: the side of the ribbon, -1 or 1. y: the fibre's width, in millimetres.
// z: 1 for fuzz, -1 for a stray that crosses the seam, and 0 for any other stray.
layout(location = 3) in vec3 aRibbon;
layout(location = 4) in vec3 aAlbedo;  // The fibre's baked linear colour.

// These constants were tuned by eye.
const float kHeightOnMeshMm = 0.6;  // The height assumed on a mesh, where a point's own height is unknown.
const float kRootSky = 0.8;         // The sky visibility at the root. It rises to 1 at a height of 1 mm.
const float kStrayGlints = 0.6;     // The glint strength, which is the same along the whole stray.
// Sine waves of the position replace random numbers. These are their wave vectors, in radians per millimetre.
const vec3 kTwistWavePerMm = vec3(2.3, 3.4, 2.9);
const vec3 kGlossWavePerMm = vec3(0.31, -0.23, 0.37);

void main() {
  float gloss = square(sin(dot(aPosition, kGlossWavePerMm)));
  // `kind` says how strays respond to wear, water and printing. The vigour is the finish's factor on a fibre's height,
  // and followsVigour is an exponent on it.
  float followsVigour = aRibbon.z < 0.0 ? kCrossingFollowsVigour : kStrayFollowsVigour;
  // kStrayPerFluff is the fraction of strays gained at full fluff, kStrayPerWater is the fraction lost when soaked, and
  // kStrayMissesInk is the fraction that a print leaves without ink.
  FibreKind kind = FibreKind(vec2(kStrayPerFluff, kStrayPerWater), followsVigour, kStrayMissesInk);
  // `live` holds the fibre's colour, lift and widening under the finish. placeFibre() adds sway and ground contact.
  LiveFibre live = liveFibre(aPosition, aAlbedo, kind, gloss);
  vec3 position = placeFibre(aPosition + aRoot * live.riseMm, aRoot);
#ifdef SWATCH
  vec3 N = aRoot;
  float heightMm = kHeightOnMeshMm;
#else
  vec3 N = normalize(position);
  float heightMm = max(length(position) - uMaterial.radiusMm, 0.0);
#endif
  // Fuzz shows only near the outline.
  // pivotedVector() follows the viewer's scaling and rotation of the texture, and otherwise changes nothing.
  float rootNoV = dot(pivotedVector(aRoot, aPosition), toEye(position));
  // kFuzzMaxNoV is the NoV at its root beyond which fuzz has faded out.
  float widthScale = 1.0 - max(aRibbon.z, 0.0) * smoothstep(0.5 * kFuzzMaxNoV, kFuzzMaxNoV, rootNoV);
  // All strays fade out as the ball shrinks or spins, so that none pops when the host stops drawing them.
  widthScale *= strayOpacity(pixelMm(position)) * ribbonSpinFade() * swatchEdgeFade(aPosition);
  // A stray has no bent normal, so that argument is zero.
  emitRibbon(Strand(position, N, pivotedVector(aTangent, aPosition), live.color, heightMm, mix(kRootSky, 1.0, clamp01(heightMm)), vec3(0.0),
                    square(sin(dot(aPosition, kTwistWavePerMm))), gloss),
             aRibbon.x, widthScale * live.widening * aRibbon.y, kStrayGlints);
}
