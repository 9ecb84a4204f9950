// Walks a ray through the nap's layers, front to back, and sums what it meets. Shading is linear
// in these sums, so shading them once equals shading every layer, however the ray is cut up.
#include "site.glsl"

// Layers above the mat to tell apart. Fewer than the bake has are each made to stand for several.
uniform float uLayerCount;  // [per object]

// What the ray has met. The sums are weighted by the share of the pixel that each fibre fills.
struct Fibres {
  float transmittance;  // share of the pixel that no fibre has filled yet
  vec2 sky;        // sum of sky visibility, and of its fourth power, which only the topmost fibres keep
  vec2 direction;  // sum of double angles in the tile's frame, weighted by sky.y
  float aboveInk;  // sum of fibres that stand too high to be printed
  float travelMm;  // sum of distances along the ray
  float imprint;   // the marks of the mat's fibres in the putty, 0 on average
  vec3 onFloor;    // where the ray ended in the tile, and the mip level there
  float loftPath;  // how many times the loft's thickness the ray has crossed
};

const Fibres kNoFibres = Fibres(1.0, vec2(0.0), vec2(0.0), 0.0, 0.0, 0.0, vec3(0.0, 0.0, 16.0), 0.0);

// Below this transmittance, what lies behind cannot change a pixel.
const float kOpaque = 0.015;

// A straight piece of a ray; each pair is its start and its end.
struct Crossing {
  vec2 altitude;  // 0 on the nap's floor, 1 at its top
  vec2 density;
  vec2 travelMm;
  vec2 napFrom;
  vec2 napTo;
  float napMm;
};

// What stays the same along a pixel's ray.
struct NapView {
  vec2 lay;  // double angle in the tile's frame; its length is the strength
  float lod;
  float NoV;
};

// `napAxis` is the tile's u axis.
vec2 layInTile(vec4 guide, Site site, vec3 napAxis) {
  vec2 lay = unbias(guide.rg) * vec2(1.0, sign(site.mapMm.y));
  vec2 axis = doubleAngle(vec2(dot(napAxis, site.east), dot(napAxis, cross(site.N, site.east))));
  return vec2(dot(axis, lay), axis.y * lay.x - axis.x * lay.y);
}

// The same lay in the object's frame, with its strength as its squared length.
vec3 layInObject(vec4 guide, Site site) {
  vec2 lay = unbias(guide.rg);
  vec2 along = halfAngle(lay);
  along *= sqrt(length(lay) / max(dot(along, along), 1e-12));
  return along.x * site.east + along.y * cross(site.N, site.east);
}

vec4 guideAt(Site site, float footprint) { return textureLod(uGuideMap, site.uv, footprint + uMapLevels.w); }

float napLod(float widthMm, float zoom) { return log2(widthMm / (zoom * uMaterial.napTileMm)) + uNapSize.x; }

void gather(inout Fibres fibres, float alpha, float sky, vec2 direction, float aboveInk, float travelMm) {
  float share = fibres.transmittance * alpha;
  float topmost = square(square(sky));
  fibres.transmittance -= share;
  fibres.sky += share * vec2(sky, topmost);
  fibres.direction += share * topmost * direction;
  fibres.aboveInk += share * aboveInk;
  fibres.travelMm += share * travelMm;
}

// Coverage is what a layer hides from straight above. Fibres that lie flat hide less from the side: 2/π on average.
const float kSideOnCoverage = 0.64;

float projectedCoverage(float NoV) { return mix(kSideOnCoverage, 1.0, NoV * NoV); }

// Edge on, flat layers would end in a hard line, so they give way to the strays.
float outlineFade(float NoV) {
  const vec2 kOpacity = vec2(0.22, 5.0);  // by eye: edge on, and its growth with NoV²
  return min(kOpacity.x + kOpacity.y * square(NoV) + uMaterial.napUpright, 1.0);
}

// By eye: each is a value on the nap's floor, and its change from there to the top.
const vec2 kLayerLodBias = vec2(0.28, -0.6);  // deep layers blur first, so that no one ring shows a change of level
const vec2 kAboveInk = vec2(-0.45, 3.0);      // share of fibres that the print missed, before clamping

