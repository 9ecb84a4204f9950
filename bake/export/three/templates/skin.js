// Skins a model's felt to the model that the app has loaded, by copying bone weights from the nearest faces.
//
// A piece is a connected component of a mesh. A fibre table is an image that holds the points of the loft, the strays
// or the pile.
import * as THREE from 'three';
import { TABLE_BANDS } from './assets.js';
import { FaceTree } from './faces.js';
import { fitFelt } from './fit.js';
import { instancedCopy } from './geometry.js';

/**
 * @typedef {import('./assets.js').Assets} Assets
 * @typedef {import('./assets.js').Fibres} Fibres
 * @typedef {[joint: number, weight: number][]} Influences The joints that move one vertex, with their weights.
 * @typedef {{bone: THREE.Object3D, boneFromMesh: THREE.Matrix4, first: number}} Joint `first` is the first joint of its skin.
 *
 * @typedef {object} Face One of the model's triangles, in its current pose and in model space.
 * @property {THREE.Triangle} triangle
 * @property {Influences[]} corners The bone weights of the three vertices.
 * @property {string} piece Identifies the mesh, and the connected component of it, that has this face.
 * @property {THREE.Material} material
 * @property {THREE.BufferGeometry} geometry
 * @property {number[]} vertices Indices into `geometry`.
 */

/** The search radius for a felt vertex's own piece, as a fraction of the model's diagonal. */
const OWN_PIECE_RADIUS = 0.02;
/** A piece of felt matches a piece of the model only if their areas differ by less than this factor. */
const COVER_RATIO = 3;
/** The number of strip points in one tuft of pile. */
const TUFT_POINTS = 5;
/** The band of the table's image that holds each point's width. */
const WIDTH_BAND = 17;
/** The 16-bit value of a zero coordinate. */
const TABLE_ORIGIN = 0x8080;

/**
 * Adds `amount` to the sum that is stored under `key`.
 * @template Key
 * @param {Map<Key, number>} sums
 * @param {Key} key
 * @param {number} amount
 */
const addTo = (sums, key, amount) => sums.set(key, (sums.get(key) ?? 0) + amount);

/**
 * Returns the vertex indices of each triangle.
 * @param {THREE.BufferGeometry} geometry
 */
function trianglesOf({ index, attributes }) {
  const length = Math.floor((index ?? attributes.position).count / 3);
  return Array.from({ length }, (_, t) => [0, 1, 2].map((k) => index?.getX(3 * t + k) ?? 3 * t + k));
}

/**
 * Labels each point with its connected component, by union-find. Points at the same position are joined.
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
 * Returns the object that moves each copy of a mesh: the mesh itself, or a proxy bone for each instance.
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
 * Collects the model's meshes, joints and faces in the current pose, with bones, morph weights and instances
 * applied. A mesh with no skin counts as one joint.
 * @param {THREE.Object3D} model
 */
