// The felt on one mesh, or on all its instances: the parts that it is drawn in, and their detail.
import * as THREE from 'three';
import { selectOctagon } from './geometry.js';
import { FeltMaterial, NEAREST } from './material.js';
import { Sway } from './sway.js';

/** @typedef {import('./assets.js').Assets} Assets */
/** @typedef {import('./assets.js').Stage} Stage */
/** @typedef {import('./live.js').Live} Live */
/** @typedef {'auto' | 'march' | 'impostor' | 'shells'} Mode */
/** @typedef {THREE.Mesh & {mode: Mode, shells: number, strays: boolean, quality: string, drawnMode: Mode}} Ball */

/** Between the parts of a ball, so that what is blended comes after all opaque meshes of its order. */
const ORDER_STEP = 2 ** -10;
const NEVER_PX = 1e30;

const viewport = new THREE.Vector4();
const viewFromBall = new THREE.Matrix4();
const matrix = new THREE.Matrix4();
const vector = new THREE.Vector3();
const rotation = new THREE.Quaternion();
const tint = new THREE.Color();
let hasSaidStock = false;

/**
 * Makes a property of `part` always read as `get` says, whatever a traversal sets it to.
 * @param {object} part
 * @param {string} name
 * @param {() => unknown} get
 */
const tie = (part, name, get) => Object.defineProperty(part, name, { get, set: () => {}, enumerable: true });

/**
 * @param {Assets} assets
 * @param {Live} live
 */
export function bodyMaterial(assets, live) {
  const material = new FeltMaterial(assets.description.isBall
    ? { assets, program: 'felt', defines: live.defines, uniforms: { ...live.uniforms, uIsFringe: { value: false } } }
    : { assets, program: 'layers', defines: ['FLOOR'], uniforms: live.uniforms });
  // An open model shows its inside.
  if (assets.description.mesh) Object.assign(material, { side: THREE.DoubleSide, shadowSide: THREE.BackSide });
  return material;
}

export class Coat {
  /** @type {THREE.Mesh[]} */
  parts = [];
  sway = new Sway();
  #ball;
  #assets;
  #live;
  #isStock = false;
  #isDisposed = false;
  /** @type {Set<Stage>} */
  #asked = new Set();
  /** @type {{index: number, px: number}[]} The instances that are largest on screen, largest first. */
  #nearest = [];

  /**
   * @param {Ball} ball
   * @param {Assets} assets Of which it is a user until dispose().
   * @param {Assets['geometries']} geometries
   * @param {Live} live
   */
  constructor(ball, assets, geometries, live) {
    this.#live = live;
    this.#ball = ball;
    this.#assets = assets;
    this.geometries = geometries;
    const { body, shells } = geometries;
    const { isBall, fibres, detail } = assets.description;
    const isShells = () => !isBall || ball.mode === 'shells';
    const isInstanced = ball instanceof THREE.InstancedMesh;
    if (isBall && !isInstanced) this.#addPart(shells, { program: 'layers', defines: ['FLOOR'] }, isShells, () => 1).depthWrite = true;
    if (!isInstanced) this.#addPart(shells, { program: 'layers', defines: [] }, isShells, () => (this.#hasShells() && !this.#hasTufts() ? detail.fringes : 0));
    if (isBall) this.#addPart(body, { program: 'felt', defines: [], uniforms: { uIsFringe: { value: true } } }, () => true, () => Number(!this.#hasShells()));
    if (fibres.pile) {
      this.#addFibres('pile', 'tufts', ['PILE_CORES']).depthWrite = true;
      this.#addFibres('pile', 'tufts', []);
    }
    if (fibres.loft) this.#addFibres('loft', 'ribbons', ['LOFT_RIBBONS']);
    if (fibres.strays) this.#addFibres('strays', 'ribbons', []);
  }

