#version 300 es
// Follows the pixel's ray through the slab under this shell. Slabs fill the nap without gaps, so
// neither its opacity nor its look at grazing angles depends on how many there are.
precision highp float;
#include "mesh.glsl"
#include "shade.glsl"
#include "sheet.glsl"

layout(location = 0) out vec4 oColor;

void main() {
  Site site = meshSite();
  vec3 V = toEye(vPosition);
  float NoV = clamp01(dot(site.N, V));
  float widthMm = meshFootprintMm(NoV);
  float footprint = meshMapFootprint(widthMm, site);
  widthMm = smearedMm(widthMm, site.N);
  float smeared = meshMapFootprint(widthMm, site);
  Relief relief = reliefAt(site.uv, smeared, napChangeAt(site, footprint));
  Sheet sheet = meshSheet(site, relief, vPosition);
  NapView view = NapView(layInTile(guideAt(site, smeared), site, sheet.axis), napLod(widthMm, site.zoom), NoV);

  Fibres fibres = kNoFibres;
#ifdef FLOOR
  Surface surface = surfaceAt(site, vPosition, sheet.axis, footprint, smeared);
  float puttyShare = reachFloor(fibres, sheet.uv, surface.putty, view);
#else
  // The ray leaves a curved slab by its bottom or, if it only grazes it, by its top again.
  float bendMm = vSlab.w + vSlab.x * vSlab.z;
  float slabMm = (vSlab.x - vSlab.y) * vSlab.z;
  float toNearest = bendMm * NoV;
  float discriminant = toNearest * toNearest - 2.0 * bendMm * slabMm;
  float pathMm = discriminant > 0.0 ? 2.0 * bendMm * slabMm / (toNearest + sqrt(discriminant)) : toNearest;
  float lowest = discriminant > 0.0 ? vSlab.y : vSlab.x - 0.5 * toNearest * NoV / vSlab.z;
  // No shell draws the way out, so a ray that will miss the floor counts its way in twice.
  const float kBlend = 0.3;  // by eye, in the slab's heights
  float passes = 2.0 - smoothstep(1.0 - kBlend, 1.0 + kBlend, 0.5 * toNearest * NoV / (vSlab.x * vSlab.z));
  vec2 back = vec2(dot(V, sheet.axis), dot(V, cross(sheet.axis, site.N))) * (sheet.uvPerMm * pathMm);
  crossNap(fibres, Crossing(vec2(vSlab.x, lowest), vec2(relief.density * passes), vec2(0.0, pathMm),
                            sheet.uv, sheet.uv - back, vSlab.z), view);
  if (fibres.transmittance > 0.9995) discard;
  Surface surface = surfaceAt(site, vPosition, sheet.axis, footprint, smeared);
  float puttyShare = 0.0;
#endif
  oColor = hostOutput(shadePixel(surface, fibres, puttyShare, V));
}
