// A stock material with its shaders replaced, as only those are handed the scene's environment.
import * as THREE from 'three';
import { expandShader } from './shaders.js';

/** @typedef {import('./assets.js').Assets} Assets */
/** @typedef {{assets: Assets, program: string, defines: string[], uniforms: Record<string, THREE.IUniform>}} Recipe */

/** How many instances can have fibres at once. */
export const NEAREST = 8;

/** What is set on a ball's material holds for its fringe and fibres too. */
const FOLLOWED = [
  'color', 'emissive', 'emissiveIntensity', 'opacity', 'transparent', 'visible', 'fog', 'toneMapped', 'dithering',
  'envMap', 'envMapIntensity', 'envMapRotation', 'clippingPlanes', 'clipIntersection', 'depthTest', 'depthFunc',
  'colorWrite', 'stencilWrite', 'stencilWriteMask', 'stencilFunc', 'stencilRef', 'stencilFuncMask', 'stencilFail',
  'stencilZFail', 'stencilZPass', 'version',
];

export class FeltMaterial extends THREE.MeshPhysicalMaterial {
  /** @type {Recipe | undefined} */
  #recipe;
  #isHigh = true;
  #description;

  /** @type {Record<string, THREE.IUniform>} Its own, which its ball sets before each draw. */
  felt = {
    uViewportPx: { value: 1 },
    uDetail: { value: [0, 1, 1] },
    uLoftFade: { value: [0, 1, 0] },
    uShells: { value: [1, 1] },
    uSway: { value: new THREE.Vector3() },
    uSwayTurn: { value: new THREE.Vector3() },
    uGravity: { value: new THREE.Vector3() },
    uNearest: { value: new Float32Array(16 * NEAREST) },
    uNearestTints: { value: new Float32Array(3 * NEAREST) },
    uNearestFinishes: { value: new Float32Array(16 * NEAREST) },
    uNearestTurns: { value: new Float32Array(3 * NEAREST) },
  };

  /** @param {Recipe} [recipe] */
  constructor(recipe) {
    // Blended, yet not `transparent`: glass shows only what is in the opaque pass.
    super({ blending: THREE.CustomBlending, blendSrc: THREE.OneFactor, blendDst: THREE.OneMinusSrcAlphaFactor });
    this.forceSinglePass = true;
    this.#recipe = recipe;
    this.#description = recipe?.assets.description;
  }

  /** @param {FeltMaterial} source */
  copy(source) {
    this.#recipe ??= source.#recipe;
    return super.copy(source);
  }

  /** @param {() => THREE.Material} leader */
  follow(leader) {
    for (const name of FOLLOWED) Object.defineProperty(this, name, { get: () => Reflect.get(leader(), name), set: (value) => { Reflect.set(leader(), name, value); } });
    return this;
  }

  /**
   * Compiles it again if the quality, or the bake, is not the one that it was last drawn with.
   * @param {string} quality
   */
  refresh(quality) {
    const description = this.#recipe?.assets.description;
    if (this.#isHigh === (quality === 'high') && this.#description === description) return;
    this.#isHigh = quality === 'high';
    this.#description = description;
    this.needsUpdate = true;
  }

  /** For a renderer that runs no GLSL: the colour map, under a sheen. */
  becomeStock() {
    if (this.map || !this.#recipe) return;
    const { uniforms, description: { material } } = this.#recipe.assets;
    Object.defineProperty(this, 'map', { get: () => uniforms.uColorMap.value, set: () => {}, enumerable: true });
    this.setValues({
      blending: THREE.NormalBlending,
      roughness: 1 - 0.6 * material.wetness,
      specularIntensity: material.wetness,
      sheen: material.sheen,
      sheenRoughness: material.sheenRoughness,
      sheenColor: new THREE.Color(...material.feltColor),
    });
    this.needsUpdate = true;
  }

  #header() {
    const { assets, defines } = /** @type {Recipe} */ (this.#recipe);
    return [...assets.description.defines, 'OVERLAYS', ...defines, ...(this.#isHigh ? ['HIGH'] : [])].map((name) => `#define ${name}\n`).join('');
  }

  customProgramCacheKey() {
    return `feltball ${this.#recipe?.program} ${this.#header()}`;
  }

  /** @param {THREE.WebGLProgramParametersWithUniforms & {numSunLights?: number}} shader */
  onBeforeCompile(shader) {
    const { assets, program, uniforms } = /** @type {Recipe} */ (this.#recipe);
    const stock = shader.vertexShader + shader.fragmentShader;
    const header = `${this.#header()}#define SUN_COUNT ${shader.numSunLights ?? 0}\n`;
    Object.assign(shader.uniforms, assets.uniforms, this.felt, uniforms);
    shader.vertexShader = header + expandShader(assets.sources, `${program}.vert`, stock);
    shader.fragmentShader = `${header}#define FRAGMENT\n${expandShader(assets.sources, `${program}.frag`, stock)}`;
  }
}
