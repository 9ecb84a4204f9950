#version 300 es
// The ball with no mesh: follows the pixel's ray over the relief and through the nap, and shades once.
precision highp float;
#include "ball.glsl"

in vec3 vPosition;
layout(location = 0) out vec4 oColor;

// The relief is taken as straight over this much sideways travel: at the seam, and far from it.
const vec2 kStrideMm = vec2(1.5, 4.0);
const int kMostSteps = 32;

void main() {
  // The ray is measured from its point nearest the centre; t is negative on the eye's side.
  vec3 V = toEye(vPosition);
  vec3 nearest = vPosition - V * dot(vPosition, V);
  float miss2 = dot(nearest, nearest);
  float radiusMm = uMaterial.radiusMm;
  float chord2 = square(radiusMm + napTopMm()) - miss2;
  if (chord2 <= 0.0) discard;
  float last = sqrt(chord2);

  // Filter widths come from the nominal sphere.
  float reach = sqrt(max(radiusMm * radiusMm - miss2, 0.0));
  vec3 nominal = nearest + V * reach;
  float zoom = zoomAt(normalize(nominal));
  float NoV = reach / radiusMm;
  float widthMm = slantedFootprintMm(nominal, NoV);
  float footprint = mapFootprint(widthMm, zoom);
  NapView view = NapView(vec2(0.0), napLod(widthMm, zoom), NoV);
  vec2 strideMm = max(max(kStrideMm, 2.0 * widthMm) / max(1.0 - NoV * NoV, 1e-3), 2.0 * last / float(kMostSteps - 8));

  Fibres fibres = kNoFibres;
  float t = -last;
  Relief relief = Relief(-uMaterial.napSink * uMaterial.napHeightMm, 0.0, 0.0, 0.89);  // a guess, to aim by
  float aboveMm = 0.0;
  vec2 napUv = vec2(0.0);
  float side = 0.0;  // the panel that napUv and view.lay are for
  int steps = 0;
  do {
    // Aims just under the floor, were it to stay level.
    float floor2 = square(radiusMm + relief.floorMm - 0.15) - miss2;
    float toFloor = floor2 > 0.0 && t < 0.0 ? max(-sqrt(floor2), t + 0.1) : last;
    float next = min(t + mix(strideMm.x, strideMm.y, clamp01(5.0 * abs(relief.panel) - 4.0)), toFloor);
    vec3 position = nearest - V * next;
    float radius = length(position);
    Site site = ballSite(position / radius);
    Relief ahead = reliefAt(site.uv, footprint);
    float aheadMm = radius - radiusMm - ahead.floorMm;

    if (steps == 0) {
      // Away from the seam the relief is gentle, and one reading serves the whole first step.
      relief = ahead;
      if (isNearSeam(ahead)) relief = reliefAt(mapUv(bakedDirection(normalize(nearest - V * t))), footprint);
      aboveMm = napTopMm() - relief.floorMm;
    }
    bool isFront = relief.panel + ahead.panel > 0.0;
    if (side != (isFront ? 1.0 : -1.0)) {
      side = isFront ? 1.0 : -1.0;
      napUv = panelNapUv(bakedDirection(normalize(nearest - V * t)), isFront);
      view.lay = layInTile(layAt(site, footprint), site, panelNapAxis(site.N, isFront));
    }
    vec2 napAhead = panelNapUv(bakedDirection(site.N), isFront);
    vec2 napMm = vec2(relief.napMm, ahead.napMm);
    crossNap(fibres, Crossing(vec2(aboveMm, aheadMm) / napMm, vec2(relief.density, ahead.density), vec2(t, next),
                              napUv, napAhead, 0.5 * (napMm.x + napMm.y)), view);

    float share = aheadMm < 0.0 ? aboveMm / (aboveMm - aheadMm) : 1.0;
    t = mix(t, next, share);
    napUv = mix(napUv, napAhead, share);
    aboveMm = aheadMm;
    relief = ahead;
  } while (aboveMm >= 0.0 && t < last - 1e-3 && fibres.clear > kOpaque && ++steps < kMostSteps);

  bool isSolid = aboveMm < 0.0 || fibres.clear <= kOpaque;
  float alpha = 1.0 - fibres.clear;
  if (!isSolid && alpha < 0.002) discard;

  // The maps are read where the eye meets the surface, on average.
  float seen = isSolid ? fibres.travelMm + fibres.clear * t : fibres.travelMm / alpha;
  vec3 position = nearest - V * seen;
  Site site = ballSite(normalize(position));
  if (isNearSeam(relief)) relief = reliefAt(site.uv, footprint);
  float puttyShare = isSolid ? reachFloor(fibres, napUv, puttyOf(relief.panel), view) : 0.0;
  oColor = hostOutput(shade(ballSurface(site, position, relief, footprint), fibres, puttyShare, V));
  // Thin fuzz must not hide the strays behind it.
  gl_FragDepth = depthOf(nearest - V * (isSolid ? t : alpha > 0.7 ? seen : last));
}
