// The procedural material of a worn table of oiled boards. Its lengths and strengths are tuned by eye. stage.frag
// includes either this file or court.glsl, and both define the three constants below and groundMaterialAt().
#include "ground_map.glsl"

const float kGrazingGrainScale = 0.8;   // At a grazing view, scales the grain's texture coordinate away from the eye.
const float kReflectionBlurRad = 0.14;  // The blur of reflections in the table.
const bool kEndsAtFarEdge = true;       // The table ends at uFarEdge.

// Returns the table's material at `position`, filtered over `widthMm`. `grain` is the fine surface detail (tone, sand
// and lint), and not the wood's grain.
GroundMaterial groundMaterialAt(vec2 position, Grain grain, float widthMm) {
  const float kBoardMm = 115.0;                  // The width of a board.
  const float kRingMm = 3.4;                     // The distance between growth rings.
  const vec2 kFigureScale = vec2(0.11, 1.0);     // Stretches the wood's figure (its grain pattern) along the board.
  const vec3 kLateWood = vec3(0.5, 0.42, 0.38);  // The tint of latewood, the dark part of a growth ring.
  const vec3 kWornWood = vec3(1.7, 1.75, 1.7);   // The tint where the oil has worn off.
  const float kGloss = 0.8;                      // The strength of reflections on unworn wood.
  const float kFigurePeriodMm = 170.0;           // The distance at which the noise of the figure repeats.
  const float kMarksPeriodMm = 150.0;            // The distance at which the noise of the stains repeats.
  const float kBoardOffsetMm = 61.0;             // An arbitrary offset that gives each board a different figure.
  // uJoint is the line of one joint between boards, and its w is the joint's width in millimetres.
  float boardCoord = lineDistanceMm(uJoint, position) / kBoardMm;
  float board = floor(boardCoord);
  vec2 mapPosition = rotateToMap(position);
  // Each channel of these two is an independent noise with a standard deviation of 1. `marks` places worn patches and
  // stains. uGround.rgb is the wood's albedo, and uMapTransform.x serves as a random number.
  vec4 figure = groundNoise(kFigurePeriodMm, mapPosition * kFigureScale + kBoardOffsetMm * board, widthMm);
  vec4 marks = groundNoise(kMarksPeriodMm, position, widthMm);

  // Each growth ring darkens gradually and ends sharply. Rings that are too fine to resolve fade to their mean.
  float ring = fract(mapPosition.y / kRingMm + 1.7 * figure.r + 0.1 * marks.g);
  float latewood = mix(square(ring) * clamp01(8.0 - 8.0 * ring), 0.3, clamp01(1.5 * widthMm / kRingMm));
  vec3 wood = uGround.rgb * mix(vec3(1.2), kLateWood, latewood) *
              exp2(0.22 * figure.b + 0.25 * sin(2.4 * board + 9.0 * uMapTransform.x));
  float worn = ramp(vec2(0.6, 1.8), 0.7 * marks.a + 0.6 * figure.a);
  float stain = ramp(vec2(1.0, 1.3), marks.r + 0.25 * marks.b);
  wood *= mix(vec3(1.0), kWornWood, worn) * (1.0 - 0.35 * stain);

  float joint =
      stripeCoverage((fract(boardCoord + 0.5) - 0.5) * kBoardMm, uJoint.w * max(1.3 + 0.4 * marks.b, 0.3), widthMm);
  float gloss = kGloss * (1.0 - 0.6 * worn) * (1.0 - 0.5 * latewood) * exp2(0.2 * marks.b);
  return GroundMaterial(addDebris(wood, grain, 1.0), gloss, 1.0 - 0.9 * joint);
}
