// Shades a fibre that stands clear of the ball.
#include "brdf.glsl"
#include "host.glsl"
#include "view.glsl"

vec3 shadeStray(vec3 position, vec3 T, vec3 albedo) {
  vec3 N = normalize(position);
  vec3 V = toEye(position);
  // One fibre holds less dye than light meets in the felt.
  vec3 color = mix(albedo, sqrt(albedo * max(albedo.r, max(albedo.g, albedo.b))), 0.55);
  // A fibre twists and is scaly, so it glints in short runs.
  float twist = square(sin(dot(position, vec3(1.3, 1.9, 1.6))));
  float glossy = WITH_HIGHLIGHT * uMaterial.highlight;
  // From up here the ball's horizon lies this far below level.
  float dip = sineOf(min((uMaterial.radiusMm - 0.3) / length(position), 1.0));

  vec3 ambient = fluoresce(hostAmbient(N), albedo);
  vec3 fromBall = ambient;
  vec3 direct = vec3(0.0);
  for (int i = 0; i < LIGHT_COUNT; ++i) {
    Light light = hostLight(i, position);
    float NoL = dot(N, light.L);
    float ToL = dot(T, light.L);
    float soft = 0.08 + light.radius;
    float reaches = smoothstep(-soft, soft, NoL + dip - 0.08);
    float exponent = 2.0 * uMaterial.highlightExponent / (1.0 + uMaterial.highlightExponent * square(light.radius));
    vec3 glow = fluoresce(light.irradiance, albedo);
    // A cylinder catches light as the sine of its angle to it, which is π/4 on average.
    direct += reaches * sineOf(ToL) * (4.0 / kPi) *
              (glow * color * ((1.0 - glossy) * (0.7 + 0.6 * twist) * P_Fibre(dot(V, light.L))) +
               light.irradiance * sqrt(color) * (glossy * 1.6 * twist * twist * P_KajiyaKay(ToL, dot(T, V), exponent)));
    fromBall += glow * softCosine(NoL, 0.2 + soft) / kPi;
  }
  // At the outline the fibres around it, too fine to draw, pass on light as well.
  return WITH_SCATTER * mix(2.1, 1.25, clamp01(3.0 * dot(N, V))) * direct + color * mix(ambient, fromBall * sqrt(albedo), 0.7 - 0.3 * dip);
}
