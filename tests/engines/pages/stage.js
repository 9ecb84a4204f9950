// feltview's camera and validation light, in three.js.
import * as THREE from 'three';

export const RADIUS = 0.0334;
const VALIDATION = [[5, 5, 5, 1], [0, -2, 5, 0.5], [-3, 2, -3, 0.3]];

/** @type {Map<string, {renderer: THREE.WebGLRenderer, environment: THREE.Texture}>} */
const renderers = new Map();

/** Kept for the next scene with the same settings, and with it every shader that it has compiled. */
function rendererWith(settings) {
  const key = JSON.stringify(settings);
  if (!renderers.has(key)) {
    const renderer = new THREE.WebGLRenderer({ alpha: true, ...settings });
    const room = new THREE.Scene();
    room.background = new THREE.Color(1, 1, 1);
    renderers.set(key, { renderer, environment: new THREE.PMREMGenerator(renderer).fromScene(room, 0, 0.1, 100, { size: 32 }).texture });
  }
  return renderers.get(key);
}

/** The ball takes 0.72 of the picture's side. */
export function makeCamera({ radius = RADIUS, orthographic = false } = {}) {
  const half = radius / 0.72;
  const camera = orthographic
    ? new THREE.OrthographicCamera(-half, half, half, -half, radius, 400 * radius)
    : new THREE.PerspectiveCamera(THREE.MathUtils.radToDeg(2 * Math.atan(1 / (0.72 * Math.sqrt(63)))), 1, radius, 400 * radius);
  camera.position.z = 8 * radius;
  return camera;
}

export function makeLights(lights = VALIDATION) {
  return lights.map(([x, y, z, irradiance]) => {
    const light = new THREE.DirectionalLight(0xffffff, irradiance);
    light.position.set(x, y, z);
    return light;
  });
}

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
  const picture = () => renderer.domElement.toDataURL();
  return { ...stage, picture, draw: () => { renderer.render(scene, stage.camera); return picture(); } };
}

export const feltModule = (folder) => import(`/${folder}/feltball.js`);

/** One export, alone: a folder for three.js, or a .glb. */
export async function portrait(path, { rotate = [0, 0, 0], options = {}, ...view }) {
  const isGlb = path.endsWith('.glb');
  const stage = makeStage({ ...view, settings: { antialias: isGlb } });
  const ball = isGlb
    ? (await new (await import('three/addons/loaders/GLTFLoader.js')).GLTFLoader().loadAsync(`/${path}`)).scene
    : await (await feltModule(path)).loadFeltBall(`/${path}`, options);
  ball.rotation.set(...rotate.map(THREE.MathUtils.degToRad), 'ZYX');
  stage.scene.add(ball);
  return { picture: stage.draw(), mode: ball.drawnMode, name: ball.name || ball.children[0].userData.name };
}
