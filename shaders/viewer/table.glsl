// A table of oiled boards that has been used. Lengths and strengths are chosen by eye.
#include "ground_map.glsl"

const float kGlancingGrainScale = 0.8;  // see court.glsl
const float kMirrorBlurRad = 0.14;
const bool kEndsAtFarEdge = true;

Covering coveringAt(vec2 place, Grain grain, float widthMm) {
  const float kBoardMm = 115.0;
  const float kRingMm = 3.4;
  const vec2 kFigureScale = vec2(0.11, 1.0);  // the figure is drawn out along the board
  const vec3 kLateWood = vec3(0.5, 0.42, 0.38);
  const vec3 kWornWood = vec3(1.7, 1.75, 1.7);
  const float kGloss = 0.8;
  float across = beyondMm(uCrack, place) / kBoardMm;
  float board = floor(across);
  vec2 along = turnedToMap(place);
  vec4 figure = groundNoise(170.0, along * kFigureScale + 61.0 * board, widthMm);
  vec4 marks = groundNoise(150.0, place, widthMm);

  // Each year's ring darkens slowly, and ends sharply.
  float ring = fract(along.y / kRingMm + 1.7 * figure.r + 0.1 * marks.g);
  float late = mix(square(ring) * clamp01(8.0 - 8.0 * ring), 0.3, clamp01(1.5 * widthMm / kRingMm));
  vec3 wood = uGround.rgb * mix(vec3(1.2), kLateWood, late) * exp2(0.22 * figure.b + 0.25 * sin(2.4 * board + 9.0 * uMapPlace.x));
  float worn = ramp(vec2(0.6, 1.8), 0.7 * marks.a + 0.6 * figure.a);
  float stain = ramp(vec2(1.0, 1.3), marks.r + 0.25 * marks.b);
  wood *= mix(vec3(1.0), kWornWood, worn) * (1.0 - 0.35 * stain);

  float joint = stripeCover((fract(across + 0.5) - 0.5) * kBoardMm, uCrack.w * max(1.3 + 0.4 * marks.b, 0.3), widthMm);
  float gloss = kGloss * (1.0 - 0.6 * worn) * (1.0 - 0.5 * late) * exp2(0.2 * marks.b);
  return Covering(littered(wood, grain, 1.0), gloss, 1.0 - 0.9 * joint);
}
