// How every fragment shader starts and ends: all that a stock material does round its shading.
#include "host.glsl"
#include "overlays.glsl"

uniform vec3 diffuse;
uniform vec3 emissive;
uniform float opacity;

vec4 oColor;  // what the library's main() writes

// Shadows are looked up a little way out, as light wraps past where the plain sphere shades itself.
void lightAt(vec3 position, vec3 N) {
#ifdef SWATCH
  gatherLights(position, N, position + N * tallestNapMm());
#else
  gatherLights(position, N, N * max(length(position), 1.06 * uMaterial.radiusMm));
#endif
}

// `drawn` is the point of the triangle that this pixel lies on.
float depthAt(vec3 position, vec3 drawn) {
  bool isPerspective = projectionMatrix[2][3] != 0.0;
  vec4 clip = uClipFromObject * vec4(position, 1.0);
#if defined(USE_LOGDEPTHBUF) || defined(USE_LOGARITHMIC_DEPTH_BUFFER)
  if (isPerspective) return 0.5 * logDepthBufFC * log2(1.0 + clip.w);
#endif
  bool isReversed = (isPerspective ? projectionMatrix[3][2] : projectionMatrix[2][2]) > 0.0;
  // Some releases reverse depth and leave its range at ±1.
  vec4 own = uClipFromObject * vec4(drawn, 1.0);
  bool isFromZero = isReversed && gl_FragCoord.z < 0.25 + 0.75 * own.z / own.w;
  return isFromZero ? clip.z / clip.w : 0.5 + 0.5 * clip.z / clip.w;
}

// For a pixel whose triangle has the depth of `position` already.
void keepMeshDepth(vec3 position, vec3 drawn) {
#if defined(USE_LOGDEPTHBUF) || defined(USE_LOGARITHMIC_DEPTH_BUFFER)
  gl_FragDepth = depthAt(position, drawn);
#endif
}

void finishPixel(vec3 position) {
  vec4 diffuseColor = vec4(diffuse * gTint, opacity);
#if NUM_CLIPPING_PLANES > 0
  vClipPosition = -inView(position);
#endif
#include <clipping_planes_fragment>
#ifdef USE_FOG
  vFogDepth = -inView(position).z;
#endif
  gl_FragColor = vec4(oColor.rgb / max(oColor.a, 1e-4) * diffuseColor.rgb + emissive, 1.0);
#include <tonemapping_fragment>
#include <colorspace_fragment>
#include <fog_fragment>
#include <dithering_fragment>
  gl_FragColor *= oColor.a * diffuseColor.a;
}
