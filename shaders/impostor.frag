#version 300 es
// The ball at a distance: a sphere with the ball's maps, and the nap's mean in place of its fibres.
precision highp float;
#include "shade.glsl"
#include "view.glsl"

in vec3 vPosition;
layout(location = 0) out vec4 oColor;

void main() {
  vec3 V = toEye(vPosition);
  vec3 nearest = vPosition - V * dot(vPosition, V);
  float miss = length(nearest);
  // Seen edge on, the nap is half opaque about this far out.
  float hazyMm = hazeMm(pixelMm(nearest)) * log(1.0 + 3.0 * meanLoftCover());
  float outlineMm = uMaterial.radiusMm + 0.27 * uMaterial.napHeightMm + hazyMm;
  float edgeMm = length(vec2(footprintMm(nearest), 0.3 * uMaterial.napHeightMm + 3.0 * hazyMm));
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
  float footprint = mapFootprint(slantedFootprintMm(position, NoV), zoomAt(N));
  Site site = ballSite(N);
  Surface surface = surfaceAt(site, position, site.east, footprint);
  Relief relief = reliefAt(site.uv, footprint);
  // The shoulders of a groove hide its putty toward the outline.
  float putty = surface.putty * mix(0.8 * smoothstep(0.05, 0.45, NoV), 0.85, smoothstep(-0.4, 0.0, relief.floorMm));
  putty *= 1.0 - 1.2 * meanLoftCover();  // the fringe hangs over it
  // A texel wider than the seam has the putty's colour mixed in, hidden or not.
  surface.albedo = mix(surface.albedo, uMaterial.feltColor, (1.0 - putty / max(surface.putty, 1e-3)) * clamp01(4.0 * surface.putty) * (1.0 - surface.putty));
  // A thin nap shows more of the dark mat.
  vec2 light = meanLight(mix(0.15, 1.0, NoV)) * mix(vec2(0.72, 0.3), vec2(1.0), min(relief.density, 1.0));
  Fibres fibres = kNoFibres;
  fibres.clear = 0.0;
  fibres.light = light * (1.0 - putty);
  fibres.loose = 0.12 * (1.0 - putty);
  fibres.loftPath = loftPathAt(mix(0.1, 1.0, NoV));
  oColor = hostOutput(alpha * shade(surface, fibres, putty, V));
}
