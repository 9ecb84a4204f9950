// Holds a ball's live state, which is all that can change without a new bake, in the uniforms and attributes that the
// shaders read. That is its finish (colours, wear, dirt, dust and water), its prints, its scuff marks and its spin.
import * as THREE from 'three';
import { Finishes, quote } from './finish.js';
import { Marks } from './marks.js';
import { Prints } from './prints.js';

/**
 * Throws unless x, y and z are finite numbers. The error calls the vector `name`.
 * @param {string} name
 * @param {THREE.Vector3Like} vector
 */
function requireVector(name, vector) {
  if (![vector?.x, vector?.y, vector?.z].every(Number.isFinite)) throw new Error(`feltball: ${name} is ${quote(vector)}; it must be a THREE.Vector3 of finite numbers`);
}

const FROZEN_MESSAGE = 'feltball: set(), setAt(), setPrint() and mark() need WebGLRenderer; under another renderer, bake the change';

export class Live {
  // This is the angular velocity in world space, in radians per second.
  spin = new THREE.Vector3();
  // This is how long the shutter is open, in seconds.
  #shutter;
  // This is the contents of feltball.json.
  #description;
  #isInstanced;
  #hasWarned = false;
  #hasChanged = false;
  // This is true under a renderer that cannot run the shaders which show a change.
  #isFrozen = false;

  /**
   * @param {import('./assets.js').Description} description
   * @param {number} [count] The number of instances.
   */
  constructor(description, count) {
    this.#description = description;
    this.#shutter = description.defaults.shutterSeconds;
    this.#isInstanced = count !== undefined;
    this.defines = this.#isInstanced ? ['INSTANCED'] : [];
    this.finishes = new Finishes(description.finish, count ?? 1);
    this.prints = new Prints(description);
    this.marks = new Marks(description);
    this.attributes = {
      instanceFinish: new THREE.InstancedBufferAttribute(this.finishes.matrices, 16),
      instanceSpin: new THREE.InstancedBufferAttribute(new Float32Array(3 * this.finishes.count), 3),
    };
    /** @type {Record<string, THREE.IUniform>} */
    this.uniforms = {
      ...this.prints.uniforms,
      // This is the finish of a ball that is not instanced, packed into a 4x4 matrix.
      uOwnFinish: { value: this.finishes.matrices.subarray(0, 16) },
      // This is the grid of scuffs, packed into one word for each cell.
      uMarks: { value: this.marks.words },
      // This is the rotation while the shutter is open, as an axis times an angle in world space.
      uTurn: { value: new THREE.Vector3() },
      uShutter: { value: 0 },
    };
  }

  get shutter() {
    return this.#shutter;
  }

  set shutter(seconds) {
    if (!(Number.isFinite(seconds) && seconds >= 0)) throw new Error(`feltball: shutter is ${quote(seconds)}; it must be 0 or more seconds`);
    this.#shutter = seconds;
  }

  /** @param {number} index */
  #checkedIndex(index) {
    if (!(Number.isInteger(index) && index >= 0 && index < this.finishes.count)) throw new Error(`feltball: index is ${quote(index)}; it must be from 0 to ${this.finishes.count - 1}`);
    return index;
  }

  /** Makes every later change throw, and reports any earlier one. */
  freeze() {
    if (this.#hasChanged) console.error(FROZEN_MESSAGE);
    this.#isFrozen = true;
  }

  #beginChange() {
    if (this.#isFrozen) throw new Error(FROZEN_MESSAGE);
    this.#hasChanged = true;
  }

  /**
   * @param {THREE.Texture?} texture
   * @param {Partial<import('./prints.js').Placement>?} placement
   */
  setPrint(texture, placement) {
    this.#beginChange();
    this.warnIfOld();
    this.prints.set(texture, placement);
  }

  /** @param {import('./finish.js').Changes} changes */
  setAll(changes) {
    this.#beginChange();
    this.finishes.set(changes, 0, this.finishes.count);
    this.attributes.instanceFinish.needsUpdate = true;
  }

  /**
   * @param {number} index
   * @param {import('./finish.js').Changes} changes
   */
  setAt(index, changes) {
    this.#beginChange();
    this.finishes.set(changes, this.#checkedIndex(index), index + 1);
    this.attributes.instanceFinish.needsUpdate = true;
  }

  /** @param {number} index */
  finishAt(index) {
    return this.finishes.get(this.#checkedIndex(index));
  }

  /** @param {THREE.Vector3Like} spin A Vector3 is kept by reference, so later changes to it take effect. */
  setSpin(spin) {
    requireVector('spin', spin);
    this.spin = spin instanceof THREE.Vector3 ? spin : new THREE.Vector3().copy(spin);
  }

  /**
   * @param {number} index
   * @param {THREE.Vector3} spin
   */
  setSpinAt(index, spin) {
    requireVector('spin', spin);
    this.attributes.instanceSpin.setXYZ(this.#checkedIndex(index), spin.x, spin.y, spin.z).needsUpdate = true;
  }

  /**
   * Adds a scuff to the ball. A strength of 2 equals two marks.
   * @param {THREE.Object3D} ball
   * @param {THREE.Vector3} point A point in world space.
   * @param {number} strength
   */
  mark(ball, point, strength) {
    if (this.#isInstanced) throw new Error('feltball: instances take no marks; give each its wear.amount and wear.dust with setAt()');
    requireVector('the point', point);
    if (!(Number.isFinite(strength) && strength >= 0)) throw new Error(`feltball: strength is ${quote(strength)}; it must be 0 or more`);
    this.#beginChange();
    this.warnIfOld();
    this.marks.add(ball.worldToLocal(new THREE.Vector3().copy(point)).multiplyScalar(1000), strength);
  }

  // Warns once if the export is from before 1.2, whose shaders cannot draw prints, marks or spin.
  warnIfOld() {
    if (!this.#description.lacksLiveFinish || this.#hasWarned) return;
    this.#hasWarned = true;
    console.warn('feltball: this export is from before 1.2, and takes no print, mark or spin: export it again');
  }

  /** Updates the uniforms. It is called before each draw. */
  update() {
    if (this.spin.x || this.spin.y || this.spin.z) this.warnIfOld();
    this.uniforms.uTurn.value.copy(this.spin).multiplyScalar(this.#shutter);
    this.uniforms.uShutter.value = this.#shutter;
    this.prints.update();
  }

  /** @param {Live} source */
  copy(source) {
    this.spin.copy(source.spin);
    this.#shutter = source.#shutter;
    this.#hasChanged = source.#hasChanged;
    for (const part of /** @type {const} */ (['finishes', 'prints', 'marks'])) this[part].copy(/** @type {any} */ (source[part]));
    const spins = this.attributes.instanceSpin;
    spins.set(source.attributes.instanceSpin.array.subarray(0, spins.array.length));
    for (const attribute of Object.values(this.attributes)) attribute.needsUpdate = true;
  }
}
