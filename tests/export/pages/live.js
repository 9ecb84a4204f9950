// Scenarios for test_live.py, which change a ball's finish, prints, marks and spin at run time, without a new bake.
//
// R is the ball's radius in metres. A stage here is the renderer, scene, camera and lights from makeStage(), whose
// draw() returns a data: URL. Its `size` is in pixels, `sky` is the ambient intensity, and each of its `lights` is a
// direction (x, y, z) and an irradiance.
import * as THREE from 'three';
import { RADIUS as R, feltModule, makeStage } from './stage.js';

/** Returns a stage that holds the ball exported at `path`. */
async function withBall(path, size, options = {}, view = {}) {
  const stage = makeStage({ size, ...view });
  const ball = await (await feltModule(path)).loadFeltBall(`/${path}`, options);
  stage.scene.add(ball);
  return { ...stage, ball };
}

function canvasTexture(width, height, paint) {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  paint(canvas.getContext('2d'));
  return new THREE.CanvasTexture(canvas);
}

/** Returns counts of shader compilations and texture uploads, which are kept up to date from now on. */
function countGlCalls(renderer) {
  const gl = renderer.getContext();
  const counts = { compiles: 0, uploads: 0 };
  const kinds = { compileShader: 'compiles', texImage2D: 'uploads', texSubImage2D: 'uploads', texImage3D: 'uploads', texSubImage3D: 'uploads' };
  for (const [name, kind] of Object.entries(kinds)) {
    gl[name] = (...args) => {
      counts[kind] += 1;
      return WebGL2RenderingContext.prototype[name].apply(gl, args);
    };
  }
  return counts;
}

/** Draws the ball in each of the given finishes, starting from the baked finish each time. */
export async function finishes(path, size, finishesByName, view) {
  const { renderer, ball, draw } = await withBall(path, size, {}, view);
  renderer.toneMapping = THREE.NoToneMapping;
  const baked = ball.getFinish();
  return Object.fromEntries(Object.entries(finishesByName).map(([name, finish]) => [name, ball.set(baked).set(finish) && draw()]));
}

/** Applies decals, given as in a config, as live prints, and draws the ball from the front and from behind. */
export async function prints(path, size, decals, view) {
  const { ball, draw } = await withBall(path, size, { quality: 'standard', strays: false }, view);
  for (const { image, ...placement } of decals) ball.setPrint(await new THREE.TextureLoader().loadAsync(`/${image}`), placement);
  const front = draw();
  ball.rotation.y = Math.PI;
  return { front, back: draw() };
}

/** Counts the GL calls that each kind of change causes, and the texture units that the felt's shaders use. */
export async function costs(path) {
  const { renderer, scene, camera, lights, ball, draw } = await withBall(path, 360);
  renderer.shadowMap.enabled = ball.receiveShadow = lights[0].castShadow = lights[1].castShadow = true;
  const plain = draw();
  const counts = countGlCalls(renderer);
  const callsFor = (change) => {
    Object.assign(counts, { compiles: 0, uploads: 0 });
    change();
    renderer.render(scene, camera);
    return { ...counts };
  };
  // This texture stands for a printed name. `renamed`, below, marks it as redrawn.
  const name = canvasTexture(128, 64, (context) => context.fillRect(0, 0, 128, 64));
  const logo = canvasTexture(64, 64, (context) => context.fillRect(0, 0, 32, 32));
  const glCalls = {
    set: callsFor(() => ball.set({ 'felt.color': 'pink', 'felt.backColor': 'navy', 'wear.amount': 0.6, 'wet.amount': 0.5 })),
    mark: callsFor(() => ball.mark(new THREE.Vector3(0, 0, R))),
    spin: callsFor(() => ball.spin.set(0, 1, 0)),
    print: callsFor(() => ball.setPrint(name, { yMm: 9 })),
    second: callsFor(() => ball.setPrint(logo, { yMm: -9 })),
    moved: callsFor(() => ball.setPrint(logo, { yMm: -11, angleDeg: 30 })),
    renamed: callsFor(() => { name.needsUpdate = true; }),
    still: callsFor(() => {}),
  };
  const gl = renderer.getContext();
  const samplers = [gl.SAMPLER_2D, gl.SAMPLER_2D_ARRAY, gl.SAMPLER_2D_SHADOW, gl.SAMPLER_CUBE];
  const programs = renderer.info.programs.map(({ program }) => ({
    units: Array.from({ length: gl.getProgramParameter(program, gl.ACTIVE_UNIFORMS) }, (_, i) => gl.getActiveUniform(program, i))
      .reduce((sum, { type, size }) => sum + (samplers.includes(type) ? size : 0), 0),
    source: gl.getAttachedShaders(program).map((shader) => gl.getShaderSource(shader)).join(''),
  // Only the felt's shaders contain this function name.
  })).filter(({ source }) => source.includes('enterThisBall'));
  // `hasFlat` says whether any of those shaders has a varying with GLSL's `flat` qualifier.
  return { plain, changed: draw(), glCalls, units: Math.max(...programs.map(({ units }) => units)), hasFlat: programs.some(({ source }) => /^flat /m.test(source)) };
}

