// Binds a model's felt to the bones and parts of the model itself, as the app has loaded it.
import * as THREE from 'three';
import { TABLE_BANDS } from './assets.js';
import { instancedCopy } from './geometry.js';

/** @typedef {import('./assets.js').Assets} Assets */
/** @typedef {{triangle: THREE.Triangle, corners: Influences[]}} Face */
/** @typedef {[bone: number, weight: number][]} Influences */

/** Along the model's longest side. */
const CELLS = 48;
/** How far the proportions of the two boxes may differ. */
const FIT_TOLERANCE = 0.03;

/** Finds the bones that move the nearest point of a surface. */
class Faces {
  /** @type {Map<number, Face[]>} */
  #cells = new Map();
  #side;

  /** @param {number} size */
  constructor(size) {
    this.#side = size / CELLS;
  }

  /**
   * @param {THREE.Box3} box
   * @param {(key: number) => void} visit
   */
  #eachCell({ min, max }, visit) {
    const [low, high] = [min, max].map((corner) => corner.clone().divideScalar(this.#side).floor().clampScalar(-CELLS, CELLS));
    for (let x = low.x; x <= high.x; x += 1) {
      for (let y = low.y; y <= high.y; y += 1) {
        for (let z = low.z; z <= high.z; z += 1) visit((x * 256 + y) * 256 + z);
      }
    }
  }

  /** @param {Face} face */
  add(face) {
    const { a, b, c } = face.triangle;
    this.#eachCell(new THREE.Box3().setFromPoints([a, b, c]), (key) => this.#cells.get(key)?.push(face) ?? this.#cells.set(key, [face]));
  }

  /**
   * At most four, whose weights sum to 1.
   * @param {THREE.Vector3} point
   * @returns {Influences}
   */
  influencesAt(point) {
    const found = new THREE.Vector3();
    const best = { distance: Infinity, face: /** @type {Face | undefined} */ (undefined), point: new THREE.Vector3() };
    // Nothing outside a box is nearer than its reach.
    for (let reach = this.#side / 16; best.distance > reach / 2 && reach < 8 * CELLS * this.#side; reach *= 2) {
      this.#eachCell(new THREE.Box3(point.clone(), point.clone()).expandByScalar(reach), (key) => {
        for (const face of this.#cells.get(key) ?? []) {
          const distance = face.triangle.closestPointToPoint(point, found).distanceTo(point);
          if (distance < best.distance) Object.assign(best, { distance, face }).point.copy(found);
        }
      });
    }
    const shares = best.face?.triangle.getBarycoord(best.point, found)?.toArray() ?? [1, 0, 0];
    /** @type {Map<number, number>} */
    const weights = new Map();
    best.face?.corners.forEach((corner, i) => {
      for (const [bone, weight] of corner) weights.set(bone, (weights.get(bone) ?? 0) + shares[i] * weight);
    });
    const kept = [...weights].sort((a, b) => b[1] - a[1]).slice(0, 4);
    const sum = kept.reduce((total, [, weight]) => total + weight, 0);
    return kept.map(([bone, weight]) => [bone, weight / sum]);
  }
}

/**
 * Each mesh under `model`, with its vertices at rest in the model's frame.
 * @param {THREE.Object3D} model
 */
function partsOf(model) {
  model.updateWorldMatrix(true, true);
  /** @type {{mesh: THREE.Mesh, modelFromMesh: THREE.Matrix4, points: THREE.Vector3[]}[]} */
  const parts = [];
  /** @param {THREE.Object3D} object */
  const visit = (object) => {
    if ('drawnMode' in object) return;
    if (object instanceof THREE.Mesh) {
      const modelFromMesh = model.matrixWorld.clone().invert().multiply(object.matrixWorld);
      const { position } = object.geometry.attributes;
      const points = Array.from({ length: position.count }, (_, i) => new THREE.Vector3().fromBufferAttribute(position, i).applyMatrix4(modelFromMesh));
      parts.push({ mesh: object, modelFromMesh, points });
    }
    object.children.forEach(visit);
  };
  visit(model);
  return parts;
}

/**
 * A bake is centred on its box, and may be of another size.
 * @param {THREE.Box3} felt
 * @param {THREE.Vector3[]} points
 */
function fit(felt, points) {
  const box = new THREE.Box3().setFromPoints(points);
  const [ours, theirs] = [felt, box].map((each) => each.getSize(new THREE.Vector3()));
  const scale = theirs.length() / ours.length();
  if (!(ours.multiplyScalar(scale).distanceTo(theirs) < FIT_TOLERANCE * theirs.length())) {
    throw new Error('feltball: this is not the model that was baked, or it is turned or posed; bind it at rest, and bake it without mesh.up or mesh.turnDeg');
  }
  return new THREE.Matrix4().makeScale(scale, scale, scale).setPosition(box.getCenter(new THREE.Vector3()));
}

/**
 * @param {THREE.BufferGeometry} geometry
 * @param {Influences[]} vertices
 */
