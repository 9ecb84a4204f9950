#version 300 es
// Marches the pixel's ray through the slab of nap under one shell. The slabs fill the nap without gaps, so neither
// its opacity nor its look at grazing angles depends on the number of shells.
//
// A `footprint` is the log2 of a filter's width, as a fraction of the map's width.
//
// FLOOR selects the pass that draws the opaque surface. A shell is a copy of the mesh, raised to the top of its slab.
precision highp float;
#include "mesh.glsl"
#include "shade.glsl"
#include "sheet.glsl"

layout(location = 0) out vec4 oColor;

void main() {
  Site site = meshSite();
  vec3 V = toEye(vPosition);
  float NoV = clamp01(dot(site.N, V));
  // `widthMm` is the filter width for this pixel. `footprint` leaves out a spin's motion blur, and `blurredFootprint`
  // includes it.
  float widthMm = meshFootprintMm(NoV);
  float footprint = meshMapFootprint(widthMm, site);
  widthMm = spinFilterWidthMm(widthMm, site.N);
  float blurredFootprint = meshMapFootprint(widthMm, site);
  // napChangeAt() gives the live finish's factors on the nap's thickness and density.
  Relief relief = reliefAt(site.uv, blurredFootprint, napChangeAt(site, footprint));
  TileFrame tile = meshTileFrame(site, relief, vPosition);
  // `view` holds what is constant along the ray: the lay, which the guide map stores, the tile's mip level and NoV.
  NapView view = NapView(layInTile(guideAt(site, blurredFootprint), site, tile.axis), napLod(widthMm, site.zoom), NoV);

  // `fibres` accumulates what the ray meets. reachFloor() ends the ray, and crossNap() adds one segment of it.
  Fibres fibres = kNoFibres;
#ifdef FLOOR
  Surface surface = surfaceAt(site, vPosition, tile.axis, footprint, blurredFootprint);
  float puttyCoverage = reachFloor(fibres, tile.uv, surface.putty, view);
#else
  // The ray leaves a curved slab through its bottom or, if it only grazes the slab, through its top again. `bendMm`
  // is the radius of curvature, and `toNearest` is the distance to the ray's lowest point.
  // vSlab holds the altitudes of the slab's top (x) and bottom (y), the nap's thickness (z) and the mesh's radius of
  // curvature (w).
  float bendMm = vSlab.w + vSlab.x * vSlab.z;
  float slabMm = (vSlab.x - vSlab.y) * vSlab.z;
  float toNearest = bendMm * NoV;
  float discriminant = toNearest * toNearest - 2.0 * bendMm * slabMm;
  float pathMm = discriminant > 0.0 ? 2.0 * bendMm * slabMm / (toNearest + sqrt(discriminant)) : toNearest;
  float lowestAltitude = discriminant > 0.0 ? vSlab.y : vSlab.x - 0.5 * toNearest * NoV / vSlab.z;
  // No shell draws the ray's way out of the nap, so a ray that will miss the floor counts its way in twice.
  const float kBlend = 0.3;  // The half-width of the transition, relative to the shell's height. Tuned by eye.
  float passes = 2.0 - smoothstep(1.0 - kBlend, 1.0 + kBlend, 0.5 * toNearest * NoV / (vSlab.x * vSlab.z));
  vec2 uvOffset = vec2(dot(V, tile.axis), dot(V, cross(tile.axis, site.N))) * (tile.uvPerMm * pathMm);
  // A Crossing holds the altitude, density, distance and tile coordinates at both ends, and then the nap's thickness.
  crossNap(fibres,
           Crossing(vec2(vSlab.x, lowestAltitude), vec2(relief.density * passes), vec2(0.0, pathMm), tile.uv,
                    tile.uv - uvOffset, vSlab.z),
           view);
  const float kMaxVisibleTransmittance = 0.9995;  // A slab that lets more light through is invisible.
  if (fibres.transmittance > kMaxVisibleTransmittance) discard;
  Surface surface = surfaceAt(site, vPosition, tile.axis, footprint, blurredFootprint);
  float puttyCoverage = 0.0;
#endif
  oColor = hostOutput(shadePixel(surface, fibres, puttyCoverage, V));
}
