// Scenes such as apps build, each drawn with the export in /three/ or, for `stock`, with a stock sphere.
import * as THREE from 'three';
import { BokehPass } from 'three/addons/postprocessing/BokehPass.js';
import { EffectComposer } from 'three/addons/postprocessing/EffectComposer.js';
import { GTAOPass } from 'three/addons/postprocessing/GTAOPass.js';
import { OutlinePass } from 'three/addons/postprocessing/OutlinePass.js';
import { OutputPass } from 'three/addons/postprocessing/OutputPass.js';
import { RenderPass } from 'three/addons/postprocessing/RenderPass.js';
import { loadFeltBall, loadFeltBalls } from '/three/feltball.js';
import { RADIUS as R, makeStage } from './stage.js';

/** The ball is then 138 pixels across, and so has all its parts. */
const SIZE = 192;
const stockParts = () => [new THREE.SphereGeometry(R, 64, 32), new THREE.MeshStandardMaterial({ color: new THREE.Color(0.62, 0.72, 0.1) })];

async function withBall(kind, view = {}) {
  const stage = makeStage({ size: SIZE, lights: [[1, 2, 2, 1.6]], ...view });
  const ball = kind === 'stock' ? new THREE.Mesh(...stockParts()) : await loadFeltBall('/three/');
  stage.scene.add(ball);
  return { ...stage, ball };
}

/** Facing the camera; lengths are in radii. */
function card(color, [x, y, z], side, settings = {}) {
  const mesh = new THREE.Mesh(new THREE.PlaneGeometry(side * R, side * R), new THREE.MeshBasicMaterial({ color, toneMapped: false, ...settings }));
  mesh.position.set(x * R, y * R, z * R);
  return mesh;
}

export async function can(kind) {
  const { scene, draw } = await withBall(kind);
  scene.background = new THREE.Color(0, 0, 0.3);
  const bare = draw();
  const tube = new THREE.Mesh(new THREE.CylinderGeometry(1.2 * R, 1.2 * R, 4 * R, 32, 1, true));
  scene.add(tube);
  tube.material = new THREE.MeshPhysicalMaterial({ transmission: 1, roughness: 0 });
  const transmission = draw();
  tube.material = new THREE.MeshBasicMaterial({ transparent: true, opacity: 0.05, side: THREE.DoubleSide });
  return { bare, transmission, opacity: draw() };
}

export async function shadows(kind) {
  const { renderer, scene, lights: [sun], ball, draw } = await withBall(kind, { lights: [[0, 1, 1, 1.6]], sky: 0.05 });
  const spot = new THREE.SpotLight(0xffffff, 0, 0, 0.3);
  const lamp = new THREE.PointLight(0xffffff, 0);
  Object.assign(sun.shadow.camera, { left: -3 * R, right: 3 * R, top: 3 * R, bottom: -3 * R, near: 1, far: 2 });
  for (const light of [sun, spot, lamp]) {
    light.position.set(0, 1, 1);
    light.castShadow = true;
  }
  // Out of the picture, it shades the ball's left half.
  const roof = card(0, [-2, 5, 5], 4, { side: THREE.DoubleSide });
  roof.lookAt(-2 * R, 1, 1);
  const wall = card(0, [0, 0, -1.2], 6);
  wall.material = new THREE.MeshLambertMaterial();
  renderer.shadowMap.enabled = wall.receiveShadow = roof.castShadow = true;
  scene.add(spot, lamp, roof, wall);
  const pictures = { unshaded: draw() };
  ball.castShadow = ball.receiveShadow = true;
  for (const [name, lit] of Object.entries({ sun, spot, lamp })) {
    for (const light of [sun, spot, lamp]) light.intensity = light !== lit ? 0 : light === sun ? 1.6 : 3.2;
    pictures[name] = draw();
  }
  return pictures;
}

export async function fog(kind) {
  const { scene, draw } = await withBall(kind);
  const clear = draw();
  scene.fog = new THREE.Fog(0x0000ff, 6 * R, 9 * R);
  const half = draw();
  scene.fog.far = 6.5 * R;
  return { clear, half, whole: draw() };
}

export async function layers(kind) {
  const { camera, lights, ball, draw } = await withBall(kind);
  lights[0].layers.enableAll();
  const before = draw();
  ball.layers.set(3);
  const hidden = draw();
  camera.layers.set(3);
  return { before, hidden, shown: draw() };
}

