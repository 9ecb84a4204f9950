// Loads a bake's KTX2 files with three.js's standard loader, and draws them with its standard materials.
//
// A stage here is the renderer, scene, camera and lights from makeStage(), whose draw() returns a data: URL. Its `size`
// is in pixels, `sky` is the ambient intensity, and each of its `lights` is a direction (x, y, z) and an irradiance.
import * as THREE from 'three';
import { KTX2Loader } from 'three/addons/loaders/KTX2Loader.js';
import { RADIUS, makeStage } from './stage.js';

async function loadKtx2(renderer, path) {
  const loader = new KTX2Loader().detectSupport(renderer);
  const texture = await loader.loadAsync(`/${path}`);
  loader.dispose();
  return Object.assign(texture, { minFilter: THREE.LinearMipmapLinearFilter, magFilter: THREE.LinearFilter });
}

/** Draws a texture on an unlit quad that fills the image. */
export async function card(path, size) {
  const { renderer, scene, draw } = makeStage({ size, orthographic: true });
  const map = await loadKtx2(renderer, path);
  // A ball of this radius spans 0.72 of the image.
  const side = 2 * RADIUS / 0.72;
  scene.add(new THREE.Mesh(new THREE.PlaneGeometry(side, side), new THREE.MeshBasicMaterial({ map, toneMapped: false })));
  return { image: draw(), isCompressed: Boolean(map.isCompressedTexture) };
}

/** Draws a black sphere with the file as its roughness map, so that only the specular highlight shows. */
export async function gloss(path) {
  const { renderer, scene, draw } = makeStage({ size: 128, sky: 0, lights: [[0, 0, 1, 1]] });
  const material = new THREE.MeshStandardMaterial({ color: 0, roughnessMap: await loadKtx2(renderer, path) });
  scene.add(new THREE.Mesh(new THREE.SphereGeometry(RADIUS, 64, 32), material));
  renderer.toneMapping = THREE.NoToneMapping;
  return draw();
}