  /**
   * @param {import('./assets.js').Fibres} kind
   * @param {string} program
   * @param {string[]} defines
   */
  #addFibres(kind, program, defines) {
    const recipe = { program, defines: [...defines, 'SHADE_FRAGMENTS', `NEAREST ${NEAREST}`], uniforms: this.#assets.tables[kind] };
    const isShown = () => this.#assets.loaded.has(kind) && this.stages().includes(kind);
    const count = () => (this.#isSmeared() ? [] : this.#nearest).filter(({ px }) => px >= this.#leastPx(kind)).length;
    return Object.assign(this.#addPart(this.geometries[kind], recipe, isShown, count), { side: THREE.DoubleSide });
  }

  /** What a near ball needs, with the options as they are. */
  stages() {
    const { strays, quality } = this.#ball;
    return /** @type {Stage[]} */ (['maps', this.#assets.description.fibres.pile && 'pile', strays && 'strays', quality === 'high' && 'loft'].filter(Boolean));
  }

  async loadDetail() {
    await this.#assets.refined;
    await Promise.all(this.stages().map((stage) => this.#assets.load(stage)));
  }

  /** Whether its spin has left nothing of the ribbons. */
  #isSmeared() {
    const { isBall, sizeMm, detail } = this.#assets.description;
    return isBall && this.#live.uniforms.uTurn.value.length() * sizeMm / 2 > detail.ribbonsSmearedMm;
  }

  #hasShells() {
    return this.#ball.drawnMode === 'shells';
  }

  /** Whether tufts draw the outline, in place of slabs. */
  #hasTufts() {
    return this.#assets.loaded.has('pile') && this.#nearest[0]?.px >= this.#leastPx('pile');
  }

  /**
   * The smallest ball on screen that needs a stage.
   * @param {Stage} stage
   */
  #leastPx(stage) {
    const { detail, isBall } = this.#assets.description;
    if (isBall && this.#ball.mode === 'impostor') return NEVER_PX;
    if (stage === 'maps' && (!isBall || this.#ball.mode !== 'auto')) return 0;
    if (stage === 'pile') return detail.pileFromPx;
    return stage === 'loft' ? detail.loftFromPx : detail.impostorBelowPx;
  }

  /**
   * @param {THREE.BufferGeometry} geometry
   * @param {{program: string, defines: string[], uniforms?: Record<string, THREE.IUniform>}} part
   * @param {() => boolean} isShown Whether it can be drawn at all; if not, it is not compiled either.
   * @param {() => number} count How many times to draw it, for the camera at hand.
   */
  #addPart(geometry, { program, defines, uniforms }, isShown, count) {
    const ball = this.#ball;
    const recipe = { assets: this.#assets, program, defines: [...defines, ...this.#live.defines], uniforms: { ...uniforms, ...this.#live.uniforms } };
    const material = new FeltMaterial(recipe).follow(() => /** @type {THREE.Material} */ (ball.material));
    material.depthWrite = false;
    const isBody = geometry === this.geometries.body;
    const isInstanced = ball instanceof THREE.InstancedMesh;
    const isSkinned = ball instanceof THREE.SkinnedMesh;
    const part = isBody && isInstanced ? new THREE.InstancedMesh(geometry, material, 0) : new (isSkinned ? THREE.SkinnedMesh : THREE.Mesh)(geometry, material);
    const instancing = isBody ? ['count', 'instanceMatrix', 'instanceColor'] : [];
    const own = isSkinned ? ['skeleton'] : instancing;
    for (const name of ['layers', 'receiveShadow', 'frustumCulled', ...(isInstanced || isSkinned ? ['boundingSphere', 'boundingBox', ...own] : [])]) {
      tie(part, name, () => Reflect.get(ball, name));
    }
    if (isInstanced || isSkinned) Object.assign(part, { computeBoundingSphere: () => ball.computeBoundingSphere(), computeBoundingBox: () => ball.computeBoundingBox() });
    const order = ORDER_STEP * (this.parts.length + 1);
    tie(part, 'renderOrder', () => ball.renderOrder + order);
    tie(part, 'castShadow', () => false);
    tie(part, 'visible', () => !this.#isStock && ball.material instanceof FeltMaterial && isShown());
    part.raycast = () => {};
    // Geometry is shared between balls, so each part sets how much of it to draw just before it does.
    part.onBeforeRender = (renderer, _scene, camera, _geometry, drawnWith) => {
      const times = this.#aim(renderer, camera, drawnWith) ? count() : 0;
      // The frame that finds a stock material needed has listed the parts already.
      if (this.#isStock) part.geometry = this.geometries.body;
      if (geometry instanceof THREE.InstancedBufferGeometry) geometry.instanceCount = times;
      part.geometry.setDrawRange(0, times > 0 ? Infinity : -1);
      if (isBody && times > 0) selectOctagon(geometry, true);
    };
    part.onAfterRender = () => part.geometry.setDrawRange(0, Infinity);
    this.parts.push(part);
    ball.add(part);
    return material;
  }

  /**
   * The ball itself is its solid part.
   * @param {THREE.WebGLRenderer} renderer
   * @param {THREE.Camera} camera
   * @param {THREE.Material} material
   */
  beforeBody(renderer, camera, material) {
    if (!this.#aim(renderer, camera, material) || !this.#assets.description.isBall) return;
    selectOctagon(this.#ball.geometry, true);
    if (this.#hasShells()) this.#ball.geometry.setDrawRange(0, -1);
  }

  afterBody() {
    selectOctagon(this.#ball.geometry, false);
  }

  /**
   * Sets `material` up for this camera. False if felt is not what is being drawn, as in a pass for depth.
   * @param {THREE.WebGLRenderer} renderer
   * @param {THREE.Camera} camera
   * @param {THREE.Material} material
   */
  #aim(renderer, camera, material) {
    if (!(material instanceof FeltMaterial)) return false;
    if (!('isWebGLRenderer' in renderer)) return this.#fallBack();
    const ball = this.#ball;
    const { description: { detail, isBall, fibres }, loaded } = this.#assets;
    this.#live.update();
    const heightPx = renderer.getCurrentViewport(viewport).w;
    this.#findNearest(camera, heightPx);
    const px = this.#nearest[0]?.px ?? 0;
    for (const stage of this.stages()) {
      if (px >= this.#leastPx(stage)) this.#ask(stage);
    }

    const farBelowPx = loaded.has('maps') ? this.#leastPx('maps') : NEVER_PX;
    const canBeShells = ball.mode === 'shells' && !(ball instanceof THREE.InstancedMesh);
    ball.drawnMode = isBall && px < farBelowPx ? 'impostor' : !isBall || canBeShells ? 'shells' : 'march';
    const { felt } = material;
    material.refresh(ball.quality);
    felt.uViewportPx.value = heightPx;
    felt.uDetail.value = [farBelowPx, ball.mode === 'auto' ? detail.pxPerLayer : 1 / NEVER_PX, detail.ballMm];
    // An instance that is too far down the list to have ribbons leaves its loft to the map.
    const fromPx = Math.max(detail.loftFromPx, this.#nearest[NEAREST - 1]?.px ?? 0);
    const hasLoft = loaded.has('loft') && ball.quality === 'high';
    felt.uLoftFade.value = [fromPx, Math.max(detail.loftWholePx, 1.2 * fromPx), (hasLoft && fibres.loft?.share) || 0];
    ball.matrixWorld.decompose(vector, rotation, vector);
    rotation.invert();
    felt.uSway.value.copy(this.sway.push.value).applyQuaternion(rotation);
    felt.uSwayTurn.value.copy(this.sway.turn.value).applyQuaternion(rotation);
    felt.uGravity.value.set(0, -1, 0).applyQuaternion(rotation);
    felt.uShells.value = [ball.shells, 1];
    this.#nearest.forEach(({ index }, i) => {
      this.#instance(index).toArray(felt.uNearest.value, 16 * i);
      tint.setScalar(1);
      if (ball instanceof THREE.InstancedMesh && ball.instanceColor) ball.getColorAt(index, tint);
      tint.toArray(felt.uNearestTints.value, 3 * i);
      const { instanceFinish, instanceSpin } = this.#live.attributes;
      felt.uNearestFinishes.value.set(instanceFinish.array.subarray(16 * index, 16 * index + 16), 16 * i);
      vector.fromBufferAttribute(instanceSpin, index).multiplyScalar(this.#live.shutter).toArray(felt.uNearestTurns.value, 3 * i);
    });
    return true;
  }

  /** @param {number} index */
  #instance(index) {
    matrix.identity();
    if (this.#ball instanceof THREE.InstancedMesh) this.#ball.getMatrixAt(index, matrix);
    return matrix;
  }

  /**
   * @param {THREE.Camera} camera
   * @param {number} heightPx
   */
  #findNearest(camera, heightPx) {
    const ball = this.#ball;
    const projection = camera.projectionMatrix.elements;
    const isPerspective = projection[15] === 0;
    const pxPerUnit = Math.abs(projection[5]) * heightPx / 2;
    const count = ball instanceof THREE.InstancedMesh ? ball.count : 1;
    viewFromBall.multiplyMatrices(camera.matrixWorldInverse, ball.matrixWorld);
    const nearest = this.#nearest;
    nearest.length = 0;
    for (let index = 0; index < count; index += 1) {
      const radius = this.#assets.description.detail.ballMm / 2000 * this.#instance(index).premultiply(viewFromBall).getMaxScaleOnAxis();
      vector.setFromMatrixPosition(matrix);
      const px = 2 * radius * pxPerUnit / (isPerspective ? vector.length() : 1);
      if (nearest.length === NEAREST && px <= nearest[NEAREST - 1].px) continue;
      const margin = 1 + 4 * px / heightPx;
      const isBehind = isPerspective && vector.z > radius;
      vector.applyMatrix4(camera.projectionMatrix);
      if (count > 1 && (isBehind || Math.max(Math.abs(vector.x), Math.abs(vector.y)) > margin)) continue;
      nearest.push({ index, px });
      nearest.sort((a, b) => b.px - a.px).splice(NEAREST);
    }
  }

  /**
   * Fetches a stage that a draw has missed, and tells the ball's listeners when to draw again.
   * @param {Stage} stage
   */
  #ask(stage) {
    if (this.#asked.has(stage) || this.#assets.loaded.has(stage)) return;
    this.#asked.add(stage);
    this.#assets.load(stage).then(() => this.#ball.dispatchEvent(/** @type {any} */ ({ type: 'detail' })), console.error);
  }

  #fallBack() {
    this.#isStock = true;
    if (this.#ball.material instanceof FeltMaterial) this.#ball.material.becomeStock();
    if (!hasSaidStock) console.warn('feltball: the felt\'s shaders need WebGLRenderer, so a stock material is drawn in their place');
    hasSaidStock = true;
    return false;
  }

  /** For a clone. */
  retainAssets() {
    return this.#assets.retain();
  }

  dispose() {
    if (this.#isDisposed) return;
    this.#isDisposed = true;
    this.#ball.removeFromParent();
    for (const { material } of [this.#ball, ...this.parts]) {
      if (material instanceof FeltMaterial) material.dispose();
    }
    if (this.#ball instanceof THREE.InstancedMesh) this.geometries.body.dispose();
    this.#assets.release();
  }
}
