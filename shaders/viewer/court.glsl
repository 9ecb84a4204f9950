// The procedural material of a worn hard court. Its lengths and strengths are tuned by eye against photographs.
// stage.frag includes either this file or table.glsl, and both define the three constants below and groundMaterialAt().
//
// The subject is the ball or the mesh on show. uStage.y is the subject's radius, in millimetres.
#include "ground_map.glsl"

// Grit stands above the ground, so it is foreshortened less than flat marks are. At a grazing view, its texture
// coordinate away from the eye is scaled by this factor, which stretches the texture.
const float kGrazingGrainScale = 0.55;
const float kReflectionBlurRad = 0.3;  // The blur of reflections in the ground.
const bool kEndsAtFarEdge = false;     // The court continues past uFarEdge, in another colour.

// Returns the coverage of the painted line. Its edges are ragged where the paint bled under the masking tape, and it
// has flaked off where `wear`, a noise for the paint's wear, is high. `filterMm` is the filter width.
float linePaintAt(vec2 position, float wear, float filterMm) {
  // The range of `wear` over which the paint flakes off.
  const vec2 kFlakesAtWear = vec2(1.3, 1.55);
  // The change in the line's width per unit of `wear`.
  const float kBleedMm = 0.45;
  // This is the signed distance from the middle of the paint, which lies on one side of uPaintedLine.
  float offsetMm = lineDistanceMm(uPaintedLine, position) - 0.5 * uPaintedLine.w;
  float nearEdge = ramp(vec2(0.3, 0.5) * uPaintedLine.w, abs(offsetMm));
  float flaked = ramp(kFlakesAtWear + vec2(-0.3, 0.3) * min(filterMm, 3.0), wear + 0.6 * nearEdge);
  return stripeCoverage(offsetMm, uPaintedLine.w - kBleedMm * wear, filterMm) * (1.0 - flaked);
}

// Returns the court's material at `position`, filtered over `widthMm`. `grain` is the fine surface detail there.
GroundMaterial groundMaterialAt(vec2 position, Grain grain, float widthMm) {
  // The periods of the fine noise, the broad noise and the distant shade.
  const vec3 kPeriodsMm = vec3(120.0, 730.0, 5900.0);

  // These three are linear albedos.
  const vec3 kLinePaint = vec3(0.48, 0.47, 0.43);
  const vec3 kAsphalt = vec3(0.05, 0.047, 0.043);
  const vec3 kDust = vec3(0.24, 0.22, 0.185);
  // The tint of the paint beyond uFarEdge.
  const vec3 kSurroundTint = vec3(0.85, 1.0, 0.6);
  // The range of distances, in subject radii, over which the shade fades in.
  const vec2 kShadeFromRadii = vec2(4.0, 12.0);

  // The mean strength of reflections.
  const float kGloss = 0.2;
  vec4 fine = groundNoise(kPeriodsMm.x, rotateToMap(position), widthMm);
  vec4 broad = groundNoise(kPeriodsMm.y, position, widthMm);

  // The paint is mottled, carries the line, and is chipped down to the asphalt in places.
  // uGround.rgb is the paint's albedo, and uFarEdge is the line beyond which the paint changes colour.
  vec3 paint = uGround.rgb * exp2(0.09 * fine.b + 0.14 * broad.b);
  paint *= mix(vec3(1.0), kSurroundTint, clamp01(lineDistanceMm(uFarEdge, position) / widthMm));
  // This is the wear of the paint, and not of the felt. It is a noise that is higher on bumps.
  float wear = 0.8 * fine.a + 0.4 * broad.a + 3.0 * grain.heightMm - 0.3;
  paint = mix(paint, kLinePaint * exp2(0.12 * fine.b + 0.3 * min(broad.b, 1.0)), linePaintAt(position, wear, widthMm));
  float chipped = ramp(vec2(1.95, 2.15), 0.9 * fine.a + 0.35 * broad.g);
  paint = mix(paint, kAsphalt, 0.65 * chipped);

  // A dried puddle leaves a dark stain, with dust at its rim and in the hollows.
  float puddle = broad.a + 0.3 * fine.b;
  float stain = ramp(vec2(0.55, 0.8), puddle);
  float rim = stripeCoverage(puddle - 0.45, 0.15, 0.3);
  float dust = 0.14 * rim + 0.2 * ramp(vec2(0.3, 2.0), 0.6 * fine.b - puddle - 5.0 * grain.heightMm);
  paint = mix(paint * (1.0 - 0.28 * stain), kDust, dust);

  // Trees and fences cast shade on the distant ground.
  float shade = ramp(kShadeFromRadii, length(position) / uStage.y);
  if (shade > 0.0) shade *= ramp(vec2(0.0, 0.7), groundNoise(kPeriodsMm.z, position, widthMm).b + 0.3 * broad.g);
  float sandiness = clamp01(0.75 + 0.3 * (broad.g + fine.g));
  return GroundMaterial(addDebris(paint, grain, sandiness), kGloss * exp2(0.3 * broad.r - stain), 1.0 - 0.55 * shade);
}
