#version 300 es
// Follows the pixel's ray through the slab under this shell. Slabs fill the nap without gaps, so
// neither its opacity nor its look at grazing angles depends on how many there are.
precision highp float;
#include "mesh.glsl"
#ifdef SWATCH
#include "shade.glsl"
#else
#include "ball.glsl"
#endif

layout(location = 0) out vec4 oColor;

// The tile's coordinates `offset` from this fragment.
vec2 napUvAt(Site site, vec3 offset, bool isFront) {
#ifdef SWATCH
  vec2 offsetMm = vec2(dot(offset, site.east), dot(offset, cross(site.east, site.N))) / site.zoom;
  return (site.uv * uMaterial.mapSizeMm + offsetMm) / uMaterial.napTileMm;
#else
  return panelNapUv(bakedDirection(normalize(vPosition + offset)), isFront);
#endif
}

void main() {
  Site site = meshSite();
  vec3 V = toEye(vPosition);
  float NoV = clamp01(dot(site.N, V));
  float widthMm = meshFootprintMm(NoV);
  float footprint = mapFootprint(widthMm, site.zoom);
  Relief relief = reliefAt(site.uv, footprint);
  bool isFront = relief.panel > 0.0;
#ifdef SWATCH
  vec3 napAxis = site.east;
#else
  vec3 napAxis = panelNapAxis(site.N, isFront);
#endif
  NapView view = NapView(layInTile(layAt(site, footprint), site, napAxis), napLod(widthMm, site.zoom), NoV);

  Fibres fibres = kNoFibres;
#ifdef FLOOR
  float puttyShare = reachFloor(fibres, napUvAt(site, vec3(0.0), isFront), puttyOf(relief.panel), view);
#else
  // The ray leaves a curved slab by its bottom or, if it only grazes it, by its top again.
  float bendMm = vSlab.w + vSlab.x * vSlab.z;
  float slabMm = (vSlab.x - vSlab.y) * vSlab.z;
  float toNearest = bendMm * NoV;
  float spare = toNearest * toNearest - 2.0 * bendMm * slabMm;
  float pathMm = spare > 0.0 ? 2.0 * bendMm * slabMm / (toNearest + sqrt(spare)) : toNearest;
  float lowest = spare > 0.0 ? vSlab.y : vSlab.x - 0.5 * toNearest * NoV / vSlab.z;
  // No shell draws the way out, so a ray that will miss the floor counts its way in twice.
  float passes = 2.0 - smoothstep(0.7, 1.3, 0.5 * toNearest * NoV / (vSlab.x * vSlab.z));
  crossNap(fibres, Crossing(vec2(vSlab.x, lowest), vec2(relief.density * passes), vec2(0.0, pathMm),
                            napUvAt(site, vec3(0.0), isFront), napUvAt(site, -V * pathMm, isFront), vSlab.z), view);
  if (fibres.clear > 0.9995) discard;
  float puttyShare = 0.0;
#endif

#ifdef SWATCH
  Surface surface = surfaceAt(site, vPosition, napAxis, puttyOf(relief.panel), footprint);
#else
  Surface surface = ballSurface(site, vPosition, relief, footprint);
#endif
  oColor = hostOutput(shade(surface, fibres, puttyShare, V));
}
