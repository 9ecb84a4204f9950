// Textures printed on the felt, placed as a config's decals are. glsl/overlays.glsl draws them.
import * as THREE from 'three';
import { quote, unknownKey } from './finish.js';

/**
 * @typedef {{panel: string, xMm: number, yMm: number, widthMm: number, angleDeg: number, opacity: number}} Placement
 * @typedef {{texture: THREE.Texture, placement: Placement}} Print
 * @typedef {import('./assets.js').Description} Description
 */

/** Each takes a texture unit, and a model with bones has no more to spare. */
const SLOTS = 2;
/** @type {Placement} */
const STANDARD = { panel: 'front', xMm: 0, yMm: 0, widthMm: 30, angleDeg: 0, opacity: 1 };
const PANELS = ['front', 'back', 'both'];

/** @type {WeakMap<THREE.Texture, {copy: THREE.Texture, version: number, size: string}>} */
const copies = new WeakMap();

/** @param {any} image */
const sizeOf = (image) => [image?.videoWidth || image?.naturalWidth || image?.width || 0, image?.videoHeight || image?.naturalHeight || image?.height || 0];

/**
 * What to sample for `texture`. A picture or a canvas is sRGB whatever its `colorSpace` says, and needs
 * premultiplied mips, or its edges would darken; so it goes through a copy, which all balls share.
 * @param {THREE.Texture} texture
 */
function sampled(texture) {
  const { image } = /** @type {{image: any}} */ (texture);
  if (!(image?.getContext || image?.tagName === 'IMG')) return texture;
  const kept = copies.get(texture) ?? { copy: Object.assign(new THREE.Texture(), { premultiplyAlpha: true }), version: -1, size: '' };
  if (!copies.has(texture)) texture.addEventListener('dispose', () => kept.copy.dispose());
  copies.set(texture, kept);
  if (kept.version !== texture.version) {
    // three cannot resize a texture that it has uploaded.
    if (kept.size !== String(sizeOf(image))) kept.copy.dispose();
    Object.assign(kept, { version: texture.version, size: String(sizeOf(image)) });
    Object.assign(kept.copy, { image, needsUpdate: true });
  }
  return kept.copy;
}

/**
 * @param {Partial<Placement>} given
 * @returns {Placement}
 */
function checked(given) {
  const placement = { ...STANDARD, ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)) };
  for (const [key, value] of Object.entries(placement)) {
    if (!Object.hasOwn(STANDARD, key)) throw unknownKey(key, Object.keys(STANDARD));
    const number = Number.isFinite(value) ? Number(value) : NaN;
    /** @type {Record<string, [boolean, string]>} */
    const rules = {
      panel: [PANELS.includes(String(value)), `one of ${PANELS.join(', ')}`],
      widthMm: [number > 0, 'a number over 0'],
      opacity: [number >= 0 && number <= 1, 'a number from 0 to 1'],
    };
    const [isValid, allowed] = rules[key] ?? [!Number.isNaN(number), 'a number'];
    if (!isValid) throw new Error(`feltball: ${key} is ${quote(value)}; it must be ${allowed}`);
  }
  return placement;
}

/**
 * Where a print lies, as the baker's placeDecal() has it: its right, up and outward, and its centre's x and y.
 * @param {Description} description
 * @param {Placement} placement
 * @param {boolean} isBack
 */
export function printFrame({ isBall, mesh, material }, { xMm, yMm, angleDeg }, isBack) {
  const frame = new THREE.Matrix4().makeRotationZ(THREE.MathUtils.degToRad(angleDeg));
  const turn = (/** @type {THREE.Vector3} */ axis, /** @type {number} */ angle) => frame.premultiply(new THREE.Matrix4().makeRotationAxis(axis.normalize(), angle));
  if (!isBall) {
    if (mesh && isBack) turn(new THREE.Vector3(0, 1, 0), Math.PI);
    return { frame, centre: [mesh && isBack ? -xMm : xMm, yMm] };
  }
  if (xMm || yMm) turn(new THREE.Vector3(-yMm, xMm, 0), Math.hypot(xMm, yMm) / material.radiusMm);
  // Half a turn about this line swaps the panels.
  const [cos, sin] = material.panelTurn;
  if (isBack) turn(new THREE.Vector3(cos - sin, sin + cos, 0), Math.PI);
  return { frame, centre: [0, 0] };
}

export class Prints {
  /** @type {Record<string, THREE.IUniform>} */
  uniforms = { uPrint0: { value: null }, uPrint1: { value: null }, uPrintFrames: { value: new Float32Array(2 * 16 * SLOTS) } };
  /** @type {Print[]} The last lies on top. */
  #prints = [];
  #description;

  /** @param {Description} description */
  constructor(description) {
    this.#description = description;
  }

  /**
   * @param {THREE.Texture?} texture
   * @param {Partial<Placement>?} given
   */
  set(texture, given) {
    if (texture !== null && !texture?.isTexture) throw new Error('feltball: a print must be a THREE.Texture; for a canvas, use new THREE.CanvasTexture(canvas)');
    if (texture === null || given === null) {
      this.#prints = this.#prints.filter((print) => texture !== null && print.texture !== texture);
    } else {
      const placement = checked(given);
      const isThere = (/** @type {Print} */ { placement: { panel, xMm, yMm } }) => panel === placement.panel && xMm === placement.xMm && yMm === placement.yMm;
      const slot = [this.#prints.findIndex((print) => print.texture === texture), this.#prints.findIndex(isThere)].find((index) => index >= 0) ?? this.#prints.length;
      if (slot === SLOTS) throw new Error(`feltball: it has ${SLOTS} prints already; take one off with setPrint(texture, null), or draw both on one canvas`);
      this.#prints[slot] = { texture, placement };
    }
    this.#place();
  }

  /** @param {Prints} source */
  copy(source) {
    this.#prints = [...source.#prints];
    this.#place();
  }

  #place() {
    const frames = this.uniforms.uPrintFrames.value.fill(0);
    this.#prints.forEach(({ placement }, slot) => {
      for (const [side, isBack] of [placement.panel === 'back', placement.panel !== 'front'].entries()) {
        const { frame, centre } = printFrame(this.#description, placement, isBack);
        [frame.elements[3], frame.elements[7]] = centre;
        frame.toArray(frames, 16 * (2 * slot + side));
      }
    });
  }

  /** Before each draw, as a texture may have loaded or changed since. */
  update() {
    for (let slot = 0; slot < SLOTS; slot += 1) {
      const print = this.#prints[slot];
      const [width, height] = sizeOf(print?.texture.image);
      const uniform = this.uniforms[`uPrint${slot}`];
      uniform.value = width > 0 && height > 0 ? sampled(print.texture) : null;
      const { widthMm, opacity } = print?.placement ?? STANDARD;
      const rest = uniform.value ? [opacity, widthMm, widthMm * height / width, Math.log2(width / widthMm), Number(uniform.value !== print.texture)] : [0, 1, 1, 0, 0];
      this.uniforms.uPrintFrames.value.set(rest, 32 * slot + 11);
    }
  }
}
