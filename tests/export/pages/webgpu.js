// Draws the ball with WebGPURenderer, running on its WebGL 2 back end.
//
// The `kind` "stock" draws ordinary three.js spheres as a reference, and "felt" draws the export in /three/.
import * as THREE from 'three';
import { loadFeltBall } from '/three/feltball.js';
import { RADIUS, makeCamera, makeLights } from './stage.js';

/** Draws two frames of two balls, so that the test can check that the fallback's warning is printed only once. */
export async function draw(kind) {
  const renderer = new THREE.WebGPURenderer({ forceWebGL: true, alpha: true });
  await renderer.init();
  renderer.setSize(128, 128);
  const make = async () => (kind === 'stock'
    ? new THREE.Mesh(new THREE.SphereGeometry(RADIUS, 64, 32), new THREE.MeshStandardMaterial({ color: new THREE.Color(0.62, 0.72, 0.1) }))
    : loadFeltBall('/three/'));
  const balls = [await make(), await make()];
  balls[1].position.z = -1;
  const scene = new THREE.Scene().add(...balls, ...makeLights(), new THREE.AmbientLight(0xffffff, 1));
  const frame = () => {
    renderer.render(scene, makeCamera());
    return renderer.domElement.toDataURL();
  };
  return { first: frame(), second: frame() };
}
