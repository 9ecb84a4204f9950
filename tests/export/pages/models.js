// Scenarios for test_models.py, in which a model's felt follows a skeleton and sways in the wind.
//
// A stage here is the renderer, scene, camera and lights from makeStage(), whose draw() returns a data: URL. Its `size`
// is in pixels, `sky` is the ambient intensity, and each of its `lights` is a direction (x, y, z) and an irradiance.
// Lengths are in metres, and "stock" means the model with its original materials.
import * as THREE from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { feltModule, makeStage } from './stage.js';

const stageFor = (radius) => makeStage({ size: 200, radius, lights: [[1, 2, 2, 1.6]] });

/** Loads the toy and skins it to two bones: a root, and a neck that controls everything above the chest. */
async function riggedToy(path) {
  const { scene: model } = await new GLTFLoader().loadAsync(`/${path}`);
  const center = new THREE.Box3().setFromObject(model).getCenter(new THREE.Vector3());
  const [root, neck] = [new THREE.Bone(), new THREE.Bone()];
  neck.position.copy(center);
  model.add(root.add(neck));
  model.updateMatrixWorld(true);
  const skeleton = new THREE.Skeleton([root, neck]);
  for (const mesh of model.getObjectsByProperty('isMesh', true)) {
    const { geometry } = mesh;
    const weights = Array.from({ length: geometry.attributes.position.count },
      (_, i) => THREE.MathUtils.smoothstep(geometry.attributes.position.getY(i) - center.y, -0.02, 0.02));
    geometry.setAttribute('skinIndex', new THREE.Uint16BufferAttribute(weights.flatMap(() => [0, 1, 0, 0]), 4));
    geometry.setAttribute('skinWeight', new THREE.Float32BufferAttribute(weights.flatMap((weight) => [1 - weight, weight, 0, 0]), 4));
    const skinned = new THREE.SkinnedMesh(geometry, mesh.material);
    model.add(skinned);
    skinned.bind(skeleton);
    mesh.removeFromParent();
  }
  model.position.sub(center);
  return { model, neck };
}

/** Draws the toy at rest and bent, with and without felt. Also returns the error for covering the wrong model. */
export async function skinned(folder, path) {
  const { scene, draw } = stageFor(0.08);
  const { model, neck } = await riggedToy(path);
  scene.add(model);
  const poses = () => Object.fromEntries(Object.entries({ rest: 0, bent: 0.7 }).map(([name, angle]) => {
    neck.rotation.z = angle;
    return [name, draw()];
  }));
  const stock = poses();
  neck.rotation.z = 0;
  const { coverWithFelt } = await feltModule(folder);
  const refusal = await coverWithFelt(`/${folder}`, new THREE.Mesh(new THREE.BoxGeometry(1, 5, 1))).catch((error) => error.message);
  await coverWithFelt(`/${folder}`, model);
  return { stock, felt: poses(), refusal };
}

/** Draws the felt in still air, in wind, after the wind stops, and while moving together with the camera. */
export async function sway(folder) {
  const { scene, camera, lights, draw } = stageFor(0.02);
  const felt = await (await feltModule(folder)).loadFeltBall(`/${folder}`);
  scene.add(felt);
  // Advances the felt's sway at 60 frames a second, and then draws it.
  const drawAfter = (seconds, eachFrame = () => {}) => {
    for (let frame = 0; frame < 60 * seconds; frame += 1) {
      eachFrame();
      felt.update(1 / 60);
    }
    return draw();
  };
  const still = drawAfter(0.1);
  // The wind is in metres a second.
  felt.wind.set(6, 0, 0);
  const windy = drawAfter(1);
  felt.wind.set(0, 0, 0);
  const calm = drawAfter(3);
  const moving = drawAfter(0.5, () => [felt, camera, ...lights, ...lights.map(({ target }) => target)].forEach((object) => {
    object.position.x -= 0.1;
    object.updateMatrixWorld();
  }));
  return { still, windy, calm, moving };
}