function setSkin(geometry, vertices) {
  const [indices, weights] = [new Uint16Array(4 * vertices.length), new Float32Array(4 * vertices.length)];
  vertices.forEach((influences, i) => influences.forEach((influence, k) => { [indices[4 * i + k], weights[4 * i + k]] = influence; }));
  return geometry.setAttribute('skinIndex', new THREE.BufferAttribute(indices, 4)).setAttribute('skinWeight', new THREE.BufferAttribute(weights, 4));
}

/**
 * For each vertex of a table's ribbons. A whole fibre moves as its root does. See glsl/fibres.glsl.
 * @param {Assets} assets
 * @param {'loft' | 'strays'} kind
 * @param {Faces} faces
 */
function fibreInfluences(assets, kind, faces) {
  const fibres = assets.description.fibres[kind];
  const image = /** @type {ImageBitmap | undefined} */ (assets.tables[kind].uFibres.value?.image);
  if (!fibres || !image) return [];
  const context = /** @type {OffscreenCanvasRenderingContext2D} */ (new OffscreenCanvas(image.width, image.height).getContext('2d', { willReadFrequently: true }));
  context.drawImage(image, 0, 0);
  const { data } = context.getImageData(0, 0, image.width, image.height);
  const byte = (/** @type {number} */ point, /** @type {number} */ band) => data[4 * point + band * data.length / TABLE_BANDS];
  /** @type {Influences[]} */
  const vertices = [];
  for (let point = 0; point < fibres.points; point += 1) {
    const isRoot = point === 0 || (byte(point, 17) < 2 && byte(point - 1, 17) < 2);
    const place = () => new THREE.Vector3(...[0, 1, 2].map((c) => (256 * byte(point, c) + byte(point, c + 3) - 0x8080) * fibres.stepMm / 1000));
    const influences = isRoot ? faces.influencesAt(place()) : vertices[vertices.length - 1];
    vertices.push(influences, influences);
  }
  return vertices;
}

/**
 * One skeleton for all of the model, in which a part with no skin is a bone by itself; and the
 * felt's geometry, weighted to it.
 * @param {Assets} assets With its fibres loaded.
 * @param {THREE.Object3D} model
 */
export function bindFelt(assets, model) {
  const { body } = assets.geometries;
  const parts = partsOf(model);
  const modelFromFelt = fit(/** @type {THREE.Box3} */ (body.boundingBox), parts.flatMap(({ points }) => points));
  const feltFromModel = modelFromFelt.clone().invert();
  const faces = new Faces(2 * assets.radius);
  /** @type {THREE.Bone[]} */
  const bones = [];
  /** @type {THREE.Matrix4[]} */
  const inverses = [];
  for (const { mesh, modelFromMesh, points } of parts) {
    const first = bones.length;
    const meshFromFelt = modelFromMesh.invert().multiply(modelFromFelt);
    const skinned = mesh instanceof THREE.SkinnedMesh ? mesh : undefined;
    bones.push(...(skinned?.skeleton.bones ?? [/** @type {any} */ (mesh)]));
    inverses.push(...(skinned?.skeleton.boneInverses.map((inverse) => inverse.clone().multiply(skinned.bindMatrix).multiply(meshFromFelt)) ?? [meshFromFelt]));
    const { attributes: { skinIndex, skinWeight }, index } = mesh.geometry;
    /** @type {Influences[]} */
    const influences = points.map((_, i) => (skinned ? [0, 1, 2, 3].map((k) => [first + skinIndex.getComponent(i, k), skinWeight.getComponent(i, k)]) : [[first, 1]]));
    for (const point of points) point.applyMatrix4(feltFromModel);
    for (let i = 0; i + 2 < (index?.count ?? points.length); i += 3) {
      const corners = [i, i + 1, i + 2].map((k) => index?.getX(k) ?? k);
      faces.add({ triangle: new THREE.Triangle(...corners.map((k) => points[k])), corners: corners.map((k) => influences[k]) });
    }
  }
  const { position } = body.attributes;
  const skin = setSkin(body.clone(), Array.from({ length: position.count }, (_, i) => faces.influencesAt(new THREE.Vector3().fromBufferAttribute(position, i))));
  const ribbons = (/** @type {'loft' | 'strays'} */ kind) => /** @type {THREE.InstancedBufferGeometry} */ (setSkin(instancedCopy(assets.geometries[kind]), fibreInfluences(assets, kind, faces)));
  const geometries = { body: skin, shells: instancedCopy(skin), loft: ribbons('loft'), strays: ribbons('strays') };
  for (const geometry of Object.values(geometries)) Object.assign(geometry, { boundingBox: body.boundingBox, boundingSphere: body.boundingSphere });
  assets.own(Object.values(geometries));
  return { modelFromFelt, skeleton: new THREE.Skeleton(bones, inverses), meshes: parts.map(({ mesh }) => mesh), geometries };
}
