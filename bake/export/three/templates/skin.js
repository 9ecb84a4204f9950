// Binds a model's felt to the bones and parts of the model itself, as the app has loaded it.
import * as THREE from 'three';
import { TABLE_BANDS } from './assets.js';
import { FaceTree } from './faces.js';
import { fitFelt } from './fit.js';
import { instancedCopy } from './geometry.js';

/**
 * @typedef {import('./assets.js').Assets} Assets
 * @typedef {import('./assets.js').Fibres} Fibres
 * @typedef {[joint: number, weight: number][]} Influences
 * @typedef {{bone: THREE.Object3D, boneFromMesh: THREE.Matrix4, first: number}} Joint `first` is the first joint of its skin.
 *
 * @typedef {object} Face One of the model's triangles, as it is drawn now, in the model's frame.
 * @property {THREE.Triangle} triangle
 * @property {Influences[]} corners
 * @property {string} piece Which connected piece of which mesh it is on.
 * @property {THREE.Material} material
 * @property {THREE.BufferGeometry} geometry
 * @property {number[]} vertices In that.
 */

/** Of the model's diagonal: felt that is farther from its own piece lies on another. */
const OWN_PIECE_REACH = 0.02;
/** How many times larger or smaller than a piece the felt on it may be, and still be its own. */
const COVER_RATIO = 3;
/** The points of the strip that one row of the pile's table gives: see glsl/tufts.glsl. */
const TUFT_POINTS = 5;

/**
 * @template Key
 * @param {Map<Key, number>} sums
 * @param {Key} key
 * @param {number} amount
 */
const addTo = (sums, key, amount) => sums.set(key, (sums.get(key) ?? 0) + amount);

/**
 * The vertices of each triangle.
 * @param {THREE.BufferGeometry} geometry
 */
function trianglesOf({ index, attributes }) {
  const length = Math.floor((index ?? attributes.position).count / 3);
  return Array.from({ length }, (_, t) => [0, 1, 2].map((k) => index?.getX(3 * t + k) ?? 3 * t + k));
}

/**
 * For each point, a number that it shares with all that triangles join it to.
 * @param {THREE.Vector3[]} points
 * @param {number[][]} triangles
 */
function piecesOf(points, triangles) {
  /** @type {Map<string, number>} */
  const firstAt = new Map();
  const parents = points.map(({ x, y, z }, i) => {
    const key = `${x} ${y} ${z}`;
    if (!firstAt.has(key)) firstAt.set(key, i);
    return firstAt.get(key) ?? i;
  });
  const rootOf = (/** @type {number} */ point) => {
    let at = point;
    while (parents[at] !== at) at = parents[at] = parents[parents[at]];
    return at;
  };
  for (const [a, b, c] of triangles) for (const other of [b, c]) parents[rootOf(other)] = rootOf(a);
  return points.map((_, i) => rootOf(i));
}

/**
 * What carries each copy of a mesh: itself, or a stand-in that follows one of its instances.
 * @param {THREE.Mesh} mesh
 * @returns {THREE.Object3D[]}
 */
function carriersOf(mesh) {
  if (!(mesh instanceof THREE.InstancedMesh)) return [mesh];
  return Array.from({ length: mesh.count }, (_, i) => {
    const matrix = new THREE.Matrix4();
    const get = () => {
      mesh.getMatrixAt(i, matrix);
      return matrix.premultiply(mesh.matrixWorld);
    };
    return Object.defineProperty(new THREE.Bone(), 'matrixWorld', { get });
  });
}

/**
 * The model as three.js draws it now, with its bones, morph weights and instances. A part with no
 * skin is a joint by itself.
 * @param {THREE.Object3D} model
 */