export async function order(kind) {
  const { scene, ball, draw } = await withBall(kind);
  const overlay = card(0x0000ff, [0, 0, -3], 9, { depthTest: false, depthWrite: false });
  overlay.renderOrder = 1;
  scene.add(overlay);
  const under = draw();
  ball.renderOrder = 2;
  return { under, over: draw() };
}

export async function clipping(kind) {
  const { renderer, ball, draw } = await withBall(kind);
  const planes = [new THREE.Plane(new THREE.Vector3(1, 0, -0.5).normalize(), 0)];
  renderer.clippingPlanes = planes;
  const global = draw();
  renderer.clippingPlanes = [];
  renderer.localClippingEnabled = true;
  ball.material.clippingPlanes = planes;
  return { global, local: draw() };
}

/** A card cuts through the ball, which shows as a disc 0.8 of its width. */
export async function depth(kind, settings) {
  const { renderer, scene, draw } = await withBall(kind, { settings });
  scene.add(card(0x0000ff, [0, 0, 0.6], 9));
  // r170 clears a reversed buffer to the near plane, and so draws nothing, until it is told again.
  if (settings.reverseDepthBuffer) [0.5, 1].forEach((far) => renderer.state.buffers.depth.setClear(far));
  const { logarithmicDepthBuffer, reversedDepthBuffer, reverseDepthBuffer } = renderer.capabilities;
  return { picture: draw(), isOn: Boolean(logarithmicDepthBuffer || reversedDepthBuffer || reverseDepthBuffer) };
}

export async function passes(kind) {
  const { renderer, scene, camera, ball, picture } = await withBall(kind);
  scene.add(card(0x0000ff, [0, 0, -1], 9));
  const through = (...added) => {
    const composer = new EffectComposer(renderer);
    for (const pass of [new RenderPass(scene, camera), ...added, new OutputPass()]) composer.addPass(pass);
    composer.render();
    return picture();
  };
  const gtao = new GTAOPass(scene, camera, SIZE, SIZE);
  gtao.updateGtaoMaterial({ radius: 1.5 * R, thickness: 3 * R });
  gtao.output = GTAOPass.OUTPUT.Normal;
  const normals = through(gtao);
  gtao.output = GTAOPass.OUTPUT.Denoise;
  const bokeh = new BokehPass(scene, camera, { focus: 7 * R, aperture: 1, maxblur: 0.1 });
  const outline = new OutlinePass(new THREE.Vector2(SIZE, SIZE), scene, camera, [ball]);
  outline.visibleEdgeColor.set(0xff0000);
  const pictures = { plain: through(), normals, occlusion: through(gtao), outline: through(outline) };
  // A speck on the ball's front stays sharp only if the pass has the ball's depth there.
  const speck = card(0, [0, 0, 1.1], 0.1, { depthTest: false });
  speck.renderOrder = 1;
  speck.onAfterRender = () => { speck.visible = false; };
  scene.add(speck);
  return { ...pictures, bokeh: through(bokeh) };
}

export async function clones(kind) {
  const { scene, ball, draw } = await withBall(kind);
  ball.rotation.y = 1;
  ball.add(card(0x0000ff, [0, 1.2, 0], 0.3));
  const parent = new THREE.Group().add(ball);
  scene.add(parent);
  const original = draw();
  const [twin, parentsTwin] = [ball.clone(), parent.clone()];
  parent.removeFromParent();
  if (kind !== 'stock') ball.dispose();
  scene.add(twin);
  const ofBall = draw();
  twin.removeFromParent();
  scene.add(parentsTwin);
  const ofParent = draw();
  const [inner] = parentsTwin.children;
  inner.material = inner.material.clone();
  inner.material.color.g = 0;
  return { original, ofBall, ofParent, tinted: draw() };
}

/** As in a bounce: the parent squashes, and the ball spins inside it. */
export async function squash(kind) {
  const { scene, ball, draw } = await withBall(kind, { lights: [[0.3, 1, 0.1, 1.2]], sky: 0.05 });
  const parent = new THREE.Group().add(ball);
  ball.rotation.set(0.3, 0.2, 0.8);
  scene.add(parent);
  const round = draw();
  parent.scale.set(1, 0.4, 1);
  return { round, squashed: draw() };
}

