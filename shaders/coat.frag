#version 300 es
// Follows the pixel's ray through the whole nap of a mesh, which it takes to curve as it does here,
// and shades once.
precision highp float;
#include "mesh.glsl"
#include "shade.glsl"
#include "sheet.glsl"
#include "sway.glsl"

uniform vec2 uShells;  // every four of them make one straight piece of the ray; the exponent of their spacing
in vec3 vRestMm;
layout(location = 0) out vec4 oColor;

// By eye.
const float kFaceCurvature = 0.6;   // the weight of a triangle's own curvature, against its vertices'
const float kTightestBendMm = 0.3;
const vec3 kPieces = vec3(0.2, 3.0, 2.0);  // of the ray: at least, and for each nap height of its sag and of the nap's lean
const float kInsideVisibility = 0.7;       // of an open model's inside: the map's is the other side's
const float kHazeFadeShare = 0.25;  // the haze fades out over this much of the slab's top

// The radius of curvature along the ray.
float bendMmToward(vec3 N, vec3 V) {
  float meanMm = vSlab.w + vSlab.x * vSlab.z;
#ifdef MODEL
  // A model may curve one way alone. Its triangles say how, and the vertices' mean smooths that.
  vec3 along = V - N * dot(N, V);
  vec2 onScreen = vec2(dot(dFdx(vPosition), along), dot(dFdy(vPosition), along));
  vec3 moved = dFdx(vPosition) * onScreen.x + dFdy(vPosition) * onScreen.y;
  float curvature = dot(dFdx(N) * onScreen.x + dFdy(N) * onScreen.y, moved) / max(dot(moved, moved), 1e-20);
  float tightestMm = min(kTightestBendMm + vSlab.x * vSlab.z, uMaterial.radiusMm);
  return 1.0 / clamp(mix(1.0 / meanMm, curvature, kFaceCurvature), 1.0 / uMaterial.radiusMm, 1.0 / tightestMm);
#else
  return meanMm;
#endif
}

void main() {
  Site site = meshSite();
  vec3 V = toEye(vPosition);
  float NoV = clamp01(dot(site.N, V));
  float widthMm = meshFootprintMm(NoV);
  float footprint = meshMapFootprint(widthMm, site);
  widthMm = smearedMm(widthMm, site.N);
  float smeared = meshMapFootprint(widthMm, site);
  Relief relief = reliefAt(site.uv, smeared, napChangeAt(site, footprint));
  Sheet sheet = meshSheet(site, relief, vRestMm);
  vec3 down = cross(sheet.axis, site.N);
#ifdef MODEL
  float napMm = relief.napMm;
#else
  float napMm = vSlab.z;
#endif
  float bendMm = bendMmToward(site.N, V);

  // At a distance t along the ray from this fragment, its height is heightMm - t NoV + t² / (2 bendMm).
  float heightMm = vSlab.x * vSlab.z;
  float toNearest = bendMm * NoV;
#ifdef FLOOR
  const bool isSolid = true;
  vec2 span = vec2(-2.0 * bendMm * napMm / (toNearest + sqrt(square(toNearest) + 2.0 * bendMm * napMm)), 0.0);
  float NoVAtFloor = NoV;
#else
  // The ray leaves this slab by its bottom or, if it only grazes it, by its top again.
  float slabMm = (vSlab.x - vSlab.y) * vSlab.z;
  float discriminant = square(toNearest) - 2.0 * bendMm * slabMm;
  bool isSolid = discriminant > 0.0 && vSlab.y == 0.0;
  vec2 span = vec2(0.0, discriminant > 0.0 ? 2.0 * bendMm * slabMm / (toNearest + sqrt(discriminant)) : 2.0 * toNearest);
  float NoVAtFloor = isSolid ? sqrt(discriminant) / bendMm : 0.0;
#endif
  NapView view = NapView(layInTile(guideAt(site, smeared), site, sheet.axis), napLod(widthMm, site.zoom), NoVAtFloor);
  vec2 uvPerStep = -sheet.uvPerMm * vec2(dot(V, sheet.axis), dot(V, down));
  vec3 leanMm = swayMmAt(vPosition) + sheetLeanMm(site.N, down) * napMm;
  vec2 lean = -sheet.uvPerMm * vec2(dot(leanMm, sheet.axis), dot(leanMm, down));

  Fibres fibres = kNoFibres;
  // A steep ray is straight against the nap.
  float pieces = ceil(min(0.25 * uShells.x, kPieces.x + (kPieces.y * square(span.y - span.x) / bendMm + kPieces.z * length(leanMm)) / napMm));
  vec2 t = span.xx;
  float piece = 1.0;
  do {  // llvmpipe would run the body of a `for` once more, masked
    t = vec2(t.y, mix(span.x, span.y, pow(piece / pieces, 1.0 / uShells.y)));
    vec2 altitude = (heightMm + t * (0.5 * t / bendMm - NoV)) / napMm;
    // The chord of a piece runs above the curve.
    altitude = max(altitude - square(t.y - t.x) / (12.0 * bendMm * napMm), isSolid ? -1.0 : 0.001);
    crossNap(fibres, Crossing(altitude, vec2(relief.density), t, sheet.uv + uvPerStep * t.x + lean * square(altitude.x),
                              sheet.uv + uvPerStep * t.y + lean * square(altitude.y), napMm), view);
  } while (++piece <= pieces);
  // It is shaded where the eye meets the fibres, which in a long nap is some way round the bend.
  // The small terms put a ray that met nothing at the middle of its span.
  float seenMm = isSolid ? fibres.travelMm + fibres.transmittance * span.y : (fibres.travelMm + 0.005 * span.y) / (1.01 - fibres.transmittance);
  site.N = normalize(site.N * bendMm - V * seenMm);
  site.east = unitOrZero(site.east - site.N * dot(site.east, site.N));
  Surface surface = surfaceAt(site, vPosition - V * seenMm, sheet.axis, footprint, smeared);
#ifdef MODEL
  if (!gl_FrontFacing) surface.visibility = kInsideVisibility;
#endif
#ifndef FLOOR
  float lowestMm = heightMm - 0.5 * toNearest * NoV;
  fibres.loftPath = loftPathOver(lowestMm - uMaterial.napSink * napMm, pixelMm(vPosition)) *
                    clamp01((1.0 - lowestMm / heightMm) / kHazeFadeShare) * step(vSlab.y, 0.0);
#endif
  float puttyShare = isSolid ? reachFloor(fibres, sheet.uv + uvPerStep * span.y, surface.putty, view) : 0.0;
  oColor = hostOutput(shadePixel(surface, fibres, puttyShare, faceTo(surface.N, V)));
}
