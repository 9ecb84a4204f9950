// The geometry of a print on a ball or a swatch. Points are in the felt's own frame, in millimetres.
//
// A print is the logo or the name, as an image on the felt. A swatch is a flat, repeating square of felt.
import * as THREE from 'three';

/**
 * @typedef {import('./design.js').Placement} Placement
 * @typedef {import('feltbake').FeltBall} FeltBall
 */

const X = new THREE.Vector3(1, 0, 0);
const Z = new THREE.Vector3(0, 0, 1);
/** A finger may miss a small print by this much. */
const TOUCH_MARGIN_MM = 2;

/** @param {FeltBall} ball Its `radius` is in metres. */
const radiusMmOf = (ball) => 1000 * ball.radius;

/**
 * Returns the rotation that carries the front of the ball to a print's centre. On a swatch it is the identity.
 * @param {FeltBall} ball
 * @param {{xMm: number, yMm: number}} placement
 */
export function rollTo(ball, { xMm, yMm }) {
  const angle = ball.isBall ? Math.hypot(xMm, yMm) / radiusMmOf(ball) : 0;
  return new THREE.Quaternion().setFromAxisAngle(new THREE.Vector3(-yMm, xMm, 0).normalize(), angle);
}

/**
 * Returns the rotation from a print's own axes (x right, y up and z outwards) to the felt's frame.
 * @param {FeltBall} ball
 * @param {Placement} placement
 */
function orientationOf(ball, placement) {
  return rollTo(ball, placement).multiply(new THREE.Quaternion().setFromAxisAngle(Z, THREE.MathUtils.degToRad(placement.angleDeg)));
}

/**
 * Returns whether a point of the felt lies in a print's rectangle, or within the touch margin of it.
 * @param {FeltBall} ball
 * @param {import('./derive.js').Print} print
 * @param {THREE.Vector3} point
 */
export function isOnPrint(ball, { placement, canvas }, point) {
  // On a swatch the origin is 1 mm below the print, so that every point passes the test for the near side (z > 0).
  const origin = ball.isBall ? new THREE.Vector3() : new THREE.Vector3(placement.xMm, placement.yMm, -1);
  const { x, y, z } = point.clone().sub(origin).applyQuaternion(orientationOf(ball, placement).invert());
  const heightMm = placement.widthMm * canvas.height / canvas.width;
  return z > 0 && Math.abs(x) < placement.widthMm / 2 + TOUCH_MARGIN_MM && Math.abs(y) < heightMm / 2 + TOUCH_MARGIN_MM;
}

/**
 * Returns the position of a print after a drag between two points. The print follows the pointer without twisting.
 * @param {FeltBall} ball
 * @param {Placement} placement
 * @param {THREE.Vector3} from
 * @param {THREE.Vector3} to
 * @returns {Partial<Placement>}
 */
export function dragged(ball, placement, from, to) {
  if (!ball.isBall) return { xMm: placement.xMm + to.x - from.x, yMm: placement.yMm + to.y - from.y };
  const drag = new THREE.Quaternion().setFromUnitVectors(from.clone().normalize(), to.clone().normalize());
  const orientation = drag.multiply(orientationOf(ball, placement));
  const centre = Z.clone().applyQuaternion(orientation);
  const [xMm, yMm] = new THREE.Vector2(centre.x, centre.y).setLength(radiusMmOf(ball) * centre.angleTo(Z));
  const right = X.clone().applyQuaternion(rollTo(ball, { xMm, yMm }).invert().multiply(orientation));
  return { xMm, yMm, angleDeg: THREE.MathUtils.radToDeg(Math.atan2(right.y, right.x)) };
}
