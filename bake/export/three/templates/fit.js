// Finds the transform from a bake to the model that it came from. The baker centred and scaled the model,
// and left out its transparent parts, so their bounding boxes need not match.
import * as THREE from 'three';

/** @typedef {import('./skin.js').Face} Face */
/** @typedef {import('./faces.js').FaceTree<Face>} Faces */

/** The largest relative difference between the proportions of two boxes that match. */
const TOLERANCE = 0.03;
/** The number of the felt's vertices at which a fit is measured. */
const PROBES = 300;
// This many steps of iterative closest point (ICP) refine a fit.
const ICP_ITERATIONS = 12;
/** A texture is reduced to this width before its alpha is read. */
const MAX_ALPHA_WIDTH = 512;
/** The maximum number of alpha samples along a triangle's edge. */
const MAX_STEPS = 64;

/**
 * Returns a function that samples a texture's alpha. It returns 1 if the image cannot be read, such as a compressed one.
 * @param {THREE.Texture?} [map]
 * @returns {(uv: THREE.Vector2) => number}
 */
function alphaOf(map) {
  if (!map) return () => 1;
  try {
    const image = /** @type {ImageBitmap} */ (map.image);
    const [width, height] = [image.width, image.height].map((side) => Math.min(side, MAX_ALPHA_WIDTH));
    const context = /** @type {OffscreenCanvasRenderingContext2D} */ (new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true }));
    context.drawImage(image, 0, 0, width, height);
    const { data } = context.getImageData(0, 0, width, height);
    if (map.matrixAutoUpdate) map.updateMatrix();
    return (uv) => {
      const { x, y } = map.transformUv(uv);
      return data[4 * (Math.min(Math.floor(y * height), height - 1) * width + Math.min(Math.floor(x * width), width - 1)) + 3] / 255;
    };
  } catch {
    return () => 1;
  }
}

/**
 * Returns the three bounding boxes that the bake could have had: that of the whole model, that of the faces
 * that are at least partly visible, and that of only their visible texels.
 * @param {Face[]} faces
 */
function boxesOf(faces) {
  const [whole, ofFaces, ofTexels] = [new THREE.Box3(), new THREE.Box3(), new THREE.Box3()];
  /** @type {Map<THREE.Material, ReturnType<typeof alphaOf>>} */
  const alphas = new Map();
  const [point, barycentrics, uv] = [new THREE.Vector3(), new THREE.Vector3(), new THREE.Vector2()];
  for (const { triangle: { a, b, c }, material, geometry: { attributes }, vertices } of faces) {
    const box = new THREE.Box3().setFromPoints([a, b, c]);
    whole.union(box);
    if (!material.transparent && !material.alphaTest) {
      ofFaces.union(box);
      ofTexels.union(box);
      continue;
    }
    if (ofTexels.containsBox(box)) continue;
    const { map } = /** @type {THREE.MeshBasicMaterial} */ (material);
    const alphaAt = alphas.get(material) ?? alphaOf(map);
    alphas.set(material, alphaAt);
    const uvs = attributes[map?.channel ? `uv${map.channel}` : 'uv'];
    const colors = material.vertexColors && attributes.color?.itemSize === 4 ? attributes.color : undefined;
    const blend = (/** @type {(vertex: number) => number} */ at) => vertices.reduce((sum, vertex, k) => sum + barycentrics.getComponent(k) * at(vertex), 0);
    const corners = vertices.map((vertex) => new THREE.Vector2(uvs?.getX(vertex), uvs?.getY(vertex)));
    const steps = THREE.MathUtils.clamp(Math.ceil(MAX_ALPHA_WIDTH * new THREE.Box2().setFromPoints(corners).getSize(uv).length()), 2, MAX_STEPS);
    for (let i = 0; i < steps; i += 1) {
      for (let j = 0; i + j < steps; j += 1) {
        // Sample at the centroids of the small triangles into which the steps divide the face.
        barycentrics.set(i, j, steps - 1 - i - j).addScalar(1 / 3).divideScalar(steps);
        uv.set(blend((vertex) => uvs?.getX(vertex) ?? 0), blend((vertex) => uvs?.getY(vertex) ?? 0));
        const alpha = material.opacity * alphaAt(uv) * blend((vertex) => colors?.getW(vertex) ?? 1);
        if (alpha === 0 || alpha < material.alphaTest) continue;
        ofFaces.union(box);
        ofTexels.expandByPoint(point.copy(a).multiplyScalar(barycentrics.x).addScaledVector(b, barycentrics.y).addScaledVector(c, barycentrics.z));
      }
    }
  }
  return [whole, ofFaces, ofTexels];
}

