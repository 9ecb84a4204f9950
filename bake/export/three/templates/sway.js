// Makes the nap (the felt's dense layer of fibres) sway with wind and motion, as a damped spring. The constants were tuned by eye.
import * as THREE from 'three';

/** Air at this speed, in m/s, displaces the top of the nap by the nap's whole thickness. */
const FLATTENING_SPEED = 6;
/** The spring's natural frequency, in radians per second. */
const FREQUENCY = 22;
// A ratio below 1 lets the spring overshoot before it settles.
const DAMPING_RATIO = 0.35;
/** The longest integration step, in seconds. */
const MAX_STEP = 1 / 240;
/** A longer pause, as in a hidden tab, is shortened to this many seconds. */
const MAX_UPDATE = 0.25;
/** Rotation sways the nap more than translation does. With this gain, it counts 8 times as much. */
const ROTATION_GAIN = 16;

class Spring {
  // This is the displacement of the nap's top, as a fraction of the nap's thickness.
  value = new THREE.Vector3();
  #velocity = new THREE.Vector3();

  /**
   * Moves the spring towards `target` for this long, by semi-implicit Euler steps.
   * @param {THREE.Vector3} target
   * @param {number} seconds
   */
  advance(target, seconds) {
    target.clampLength(0, 1);
    const steps = Math.ceil(seconds / MAX_STEP);
    const step = seconds / steps;
    for (let i = 0; i < steps; i += 1) {
      const stiffness = FREQUENCY * FREQUENCY * step;
      this.#velocity.multiplyScalar(1 - 2 * DAMPING_RATIO * FREQUENCY * step).addScaledVector(target, stiffness).addScaledVector(this.value, -stiffness);
      this.value.addScaledVector(this.#velocity, step);
    }
  }
}

/** One spring follows the air's flow, and one the object's rotation. Both are in world space. */
export class Sway {
  linear = new Spring();
  angular = new Spring();
  // This is the total time so far, which drives the gusts.
  #seconds = 0;
  /**
   * This is the object's pose in world space at the previous update.
   * @type {{position: THREE.Vector3, rotation: THREE.Quaternion} | undefined}
   */
  #last;

  /**
   * @param {THREE.Object3D} object
   * @param {number} radius The object's radius, in metres.
   * @param {THREE.Vector3} wind The wind's velocity, in metres per second.
   * @param {number} seconds
   */
  update(object, radius, wind, seconds) {
    if (!(seconds > 0)) return;
    const now = { position: object.getWorldPosition(new THREE.Vector3()), rotation: object.getWorldQuaternion(new THREE.Quaternion()) };
    const last = this.#last ?? now;
    this.#last = now;
    this.#seconds += seconds;
    // Two sine waves of unrelated frequencies make the wind gust.
    const gust = 1 + 0.3 * Math.sin(5.3 * this.#seconds) + 0.2 * Math.sin(12.7 * this.#seconds);
    const air = last.position.clone().sub(now.position).divideScalar(seconds).addScaledVector(wind, gust);
    // The vector part of this quaternion is about half of the rotation since the last update, reversed.
    const { x, y, z, w } = last.rotation.clone().multiply(now.rotation.clone().invert());
    const drag = new THREE.Vector3(x, y, z).multiplyScalar(Math.sign(w) * ROTATION_GAIN * radius / seconds);
    this.linear.advance(air.divideScalar(FLATTENING_SPEED), Math.min(seconds, MAX_UPDATE));
    this.angular.advance(drag.divideScalar(FLATTENING_SPEED), Math.min(seconds, MAX_UPDATE));
  }
}