function collectModel(model) {
  model.updateWorldMatrix(true, false);
  // Only this call brings a skinned mesh's bind matrix up to date.
  model.updateMatrixWorld(true);
  const modelFromWorld = model.matrixWorld.clone().invert();
  const found = { meshes: /** @type {THREE.Mesh[]} */ ([]), joints: /** @type {Joint[]} */ ([]), faces: /** @type {Face[]} */ ([]) };
  /** @param {THREE.Object3D} object */
  const visit = (object) => {
    // Only felt has this property, so this skips any felt that already covers the model.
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
 * Builds a skeleton with two bones for each joint. The first moves the felt away from the current pose, which
 * is the baked one. The second is constant, and maps the bind pose to the baked pose; see glsl/vertex.glsl.
 * @param {Joint[]} joints
 * @param {THREE.Matrix4} worldFromFelt
 */
function skeletonOf(joints, worldFromFelt) {
  const feltFromWorld = worldFromFelt.clone().invert();
  const poses = joints.map(({ bone, boneFromMesh }) => feltFromWorld.clone().multiply(bone.matrixWorld).multiply(boneFromMesh));
  const still = new THREE.Bone();
  return new THREE.Skeleton(joints.flatMap(({ bone }) => [/** @type {THREE.Bone} */ (bone), still]), joints.flatMap(({ bone, first }, i) => [
    bone.matrixWorld.clone().invert().multiply(worldFromFelt),
    // Any matrix that a skin's joints share cancels out. Dividing by the first joint's removes the mesh's units.
    poses[i].clone().multiply(poses[first].clone().invert()),
  ]));
}

/**
 * Interpolates the bone weights at a point of a face, and returns the largest four, normalized.
 * @param {{face: Face, point: THREE.Vector3}} hit
 * @returns {Influences}
 */
function influencesAt({ face, point }) {
  const barycentrics = face.triangle.getBarycoord(point, new THREE.Vector3())?.toArray() ?? [1, 0, 0];
  /** @type {Map<number, number>} */
  const weights = new Map();
  face.corners.forEach((corner, i) => {
    for (const [joint, weight] of corner) if (weight > 0) addTo(weights, joint, barycentrics[i] * weight);
  });
  const kept = [...weights].sort((a, b) => b[1] - a[1]).slice(0, 4);
  const sum = kept.reduce((total, [, weight]) => total + weight, 0);
  return kept.map(([joint, weight]) => [joint, weight / sum]);
}

/**
 * Returns the nearest point of the model for each vertex of the felt. Where two pieces intersect, the nearest
 * face may belong to the wrong piece, which would tear the felt when they move apart. Each piece of the model is
 * therefore matched to the piece of felt that covers it, or to none if the bake or the export left it out.
 * @param {THREE.Vector3[]} points The felt's vertices, in model space.
 * @param {number[][]} triangles The felt's triangles.
 * @param {Face[]} faces
 * @param {FaceTree<Face>} tree A hierarchy of `faces`.
 */
function projectFelt(points, triangles, faces, tree) {
  const pieces = piecesOf(points, triangles);
  const hits = points.map((point) => tree.nearest(point));
  /** @type {Map<string, number>} */
  const areas = new Map();
  for (const { piece, triangle } of faces) addTo(areas, piece, triangle.getArea());
  /** @type {Map<string, Map<number, number>>} For each piece of the model, the fraction that each piece of felt covers. */
  const covers = new Map([...areas.keys()].map((piece) => [piece, new Map()]));
  for (const corners of triangles) {
    const third = new THREE.Triangle(...corners.map((i) => points[i])).getArea() / 3;
    for (const i of corners) {
      const { piece } = hits[i].face;
      addTo(covers.get(piece) ?? new Map(), pieces[i], third / (areas.get(piece) ?? 1));
    }
  }
  const owners = new Map([...covers].flatMap(([piece, fractions]) => {
    const [owner, fraction] = [...fractions].sort((a, b) => b[1] - a[1])[0] ?? [0, 0];
    return fraction > 1 / COVER_RATIO && fraction < COVER_RATIO ? [[piece, owner]] : [];
  }));
  const maxDistance = OWN_PIECE_RADIUS * tree.box.getSize(new THREE.Vector3()).length();
  return hits.map((hit, i) => {
    const isOwn = (/** @type {Face} */ face) => owners.get(face.piece) === pieces[i];
    const own = isOwn(hit.face) ? hit : tree.nearest(points[i], isOwn, maxDistance);
    return own.face ? own : hit;
  });
}

/**
 * Gives a geometry the skinIndex and skinWeight attributes for these vertices, and returns the geometry.
 * @param {THREE.BufferGeometry} geometry
 * @param {Influences[]} vertices
 */
function setSkin(geometry, vertices) {
  const [indices, weights] = [new Float32Array(4 * vertices.length), new Float32Array(4 * vertices.length)];
  vertices.forEach((influences, i) => influences.forEach(([joint, weight], k) => { [indices[4 * i + k], weights[4 * i + k]] = [2 * joint, weight]; }));
  // The indices were doubled above, because the skeleton has two bones for each joint.
  return geometry.setAttribute('skinIndex', new THREE.BufferAttribute(indices, 4)).setAttribute('skinWeight', new THREE.BufferAttribute(weights, 4));
}

/**
 * Returns the bone weights for each vertex of a table's ribbons. A whole fibre takes the weights of its root.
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
  // A band is the part of the image that holds one byte of every point. Bands 0-2 and 3-5 are the position's high and
  // low bytes.
  const byte = (/** @type {number} */ point, /** @type {number} */ band) => data[4 * point + band * data.length / TABLE_BANDS];
  // `fibres.points` is the length of the strip, and `fibres.stepMm` is the unit of the table's positions.
  /** @type {Influences[]} */
  const vertices = [];
  for (let point = 0; point < fibres.points; point += 1) {
    const row = kind === 'pile' ? Math.floor(point / TUFT_POINTS) : point;
    // Both ends of a fibre are repeated with no width, so two such points in a row start a new fibre.
    const isRoot = kind === 'pile' ? point % TUFT_POINTS === 0 : point === 0 || (byte(point, WIDTH_BAND) < 2 && byte(point - 1, WIDTH_BAND) < 2);
    const position = () => new THREE.Vector3(...[0, 1, 2].map((c) => (256 * byte(row, c) + byte(row, c + 3) - TABLE_ORIGIN) * fibres.stepMm / 1000));
    const influences = isRoot ? influencesOf(position()) : vertices[vertices.length - 1];
    vertices.push(influences, influences);
  }
  return vertices;
}

