// What setPrint() and mark() put on the felt. prints.js and marks.js fill in the uniforms.
#include "look.glsl"

// On a model, where this place was when it was baked, and which way it faced.
vec3 gRestMm;
vec3 gRestNormal;

uniform highp sampler2D uPrint0;
uniform highp sampler2D uPrint1;
// Two for each print, as it may be on both panels. The columns are:
//   rightward, and the centre's x;  upward, and the centre's y;  outward, and the opacity;
//   the width and height in mm, log2 of the texels in a mm, and 1 if the texels are premultiplied sRGB.
uniform mat4 uPrintFrames[4];

// As Surface::offsetInPrintMm() in the baker.
vec2 offsetInPrintMm(mat4 frame, Site site) {
#if defined(MODEL)
  const vec2 kOffThePrintMm = vec2(1e6);
  return dot(gRestNormal, frame[2].xyz) > 0.0 ? (gRestMm.xy - vec2(frame[0].w, frame[1].w)) * mat2(frame) : kOffThePrintMm;
#elif defined(SWATCH)
  vec2 across = fract(vec2(site.uv.x, 1.0 - site.uv.y) - vec2(frame[0].w, frame[1].w) / uMaterial.mapSizeMm) - 0.5;
  return across * uMaterial.mapSizeMm * mat2(frame);
#else
  vec3 local = site.N * mat3(frame);
  float sine = max(length(local.xy), 1e-6);
  return local.xy * (uMaterial.radiusMm * angleOf(sine, local.z) / sine);
#endif
}

// How far ink has run along the fibres: two waves, each put out of step by a third. By eye.
vec2 bleedMm(vec2 placeMm) {
  const vec2 kHeightsMm = vec2(0.05, 0.06);
  const vec3 kWavesPerMm = vec3(7.3, 2.7, 1.3);  // radians
  const float kStaggerRad = 5.0;
  vec2 stagger = kStaggerRad * sin(kWavesPerMm.z * vec2(placeMm.x + placeMm.y, placeMm.y - 0.7 * placeMm.x));
  return kHeightsMm.x * sin(kWavesPerMm.x * placeMm.yx + stagger) + kHeightsMm.y * sin(kWavesPerMm.y * placeMm + stagger.yx);
}

vec4 printed(highp sampler2D picture, mat4 front, mat4 back, Site site, float texelMm) {
  const vec2 kInk = vec2(0.012, 0.93);  // as in the baker: the darkest, and its range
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
  vec4 texel = textureLod(picture, 0.5 + offsetMm / front[3].xy, log2(texelMm) + front[3].z + kLodBias);
  vec3 encoded = texel.rgb / max(texel.a, 1e-3);
  // A cubic that follows sRGB's curve to 0.002.
  vec3 color = front[3].w > 0.0 ? encoded * (encoded * (encoded * 0.3053 + 0.6822) + 0.0125) : texel.rgb;
  return vec4(kInk.x + kInk.y * min(color, 1.0), 1.0) * (texel.a * inside.x * inside.y * front[2].w);
}

vec4 hostPrint(Site site, float footprint) {
  const float kInkBleedMm = 0.2;  // by eye: no edge on felt is sharper
#ifdef MODEL
  float texelMm = max(exp2(footprint) * site.mapMm.x, kInkBleedMm);
#else
  float texelMm = max(exp2(footprint - mapFootprint(1.0, 1.0)), kInkBleedMm);
#endif
  vec4 over = printed(uPrint1, uPrintFrames[2], uPrintFrames[3], site, texelMm);
  return over + printed(uPrint0, uPrintFrames[0], uPrintFrames[1], site, texelMm) * (1.0 - over.a);
}

#ifdef INSTANCED
float hostScuff(Site site) { return 0.0; }
#else
// A grid over the surface. Each cell is one word, with a byte for each of its corners.
const int kMarkCells = 16;
uniform highp uvec4 uMarks[kMarkCells * kMarkCells / 4];

float hostScuff(Site site) {
#if defined(MODEL)
  vec2 place = 0.5 + 0.5 * octahedralFromDirection(gRestMm);
#elif defined(SWATCH)
  vec2 place = site.uv;
#else
  vec2 place = 0.5 + 0.5 * octahedralFromDirection(site.N);
#endif
  place = clamp(place, 0.0, 0.9999) * float(kMarkCells);
  int cell = int(place.x) + kMarkCells * int(place.y);
  vec4 corners = vec4(uvec4(uMarks[cell >> 2][cell & 3]) >> uvec4(0u, 8u, 16u, 24u) & 255u);
  vec2 row = mix(corners.xy, corners.zw, fract(place.y));
  return mix(row.x, row.y, fract(place.x)) / 255.0;
}
#endif
