// The ball on white, drawn whenever it changes. Dragging turns it, or moves a print that is under the pointer.
import * as THREE from 'three';
import { RoomEnvironment } from 'three/addons/environments/RoomEnvironment.js';

/**
 * @typedef {import('./design.js').Decal} Decal
 * @typedef {{decal: Decal, widthMm: number, heightMm: number}} Grip A print that can be dragged, at its true size.
 */

const SHOT_SIDE = 1600;
/** In the ball's radii. */
const DISTANCE = 7;
const HALF_VIEW = 1.42;
/** A finger may miss a small print by this much. */
const SLACK_MM = 2;
const KEY_STEP_RAD = 0.2;
const X = new THREE.Vector3(1, 0, 0);
const Y = new THREE.Vector3(0, 1, 0);
const Z = new THREE.Vector3(0, 0, 1);
/** No stray fibre hangs through it. */
const ABOVE_FLOOR = new THREE.Plane(Y, 1.06);
/** By eye, at its darkest. It is pure black, as a canvas rounds a faint tint into rings. */
const SHADOW_OPACITY = 0.68;

/** What a ball hides of a white room from the floor: an ellipse that is darkest where they touch. */
function makeShadow() {
  const context = /** @type {CanvasRenderingContext2D} */ (Object.assign(document.createElement('canvas'), { width: 256, height: 256 }).getContext('2d'));
  const fade = context.createRadialGradient(128, 128, 0, 128, 128, 128);
  for (let step = 0; step <= 16; step += 1) fade.addColorStop(step / 16, `rgba(0, 0, 0, ${SHADOW_OPACITY * (1 - (step / 16) ** 2) ** 2 / (1 + (step / 6) ** 2)})`);
  context.fillStyle = fade;
  context.fillRect(0, 0, 256, 256);
  const material = new THREE.MeshBasicMaterial({ map: new THREE.CanvasTexture(context.canvas), transparent: true, depthWrite: false, toneMapped: false });
  return new THREE.Mesh(new THREE.PlaneGeometry(2.8, 2.8).rotateX(-Math.PI / 2).translate(0.06, -1.01, 0), material);
}

export class Stage {
  /** @type {import('feltbake').FeltBall | undefined} */
  ball;
  /** @type {Grip[]} The last lies on top. */
  grips = [];
  #renderer;
  #scene = new THREE.Scene();
  #camera = new THREE.PerspectiveCamera(1, 1, 1, 20);
  #shadow = makeShadow();
  /** Makes the ball's radius 1. */
  #stand = new THREE.Group();
  #isAsked = false;
  /** @type {{grip?: Grip, from?: THREE.Vector3, x: number, y: number} | undefined} */
  #drag;

