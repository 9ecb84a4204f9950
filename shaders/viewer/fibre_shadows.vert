#version 300 es
// The loft, laid on the ground along the first light: it frays the edge of the ball's shadow.
precision highp float;
#include "ground.glsl"
#include "loft.glsl"
#include "stage_lens.glsl"

out vec3 vRibbon;
out vec3 vRadiance;
out vec3 vGlint;

void main() {
  LiveFibre live = liveLoftFibre();
  vec3 point = placeFibre(aPosition + aUnder.xyz * live.riseMm, aUnder.xyz);
  vec3 along = shownVector(aAlong.xyz, aPosition);
  Light light = hostLight(0, point);
  float climb = max(dot(light.L, uRest.xyz), 0.05);
  float fallMm = (dot(point, uRest.xyz) + uRest.w) / climb;
  vec3 position = point - light.L * fallMm;
  vec3 T = along - light.L * (dot(along, uRest.xyz) / climb);
  vec3 V = toEye(position);
  // Blurred by the lens, and by the light's own size.
  vec4 clip = uClipFromObject * vec4(position, 1.0);
  float blurMm = 2.0 * stageBlurPx(clip.y / clip.w) * pixelMm(position);
  float halfMm = length(vec3(pixelMm(position), 0.4 * blurMm, 0.3 * light.radius * fallMm));
  gl_Position = uClipFromObject * vec4(position + unitOrZero(cross(T, V)) * (aAlong.w * halfMm), 1.0);
  gl_Position.z = 0.0;  // the ground runs past the planes that bound the ball

  // A fibre takes only the light that the ball has let by.
  float direct = light.irradiance.g * climb * ballShadow(position, light, blurMm) / kPi;
  float squeezed = clamp(dot(V, uRest.xyz) / climb, 0.3, 1.0);
  vRibbon = vec3(aAlong.w, squeezed * live.widening * shownWidthMm() / halfMm * direct / (direct + uSkyAmbient.g + 1e-6), 0.0);
  vRadiance = vGlint = vec3(0.0);
}
