// three.js's side of the shader library, in place of shaders/host.glsl. The includes in angle
// brackets are three's own.
#include "light.glsl"
#include <common>
#include <envmap_common_pars_fragment>
#include <envmap_physical_pars_fragment>
#include <lights_pars_begin>

#define LIGHT_COUNT (NUM_SUN_LIGHTS + NUM_DIR_LIGHTS + NUM_POINT_LIGHTS + NUM_SPOT_LIGHTS)

uniform mat4 uViewFromObject;
uniform mat3 uObjectFromView;

vec3 toView(vec3 direction) { return unitOrZero(direction * uObjectFromView); }

Light hostLight(int index, vec3 position) {
  vec3 inView = (uViewFromObject * vec4(position, 1.0)).xyz;
  IncidentLight light = IncidentLight(vec3(0.0), vec3(0.0, 0.0, 1.0), false);
#if NUM_SUN_LIGHTS > 0
  if (index < NUM_SUN_LIGHTS) getSunLightInfo(sunLights[min(index, NUM_SUN_LIGHTS - 1)], light);
#endif
  index -= NUM_SUN_LIGHTS;
#if NUM_DIR_LIGHTS > 0
  if (index >= 0 && index < NUM_DIR_LIGHTS) getDirectionalLightInfo(directionalLights[index], light);
#endif
  index -= NUM_DIR_LIGHTS;
#if NUM_POINT_LIGHTS > 0
  if (index >= 0 && index < NUM_POINT_LIGHTS) getPointLightInfo(pointLights[index], inView, light);
#endif
  index -= NUM_POINT_LIGHTS;
#if NUM_SPOT_LIGHTS > 0
  if (index >= 0) getSpotLightInfo(spotLights[index], inView, light);
#endif
  return Light(unitOrZero(uObjectFromView * light.direction), light.color, 0.0);
}

vec3 hostAmbient(vec3 N) {
  vec3 normal = toView(N);
  vec3 irradiance = ambientLightColor;
#if NUM_HEMI_LIGHTS > 0
  for (int i = 0; i < NUM_HEMI_LIGHTS; ++i) irradiance += getHemisphereLightIrradiance(hemisphereLights[i], normal);
#endif
#ifdef USE_LIGHT_PROBES
  irradiance += getLightProbeIrradiance(lightProbe, normal);
#endif
#ifdef USE_ENVMAP
  irradiance += getIBLIrradiance(normal);
#endif
  return irradiance / kPi;
}

vec3 hostReflection(vec3 R, float roughness, vec3 ambient) {
#ifdef USE_ENVMAP
  return getIBLRadiance(toView(R), toView(R), roughness);
#else
  return ambient;
#endif
}

vec4 hostOutput(vec4 color) {
  vec3 straight = color.rgb / max(color.a, 1e-4);
#ifdef TONE_MAPPING
  straight = toneMapping(straight);
#endif
  return vec4(linearToOutputTexel(vec4(straight, 1.0)).rgb, 1.0) * color.a;
}
