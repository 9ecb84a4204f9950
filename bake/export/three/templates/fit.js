// Finds where a bake lies on its model. It was centred and scaled, and lacks what was transparent.
import * as THREE from 'three';

/** @typedef {import('./skin.js').Face} Face */
/** @typedef {import('./faces.js').FaceTree<Face>} Faces */

/** How far the proportions of two boxes may differ. */
const TOLERANCE = 0.03;
/** Of the felt's vertices, by which a fit is judged. */
const PROBES = 300;
const ROUNDS = 12;
/** Of a texture, as it is read for its alpha. */
const WIDEST_ALPHA = 512;
/** The most steps along a triangle's side at which its alpha is read. */
const MAX_STEPS = 64;

/**
 * The alpha of a material's map, by UV; 1 where the picture cannot be read, as a compressed one.
 * @param {THREE.Texture?} [map]
 * @returns {(uv: THREE.Vector2) => number}
 */
function alphaOf(map) {
  if (!map) return () => 1;
  try {
    const image = /** @type {ImageBitmap} */ (map.image);
    const [width, height] = [image.width, image.height].map((side) => Math.min(side, WIDEST_ALPHA));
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
 * The boxes that a bake may have: of the whole model, of its faces that show at all, and of just
 * what shows of those.
 * @param {Face[]} faces
 */
function boxesOf(faces) {
  const [whole, ofFaces, ofTexels] = [new THREE.Box3(), new THREE.Box3(), new THREE.Box3()];
  /** @type {Map<THREE.Material, ReturnType<typeof alphaOf>>} */
  const alphas = new Map();
  const [place, shares, uv] = [new THREE.Vector3(), new THREE.Vector3(), new THREE.Vector2()];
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
    const blend = (/** @type {(vertex: number) => number} */ at) => vertices.reduce((sum, vertex, k) => sum + shares.getComponent(k) * at(vertex), 0);
    const corners = vertices.map((vertex) => new THREE.Vector2(uvs?.getX(vertex), uvs?.getY(vertex)));
    const steps = THREE.MathUtils.clamp(Math.ceil(WIDEST_ALPHA * new THREE.Box2().setFromPoints(corners).getSize(uv).length()), 2, MAX_STEPS);
    for (let i = 0; i < steps; i += 1) {
      for (let j = 0; i + j < steps; j += 1) {
        // The middles of the small triangles that those steps cut it into.
        shares.set(i, j, steps - 1 - i - j).addScalar(1 / 3).divideScalar(steps);
        uv.set(blend((vertex) => uvs?.getX(vertex) ?? 0), blend((vertex) => uvs?.getY(vertex) ?? 0));
        const alpha = material.opacity * alphaAt(uv) * blend((vertex) => colors?.getW(vertex) ?? 1);
        if (alpha === 0 || alpha < material.alphaTest) continue;
        ofFaces.union(box);
        ofTexels.expandByPoint(place.copy(a).multiplyScalar(shares.x).addScaledVector(b, shares.y).addScaledVector(c, shares.z));
      }
    }
  }
  return [whole, ofFaces, ofTexels];
}

/**
 * The scale and shift that take one box to the other; nothing if their proportions differ.
 * @param {THREE.Box3} from
 * @param {THREE.Box3} to
 */
function boxToBox(from, to) {
  const [ours, theirs] = [from, to].map((box) => box.getSize(new THREE.Vector3()));
  const scale = theirs.length() / ours.length();
  if (!(ours.multiplyScalar(scale).distanceTo(theirs) < TOLERANCE * theirs.length())) return [];
  const shift = to.getCenter(theirs).addScaledVector(from.getCenter(ours), -scale);
  return [new THREE.Matrix4().makeScale(scale, scale, scale).setPosition(shift)];
}

/**
 * The mean distance from the probes to the model, and a placement that should be nearer: one step of
 * point-to-plane ICP (Chen and Medioni 1992), in shift and scale.
 * @param {THREE.Matrix4} placement
 * @param {THREE.Vector3[]} probes
 * @param {Faces} tree
 */
function measure(placement, probes, tree) {
  const points = probes.map((probe) => probe.clone().applyMatrix4(placement));
  const { center, radius } = new THREE.Sphere().setFromPoints(points);
  // The normal equations start as the identity, which holds still what the surface leaves free.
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
  return { placement, gap: sum / points.length / radius, next: change.multiply(placement) };
}

/**
 * From the felt's frame to the model's.
 * @param {THREE.Box3} bakedBox
 * @param {THREE.Vector3[]} feltPoints
 * @param {Face[]} faces
 * @param {Faces} tree Of those.
 */
export function fitFelt(bakedBox, feltPoints, faces, tree) {
  const probes = feltPoints.filter((_, i) => i % Math.ceil(feltPoints.length / PROBES) === 0);
  const [byBox] = boxesOf(faces).flatMap((box) => boxToBox(bakedBox, box)).map((placement) => measure(placement, probes, tree)).sort((a, b) => a.gap - b.gap);
  if (!byBox) throw new Error('feltball: this is not the model that was baked, or it is turned or posed; bind it as it was loaded, and bake it without mesh.up or mesh.turnDeg');
  // The edge of a cut-out is known only roughly. Any other box is exact, and stays unless it is clearly beaten.
  let closer = byBox;
  for (let round = 0; round < ROUNDS; round += 1) closer = measure(closer.next, probes, tree);
  const growth = closer.placement.getMaxScaleOnAxis() / byBox.placement.getMaxScaleOnAxis();
  return closer.gap < byBox.gap / 2 && Math.abs(growth - 1) < 2 * TOLERANCE ? closer.placement : byBox.placement;
}
