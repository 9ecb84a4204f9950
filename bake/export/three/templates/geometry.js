// Geometry in metres. Texture coordinates are the bake's, with v downward.
import * as THREE from 'three';

/** Round the ball, or along a swatch: of the mesh that shells are made of, and of the plain one. */
export const SHELL_SEGMENTS = 128;
const PLAIN_SEGMENTS = 48;

/** The corners of a square hold none of the ball. */
const CUT = Math.tan(Math.PI / 8);
const OCTAGON = [1, -CUT, 1, CUT, CUT, 1, -CUT, 1, -1, CUT, -1, -CUT, -CUT, -1, CUT, -1];
const OCTAGON_INDICES = [0, 1, 2, 2, 3, 4, 4, 5, 6, 6, 7, 0, 0, 2, 4, 0, 4, 6];

/**
 * Where a texture coordinate lies on the unit ball, or on a swatch 2 across.
 * @type {Record<string, (u: number, v: number) => THREE.Vector3>}
 */
export const PLACES = {
  equirect: (u, v) => new THREE.Vector3().setFromSphericalCoords(1, Math.PI * v, 2 * Math.PI * (u - 0.25)),
  octahedral: (u, v) => {
    const [x, z] = [2 * u - 1, 2 * v - 1];
    const y = 1 - Math.abs(x) - Math.abs(z);
    const fold = (/** @type {number} */ own, /** @type {number} */ other) => (y < 0 ? (1 - Math.abs(other)) * Math.sign(own) : own);
    return new THREE.Vector3(fold(x, z), y, fold(z, x)).normalize();
  },
  tile: (u, v) => new THREE.Vector3(2 * u - 1, 1 - 2 * v, 0),
};

/**
 * @param {string} mapping
 * @param {number} radius
 * @param {number} segments
 */
function grid(mapping, radius, segments) {
  const isFlat = mapping === 'tile';
  const rows = mapping === 'equirect' ? segments / 2 : segments;
  /** @type {Record<string, number[]>} */
  const lists = { position: [], normal: [], uv: [], ...(isFlat && { east: [], bendMm: [] }) };
  const indices = [];
  for (let row = 0; row <= rows; row += 1) {
    for (let column = 0; column <= segments; column += 1) {
      const place = PLACES[mapping](column / segments, row / rows);
      lists.normal.push(...(isFlat ? [0, 0, 1] : place));
      lists.position.push(...place.multiplyScalar(radius));
      lists.uv.push(column / segments, row / rows);
      lists.east?.push(1, 0, 0);
      lists.bendMm?.push(2000);
      if (row === rows || column === segments) continue;
      const here = row * (segments + 1) + column;
      const below = here + segments + 1;
      // Diagonals run along an octahedral map's folds.
      if ((2 * row < rows) === (2 * column < segments)) indices.push(here, below, here + 1, here + 1, below, below + 1);
      else indices.push(here, below, below + 1, here, below + 1, here + 1);
    }
  }
  return { lists, indices };
}

/**
 * @template {THREE.BufferGeometry} Geometry
 * @param {Geometry} geometry
 * @param {ReturnType<typeof grid>} mesh
 */
function fill(geometry, { lists, indices }) {
  const count = lists.position.length / 3;
  for (const [name, list] of Object.entries(lists)) geometry.setAttribute(name, new THREE.Float32BufferAttribute(list, list.length / count));
  return geometry.setIndex(indices);
}

/**
 * @param {string} mapping
 * @param {number} radius
 */
export const shellGeometry = (mapping, radius) => fill(new THREE.InstancedBufferGeometry(), grid(mapping, radius, SHELL_SEGMENTS));

/**
 * One that shares its vertices, and can be drawn several times over.
 * @param {THREE.BufferGeometry} geometry
 */
export function instancedCopy({ attributes, index }) {
  return Object.assign(new THREE.InstancedBufferGeometry(), { attributes: { ...attributes }, index });
}

