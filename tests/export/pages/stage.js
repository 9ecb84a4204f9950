// Reproduces feltview's camera and validation lights in three.js. A stage here is a renderer with its scene, camera
// and lights, and not feltview's ground and sky.
import * as THREE from 'three';

export const RADIUS = 0.0334; // A tennis ball's radius, in metres.
// Each light is a direction (x, y, z) and an irradiance.
// These are the fixed test lights of `feltview --lighting validation`.
export const VALIDATION_LIGHTS = [[5, 5, 5, 1], [0, -2, 5, 0.5], [-3, 2, -3, 0.3]];

/** @type {Map<string, {renderer: THREE.WebGLRenderer, environment: THREE.Texture}>} */
const renderers = new Map();

/** Returns a renderer with the given settings. Renderers are reused, so that each shader is compiled only once. */
function rendererWith(settings) {
  const key = JSON.stringify(settings);
  if (!renderers.has(key)) {
    const renderer = new THREE.WebGLRenderer({ alpha: true, ...settings });
    const whiteScene = new THREE.Scene();
    whiteScene.background = new THREE.Color(1, 1, 1);
    renderers.set(key, { renderer, environment: new THREE.PMREMGenerator(renderer).fromScene(whiteScene, /* blur */ 0, /* near */ 0.1, /* far */ 100, { size: 32 }).texture });
  }
  return renderers.get(key);
}

/** Returns a camera that is 8 radii away, and in which the ball spans 0.72 of the image. */
export function makeCamera({ radius = RADIUS, orthographic = false } = {}) {
  const halfWidth = radius / 0.72;
  // At that distance, the tangent of the ball's angular radius is 1 / sqrt(63).
  const camera = orthographic
    ? new THREE.OrthographicCamera(-halfWidth, halfWidth, halfWidth, -halfWidth, radius, 400 * radius)
    : new THREE.PerspectiveCamera(THREE.MathUtils.radToDeg(2 * Math.atan(1 / (0.72 * Math.sqrt(63)))), 1, radius, 400 * radius);
  camera.position.z = 8 * radius;
  return camera;
}

export function makeLights(lights = VALIDATION_LIGHTS) {
  return lights.map(([x, y, z, irradiance]) => {
    const light = new THREE.DirectionalLight(0xffffff, irradiance);
    light.position.set(x, y, z);
    return light;
  });
}

/**
 * Returns an empty, lit scene. Its draw() renders the scene and returns the image as a data: URL.
 * `size` is the image's side in pixels, `settings` go to the renderer, and `sky` is the intensity of a uniform white
 * environment. The remaining options go to makeCamera().
 */
export function makeStage({ size, settings = {}, lights, sky = 0.3, ...view }) {
  const { renderer, environment } = rendererWith(settings);
  renderer.setSize(size, size);
  renderer.toneMapping = THREE.NeutralToneMapping;
  renderer.toneMappingExposure = 1.4;
  renderer.shadowMap.enabled = false;
  renderer.clippingPlanes = [];
  renderer.localClippingEnabled = false;
  renderer.setClearColor(0, 0);
  const scene = new THREE.Scene();
  scene.environment = environment;
  scene.environmentIntensity = sky;
  const stage = { renderer, scene, camera: makeCamera(view), lights: makeLights(lights) };
  scene.add(...stage.lights);
  const snapshot = () => renderer.domElement.toDataURL();
  return { ...stage, snapshot, draw: () => { renderer.render(scene, stage.camera); return snapshot(); } };
}

export const feltModule = (folder) => import(`/${folder}/feltball.js`);

/** Draws one export by itself. `path` is either a three.js export's folder or a .glb file. */
export async function renderExport(path, { rotate = [0, 0, 0], options = {}, ...view }) {
  const isGlb = path.endsWith('.glb');
  const stage = makeStage({ ...view, settings: { antialias: isGlb } });
  const ball = isGlb
    ? (await new (await import('three/addons/loaders/GLTFLoader.js')).GLTFLoader().loadAsync(`/${path}`)).scene
    : await (await feltModule(path)).loadFeltBall(`/${path}`, options);
  ball.rotation.set(...rotate.map(THREE.MathUtils.degToRad), 'ZYX');
  stage.scene.add(ball);
  return { image: stage.draw(), mode: ball.drawnMode, name: ball.name || ball.children[0].userData.name };
}
