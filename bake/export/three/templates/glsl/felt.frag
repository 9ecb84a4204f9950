// The ball, near or far. It is drawn twice: its solid part as any opaque mesh is, and then its
// fringe, blended over whatever lies behind.
#include "pixel.glsl"

uniform bool uIsFringe;

vec3 gHit;

float noteHit(vec3 position) {
  gHit = position;
  return 0.0;
}

// Near or far, a pixel is shaded by the same code, which is then compiled only once.
#define HOST_SHADES_PIXEL
#include "shade.glsl"

Surface gSurface;
Fibres gFibres;
float gPuttyShare;

vec4 shadePixel(Surface surface, Fibres fibres, float puttyShare, vec3 V) {
  gSurface = surface;
  gFibres = fibres;
  gPuttyShare = puttyShare;
  return vec4(1.0);
}

#define depthOf noteHit
#include "march.frag"
#include "impostor.frag"

void main() {
  enterThisBall();
  if (uIsFringe && isSurelySolid(vPosition)) discard;
  vec3 position = onBall(vPosition);
  lightAt(position, normalize(position));
  if (isFar()) impostorFrag();
  else marchFrag();
  oColor *= shade(gSurface, gFibres, gPuttyShare, toEye(vPosition));
  if ((oColor.a < 0.999) != uIsFringe) discard;
  gl_FragDepth = depthAt(gHit, vPosition);
  finishPixel(gHit);
}
