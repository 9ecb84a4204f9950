// A feltbake ball for three.js's WebGLRenderer, drawn by the same shaders as feltview.
import * as THREE from 'three';
import { acquireAssets } from './assets.js';
import { SEGMENTS } from './geometry.js';

/** @typedef {import('./assets.js').Assets} Assets */
/** @typedef {'auto' | 'march' | 'impostor' | 'shells'} Mode */

const METRES_PER_MM = 0.001;
/** Room for the longest strays, in radii. */
const REACH = 1.6;

const viewport = new THREE.Vector4();
const objectFromView = new THREE.Matrix4();

/**
 * A standard material, because only those are handed the scene's environment, with its shaders replaced.
 * @param {Assets} assets
 * @param {Record<string, THREE.IUniform>} uniforms
 * @param {string} vertex
 * @param {string} fragment
 * @param {string[]} defines
 */
function makeMaterial(assets, uniforms, vertex, fragment, defines) {
  const material = new THREE.MeshStandardMaterial({ transparent: true, premultipliedAlpha: true, fog: false });
  const layout = { octahedral: ['OCTAHEDRAL'], tile: ['SWATCH'] }[assets.mapping] ?? [];
  const dry = assets.material.wetness > 0 ? [] : ['DRY'];
  const header = [...layout, ...dry, ...assets.defines, ...defines].map((name) => `#define ${name}\n`).join('');
  Object.assign(material, { glslVersion: THREE.GLSL3 });
  material.customProgramCacheKey = () => `feltball ${header} ${vertex} ${fragment}`;
  material.onBeforeCompile = (shader) => {
    Object.assign(shader.uniforms, uniforms);
    shader.vertexShader = header + assets.shaders[vertex];
    shader.fragmentShader = header + assets.shaders[fragment];
  };
  return material;
}

/** @param {Assets} assets */
function makeUniforms({ material, textures, mapping }) {
  const level = (/** @type {string} */ map) => Math.log2(textures[map].image.width);
  const values = {
    ...textures,
    uMapLevels: ['uColorMap', 'uReliefMap', 'uSurfaceMap', 'uGuideMap'].map(level),
    uNapSize: [level('uNapLayers'), /** @type {any} */ (textures.uNapLayers.image).depth - 1],
    uVertexMm: (mapping === 'tile' ? material.mapSizeMm[0] : 2 * Math.PI * material.radiusMm) / SEGMENTS,
    uLayerCount: 1,
    uShells: [16, 1],
    uLens: [0, 1],
    uPixelMm: [0, 0],
    uEye: new THREE.Vector4(),
    uClipFromObject: new THREE.Matrix4(),
    uViewFromObject: new THREE.Matrix4(),
    uObjectFromView: new THREE.Matrix3(),
  };
  /** @type {Record<string, THREE.IUniform>} */
  const uniforms = Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { value }]));
  return uniforms;
}

export class FeltBall extends THREE.Object3D {
  /** @type {Mode} */
  mode = 'auto';
  shells = 16;
  strays = true;
  /** @type {Mode} What it was last drawn with. */
  drawnMode = 'auto';

  #assets;
  #uniforms;
  /** @type {(() => void) | null} */
  #release;
  /** @type {THREE.Material[]} */
  #materials = [];

  /**
   * Use loadFeltBall().
   * @param {Assets} assets
   * @param {() => void} release
   */
  constructor(assets, release) {
    super();
    this.name = assets.name;
    this.#assets = assets;
    this.#release = release;
    this.#uniforms = makeUniforms(assets);
    const isSwatch = assets.mapping === 'tile';
    /** In metres; half the side of a swatch. */
    this.radius = METRES_PER_MM * (isSwatch ? assets.material.mapSizeMm[0] / 2 : assets.material.radiusMm);

    // Parts at one place are drawn in the order in which they were made.
    const { surface, quad, strays } = assets.geometries;
    const is = (/** @type {Mode} */ mode) => () => Number(this.drawnMode === mode);
    const floor = this.#addPart(surface, 'shells.vert', 'shells.frag', ['FLOOR'], is('shells'));
    this.#addPart(surface, 'shells.vert', 'shells.frag', [], () => is('shells')() * this.shells).material.depthWrite = false;
    if (!isSwatch) {
      const twoSided = { side: THREE.DoubleSide, forceSinglePass: true };
      this.#addPart(quad, 'quad.vert', 'march.frag', [], is('march')).material.setValues(twoSided);
      this.#addPart(quad, 'quad.vert', 'impostor.frag', [], is('impostor')).material.setValues(twoSided);
      const hasStrays = () => Number(this.strays && this.drawnMode !== 'impostor');
      this.#addPart(strays, 'strays.vert', 'strays.frag', ['SHADE_FRAGMENTS'], hasStrays)
        .material.setValues({ ...twoSided, depthWrite: false });
    }

    // The floor's plain mesh stands in for the ball in shadows and in picking.
    floor.raycast = THREE.Mesh.prototype.raycast;
    floor.onBeforeShadow = () => FeltBall.#setCount(surface, 1);
    Object.defineProperty(floor, 'castShadow', { get: () => this.castShadow, set: (value) => { this.castShadow = value; } });
  }

