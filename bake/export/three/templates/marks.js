// Where a ball has struck. All its marks share one small grid, so a thousand cost what one does.
import * as THREE from 'three';
import { PLACES } from './geometry.js';

/** Along each side of the grid, as in glsl/overlays.glsl. */
const CELLS = 16;
const NODES = CELLS + 1;
/** By eye: how far a mark reaches, and how much of a clean place's way to wholly scuffed it goes. */
const REACH_MM = 19;
const SHARE_PER_MARK = 0.55;

export class Marks {
  /** The uniform: for each cell, a byte for each of its corners. */
  words = new Uint32Array(CELLS * CELLS);
  #nodes = new Float32Array(NODES * NODES);
  #description;

  /** @param {import('./assets.js').Description} description */
  constructor(description) {
    this.#description = description;
  }

  /**
   * @param {THREE.Vector3} pointMm In the object's frame. For a ball, only its direction counts.
   * @param {number} strength
   */
  add(pointMm, strength) {
    const { isBall, mapping, sizeMm } = this.#description;
    const isFlat = mapping === 'tile';
    const scaleMm = isBall || isFlat ? sizeMm / 2 : pointMm.length();
    const struck = isFlat ? new THREE.Vector3(pointMm.x, pointMm.y, 0) : pointMm.clone().setLength(scaleMm);
    this.#nodes.forEach((scuff, i) => {
      const node = PLACES[isFlat ? 'tile' : 'octahedral']((i % NODES) / CELLS, Math.floor(i / NODES) / CELLS).multiplyScalar(scaleMm);
      const nearness = Math.max(1 - node.distanceToSquared(struck) / REACH_MM ** 2, 0) ** 2;
      this.#nodes[i] = 1 - (1 - scuff) * (1 - SHARE_PER_MARK * nearness) ** strength;
    });
    this.#pack();
  }

  clear() {
    this.#nodes.fill(0);
    this.#pack();
  }

  /** @param {Marks} source */
  copy(source) {
    this.#nodes.set(source.#nodes);
    this.#pack();
  }

  #pack() {
    this.words.forEach((_, cell) => {
      const first = cell + Math.floor(cell / CELLS);
      this.words[cell] = [0, 1, NODES, NODES + 1].reduce((word, step, k) => word | Math.round(255 * this.#nodes[first + step]) << 8 * k, 0);
    });
  }
}
