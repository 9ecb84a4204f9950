// A bake's own files, under three's stock loader.
import * as THREE from 'three';
import { KTX2Loader } from 'three/addons/loaders/KTX2Loader.js';
import { RADIUS, makeStage } from './stage.js';

async function loadKtx2(renderer, path) {
  const loader = new KTX2Loader().detectSupport(renderer);
  const texture = await loader.loadAsync(`/${path}`);
  loader.dispose();
  return Object.assign(texture, { minFilter: THREE.LinearMipmapLinearFilter, magFilter: THREE.LinearFilter });
}

/** The file on a card that fills the picture. */
export async function card(path, size) {
  const { renderer, scene, draw } = makeStage({ size, orthographic: true });
  const map = await loadKtx2(renderer, path);
  const side = 2 * RADIUS / 0.72;
  scene.add(new THREE.Mesh(new THREE.PlaneGeometry(side, side), new THREE.MeshBasicMaterial({ map, toneMapped: false })));
  return { picture: draw(), isCompressed: Boolean(map.isCompressedTexture) };
}

/** A black sphere, which shows only its highlight. */
export async function gloss(path) {
  const { renderer, scene, draw } = makeStage({ size: 128, sky: 0, lights: [[0, 0, 1, 1]] });
  const material = new THREE.MeshStandardMaterial({ color: 0, roughnessMap: await loadKtx2(renderer, path) });
  scene.add(new THREE.Mesh(new THREE.SphereGeometry(RADIUS, 64, 32), material));
  renderer.toneMapping = THREE.NoToneMapping;
  return draw();
}
