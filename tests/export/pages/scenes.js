// Scenarios for test_three.py, which use the ball as applications do. Most take a `kind`: "stock" draws an ordinary
// three.js sphere as a reference, and "felt" draws the export in /three/.
//
// R is the ball's radius in metres. A stage here is the renderer, scene, camera and lights from makeStage(), whose
// draw() returns a data: URL. Its `size` is in pixels, `sky` is the ambient intensity, and each of its `lights` is a
// direction (x, y, z) and an irradiance.
import * as THREE from 'three';
import { BokehPass } from 'three/addons/postprocessing/BokehPass.js';
import { EffectComposer } from 'three/addons/postprocessing/EffectComposer.js';
import { GTAOPass } from 'three/addons/postprocessing/GTAOPass.js';
import { OutlinePass } from 'three/addons/postprocessing/OutlinePass.js';
import { OutputPass } from 'three/addons/postprocessing/OutputPass.js';
import { RenderPass } from 'three/addons/postprocessing/RenderPass.js';
import { loadFeltBall, loadFeltBalls } from '/three/feltball.js';
import { RADIUS as R, makeStage } from './stage.js';

/** At this image size the ball is 138 pixels wide, which is large enough for every part of the felt to be drawn. */
const SIZE = 192;
// Returns the reference sphere's geometry and material. Its colour is near the felt's yellow-green.
const stockParts = () => [new THREE.SphereGeometry(R, 64, 32), new THREE.MeshStandardMaterial({ color: new THREE.Color(0.62, 0.72, 0.1) })];

/** Returns a stage that holds a ball of the given kind. */
async function withBall(kind, view = {}) {
  const stage = makeStage({ size: SIZE, lights: [[1, 2, 2, 1.6]], ...view });
  const ball = kind === 'stock' ? new THREE.Mesh(...stockParts()) : await loadFeltBall('/three/');
  stage.scene.add(ball);
  return { ...stage, ball };
}

/** Returns an unlit square that faces the camera. Its position and side are in ball radii. */
function card(color, [x, y, z], side, settings = {}) {
  const mesh = new THREE.Mesh(new THREE.PlaneGeometry(side * R, side * R), new THREE.MeshBasicMaterial({ color, toneMapped: false, ...settings }));
  mesh.position.set(x * R, y * R, z * R);
  return mesh;
}

/** Draws the ball alone, inside a transmissive tube, and inside an alpha-blended tube. */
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

/** Draws the ball without shadows, and then with shadows from a directional, a spot and a point light in turn. */
export async function shadows(kind) {
  const { renderer, scene, lights: [sun], ball, draw } = await withBall(kind, { lights: [[0, 1, 1, 1.6]], sky: 0.05 });
  const spot = new THREE.SpotLight(0xffffff, /* intensity */ 0, /* distance */ 0, /* angle */ 0.3);
  const lamp = new THREE.PointLight(0xffffff, 0);
  Object.assign(sun.shadow.camera, { left: -3 * R, right: 3 * R, top: 3 * R, bottom: -3 * R, near: 1, far: 2 });
  for (const light of [sun, spot, lamp]) {
    light.position.set(0, 1, 1);
    light.castShadow = true;
  }
  // This occluder is outside the view, and shades the left half of the ball.
  const roof = card(0, [-2, 5, 5], 4, { side: THREE.DoubleSide });
  roof.lookAt(-2 * R, 1, 1);
  const wall = card(0, [0, 0, -1.2], 6);
  wall.material = new THREE.MeshLambertMaterial();
  renderer.shadowMap.enabled = wall.receiveShadow = roof.castShadow = true;
  scene.add(spot, lamp, roof, wall);
  const images = { unshaded: draw() };
  ball.castShadow = ball.receiveShadow = true;
  for (const [name, lit] of Object.entries({ sun, spot, lamp })) {
    // Only one light is on. The spot and the lamp are sqrt(2) m away, so they need twice the sun's intensity.
    for (const light of [sun, spot, lamp]) light.intensity = light !== lit ? 0 : light === sun ? 1.6 : 3.2;
    images[name] = draw();
  }
  return images;
}

/** Draws the ball without fog, half hidden by fog, and completely hidden by it. */
export async function fog(kind) {
  const { scene, draw } = await withBall(kind);
  const clear = draw();
  scene.fog = new THREE.Fog(0x0000ff, 6 * R, 9 * R);
  const half = draw();
  scene.fog.far = 6.5 * R;
  return { clear, half, whole: draw() };
}

/** Draws the ball on the default layer, on a layer that the camera ignores, and after the camera joins it there. */
export async function layers(kind) {
  const { camera, lights, ball, draw } = await withBall(kind);
  lights[0].layers.enableAll();
  const before = draw();
  ball.layers.set(3);
  const hidden = draw();
  camera.layers.set(3);
  return { before, hidden, shown: draw() };
}

