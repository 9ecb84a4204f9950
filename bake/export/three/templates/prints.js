// Places textures on the felt in the same way as a config's decals. glsl/overlays.glsl draws them.
//
// A panel is one of the ball's two pieces of felt.
import * as THREE from 'three';
import { quote, unknownKey } from './finish.js';

/**
 * @typedef {{panel: string, xMm: number, yMm: number, widthMm: number, angleDeg: number, opacity: number}} Placement
 *   These are a decal's keys. xMm and yMm run along the felt from the panel's centre, and angleDeg is anticlockwise.
 * @typedef {{texture: THREE.Texture, placement: Placement}} Print
 * @typedef {import('./assets.js').Description} Description
 */

/** The maximum number of prints. Each takes a texture unit, and a skinned model has no more to spare. */
const SLOTS = 2;
/** @type {Placement} */
const DEFAULT_PLACEMENT = { panel: 'front', xMm: 0, yMm: 0, widthMm: 30, angleDeg: 0, opacity: 1 };
const PANELS = ['front', 'back', 'both'];

/**
 * For each of the app's textures, this holds its premultiplied copy, and the version and size that were copied.
 * @type {WeakMap<THREE.Texture, {copy: THREE.Texture, version: number, size: string}>}
 */
const copies = new WeakMap();

/**
 * Returns the width and height of a video, an image or a canvas, or zeros if it has not loaded.
 * @param {any} image
 */
const sizeOf = (image) => [image?.videoWidth || image?.naturalWidth || image?.width || 0, image?.videoHeight || image?.naturalHeight || image?.height || 0];

/**
 * Returns the texture to bind for a print. An image or a canvas is sRGB whatever its `colorSpace` says, and needs
 * premultiplied mips so that its edges do not darken. It is therefore uploaded through a copy that all balls share.
 * @param {THREE.Texture} texture
 */
function textureToSample(texture) {
  const { image } = /** @type {{image: any}} */ (texture);
  if (!(image?.getContext || image?.tagName === 'IMG')) return texture;
  const cached = copies.get(texture) ?? { copy: Object.assign(new THREE.Texture(), { premultiplyAlpha: true }), version: -1, size: '' };
  if (!copies.has(texture)) texture.addEventListener('dispose', () => cached.copy.dispose());
  copies.set(texture, cached);
  if (cached.version !== texture.version) {
    // three cannot resize a texture that it has uploaded.
    if (cached.size !== String(sizeOf(image))) cached.copy.dispose();
    Object.assign(cached, { version: texture.version, size: String(sizeOf(image)) });
    Object.assign(cached.copy, { image, needsUpdate: true });
  }
  return cached.copy;
}

/**
 * Fills in a placement's defaults, and throws if a key is unknown or a value is out of range.
 * @param {Partial<Placement>} given
 * @returns {Placement}
 */
