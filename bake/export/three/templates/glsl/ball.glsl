// Defines enterThisBall(), which loads the transform, tint, finish and spin of the ball being drawn.
// Instances pass these to the fragment shader in varyings that are not `flat`, because a flat varying costs
// ANGLE a new index buffer for each draw on Metal, and a geometry shader on Direct3D.
//
// The finish is the felt's colours, wear, dirt, dust and water.
//
// INSTANCED means that one draw call holds many balls. FRAGMENT is defined in the fragment shader. NEAREST is the
// number of instances that get loose fibres, and is defined only when those fibres are drawn.
#include "camera.glsl"

uniform float uViewportPx;  // The viewport's height.
uniform vec3 uTurn;         // The rotation while the shutter is open, as an axis times an angle in world space.
vec3 gTint;                 // The instance's colour, which multiplies the whole felt.

// three declares these two matrices only in vertex shaders. VARYING lets both shaders share one list of varyings.
#ifdef FRAGMENT
uniform mat4 projectionMatrix;
uniform mat4 modelViewMatrix;
#define VARYING in
#else
#define VARYING out
#endif

// Sets the library's variables for one ball. `viewFromObject` takes points in metres.
void enterInstance(mat4 viewFromObject, vec3 tint, mat4 finish, vec3 blurRotation) {
  gTint = tint;
  // enterBall() derives the library's camera and level of detail from these values.
  enterBall(fromMillimetres(viewFromObject), projectionMatrix, uViewportPx, finish, mat3(viewMatrix) * blurRotation);
}

#if !defined(INSTANCED)
uniform mat4 uOwnFinish;  // The finish of a ball that is not instanced. enterBall() copies it to the library's uFinish.

void enterThisBall() { enterInstance(modelViewMatrix, vec3(1.0), uOwnFinish, uTurn); }
#elif defined(NEAREST)
// Fibres are drawn for only the few balls that are largest on screen.
// These arrays hold each such ball's instance matrix, colour, finish and motion-blur rotation.
uniform mat4 uNearest[NEAREST];
uniform vec3 uNearestTints[NEAREST];
uniform mat4 uNearestFinishes[NEAREST];
uniform vec3 uNearestTurns[NEAREST];
VARYING float vNearest;  // The index into those arrays, plus 0.5 so that it survives interpolation.

void enterThisBall() {
#ifndef FRAGMENT
  vNearest = float(gl_InstanceID) + 0.5;
#endif
  int i = int(vNearest);
  enterInstance(modelViewMatrix * uNearest[i], uNearestTints[i], uNearestFinishes[i], uTurn + uNearestTurns[i]);
}
#else
// These varyings carry the instance's transform, colour, finish and motion-blur rotation.
VARYING mat3x4 vViewFromObject;  // The first three rows of the matrix.
VARYING vec3 vTint;
VARYING mat4 vFinish;
VARYING vec3 vTurn;
#ifndef FRAGMENT
uniform float uShutter;  // How long the shutter is open, in seconds.
in mat4 instanceFinish;  // The instance's finish, packed by finish.js.
in vec3 instanceSpin;    // The instance's angular velocity in world space, in radians per second.
#endif

void enterThisBall() {
#ifndef FRAGMENT
  vViewFromObject = mat3x4(transpose(modelViewMatrix * instanceMatrix));
  vFinish = instanceFinish;
  vTurn = uTurn + uShutter * instanceSpin;
#ifdef USE_INSTANCING_COLOR
  vTint = instanceColor;
#else
  vTint = vec3(1.0);
#endif
#endif
  enterInstance(transpose(mat4(vViewFromObject)), vTint, vFinish, vTurn);
}
#endif
