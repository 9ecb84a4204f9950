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

void main() {
  Site site = meshSite();
  vec3 V = toEye(vPosition);
  float NoV = clamp01(dot(site.N, V));
  float widthMm = meshFootprintMm(NoV);
  float footprint = meshMapFootprint(widthMm, site);
  Relief relief = reliefAt(site.uv, footprint);
  Sheet sheet = meshSheet(site, relief, vRestMm);
  vec3 down = cross(sheet.axis, site.N);
#ifdef MODEL
  float napMm = relief.napMm;
#else
  float napMm = vSlab.z;
#endif
  float bendMm = vSlab.w + vSlab.x * vSlab.z;

  // At a distance t along the ray from this fragment, its height is heightMm - t NoV + t² / (2 bendMm).
  float heightMm = vSlab.x * vSlab.z;
  float toNearest = bendMm * NoV;
#ifdef FLOOR
  const bool isSolid = true;
  vec2 span = vec2(-2.0 * bendMm * napMm / (toNearest + sqrt(square(toNearest) + 2.0 * bendMm * napMm)), 0.0);
  float NoVAtFloor = NoV;
#else
  float spare = square(toNearest) - 2.0 * bendMm * heightMm;
  bool isSolid = spare > 0.0;
  vec2 span = vec2(0.0, isSolid ? 2.0 * bendMm * heightMm / (toNearest + sqrt(spare)) : 2.0 * toNearest);
  float NoVAtFloor = sqrt(max(spare, 0.0)) / bendMm;
#endif
  NapView view = NapView(layInTile(guideAt(site, footprint), site, sheet.axis), napLod(widthMm, site.zoom), NoVAtFloor);
  vec2 uvPerStep = -sheet.uvPerMm * vec2(dot(V, sheet.axis), dot(V, down));
  vec3 leanMm = swayMmAt(vPosition) + sheetLeanMm(site.N, down) * napMm;
  vec2 lean = -sheet.uvPerMm * vec2(dot(leanMm, sheet.axis), dot(leanMm, down));

  Fibres fibres = kNoFibres;
  // A steep ray is straight against the nap.
  float pieces = ceil(min(0.25 * uShells.x, 0.2 + square(span.y - span.x) / (bendMm * napMm) * 3.0 + 2.0 * length(leanMm) / napMm));
  vec2 t = span.xx;
  for (float piece = 1.0; piece <= pieces; piece += 1.0) {
    t = vec2(t.y, mix(span.x, span.y, pow(piece / pieces, 1.0 / uShells.y)));
    vec2 altitude = (heightMm + t * (0.5 * t / bendMm - NoV)) / napMm;
    // The chord of a piece runs above the curve.
    altitude -= square(t.y - t.x) / (12.0 * bendMm * napMm);
    crossNap(fibres, Crossing(altitude, vec2(relief.density), t, sheet.uv + uvPerStep * t.x + lean * square(altitude.x),
                              sheet.uv + uvPerStep * t.y + lean * square(altitude.y), napMm), view);
  }
  Surface surface = surfaceAt(site, vPosition, sheet.axis, footprint);
#ifndef FLOOR
  float lowestMm = heightMm - 0.5 * toNearest * NoV;
  fibres.loftPath = loftPathOver(lowestMm - uMaterial.napSink * napMm, pixelMm(vPosition)) * clamp01(4.0 - 4.0 * lowestMm / heightMm);
#endif
  float puttyShare = isSolid ? reachFloor(fibres, sheet.uv + uvPerStep * span.y, surface.putty, view) : 0.0;
  oColor = hostOutput(shade(surface, fibres, puttyShare, unitOrZero(V + site.N * (NoVAtFloor - NoV))));
}
