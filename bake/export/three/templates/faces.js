// A bounding volume hierarchy that finds the nearest point on a set of triangles.
import * as THREE from 'three';

/** @typedef {{triangle: THREE.Triangle}} HasTriangle */

// A node with no more than this many faces is not split.
const LEAF_FACES = 6;
const point = new THREE.Vector3();

/** @template {HasTriangle} Face */
export class FaceTree {
  box = new THREE.Box3();
  /** @type {Face[]} */
  #faces = [];
  /** @type {FaceTree<Face>[]} */
  #children = [];

  /** @param {Face[]} faces This array is sorted in place. */
  constructor(faces) {
    for (const { triangle: { a, b, c } } of faces) this.box.expandByPoint(a).expandByPoint(b).expandByPoint(c);
    if (faces.length <= LEAF_FACES) {
      this.#faces = faces;
      return;
    }
    const centroids = new THREE.Box3();
    for (const { triangle } of faces) centroids.expandByPoint(triangle.getMidpoint(point));
    const { x, y, z } = centroids.getSize(point);
    const axis = x >= y && x >= z ? 'x' : y >= z ? 'y' : 'z';
    const along = (/** @type {Face} */ { triangle: { a, b, c } }) => a[axis] + b[axis] + c[axis];
    faces.sort((first, second) => along(first) - along(second));
    this.#children = [faces.slice(0, faces.length >> 1), faces.slice(faces.length >> 1)].map((subset) => new FaceTree(subset));
  }

  /**
   * Returns the nearest point on the faces that pass `accepts`. The `face` is null if none is within `maxDistance`.
   * @param {THREE.Vector3} from
   * @param {(face: Face) => boolean} accepts
   */
  nearest(from, accepts = () => true, maxDistance = Infinity) {
    const best = { distance: maxDistance, face: /** @type {Face} */ (/** @type {unknown} */ (null)), point: new THREE.Vector3() };
    /** @param {FaceTree<Face>} node */
    const visit = (node) => {
      for (const face of node.#faces) {
        const distance = accepts(face) ? face.triangle.closestPointToPoint(from, point).distanceTo(from) : Infinity;
        if (distance < best.distance) Object.assign(best, { distance, face }).point.copy(point);
      }
      if (node.#children.length === 0) return;
      const distances = node.#children.map(({ box }) => box.distanceToPoint(from));
      for (const i of distances[0] <= distances[1] ? [0, 1] : [1, 0]) if (distances[i] < best.distance) visit(node.#children[i]);
    };
    visit(this);
    return best;
  }
}
