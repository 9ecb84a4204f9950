#version 300 es
// Draws the ball without a mesh. It marches the pixel's ray over the relief and through the nap, and shades once.
//
// A `footprint` is the log2 of a filter's width, as a fraction of the map's width.
precision highp float;
#include "panels.glsl"
#include "shade.glsl"
#include "view.glsl"

in vec3 vPosition;  // The pixel's point on the quad that quad.vert places through the ball's centre.
layout(location = 0) out vec4 oColor;

// These constants are tuned by eye. The relief is treated as linear within each stride of the march.

// The sideways length of a stride at the seam.
const float kSeamStrideMm = 1.5;
// The sideways length of a stride far from the seam.
const float kPanelStrideMm = 4.0;

// The shortest stride, which guarantees progress near the floor.
const float kMinStrideMm = 0.1;
// The number of strides in which a ray can cross its whole chord.
const float kMaxStrides = 24.0;
// How far below the nap's floor a stride aims, so that it does cross the floor.
const float kUnderFloorMm = 0.12;
// Typical texel values of fiberDensity (x) and napHeight (y).
const vec2 kTypicalNap = vec2(0.5, 0.7);
// Fuzz with less opacity writes a far depth, so that it does not hide the strays behind it.
const float kAlphaForDepth = 0.7;

