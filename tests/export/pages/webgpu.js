// Draws the ball with WebGPURenderer, running on its WebGL 2 back end.
//
// The `kind` "stock" draws ordinary three.js spheres as a reference, and "felt" draws the export in `folder`.
import * as THREE from 'three';
import { loadFeltBall } from '/three/feltball.js';
import { RADIUS, makeCamera, makeLights } from './stage.js';

/**
 * Draws two balls, so that the test can check that the fallback's warning is printed only once. `later` is drawn after
 * the .glb has loaded, and `errors` holds what each later change threw.
 */
export async function draw(kind, folder) {
  const renderer = new THREE.WebGPURenderer({ forceWebGL: true, alpha: true });
  await renderer.init();
  renderer.setSize(128, 128);
  const make = async () => (kind === 'stock'
    ? new THREE.Mesh(new THREE.SphereGeometry(RADIUS, 64, 32), new THREE.MeshStandardMaterial({ color: new THREE.Color(0.62, 0.72, 0.1) }))
    : loadFeltBall(`/${folder}/`));
  const balls = [await make(), await make()];
  balls[1].position.z = -1;
  const scene = new THREE.Scene().add(...balls, ...makeLights(), new THREE.AmbientLight(0xffffff, 1));
  const frame = () => {
    renderer.render(scene, makeCamera());
    return renderer.domElement.toDataURL();
  };
  const frames = { first: frame(), second: frame() };
  if (kind === 'stock' || folder === 'three') return frames; // That export's tier has no .glb.
  await balls[0].loadDetail();
  const later = frame();
  const changes = [(ball) => ball.set({ 'wet.amount': 1 }), (ball) => ball.setPrint(null), (ball) => ball.mark(new THREE.Vector3(0, 1, 0))];
  const errors = changes.map((change) => {
    try {
      change(balls[0]);
      return 'nothing';
    } catch (error) {
      return error.message;
    }
  });
  scene.remove(...balls).add(balls[0].clone());
  frame();
  await scene.children.at(-1).loadDetail();
  const cloned = frame();
  scene.children.at(-1).removeFromParent();
  const { GLTFLoader } = await import('three/addons/loaders/GLTFLoader.js');
  scene.add((await new GLTFLoader().loadAsync(`/${folder}/fallback.glb`)).scene);
  return { ...frames, later, cloned, glb: frame(), errors: errors.join('\n') };
}
