#version 300 es
// The ball with no mesh: follows the pixel's ray over the relief and through the nap, and shades once.
precision highp float;
#include "panels.glsl"
#include "shade.glsl"
#include "view.glsl"

in vec3 vPosition;
layout(location = 0) out vec4 oColor;

// By eye.
const vec2 kStrideMm = vec2(1.5, 4.0);  // the relief is taken as straight over this: at the seam, and far from it
const float kMinStrideMm = 0.1;
const float kMaxStrides = 24.0;
const float kUnderFloorMm = 0.12;
const vec2 kUsualNap = vec2(0.5, 0.7);  // texels of fiberDensity and napHeight
const float kHazeFadeMm = 0.333;
const float kAlphaForDepth = 0.7;       // thinner fuzz must not hide the strays behind it

void main() {
  // The ray is measured from its point nearest the centre; t is negative on the eye's side.
  vec3 V = toEye(vPosition);
  vec3 nearest = vPosition - V * dot(vPosition, V);
  float miss2 = dot(nearest, nearest);
  float radiusMm = uMaterial.radiusMm;
  float last = sqrt(max(square(radiusMm + napTopMm()) - miss2, 0.01));

  // Filter widths and the lay are taken once, where the ray meets the nominal sphere.
  float reach = sqrt(max(radiusMm * radiusMm - miss2, 0.0));
  Site nominal = ballSite(normalize(nearest + V * reach));
  float widthMm = slantedFootprintMm(nearest + V * reach, reach / radiusMm);
  float footprint = mapFootprint(widthMm, nominal.zoom);
  vec2 change = napChangeAt(nominal, footprint);
  float smeared = mapFootprint(smearedMm(widthMm, nominal.N), nominal.zoom);
  vec4 guide = guideAt(nominal, smeared);
  vec3 lay = layInObject(guide, nominal);
  NapView view;

  Fibres fibres = kNoFibres;
  float t = -last;
  Relief relief = reliefOf(vec4(guide.b, kUsualNap, guide.a), vec2(tallestNapMm() / uMaterial.napHeightMm, 1.0));  // near enough, this high above it
  float aboveMm = max(napTopMm(), sqrt(miss2) - radiusMm) - relief.floorMm;
  vec2 napUv;
  vec3 position = nearest - V * t;
  do {
    // These are worked out again at each stride, as a phone has no registers left to keep them in.
    V = toEye(position);
    float sine2 = min(miss2 / square(radiusMm), 1.0);
    float leastStrideMm = 2.0 * exp2(footprint - mapFootprint(1.0, 1.0));
    view = NapView(vec2(0.0), smeared - mapFootprint(1.0, 1.0) + napLod(1.0, 1.0), sqrt(1.0 - sine2));

    // Aims just under the floor, were it to stay level.
    float floor2 = square(radiusMm + relief.floorMm - kUnderFloorMm) - miss2;
    float toFloor = floor2 > 0.0 && t < 0.0 ? max(-sqrt(floor2), t + kMinStrideMm) : last;
    float sidewaysMm = max(mix(kStrideMm.x, kStrideMm.y, abs(relief.panel)), leastStrideMm);
    float next = min(t + max(sidewaysMm / max(sine2, 1e-3), 2.0 * last / kMaxStrides), toFloor);
    position -= V * (next - t);
    float radius = length(position);
    vec3 N = position / radius;
    Relief ahead = reliefAt(mapUv(bakedDirection(N)), smeared, change);
    float aheadMm = radius - radiusMm - ahead.floorMm;
    if (t == -last) relief.density = ahead.density;

    Sheet sheet = sheetAt(N, relief.panel + ahead.panel > 0.0);
    vec3 down = cross(sheet.axis, N);
    view.lay = doubleAngle(vec2(dot(lay, sheet.axis), dot(lay, down)));
    vec2 from = sheet.uv + vec2(dot(V, sheet.axis), dot(V, down)) * (sheet.uvPerMm * (next - t));
    vec2 napMm = vec2(relief.napMm, ahead.napMm);
    crossNap(fibres, Crossing(vec2(aboveMm, aheadMm) / napMm, vec2(relief.density, ahead.density), vec2(t, next),
                              from, sheet.uv, 0.5 * (napMm.x + napMm.y)), view);

    float reached = aheadMm < 0.0 ? aboveMm / (aboveMm - aheadMm) : 1.0;
    t = mix(t, next, reached);
    napUv = mix(from, sheet.uv, reached);
    aboveMm = aheadMm;
    relief = ahead;
  } while (aboveMm >= 0.0 && t < last - 1e-3 && fibres.transmittance > kOpaque);

  V = toEye(position);
  nearest = position - V * dot(position, V);
  bool isSolid = aboveMm < 0.0 || fibres.transmittance <= kOpaque;
  float alpha = 1.0 - fibres.transmittance;

  // The maps are read where the eye meets the surface, on average.
  float seen = isSolid ? fibres.travelMm + fibres.transmittance * t : fibres.travelMm / max(alpha, 0.01);
  position = nearest - V * seen;
  float missMm = length(cross(position, V)) - radiusMm;
  float pixelWidthMm = pixelMm(position);
  float underHazeMm = hazeTopMm(pixelWidthMm) - missMm;
  if (underHazeMm <= 0.0) {
    discard;
    return;  // or Mesa would ask, at every light, whether the pixel is still there
  }
  fibres.loftPath = loftPathOver(missMm - relief.floorMm - uMaterial.napSink * relief.napMm, pixelWidthMm) * min(underHazeMm / kHazeFadeMm, 1.0);
  gl_FragDepth = depthOf(nearest - V * (isSolid ? t : alpha > kAlphaForDepth ? seen : last));
  Site site = ballSite(normalize(position));
  Surface surface = surfaceAt(site, position, site.east, footprint, smeared);
  surface.napAxis = sheetAt(site.N, relief.panel > 0.0).axis;  // last, for the same registers
  float puttyShare = isSolid ? reachFloor(fibres, napUv, surface.putty, view) : 0.0;
  oColor = hostOutput(shadePixel(surface, fibres, puttyShare, V));
}