function survey(model) {
  model.updateWorldMatrix(true, false);
  // Only this call brings a skinned mesh's bind matrix up to date.
  model.updateMatrixWorld(true);
  const modelFromWorld = model.matrixWorld.clone().invert();
  const found = { meshes: /** @type {THREE.Mesh[]} */ ([]), joints: /** @type {Joint[]} */ ([]), faces: /** @type {Face[]} */ ([]) };
  /** @param {THREE.Object3D} object */
  const visit = (object) => {
    if ('drawnMode' in object) return;
    if (object instanceof THREE.Mesh && object.geometry.attributes.position) found.meshes.push(object);
    object.children.forEach(visit);
  };
  visit(model);
  for (const mesh of found.meshes) {
    const { geometry } = mesh;
    const { position, skinIndex, skinWeight } = geometry.attributes;
    const skinned = mesh instanceof THREE.SkinnedMesh ? mesh : undefined;
    for (const bone of skinned?.skeleton.bones ?? []) bone.updateWorldMatrix(true, false);
    const local = Array.from({ length: position.count }, (_, i) => mesh.getVertexPosition(i, new THREE.Vector3()));
    const triangles = trianglesOf(geometry);
    const pieces = piecesOf(local, triangles);
    const materialAt = (/** @type {number} */ corner) => [mesh.material].flat()[geometry.groups.find(({ start, count }) => corner < start + count)?.materialIndex ?? 0] ?? [mesh.material].flat()[0];
    for (const carrier of carriersOf(mesh)) {
      const first = found.joints.length;
      const own = skinned?.skeleton.bones.map((bone, i) => ({ bone, boneFromMesh: skinned.skeleton.boneInverses[i].clone().multiply(skinned.bindMatrix), first }));
      found.joints.push(...own ?? [{ bone: carrier, boneFromMesh: new THREE.Matrix4(), first }]);
      const modelFromMesh = modelFromWorld.clone().multiply(carrier.matrixWorld);
      const points = local.map((point) => point.clone().applyMatrix4(modelFromMesh));
      /** @type {Influences[]} */
      const influences = points.map((_, i) => (skinned ? [0, 1, 2, 3].map((k) => [first + skinIndex.getComponent(i, k), skinWeight.getComponent(i, k)]) : [[first, 1]]));
      triangles.forEach((vertices, t) => {
        const triangle = new THREE.Triangle(...vertices.map((k) => points[k]));
        if (triangle.getArea() > 0) found.faces.push({ triangle, corners: vertices.map((k) => influences[k]), piece: `${first} ${pieces[vertices[0]]}`, material: materialAt(3 * t), geometry, vertices });
      });
    }
  }
  return found;
}

/**
 * Two bones for each joint. The first moves the felt from the pose that was baked, which is this
 * one. The second stands still, and is that pose against the bind pose: see glsl/vertex.glsl.
 * @param {Joint[]} joints
 * @param {THREE.Matrix4} worldFromFelt
 */
function skeletonOf(joints, worldFromFelt) {
  const feltFromWorld = worldFromFelt.clone().invert();
  const poses = joints.map(({ bone, boneFromMesh }) => feltFromWorld.clone().multiply(bone.matrixWorld).multiply(boneFromMesh));
  const still = new THREE.Bone();
  return new THREE.Skeleton(joints.flatMap(({ bone }) => [/** @type {THREE.Bone} */ (bone), still]), joints.flatMap(({ bone, first }, i) => [
    bone.matrixWorld.clone().invert().multiply(worldFromFelt),
    // Any matrix that a skin's joints share cancels out. This one takes the mesh's units away.
    poses[i].clone().multiply(poses[first].clone().invert()),
  ]));
}

/**
 * At most four, whose weights sum to 1.
 * @param {{face: Face, point: THREE.Vector3}} place
 * @returns {Influences}
 */
function influencesAt({ face, point }) {
  const shares = face.triangle.getBarycoord(point, new THREE.Vector3())?.toArray() ?? [1, 0, 0];
  /** @type {Map<number, number>} */
  const weights = new Map();
  face.corners.forEach((corner, i) => {
    for (const [joint, weight] of corner) if (weight > 0) addTo(weights, joint, shares[i] * weight);
  });
  const kept = [...weights].sort((a, b) => b[1] - a[1]).slice(0, 4);
  const sum = kept.reduce((total, [, weight]) => total + weight, 0);
  return kept.map(([joint, weight]) => [joint, weight / sum]);
}

/**
 * Where each of the felt's vertices lies on the model. Where two pieces cross, the nearest face may
 * be the other's, which would tear the felt as they part. So a piece of the model serves only the
 * piece of felt that covers it, and none if the bake or its tier left it out.
 * @param {THREE.Vector3[]} points In the model's frame.
 * @param {number[][]} triangles Of the felt.
 * @param {Face[]} faces
 * @param {FaceTree<Face>} tree Of those.
 */
