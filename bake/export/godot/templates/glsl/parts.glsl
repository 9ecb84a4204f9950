// Each part of the felt, as drawPixel(), and relight(), which gives that pixel under another light.
// These hold the library's maps as layers, and so come first.
uniform highp sampler2DArray uWideMaps;
uniform highp sampler2DArray uNarrowMaps;

#include "camera.glsl"
#include "host.glsl"

#if defined(PILE_TUFTS)

#include "tufts.glsl"
#include "pile.frag"

void drawPixel() { pileFrag(); }

vec3 placeStrip(int vertexId) {
  placeTuft(vertexId, mat4(1.0));
  return vUnder.xyz;
}

vec4 relight() { return vec4(tuftRadiance() * tuftStrands().x, 1.0); }

#elif defined(RIBBONS)

#include "ribbons.glsl"
#include "ribbon_fragment.glsl"

void drawPixel() { oColor = ribbonColor(); }

vec3 placeStrip(int vertexId) {
  placeRibbon(fibrePoint(vertexId), vertexId, mat4(1.0));
  return vUnder.xyz;
}

vec4 relight() { return ribbonColor(); }

#else

#define HOST_SHADES_PIXEL
#include "shade.glsl"
#include "coat.vert"

// The walk through the nap is done once, and what it found is kept for the lights.
Surface gKeptSurface;
Fibres gKeptFibres;
float gKeptPuttyShare;

vec4 relight() { return shade(gKeptSurface, gKeptFibres, gKeptPuttyShare, faceTo(gKeptSurface.N, toEye(gKeptSurface.position))); }

vec4 shadePixel(Surface surface, Fibres fibres, float puttyShare, vec3 V) {
  gKeptSurface = surface;
  gKeptFibres = fibres;
  gKeptPuttyShare = puttyShare;
  return relight();
}

void placeCoat(vec3 position, vec3 normal, vec3 east, vec2 uv) {
  aPosition = position;
  aNormal = normal;
  aEast = east;
  aUv = uv;
  coatVert();
#ifndef FLOOR
#ifdef SWATCH
  gl_Position = vec4(behindFloor(), 1.0);
#else
  vPosition = normal * (uMaterial.radiusMm + hazeTopMm(pixelMm(position)));
  gl_Position = vec4(vPosition, 1.0);
#endif
#endif
}

#ifdef SWATCH
#include "coat.frag"

void drawPixel() { coatFrag(); }
#else
#include "march.frag"
#include "impostor.frag"

// The ball is traced from a mesh: the nap's floor for its solid part, and its top for the fringe.
void drawPixel() {
#ifndef FLOOR
  oColor = vec4(0.0);
  if (isSurelySolid(vPosition)) return;
#endif
  if (isFar()) {
    impostorFrag();
  } else {
    marchFrag();
  }
}
#endif

#endif
