// Derives the library's camera and level-of-detail inputs from an engine's matrices. The host turns the
// uniforms that the library marks [per object] into plain variables, and enterBall() sets them.
//
// SWATCH means that the surface is a mesh with its own UVs, and not the ball. SPIN enables motion blur. HIGH selects
// the high quality, which adds self-shadowing. LOFT means that the bake has a loft.
#include "nap.glsl"
#include "view.glsl"

// x: the diameter in pixels below which a ball is an impostor. y: the pixels of diameter for each nap layer.
// z: the ball's diameter in millimetres.
uniform vec3 uDetail;
// x, y: the diameters in pixels between which the loft fades from its map to ribbons.
// z: the fraction of the loft that the ribbons draw at the end of the fade.
uniform vec3 uLoftFade;

mat4 gViewFromObject;  // The object's frame is in millimetres.
mat3 gObjectFromView;  // The inverse of that matrix, for directions.
float gBallPx;  // The ball's diameter on screen.

// Converts a point from the object's frame, in millimetres, to view space.
vec3 inView(vec3 position) { return (gViewFromObject * vec4(position, 1.0)).xyz; }

// Returns whether the ball is small enough on screen to be drawn as an impostor.
bool isFar() { return gBallPx < uDetail.x; }

// Converts a matrix that takes points in metres to one that takes points in millimetres.
mat4 fromMillimetres(mat4 fromMetres) {
  return mat4(0.001 * fromMetres[0], 0.001 * fromMetres[1], 0.001 * fromMetres[2], fromMetres[3]);
}

// Sets the per-object variables for one ball. `blurRotation` is the ball's rotation while the shutter is
// open, as an axis times an angle in view space.
void enterBall(mat4 viewFromObject, mat4 projection, float viewportHeightPx, mat4 finish, vec3 blurRotation) {
  gViewFromObject = viewFromObject;
  gObjectFromView = inverse(mat3(viewFromObject));
  uClipFromObject = projection * viewFromObject;
  float unitsPerPixel = 2.0 / (abs(projection[1][1]) * viewportHeightPx);
  float mmPerUnit = max(length(gObjectFromView[0]), length(gObjectFromView[1]));
  // Only a perspective projection has this element.
  if (projection[2][3] != 0.0) {
    // uEye.w is 1 for a position and 0 for a direction. A pixel's width is uPixelMm.x + uPixelMm.y * distance.
    uEye = vec4(gObjectFromView * -viewFromObject[3].xyz, 1.0);
    uPixelMm = vec2(0.0, unitsPerPixel * mmPerUnit * length(viewFromObject[3].xyz) / max(length(uEye.xyz), 1e-6));
  } else {
    uEye = vec4(normalize(gObjectFromView[2]), 0.0);
    uPixelMm = vec2(unitsPerPixel * mmPerUnit, 0.0);
  }
  // uFinish is the library's matrix of the felt's colours, wear, dirt, dust and water.
  uFinish = finish;
#ifdef SPIN
  // uSpin holds the motion blur's axis in the object's frame (xyz), and its angle in radians (w).
  uSpin = vec4(unitOrZero(gObjectFromView * blurRotation), length(blurRotation));
#endif
  // This is a pinhole camera: the aperture is 0.
  uLens = vec2(0.0, 1.0);
  gBallPx = uDetail.z / pixelMm(vec3(0.0));
  // The layer count follows the rule in viewer/runtime/detail.cpp. It is computed here because each instance has its own size.
  // uNapSize.y is the number of layers in the bake. Standard quality skips one in every kLayersPerSkipped on a ball.
  float layers = ceil(gBallPx / uDetail.y);
#if defined(SWATCH)
  uLayerCount = min(max(layers, kMinMeshLayers), uNapSize.y);
#elif defined(HIGH)
  uLayerCount = min(max(layers, kMinBallLayers), uNapSize.y);
#else
  uLayerCount = min(max(layers, kMinBallLayers), uNapSize.y - floor((uNapSize.y + 0.5) / kLayersPerSkipped));
#endif
#ifdef LOFT
  // This is the fraction of the loft that ribbons draw. Its coverage map draws the rest.
  uLoftShare = isFar() ? 0.0 : uLoftFade.z * smoothstep(uLoftFade.x, uLoftFade.y, gBallPx);
#endif
}

// Returns the rotation from the object's frame to view space at a point with normal N. The library shades
// in the object's frame, which a non-uniform scale shears. This rotation takes N to the true normal, so
// that every light keeps its true angle to the surface.
mat3 viewFromFelt(vec3 N) {
  vec3 T = normalize(cross(N, abs(N.y) < 0.9 ? vec3(0.0, 1.0, 0.0) : vec3(1.0, 0.0, 0.0)));
  vec3 B = cross(N, T);
  mat3 stretch = mat3(gViewFromObject);
  vec3 trueN = normalize(N * gObjectFromView);
  float handedness = determinant(stretch) < 0.0 ? -1.0 : 1.0;
  vec3 trueT = normalize(stretch * T + handedness * cross(stretch * B, trueN));
  return mat3(trueT, handedness * cross(trueN, trueT), trueN) * transpose(mat3(T, B, N));
}

// Returns the point where the view ray through `position` hits the nominal sphere, or passes closest to it.
vec3 onBall(vec3 position) {
  vec3 V = toEye(position);
  vec3 nearest = position - V * dot(position, V);
  return nearest + V * sqrt(max(square(uMaterial.radiusMm) - dot(nearest, nearest), 0.0));
}

// Returns whether the view ray through `position` hits opaque felt even where the relief is lowest.
bool isSurelySolid(vec3 position) {
  float solidMm = uMaterial.radiusMm + uMaterial.heightRangeMm.x - tallestNapMm() - pixelMm(position);
  return length(cross(position, toEye(position))) < solidMm;
}
