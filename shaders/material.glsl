// A bake, as the shaders see it. docs/shaders.md says how the textures are packed.
#include "common.glsl"
// Define MATERIAL and EXTRAS, and all that follows from them is worked out once, when compiling.
#include "material_fields.glsl"
#include "live.glsl"
#include "spin.glsl"

uniform highp sampler2D uColorMap;    // [sRGB] albedo; puttyMask less inkMask
uniform highp sampler2D uReliefMap;   // height, fiberDensity, napHeight, panel
uniform highp sampler2D uSurfaceMap;  // microNormal east and north, aoDepth, roughness
uniform highp sampler2D uGuideMap;    // fiberDirection as a double angle; coarse height and panel
uniform highp sampler2DArray uNapLayers;
uniform vec4 uMapLevels;  // log2 of the widths of the four maps, in that order
uniform vec2 uNapSize;    // log2 of the nap's width, and its layers above the mat

// Each effect can be compiled out, by defining it as 0.0.
#ifndef WITH_HIGHLIGHT
#define WITH_HIGHLIGHT 1.0
#endif
#ifndef WITH_SHEEN
#define WITH_SHEEN 1.0
#endif
#ifndef WITH_SCATTER
#define WITH_SCATTER 1.0
#endif
#ifndef WITH_RELIEF
#define WITH_RELIEF 1.0
#endif
#ifndef WITH_DEPTH
#define WITH_DEPTH 1.0
#endif
#ifndef WITH_BLEED
#define WITH_BLEED 1.0
#endif
#ifndef WITH_SHADOWS
#define WITH_SHADOWS 1.0
#endif

// 8-bit signed values are stored as (128 + 127 x) / 255, so that zero is exact.
vec2 unbias(vec2 stored) { return (stored * 255.0 - 128.0) / 127.0; }

// The samplers read the nearest mip level alone, at half the cost of blending two. The textures are
// filtered when baked, so a level still holds at 1.7 texels to the pixel. In levels, by eye.
const float kLodBias = -0.27;

struct Relief {
  float floorMm;  // of the nap, against the nominal surface
  float napMm;    // thickness
  float density;  // 1 is the nap as baked
  float panel;    // above 0 on the +Z panel; its size grows from 0 at the seam to 1 clear of it
};

// `change` is napChangeAt(): the factors of its thickness and density.
Relief reliefOf(vec4 texel, vec2 change) {
  float napMm = max(texel.b * change.x, 0.01) * uMaterial.napHeightMm;
  float heightMm = mix(uMaterial.heightRangeMm.x, uMaterial.heightRangeMm.y, texel.r);
  return Relief(heightMm - uMaterial.napSink * napMm, napMm, 2.0 * change.y * texel.g, 2.0 * texel.a - 1.0);
}

// `footprint`, here and elsewhere, is log2 of a pixel's width as a share of the map's.
Relief reliefAt(vec2 uv, float footprint, vec2 change) {
  return reliefOf(textureLod(uReliefMap, uv, footprint + uMapLevels.y + kLodBias), change);
}

// The felt's own colour, as it was baked.
#ifdef DYE_MAP
uniform highp sampler2D uDyeMap;  // [sRGB]

vec3 feltColorAt(vec2 uv) { return textureLod(uDyeMap, uv, 0.0).rgb; }
#else
vec3 feltColorAt(vec2 uv) { return uMaterial.feltColor; }
#endif

#ifdef LOFT
uniform highp sampler2D uLoftMap;  // loftCover
uniform float uLoftShare;          // [per object] how much of the loft is drawn as ribbons; the map stands for the rest

float loftShare() { return uLoftShare * unsmearedShare(); }
float loftCoverAt(vec2 uv, float footprint) {
  return textureLod(uLoftMap, uv, footprint + log2(float(textureSize(uLoftMap, 0).x)) + kLodBias).r;
}
float bakedLoftCover() { return uExtras.loftMeanCover; }
#else
float loftShare() { return 0.0; }
float loftCoverAt(vec2 uv, float footprint) { return 0.0; }
float bakedLoftCover() { return 0.0; }
#endif

float meanLoftCover() { return bakedLoftCover() * meanLoftChange().x; }
float meanLoftHeightMm() { return uExtras.loftHeightMm * meanLoftChange().y; }

// No fibre of the nap stands higher than this above the nominal surface.
float napTopMm() {
  return uMaterial.heightRangeMm.y + (1.0 - uMaterial.napSink) * tallestNapMm();
}

// Strays are gone at the size where the impostor takes over. A large object has a tennis ball's detail.
float strayShare(float pixelWidthMm) {
  return smoothstep(kImpostorBelowPx, kStraysWholePx, 2.0 * min(uMaterial.radiusMm, kTennisRadiusMm) / pixelWidthMm);
}

// The haze thins by 1/e over this height.
float hazeMm(float pixelWidthMm) {
  const float kWithoutStrays = 0.56;  // by eye: the share of it that is left once ribbons draw the strays
  float wholeMm = min(kHazeLeastMm + kHazePerLoftHeight * meanLoftHeightMm(), kHazeMostMm);
  return bakedLoftCover() > 0.0 ? wholeMm * mix(1.0, kWithoutStrays, strayShare(pixelWidthMm)) : 0.01;  // it is a divisor
}

// Nothing but ribbons stands higher than this above the nominal surface.
float hazeTopMm(float pixelWidthMm) {
  return max(napTopMm(), kHazeBaseMm + kHazeScaleHeights * hazeMm(pixelWidthMm) * step(loftShare(), 0.99));
}
