// Records the scuffs that mark() leaves. All marks accumulate in one small grid, so their number does not affect the cost.
import * as THREE from 'three';
import { POINT_FROM_UV } from './geometry.js';

/** The number of cells along each side of the grid. This is kMarkCells in glsl/overlays.glsl. */
const CELLS = 16;
// A node is a corner of a cell. This is the number of nodes along each side.
const NODES = CELLS + 1;
/** The radius of a mark, and the opacity of one mark at its centre. Both were tuned by eye. */
const MARK_RADIUS_MM = 19;
const SCUFF_PER_MARK = 0.55;

export class Marks {
  /** The uniform uMarks. Each cell is one word, with a byte for each of its corners. */
  words = new Uint32Array(CELLS * CELLS);
  // These are the scuff's opacities at the nodes, from 0 to 1.
  #nodes = new Float32Array(NODES * NODES);
  #description;

  /** @param {import('./assets.js').Description} description */
  constructor(description) {
    this.#description = description;
  }

  /**
   * Blends one round mark into the grid.
   * @param {THREE.Vector3} pointMm A point in object space. On a ball, only its direction matters.
   * @param {number} strength
   */
  add(pointMm, strength) {
    // sizeMm is a ball's diameter or a swatch's side, and the mapping `tile` means a flat swatch. The grid covers any
    // other surface octahedrally.
    const { isBall, mapping, sizeMm } = this.#description;
    const isFlat = mapping === 'tile';
    const scaleMm = isBall || isFlat ? sizeMm / 2 : pointMm.length();
    const centre = isFlat ? new THREE.Vector3(pointMm.x, pointMm.y, 0) : pointMm.clone().setLength(scaleMm);
    this.#nodes.forEach((scuff, i) => {
      const node = POINT_FROM_UV[isFlat ? 'tile' : 'octahedral']((i % NODES) / CELLS, Math.floor(i / NODES) / CELLS).multiplyScalar(scaleMm);
      const falloff = Math.max(1 - node.distanceToSquared(centre) / MARK_RADIUS_MM ** 2, 0) ** 2;
      this.#nodes[i] = 1 - (1 - scuff) * (1 - SCUFF_PER_MARK * falloff) ** strength;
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

  // Copies the nodes into `words`.
  #pack() {
    this.words.forEach((_, cell) => {
      const first = cell + Math.floor(cell / CELLS);
      this.words[cell] = [0, 1, NODES, NODES + 1].reduce((word, step, k) => word | Math.round(255 * this.#nodes[first + step]) << 8 * k, 0);
    });
  }
}