/** 999 small balls, red on the left and green on the right, behind one large one. */
export async function thousand(kind) {
  const { renderer, scene, draw } = makeStage({ size: 2 * SIZE, lights: [[1, 2, 2, 1.6]], orthographic: true });
  const balls = kind === 'stock' ? new THREE.InstancedMesh(...stockParts(), 1000) : await loadFeltBalls('/three/', 1000);
  const place = new THREE.Object3D();
  for (let i = 0; i < 1000; i += 1) {
    const [column, row] = [i % 32, Math.floor(i / 32)];
    place.position.set((column - 15.5) * 0.085 * R, (row - 15.5) * 0.085 * R, -2 * R);
    place.rotation.set(i, 2 * i, 0);
    place.scale.setScalar(0.025 + 0.0005 * row);
    if (i === 999) {
      place.position.setScalar(0);
      place.scale.setScalar(0.5);
    }
    place.updateMatrix();
    balls.setMatrixAt(i, place.matrix);
    balls.setColorAt(i, new THREE.Color(...(column < 16 ? [1, 0.1, 0.1] : [0.1, 1, 0.1])));
  }
  scene.add(balls);
  const picture = draw();
  const hits = new THREE.Raycaster(new THREE.Vector3(0.001, 0.002, 1), new THREE.Vector3(0, 0, -1)).intersectObject(balls);
  return { picture, calls: renderer.info.render.calls, hit: hits[0].instanceId };
}

export async function otherLights(kind) {
  const { scene, draw } = await withBall(kind, { lights: [[0, 0, 1, 0]], sky: 0 });
  (await import('three/addons/lights/RectAreaLightUniformsLib.js')).RectAreaLightUniformsLib.init();
  const panel = new THREE.RectAreaLight(0xffffff, 0, 4 * R, 4 * R);
  panel.position.set(4 * R, 0, 4 * R);
  panel.lookAt(0, 0, 0);
  const sky = new THREE.HemisphereLight(0xffffff, 0, 1.5);
  scene.add(panel, sky);
  const hemisphere = draw();
  [sky.intensity, panel.intensity] = [0, 3];
  return { hemisphere, area: draw() };
}

export async function qualities() {
  const { renderer, scene, draw } = makeStage({ size: 2 * SIZE, lights: [[1, 2, 2, 1.6]] });
  const ball = await loadFeltBall('/medium/');
  scene.add(ball);
  const high = { picture: draw(), triangles: renderer.info.render.triangles };
  ball.quality = 'standard';
  return { high, standard: { picture: draw(), triangles: renderer.info.render.triangles } };
}

let progress;
export async function loadFar() {
  progress = makeStage({ size: 56, lights: [[1, 2, 2, 1.6]] });
  progress.ball = await loadFeltBall('/three/', { progressive: true });
  progress.scene.add(progress.ball);
  const picture = progress.draw();
  await new Promise((resolve) => { setTimeout(resolve, 300); });
  return { picture, mode: progress.ball.drawnMode };
}

export async function comeNear() {
  const { renderer, ball, draw } = progress;
  renderer.setSize(SIZE, SIZE);
  const modes = [];
  do {
    const arrival = new Promise((resolve) => { ball.addEventListener('detail', resolve); });
    draw();
    modes.push(ball.drawnMode);
    if (ball.drawnMode !== 'march') await arrival;
  } while (ball.drawnMode !== 'march');
  await ball.loadDetail();
  const picture = draw();
  renderer.setSize(56, 56);
  return { modes, picture, far: draw() };
}

export async function sharing() {
  const { renderer, scene, camera, ball, draw } = await withBall('felt');
  const textures = () => renderer.info.memory.textures;
  draw();
  const result = { forOne: textures() };
  const others = [await loadFeltBall('/three'), ball.clone()];
  others[0].position.set(0.1, 0.1, -2);
  others[1].position.set(-0.1, 0, -0.5);
  others[1].scale.setScalar(3);
  scene.add(...others);
  draw();
  result.forThree = textures();
  result.modes = others.map((other) => other.drawnMode);
  result.hits = new THREE.Raycaster(camera.position, new THREE.Vector3(0.001, 0.002, -1)).intersectObject(ball).map((hit) => hit.distance);
  result.width = new THREE.Box3().setFromObject(ball).getSize(new THREE.Vector3()).x;
  others.forEach((other) => other.dispose());
  result.afterTwoAreGone = textures();
  ball.dispose();
  result.afterAllAreGone = textures();
  result.refusal = await loadFeltBall('/three/', { quality: 'ultra' }).catch((error) => error.message);
  return result;
}
