// Draws a .glb file in Babylon.js, PlayCanvas and model-viewer, using each engine's own loader and feltview's camera.
import { RADIUS, VALIDATION_LIGHTS } from './stage.js';

// From 8 radii away, the tangent of the ball's angular radius is 1 / sqrt(63). The ball spans 0.72 of the image.
const FOV_RAD = 2 * Math.atan(1 / (0.72 * Math.sqrt(63)));
const KEY_LIGHT_DIRECTION = [0.5, 0.6, 0.6];

function loadScript(path, type = '') {
  return new Promise((onload, onerror) => { document.head.append(Object.assign(document.createElement('script'), { src: `/node_modules/${path}`, type, onload, onerror })); });
}

const newCanvas = (size) => document.body.appendChild(Object.assign(document.createElement('canvas'), { width: size, height: size }));

/** Returns an empty Babylon.js scene with feltview's camera. `zSign` is 1 for a right-handed scene, and otherwise -1. */
async function babylonScene(size, zSign = 1) {
  if (!window.BABYLON) {
    await loadScript('babylonjs/babylon.js');
    await loadScript('babylonjs-loaders/babylonjs.loaders.min.js');
  }
  const { BABYLON } = window;
  const engine = new BABYLON.Engine(newCanvas(size), true, { preserveDrawingBuffer: true, premultipliedAlpha: true });
  const scene = Object.assign(new BABYLON.Scene(engine), { useRightHandedSystem: zSign > 0, clearColor: new BABYLON.Color4(0, 0, 0, 0) });
  const camera = Object.assign(new BABYLON.TargetCamera('camera', new BABYLON.Vector3(0, 0, 8 * RADIUS * zSign), scene), { fov: FOV_RAD, minZ: RADIUS, maxZ: 1 });
  camera.setTarget(BABYLON.Vector3.Zero());
  return scene;
}

async function drawAndDispose(scene) {
  await scene.whenReadyAsync();
  scene.render();
  const image = scene.getEngine().getRenderingCanvas().toDataURL();
  scene.getEngine().dispose();
  return image;
}

/** Draws `folder`/export with the example host in `folder`/felt.js, under feltview's validation lights. */
export async function babylonExample(folder, size, handedness, lightKind) {
  const zSign = handedness === 'right' ? 1 : -1;
  const scene = await babylonScene(size, zSign);
  const { BABYLON } = window;
  for (const [x, y, z, irradiance] of VALIDATION_LIGHTS) {
    const position = new BABYLON.Vector3(x, y, z * zSign);
    if (lightKind === 'point') new BABYLON.PointLight('lamp', position, scene).intensity = irradiance * position.lengthSquared();
    else new BABYLON.DirectionalLight('lamp', position.negate(), scene).intensity = irradiance;
  }
  Object.assign(new BABYLON.HemisphericLight('sky', BABYLON.Vector3.Up(), scene), { intensity: 0.3, groundColor: BABYLON.Color3.White() });
  const ball = await (await import(`/${folder}/felt.js`)).loadFeltBall(`/${folder}/export/`, scene);
  ball.rotation.y = zSign * Math.PI / 6;
  return drawAndDispose(scene);
}

export async function babylon(path, size) {
  const scene = await babylonScene(size);
  const { BABYLON } = window;
  new BABYLON.DirectionalLight('key', new BABYLON.Vector3(...KEY_LIGHT_DIRECTION).negate(), scene).intensity = 2;
  Object.assign(new BABYLON.HemisphericLight('sky', BABYLON.Vector3.Up(), scene), { intensity: 0.35, groundColor: BABYLON.Color3.White(), specular: BABYLON.Color3.Black() });
  await BABYLON.AppendSceneAsync(`/${path}`, scene);
  return drawAndDispose(scene);
}

export async function playcanvas(path, size) {
  const pc = await import('/node_modules/playcanvas/build/playcanvas.mjs');
  const canvas = newCanvas(size);
  const app = new pc.Application(canvas, { graphicsDeviceOptions: { alpha: true, preserveDrawingBuffer: true } });
  // Adds a camera or a light that looks at the origin.
  const add = (kind, settings, position) => {
    const entity = new pc.Entity();
    entity.addComponent(kind, settings);
    entity.setPosition(...position);
    entity.lookAt(0, 0, 0);
    app.root.addChild(entity);
    return entity;
  };
  add('camera', { fov: FOV_RAD * 180 / Math.PI, nearClip: RADIUS, farClip: 1, clearColor: new pc.Color(0, 0, 0, 0) }, [0, 0, 8 * RADIUS]);
  // PlayCanvas lights shine along their -Y axis.
  add('light', { intensity: 0.7 }, KEY_LIGHT_DIRECTION).rotateLocal(90, 0, 0);
  app.scene.ambientLight = new pc.Color(0.6, 0.6, 0.6);
  const asset = await new Promise((resolve, reject) => { app.assets.loadFromUrl(`/${path}`, 'container', (error, loaded) => (error ? reject(error) : resolve(loaded))); });
  app.root.addChild(asset.resource.instantiateRenderEntity());
  app.start();
  for (let frame = 0; frame < 2; frame += 1) await new Promise((resolve) => { app.once('frameend', resolve); });
  const image = canvas.toDataURL();
  app.destroy();
  return image;
}

export async function modelViewer(path, size) {
  if (!customElements.get('model-viewer')) await loadScript('@google/model-viewer/dist/model-viewer.min.js', 'module');
  customElements.get('model-viewer').minimumRenderScale = 1;
  const viewer = document.createElement('model-viewer');
  const fov = `${FOV_RAD}rad`;
  const attributes = {
    src: `/${path}`, loading: 'eager', style: `width: ${size}px; height: ${size}px`, 'camera-target': '0m 0m 0m',
    'camera-orbit': `0deg 90deg ${8 * RADIUS}m`, 'max-camera-orbit': 'auto auto 1m', 'field-of-view': fov, 'min-field-of-view': fov, 'max-field-of-view': fov,
  };
  for (const [name, value] of Object.entries(attributes)) viewer.setAttribute(name, value);
  document.body.replaceChildren(viewer);
  await new Promise((resolve, reject) => {
    viewer.addEventListener('load', resolve);
    viewer.addEventListener('error', reject);
  });
  viewer.jumpCameraToGoal();
  for (let frame = 0; frame < 3; frame += 1) await new Promise(requestAnimationFrame);
  return viewer.toDataURL();
}
