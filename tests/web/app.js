// A small application in the style of the README's example. test_web.py loads it from an import map and through Vite.
//
// A draft is a quick, low-resolution bake, which loadDetail() replaces with the whole one. `strands: false` skips the
// loose fibres.
import * as THREE from 'three';
import { bake, createFeltBall } from 'feltbake';

async function run() {
  const renderer = new THREE.WebGLRenderer({ alpha: true });
  renderer.setSize(200, 200);
  const scene = new THREE.Scene().add(new THREE.AmbientLight(0xffffff, 2.5));
  const camera = new THREE.PerspectiveCamera(20, 1, 0.01, 1);
  camera.position.z = 0.26;
  const draw = () => {
    renderer.render(scene, camera);
    return renderer.domElement.toDataURL();
  };

  const fractions = [];
  const dot = new Blob(['<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2"><circle cx="1" cy="1" r="1" fill="red"/></svg>']);
  const config = { extends: 'worn', 'wear.amount': 0.2, decals: [{ text: 'Zoë', color: 'navy' }, { image: 'dot', widthMm: 9, yMm: -16 }] };
  const ball = await createFeltBall(config, { images: { dot }, draft: true, onProgress: (fraction) => fractions.push(fraction) });
  scene.add(ball);
  const draft = draw();
  await ball.loadDetail();
  const whole = draw();
  const pink = ball.set({ 'felt.color': 'hotpink' }) && draw();
  const isThreeMesh = ball instanceof THREE.Mesh;
  ball.dispose();

  // The test compares the browser's rendering of this decal with the native baker's.
  const text = { text: 'FELT\nBAKERY', heightMm: 4, widthMm: 50, arcDeg: 80, letterSpacing: 0.1, yMm: 8 };
  const { maps: { inkMask } } = await bake({ resolution: 1024, decals: [text] }, { maps: ['inkMask'], strands: false });
  return { draft, whole, pink, isThreeMesh, fractions, text, ink: [...inkMask.data], textures: renderer.info.memory.textures };
}

window.result = run();
