// Draws the ball on white with three.js. A frame is drawn only when something has changed.
// A swatch is a flat square of felt, which may be shown instead of a ball.
import * as THREE from 'three';
import { RoomEnvironment } from 'three/addons/environments/RoomEnvironment.js';
import { rollTo } from './placement.js';

const SCREENSHOT_SIDE = 1600; // In pixels.
// Lengths in the scene are in radii of the ball.
const CAMERA_DISTANCE = 7;
/** Half of the view's shorter side, at the ball's distance. */
const HALF_VIEW_SIZE = 1.42;
const X = new THREE.Vector3(1, 0, 0);
const Y = new THREE.Vector3(0, 1, 0);
const Z = new THREE.Vector3(0, 0, 1);
/** Clips the stray fibres that would hang through the floor. */
const FLOOR = new THREE.Plane(Y, 1.06);
/** The shadow is pure black with this peak opacity, because a canvas would round a faint tint into rings. */
const SHADOW_OPACITY = 0.68;
/** The ball's resting orientation, slightly tilted. The angles are in radians. */
const FRONT_VIEW = new THREE.Quaternion().setFromEuler(new THREE.Euler(-0.16, 0.2, 0.04));
/** A surface counts as visible while the cosine between its normal and the view direction is at least this. */
const MIN_FACING = 0.4;
// This is the duration of the animation that turns a print into view.
const TURN_MILLISECONDS = 300;

/** Makes the soft contact shadow under the ball. */
function makeShadow() {
  const context = /** @type {CanvasRenderingContext2D} */ (Object.assign(document.createElement('canvas'), { width: 256, height: 256 }).getContext('2d'));
  const fade = context.createRadialGradient(128, 128, 0, 128, 128, 128);
  // The opacity peaks under the ball and falls smoothly to zero at the rim. The curve was tuned by eye.
  for (let step = 0; step <= 16; step += 1) fade.addColorStop(step / 16, `rgba(0, 0, 0, ${SHADOW_OPACITY * (1 - (step / 16) ** 2) ** 2 / (1 + (step / 6) ** 2)})`);
  context.fillStyle = fade;
  context.fillRect(0, 0, 256, 256);
  const material = new THREE.MeshBasicMaterial({ map: new THREE.CanvasTexture(context.canvas), transparent: true, depthWrite: false, toneMapped: false });
  return new THREE.Mesh(new THREE.PlaneGeometry(2.8, 2.8).rotateX(-Math.PI / 2).translate(0.06, -1.01, 0), material);
}

/**
 * Returns whether the +Z axis, rotated by `orientation`, points enough towards the camera to be seen.
 * @param {THREE.Quaternion} orientation
 */
const facesCamera = (orientation) => Z.clone().applyQuaternion(orientation).z >= MIN_FACING;

