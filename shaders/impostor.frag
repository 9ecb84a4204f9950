#version 300 es
// Draws a distant ball as an analytic sphere with the ball's maps. The nap's average replaces its individual fibres.
//
// A `footprint` is the log2 of a filter's width, as a fraction of the map's width.
precision highp float;
#include "shade.glsl"
#include "view.glsl"

in vec3 vPosition;  // The pixel's point on the quad that quad.vert places through the ball's centre.
layout(location = 0) out vec4 oColor;

// These constants are tuned by eye, to match march.frag at the size where one shader replaces the other.
const float kOutlineAltitude = 0.48;     // The altitude in the nap, from 0 to 1, at which it is half opaque edge on.
const float kEdgeNapHeights = 0.3;       // The width of the soft silhouette, in nap heights.
const float kOutlineBlurMm = 1.5;        // The minimum filter width for the maps on the silhouette.
const float kHazeDepthPerCover = 3.0;    // The haze's optical depth edge on, per unit of loft coverage.
// The haze becomes part of the edge over this range of pixel widths.
const vec2 kHazeJoinsEdgePixelMm = vec2(0.9, 2.2);
const float kGroovePuttyVisible = 0.96;  // The visible fraction of putty that lies in a groove.
const float kGrooveMm = -0.4;            // The floor height at which putty counts as lying in a groove.
const vec2 kGrooveHidesNoV = vec2(0.0, 0.4);    // The range of NoV over which a groove's putty comes into view.
const float kLoftOverPutty = 0.9;               // The fraction of the putty that is hidden, per unit of loft coverage.
// A texel that is wider than the seam mixes the putty's colour with the felt's. Where the putty is hidden, main()
// blends that colour back toward the felt's. The blend has full strength once this fraction of the texel is putty.
const float kFullCorrectionPutty = 0.58;
// These factors scale Fibres.sky where the nap is gone and the mat shows. x scales the mean sky visibility. y scales
// the mean of its fourth power, which is high only on the topmost fibres, and so measures the light that they catch.
const vec2 kMatSky = vec2(0.72, 0.3);
const float kOutlineNapNoV = 0.15;        // The mean NoV of the nap in a pixel on the silhouette.
const float kOutlineLoftNoV = 0.1;        // The mean NoV of the loft in such a pixel.

// Returns the fraction of the pixel that shows putty. `putty` is its coverage seen from above, and `floorMm` is the
// floor's height above the nominal surface. Toward the silhouette, the sides of a groove hide the putty.
float visiblePutty(float putty, float floorMm, float NoV) {
  float inGroove = kGroovePuttyVisible * smoothstep(kGrooveHidesNoV.x, kGrooveHidesNoV.y, NoV);
  return putty * mix(inGroove, 1.0, smoothstep(kGrooveMm, 0.0, floorMm)) *
         (1.0 - kLoftOverPutty * meanLoftCover());
}

