// Draws a ball by ray marching, or as an impostor if it is distant. The ball is drawn twice: first its
// opaque pixels, like any opaque mesh, and then its translucent fringe, blended over the background.
//
// An impostor is the cheap sphere that draws a distant ball. Putty is the rubber in the seam. shaders.js renames each
// library shader's main(), so march.frag becomes marchFrag().
#include "pixel.glsl"

uniform bool uIsFringe;  // True in the draw of the translucent pixels, and false in that of the opaque ones.

vec3 gHit;  // The point that the pixel's ray hit, in the object's frame and in millimetres.

// Replaces the library's depthOf(), to record the point that the ray hit. main() computes its depth later.
float recordHit(vec3 position) {
  gHit = position;
  return 0.0;
}

// This shadePixel() only records its arguments. main() then calls shade() in one place for both the march
// and the impostor, so that the compiler inlines it only once.
#define HOST_SHADES_PIXEL
#include "shade.glsl"

// These hold what the ray found: the surface, its fibres, and the fraction of the pixel that is putty.
Surface gSurface;
Fibres gFibres;
float gPuttyCoverage;

vec4 shadePixel(Surface surface, Fibres fibres, float puttyCoverage, vec3 V) {
  gSurface = surface;
  gFibres = fibres;
  gPuttyCoverage = puttyCoverage;
  return vec4(1.0);
}

#define depthOf recordHit
#include "march.frag"
#include "impostor.frag"

void main() {
  // This loads the instance's camera, finish and spin into the library's variables.
  enterThisBall();
  // isSurelySolid() is true well inside the outline, where no pixel is translucent.
  if (uIsFringe && isSurelySolid(vPosition)) discard;
  // three's lights are gathered where the pixel's ray meets the smooth sphere.
  vec3 position = onBall(vPosition);
  lightAt(position, normalize(position));
  if (isFar()) impostorFrag();
  else marchFrag();
  oColor *= shade(gSurface, gFibres, gPuttyCoverage, toEye(vPosition));
  if ((oColor.a < 0.999) != uIsFringe) discard;
  gl_FragDepth = depthAt(gHit, vPosition);
  // This applies three's clipping, tone mapping and fog. It has nothing to do with the felt's finish.
  finishPixel(gHit);
}
