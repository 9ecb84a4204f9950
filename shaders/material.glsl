// Declares a bake's textures and constants, and the functions that decode them. docs/shaders.md says how the textures
// are packed.
//
// DYE_MAP means that the felt has several colours, which uDyeMap holds. LOFT means that the host binds the loft's
// coverage map.
#include "common.glsl"
// If the host defines MATERIAL and EXTRAS, everything derived from them is computed at compile time.
#include "material_fields.glsl"
#include "live.glsl"
#include "spin.glsl"

uniform highp sampler2D uColorMap;        // [sRGB] rgb: albedo. a: puttyMask minus inkMask.
uniform highp sampler2D uReliefMap;       // r: height. g: fiberDensity. b: napHeight. a: 0.5 + 0.5 Relief.panel.
uniform highp sampler2D uSurfaceMap;      // rg: microNormal, east and north. b: occlusion (1 is open). a: roughness.
uniform highp sampler2D uGuideMap;        // rg: fiberDirection, as a double angle. ba: coarse height and panel.
uniform highp sampler2DArray uNapLayers;  // r: coverage. gb: direction and a: sky visibility, both times r.
uniform vec4 uMapLevels;                  // The log2 of the widths of the four maps above, in the same order.
uniform vec2 uNapSize;                    // x: the log2 of the nap tile's width. y: its number of layers above the mat.

// Each switch below is a float that multiplies one effect, so defining it as 0.0 compiles the effect out:
//   WITH_HIGHLIGHT  the fibres' specular glints
//   WITH_SHEEN      the sheen at grazing angles
//   WITH_SCATTER    single scattering by the fibres
//   WITH_RELIEF     the normal map, the ambient occlusion and the slopes that cast shadows
//   WITH_DEPTH      the variation in light and direction between the nap's fibres
//   WITH_BLEED      the subsurface light that wraps past the terminator
//   WITH_SHADOWS    self-shadowing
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

// Decodes signed 8-bit values. They are stored as (128 + 127 x) / 255, so that zero is exact.
vec2 unbias(vec2 stored) { return (stored * 255.0 - 128.0) / 127.0; }

// The bias added to every mip level, tuned by eye. The samplers read only the nearest mip level, which costs half as
// much as blending two. The textures are filtered when they are baked, so a level does not alias at up to 1.7 texels
// per pixel.
const float kLodBias = -0.27;

// The shape of the nap at one point.
struct Relief {
  float floorMm;  // The height of the nap's floor above the nominal surface.
  float napMm;    // The nap's thickness.
  float density;  // The fibre density, relative to the baked tile.
  float panel;    // Positive on the ball's +Z panel. The magnitude rises from 0 at the seam to 1 away from it.
};

// Decodes a texel of uReliefMap. `change` comes from napChangeAt(), and scales the thickness (x) and the density (y).
Relief reliefOf(vec4 texel, vec2 change) {
  float napMm = max(texel.b * change.x, 0.01) * uMaterial.napHeightMm;
  float heightMm = mix(uMaterial.heightRangeMm.x, uMaterial.heightRangeMm.y, texel.r);
  // napSink is the fraction of the nap's thickness that lies below the height map.
  return Relief(heightMm - uMaterial.napSink * napMm, napMm, 2.0 * change.y * texel.g, 2.0 * texel.a - 1.0);
}

// Samples the relief. Throughout the library, `footprint` is the log2 of the filter width as a fraction of the map's
// width, so adding the log2 of a map's width in texels gives the mip level.
Relief reliefAt(vec2 uv, float footprint, vec2 change) {
  return reliefOf(textureLod(uReliefMap, uv, footprint + uMapLevels.y + kLodBias), change);
}

// feltColorAt() returns the baked colour of the felt itself, without ink or putty.
#ifdef DYE_MAP
uniform highp sampler2D uDyeMap;  // [sRGB]

vec3 feltColorAt(vec2 uv) { return textureLod(uDyeMap, uv, 0.0).rgb; }
#else
vec3 feltColorAt(vec2 uv) { return uMaterial.feltColor; }
#endif

#ifdef LOFT
uniform highp sampler2D uLoftMap;  // The loftCover map.
uniform float uLoftShare;          // [per object] The fraction of the loft drawn as ribbons; the map draws the rest.

// Returns the fraction of the loft that ribbons draw, which falls to 0 as the ball spins faster.
float loftRibbonFraction() { return uLoftShare * ribbonSpinFade(); }
// Returns the loft's baked coverage at `uv`, as seen from straight above.
float loftCoverAt(vec2 uv, float footprint) {
  return textureLod(uLoftMap, uv, footprint + log2(float(textureSize(uLoftMap, 0).x)) + kLodBias).r;
}
// Returns the mean of that coverage over the whole bake.
float bakedLoftCover() { return uExtras.loftMeanCover; }
#else
// Without LOFT, there is no loft to draw.
float loftRibbonFraction() { return 0.0; }
float loftCoverAt(vec2 uv, float footprint) { return 0.0; }
float bakedLoftCover() { return 0.0; }
#endif

// These return the loft's mean coverage and mean height, after the live finish has scaled them.
float meanLoftCover() { return bakedLoftCover() * meanLoftChange().x; }
float meanLoftHeightMm() { return uExtras.loftHeightMm * meanLoftChange().y; }

// Returns the maximum height of the nap above the nominal surface.
float napTopMm() { return uMaterial.heightRangeMm.y + (1.0 - uMaterial.napSink) * tallestNapMm(); }

// Returns the opacity of the strays, which fade out as the ball shrinks to the size where the impostor takes over. An
// object that is larger than a tennis ball (kTennisRadiusMm) switches at the same pixel width as a tennis ball does.
// Here and below, `pixelWidthMm` is the width of one pixel at the object's distance.
float strayOpacity(float pixelWidthMm) {
  // The two constants are diameters on screen, at which the strays are invisible and fully visible.
  return smoothstep(kImpostorBelowPx, kStraysFullPx, 2.0 * min(uMaterial.radiusMm, kTennisRadiusMm) / pixelWidthMm);
}

// Returns the scale height of the haze, over which it thins by 1/e. The haze represents the loose fibres at the
// silhouette where no ribbons draw them.
float hazeMm(float pixelWidthMm) {
  // The fraction of the height that remains once ribbons draw the strays. Tuned by eye.
  const float kWithoutStrays = 0.68;
  // The scale height is a minimum plus kHazePerLoftHeight times the loft's mean height, up to a maximum.
  float fullHeightMm = min(kHazeMinScaleHeightMm + kHazePerLoftHeight * meanLoftHeightMm(), kHazeMaxScaleHeightMm);
  // Callers divide by the result, so it is not 0 even without a loft.
  return bakedLoftCover() > 0.0 ? fullHeightMm * mix(1.0, kWithoutStrays, strayOpacity(pixelWidthMm)) : 0.01;
}

// Returns the maximum height of the nap and the haze above the nominal surface. Only ribbons reach higher.
float hazeTopMm(float pixelWidthMm) {
  // The haze starts kHazeBaseMm above the nominal surface, and is cut off after kHazeScaleHeights scale heights. It
  // vanishes once ribbons draw the whole loft.
  return max(napTopMm(), kHazeBaseMm + kHazeScaleHeights * hazeMm(pixelWidthMm) * step(loftRibbonFraction(), 0.99));
}
