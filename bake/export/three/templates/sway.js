// How the nap answers wind and motion: a damped spring. Its figures are chosen by eye.
import * as THREE from 'three';

/** Air at this speed, in m/s, pushes the nap's top by its whole thickness. */
const FLATTENING_SPEED = 6;
/** In radians a second, and as a share of critical damping. */
const FREQUENCY = 22;
const DAMPING = 0.35;
const LONGEST_STEP = 1 / 240;
/** A longer pause, as in a hidden tab, is cut to this. */
const LONGEST_UPDATE = 0.25;

class Spring {
  value = new THREE.Vector3();
  #speed = new THREE.Vector3();

  /**
   * @param {THREE.Vector3} target
   * @param {number} seconds
   */
  pull(target, seconds) {
    target.clampLength(0, 1);
    const steps = Math.ceil(seconds / LONGEST_STEP);
    const step = seconds / steps;
    for (let i = 0; i < steps; i += 1) {
      const pull = FREQUENCY * FREQUENCY * step;
      this.#speed.multiplyScalar(1 - 2 * DAMPING * FREQUENCY * step).addScaledVector(target, pull).addScaledVector(this.value, -pull);
      this.value.addScaledVector(this.#speed, step);
    }
  }
}

/** Both springs are in the world's frame. */
export class Sway {
  push = new Spring();
  turn = new Spring();
  #seconds = 0;
  /** @type {{place: THREE.Vector3, rotation: THREE.Quaternion} | undefined} */
  #last;

  /**
   * @param {THREE.Object3D} object
   * @param {number} radius
   * @param {THREE.Vector3} wind
   * @param {number} seconds
   */
  update(object, radius, wind, seconds) {
    if (!(seconds > 0)) return;
    const now = { place: object.getWorldPosition(new THREE.Vector3()), rotation: object.getWorldQuaternion(new THREE.Quaternion()) };
    const last = this.#last ?? now;
    this.#last = now;
    this.#seconds += seconds;
    const gust = 1 + 0.3 * Math.sin(5.3 * this.#seconds) + 0.2 * Math.sin(12.7 * this.#seconds);
    const air = last.place.clone().sub(now.place).divideScalar(seconds).addScaledVector(wind, gust);
    // A turn is felt more than a flight, as the nap's own weight trails it.
    const { x, y, z, w } = last.rotation.clone().multiply(now.rotation.clone().invert());
    const trail = new THREE.Vector3(x, y, z).multiplyScalar(Math.sign(w) * 16 * radius / seconds);
    this.push.pull(air.divideScalar(FLATTENING_SPEED), Math.min(seconds, LONGEST_UPDATE));
    this.turn.pull(trail.divideScalar(FLATTENING_SPEED), Math.min(seconds, LONGEST_UPDATE));
  }
}
