// The steps that every fragment shader shares, which a built-in material would also run around its shading:
// gathering lights, writing depth, clipping, tone mapping and fog.
//
// SWATCH means that the surface is a mesh with its own UVs, and not the ball.
#include "host.glsl"
#include "overlays.glsl"

// three sets these from the material's `color`, `emissive` and `opacity`.
uniform vec3 diffuse;
uniform vec3 emissive;
uniform float opacity;

vec4 oColor;  // The output of the library's fragment shaders.

// Gathers the lights. Shadow maps are sampled slightly above the surface, because light wraps around the
// felt past the point where the plain mesh would shadow itself.
void lightAt(vec3 position, vec3 N) {
  const float kShadowRadiusScale = 1.06;  // The minimum distance of that sample from a ball's centre, in radii.
#ifdef SWATCH
  gatherLights(position, N, position + N * tallestNapMm());
#else
  gatherLights(position, N, N * max(length(position), kShadowRadiusScale * uMaterial.radiusMm));
#endif
}

// Returns gl_FragDepth for `position`, in whichever depth convention the renderer uses. `rasterized` is the
// point of the triangle that this pixel lies on.
float depthAt(vec3 position, vec3 rasterized) {
  bool isPerspective = projectionMatrix[2][3] != 0.0;
  vec4 clip = uClipFromObject * vec4(position, 1.0);
#if defined(USE_LOGDEPTHBUF) || defined(USE_LOGARITHMIC_DEPTH_BUFFER)
  if (isPerspective) return 0.5 * logDepthBufFC * log2(1.0 + clip.w);
#endif
  bool isReversed = (isPerspective ? projectionMatrix[3][2] : projectionMatrix[2][2]) > 0.0;
  // Some releases of three reverse depth but leave its clip range at -1 to 1. gl_FragCoord.z shows which range is in use.
  vec4 rasterizedClip = uClipFromObject * vec4(rasterized, 1.0);
  bool isZeroToOne = isReversed && gl_FragCoord.z < 0.25 + 0.75 * rasterizedClip.z / rasterizedClip.w;
  return isZeroToOne ? clip.z / clip.w : 0.5 + 0.5 * clip.z / clip.w;
}

// Use this where the triangle already has the depth of `position`. Only logarithmic depth must then be written.
void keepMeshDepth(vec3 position, vec3 rasterized) {
#if defined(USE_LOGDEPTHBUF) || defined(USE_LOGARITHMIC_DEPTH_BUFFER)
  gl_FragDepth = depthAt(position, rasterized);
#endif
}

// Writes oColor to the framebuffer, premultiplied, after three's clipping, tint, tone mapping and fog.
void finishPixel(vec3 position) {
  // gTint is the instance's colour, and inView() converts a point to view space.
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
