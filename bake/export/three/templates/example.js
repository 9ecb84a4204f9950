// An example scene: a ball bounces on clay, spins and wears. A flat swatch of felt or a model only rotates.
import * as THREE from 'three';
import { loadFeltBall } from './feltball.js';

const CLAY = '#c2683a';
const BOUNCE_SECONDS = 1.4;
// After this many bounces, the ball is new again.
const BOUNCES_IN_A_MATCH = 40;

const renderer = new THREE.WebGLRenderer({ antialias: true });
renderer.toneMapping = THREE.NeutralToneMapping;
renderer.shadowMap.enabled = true;
document.body.append(renderer.domElement);

const ball = await loadFeltBall('./');
const { radius } = ball;
const court = new THREE.Mesh(new THREE.CircleGeometry(60 * radius).rotateX(-Math.PI / 2), new THREE.MeshLambertMaterial({ color: CLAY }));
const line = new THREE.Mesh(new THREE.BoxGeometry(120 * radius, 0.02 * radius, 1.5 * radius), new THREE.MeshLambertMaterial());
line.position.z = -4 * radius;
line.rotation.y = 0.3;
const sun = new THREE.DirectionalLight(0xfff8f0, 2.4);
sun.position.set(-5, 12, 7).multiplyScalar(radius);
Object.assign(sun.shadow.camera, { left: -5 * radius, right: 5 * radius, top: 5 * radius, bottom: -5 * radius, near: radius, far: 30 * radius });
sun.castShadow = ball.castShadow = court.receiveShadow = line.receiveShadow = true;
const scene = new THREE.Scene().add(ball, court, line, sun, new THREE.HemisphereLight(0xdfeaff, CLAY, 1.2));
scene.background = new THREE.Color(0xdfeaff);
const camera = new THREE.PerspectiveCamera(30, 1, radius, 100 * radius);
camera.position.set(0, 6 * radius, 9 * radius);

const input = (/** @type {string} */ id) => /** @type {HTMLInputElement} */ (document.getElementById(id));
const label = /** @type {CanvasRenderingContext2D} */ (Object.assign(document.createElement('canvas'), { width: 512, height: 128 }).getContext('2d'));
const print = new THREE.CanvasTexture(label.canvas);
ball.setPrint(print, { panel: 'both', yMm: -16, widthMm: 32 });
input('name').oninput = () => {
  label.clearRect(0, 0, 512, 128);
  Object.assign(label, { font: 'bold 110px sans-serif', textAlign: 'center' }).fillText(input('name').value, 256, 100, 500);
  print.needsUpdate = true;
};
input('color').oninput = () => ball.set({ 'felt.color': input('color').value });

function resize() {
  renderer.setPixelRatio(devicePixelRatio);
  renderer.setSize(innerWidth, innerHeight);
  camera.aspect = innerWidth / innerHeight;
  camera.updateProjectionMatrix();
}
addEventListener('resize', resize);
resize();

let bounces = 0;
let previousSeconds = 0;
renderer.setAnimationLoop((milliseconds) => {
  const seconds = milliseconds / 1000;
  // The whole part of `flight` counts bounces, and its fraction is the progress along the current arc.
  const flight = ball.isBall ? seconds / BOUNCE_SECONDS : 0.1;
  if (Math.floor(flight) > bounces) {
    bounces = Math.floor(flight);
    const played = (bounces % BOUNCES_IN_A_MATCH) / BOUNCES_IN_A_MATCH;
    if (played === 0) ball.clearMarks();
    ball.set({ 'wear.amount': 0.7 * played, 'wear.dust': 0.15 * played, 'wear.dirtColor': CLAY });
    ball.mark(ball.position.clone().setY(0));
    // Every third bounce gives a fast spin, in radians per second, to show the motion blur.
    ball.spin.randomDirection().multiplyScalar(bounces % 3 === 0 ? 150 : 4);
  }
  // The arc is a parabola, whose top is 2.25 radii above the resting height.
  ball.position.y = radius * (1 + 9 * (flight % 1) * (1 - flight % 1));
  if (ball.isBall) ball.rotateOnWorldAxis(ball.spin.clone().normalize(), ball.spin.length() * (seconds - previousSeconds));
  else ball.rotation.y = 0.6 * Math.sin(seconds / 2);
  previousSeconds = seconds;

  camera.lookAt(0, 0.8 * radius + 0.6 * ball.position.y, 0);
  renderer.render(scene, camera);
  document.getElementById('help')?.remove();
});