/** Draws the ball as dirt marks are added, rotated, cloned and cleared. */
export async function marks(path) {
  const { ball, draw } = await withBall(path, 200);
  ball.set({ 'wear.dirtColor': '#c2683a' }).position.x = 0.1 * R;
  const images = { clean: draw() };
  const contactPoint = new THREE.Vector3(0.5 * R, 0, 0.92 * R);
  images.once = ball.mark(contactPoint) && draw();
  images.thrice = ball.mark(contactPoint, /* strength */ 2) && draw();
  ball.rotation.z = Math.PI / 2;
  images.rotated = draw();
  // These marks are all on the back of the ball, so they must not change the image.
  for (let i = 0; i < 300; i += 1) ball.mark(new THREE.Vector3(0.1 * R + 0.01 * Math.sin(i), 0.01 * Math.cos(i), -R));
  images.later = draw();
  const clone = ball.clone();
  images.cleanRotated = ball.clearMarks() && draw();
  ball.rotation.z = 0;
  images.cleared = draw();
  ball.parent.add(clone).remove(ball);
  return { ...images, cloned: draw() };
}

/** Returns the linear pixels of a still ball, its spin blur, and the mean of 64 still frames over the same angle. */
export async function spin(path, size, axis, angleRad) {
  const { renderer, scene, camera, ball } = await withBall(path, size, { quality: 'standard' });
  const target = new THREE.WebGLRenderTarget(size, size, { type: THREE.FloatType });
  const linear = () => {
    const pixels = new Float32Array(4 * size * size);
    renderer.setRenderTarget(target);
    renderer.render(scene, camera);
    renderer.readRenderTargetPixels(target, 0, 0, size, size, pixels);
    renderer.setRenderTarget(null);
    return pixels;
  };
  const spinAxis = new THREE.Vector3(...axis).normalize();
  const mean = new Float32Array(4 * size * size);
  const pose = (angle) => ball.rotation.set(0.9, -0.4, 0.2) && ball.rotateOnWorldAxis(spinAxis, angle);
  for (let frame = 0; frame < 64; frame += 1) {
    pose(angleRad * ((frame + 0.5) / 64 - 0.5));
    linear().forEach((value, i) => { mean[i] += value / 64; });
  }
  pose(0);
  const still = linear();
  // `spin` is the angular velocity that motion blur shows, and `shutter` is the exposure time in seconds.
  ball.spin.copy(spinAxis).multiplyScalar(angleRad / ball.shutter);
  return { mean: [...mean], still: [...still], blurred: [...linear()] };
}

/** Draws a grid of 1000 instances in red, green and blue, and then a close-up of a blue one. */
export async function crowd(path) {
  const { renderer, scene, camera, draw } = makeStage({ size: 320, orthographic: true });
  const balls = await (await feltModule(path)).loadFeltBalls(`/${path}`, 1000);
  scene.add(balls);
  const step = 2 * camera.right / 32;
  for (let i = 0; i < 1000; i += 1) {
    balls.setMatrixAt(i, new THREE.Matrix4().makeScale(0.04, 0.04, 0.04).setPosition((i % 32 - 15.5) * step, (15.5 - Math.floor(i / 32)) * step, 0));
  }
  draw();
  const counts = countGlCalls(renderer);
  balls.set({ 'seam.color': 'black' });
  for (let i = 0; i < 1000; i += 1) balls.setAt(i, { felt: { color: ['red', 'lime', 'blue'][i % 3] } });
  const wall = draw();
  balls.setMatrixAt(2, new THREE.Matrix4().makeTranslation(0, 0, 2 * R));
  balls.instanceMatrix.needsUpdate = true;
  const near = draw();
  return { wall, near, calls: renderer.info.render.calls, ...counts };
}

/** Returns the error that each invalid call throws, the finish afterwards, and how each colour syntax is parsed. */
export async function mistakes(path) {
  const { ball } = await withBall(path, 16);
  const texture = () => canvasTexture(4, 4, () => {});
  const calls = {
    key: () => ball.set({ 'felt.colour': 'red' }),
    section: () => ball.set({ wear: 0.5 }),
    color: () => ball.set({ 'wear.amount': 0.5, 'felt.color': 'pinky' }),
    range: () => ball.set({ 'wet.amount': 2 }),
    nan: () => ball.set({ 'wear.dust': NaN }),
    index: () => ball.setAt(1, {}),
    placement: () => ball.setPrint(texture(), { width: 20 }),
    panel: () => ball.setPrint(texture(), { panel: 'top' }),
    canvas: () => ball.setPrint(texture().image),
    // A ball holds at most two live prints.
    third: () => [0, 1, 2].forEach((xMm) => ball.setPrint(texture(), { xMm })),
    point: () => ball.mark([0, 0, 1]),
    shutter: () => { ball.shutter = -1; },
  };
  const thrown = Object.fromEntries(Object.entries(calls).map(([name, call]) => {
    try {
      return [name, call() && 'nothing'];
    } catch (error) {
      return [name, error.message];
    }
  }));
  const colors = ['HotPink', '#F0a', 'rgb(255, 0, 50%)', 0x123456, [0, 128, 255], [1, 0, 0.2], new THREE.Color('#203080')];
  return { thrown, finish: ball.getFinish(), colors: colors.map((color) => ball.set({ 'seam.color': color }).getFinish()['seam.color']) };
}