void crossNap(inout Fibres fibres, Crossing ray, NapView view) {
  float start = ray.altitude.x * uLayerCount;
  float rise = ray.altitude.y * uLayerCount - start;
  float up = rise > 0.0 ? 1.0 : 0.0;
  float way = 2.0 * up - 1.0;
  float perRise = way / max(abs(rise), 1e-4);  // a level ray still has to leave its cell
  vec2 bounds = (vec2(1.0 - up, up) * uLayerCount - start) * perRise;
  float s = max(bounds.x, 0.0);
  float end = min(bounds.y, 1.0);
  if (s >= end) return;

  float hides = projectedCoverage(view.NoV) * outlineFade(view.NoV);
  vec2 thickness = ray.density * ((ray.travelMm.y - ray.travelMm.x) * uNapSize.y / ray.napMm * hides);
  float cell = clamp(floor(start + rise * s), 0.0, uLayerCount - 1.0) + 0.5;
  // The cell's middle, and where the ray leaves it.
  vec2 inCell = vec2(cell / uLayerCount, (cell + 0.5 * way - start) * perRise);
  vec2 perCell = vec2(way / uLayerCount, way * perRise);
  do {
    float altitude = inCell.x;
    float next = clamp(inCell.y, s, end);
    float middle = 0.5 * (s + next);
    vec3 place = vec3(mix(ray.napFrom, ray.napTo, middle), ceil(altitude * uNapSize.y - 0.01));
    vec4 texel = textureLod(uNapLayers, place, view.lod + kLodBias + kLayerLodBias.x + kLayerLodBias.y * altitude);
    vec2 direction = unbias(texel.gb);
    // Strands along the lay are thickened and those across it thinned. That turns the visible
    // fibres with the maps, and shows other strands in each repeat of the tile.
    float coverage = clamp01(texel.r + dot(direction, view.lay));
    float path = mix(thickness.x, thickness.y, middle) * (next - s);
    // A Padé form of 1 - (1 - coverage)^path.
    float alpha = min(path * coverage / (1.0 + 0.5 * coverage * (path - 1.0)), 1.0);
    float perCoverage = 1.0 / max(texel.r, 0.002);
    gather(fibres, alpha, min(texel.a * perCoverage, 1.0), direction * perCoverage,
           clamp01(kAboveInk.x + kAboveInk.y * altitude), mix(ray.travelMm.x, ray.travelMm.y, middle));
    s = next;
    inCell += perCell;
  } while (s < end && fibres.transmittance > kOpaque);
}

// A level ray crosses this many times the loft's thickness: sqrt(2π radius / height), and 2/π of
// that for fibres seen from the side, on a tennis ball.
const float kLevelLoftPath = 11.0;

float loftPathAt(float NoV) { return projectedCoverage(NoV) / (NoV + (1.0 - NoV) * (kSideOnCoverage / kLevelLoftPath)); }

// For a ray that passes `heightMm` over the felt. The loft thins out exponentially.
float loftPathOver(float heightMm, float pixelWidthMm) {
  const float kThickestHazeMm = 1.0;  // by eye: a shaggy ball would otherwise swell as its strays fade out
  const float kSmearedStrays = 0.9;   // against the loft; measured on the mean of still frames
  float strays = kSmearedStrays * strayShare(pixelWidthMm) * (1.0 - unsmearedShare());
  return kLevelLoftPath * (1.0 + strays) * exp(-max(heightMm, 0.0) / min(hazeMm(pixelWidthMm), kThickestHazeMm));
}

// The ray ends on the floor. Returns the share of the pixel that is putty; the rest is the mat.
float reachFloor(inout Fibres fibres, vec2 napUv, float putty, NapView view) {
  // Light from the mat is blurred on its way out, so its finest level is never needed.
  vec4 texel = textureLod(uNapLayers, vec3(napUv, 0.0), max(view.lod, 1.0));
  vec2 direction = unbias(texel.gb);
  gather(fibres, 1.0 - putty, texel.a, direction, 0.0, 0.0);
  fibres.onFloor = vec3(napUv, view.lod);
  fibres.loftPath = loftPathAt(view.NoV);
  fibres.imprint = direction.x + direction.y;
  float share = fibres.transmittance;
  fibres.transmittance = 0.0;
  return share;
}

// The mean of Fibres.sky over much felt. Toward the outline only top fibres are seen.
vec2 meanSky(float NoV) {
  const float kEdgeOnDepth = 0.5;  // by eye: how deep the eye sees there, against face on
  vec2 faceOn = max(uMaterial.napMeanLight, 0.01);
  return faceOn / mix(faceOn, vec2(1.0), mix(kEdgeOnDepth, 1.0, NoV));
}