void main() {
  vec3 V = toEye(vPosition);
  // This is the ray's nearest point to the ball's centre, and `rayRadius` is that point's distance from the centre.
  vec3 nearest = vPosition - V * dot(vPosition, V);
  float rayRadius = length(nearest);
  // `rim` is the point of the silhouette nearest to the ray. A ray that grazes the ball meets the highest felt along a
  // long path, so the maps are blurred there: `edgeWidthMm` is the width of that filter, along the surface.
  // footprintMm() is a pixel's width including defocus blur, and pixelMm() is its width without.
  Site rim = ballSite(nearest / max(rayRadius, 1e-6));
  float edgeWidthMm = max(kOutlineBlurMm, footprintMm(nearest));
  // The second argument of mapFootprint() is the viewer's magnification of the texture, which is ignored here.
  float edgeFootprint = mapFootprint(spinFilterWidthMm(edgeWidthMm, rim.N), 1.0);
  // edge.floorMm is the height of the opaque surface under the nap, and edge.napMm is the nap's thickness.
  Relief edge = reliefAt(rim.uv, edgeFootprint, napChangeAt(rim, mapFootprint(edgeWidthMm, 1.0)));
  // The haze is drawn as march.frag draws it, so that nothing changes where one shader replaces the other. Once it is
  // too thin to sample, it only moves and widens the silhouette's edge.
  float pixelWidthMm = pixelMm(nearest);
  float hazeInEdge = smoothstep(kHazeJoinsEdgePixelMm.x, kHazeJoinsEdgePixelMm.y, pixelWidthMm);
  // The haze thins exponentially, so the height at which it is still visible grows as the log of the loft's coverage.
  // hazeMm() is the height over which it thins by 1/e, and meanLoftChange().x is the live finish's factor on coverage.
  float hazeHeightMm = hazeInEdge * hazeMm(pixelWidthMm) *
                       log(1.0 + kHazeDepthPerCover * meanLoftChange().x * loftCoverAt(rim.uv, edgeFootprint));
  // This is the silhouette's radius, at which the ball is half opaque.
  float outlineMm = uMaterial.radiusMm + edge.floorMm + kOutlineAltitude * edge.napMm + hazeHeightMm;
  // This is the radial distance over which the opacity falls from 1 to 0. kHazeScaleHeights is the haze's full
  // thickness, as a multiple of the height over which it thins by 1/e.
  float edgeMm =
      length(vec2(footprintMm(nearest), kEdgeNapHeights * tallestNapMm() + kHazeScaleHeights * hazeHeightMm));
  float alpha = clamp01(0.5 + (outlineMm - rayRadius) / edgeMm);
  float rayHeightMm = rayRadius - uMaterial.radiusMm;
  float hazePath = (1.0 - hazeInEdge) * hazePathOver(rayHeightMm, edge, pixelWidthMm);
  if (alpha <= 0.0 && hazePath <= 0.0) {
    discard;
    return;  // Without this, Mesa tests at every light whether the pixel was discarded.
  }

  // A pixel on the silhouette is shaded at the centre of the part that the ball covers.
  float shadedRadius = min(rayRadius, outlineMm - 0.5 * alpha * edgeMm);
  // sineOf(x) is sqrt(1 - x²). Its argument here is the sine of the view angle, so the result is the cosine.
  float NoV = sineOf(shadedRadius / uMaterial.radiusMm);
  vec3 N = normalize(nearest * (shadedRadius / max(rayRadius, 1e-6)) + V * (NoV * uMaterial.radiusMm));
  vec3 position = N * uMaterial.radiusMm;
  gl_FragDepth = depthOf(position);
  float widthMm = slantedFootprintMm(position, NoV);
  // zoomAt() is the viewer's magnification of the texture, normally 1. `blurredFootprint` adds a spin's motion blur.
  float footprint = mapFootprint(widthMm, zoomAt(N));
  float blurredFootprint = mapFootprint(spinFilterWidthMm(widthMm, N), zoomAt(N));
  Site site = ballSite(N);
  Surface surface = surfaceAt(site, position, site.east, footprint, blurredFootprint);
  Relief relief = reliefAt(site.uv, blurredFootprint, napChangeAt(site, footprint));
  float putty = visiblePutty(surface.putty, relief.floorMm, NoV);
  // A texel that is wider than the seam has the putty's colour mixed in, so the hidden putty's part is replaced by
  // felt. shade() dilutes such a mixed colour with felt once more, which the subtraction partly undoes.
  float hidden = (1.0 - putty / max(surface.putty, 1e-3)) * clamp01(surface.putty / kFullCorrectionPutty);
  surface.albedo = max(mix(surface.albedo, surface.feltColor, (hidden - 0.5 * putty) * (1.0 - surface.putty)), 0.0);
  // A thin nap shows more of the dark mat.
  vec2 sky = meanSky(mix(kOutlineNapNoV, 1.0, NoV)) * mix(kMatSky, vec2(1.0), min(relief.density, 1.0));
  // No ray is marched here, so its result is filled in with averages. loftPath is in loft thicknesses.
  Fibres fibres = kNoFibres;
  fibres.transmittance = 1.0 - alpha;
  fibres.sky = sky * (alpha * (1.0 - putty));
  fibres.loftPath = mix(hazePath, loftPathAt(mix(kOutlineLoftNoV, 1.0, NoV)), alpha);
  oColor = hostOutput(shadePixel(surface, fibres, alpha * putty, V));
}