function checkedPlacement(given) {
  const placement = { ...DEFAULT_PLACEMENT, ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)) };
  for (const [key, value] of Object.entries(placement)) {
    if (!Object.hasOwn(DEFAULT_PLACEMENT, key)) throw unknownKey(key, Object.keys(DEFAULT_PLACEMENT));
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
 * Returns a print's frame (its right, up and outward vectors) and its centre, as the baker computes them for a decal.
 * @param {Description} description
 * @param {Placement} placement
 * @param {boolean} isBack Whether the print is on the back panel, which faces -Z.
 */
export function printFrame({ isBall, mesh, material }, { xMm, yMm, angleDeg }, isBack) {
  const frame = new THREE.Matrix4().makeRotationZ(THREE.MathUtils.degToRad(angleDeg));
  const rotate = (/** @type {THREE.Vector3} */ axis, /** @type {number} */ angle) => frame.premultiply(new THREE.Matrix4().makeRotationAxis(axis.normalize(), angle));
  // `mesh` is set for a model. A surface that is neither a ball nor a model is a flat swatch.
  if (!isBall) {
    if (mesh && isBack) rotate(new THREE.Vector3(0, 1, 0), Math.PI);
    return { frame, centre: [mesh && isBack ? -xMm : xMm, yMm] };
  }
  if (xMm || yMm) rotate(new THREE.Vector3(-yMm, xMm, 0), Math.hypot(xMm, yMm) / material.radiusMm);
  // A rotation of 180 degrees about this axis swaps the two panels.
  // panelTurn is the cosine and sine of the panels' rotation about Z.
  const [cos, sin] = material.panelTurn;
  if (isBack) rotate(new THREE.Vector3(cos - sin, sin + cos, 0), Math.PI);
  return { frame, centre: [0, 0] };
}

export class Prints {
  /**
   * uPrint0 and uPrint1 are the prints' images. uPrintFrames holds two matrices for each, one for each panel.
   * @type {Record<string, THREE.IUniform>}
   */
  uniforms = { uPrint0: { value: null }, uPrint1: { value: null }, uPrintFrames: { value: new Float32Array(2 * 16 * SLOTS) } };
  /** @type {Print[]} Later prints cover earlier ones. */
  #prints = [];
  #description;

  /** @param {Description} description */
  constructor(description) {
    this.#description = description;
  }

  /**
   * Adds or moves a print. A null placement removes that print, and a null texture removes all of them.
   * @param {THREE.Texture?} texture
   * @param {Partial<Placement>?} given
   */
  set(texture, given) {
    if (texture !== null && !texture?.isTexture) throw new Error('feltball: a print must be a THREE.Texture; for a canvas, use new THREE.CanvasTexture(canvas)');
    if (texture === null || given === null) {
      this.#prints = this.#prints.filter((print) => texture !== null && print.texture !== texture);
    } else {
      const placement = checkedPlacement(given);
      const hasSameCentre = (/** @type {Print} */ { placement: { panel, xMm, yMm } }) => panel === placement.panel && xMm === placement.xMm && yMm === placement.yMm;
      const slot = [this.#prints.findIndex((print) => print.texture === texture), this.#prints.findIndex(hasSameCentre)].find((index) => index >= 0) ?? this.#prints.length;
      if (slot === SLOTS) throw new Error(`feltball: it has ${SLOTS} prints already; take one off with setPrint(texture, null), or draw both on one canvas`);
      this.#prints[slot] = { texture, placement };
    }
    this.#updateFrames();
  }

  /** @param {Prints} source */
  copy(source) {
    this.#prints = [...source.#prints];
    this.#updateFrames();
  }

  // Writes each print's axes and centre into uPrintFrames.
  #updateFrames() {
    const frames = this.uniforms.uPrintFrames.value.fill(0);
    this.#prints.forEach(({ placement }, slot) => {
      for (const [side, isBack] of [placement.panel === 'back', placement.panel !== 'front'].entries()) {
        const { frame, centre } = printFrame(this.#description, placement, isBack);
        // The centre is packed into the matrix's unused bottom row.
        [frame.elements[3], frame.elements[7]] = centre;
        frame.toArray(frames, 16 * (2 * slot + side));
      }
    });
  }

  /** Updates the uniforms. It is called before each draw, because a texture may have loaded or changed. */
  update() {
    for (let slot = 0; slot < SLOTS; slot += 1) {
      const print = this.#prints[slot];
      const [width, height] = sizeOf(print?.texture.image);
      const uniform = this.uniforms[`uPrint${slot}`];
      uniform.value = width > 0 && height > 0 ? textureToSample(print.texture) : null;
      const { widthMm, opacity } = print?.placement ?? DEFAULT_PLACEMENT;
      // These are the last five elements of the print's first matrix: the opacity, the width and height in millimetres,
      // the log2 of the texels per millimetre, and 1 if the texels are premultiplied sRGB.
      const parameters = uniform.value ? [opacity, widthMm, widthMm * height / width, Math.log2(width / widthMm), Number(uniform.value !== print.texture)] : [0, 1, 1, 0, 0];
      this.uniforms.uPrintFrames.value.set(parameters, 32 * slot + 11);
    }
  }
}
