// Which ball of a draw call this is. Instances hand theirs on in varyings that are not `flat`: those
// cost ANGLE a new index buffer at each draw on Metal, and a geometry shader on Direct3D.
#include "camera.glsl"

uniform float uViewportPx;  // its height
uniform vec3 uTurn;         // in the world: the spin, times the shutter's time
vec3 gTint;

#ifdef FRAGMENT
uniform mat4 projectionMatrix;
uniform mat4 modelViewMatrix;
#define HANDED_ON in
#else
#define HANDED_ON out
#endif

// `viewFromObject` takes metres.
void enterInstance(mat4 viewFromObject, vec3 tint, mat4 finish, vec3 turn) {
  gTint = tint;
  enterBall(fromMillimetres(viewFromObject), projectionMatrix, uViewportPx, finish, mat3(viewMatrix) * turn);
}

#if !defined(INSTANCED)
uniform mat4 uOwnFinish;

void enterThisBall() { enterInstance(modelViewMatrix, vec3(1.0), uOwnFinish, uTurn); }
#elif defined(NEAREST)
// Fibres are drawn for only the few balls that are largest on screen.
uniform mat4 uNearest[NEAREST];
uniform vec3 uNearestTints[NEAREST];
uniform mat4 uNearestFinishes[NEAREST];
uniform vec3 uNearestTurns[NEAREST];
HANDED_ON float vNearest;

void enterThisBall() {
#ifndef FRAGMENT
  vNearest = float(gl_InstanceID) + 0.5;
#endif
  int i = int(vNearest);
  enterInstance(modelViewMatrix * uNearest[i], uNearestTints[i], uNearestFinishes[i], uTurn + uNearestTurns[i]);
}
#else
HANDED_ON mat3x4 vViewFromObject;  // its rows
HANDED_ON vec3 vTint;
HANDED_ON mat4 vFinish;
HANDED_ON vec3 vTurn;
#ifndef FRAGMENT
uniform float uShutter;
in mat4 instanceFinish;
in vec3 instanceSpin;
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
