// `feltbake schema glsl` generates this file from the C++ definitions. Do not edit it.

// This struct mirrors the manifest's `material`. bake/core/outputs/material_fields.def explains each field.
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

// This struct mirrors the manifest's `materialExtras`. bake/core/outputs/material_fields.def explains each field.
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

// These constants set the levels of detail. bake/files/shading/detail_levels.hpp explains them.
const float kImpostorBelowPx = 112.0;
const float kStraysFullPx = 260.0;
const float kFuzzMaxNoV = 0.36;
const float kStrayRootWidth = 0.15;
const float kStrayTipWidth = 0.35;
const float kMinBallLayers = 2.0;
const float kMinMeshLayers = 6.0;
const float kLayersPerSkipped = 5.0;
const float kMaxRibbonBlurMm = 2.5;
const float kMaxFibreGrowth = 3.0;
const float kHazeMinScaleHeightMm = 0.3;
const float kHazePerLoftHeight = 2.0;
const float kHazeMaxScaleHeightMm = 1.8;
const float kHazeBaseMm = 0.2;
const float kHazeScaleHeights = 3.0;
const float kTennisRadiusMm = 33.4;

// Loose fibres respond to the finish by these values. bake/core/outputs/fibre_response.hpp explains them.
const float kLoftMissesInk = 0.05;
const float kStrayPerFluff = 1.3;
const float kStrayPerWater = 0.75;
const float kStrayMissesInk = 0.3;
const float kStrayFollowsVigour = 0.5;
const float kCrossingFollowsVigour = 0.0;

// Each linear channel c of an image is printed as kDarkestInk + kInkRange * c.
const float kDarkestInk = 0.012;
const float kInkRange = 0.93;

// A fibre's width is stored as a multiple of the first value, and its lint rank runs from 0 to the second.
const float kLoftWidthStepMm = 0.002;
const float kNeverLint = 15.0;

// A tuft of long pile takes this many points of a triangle strip.
const int kTuftPoints = 5;
