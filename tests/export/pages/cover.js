// Tests coverWithFelt() on a model that uses every way of moving a vertex: skinning, morphing, instancing and
// quantization.
//
// A stage here is the renderer, scene, camera and lights from makeStage(), whose draw() returns a data: URL. Its `size`
// is in pixels, `sky` is the ambient intensity, and each of its `lights` is a direction (x, y, z) and an irradiance.
// Lengths are in metres.
import * as THREE from 'three';
import { feltModule, makeStage } from './stage.js';

const plain = () => new THREE.MeshStandardMaterial();
const ball = (radius) => new THREE.SphereGeometry(radius, 20, 12);

/** Returns a skinned arm that is straight in its bind pose, and bent at a right angle in its current pose. */
function bentArm() {
  const geometry = new THREE.CapsuleGeometry(0.012, 0.07, 6, 16, 24);
  const { position } = geometry.attributes;
  const weights = Array.from({ length: position.count }, (_, i) => THREE.MathUtils.smoothstep(position.getY(i), -0.03, 0.03));
  geometry.setAttribute('skinIndex', new THREE.Uint8BufferAttribute(weights.flatMap(() => [0, 1, 0, 0]), 4));
  geometry.setAttribute('skinWeight', new THREE.Float32BufferAttribute(weights.flatMap((weight) => [1 - weight, weight, 0, 0]), 4));
  const [shoulder, elbow] = [new THREE.Bone(), new THREE.Bone()];
  const arm = new THREE.SkinnedMesh(geometry, plain()).add(shoulder.add(elbow));
  arm.bind(new THREE.Skeleton([shoulder, elbow]));
  shoulder.position.set(-0.06, 0.05, 0);
  elbow.rotation.z = -Math.PI / 2;
  return { arm, elbow };
}

/** Returns a ball with normalized, interleaved 16-bit positions, which a morph target makes twice as tall. */
function quantizedEgg() {
  const geometry = ball(0.5);
  const { position } = geometry.attributes;
  // Each vertex has three components and one of padding.
  const quantized = new Int16Array(4 * position.count).map((_, i) => (i % 4 < 3 ? Math.round(32767 * position.getComponent(i >> 2, i % 4)) : 0));
  geometry.setAttribute('position', new THREE.InterleavedBufferAttribute(new THREE.InterleavedBuffer(quantized, 4), 3, 0, true));
  geometry.morphAttributes.position = [new THREE.BufferAttribute(position.array.map((value, i) => (i % 3 === 1 ? value : 0)), 3)];
  geometry.morphTargetsRelative = true;
  const egg = new THREE.Mesh(geometry, plain());
  egg.morphTargetInfluences[0] = 1;
  egg.scale.setScalar(0.03);
  egg.position.set(0.06, 0.06, 0);
  return egg;
}

/** Returns a quad whose right half is cut away by an alpha mask. */
function maskedCard() {
  const canvas = new OffscreenCanvas(64, 64);
  Object.assign(canvas.getContext('2d'), { fillStyle: 'white' }).fillRect(0, 0, 31, 64);
  const card = new THREE.Mesh(new THREE.PlaneGeometry(0.1, 0.02, 2), new THREE.MeshStandardMaterial({ map: new THREE.CanvasTexture(canvas), alphaTest: 0.5 }));
  card.position.set(0.09, 0, 0);
  return card;
}

/** Returns the whole model, and a function that moves some of its parts. */
function build() {
  const { arm, elbow } = bentArm();
  const beads = new THREE.InstancedMesh(ball(0.012), plain(), 3);
  const placeBead = (i, y) => beads.setMatrixAt(i, new THREE.Matrix4().makeTranslation(0.03 * i - 0.08, y, 0));
  [0, 1, 2].forEach((i) => placeBead(i, -0.07));
  const [fixedBall, movingBall] = [0.02, 0.035].map((x) => new THREE.Mesh(ball(0.016).translate(x, -0.04, 0), plain()));
  const invisibleBox = new THREE.Mesh(new THREE.BoxGeometry(0.1, 0.1, 0.3).translate(0, 0.1, 0), new THREE.MeshStandardMaterial({ transparent: true, opacity: 0, depthWrite: false }));
  const card = maskedCard();
  const model = new THREE.Group().add(arm, quantizedEgg(), beads, fixedBall, movingBall, card, invisibleBox);
  model.traverse((object) => { object.frustumCulled = false; });
  const move = () => {
    elbow.rotation.z = 0;
    placeBead(0, -0.03);
    beads.instanceMatrix.needsUpdate = true;
    movingBall.position.set(0.04, -0.03, 0);
  };
  return { model, move, card, invisibleBox };
}

/** Returns the visible parts of the model, in their current pose, as OBJ text in millimetres. */
export function visibleObj() {
  const { model, card, invisibleBox } = build();
  // The first six indices are the card's left half, which the alpha mask leaves visible.
  card.geometry.setIndex([...card.geometry.index.array.slice(0, 6)]);
  model.remove(invisibleBox).updateMatrixWorld(true);
  const lines = [];
  for (const mesh of model.children) {
    for (let copy = 0; copy < (mesh.isInstancedMesh ? mesh.count : 1); copy += 1) {
      const matrix = new THREE.Matrix4();
      mesh.getMatrixAt?.(copy, matrix);
      mesh.geometry.index.array.forEach((vertex, corner) => {
        lines.push(`v ${mesh.getVertexPosition(vertex, new THREE.Vector3()).applyMatrix4(matrix).applyMatrix4(mesh.matrixWorld).multiplyScalar(1000).toArray().join(' ')}`);
        if (corner % 3 === 2) lines.push('f -3 -2 -1');
      });
    }
  }
  return `${lines.join('\n')}\n`;
}

/** Draws the model before and after it moves. If `folder` is given, the model is covered with that export's felt. */
export async function poses(folder) {
  const { scene, draw } = makeStage({ size: 300, radius: 0.075, orthographic: true, lights: [[1, 2, 2, 1.6]] });
  const { model, move } = build();
  scene.add(model);
  if (folder) await (await feltModule(folder)).coverWithFelt(`/${folder}`, model);
  const rest = draw();
  move();
  return { rest, moved: draw() };
}