  /**
   * Throws if there is no WebGL 2.
   * @param {HTMLCanvasElement} canvas
   * @param {() => void} onMoved After a print's decal has been changed.
   */
  constructor(canvas, onMoved) {
    const context = canvas.getContext('webgl2', { antialias: false });
    if (!context) throw new Error('no WebGL 2');
    this.#renderer = new THREE.WebGLRenderer({ canvas, context });
    Object.assign(this.#renderer, { toneMapping: THREE.NeutralToneMapping, localClippingEnabled: true });
    const key = new THREE.DirectionalLight(0xfffaf2, 1.65);
    key.position.set(-0.55, 0.75, 0.6);
    this.#scene.add(key, this.#shadow, this.#stand);
    Object.assign(this.#scene, { background: new THREE.Color('white'), environmentIntensity: 0.4 });
    const light = () => {
      this.#scene.environment = new THREE.PMREMGenerator(this.#renderer).fromScene(new RoomEnvironment(), 0, 0.1, 100, { size: 64 }).texture;
      this.draw();
    };
    light();
    this.#camera.position.set(0, 0.2, 1).setLength(DISTANCE);
    this.#camera.lookAt(0, -0.08, 0);
    this.faceFront();

    new ResizeObserver(() => this.draw()).observe(canvas);
    canvas.addEventListener('webglcontextrestored', light);
    canvas.onpointerdown = (event) => {
      canvas.setPointerCapture(event.pointerId);
      const from = this.#pointUnder(event);
      this.#drag = { grip: from && this.#gripAt(from), from, x: event.clientX, y: event.clientY };
    };
    canvas.onpointermove = (event) => {
      if (event.isPrimary && this.#move(event)) onMoved();
    };
    canvas.onpointerup = canvas.onpointercancel = () => { this.#drag = undefined; };
    canvas.onkeydown = (event) => {
      const way = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
      if (!way) return;
      event.preventDefault();
      this.#turn(way[0] * KEY_STEP_RAD, way[1] * KEY_STEP_RAD);
    };
  }

  /** @param {import('feltbake').FeltBall} ball It takes the place of the last. */
  show(ball) {
    this.ball?.dispose();
    this.ball = ball;
    this.#stand.add(ball).scale.setScalar(1 / ball.radius);
    this.#shadow.visible = ball.isBall;
    ball.material.clippingPlanes = ball.isBall ? [ABOVE_FLOOR] : null;
    ball.addEventListener('detail', () => this.draw());
    this.draw();
  }

  faceFront() {
    this.#stand.rotation.set(-0.16, 0.2, 0.04);
    this.draw();
  }

  /** Soon, and once however often it is asked. */
  draw() {
    if (this.#isAsked) return;
    this.#isAsked = true;
    requestAnimationFrame(() => {
      this.#isAsked = false;
      const { clientWidth, clientHeight } = this.#renderer.domElement;
      const density = Math.min(devicePixelRatio, 2);
      this.#render(Math.round(density * clientWidth), Math.round(density * clientHeight));
    });
  }

  /** @returns {Promise<Blob>} A square PNG. */
  shoot() {
    this.#render(SHOT_SIDE, SHOT_SIDE);
    this.draw();
    return new Promise((resolve, reject) => { this.#renderer.domElement.toBlob((file) => (file ? resolve(file) : reject(new Error('the picture could not be made')))); });
  }

  /**
   * @param {number} width
   * @param {number} height
   */
  #render(width, height) {
    const canvas = this.#renderer.domElement;
    if (canvas.width !== width || canvas.height !== height) this.#renderer.setSize(width, height, false);
    const fov = THREE.MathUtils.radToDeg(2 * Math.atan(HALF_VIEW / DISTANCE * Math.max(height / width, 1)));
    Object.assign(this.#camera, { aspect: width / height, fov }).updateProjectionMatrix();
    this.#renderer.render(this.#scene, this.#camera);
  }

  /**
   * @param {number} right
   * @param {number} down
   */
  #turn(right, down) {
    this.#stand.rotateOnWorldAxis(Y, right).rotateOnWorldAxis(X, down);
    this.draw();
  }

  /**
   * In the ball's frame, in millimetres.
   * @param {PointerEvent} event
   */
  #pointUnder({ clientX, clientY }) {
    const { left, top, width, height } = this.#renderer.domElement.getBoundingClientRect();
    const ray = new THREE.Raycaster();
    ray.setFromCamera(new THREE.Vector2(2 * (clientX - left) / width - 1, 1 - 2 * (clientY - top) / height), this.#camera);
    const hit = this.ball && ray.intersectObject(this.ball, false)[0];
    return hit && this.ball?.worldToLocal(hit.point).multiplyScalar(1000);
  }

  get #radiusMm() {
    return 1000 * (this.ball?.radius ?? 1);
  }

  /**
   * On a ball, a decal is rolled from the front to its place, and then turned.
   * @param {Decal} decal
   */
  #poseOf({ xMm, yMm, angleDeg }) {
    const roll = new THREE.Quaternion().setFromAxisAngle(new THREE.Vector3(-yMm, xMm, 0).normalize(), this.ball?.isBall ? Math.hypot(xMm, yMm) / this.#radiusMm : 0);
    return roll.multiply(new THREE.Quaternion().setFromAxisAngle(Z, THREE.MathUtils.degToRad(angleDeg)));
  }

  /** @param {THREE.Vector3} point */
  #gripAt(point) {
    return [...this.grips].reverse().find(({ decal, widthMm, heightMm }) => {
      const local = point.clone().sub(this.ball?.isBall ? new THREE.Vector3() : new THREE.Vector3(decal.xMm, decal.yMm, -1)).applyQuaternion(this.#poseOf(decal).invert());
      return local.z > 0 && Math.abs(local.x) < widthMm / 2 + SLACK_MM && Math.abs(local.y) < heightMm / 2 + SLACK_MM;
    });
  }

  /**
   * Carries a decal along with the pointer, without twisting it.
   * @param {Decal} decal
   * @param {THREE.Vector3} from
   * @param {THREE.Vector3} to
   */
  #carry(decal, from, to) {
    if (!this.ball?.isBall) return Object.assign(decal, { xMm: decal.xMm + to.x - from.x, yMm: decal.yMm + to.y - from.y });
    const pose = this.#poseOf(decal).premultiply(new THREE.Quaternion().setFromUnitVectors(from.clone().normalize(), to.clone().normalize()));
    const centre = Z.clone().applyQuaternion(pose);
    const [xMm, yMm] = new THREE.Vector2(centre.x, centre.y).setLength(this.#radiusMm * centre.angleTo(Z));
    const right = X.clone().applyQuaternion(pose.premultiply(this.#poseOf({ ...decal, xMm, yMm, angleDeg: 0 }).invert()));
    return Object.assign(decal, { xMm, yMm, angleDeg: THREE.MathUtils.radToDeg(Math.atan2(right.y, right.x)) });
  }

  /**
   * Whether it moved a print.
   * @param {PointerEvent} event
   */
  #move(event) {
    const canvas = this.#renderer.domElement;
    const drag = this.#drag;
    const to = drag && !drag.grip ? undefined : this.#pointUnder(event);
    if (!drag) canvas.style.cursor = to && this.#gripAt(to) ? 'move' : '';
    if (drag && !drag.grip) {
      const radiansPerPixel = 2 * HALF_VIEW / Math.min(canvas.clientWidth, canvas.clientHeight);
      this.#turn((event.clientX - drag.x) * radiansPerPixel, (event.clientY - drag.y) * radiansPerPixel);
      Object.assign(drag, { x: event.clientX, y: event.clientY });
    }
    if (!drag?.grip || !drag.from || !to) return false;
    this.#carry(drag.grip.decal, drag.from, to);
    drag.from = to;
    return true;
  }
}