/** Draws the ball before and then after a card that ignores depth, by changing `renderOrder`. */
export async function order(kind) {
  const { scene, ball, draw } = await withBall(kind);
  const overlay = card(0x0000ff, [0, 0, -3], 9, { depthTest: false, depthWrite: false });
  overlay.renderOrder = 1;
  scene.add(overlay);
  const under = draw();
  ball.renderOrder = 2;
  return { under, over: draw() };
}

/** Draws the ball cut by a global clipping plane, and then by a plane on its material. */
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

/** Draws a card that cuts through the ball, leaving a visible disc that is 0.8 of the ball's width. */
export async function depth(kind, settings) {
  const { renderer, scene, draw } = await withBall(kind, { settings });
  scene.add(card(0x0000ff, [0, 0, 0.6], 9));
  // three.js r170 clears a reversed depth buffer to the near plane, and so draws nothing, until the clear value is set
  // again.
  if (settings.reverseDepthBuffer) [0.5, 1].forEach((far) => renderer.state.buffers.depth.setClear(far));
  const { logarithmicDepthBuffer, reversedDepthBuffer, reverseDepthBuffer } = renderer.capabilities;
  return { image: draw(), isOn: Boolean(logarithmicDepthBuffer || reversedDepthBuffer || reverseDepthBuffer) };
}

/** Draws the ball through the GTAO, outline and bokeh post-processing passes. */
export async function passes(kind) {
  const { renderer, scene, camera, ball, snapshot } = await withBall(kind);
  scene.add(card(0x0000ff, [0, 0, -1], 9));
  const renderWith = (...added) => {
    const composer = new EffectComposer(renderer);
    for (const pass of [new RenderPass(scene, camera), ...added, new OutputPass()]) composer.addPass(pass);
    composer.render();
    return snapshot();
  };
  const gtao = new GTAOPass(scene, camera, SIZE, SIZE);
  gtao.updateGtaoMaterial({ radius: 1.5 * R, thickness: 3 * R });
  gtao.output = GTAOPass.OUTPUT.Normal;
  const normals = renderWith(gtao);
  gtao.output = GTAOPass.OUTPUT.Denoise;
  const bokeh = new BokehPass(scene, camera, { focus: 7 * R, aperture: 1, maxblur: 0.1 });
  const outline = new OutlinePass(new THREE.Vector2(SIZE, SIZE), scene, camera, [ball]);
  outline.visibleEdgeColor.set(0xff0000);
  const images = { plain: renderWith(), normals, occlusion: renderWith(gtao), outline: renderWith(outline) };
  // A speck in front of the ball stays sharp only if the bokeh pass sees the ball's depth there.
  const speck = card(0, [0, 0, 1.1], 0.1, { depthTest: false });
  speck.renderOrder = 1;
  speck.onAfterRender = () => { speck.visible = false; };
  scene.add(speck);
  return { ...images, bokeh: renderWith(bokeh) };
}

/** Draws a ball, a clone of it, a clone of its parent, and that clone with a tinted material. */
export async function clones(kind) {
  const { scene, ball, draw } = await withBall(kind);
  ball.rotation.y = 1;
  ball.add(card(0x0000ff, [0, 1.2, 0], 0.3));
  const parent = new THREE.Group().add(ball);
  scene.add(parent);
  const original = draw();
  const [ballClone, parentClone] = [ball.clone(), parent.clone()];
  parent.removeFromParent();
  if (kind !== 'stock') ball.dispose();
  scene.add(ballClone);
  const ofBall = draw();
  ballClone.removeFromParent();
  scene.add(parentClone);
  const ofParent = draw();
  const [inner] = parentClone.children;
  inner.material = inner.material.clone();
  inner.material.color.g = 0;
  return { original, ofBall, ofParent, tinted: draw() };
}

/** Draws a rotated ball before and after its parent is squashed, as in a bounce. */
export async function squash(kind) {
  const { scene, ball, draw } = await withBall(kind, { lights: [[0.3, 1, 0.1, 1.2]], sky: 0.05 });
  const parent = new THREE.Group().add(ball);
  ball.rotation.set(0.3, 0.2, 0.8);
  scene.add(parent);
  const round = draw();
  parent.scale.set(1, 0.4, 1);
  return { round, squashed: draw() };
}