  /**
   * Geometry is shared between balls, so each part sets how much of it to draw just before it does.
   * @param {THREE.BufferGeometry} geometry
   * @param {number} count
   */
  static #setCount(geometry, count) {
    geometry.setDrawRange(0, count > 0 ? Infinity : -1);
    if (geometry instanceof THREE.InstancedBufferGeometry) geometry.instanceCount = count;
  }

  /**
   * @param {THREE.BufferGeometry} geometry
   * @param {string} vertex
   * @param {string} fragment
   * @param {string[]} defines
   * @param {() => number} count How many instances to draw; 0 for none.
   */
  #addPart(geometry, vertex, fragment, defines, count) {
    const part = new THREE.Mesh(geometry, makeMaterial(this.#assets, this.#uniforms, vertex, fragment, defines));
    geometry.boundingSphere = new THREE.Sphere(new THREE.Vector3(), REACH * this.radius / METRES_PER_MM);
    part.scale.setScalar(METRES_PER_MM);
    part.raycast = () => {};
    part.onBeforeRender = (renderer, _scene, camera) => {
      this.#aim(renderer, camera, part);
      FeltBall.#setCount(geometry, count());
    };
    part.onAfterRender = () => FeltBall.#setCount(geometry, 1);
    this.#materials.push(part.material);
    this.add(part);
    return part;
  }

  /**
   * Puts the camera into the ball's frame, and picks the level of detail.
   * @param {THREE.WebGLRenderer} renderer
   * @param {THREE.Camera} camera
   * @param {THREE.Object3D} part
   */
  #aim(renderer, camera, part) {
    const u = this.#uniforms;
    const viewFromObject = u.uViewFromObject.value.multiplyMatrices(camera.matrixWorldInverse, part.matrixWorld);
    u.uClipFromObject.value.multiplyMatrices(camera.projectionMatrix, viewFromObject);
    objectFromView.copy(viewFromObject).invert();
    const mmPerUnit = objectFromView.getMaxScaleOnAxis();
    u.uObjectFromView.value.setFromMatrix4(objectFromView).multiplyScalar(1 / mmPerUnit);

    const projection = camera.projectionMatrix.elements;
    const isPerspective = projection[15] === 0;
    const perPixel = 2 / (Math.abs(projection[5]) * renderer.getCurrentViewport(viewport).w);
    const eye = u.uEye.value.set(0, 0, isPerspective ? 0 : 1, isPerspective ? 1 : 0).applyMatrix4(objectFromView);
    u.uPixelMm.value = isPerspective ? [0, perPixel] : [perPixel * mmPerUnit, 0];
    const pixelMm = perPixel * (isPerspective ? Math.hypot(eye.x, eye.y, eye.z) : mmPerUnit);
    const ballPx = 2 * this.radius / METRES_PER_MM / pixelMm;

    const { impostorBelowPx, pxPerLayer } = this.#assets.detail;
    const layers = u.uNapSize.value[1];
    const isAuto = this.mode === 'auto';
    u.uLayerCount.value = isAuto ? Math.min(Math.max(Math.ceil(ballPx / pxPerLayer), 2), layers) : layers;
    u.uShells.value[0] = this.shells;
    const bySize = ballPx < impostorBelowPx ? 'impostor' : 'march';
    this.drawnMode = this.#assets.mapping === 'tile' ? 'shells' : isAuto ? bySize : this.mode;
  }

  /** Takes it out of the scene. The textures are freed with the last ball that shares them. */
  dispose() {
    this.removeFromParent();
    for (const material of this.#materials.splice(0)) material.dispose();
    this.#release?.();
    this.#release = null;
  }
}

/**
 * Loads a ball. Calls with the same folder share one set of textures.
 * @param {string | URL} url The folder that `feltbake export three` wrote, or a .json file at its top.
 * @param {{mode?: Mode, shells?: number, strays?: boolean}} [options]
 */
export async function loadFeltBall(url, options = {}) {
  const folder = new URL(url, globalThis.document?.baseURI ?? globalThis.location.href);
  if (!/(\/|\.json)$/.test(folder.pathname)) folder.pathname += '/';
  const { assets, release } = await acquireAssets(new URL('.', folder));
  return Object.assign(new FeltBall(assets, release), options);
}
