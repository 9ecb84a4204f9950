// One ball under feltview's camera and validation light. The query says which, and how.
import * as THREE from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';

const query = new URLSearchParams(location.search);
const numbers = (name, fallback) => query.get(name)?.split(',').map(Number) ?? fallback;

const renderer = new THREE.WebGLRenderer({
  alpha: true,
  antialias: query.has('glb'),
  preserveDrawingBuffer: true,
  outputBufferType: query.has('halfFloat') ? THREE.HalfFloatType : THREE.UnsignedByteType,
});
renderer.setSize(innerWidth, innerHeight);
renderer.toneMapping = THREE.NeutralToneMapping;
renderer.toneMappingExposure = 1.4;
renderer.shadowMap.enabled = query.has('many');
// That buffer's output pass takes no account of alpha, so it draws over black.
if (query.has('halfFloat')) renderer.setClearAlpha(1);
document.body.append(renderer.domElement);

const scene = new THREE.Scene();
const room = new THREE.Scene();
room.background = new THREE.Color(1, 1, 1);
scene.environment = new THREE.PMREMGenerator(renderer).fromScene(room).texture;
scene.environmentIntensity = 0.3;
const validation = [[5, 5, 5, 1], [0, -2, 5, 0.5], [-3, 2, -3, 0.3]];
const lights = (query.has('light') ? [numbers('light')] : validation).map(([x, y, z, irradiance]) => {
  const light = new THREE.DirectionalLight(0xffffff, irradiance);
  light.position.set(x, y, z);
  return light;
});
scene.add(...lights);

const [radius] = numbers('radius', [0.0334]);
const fov = 2 * Math.atan(1 / (0.72 * Math.sqrt(8 * 8 - 1)));
const half = radius / 0.72;
const camera = query.has('orthographic')
  ? new THREE.OrthographicCamera(-half, half, half, -half, radius, 400 * radius)
  : new THREE.PerspectiveCamera(THREE.MathUtils.radToDeg(fov), 1, radius, 400 * radius);
camera.position.z = 8 * radius;

const { loadFeltBall } = query.has('glb') ? {} : await import(`/${query.get('module')}/feltball.js`);
const load = () => loadFeltBall(`/${query.get('module')}`, { mode: query.get('mode') ?? 'auto' });
const ball = query.has('glb') ? (await new GLTFLoader().loadAsync(`/${query.get('glb')}`)).scene : await load();
ball.rotation.set(...numbers('rotate', [0, 0, 0]).map(THREE.MathUtils.degToRad), 'ZYX');
scene.add(ball);
renderer.render(scene, camera);
const result = { mode: ball.drawnMode, name: ball.name || ball.children[0].userData.name };

if (query.has('many')) {
  const textures = () => renderer.info.memory.textures;
  result.texturesForOne = textures();
  const others = await Promise.all([load(), load()]);
  others[0].position.set(0.1, 0.1, -2);
  others[1].position.set(-0.1, 0, -0.5);
  others[1].scale.setScalar(3);
  scene.add(...others);
  renderer.render(scene, camera);
  result.texturesForThree = textures();
  result.modes = others.map((other) => other.drawnMode);
  result.hitDistance = new THREE.Raycaster(camera.position, new THREE.Vector3(0.001, 0.002, -1)).intersectObject(ball)[0].distance;
  others.forEach((other) => other.dispose());
  result.texturesAfterTwoAreGone = textures();
  ball.dispose();
  result.texturesAfterAllAreGone = textures();

  const again = await load();
  again.castShadow = lights[0].castShadow = true;
  const lamp = new THREE.PointLight(0xffffff, 0.01);
  lamp.position.set(-0.1, 0, 0.1);
  scene.add(again, lamp, new THREE.SpotLight(0xffffff, 0.1), new THREE.HemisphereLight(0xffffff, 0, 0.1));
  renderer.render(scene, camera);
}
window.result = result;