// The stage here is the whole three.js view: the ball, its lights and the camera.
export class Stage {
  /** @type {import('feltbake').FeltBall | undefined} */
  ball;
  /** True while the user is dragging. The view then never turns by itself. */
  isHeld = false;
  #renderer;
  #scene = new THREE.Scene();
  // #render() sets the field of view and the aspect ratio. The last two numbers are the near and far planes.
  #camera = new THREE.PerspectiveCamera(1, 1, 1, 20);
  #shadow = makeShadow();
  /** Turns the ball, and scales it to a radius of 1. */
  #turntable = new THREE.Group();
  /** The turntable's orientation once any animation has finished. */
  #orientation = FRONT_VIEW.clone();
  /** @type {{from: THREE.Quaternion, startTime: number} | undefined} */
  #animation;
  #isFrameRequested = false;

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {WebGL2RenderingContext} context
   */
  constructor(canvas, context) {
    this.canvas = canvas;
    this.#renderer = new THREE.WebGLRenderer({ canvas, context });
    Object.assign(this.#renderer, { toneMapping: THREE.NeutralToneMapping, localClippingEnabled: true });
    const keyLight = new THREE.DirectionalLight(0xfffaf2, 1.65);
    keyLight.position.set(-0.55, 0.75, 0.6);
    this.#scene.add(keyLight, this.#shadow, this.#turntable);
    Object.assign(this.#scene, { background: new THREE.Color('white'), environmentIntensity: 0.4 });
    this.#camera.position.set(0, 0.2, 1).setLength(CAMERA_DISTANCE);
    this.#camera.lookAt(0, -0.08, 0);
    this.show(undefined);

    const makeEnvironment = () => {
      // The numbers are the blur (none), and the near and far planes.
      this.#scene.environment = new THREE.PMREMGenerator(this.#renderer).fromScene(new RoomEnvironment(), 0, 0.1, 100, { size: 64 }).texture;
      this.requestFrame();
    };
    makeEnvironment();
    canvas.addEventListener('webglcontextrestored', makeEnvironment);
    new ResizeObserver(() => this.requestFrame()).observe(canvas);
  }

  /**
   * Replaces the ball, or removes it.
   * @param {import('feltbake').FeltBall | undefined} ball
   */
  show(ball) {
    this.ball?.dispose();
    this.ball = ball;
    this.#shadow.visible = Boolean(ball?.isBall);
    this.requestFrame();
    if (!ball) return;
    this.#turntable.add(ball).scale.setScalar(1 / ball.radius);
    ball.material.clippingPlanes = ball.isBall ? [FLOOR] : null;
    // The ball sends `detail` when finer textures have arrived.
    ball.addEventListener('detail', () => this.requestFrame());
  }

  /**
   * Turns the view towards a place on the felt, unless that place is already visible.
   * @param {{xMm: number, yMm: number}} place
   */
  reveal(place) {
    if (!this.ball || this.isHeld) return;
    // This rotation carries the front of the ball to the place.
    const roll = rollTo(this.ball, place);
    if (facesCamera(this.#orientation.clone().multiply(roll))) return;
    this.#orientation = FRONT_VIEW.clone().multiply(roll.invert());
    this.#animation = { from: this.#turntable.quaternion.clone(), startTime: performance.now() };
    this.requestFrame();
  }

  /**
   * Turns the ball as a drag of this length would. A swatch has no back, so it stops before it is edge-on.
   * @param {number} rightPixels
   * @param {number} downPixels
   */
  turn(rightPixels, downPixels) {
    const radiansPerPixel = 2 * HALF_VIEW_SIZE / Math.min(this.canvas.clientWidth, this.canvas.clientHeight);
    const turned = this.#orientation.clone()
      .premultiply(new THREE.Quaternion().setFromAxisAngle(Y, rightPixels * radiansPerPixel))
      .premultiply(new THREE.Quaternion().setFromAxisAngle(X, downPixels * radiansPerPixel));
    if (this.ball?.isBall || facesCamera(turned)) this.#orientation = turned;
    this.requestFrame();
  }

  /**
   * Returns the point of the felt under a pointer, in the felt's own frame and in millimetres.
   * @param {PointerEvent} event
   */
  pointUnder({ clientX, clientY }) {
    const { left, top, width, height } = this.canvas.getBoundingClientRect();
    const ray = new THREE.Raycaster();
    ray.setFromCamera(new THREE.Vector2(2 * (clientX - left) / width - 1, 1 - 2 * (clientY - top) / height), this.#camera);
    const hit = this.ball && ray.intersectObject(this.ball, false)[0];
    // The ball's own frame is in metres.
    return hit && this.ball?.worldToLocal(hit.point).multiplyScalar(1000);
  }

  // Schedules one draw. Further calls before that draw do nothing.
  requestFrame() {
    if (this.#isFrameRequested) return;
    this.#isFrameRequested = true;
    requestAnimationFrame(() => {
      this.#isFrameRequested = false;
      const pixelRatio = Math.min(devicePixelRatio, 2);
      this.#render(Math.round(pixelRatio * this.canvas.clientWidth), Math.round(pixelRatio * this.canvas.clientHeight));
      if (this.#animation) this.requestFrame();
    });
  }

  /** @returns {Promise<Blob>} A square PNG. */
  async screenshot() {
    this.#animation = undefined;
    this.#render(SCREENSHOT_SIDE, SCREENSHOT_SIDE);
    this.requestFrame();
    const file = await new Promise((resolve) => { this.canvas.toBlob(resolve); });
    if (this.#renderer.getContext().isContextLost()) throw new Error('the browser has stopped this page\'s graphics. Reload the page; your design is saved.');
    if (!file) throw new Error('the browser could not encode the picture');
    return file;
  }

  /**
   * Advances any turning animation, and draws the scene at this size in device pixels.
   * @param {number} width
   * @param {number} height
   */
  #render(width, height) {
    const progress = this.#animation ? (performance.now() - this.#animation.startTime) / TURN_MILLISECONDS : 1;
    if (progress >= 1) this.#animation = undefined;
    this.#turntable.quaternion.slerpQuaternions(this.#animation?.from ?? this.#orientation, this.#orientation, THREE.MathUtils.smoothstep(progress, 0, 1));
    if (this.canvas.width !== width || this.canvas.height !== height) this.#renderer.setSize(width, height, false);
    const fov = THREE.MathUtils.radToDeg(2 * Math.atan(HALF_VIEW_SIZE / CAMERA_DISTANCE * Math.max(height / width, 1)));
    Object.assign(this.#camera, { aspect: width / height, fov }).updateProjectionMatrix();
    this.#renderer.render(this.#scene, this.#camera);
  }
}
