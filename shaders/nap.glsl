// Marches a ray through the nap's layers, front to back, and accumulates the fibres that it meets. Shading is linear
// in these sums, so shading them once equals shading every layer, however the ray is divided into segments.
//
// A Site is a surface point with its tangent frame and map coordinates.
#include "site.glsl"

// The number of layers above the mat (the nap's opaque bottom layer) to step through. If the bake has more layers
// than this, each step represents several of them.
uniform float uLayerCount;  // [per object]

// The fibres that a ray has met so far. The sums are weighted by the fraction of the pixel that each fibre covers.
struct Fibres {
  float transmittance;  // The fraction of the pixel that no fibre has covered yet.
  vec2 sky;             // x: the sum of sky visibility. y: the sum of its fourth power, for the topmost fibres.
  vec2 direction;       // The sum of fibre directions, as double angles in the tile's frame, weighted like sky.y.
  float aboveInk;       // The coverage of fibres that stand too high for the print to reach.
  float travelMm;       // The sum of distances along the ray.
  float imprint;        // The marks that the mat's fibres have pressed into the putty; 0 on average.
  vec3 floorUvLod;      // xy: the tile coordinates where the ray hit the nap's floor. z: the mip level there.
  float loftPath;       // The length of the ray's path through the loft, in loft thicknesses.
};

// The initial state of a ray. The mip level of 16 selects the coarsest mip if the ray never hits the floor.
const Fibres kNoFibres = Fibres(1.0, vec2(0.0), vec2(0.0), 0.0, 0.0, 0.0, vec3(0.0, 0.0, 16.0), 0.0);

// Below this transmittance, nothing further along the ray can change the pixel.
const float kOpaque = 0.015;

// A straight segment of a ray. `altitude`, `density` and `travelMm` hold the value at its start in x, and at its end
// in y.
struct Crossing {
  vec2 altitude;  // 0 on the nap's floor, and 1 at its top.
  vec2 density;   // The fibre density, relative to the baked tile.
  vec2 travelMm;  // The distance along the ray.
  vec2 napFrom;   // The tile coordinates at the start.
  vec2 napTo;     // The tile coordinates at the end.
  float napMm;    // The nap's thickness.
};

// The values that are constant along one pixel's ray.
struct NapView {
  vec2 lay;   // The lay, as a double angle in the tile's frame. Its length is the lay's strength.
  float lod;  // The mip level of the tile.
  float NoV;  // The cosine of the angle between the surface's normal and the direction to the eye.
};

// Returns the lay as a double angle in the tile's frame. `guide` is a texel of uGuideMap, and `napAxis` is the tile's
// u axis.
vec2 layInTile(vec4 guide, Site site, vec3 napAxis) {
  // unbias() decodes signed 8-bit values, and site.mapMm.y is negative where the map is mirrored.
  vec2 lay = unbias(guide.rg) * vec2(1.0, sign(site.mapMm.y));
  vec2 axis = doubleAngle(vec2(dot(napAxis, site.east), dot(napAxis, cross(site.N, site.east))));
  return vec2(dot(axis, lay), axis.y * lay.x - axis.x * lay.y);
}

// Returns the lay as a vector in the object's frame. Its squared length is the lay's strength.
vec3 layInObject(vec4 guide, Site site) {
  vec2 lay = unbias(guide.rg);
  vec2 along = halfAngle(lay);
  along *= sqrt(length(lay) / max(dot(along, along), 1e-12));
  return along.x * site.east + along.y * cross(site.N, site.east);
}

// Samples the guide map, which holds the lay (rg), a coarse height (b) and the panel (a).
vec4 guideAt(Site site, float footprint) { return textureLod(uGuideMap, site.uv, footprint + uMapLevels.w); }

// Returns the nap tile's mip level for a filter that is `widthMm` wide. `zoom` is the texture's magnification.
float napLod(float widthMm, float zoom) { return log2(widthMm / (zoom * uMaterial.napTileMm)) + uNapSize.x; }

// Composites one layer's fibres, whose opacity is `alpha`, behind those that the ray has already met. The other
// arguments are the layer's sky visibility, its fibres' direction as a double angle, the fraction of them that ink
// cannot reach, and its distance along the ray.
void gather(inout Fibres fibres, float alpha, float sky, vec2 direction, float aboveInk, float travelMm) {
  float weight = fibres.transmittance * alpha;
  float topmost = square(square(sky));
  fibres.transmittance -= weight;
  fibres.sky += weight * vec2(sky, topmost);
  fibres.direction += weight * topmost * direction;
  fibres.aboveInk += weight * aboveInk;
  fibres.travelMm += weight * travelMm;
}

