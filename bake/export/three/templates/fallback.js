// Draws a ball under a renderer that cannot run GLSL, such as WebGPURenderer. It shows the export's fallback.glb, which
// is the same asset that `feltbake export gltf` writes.
import * as THREE from 'three';

/**
 * Parses a .glb file, and returns its meshes.
 * @param {ArrayBuffer} file
 */
export async function parseGlb(file) {
  const { GLTFLoader } = await import('three/addons/loaders/GLTFLoader.js');
  /** @type {THREE.Mesh<THREE.BufferGeometry, THREE.MeshStandardMaterial>[]} */
  const meshes = [];
  (await new GLTFLoader().parseAsync(file, '')).scene.traverse((node) => { if ('isMesh' in node) meshes.push(/** @type {any} */ (node)); });
  return meshes;
}

/** @typedef {Awaited<ReturnType<typeof parseGlb>>} GlbMeshes */

/**
 * Frees the geometry and textures of parsed meshes.
 * @param {GlbMeshes} meshes
 */
export function disposeGlb(meshes) {
  for (const { geometry, material } of meshes) {
    geometry.dispose();
    for (const value of Object.values(material)) if (value?.isTexture) value.dispose();
  }
}

/**
 * Makes a property of `part` always return `get()`, even after a scene traversal assigns to it.
 * @param {object} part
 * @param {string} name
 * @param {() => unknown} get
 */
export const bindProperty = (part, name, get) => Object.defineProperty(part, name, { get, set: () => {}, enumerable: true, configurable: true });

/**
 * Returns copies of the meshes that follow the ball's tint, layers, shadows and instances.
 * @param {THREE.Mesh} ball
 * @param {GlbMeshes} meshes
 */
export function standIns(ball, meshes) {
  const isInstanced = ball instanceof THREE.InstancedMesh;
  const instancing = isInstanced ? ['count', 'instanceMatrix', 'instanceColor'] : [];
  return meshes.map(({ geometry, material: shared }) => {
    const material = Object.assign(shared.clone(), { color: /** @type {THREE.MeshStandardMaterial} */ (ball.material).color });
    const part = isInstanced ? Object.assign(new THREE.InstancedMesh(geometry, material, 0), { frustumCulled: false }) : new THREE.Mesh(geometry, material);
    // The fringe is transparent, and its cards would cast solid shadows.
    const shadows = material.transparent ? ['receiveShadow'] : ['receiveShadow', 'castShadow'];
    for (const name of ['layers', 'renderOrder', ...shadows, ...instancing]) bindProperty(part, name, () => Reflect.get(ball, name));
    part.raycast = () => {};
    return part;
  });
}
