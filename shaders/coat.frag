#version 300 es
// Draws the nap on any mesh. It marches the pixel's ray through the whole nap and shades once, assuming that the mesh
// keeps the curvature that it has at this fragment.
//
// A Site is a surface point with its tangent frame and map coordinates. A `footprint` is the log2 of a filter's width,
// as a fraction of the map's width.
//
// FLOOR selects the pass that draws the opaque surface. MODEL means that the felt covers the user's own mesh.
precision highp float;
#include "mesh.glsl"
#include "shade.glsl"
#include "sheet.glsl"
#include "sway.glsl"

uniform vec2 uShells;  // x: four times the maximum number of ray segments. y: the exponent of their spacing.
in vec3 vRestMm;       // The position on the mesh before skinning, without the nap.
layout(location = 0) out vec4 oColor;

// These constants are tuned by eye.
const float kFaceCurvatureWeight = 0.6;   // The weight of the triangle's curvature, blended with the vertices'.
const float kMinCurvatureRadiusMm = 0.3;  // The tightest curve that the ray follows.
const float kBaseSegments = 0.2;          // The number of ray segments before rounding up, for a straight ray.
const float kSegmentsPerSag = 3.0;        // The segments added per nap height of sag, taken as (ray length)² / radius.
const float kSegmentsPerLean = 2.0;       // The segments added for each nap height that the nap leans.
const float kInsideVisibility = 0.7;      // The ambient visibility inside an open model, which has no map.
const float kHazeFadeFraction = 0.25;     // The haze fades out over this top fraction of the slab.

// Returns the surface's radius of curvature in the direction of the ray.
float curvatureRadiusAlong(vec3 N, vec3 V) {
  // vSlab holds the altitudes of this slab's top (x) and bottom (y), the nap's thickness (z) and the mesh's radius of
  // curvature (w). Both lengths are in millimetres.
  float meanMm = vSlab.w + vSlab.x * vSlab.z;
#ifdef MODEL
  // A model may curve in only one direction, as a cylinder does. Screen-space derivatives give the triangle's
  // curvature along the ray, and blending in the vertices' mean curvature smooths it.
  vec3 viewTangent = V - N * dot(N, V);
  vec2 screenStep = vec2(dot(dFdx(vPosition), viewTangent), dot(dFdy(vPosition), viewTangent));
  vec3 positionStep = dFdx(vPosition) * screenStep.x + dFdy(vPosition) * screenStep.y;
  float curvature =
      dot(dFdx(N) * screenStep.x + dFdy(N) * screenStep.y, positionStep) / max(dot(positionStep, positionStep), 1e-20);
  float minRadiusMm = min(kMinCurvatureRadiusMm + vSlab.x * vSlab.z, uMaterial.radiusMm);
  return 1.0 / clamp(mix(1.0 / meanMm, curvature, kFaceCurvatureWeight), 1.0 / uMaterial.radiusMm, 1.0 / minRadiusMm);
#else
  return meanMm;
#endif
}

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
  Relief relief = reliefAt(site.uv, blurredFootprint, napChangeAt(site, footprint));
  TileFrame tile = meshTileFrame(site, relief, vRestMm);
  // The nap tile's u axis is tile.axis, and this is its v axis.
  vec3 tileV = cross(tile.axis, site.N);
  // `napMm` is the nap's thickness here. A model's slab is as thick as its thickest nap, so the map gives the local
  // value.
#ifdef MODEL
  float napMm = relief.napMm;
#else
  float napMm = vSlab.z;
#endif
  // This is the radius of curvature of the slab's top, along the ray.
  float bendMm = curvatureRadiusAlong(site.N, V);

  // At a distance t along the ray from this fragment, the ray's height is heightMm - t NoV + t² / (2 bendMm). The ray
  // is lowest at t = toNearest. `span` is the range of t that lies in the nap, and `isSolid` says whether the ray
  // hits the floor.
  float heightMm = vSlab.x * vSlab.z;
  float toNearest = bendMm * NoV;
#ifdef FLOOR
  const bool isSolid = true;
  vec2 span = vec2(-2.0 * bendMm * napMm / (toNearest + sqrt(square(toNearest) + 2.0 * bendMm * napMm)), 0.0);
  float NoVAtFloor = NoV;