/**
 * Returns one skeleton for the whole model, and copies of the felt's geometries that are skinned to it.
 * @param {Assets} assets Its fibres must be loaded.
 * @param {THREE.Object3D} model It must be in the pose that was baked.
 */
export function bindFelt(assets, model) {
  // `body` is the felt's own mesh, and `shells` is the instanced copy of it that draws the outline.
  const { body } = assets.geometries;
  const { meshes, joints, faces } = collectModel(model);
  const tree = new FaceTree(faces);
  const { position } = body.attributes;
  const points = Array.from({ length: position.count }, (_, i) => new THREE.Vector3().fromBufferAttribute(position, i));
  // boxMm is the two corners of the model's bounding box as it was baked.
  const bakedBox = new THREE.Box3().setFromArray((assets.description.boxMm ?? []).flat().map((mm) => mm / 1000));
  const modelFromFelt = fitFelt(bakedBox, points, faces, tree);
  const hits = projectFelt(points.map((point) => point.applyMatrix4(modelFromFelt)), trianglesOf(body), faces, tree);
  const skin = setSkin(body.clone(), hits.map(influencesAt));
  const covered = new Set(hits.map(({ face }) => face.piece));
  const atRoot = (/** @type {THREE.Vector3} */ root) => influencesAt(tree.nearest(root.applyMatrix4(modelFromFelt), ({ piece }) => covered.has(piece)));
  const ribbons = (/** @type {Fibres} */ kind) => /** @type {THREE.InstancedBufferGeometry} */ (setSkin(instancedCopy(assets.geometries[kind]), fibreInfluences(assets, kind, atRoot)));
  const geometries = { body: skin, shells: instancedCopy(skin), loft: ribbons('loft'), strays: ribbons('strays'), pile: ribbons('pile') };
  for (const geometry of Object.values(geometries)) Object.assign(geometry, { boundingBox: body.boundingBox, boundingSphere: body.boundingSphere });
  assets.own(Object.values(geometries));
  return { modelFromFelt, skeleton: skeletonOf(joints, model.matrixWorld.clone().multiply(modelFromFelt)), meshes, geometries };
}