/**
 * By a file's first eight bytes: a bake's mesh.bin, or a tier's, which holds each of a vertex's 16
 * floats as a column of 8- or 16-bit steps.
 * @type {Record<string, (file: ArrayBuffer) => {floats: Float32Array, indices: Uint16Array | Uint32Array}>}
 */
const MESH_READERS = {
  FELTMSH1: (file) => {
    const floats = new Float32Array(file, 16, 16 * new Uint32Array(file, 12, 1)[0]);
    return { floats, indices: new Uint32Array(file.slice(20 + floats.byteLength)) };
  },
  FELTMSQ1: (file) => {
    const view = new DataView(file);
    const floats = new Float32Array(16 * view.getUint32(8, true));
    let at = 12;
    for (let column = 0; column < 16; column += 1) {
      const [bytes, step] = [view.getUint8(at), view.getFloat32(at + 1, true)];
      at += 5;
      for (let i = column; i < floats.length; i += 16, at += bytes) floats[i] = step * (bytes === 1 ? view.getInt8(at) : view.getInt16(at, true));
    }
    return { floats, indices: new Uint16Array(file.slice(at)) };
  },
};

/** @param {ArrayBuffer} file */
export function modelGeometry(file) {
  const read = MESH_READERS[new TextDecoder().decode(file.slice(0, 8))];
  if (!read) throw new Error('feltball: the model\'s mesh is damaged');
  const { floats, indices } = read(file);
  const count = floats.length / 16;
  const geometry = new THREE.BufferGeometry();
  const columns = { position: [0, 1, 2], normal: [3, 4, 5], east: [6, 7, 8], uv: [10, 11], bendMm: [12], lay: [13, 14, 15, 9] };
  for (const [name, taken] of Object.entries(columns)) {
    const scale = name === 'position' ? 0.001 : 1;
    const values = new Float32Array(count * taken.length).map((_, i) => scale * floats[16 * Math.floor(i / taken.length) + taken[i % taken.length]]);
    geometry.setAttribute(name, new THREE.BufferAttribute(values, taken.length));
  }
  return geometry.setIndex(new THREE.BufferAttribute(indices, 1));
}

/**
 * What shadows, picking and other materials see. A ball's ends with the octagon that its felt is
 * traced in, which to all of those has no area.
 * @param {string} mapping
 * @param {number} radius
 */
export function bodyGeometry(mapping, radius) {
  if (mapping === 'tile') return fill(new THREE.BufferGeometry(), grid(mapping, radius, SHELL_SEGMENTS));
  const { lists, indices } = grid(mapping, radius, mapping === 'equirect' ? PLAIN_SEGMENTS : PLAIN_SEGMENTS / 2);
  const count = lists.position.length / 3;
  lists.corner = [...Array(2 * count).fill(0), ...OCTAGON];
  for (const [name, width] of Object.entries({ position: 3, normal: 3, uv: 2 })) {
    for (let i = 0; i < OCTAGON.length / 2; i += 1) lists[name].push(...lists[name].slice(0, width));
  }
  return fill(new THREE.BufferGeometry(), { lists, indices: [...indices, ...OCTAGON_INDICES.map((index) => count + index)] });
}

/**
 * Draws only the octagon of a ball's body, or the whole of it again.
 * @param {THREE.BufferGeometry} body
 * @param {boolean} isTraced
 */
export function selectOctagon(body, isTraced) {
  body.setDrawRange(isTraced ? (body.index?.count ?? 0) - OCTAGON_INDICES.length : 0, Infinity);
}

/**
 * One strip through a table of fibres. The shader needs only each vertex's number.
 * @param {number} points
 */
export function stripIndices(points) {
  const indices = new Uint32Array(6 * (points - 1));
  const corners = [0, 1, 2, 2, 1, 3];
  for (let i = 0; i < indices.length; i += 1) indices[i] = 2 * Math.floor(i / 6) + corners[i % 6];
  return new THREE.BufferAttribute(indices, 1);
}