function placeFelt(points, triangles, faces, tree) {
  const pieces = piecesOf(points, triangles);
  const places = points.map((point) => tree.nearest(point));
  /** @type {Map<string, number>} */
  const areas = new Map();
  for (const { piece, triangle } of faces) addTo(areas, piece, triangle.getArea());
  /** @type {Map<string, Map<number, number>>} The share of each that each piece of felt covers. */
  const covers = new Map([...areas.keys()].map((piece) => [piece, new Map()]));
  for (const corners of triangles) {
    const third = new THREE.Triangle(...corners.map((i) => points[i])).getArea() / 3;
    for (const i of corners) {
      const { piece } = places[i].face;
      addTo(covers.get(piece) ?? new Map(), pieces[i], third / (areas.get(piece) ?? 1));
    }
  }
  const owners = new Map([...covers].flatMap(([piece, shares]) => {
    const [owner, share] = [...shares].sort((a, b) => b[1] - a[1])[0] ?? [0, 0];
    return share > 1 / COVER_RATIO && share < COVER_RATIO ? [[piece, owner]] : [];
  }));
  const reach = OWN_PIECE_REACH * tree.box.getSize(new THREE.Vector3()).length();
  return places.map((place, i) => {
    const isOwn = (/** @type {Face} */ face) => owners.get(face.piece) === pieces[i];
    const own = isOwn(place.face) ? place : tree.nearest(points[i], isOwn, reach);
    return own.face ? own : place;
  });
}

/**
 * @param {THREE.BufferGeometry} geometry
 * @param {Influences[]} vertices
 */
function setSkin(geometry, vertices) {
  const [indices, weights] = [new Float32Array(4 * vertices.length), new Float32Array(4 * vertices.length)];
  vertices.forEach((influences, i) => influences.forEach(([joint, weight], k) => { [indices[4 * i + k], weights[4 * i + k]] = [2 * joint, weight]; }));
  return geometry.setAttribute('skinIndex', new THREE.BufferAttribute(indices, 4)).setAttribute('skinWeight', new THREE.BufferAttribute(weights, 4));
}

/**
 * For each vertex of a table's ribbons. A whole fibre moves as its root does. See glsl/fibres.glsl.
 * @param {Assets} assets
 * @param {Fibres} kind
 * @param {(root: THREE.Vector3) => Influences} influencesOf Takes a point in the felt's frame.
 */
function fibreInfluences(assets, kind, influencesOf) {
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
    const row = kind === 'pile' ? Math.floor(point / TUFT_POINTS) : point;
    const isRoot = kind === 'pile' ? point % TUFT_POINTS === 0 : point === 0 || (byte(point, 17) < 2 && byte(point - 1, 17) < 2);
    const place = () => new THREE.Vector3(...[0, 1, 2].map((c) => (256 * byte(row, c) + byte(row, c + 3) - 0x8080) * fibres.stepMm / 1000));
    const influences = isRoot ? influencesOf(place()) : vertices[vertices.length - 1];
    vertices.push(influences, influences);
  }
  return vertices;
}

/**
 * One skeleton for all of the model, and the felt's geometry, weighted to it.
 * @param {Assets} assets With its fibres loaded.
 * @param {THREE.Object3D} model In the pose that was baked.
 */
export function bindFelt(assets, model) {
  const { body } = assets.geometries;
  const { meshes, joints, faces } = survey(model);
  const tree = new FaceTree(faces);
  const { position } = body.attributes;
  const points = Array.from({ length: position.count }, (_, i) => new THREE.Vector3().fromBufferAttribute(position, i));
  const bakedBox = new THREE.Box3().setFromArray((assets.description.boxMm ?? []).flat().map((mm) => mm / 1000));
  const modelFromFelt = fitFelt(bakedBox, points, faces, tree);
  const places = placeFelt(points.map((point) => point.applyMatrix4(modelFromFelt)), trianglesOf(body), faces, tree);
  const skin = setSkin(body.clone(), places.map(influencesAt));
  const covered = new Set(places.map(({ face }) => face.piece));
  const atRoot = (/** @type {THREE.Vector3} */ root) => influencesAt(tree.nearest(root.applyMatrix4(modelFromFelt), ({ piece }) => covered.has(piece)));
  const ribbons = (/** @type {Fibres} */ kind) => /** @type {THREE.InstancedBufferGeometry} */ (setSkin(instancedCopy(assets.geometries[kind]), fibreInfluences(assets, kind, atRoot)));
  const geometries = { body: skin, shells: instancedCopy(skin), loft: ribbons('loft'), strays: ribbons('strays'), pile: ribbons('pile') };
  for (const geometry of Object.values(geometries)) Object.assign(geometry, { boundingBox: body.boundingBox, boundingSphere: body.boundingSphere });
  assets.own(Object.values(geometries));
  return { modelFromFelt, skeleton: skeletonOf(joints, model.matrixWorld.clone().multiply(modelFromFelt)), meshes, geometries };
}
