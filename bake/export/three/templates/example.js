import * as THREE from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { RoomEnvironment } from 'three/addons/environments/RoomEnvironment.js';
import { loadFeltBall } from './feltball.js';

const renderer = new THREE.WebGLRenderer({ antialias: true });
renderer.toneMapping = THREE.NeutralToneMapping;
document.body.append(renderer.domElement);

const scene = new THREE.Scene();
scene.background = new THREE.Color(0x2a2c30);
scene.environment = new THREE.PMREMGenerator(renderer).fromScene(new RoomEnvironment()).texture;
scene.environmentIntensity = 0.35;
const key = new THREE.DirectionalLight(0xfff8f0, 2.3);
key.position.set(-0.55, 0.72, 0.55);
scene.add(key);

const ball = await loadFeltBall('./', { progressive: true });
ball.rotation.set(0.2, 0.5, 0.05);
scene.add(ball);

const camera = new THREE.PerspectiveCamera(20, 1, ball.radius / 10, ball.radius * 500);
camera.position.z = 8 * ball.radius;
const controls = new OrbitControls(camera, renderer.domElement);
controls.minDistance = 2 * ball.radius;
controls.maxDistance = 400 * ball.radius;

function resize() {
  renderer.setPixelRatio(devicePixelRatio);
  renderer.setSize(innerWidth, innerHeight);
  camera.aspect = innerWidth / innerHeight;
  camera.updateProjectionMatrix();
  renderer.render(scene, camera);
}
controls.addEventListener('change', () => renderer.render(scene, camera));
addEventListener('resize', resize);
resize();
await ball.loadDetail();
renderer.render(scene, camera);
document.getElementById('help')?.remove();
