// Written by `feltbake schema glsl`, from bake/core/outputs/material_fields.def.

// The manifest's `material`, field for field.
struct Material {
  float radiusMm;
  vec2 mapSizeMm;
  vec2 heightRangeMm;
  vec2 panelTurn;
  float napTileMm;
  float napHeightMm;
  float napSink;
  float napUpright;
  vec2 napMeanLight;
  float layStrength;
  float layFollowMm;
  vec3 feltColor;
  float depthTint;
  float fluorescence;
  float diffuseRoughness;
  float fibreScatter;
  float highlight;
  float highlightExponent;
  float sheen;
  float sheenRoughness;
  vec4 sheenAlbedo;
  float looseFibres;
  float wetness;
};
#ifdef MATERIAL
const Material uMaterial = MATERIAL;
#else
uniform Material uMaterial;
#endif

// The manifest's `materialExtras`, field for field.
struct Extras {
  float rimPaleness;
  float loftMeanCover;
  float loftHeightMm;
  float napDroop;
};
#ifdef EXTRAS
const Extras uExtras = EXTRAS;
#elif defined(UNIFORM_EXTRAS)
uniform Extras uExtras;
#else
const Extras uExtras = Extras(0.5, 0.0, 0.0, 0.25);
#endif

// Levels of detail, which detail_levels.hpp explains.
const float kImpostorBelowPx = 112.0;
const float kStraysWholePx = 260.0;
const float kFuzzGoneNoV = 0.36;
const float kStrayRootWidth = 0.15;
const float kStrayTipWidth = 0.35;
const float kMinBallLayers = 2.0;
const float kMinMeshLayers = 6.0;
const float kLayersPerSkipped = 5.0;
const float kRibbonsSmearedMm = 2.5;
const float kMaxFibreGrowth = 3.0;
const float kHazeLeastMm = 0.3;
const float kHazePerLoftHeight = 2.0;
const float kHazeMostMm = 1.8;
const float kHazeBaseMm = 0.2;
const float kHazeScaleHeights = 3.0;
const float kTennisRadiusMm = 33.4;
