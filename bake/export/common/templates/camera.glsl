// From an engine's matrices to what the library needs. Hosts make plain variables of the library's
// uniforms that are marked [per object], and enterBall() sets them.
#include "nap.glsl"
#include "view.glsl"

// In pixels: the size below which a ball is far, and how many call for each layer. Then a ball's width, mm.
uniform vec3 uDetail;
// The sizes between which ribbons take the loft over from its map, and how much of it they then draw.
uniform vec3 uLoftFade;

mat4 gViewFromObject;  // from millimetres
mat3 gObjectFromView;
float gBallPx;

vec3 inView(vec3 position) { return (gViewFromObject * vec4(position, 1.0)).xyz; }

bool isFar() { return gBallPx < uDetail.x; }

mat4 fromMillimetres(mat4 fromMetres) {
  return mat4(0.001 * fromMetres[0], 0.001 * fromMetres[1], 0.001 * fromMetres[2], fromMetres[3]);
}

// `turn` is the spin times the shutter's time, in the view's frame.
void enterBall(mat4 viewFromObject, mat4 projection, float viewportHeightPx, mat4 finish, vec3 turn) {
  gViewFromObject = viewFromObject;
  gObjectFromView = inverse(mat3(viewFromObject));
  uClipFromObject = projection * viewFromObject;
  float perPixel = 2.0 / (abs(projection[1][1]) * viewportHeightPx);
  float mmPerUnit = max(length(gObjectFromView[0]), length(gObjectFromView[1]));
  if (projection[2][3] != 0.0) {
    uEye = vec4(gObjectFromView * -viewFromObject[3].xyz, 1.0);
    uPixelMm = vec2(0.0, perPixel * mmPerUnit * length(viewFromObject[3].xyz) / max(length(uEye.xyz), 1e-6));
  } else {
    uEye = vec4(normalize(gObjectFromView[2]), 0.0);
    uPixelMm = vec2(perPixel * mmPerUnit, 0.0);
  }
  uFinish = finish;
#ifdef SPIN
  uSpin = vec4(unitOrZero(gObjectFromView * turn), length(turn));
#endif
  uLens = vec2(0.0, 1.0);
  gBallPx = uDetail.z / pixelMm(vec3(0.0));
  // As chooseDetail() in feltview.
  float layers = ceil(gBallPx / uDetail.y);
#if defined(SWATCH)
  uLayerCount = min(max(layers, kMinMeshLayers), uNapSize.y);
#elif defined(HIGH)
  uLayerCount = min(max(layers, kMinBallLayers), uNapSize.y);
#else
  uLayerCount = min(max(layers, kMinBallLayers), uNapSize.y - floor((uNapSize.y + 0.5) / kLayersPerSkipped));
#endif
#ifdef LOFT
  uLoftShare = isFar() ? 0.0 : uLoftFade.z * smoothstep(uLoftFade.x, uLoftFade.y, gBallPx);
#endif
}

// The library shades in the object's frame, which a squashed ball shears. This is the rotation that
// takes the normal there to the true one, so that every light keeps its true angle to the surface.
mat3 viewFromFelt(vec3 N) {
  vec3 T = normalize(cross(N, abs(N.y) < 0.9 ? vec3(0.0, 1.0, 0.0) : vec3(1.0, 0.0, 0.0)));
  vec3 B = cross(N, T);
  mat3 stretch = mat3(gViewFromObject);
  vec3 trueN = normalize(N * gObjectFromView);
  float hand = determinant(stretch) < 0.0 ? -1.0 : 1.0;
  vec3 trueT = normalize(stretch * T + hand * cross(stretch * B, trueN));
  return mat3(trueT, hand * cross(trueN, trueT), trueN) * transpose(mat3(T, B, N));
}

// Where the ray through `position` meets the nominal sphere, or comes nearest to it.
vec3 onBall(vec3 position) {
  vec3 V = toEye(position);
  vec3 nearest = position - V * dot(position, V);
  return nearest + V * sqrt(max(square(uMaterial.radiusMm) - dot(nearest, nearest), 0.0));
}

// Whether that ray meets solid felt, however low the relief is there.
bool isSurelySolid(vec3 position) {
  float solidMm = uMaterial.radiusMm + uMaterial.heightRangeMm.x - tallestNapMm() - pixelMm(position);
  return length(cross(position, toEye(position))) < solidMm;
}
