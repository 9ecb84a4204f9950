// Implements the shader library's host functions for three.js, in place of shaders/host.glsl. The includes
// in angle brackets are three's own chunks, and shaders.js drops any that the installed release lacks.
//
// FRAGMENT is defined in the fragment shader. SUN_COUNT is the number of three's sun lights, which only newer releases
// have.
#include "light.glsl"
#include "ball.glsl"

#define LIGHT_COUNT (SUN_COUNT + NUM_DIR_LIGHTS + NUM_POINT_LIGHTS + NUM_SPOT_LIGHTS + NUM_RECT_AREA_LIGHTS)

// gatherLights() fills in these variables once for each pixel.
Light gLights[LIGHT_COUNT + 1];  // The direct lights. The spare element keeps the array valid when there are none.
vec3 gIrradiance;  // The irradiance from ambient lights, hemisphere lights and light probes.
mat3 gViewFromFelt;  // The rotation from the object's frame, in which the library shades, to view space.

// Returns one of the pixel's direct lights to the library.
Light hostLight(int index, vec3 position) { return gLights[index]; }

#ifdef FRAGMENT

// The ball is ray traced and has no mesh, so three's varyings become variables that each pixel computes.
#undef varying
#define varying
// Without STANDARD, three's lighting chunks leave out their own material's terms.
#undef STANDARD
// With HAS_NORMAL, its shadow chunk applies the normal bias.
#define HAS_NORMAL
#include <common>
#include <packing>
#include <dithering_pars_fragment>
#include <cube_uv_reflection_fragment>
#include <envmap_common_pars_fragment>
#include <envmap_physical_pars_fragment>
#include <fog_pars_fragment>
#include <lights_pars_begin>
#include <shadowmap_pars_fragment>
#include <logdepthbuf_pars_fragment>
#include <clipping_planes_pars_fragment>

#if NUM_SPOT_LIGHT_COORDS > 0
uniform mat4 spotLightMatrix[NUM_SPOT_LIGHT_COORDS];
#endif
#if defined(USE_SHADOWMAP) && NUM_DIR_LIGHT_SHADOWS > 0
uniform mat4 directionalShadowMatrix[NUM_DIR_LIGHT_SHADOWS];
#endif
#if defined(USE_SHADOWMAP) && NUM_POINT_LIGHT_SHADOWS > 0
uniform mat4 pointShadowMatrix[NUM_POINT_LIGHT_SHADOWS];
#endif

#if NUM_RECT_AREA_LIGHTS > 0
// Approximates a rectangular light as one wide light of the same irradiance (Lambert's formula for a polygon).
Light areaLight(RectAreaLight lamp, vec3 inView) {
  vec3 centre = lamp.position - inView;
  vec3 from = normalize(centre + lamp.halfWidth - lamp.halfHeight);
  vec3 sum = vec3(0.0);
  for (int i = 0; i < 4; ++i) {
    vec3 to = normalize(centre + (i < 2 ? -1.0 : 1.0) * lamp.halfWidth + (i == 1 || i == 2 ? 1.0 : -1.0) * lamp.halfHeight);
    sum += 0.5 * asin(min(0.5 * distance(from, to), 1.0)) * 2.0 * unitOrZero(cross(from, to));
    from = to;
  }
  float projectedSolidAngle = dot(cross(lamp.halfWidth, lamp.halfHeight), centre) > 0.0 ? length(sum) : 0.0;
  return Light(unitOrZero(sum * dot(sum, centre)) * gViewFromFelt, lamp.color * projectedSolidAngle, sqrt(clamp01(projectedSolidAngle / kPi)));
}
#endif

// three's light loop calls these macros to shade each light. Here they record the light instead.
#define RE_Direct(light, P, N, V, coatN, material, sum) gLights[count++] = Light(light.direction * gViewFromFelt, light.color, 0.0)
#define RE_Direct_RectArea(lamp, P, N, V, coatN, material, sum) gLights[count++] = areaLight(lamp, P)
#define RE_IndirectDiffuse

// Runs three's own loop over the lights, and samples their shadow maps at `shadowPosition`.
void gatherLights(vec3 position, vec3 N, vec3 shadowPosition) {
  gViewFromFelt = viewFromFelt(N);
  // three's chunks read the next five variables by name.
  vec3 normal = gViewFromFelt * N;
  vec3 transformedNormal = normal;
  vec3 vViewPosition = -inView(position);
  vec4 mvPosition = vec4(inView(shadowPosition), 1.0);
  vec4 worldPosition = vec4(inverse(mat3(viewMatrix)) * (mvPosition.xyz - viewMatrix[3].xyz), 1.0);
  int count = 0;
#include <shadowmap_vertex>
#include <lights_fragment_begin>
  gIrradiance = irradiance;
}

// Returns the mean radiance of the ambient light on a surface with normal N.
vec3 hostAmbient(vec3 N) {
#ifdef USE_ENVMAP
  return (gIrradiance + getIBLIrradiance(gViewFromFelt * N)) / kPi;
#else
  return gIrradiance / kPi;
#endif
}

// Returns the environment's radiance in the mirror direction R, blurred by `roughness`.
vec3 hostReflection(vec3 R, float roughness, vec3 ambient) {
#ifdef USE_ENVMAP
  return getIBLRadiance(gViewFromFelt * R, gViewFromFelt * R, roughness);
#else
  return ambient;
#endif
}

#else

// A vertex shader cannot read three's environment, so nothing is shaded there and these are stubs.
vec3 hostAmbient(vec3 N) { return vec3(0.0); }
vec3 hostReflection(vec3 R, float roughness, vec3 ambient) { return ambient; }

#endif

// pixel.glsl applies tone mapping and fog later.
vec4 hostOutput(vec4 color) { return color; }