#else
  // The ray leaves this slab through its bottom or, if it only grazes the slab, through its top again.
  float slabMm = (vSlab.x - vSlab.y) * vSlab.z;
  float discriminant = square(toNearest) - 2.0 * bendMm * slabMm;
  bool isSolid = discriminant > 0.0 && vSlab.y == 0.0;
  vec2 span =
      vec2(0.0, discriminant > 0.0 ? 2.0 * bendMm * slabMm / (toNearest + sqrt(discriminant)) : 2.0 * toNearest);
  float NoVAtFloor = isSolid ? sqrt(discriminant) / bendMm : 0.0;
#endif
  // `view` holds what is constant along the ray: the lay, which the guide map stores, the tile's mip level and NoV.
  NapView view =
      NapView(layInTile(guideAt(site, blurredFootprint), site, tile.axis), napLod(widthMm, site.zoom), NoVAtFloor);
  // This is the change in tile coordinates per millimetre along the ray.
  vec2 uvPerStep = -tile.uvPerMm * vec2(dot(V, tile.axis), dot(V, tileV));
  // This is the displacement of the nap's top by wind, motion, combing and gravity. `lean` is the same in tile units.
  vec3 leanMm = swayMmAt(vPosition) + tileLeanMm(site.N, tileV) * napMm;
  vec2 lean = -tile.uvPerMm * vec2(dot(leanMm, tile.axis), dot(leanMm, tileV));

  // `fibres` accumulates what the ray meets, including its transmittance and the summed distances (travelMm).
  Fibres fibres = kNoFibres;
  // Relative to the curved nap, the ray is a parabola, which is split into straight segments. A steep ray needs only
  // one.
  float segments = ceil(min(0.25 * uShells.x, kBaseSegments + (kSegmentsPerSag * square(span.y - span.x) / bendMm +
                                                               kSegmentsPerLean * length(leanMm)) /
                                                                  napMm));
  // `t` holds the distances at the current segment's start (x) and end (y), and `segment` is its number, from 1.
  vec2 t = span.xx;
  float segment = 1.0;
  do {  // llvmpipe would run the body of a `for` loop one extra time, masked off.
    t = vec2(t.y, mix(span.x, span.y, pow(segment / segments, 1.0 / uShells.y)));
    vec2 altitude = (heightMm + t * (0.5 * t / bendMm - NoV)) / napMm;
    // A segment is a chord that runs above the parabola, so it is lowered by their mean distance.
    altitude = max(altitude - square(t.y - t.x) / (12.0 * bendMm * napMm), isSolid ? -1.0 : 0.001);
    // A Crossing holds the altitude, density, distance and tile coordinates at both ends, and then the nap's thickness.
    crossNap(fibres,
             Crossing(altitude, vec2(relief.density), t, tile.uv + uvPerStep * t.x + lean * square(altitude.x),
                      tile.uv + uvPerStep * t.y + lean * square(altitude.y), napMm),
             view);
  } while (++segment <= segments);
  // The pixel is shaded at the mean position of the visible fibres, which in a long nap lies some way around the
  // curve. The small constants put a ray that met no fibres at the middle of its span.
  float hitDistanceMm = isSolid ? fibres.travelMm + fibres.transmittance * span.y
                                : (fibres.travelMm + 0.005 * span.y) / (1.01 - fibres.transmittance);
  site.N = normalize(site.N * bendMm - V * hitDistanceMm);
  site.east = unitOrZero(site.east - site.N * dot(site.east, site.N));
  Surface surface = surfaceAt(site, vPosition - V * hitDistanceMm, tile.axis, footprint, blurredFootprint);
#ifdef MODEL
  if (!gl_FrontFacing) surface.visibility = kInsideVisibility;
#endif
#ifndef FLOOR
  // napSink is the fraction of the nap that lies below the felt's visible surface, where the loft starts.
  float lowestMm = heightMm - 0.5 * toNearest * NoV;
  fibres.loftPath = loftPathOver(lowestMm - uMaterial.napSink * napMm, pixelMm(vPosition)) *
                    clamp01((1.0 - lowestMm / heightMm) / kHazeFadeFraction) * step(vSlab.y, 0.0);
#endif
  float puttyCoverage = isSolid ? reachFloor(fibres, tile.uv + uvPerStep * span.y, surface.putty, view) : 0.0;
  oColor = hostOutput(shadePixel(surface, fibres, puttyCoverage, clampViewToHorizon(surface.N, V)));
}
