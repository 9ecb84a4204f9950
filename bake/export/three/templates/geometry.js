// Builds the felt's geometry, in metres. Texture coordinates are the bake's, with v pointing down.
//
// A swatch is a flat, repeating square of felt. Shells are nested copies of the mesh, which draw the felt's thickness.
// A fibre table is an image that holds the points of loose fibres.
import * as THREE from 'three';

/** The number of segments around the ball, or along a swatch, in the mesh for shells. */
export const SHELL_SEGMENTS = 128;
/** The number of segments in the plain sphere that shadows and picking use. */
const PLAIN_SEGMENTS = 48;
/** A radius of curvature that is large enough to count as flat. */
const FLAT_BEND_MM = 2000;

/** The ball is ray traced inside an octagon, which wastes fewer pixels than a square. */
const HALF_EDGE = Math.tan(Math.PI / 8);
// These are the x and y of the eight corners, around a unit circle. HALF_EDGE is half the length of a side.
const OCTAGON = [1, -HALF_EDGE, 1, HALF_EDGE, HALF_EDGE, 1, -HALF_EDGE, 1, -1, HALF_EDGE, -1, -HALF_EDGE, -HALF_EDGE, -1, HALF_EDGE, -1];
const OCTAGON_INDICES = [0, 1, 2, 2, 3, 4, 4, 5, 6, 6, 7, 0, 0, 2, 4, 0, 4, 6];

/**
 * For each mapping, converts a texture coordinate to a point on the unit sphere, or on a swatch 2 units wide.
 * @type {Record<string, (u: number, v: number) => THREE.Vector3>}
 */
export const POINT_FROM_UV = {
  equirect: (u, v) => new THREE.Vector3().setFromSphericalCoords(1, Math.PI * v, 2 * Math.PI * (u - 0.25)),
  octahedral: (u, v) => {
    const [x, z] = [2 * u - 1, 2 * v - 1];
    const y = 1 - Math.abs(x) - Math.abs(z);
    const fold = (/** @type {number} */ coordinate, /** @type {number} */ other) => (y < 0 ? (1 - Math.abs(other)) * Math.sign(coordinate) : coordinate);
    return new THREE.Vector3(fold(x, z), y, fold(z, x)).normalize();
  },
  tile: (u, v) => new THREE.Vector3(2 * u - 1, 1 - 2 * v, 0),
};

/**
 * Returns the vertex attributes (`lists`, by name) and the indices of a sphere or a swatch, as a regular grid in UV.
 * @param {string} mapping
 * @param {number} radius
 * @param {number} segments
 */
function grid(mapping, radius, segments) {
  const isFlat = mapping === 'tile';
  const rows = mapping === 'equirect' ? segments / 2 : segments;
  // `east` is the tangent, and `bendMm` is the radius of curvature.
  /** @type {Record<string, number[]>} */
  const lists = { position: [], normal: [], uv: [], ...(isFlat && { east: [], bendMm: [] }) };
  const indices = [];
  for (let row = 0; row <= rows; row += 1) {
    for (let column = 0; column <= segments; column += 1) {
      const point = POINT_FROM_UV[mapping](column / segments, row / rows);
      lists.normal.push(...(isFlat ? [0, 0, 1] : point));
      lists.position.push(...point.multiplyScalar(radius));
      lists.uv.push(column / segments, row / rows);
      lists.east?.push(1, 0, 0);
      lists.bendMm?.push(FLAT_BEND_MM);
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
 * Copies a grid's attributes and indices into a geometry, and returns the geometry.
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
 * Returns the fine sphere on which a ball's nap is drawn in the `shells` mode.
 * @param {string} mapping
 * @param {number} radius
 */
export const shellGeometry = (mapping, radius) => fill(new THREE.InstancedBufferGeometry(), grid(mapping, radius, SHELL_SEGMENTS));

/**
 * Returns an instanced geometry that shares the vertices of another.
 * @param {THREE.BufferGeometry} geometry
 */
export function instancedCopy({ attributes, index }) {
  return Object.assign(new THREE.InstancedBufferGeometry(), { attributes: { ...attributes }, index });
}

/**
 * The mesh readers, by a file's first eight bytes. FELTMSH1 is a bake's mesh.bin, with 16 floats for each
 * vertex. FELTMSQ1 is a size-limited export's, which stores each of those floats as a column of 8- or 16-bit integers.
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

/**
 * Decodes a model's mesh.bin, and converts it from millimetres to metres.
 * @param {ArrayBuffer} file
 */
export function modelGeometry(file) {
  const read = MESH_READERS[new TextDecoder().decode(file.slice(0, 8))];
  if (!read) throw new Error('feltball: the model\'s mesh is damaged');
  const { floats, indices } = read(file);
  const count = floats.length / 16;
  const geometry = new THREE.BufferGeometry();
  // Each attribute lists the floats of a vertex that it takes. `east` is the tangent, `bendMm` is the radius of
  // curvature, and `lay` is the combing direction followed by the tangent's sign.
  const columns = { position: [0, 1, 2], normal: [3, 4, 5], east: [6, 7, 8], uv: [10, 11], bendMm: [12], lay: [13, 14, 15, 9] };
  for (const [name, taken] of Object.entries(columns)) {
    const scale = name === 'position' ? 0.001 : 1;
    const values = new Float32Array(count * taken.length).map((_, i) => scale * floats[16 * Math.floor(i / taken.length) + taken[i % taken.length]]);
    geometry.setAttribute(name, new THREE.BufferAttribute(values, taken.length));
  }
  return geometry.setIndex(new THREE.BufferAttribute(indices, 1));
}

/**
 * Returns the geometry that shadows, picking and other materials use. A ball's geometry ends with the octagon
 * in which the felt is ray traced. Its vertices share one position, so only the felt's shader gives it any area.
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
 * Sets the draw range of a ball's geometry to only the octagon if `isTraced`, and otherwise to all of it.
 * @param {THREE.BufferGeometry} body
 * @param {boolean} isTraced
 */
export function selectOctagon(body, isTraced) {
  body.setDrawRange(isTraced ? (body.index?.count ?? 0) - OCTAGON_INDICES.length : 0, Infinity);
}

/**
 * Returns the indices of one strip through a whole fibre table. It needs no vertex data, because the shader uses gl_VertexID.
 * @param {number} points
 */
export function stripIndices(points) {
  const indices = new Uint32Array(6 * (points - 1));
  const corners = [0, 1, 2, 2, 1, 3];
  for (let i = 0; i < indices.length; i += 1) indices[i] = 2 * Math.floor(i / 6) + corners[i % 6];
  return new THREE.BufferAttribute(indices, 1);
}