// The tile stores each layer's coverage as seen from straight above. Seen from the side, fibres that lie flat cover
// 2/π as much on average.
const float kSideOnCoverage = 0.64;

// Returns the factor on a layer's coverage at this view angle, which is 1 from straight above.
float projectedCoverage(float NoV) { return mix(kSideOnCoverage, 1.0, NoV * NoV); }

// Returns a factor that thins the layers toward the silhouette. Seen edge on, flat layers would end in a hard line,
// so the strays draw the silhouette instead. The constants are tuned by eye.
float outlineFade(float NoV) {
  const float kEdgeOnOpacity = 0.22;  // The factor at NoV = 0.
  const float kOpacityPerNoV2 = 5.0;  // The growth of the factor with NoV².
  // napUpright is the sine of the fibres' elevation, so upright fibres are not thinned.
  return min(kEdgeOnOpacity + kOpacityPerNoV2 * square(NoV) + uMaterial.napUpright, 1.0);
}

// These constants are tuned by eye. Deep layers switch to a coarser mip first, so that the change of mip level does
// not show as one ring on the ball.
const float kFloorLodBias = 0.28;        // The mip bias on the nap's floor.
const float kLodBiasPerAltitude = -0.6;  // The change in mip bias from the floor to the top.
const float kFloorAboveInk = -0.45;      // The fraction of unprinted fibres on the floor, before clamping.
const float kAboveInkPerAltitude = 3.0;  // The change in that fraction from the floor to the top.

// Adds the fibres along one segment of a ray to `fibres`. This is a one-dimensional grid traversal (DDA) over
// uLayerCount cells of altitude, in which `s` runs from 0 at the segment's start to 1 at its end.
void crossNap(inout Fibres fibres, Crossing ray, NapView view) {
  // `start` is the segment's first altitude and `rise` is its change in altitude, both counted in cells.
  float start = ray.altitude.x * uLayerCount;
  float rise = ray.altitude.y * uLayerCount - start;
  float isRising = rise > 0.0 ? 1.0 : 0.0;
  float stepSign = 2.0 * isRising - 1.0;
  float perRise = stepSign / max(abs(rise), 1e-4);  // The bound lets a level ray leave its cell too.
  // These are the values of `s` at which the ray enters (x) and leaves (y) the nap.
  vec2 bounds = (vec2(1.0 - isRising, isRising) * uLayerCount - start) * perRise;
  float s = max(bounds.x, 0.0);
  float end = min(bounds.y, 1.0);
  if (s >= end) return;

  float coverageScale = projectedCoverage(view.NoV) * outlineFade(view.NoV);
  // This is the segment's length, in layers at the baked density. uNapSize.y is the number of layers above the mat.
  vec2 thickness = ray.density * ((ray.travelMm.y - ray.travelMm.x) * uNapSize.y / ray.napMm * coverageScale);
  float cell = clamp(floor(start + rise * s), 0.0, uLayerCount - 1.0) + 0.5;
  // x is the altitude of the current cell's centre, and y is the value of `s` at which the ray leaves the cell.
  vec2 inCell = vec2(cell / uLayerCount, (cell + 0.5 * stepSign - start) * perRise);
  // This is the change in `inCell` from one cell to the next.
  vec2 perCell = vec2(stepSign / uLayerCount, stepSign * perRise);
  do {
    float altitude = inCell.x;
    float next = clamp(inCell.y, s, end);
    float middle = 0.5 * (s + next);
    vec3 texCoord = vec3(mix(ray.napFrom, ray.napTo, middle), ceil(altitude * uNapSize.y - 0.01));
    vec4 texel = textureLod(uNapLayers, texCoord, view.lod + kLodBias + kFloorLodBias + kLodBiasPerAltitude * altitude);
    // The texel holds the coverage (r), and the direction (gb) and sky visibility (a), which are both multiplied by it.
    vec2 direction = unbias(texel.gb);
    // Strands along the lay are thickened, and strands across it are thinned. This aligns the visible fibres with the
    // direction map, and reveals different strands in each repeat of the tile.
    float coverage = clamp01(texel.r + dot(direction, view.lay));
    // This is the length of the ray inside this cell, in layers.
    float path = mix(thickness.x, thickness.y, middle) * (next - s);
    // This is a Padé approximation of 1 - (1 - coverage)^path.
    float alpha = min(path * coverage / (1.0 + 0.5 * coverage * (path - 1.0)), 1.0);
    float perCoverage = 1.0 / max(texel.r, 0.002);
    gather(fibres, alpha, min(texel.a * perCoverage, 1.0), direction * perCoverage,
           clamp01(kFloorAboveInk + kAboveInkPerAltitude * altitude), mix(ray.travelMm.x, ray.travelMm.y, middle));
    s = next;
    inCell += perCell;
  } while (s < end && fibres.transmittance > kOpaque);
}

