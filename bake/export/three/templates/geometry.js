// Geometry in millimetres, with the attributes that the shader library names.
import * as THREE from 'three';

export const SEGMENTS = 128;

/**
 * @param {ArrayLike<number>} values
 * @param {number} width
 */
const attribute = (values, width) => new THREE.Float32BufferAttribute(Float32Array.from(values), width);

export function quadGeometry() {
  const cut = Math.tan(Math.PI / 8); // the corners hold none of the ball
  return new THREE.BufferGeometry()
    .setAttribute('aCorner', attribute([1, -cut, 1, cut, cut, 1, -cut, 1, -1, cut, -1, -cut, -cut, -1, cut, -1], 2))
    .setIndex([0, 1, 2, 2, 3, 4, 4, 5, 6, 6, 7, 0, 0, 2, 4, 0, 4, 6]);
}

/** @param {THREE.BufferGeometry} source */
function instanced(source) {
  return new THREE.InstancedBufferGeometry()
    .setAttribute('position', source.getAttribute('position'))
    .setAttribute('aPosition', source.getAttribute('position'))
    .setIndex(source.getIndex());
}

/** @param {number} radiusMm */
export function sphereGeometry(radiusMm) {
  return instanced(new THREE.SphereGeometry(radiusMm, SEGMENTS, SEGMENTS));
}

/** @param {number} sideMm */
export function swatchGeometry(sideMm) {
  const plane = new THREE.PlaneGeometry(sideMm, sideMm, SEGMENTS, SEGMENTS);
  const uvs = plane.getAttribute('uv');
  const each = (/** @type {number[]} */ value) => attribute(Array(uvs.count).fill(value).flat(), value.length);
  return instanced(plane)
    .setAttribute('aUv', attribute(Array.from(uvs.array, (value, i) => (i % 2 ? 1 - value : value)), 2))
    .setAttribute('aNormal', each([0, 0, 1]))
    .setAttribute('aEast', each([1, 0, 0]))
    .setAttribute('aBendMm', each([2000]));
}

/**
 * Two vertices for each point of each strand in a strand file.
 * @param {ArrayBuffer} file
 */
export function ribbonGeometry(file) {
  const FUZZ = 0;
  /** @type {Record<string, number[]>} */
  const values = { aPosition: [], aTangent: [], aRoot: [], aRibbon: [], aAlbedo: [] };
  const indices = [];
  const tangent = new THREE.Vector3();
  for (let offset = 12; offset < file.byteLength;) {
    const [count, kind] = new Uint16Array(file, offset, 2);
    const floats = new Float32Array(file, offset + 4, 4 + 3 * count);
    offset += 20 + 12 * count;
    const points = Array.from({ length: count }, (_, i) => new THREE.Vector3().fromArray(floats, 4 + 3 * i));
    const root = points[0].clone().normalize();
    const last = count - 1;
    for (let i = 0; i <= last; i += 1) {
      tangent.subVectors(points[Math.min(i + 1, last)], points[Math.max(i - 1, 0)]).normalize();
      const widthMm = floats[0] * (i === 0 ? 0.15 : i === last ? 0.35 : 1);
      const first = values.aPosition.length / 3;
      for (const side of [-1, 1]) {
        values.aPosition.push(...points[i]);
        values.aTangent.push(...tangent);
        values.aRoot.push(...root);
        values.aAlbedo.push(...floats.subarray(1, 4));
        values.aRibbon.push(side, widthMm, kind === FUZZ ? 1 : 0);
      }
      if (i < last) indices.push(first, first + 1, first + 2, first + 2, first + 1, first + 3);
    }
  }
  const geometry = new THREE.BufferGeometry().setIndex(indices);
  for (const [name, list] of Object.entries(values)) geometry.setAttribute(name, attribute(list, 3));
  return geometry;
}
