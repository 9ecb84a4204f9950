// Defines three functions for whichever part of the felt is being compiled. placeStrip() or placeCoat() positions a
// vertex, drawPixel() writes the pixel's colour to oColor, and relight() shades that pixel again under another light.
//
// FLOOR selects the pass that draws the opaque surface. SWATCH means that the surface is a mesh with its own UVs, and
// not the ball. PILE_TUFTS selects the cards that draw long, upright fibres, and RIBBONS selects the strips that draw
// single loose fibres. The exporter renames each library shader's main(), so march.frag becomes marchFrag().

// These arrays hold the library's maps as layers, so they must be declared before the library. The layers of an array
// share one size, so uWideMaps holds the maps that are the most texels wide, and uNarrowMaps holds all the others.
uniform highp sampler2DArray uWideMaps;
uniform highp sampler2DArray uNarrowMaps;

#include "camera.glsl"
#include "host.glsl"

#if defined(PILE_TUFTS)

#include "tufts.glsl"
#include "pile.frag"

void drawPixel() { pileFrag(); }

// Positions one vertex of the tufts' triangle strip. Returns the felt's normal under it, which Godot needs as NORMAL.
vec3 placeStrip(int vertexId) {
  placeTuft(vertexId, mat4(1.0));
  return vFeltNormal.xyz;
}

// tuftRadiance() is the light that the card reflects, and tuftStrands().x is the relative brightness of the strand at
// this pixel.
vec4 relight() { return vec4(tuftRadiance() * tuftStrands().x, 1.0); }

#elif defined(RIBBONS)

#include "ribbons.glsl"
#include "ribbon_fragment.glsl"

void drawPixel() { oColor = ribbonColor(); }

// Positions one vertex of the ribbons' triangle strip. Returns the felt's normal under it, which Godot needs as NORMAL.
vec3 placeStrip(int vertexId) {
  placeRibbon(fibrePoint(vertexId), vertexId, mat4(1.0));
  return vFeltNormal.xyz;
}

vec4 relight() { return ribbonColor(); }

#else

// This define makes the library call the shadePixel() below, in place of its own.
#define HOST_SHADES_PIXEL
#include "shade.glsl"
#include "coat.vert"

// The ray march through the nap runs once, and its result is kept for shading under each light.
Surface gKeptSurface;
Fibres gKeptFibres;
float gKeptPuttyCoverage;

vec4 relight() { return shade(gKeptSurface, gKeptFibres, gKeptPuttyCoverage, clampViewToHorizon(gKeptSurface.N, toEye(gKeptSurface.position))); }

// Keeps what the march found at this pixel (the surface, its fibres and the fraction that is putty), and shades it.
vec4 shadePixel(Surface surface, Fibres fibres, float puttyCoverage, vec3 V) {
  gKeptSurface = surface;
  gKeptFibres = fibres;
  gKeptPuttyCoverage = puttyCoverage;
  return relight();
}

// Positions a vertex of the top of the nap, or with FLOOR of the opaque surface under it.
void placeCoat(vec3 position, vec3 normal, vec3 east, vec2 uv) {
  aPosition = position;
  aNormal = normal;
  aEast = east;
  aUv = uv;
  coatVert();
#ifndef FLOOR
#ifdef SWATCH
  // behindFloor() is a point on the same view ray, just beyond the opaque floor. At that depth, the nap's top shows
  // only outside the floor's outline.
  gl_Position = vec4(behindFloor(), 1.0);
#else
  // hazeTopMm() is the height of the outermost translucent felt, so this sphere encloses all that the rays can hit.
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

// The ball is ray traced from two meshes: the nap's floor for the opaque pixels, and its top for the fringe.
void drawPixel() {
#ifndef FLOOR
  oColor = vec4(0.0);
  // The opaque pass has drawn this pixel.
  if (isSurelySolid(vPosition)) return;
#endif
  // A ball that is small on screen is drawn as an impostor.
  if (isFar()) {
    impostorFrag();
  } else {
    marchFrag();
  }
}
#endif

#endif