/**
 * Returns a list of the one matrix that scales and translates `from` onto `to`, or an empty list if their proportions differ.
 * @param {THREE.Box3} from
 * @param {THREE.Box3} to
 */
function boxToBox(from, to) {
  const [fromSize, toSize] = [from, to].map((box) => box.getSize(new THREE.Vector3()));
  const scale = toSize.length() / fromSize.length();
  if (!(fromSize.multiplyScalar(scale).distanceTo(toSize) < TOLERANCE * toSize.length())) return [];
  const shift = to.getCenter(toSize).addScaledVector(from.getCenter(fromSize), -scale);
  return [new THREE.Matrix4().makeScale(scale, scale, scale).setPosition(shift)];
}

/**
 * Returns the probes' mean distance to the model, relative to their radius, and a better placement. That comes
 * from one step of point-to-plane iterative closest point (ICP; Chen and Medioni 1992), in translation and scale.
 * @param {THREE.Matrix4} placement
 * @param {THREE.Vector3[]} probes
 * @param {Faces} tree
 */
function measure(placement, probes, tree) {
  const points = probes.map((probe) => probe.clone().applyMatrix4(placement));
  const { center, radius } = new THREE.Sphere().setFromPoints(points);
  // The normal equations start as the identity, which regularizes any motion that the surface does not constrain.
  const [system, step] = [new THREE.Matrix4(), new THREE.Vector4(0, 0, 0, 0)];
  let sum = 0;
  for (const from of points) {
    const { distance, face, point } = tree.nearest(from);
    sum += distance;
    const normal = face.triangle.getNormal(new THREE.Vector3());
    const row = new THREE.Vector4(...normal, normal.dot(from.clone().sub(center)) / radius);
    step.addScaledVector(row, normal.dot(point.sub(from)));
    for (let i = 0; i < 16; i += 1) system.elements[i] += row.getComponent(i >> 2) * row.getComponent(i & 3);
  }
  step.applyMatrix4(system.invert());
  const scale = 1 + step.w / radius;
  const change = new THREE.Matrix4().makeScale(scale, scale, scale).setPosition(center.multiplyScalar(1 - scale).add(step));
  return { placement, error: sum / points.length / radius, next: change.multiply(placement) };
}

/**
 * Returns the matrix from the felt's space to the model's.
 * @param {THREE.Box3} bakedBox
 * @param {THREE.Vector3[]} feltPoints
 * @param {Face[]} faces
 * @param {Faces} tree A hierarchy of `faces`.
 */
export function fitFelt(bakedBox, feltPoints, faces, tree) {
  // The probes are the sample of the felt's vertices at which each candidate transform is measured.
  const probes = feltPoints.filter((_, i) => i % Math.ceil(feltPoints.length / PROBES) === 0);
  const [byBox] = boxesOf(faces).flatMap((box) => boxToBox(bakedBox, box)).map((placement) => measure(placement, probes, tree)).sort((a, b) => a.error - b.error);
  if (!byBox) throw new Error('feltball: this is not the model that was baked, or it is turned or posed; bind it as it was loaded, and bake it without mesh.up or mesh.turnDeg');
  // A box from alpha is only approximate, so ICP refines it. Other boxes are exact, so ICP's result must be clearly better.
  let refined = byBox;
  for (let round = 0; round < ICP_ITERATIONS; round += 1) refined = measure(refined.next, probes, tree);
  const growth = refined.placement.getMaxScaleOnAxis() / byBox.placement.getMaxScaleOnAxis();
  return refined.error < byBox.error / 2 && Math.abs(growth - 1) < 2 * TOLERANCE ? refined.placement : byBox.placement;
}
