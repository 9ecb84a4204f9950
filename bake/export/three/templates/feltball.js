// A feltbake ball for three.js, drawn by the same shaders as feltview. feltball.d.ts documents the API.
import * as THREE from 'three';
import { Assets } from './assets.js';
import { Coat, bodyMaterial } from './coat.js';
import { Live } from './live.js';
import { bindFelt } from './skin.js';

/** @typedef {import('./coat.js').Mode} Mode */
/** @typedef {{mode?: Mode, shells?: number, strays?: boolean, quality?: string, progressive?: boolean}} Options */

// These are the values that each of the two string options may take.
const CHOICES = { mode: ['auto', 'march', 'impostor', 'shells'], quality: ['standard', 'high'] };

/**
 * A mixin that adds the felt's API to Mesh, InstancedMesh or SkinnedMesh.
 * @template {new (...parts: any[]) => THREE.Mesh} Base
 * @param {Base} Mesh
 */
const withFelt = (Mesh) => class Felt extends Mesh {
  /**
   * `mode` is the drawing method that the app asks for, and `drawnMode` is the one that the last draw used.
   * @type {Mode}
   */
  mode = 'auto';
  strays = true;
  quality = 'high';
  /** @type {Mode} */
  drawnMode = 'auto';
  // This is the wind's velocity in world space, in metres per second.
  wind = new THREE.Vector3();
  /** Owns the child meshes that draw the outline and the loose fibres. */
  #coat;
  /** Holds what can change without a new bake: the finish, prints, marks and spin. */
  #live;

  /**
   * Use loadFeltBall() or loadFeltBalls().
   * @param {any[]} parts The assets, the number of instances, and a skinned model's own geometries.
   */
  constructor(...parts) {
    // Assets holds the textures, geometry and shaders that all balls from one export share. The `body` is the opaque
    // mesh.
    const [assets, count, shared = assets.geometries] = /** @type {[Assets, number?, Assets['geometries']?]} */ (parts);
    const live = new Live(assets.description, count);
    // Each instance's finish is an attribute, so instances cannot share their body with other balls.
    const geometries = count === undefined ? shared : { ...shared, body: shared.body.clone() };
    if (count !== undefined) Object.assign(geometries.body.attributes, live.attributes);
    super(geometries.body, bodyMaterial(assets, live), count);
    this.name = assets.description.name;
    // The description is feltball.json, and `shells` is the sample count through the nap on a mesh.
    this.shells = assets.description.defaults.shells;
    this.radius = assets.radius;
    this.isBall = assets.description.isBall;
    this.#live = live;
    this.#coat = new Coat(this, assets, geometries, live);
  }

  /** @param {import('./finish.js').Changes} changes */
  set(changes) {
    this.#live.setAll(changes);
    return this;
  }

  /**
   * @param {number} index
   * @param {import('./finish.js').Changes} changes
   */
  setAt(index, changes) {
    this.#live.setAt(index, changes);
    return this;
  }

  getFinish(index = 0) {
    return this.#live.finishAt(index);
  }

  /**
   * @param {THREE.Texture?} texture
   * @param {Partial<import('./prints.js').Placement>?} [placement]
   */
  setPrint(texture, placement = {}) {
    this.#live.setPrint(texture, placement);
    return this;
  }

  /** @param {THREE.Vector3} point */
  mark(point, strength = 1) {
    this.#live.mark(this, point, strength);
    return this;
  }

  clearMarks() {
    this.#live.marks.clear();
    return this;
  }

  get spin() {
    return this.#live.spin;
  }

  set spin(spin) {
    this.#live.setSpin(spin);
  }

  /**
   * @param {number} index
   * @param {THREE.Vector3} spin
   */
  setSpinAt(index, spin) {
    this.#live.setSpinAt(index, spin);
    return this;
  }

  get shutter() {
    return this.#live.shutter;
  }

  set shutter(seconds) {
    this.#live.shutter = seconds;
  }

  /** @type {THREE.Mesh['onBeforeRender']} */
  onBeforeRender(renderer, _scene, camera, _geometry, material) {
    this.#coat.beforeBody(renderer, camera, material);
  }

  onAfterRender() {
    this.#coat.afterBody();
  }

  /** @param {number} seconds */
  update(seconds) {
    this.#coat.sway.update(this, this.radius, this.wind, seconds);
  }

  loadDetail() {
    return this.#coat.loadDetail();
  }

  /** @param {boolean} [recursive] */
  clone(recursive) {
    const Kind = /** @type {typeof Felt} */ (this.constructor);
    const count = this instanceof THREE.InstancedMesh ? this.#live.finishes.count : undefined;
    return /** @type {this} */ (new Kind(this.#coat.retainAssets(), count, this.#coat.geometries).copy(this, recursive));
  }

  /**
   * Unlike a plain mesh, a copy keeps its own material, which holds its level of detail and its finish.
   * @param {Felt} source
   */
  copy(source, recursive = true) {
    const own = /** @type {THREE.Material} */ (this.material);
    const { geometry } = this;
    super.copy(source, false);
    if (this instanceof THREE.InstancedMesh) this.geometry = geometry;
    if (source.material.constructor === own.constructor) this.material = own.copy(/** @type {THREE.Material} */ (source.material));
    if (source.#coat.showsGlb()) own.visible = !this.#coat.showsGlb();
    for (const child of recursive ? source.children : []) {
      if (!source.#coat.parts.includes(/** @type {THREE.Mesh} */ (child))) this.add(child.clone());
    }
    this.wind.copy(source.wind);
    this.#live.copy(source.#live);
    const { mode, shells, strays, quality } = source;
    return Object.assign(this, { mode, shells, strays, quality });
  }

  dispose() {
    this.#coat.dispose();
    Mesh.prototype.dispose?.call(this);
  }
};

export class FeltBall extends withFelt(THREE.Mesh) {}
export class InstancedFeltBall extends withFelt(THREE.InstancedMesh) {}
export class SkinnedFelt extends withFelt(THREE.SkinnedMesh) {}

/**
 * Calls a constructor. TypeScript would otherwise check the arguments against the mixin's base class.
 * @template Ball
 * @param {new (...parts: any[]) => Ball} Kind
 * @param {unknown[]} parts
 */
const create = (Kind, ...parts) => new Kind(...parts);

/**
 * Throws if `mode` or `quality` is not one of its CHOICES.
 * @param {Options} options
 */
export function checkOptions(options) {
  for (const [name, choices] of Object.entries(CHOICES)) {
    const value = Reflect.get(options, name);
    if (value !== undefined && !choices.includes(value)) throw new Error(`feltball: ${name} is "${value}"; it must be one of ${choices.join(', ')}`);
  }
}

/**
 * Opens the assets of the export at `url`, which names its folder or its feltball.json.
 * @param {string | URL} url
 * @param {Options} options
 */
function open(url, options) {
  checkOptions(options);
  const folder = new URL(url, globalThis.document?.baseURI ?? globalThis.location.href);
  if (!/(\/|\.json)$/.test(folder.pathname)) folder.pathname += '/';
  return Assets.open(new URL('.', folder));
}

/**
 * Makes a ball, applies the options and waits for its files. With `progressive`, it waits only for those that a distant
 * ball needs.
 * @template {FeltBall} Ball
 * @param {Assets} assets The ball takes over the caller's reference to these.
 * @param {Options} options
 * @param {() => Ball | Promise<Ball>} make
 */
async function load(assets, { progressive = false, ...options }, make) {
  /** @type {Ball | undefined} */
  let ball;
  try {
    ball = Object.assign(await make(), Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)));
    // Only a ball has an impostor, so only a ball has far maps.
    await (progressive ? assets.load(assets.description.farMaps ? 'farMaps' : 'maps') : ball.loadDetail());
    return ball;
  } catch (error) {
    if (ball) ball.dispose();
    else assets.release();
    throw error;
  }
}

/**
 * Creates a ball from open assets. The web baker calls this with assets that are in memory.
 * @param {Assets} assets
 * @param {Options} options
 * @param {number} [count] The number of instances.
 */
export function fromAssets(assets, options, count) {
  return load(assets, options, () => {
    if (count === undefined) return create(FeltBall, assets);
    if (!Number.isInteger(count) || count < 0) throw new Error(`feltball: count is ${count}; it must be a whole number`);
    if (!assets.description.isBall) throw new Error('feltball: only balls can be instanced; clone() a swatch or a model');
    return create(InstancedFeltBall, assets, count);
  });
}

/**
 * @param {string | URL} url
 * @param {Options} [options]
 */
export async function loadFeltBall(url, options = {}) {
  return fromAssets(await open(url, options), options);
}

/**
 * @param {string | URL} url
 * @param {number} count
 * @param {Options} [options]
 */
export async function loadFeltBalls(url, count, options = {}) {
  return fromAssets(await open(url, options), options, count ?? NaN);
}

/**
 * Replaces a loaded model's meshes with the felt that was baked from it, skinned so that it follows the model.
 * @param {string | URL} url
 * @param {THREE.Object3D} model
 * @param {Options} [options]
 */
export async function coverWithFelt(url, model, options = {}) {
  const assets = await open(url, options);
  return load(assets, options, async () => {
    if (!assets.description.mesh) throw new Error('feltball: only a bake with the mesh mapping can cover a model');
    await Promise.all([assets.load('maps'), assets.load('loft'), assets.load('strays'), assets.load('pile')]);
    // bindFelt() fits the felt to the model, and copies the model's bone weights to it.
    const { modelFromFelt, skeleton, meshes, geometries } = bindFelt(assets, model);
    const felt = create(SkinnedFelt, assets, undefined, geometries);
    felt.applyMatrix4(modelFromFelt);
    felt.bind(skeleton, new THREE.Matrix4());
    felt.frustumCulled = false;
    // Hiding the meshes by layer leaves their children visible, which may include the felt itself.
    for (const mesh of meshes) mesh.layers.disableAll();
    model.add(felt);
    return felt;
  });
}