// The path of a level ray through the loft of a tennis ball, in loft thicknesses. It is sqrt(2π radius / height),
// times 2/π because the fibres are seen from the side.
const float kLevelLoftPath = 11.0;

// Returns Fibres.loftPath for a ray that hits the felt.
float loftPathAt(float NoV) {
  return projectedCoverage(NoV) / (NoV + (1.0 - NoV) * (kSideOnCoverage / kLevelLoftPath));
}

// Returns Fibres.loftPath for a ray that passes `heightMm` above the felt. The loft thins exponentially with height.
float loftPathOver(float heightMm, float pixelWidthMm) {
  // Stops a shaggy ball from swelling as its strays fade out. Tuned by eye.
  const float kMaxHazeMm = 0.8;
  // The haze that motion-blurred strays add, relative to the loft's. Measured on averaged still frames.
  const float kBlurredStrayHaze = 0.9;
  // hazeMm(), below, is the height over which the haze of loose fibres thins by 1/e.
  float strays = kBlurredStrayHaze * strayOpacity(pixelWidthMm) * (1.0 - ribbonSpinFade());
  return kLevelLoftPath * (1.0 + strays) * exp(-max(heightMm, 0.0) / min(hazeMm(pixelWidthMm), kMaxHazeMm));
}

// Returns Fibres.loftPath for a ray that misses a ball. It passes `rayHeightMm` above the nominal sphere, over felt
// with this `relief`. The result fades to 0 at the top of the haze.
float hazePathOver(float rayHeightMm, Relief relief, float pixelWidthMm) {
  const float kFadeMm = 0.333;  // The distance over which it fades.
  // napSink is the fraction of the nap that lies below the felt's visible surface, where the loft starts.
  return loftPathOver(rayHeightMm - relief.floorMm - uMaterial.napSink * relief.napMm, pixelWidthMm) *
         clamp01((hazeTopMm(pixelWidthMm) - rayHeightMm) / kFadeMm);
}

// Ends the ray on the nap's floor, at the tile coordinates `napUv`. `putty` is the fraction of the floor there that is
// putty, and the rest is the mat. Returns the fraction of the pixel that shows putty.
float reachFloor(inout Fibres fibres, vec2 napUv, float putty, NapView view) {
  // Light from the mat is blurred on its way out, so its finest level is never needed.
  vec4 texel = textureLod(uNapLayers, vec3(napUv, 0.0), max(view.lod, 1.0));
  vec2 direction = unbias(texel.gb);
  gather(fibres, 1.0 - putty, texel.a, direction, 0.0, 0.0);
  fibres.floorUvLod = vec3(napUv, view.lod);
  fibres.loftPath = loftPathAt(view.NoV);
  fibres.imprint = direction.x + direction.y;
  float weight = fibres.transmittance;
  fibres.transmittance = 0.0;
  return weight;
}

// Returns the mean of Fibres.sky over a large area of felt: the sky visibility (x), and its fourth power (y), which is
// high only on the topmost fibres. Toward the silhouette, only the top fibres are visible.
vec2 meanSky(float NoV) {
  const float kEdgeOnDepth = 0.5;  // How deep the eye sees edge on, relative to face on. Tuned by eye.
  // napMeanLight holds the mean sky visibility seen from above, and the mean of its fourth power.
  vec2 faceOn = max(uMaterial.napMeanLight, 0.01);
  return faceOn / mix(faceOn, vec2(1.0), mix(kEdgeOnDepth, 1.0, NoV));
}
