#version 300 es
// The ball with no mesh: follows the pixel's ray over the relief and through the nap, and shades once.
precision highp float;
#include "ball.glsl"

in vec3 vPosition;
layout(location = 0) out vec4 oColor;

// The relief is taken as straight over this much sideways travel: a third of a seam.
const float kStrideMm = 0.8;
const int kMostSteps = 48;

// A point of the ray, with the maps under it.
struct Station {
  float t;
  vec3 baked;
  Relief relief;
  float aboveMm;  // the nap's floor
};

Station stationAt(vec3 nearest, vec3 ray, float t, float footprint) {
  vec3 position = nearest + ray * t;
  float radius = length(position);
  vec3 baked = bakedDirection(position / radius);
  Relief relief = reliefAt(mapUv(baked), footprint);
  return Station(t, baked, relief, radius - uMaterial.radiusMm - relief.floorMm);
}

void main() {
  // The ray is measured from its point nearest the centre.
  vec3 V = toEye(vPosition);
  vec3 nearest = vPosition - V * dot(vPosition, V);
  float miss2 = dot(nearest, nearest);
  float outer2 = square(uMaterial.radiusMm + napTopMm());
  if (miss2 >= outer2) discard;
  float inner2 = square(uMaterial.radiusMm + uMaterial.heightRangeMm.x - uMaterial.napSink * uMaterial.napHeightMm - 0.01);
  float first = -sqrt(outer2 - miss2);
  float last = miss2 < inner2 ? -sqrt(inner2 - miss2) : -first;

  // Filter widths and the lay are taken once, where the ray meets the nominal sphere.
  float reach = sqrt(max(square(uMaterial.radiusMm) - miss2, 0.0));
  Site site = ballSite(normalize(nearest + V * reach));
  float NoV = reach / uMaterial.radiusMm;
  float widthMm = slantedFootprintMm(nearest + V * reach, NoV + 0.1 * (1.0 - NoV));
  float footprint = mapFootprint(widthMm, site.zoom);
  vec2 lay = layAt(site, footprint);
  vec2 frontLay = layInTile(lay, site, panelNapAxis(site.N, true));
  vec2 backLay = layInTile(lay, site, panelNapAxis(site.N, false));
  NapView view = NapView(frontLay, napLod(widthMm, site.zoom), NoV);

  float strideMm = max(max(kStrideMm, 2.0 * widthMm) / max(sineOf(NoV), 1e-3), (last - first) / float(kMostSteps));
  Fibres fibres = kNoFibres;
  Station from = stationAt(nearest, -V, first, footprint);
  bool isFloor = false;
  for (int i = 0; i < kMostSteps && !isFloor && from.t < last && fibres.clear > kOpaque; ++i) {
    Station to = stationAt(nearest, -V, min(from.t + strideMm, last), footprint);
    bool isFront = from.relief.panel + to.relief.panel > 0.0;
    view.lay = isFront ? frontLay : backLay;
    vec2 napMm = vec2(from.relief.napMm, to.relief.napMm);
    crossNap(fibres, Crossing(vec2(from.aboveMm, to.aboveMm) / napMm, vec2(from.relief.density, to.relief.density),
                              vec2(from.t, to.t), panelNapUv(from.baked, isFront), panelNapUv(to.baked, isFront),
                              0.5 * (napMm.x + napMm.y)), view);
    isFloor = to.aboveMm < 0.0;
    if (isFloor) to.t = mix(from.t, to.t, clamp01(from.aboveMm / (from.aboveMm - to.aboveMm)));
    from = to;
  }
  float alpha = 1.0 - fibres.clear;
  if (!isFloor && alpha < 0.002) discard;

  // Fibres are coloured by the maps where the eye meets them, on average.
  bool isSolid = isFloor || fibres.clear <= kOpaque;
  Station end = stationAt(nearest, -V, isFloor ? from.t : fibres.travelMm / alpha, footprint);
  float puttyShare = 0.0;
  if (isSolid) {
    float putty = isFloor ? puttyOf(end.relief.panel) : 0.0;
    puttyShare = reachFloor(fibres, panelNapUv(end.baked, end.relief.panel > 0.0), putty, end.t, view);
  }
  vec3 position = nearest - V * (fibres.travelMm / (1.0 - fibres.clear));
  oColor = hostOutput(shade(ballSurface(position, end.relief, footprint), fibres, puttyShare, V));
  // Thin fuzz must not hide the strays behind it.
  gl_FragDepth = depthOf(nearest - V * (alpha > 0.7 || isFloor ? end.t : last));
}
