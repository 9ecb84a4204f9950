// A model's felt on a skeleton, and in the wind.
import * as THREE from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { feltModule, makeStage } from './stage.js';

const stageFor = (radius) => makeStage({ size: 200, radius, lights: [[1, 2, 2, 1.6]] });

/** The toy, skinned to a root bone and to one that takes over from its chest up. */
async function riggedToy(path) {
  const { scene: model } = await new GLTFLoader().loadAsync(`/${path}`);
  const middle = new THREE.Box3().setFromObject(model).getCenter(new THREE.Vector3());
  const [root, neck] = [new THREE.Bone(), new THREE.Bone()];
  neck.position.copy(middle);
  model.add(root.add(neck));
  model.updateMatrixWorld(true);
  const skeleton = new THREE.Skeleton([root, neck]);
  for (const mesh of model.getObjectsByProperty('isMesh', true)) {
    const { geometry } = mesh;
    const shares = Array.from({ length: geometry.attributes.position.count },
      (_, i) => THREE.MathUtils.smoothstep(geometry.attributes.position.getY(i) - middle.y, -0.02, 0.02));
    geometry.setAttribute('skinIndex', new THREE.Uint16BufferAttribute(shares.flatMap(() => [0, 1, 0, 0]), 4));
    geometry.setAttribute('skinWeight', new THREE.Float32BufferAttribute(shares.flatMap((share) => [1 - share, share, 0, 0]), 4));
    const skinned = new THREE.SkinnedMesh(geometry, mesh.material);
    model.add(skinned);
    skinned.bind(skeleton);
    mesh.removeFromParent();
  }
  model.position.sub(middle);
  return { model, neck };
}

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

export async function sway(folder) {
  const { scene, camera, lights, draw } = stageFor(0.02);
  const felt = await (await feltModule(folder)).loadFeltBall(`/${folder}`);
  scene.add(felt);
  const after = (seconds, eachFrame = () => {}) => {
    for (let frame = 0; frame < 60 * seconds; frame += 1) {
      eachFrame();
      felt.update(1 / 60);
    }
    return draw();
  };
  const still = after(0.1);
  felt.wind.set(6, 0, 0);
  const windy = after(1);
  felt.wind.set(0, 0, 0);
  const calm = after(3);
  const moving = after(0.5, () => [felt, camera, ...lights, ...lights.map(({ target }) => target)].forEach((object) => {
    object.position.x -= 0.1;
    object.updateMatrixWorld();
  }));
  return { still, windy, calm, moving };
}
