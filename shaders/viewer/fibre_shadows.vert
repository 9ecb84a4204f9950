#version 300 es
// Projects the loft's fibres onto the ground along the first light, and draws them as black ribbons. They fray the
// edge of the ball's shadow.
//
// The loft is the sparse layer of loose fibres just above the felt. A ribbon is a camera-facing strip that draws one
// fibre.
precision highp float;
#include "ground.glsl"
#include "loft.glsl"
#include "stage_lens.glsl"

// These are the inputs of ribbon_fragment.glsl. vRibbon holds the side (x), the opacity (y) and the glint's weight
// (z). A shadow has no radiance and no glint.
out vec3 vRibbon;
out vec3 vRadiance;
out vec3 vGlint;

void main() {
  // loft.glsl declares the attributes. aUnder.xyz is the felt's normal, and aAlong holds the fibre's tangent and, in w,
  // the ribbon's side.
  // `live` holds how far the finish lifts (riseMm) and widens the fibre. placeFibre() adds sway and contact with the
  // ground, and pivotedVector() follows the viewer's scaling and rotation of the texture.
  LiveFibre live = liveLoftFibre();
  vec3 point = placeFibre(aPosition + aUnder.xyz * live.riseMm, aUnder.xyz);
  vec3 tangent = pivotedVector(aAlong.xyz, aPosition);
  Light light = hostLight(0, point);
  // uRest holds the ground's normal (xyz) and its distance below the origin (w).
  float sinElevation = max(dot(light.L, uRest.xyz), 0.05);
  float toGroundMm = (dot(point, uRest.xyz) + uRest.w) / sinElevation;
  // `point` and `tangent` belong to the fibre. `position` and `T` are their shadows on the ground.
  vec3 position = point - light.L * toGroundMm;
  vec3 T = tangent - light.L * (dot(tangent, uRest.xyz) / sinElevation);
  vec3 V = toEye(position);
  // The shadow is blurred by defocus, and by the light's angular size.
  vec4 clip = uClipFromObject * vec4(position, 1.0);
  // This is the diameter of the defocus blur. light.radius is the sine of the light's angular radius.
  float blurMm = 2.0 * stageBlurPx(clip.y / clip.w) * pixelMm(position);
  float halfWidthMm = length(vec3(pixelMm(position), 0.4 * blurMm, 0.3 * light.radius * toGroundMm));
  gl_Position = uClipFromObject * vec4(position + unitOrZero(cross(T, V)) * (aAlong.w * halfWidthMm), 1.0);
  gl_Position.z = 0.0;  // The ground extends beyond the near and far planes, which enclose only the ball.

  // A fibre can block only the direct light that the ball has not already blocked.
  float direct = light.irradiance.g * sinElevation * ballShadow(position, light, blurMm) / kPi;
  // The ribbon faces the eye but the shadow lies on the ground, so this factor thins it at a low view angle.
  float foreshortening = clamp(dot(V, uRest.xyz) / sinElevation, 0.3, 1.0);
  // fadedWidthMm() is the fibre's width, which shrinks to 0 as the level of detail drops it.
  vRibbon = vec3(
      aAlong.w,
      foreshortening * live.widening * fadedWidthMm() / halfWidthMm * direct / (direct + uSkyAmbient.g + 1e-6), 0.0);
  vRadiance = vGlint = vec3(0.0);
}
