// A hard court that has been played on. Lengths and strengths are chosen by eye, beside photographs.
#include "ground_map.glsl"

// Grit stands up, so it keeps more of its shape on screen than flat marks do: at a glancing angle
// its map is drawn out away from the eye.
const float kGlancingGrainScale = 0.55;
const float kMirrorBlurRad = 0.3;
const bool kEndsAtFarEdge = false;

// The share of the footprint that is crack, in x, and that is its crumbled lip, in y. A second crack
// forks from the first.
vec2 cracksAt(vec2 place, vec4 fine, vec4 broad, float softMm) {
  const vec2 kWanderMm = vec2(2.6, 3.0);  // of the fine noise, and of the broad
  const float kForkCosine = 0.5;
  const float kLipWidths = 3.5;
  float offMm = beyondMm(uCrack, place) + dot(kWanderMm, vec2(fine.r, broad.r));
  float widthMm = uCrack.w * max(0.9 + 0.4 * fine.a + 0.3 * fine.g, 0.1);
  float forkMm = kForkCosine * offMm + turnedToMap(place).x + (uMapPlace.x - 0.5) * 2.0 * uStage.y + kWanderMm.x * fine.g;
  float forkWidthMm = 0.6 * widthMm * step(0.0, offMm) * clamp01(1.0 - offMm / (3.0 * uStage.y));
  return vec2(max(stripeCover(offMm, widthMm, softMm), stripeCover(forkMm, forkWidthMm, softMm)),
              stripeCover(offMm, kLipWidths * widthMm, softMm + widthMm));
}

// The line's paint bled under its tape, and has flaked where `wear` is high.
float linePaintAt(vec2 place, float wear, float softMm) {
  const vec2 kFlakesAtWear = vec2(1.3, 1.55);
  const float kBleedMm = 0.45;
  float offMm = beyondMm(uPaintedLine, place) - 0.5 * uPaintedLine.w;
  float nearEdge = ramp(vec2(0.3, 0.5) * uPaintedLine.w, abs(offMm));
  float flaked = ramp(kFlakesAtWear + vec2(-0.3, 0.3) * min(softMm, 3.0), wear + 0.6 * nearEdge);
  return stripeCover(offMm, uPaintedLine.w - kBleedMm * wear, softMm) * (1.0 - flaked);
}

Covering coveringAt(vec2 place, Grain grain, float widthMm) {
  const vec3 kPeriodsMm = vec3(120.0, 730.0, 5900.0);
  const vec3 kLinePaint = vec3(0.48, 0.47, 0.43);
  const vec3 kAsphalt = vec3(0.05, 0.047, 0.043);
  const vec3 kDust = vec3(0.24, 0.22, 0.185);
  const vec3 kSurroundTint = vec3(0.85, 1.0, 0.6);
  const vec2 kShadeFromRadii = vec2(4.0, 12.0);
  const float kGloss = 0.2;
  vec4 fine = groundNoise(kPeriodsMm.x, turnedToMap(place), widthMm);
  vec4 broad = groundNoise(kPeriodsMm.y, place, widthMm);
  vec2 crack = cracksAt(place, fine, broad, widthMm);

  vec3 paint = uGround.rgb * exp2(0.09 * fine.b + 0.14 * broad.b);
  paint *= mix(vec3(1.0), kSurroundTint, clamp01(beyondMm(uFarEdge, place) / widthMm));
  float wear = 0.8 * fine.a + 0.4 * broad.a + 3.0 * grain.heightMm - 0.3 + crack.y;
  paint = mix(paint, kLinePaint * exp2(0.12 * fine.b + 0.3 * min(broad.b, 1.0)), linePaintAt(place, wear, widthMm));
  float chipped = ramp(vec2(1.95, 2.15), 0.9 * fine.a + 0.35 * broad.g + 1.2 * crack.y);
  paint = mix(paint, kAsphalt, 0.65 * chipped);

  // A puddle leaves a dark floor, and dust at its rim and in the hollows.
  float puddle = broad.a + 0.3 * fine.b;
  float stain = ramp(vec2(0.55, 0.8), puddle);
  float rim = stripeCover(puddle - 0.45, 0.15, 0.3);
  float dust = 0.14 * rim + 0.2 * crack.y + 0.2 * ramp(vec2(0.3, 2.0), 0.6 * fine.b - puddle - 5.0 * grain.heightMm);
  paint = mix(paint * (1.0 - 0.28 * stain), kDust, dust);

  // Trees and fences shade the distance.
  float shade = ramp(kShadeFromRadii, length(place) / uStage.y);
  if (shade > 0.0) shade *= ramp(vec2(0.0, 0.7), groundNoise(kPeriodsMm.z, place, widthMm).b + 0.3 * broad.g);
  float sandiness = clamp01(0.75 + 0.3 * (broad.g + fine.g));
  return Covering(littered(paint, grain, sandiness), kGloss * exp2(0.3 * broad.r - stain), (1.0 - 0.9 * crack.x) * (1.0 - 0.55 * shade));
}