/** Draws 999 small instances, red on the left and green on the right, behind one large instance. */
export async function thousand(kind) {
  const { renderer, scene, draw } = makeStage({ size: 2 * SIZE, lights: [[1, 2, 2, 1.6]], orthographic: true });
  const balls = kind === 'stock' ? new THREE.InstancedMesh(...stockParts(), 1000) : await loadFeltBalls('/three/', 1000);
  const instance = new THREE.Object3D();
  for (let i = 0; i < 1000; i += 1) {
    const [column, row] = [i % 32, Math.floor(i / 32)];
    instance.position.set((column - 15.5) * 0.085 * R, (row - 15.5) * 0.085 * R, -2 * R);
    instance.rotation.set(i, 2 * i, 0);
    instance.scale.setScalar(0.025 + 0.0005 * row);
    if (i === 999) {
      instance.position.setScalar(0);
      instance.scale.setScalar(0.5);
    }
    instance.updateMatrix();
    balls.setMatrixAt(i, instance.matrix);
    balls.setColorAt(i, new THREE.Color(...(column < 16 ? [1, 0.1, 0.1] : [0.1, 1, 0.1])));
  }
  scene.add(balls);
  const image = draw();
  const hits = new THREE.Raycaster(new THREE.Vector3(0.001, 0.002, 1), new THREE.Vector3(0, 0, -1)).intersectObject(balls);
  return { image, calls: renderer.info.render.calls, hit: hits[0].instanceId };
}

/** Draws the ball under a hemisphere light, and then under an area light. */
export async function otherLights(kind) {
  const { scene, draw } = await withBall(kind, { lights: [[0, 0, 1, 0]], sky: 0 });
  (await import('three/addons/lights/RectAreaLightUniformsLib.js')).RectAreaLightUniformsLib.init();
  // This panel is a rectangular light, and not a piece of the ball's felt.
  const panel = new THREE.RectAreaLight(0xffffff, 0, 4 * R, 4 * R);
  panel.position.set(4 * R, 0, 4 * R);
  panel.lookAt(0, 0, 0);
  const sky = new THREE.HemisphereLight(0xffffff, 0, 1.5);
  scene.add(panel, sky);
  const hemisphere = draw();
  [sky.intensity, panel.intensity] = [0, 3];
  return { hemisphere, area: draw() };
}

/** Draws the ball at both quality settings, and counts the triangles of each. */
export async function qualities() {
  const { renderer, scene, draw } = makeStage({ size: 2 * SIZE, lights: [[1, 2, 2, 1.6]] });
  const ball = await loadFeltBall('/medium/');
  scene.add(ball);
  const high = { image: draw(), triangles: renderer.info.render.triangles };
  ball.quality = 'standard';
  return { high, standard: { image: draw(), triangles: renderer.info.render.triangles } };
}

let progressiveStage; // loadFar() creates this stage, and comeNear() goes on using it.
/** Loads a ball progressively, and draws it so small that only the impostor is needed. */
export async function loadFar() {
  progressiveStage = makeStage({ size: 56, lights: [[1, 2, 2, 1.6]] });
  progressiveStage.ball = await loadFeltBall('/three/', { progressive: true });
  progressiveStage.scene.add(progressiveStage.ball);
  const image = progressiveStage.draw();
  await new Promise((resolve) => { setTimeout(resolve, 300); });
  return { image, mode: progressiveStage.ball.drawnMode };
}

/** Enlarges the ball of loadFar() and records its draw modes as more detail arrives. Then draws it small again. */
export async function comeNear() {
  const { renderer, ball, draw } = progressiveStage;
  renderer.setSize(SIZE, SIZE);
  const modes = [];
  do {
    // The ball fires 'detail' each time that more of its files have loaded.
    const arrival = new Promise((resolve) => { ball.addEventListener('detail', resolve); });
    draw();
    modes.push(ball.drawnMode);
    if (ball.drawnMode !== 'march') await arrival;
  } while (ball.drawnMode !== 'march');
  await ball.loadDetail();
  const image = draw();
  renderer.setSize(56, 56);
  return { modes, image, far: draw() };
}

/** Counts textures as balls are added and disposed of, and reports draw modes, picking and bounds. */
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

/** Draws the ball before and after it is given to one of three's exporters, or is copied as drei's <Clone> does it. */
export async function misuse(use) {
  const { scene, draw } = makeStage({ size: 200 });
  const ball = await loadFeltBall('/three');
  scene.add(ball);
  const before = draw();
  if (use === 'Clone') {
    const copy = new THREE.Mesh(ball.geometry, ball.material);
    scene.add(copy);
    draw();
    copy.removeFromParent();
  } else {
    const Exporter = (await import(`three/addons/exporters/${use}.js`))[use];
    await new Exporter().parseAsync(new THREE.Group().add(ball));
    scene.add(ball);
  }
  await new Promise((resolve) => { setTimeout(resolve); });
  return { before, after: draw() };
}
