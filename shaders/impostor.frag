#version 300 es
// The ball at a distance: a sphere with the ball's maps, and the nap's mean in place of its fibres.
precision highp float;
#include "shade.glsl"
#include "view.glsl"

in vec3 vPosition;
layout(location = 0) out vec4 oColor;

// By eye, to match march.frag where one gives way to the other.
const float kOutlineAltitude = 0.76;           // in the nap: where it is half opaque edge on
const float kEdgeInNap = 0.3;                  // the width of that edge, in nap heights
const float kOutlineBlurMm = 1.5;
const float kHazeDepthPerCover = 3.0;          // its optical depth edge on, for each unit of the loft's coverage
const vec2 kPuttySeen = vec2(0.83, 0.88);       // in a groove, and level with the felt
const float kGrooveMm = -0.4;
const vec2 kGrooveHidesNoV = vec2(0.05, 0.45);
const float kLoftOverPutty = 1.2;              // share of it hidden, for each unit of the loft's coverage
const float kTracePutty = 0.46;                // below this share of a texel, its colour is left as it is
const vec2 kMatSky = vec2(0.72, 0.3);          // Fibres.sky of the bare mat, against the whole nap's
const vec2 kOutlineNoV = vec2(0.15, 0.1);      // the mean over a pixel on the outline: for the nap, and the loft

// The share of the pixel that is putty. Toward the outline, the shoulders of a groove hide it.
float visiblePutty(float putty, float floorMm, float NoV) {
  float inGroove = kPuttySeen.x * smoothstep(kGrooveHidesNoV.x, kGrooveHidesNoV.y, NoV);
  return putty * mix(inGroove, kPuttySeen.y, smoothstep(kGrooveMm, 0.0, floorMm)) * (1.0 - kLoftOverPutty * meanLoftCover());
}

void main() {
  vec3 V = toEye(vPosition);
  vec3 nearest = vPosition - V * dot(vPosition, V);
  float miss = length(nearest);
  // A ray that grazes the ball meets the highest felt along its way, so the maps are blurred.
  Site rim = ballSite(nearest / max(miss, 1e-6));
  float edgeWidthMm = max(kOutlineBlurMm, footprintMm(nearest));
  float edgeFootprint = mapFootprint(smearedMm(edgeWidthMm, rim.N), 1.0);
  Relief edge = reliefAt(rim.uv, edgeFootprint, napChangeAt(rim, mapFootprint(edgeWidthMm, 1.0)));
  float hazyMm = hazeMm(pixelMm(nearest)) * log(1.0 + kHazeDepthPerCover * meanLoftChange().x * loftCoverAt(rim.uv, edgeFootprint));
  float outlineMm = uMaterial.radiusMm + edge.floorMm + kOutlineAltitude * edge.napMm + hazyMm;
  float edgeMm = length(vec2(footprintMm(nearest), kEdgeInNap * tallestNapMm() + kHazeScaleHeights * hazyMm));
  float alpha = clamp01(0.5 + (outlineMm - miss) / edgeMm);
  if (alpha <= 0.0) {
    discard;
    return;  // as in march.frag
  }

  // A pixel on the outline shows the part of the ball that is inside it.
  float inside = min(miss, outlineMm - 0.5 * alpha * edgeMm);
  float NoV = sineOf(inside / uMaterial.radiusMm);
  vec3 N = normalize(nearest * (inside / max(miss, 1e-6)) + V * (NoV * uMaterial.radiusMm));
  vec3 position = N * uMaterial.radiusMm;
  gl_FragDepth = depthOf(position);
  float widthMm = slantedFootprintMm(position, NoV);
  float footprint = mapFootprint(widthMm, zoomAt(N));
  float smeared = mapFootprint(smearedMm(widthMm, N), zoomAt(N));
  Site site = ballSite(N);
  Surface surface = surfaceAt(site, position, site.east, footprint, smeared);
  Relief relief = reliefAt(site.uv, smeared, napChangeAt(site, footprint));
  float putty = visiblePutty(surface.putty, relief.floorMm, NoV);
  // A texel wider than the seam has the putty's colour mixed in, hidden or not.
  float hidden = (1.0 - putty / max(surface.putty, 1e-3)) * clamp01(surface.putty / kTracePutty);
  surface.albedo = mix(surface.albedo, surface.feltColor, hidden * (1.0 - surface.putty));
  // A thin nap shows more of the dark mat.
  vec2 sky = meanSky(mix(kOutlineNoV.x, 1.0, NoV)) * mix(kMatSky, vec2(1.0), min(relief.density, 1.0));
  Fibres fibres = kNoFibres;
  fibres.transmittance = 0.0;
  fibres.sky = sky * (1.0 - putty);
  fibres.loftPath = loftPathAt(mix(kOutlineNoV.y, 1.0, NoV));
  oColor = hostOutput(alpha * shadePixel(surface, fibres, putty, V));
}
