#version 300 es
// Draws one baked map without lighting, either on the mesh or, with FLAT, as an image that fills the viewport.
//
// The nap is the felt's dense layer of fibres, and the tile is the square of it that repeats. A `footprint` is the log2
// of a filter's width, as a fraction of the map's width.
//
// SWATCH means that the surface is a mesh with its own UVs, and not the ball. SHOW_ARRAY means that the map is the
// tile's array of layers.
precision highp float;
#include "inspect.glsl"

layout(location = 0) out vec4 oColor;

#ifdef FLAT
in vec2 vScreen;  // The pixel's position, from -1 to 1, with y up.

void main() {
  vec2 uv = vec2(0.5, -0.5) * vScreen + 0.5;
  oColor = vec4(inspect(uv, log2(abs(dFdx(uv.x)))), 1.0);
}
#else
#include "mesh.glsl"
#ifndef SWATCH
#include "panels.glsl"
#endif

void main() {
  Site site = meshSite();
  float widthMm = meshFootprintMm(clamp01(dot(site.N, toEye(vPosition))));
  float footprint = meshMapFootprint(widthMm, site);
#ifndef SHOW_ARRAY
  oColor = vec4(inspect(site.uv, footprint), 1.0);
#else
#ifdef SWATCH
  vec2 uv = site.uv * uMaterial.mapSizeMm / uMaterial.napTileMm;
#else
  // `panel` is positive on the ball's front panel. site.zoom, below, is the viewer's magnification of the texture.
  vec2 uv = ballTileFrame(site.N, reliefAt(site.uv, footprint, vec2(1.0)).panel > 0.0).uv;
#endif
  oColor = vec4(inspect(uv, log2(widthMm / (site.zoom * uMaterial.napTileMm))), 1.0);
#endif
}
#endif
