// Finds the nearest point of many triangles, through a hierarchy of boxes.
import * as THREE from 'three';

/** @typedef {{triangle: THREE.Triangle}} HasTriangle */

const LEAF_FACES = 6;
const point = new THREE.Vector3();

/** @template {HasTriangle} Face */
export class FaceTree {
  box = new THREE.Box3();
  /** @type {Face[]} */
  #faces = [];
  /** @type {FaceTree<Face>[]} */
  #halves = [];

  /** @param {Face[]} faces Which it sorts. */
  constructor(faces) {
    for (const { triangle: { a, b, c } } of faces) this.box.expandByPoint(a).expandByPoint(b).expandByPoint(c);
    if (faces.length <= LEAF_FACES) {
      this.#faces = faces;
      return;
    }
    const middles = new THREE.Box3();
    for (const { triangle } of faces) middles.expandByPoint(triangle.getMidpoint(point));
    const { x, y, z } = middles.getSize(point);
    const axis = x >= y && x >= z ? 'x' : y >= z ? 'y' : 'z';
    const along = (/** @type {Face} */ { triangle: { a, b, c } }) => a[axis] + b[axis] + c[axis];
    faces.sort((first, second) => along(first) - along(second));
    this.#halves = [faces.slice(0, faces.length >> 1), faces.slice(faces.length >> 1)].map((half) => new FaceTree(half));
  }

  /**
   * Of the faces that `accepts`. Its `face` is null if none is within `reach`.
   * @param {THREE.Vector3} from
   * @param {(face: Face) => boolean} accepts
   */
  nearest(from, accepts = () => true, reach = Infinity) {
    const best = { distance: reach, face: /** @type {Face} */ (/** @type {unknown} */ (null)), point: new THREE.Vector3() };
    /** @param {FaceTree<Face>} node */
    const visit = (node) => {
      for (const face of node.#faces) {
        const distance = accepts(face) ? face.triangle.closestPointToPoint(from, point).distanceTo(from) : Infinity;
        if (distance < best.distance) Object.assign(best, { distance, face }).point.copy(point);
      }
      if (node.#halves.length === 0) return;
      const gaps = node.#halves.map(({ box }) => box.distanceToPoint(from));
      for (const i of gaps[0] <= gaps[1] ? [0, 1] : [1, 0]) if (gaps[i] < best.distance) visit(node.#halves[i]);
    };
    visit(this);
    return best;
  }
}
