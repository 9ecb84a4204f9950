// Draws the prints and scuffs that setPrint() and mark() add. prints.js and marks.js fill in the uniforms.
//
// A Site is a surface point with its tangent frame and map coordinates. A panel is one of the ball's two pieces of
// felt. A `footprint` is the log2 of a filter's width, as a fraction of the map's width.
//
// SWATCH means that the mesh has its own UVs, as a flat swatch of felt or a model does, and MODEL that it is a model.
// With neither, it is the ball. INSTANCED means that one draw call holds many balls.
#include "look.glsl"

// On a model, these are the point's position and normal in the baked pose.
vec3 gRestMm;
vec3 gRestNormal;

// These are the images of the two prints. The second is drawn over the first.
uniform highp sampler2D uPrint0;
uniform highp sampler2D uPrint1;
// Each print has two matrices, because it may be on both panels. Their columns are:
//   0: the print's right vector, and in w its centre's x
//   1: its up vector, and in w its centre's y
//   2: its outward vector, and in w its opacity
//   3: its width and height in millimetres, log2 of its texels per millimetre, and 1 if they are premultiplied sRGB
uniform mat4 uPrintFrames[4];

// Returns the offset of `site` from the print's centre, in the print's axes, as the baker does for a decal.
vec2 offsetInPrintMm(mat4 frame, Site site) {
#if defined(MODEL)
  const vec2 kOutsidePrintMm = vec2(1e6);  // An offset that misses any print, for faces that point away from it.
  return dot(gRestNormal, frame[2].xyz) > 0.0 ? (gRestMm.xy - vec2(frame[0].w, frame[1].w)) * mat2(frame) : kOutsidePrintMm;
#elif defined(SWATCH)
  vec2 offsetUv = fract(vec2(site.uv.x, 1.0 - site.uv.y) - vec2(frame[0].w, frame[1].w) / uMaterial.mapSizeMm) - 0.5;
  return offsetUv * uMaterial.mapSizeMm * mat2(frame);
#else
  vec3 local = site.N * mat3(frame);
  float sine = max(length(local.xy), 1e-6);
  return local.xy * (uMaterial.radiusMm * angleOf(sine, local.z) / sine);
#endif
}

// Returns an offset that imitates ink bleeding along the fibres. It is the sum of two sine waves whose
// phases a third wave modulates. The constants were tuned by eye.
vec2 bleedMm(vec2 pointMm) {
  const float kFineAmplitudeMm = 0.05;
  const float kFineRadPerMm = 7.3;
  const float kCoarseAmplitudeMm = 0.06;
  const float kCoarseRadPerMm = 2.7;
  const float kPhaseAmplitudeRad = 5.0;
  const float kPhaseRadPerMm = 1.3;
  vec2 phase = kPhaseAmplitudeRad * sin(kPhaseRadPerMm * vec2(pointMm.x + pointMm.y, pointMm.y - 0.7 * pointMm.x));
  return kFineAmplitudeMm * sin(kFineRadPerMm * pointMm.yx + phase) + kCoarseAmplitudeMm * sin(kCoarseRadPerMm * pointMm + phase.yx);
}

// Returns one print's linear ink at `site`, premultiplied by its coverage. `texelMm` is the filter width.
vec4 samplePrint(highp sampler2D image, mat4 front, mat4 back, Site site, float texelMm) {
  if (front[2].w == 0.0) return vec4(0.0);
#ifdef MODEL
  vec3 N = gRestNormal;
#else
  vec3 N = site.N;
#endif
  mat4 frame = dot(N, front[2].xyz - back[2].xyz) >= 0.0 ? front : back;
  vec2 offsetMm = offsetInPrintMm(frame, site);
  offsetMm += bleedMm(offsetMm);
  vec2 inside = clamp((0.5 * front[3].xy - abs(offsetMm)) / texelMm + 0.5, 0.0, 1.0);
  vec4 texel = textureLod(image, 0.5 + offsetMm / front[3].xy, log2(texelMm) + front[3].z + kLodBias);
  vec3 encoded = texel.rgb / max(texel.a, 1e-3);
  // This cubic approximates the sRGB decoding curve to within 0.002.
  vec3 color = front[3].w > 0.0 ? encoded * (encoded * (encoded * 0.3053 + 0.6822) + 0.0125) : texel.rgb;
  // Real ink is neither pure black nor pure white, so the colour is mapped into a narrower range.
  return vec4(kDarkestInk + kInkRange * min(color, 1.0), 1.0) * (texel.a * inside.x * inside.y * front[2].w);
}

// Returns the ink of both prints at `site`, premultiplied by its coverage. The library calls this function.
vec4 hostPrint(Site site, float footprint) {
  const float kInkBleedMm = 0.2;  // The width of the sharpest edge that felt can hold. Tuned by eye.
#ifdef MODEL
  float texelMm = max(exp2(footprint) * site.mapMm.x, kInkBleedMm);
#else
  float texelMm = max(exp2(footprint - mapFootprint(1.0, 1.0)), kInkBleedMm);
#endif
  vec4 over = samplePrint(uPrint1, uPrintFrames[2], uPrintFrames[3], site, texelMm);
  return over + samplePrint(uPrint0, uPrintFrames[0], uPrintFrames[1], site, texelMm) * (1.0 - over.a);
}

// hostScuff() returns how scuffed `site` is, from 0 to 1. The library calls it, and instances have no scuffs.
#ifdef INSTANCED
float hostScuff(Site site) { return 0.0; }
#else
// Scuffs are stored in a grid over the surface. Each cell is a 32-bit word, with a byte for each of its corners.
const int kMarkCells = 16;  // The number of cells along each side of the grid.
uniform highp uvec4 uMarks[kMarkCells * kMarkCells / 4];  // The cells in row order, four to a vector.

float hostScuff(Site site) {
#if defined(MODEL)
  vec2 gridUv = 0.5 + 0.5 * octahedralFromDirection(gRestMm);
#elif defined(SWATCH)
  vec2 gridUv = site.uv;
#else
  vec2 gridUv = 0.5 + 0.5 * octahedralFromDirection(site.N);
#endif
  gridUv = clamp(gridUv, 0.0, 0.9999) * float(kMarkCells);
  int cell = int(gridUv.x) + kMarkCells * int(gridUv.y);
  vec4 corners = vec4(uvec4(uMarks[cell >> 2][cell & 3]) >> uvec4(0u, 8u, 16u, 24u) & 255u);
  vec2 row = mix(corners.xy, corners.zw, fract(gridUv.y));
  return mix(row.x, row.y, fract(gridUv.x)) / 255.0;
}
#endif