void main() {
  // The ray's parameter t is 0 at its point nearest the ball's centre, and negative on the eye's side. The ray is
  // within reach of the nap from t = -tExit to tExit.
  vec3 V = toEye(vPosition);
  vec3 nearest = vPosition - V * dot(vPosition, V);
  // This is the squared distance by which the ray misses the centre. A name that ends in 2 holds a square.
  float rayRadius2 = dot(nearest, nearest);
  float radiusMm = uMaterial.radiusMm;
  float tExit = sqrt(max(square(radiusMm + napTopMm()) - rayRadius2, 0.01));

  // The filter widths and the lay are sampled once, where the ray meets the nominal sphere.
  float halfChord = sqrt(max(radiusMm * radiusMm - rayRadius2, 0.0));
  Site nominal = ballSite(normalize(nearest + V * halfChord));
  float widthMm = slantedFootprintMm(nearest + V * halfChord, halfChord / radiusMm);
  float footprint = mapFootprint(widthMm, nominal.zoom);
  // These are the live finish's factors on the nap's thickness (x) and density (y).
  vec2 napChange = napChangeAt(nominal, footprint);
  // This adds a spin's motion blur to `footprint`. nominal.zoom is the viewer's magnification of the texture.
  float blurredFootprint = mapFootprint(spinFilterWidthMm(widthMm, nominal.N), nominal.zoom);
  vec4 guide = guideAt(nominal, blurredFootprint);
  vec3 lay = layInObject(guide, nominal);
  // `view` holds the lay, the tile's mip level and NoV. `fibres` accumulates what the ray meets.
  NapView view;

  Fibres fibres = kNoFibres;
  float t = -tExit;
  // The guide map's coarse relief is accurate enough for the start of the ray, which is well above the floor.
  Relief relief = reliefOf(vec4(guide.b, kTypicalNap, guide.a), vec2(tallestNapMm() / uMaterial.napHeightMm, 1.0));
  // This is the ray's height above the nap's floor.
  float aboveMm = max(napTopMm(), sqrt(rayRadius2) - radiusMm) - relief.floorMm;
  // These are the tile coordinates of the ray's current point.
  vec2 napUv;
  vec3 position = nearest - V * t;
  do {
    // These values are recomputed at each stride, because a phone has no spare registers to keep them in.
    V = toEye(position);
    // This is the squared sine of the angle between the ray and the normal.
    float sine2 = min(rayRadius2 / square(radiusMm), 1.0);
    // This is two filter widths, below which a shorter sideways stride would find no more detail. kMinStrideMm is a
    // different limit, along the ray.
    float minStrideMm = 2.0 * exp2(footprint - mapFootprint(1.0, 1.0));
    // The two calls with (1.0, 1.0), a width of 1 mm at no zoom, convert the footprint to a mip level of the tile.
    view = NapView(vec2(0.0), blurredFootprint - mapFootprint(1.0, 1.0) + napLod(1.0, 1.0), sqrt(1.0 - sine2));

    // The stride ends no later than where the ray would pass just below the floor, if the floor stayed level.
    float floorHalfChord2 = square(radiusMm + relief.floorMm - kUnderFloorMm) - rayRadius2;
    float toFloor = floorHalfChord2 > 0.0 && t < 0.0 ? max(-sqrt(floorHalfChord2), t + kMinStrideMm) : tExit;
    // relief.panel is 0 at the seam, and tends to 1 on the front panel and to -1 on the back one.
    float sidewaysMm = max(mix(kSeamStrideMm, kPanelStrideMm, abs(relief.panel)), minStrideMm);
    float tNext = min(t + max(sidewaysMm / max(sine2, 1e-3), 2.0 * tExit / kMaxStrides), toFloor);
    position -= V * (tNext - t);
    float radius = length(position);
    vec3 N = position / radius;
    // `relief` and `aboveMm` belong to the stride's start. `ahead` and `aheadMm` are the same values at its end.
    Relief ahead = reliefAt(mapUv(bakedDirection(N)), blurredFootprint, napChange);
    float aheadMm = radius - radiusMm - ahead.floorMm;
    if (t == -tExit) relief.density = ahead.density;

    TileFrame tile = ballTileFrame(N, relief.panel + ahead.panel > 0.0);
    // The nap tile's u axis is tile.axis, and this is its v axis.
    vec3 tileV = cross(tile.axis, N);
    view.lay = doubleAngle(vec2(dot(lay, tile.axis), dot(lay, tileV)));
    vec2 startUv = tile.uv + vec2(dot(V, tile.axis), dot(V, tileV)) * (tile.uvPerMm * (tNext - t));
    vec2 napMm = vec2(relief.napMm, ahead.napMm);
    // A Crossing holds the altitude, density, distance and tile coordinates at both ends, and then the nap's thickness.
    crossNap(fibres,
             Crossing(vec2(aboveMm, aheadMm) / napMm, vec2(relief.density, ahead.density), vec2(t, tNext), startUv,
                      tile.uv, 0.5 * (napMm.x + napMm.y)),
             view);

    // This is the fraction of the stride that the ray travels before it hits the floor.
    float hitFraction = aheadMm < 0.0 ? aboveMm / (aboveMm - aheadMm) : 1.0;
    t = mix(t, tNext, hitFraction);
    napUv = mix(startUv, tile.uv, hitFraction);
    aboveMm = aheadMm;
    relief = ahead;
  } while (aboveMm >= 0.0 && t < tExit - 1e-3 && fibres.transmittance > kOpaque);

  V = toEye(position);
  nearest = position - V * dot(position, V);
  // The ray has either hit the floor, or met enough fibres that its transmittance is negligible (kOpaque).
  bool isSolid = aboveMm < 0.0 || fibres.transmittance <= kOpaque;
  float alpha = 1.0 - fibres.transmittance;

  // The maps are sampled at the mean position of the visible fibres.
  float tVisible = isSolid ? fibres.travelMm + fibres.transmittance * t : fibres.travelMm / max(alpha, 0.01);
  // Beside the seam, that position can be over the putty although the ray ends in the felt beyond it, so the end of
  // the ray is used instead.
  if (isSolid) tVisible = mix(t, tVisible, abs(relief.panel));
  position = nearest - V * tVisible;
  // This is the ray's lowest height above the nominal sphere.
  float rayHeightMm = length(cross(position, V)) - radiusMm;
  float pixelWidthMm = pixelMm(position);
  if (rayHeightMm >= hazeTopMm(pixelWidthMm)) {
    discard;
    return;  // Without this, Mesa tests at every light whether the pixel was discarded.
  }
  fibres.loftPath = hazePathOver(rayHeightMm, relief, pixelWidthMm);
  gl_FragDepth = depthOf(nearest - V * (isSolid ? t : alpha > kAlphaForDepth ? tVisible : tExit));
  Site site = ballSite(normalize(position));
  Surface surface = surfaceAt(site, position, site.east, footprint, blurredFootprint);
  surface.napAxis = ballTileFrame(site.N, relief.panel > 0.0).axis;  // This is computed late, to save registers.
  float puttyCoverage = isSolid ? reachFloor(fibres, napUv, surface.putty, view) : 0.0;
  oColor = hostOutput(shadePixel(surface, fibres, puttyCoverage, V));
}
