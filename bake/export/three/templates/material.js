// The felt's material. It is a MeshPhysicalMaterial with its shaders replaced, because three passes the
// scene's environment only to its built-in materials.
//
// The fringe is the translucent felt beyond the opaque outline.
import * as THREE from 'three';
import { expandShader } from './shaders.js';

/** @typedef {import('./assets.js').Assets} Assets */
/** @typedef {{assets: Assets, program: string, defines: string[], uniforms: Record<string, THREE.IUniform>}} Recipe The inputs from which a shader is compiled. */
// A recipe's `program` names a pair of files in glsl/, such as felt.vert and felt.frag.

/** Only this many instances, the largest on screen, are drawn with single fibres. */
export const NEAREST = 8;

/** The materials of a ball's fringe and fibres take these properties from the ball's own material. */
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
  // This is the feltball.json that the shader was last compiled for.
  #description;

  /** @type {Record<string, THREE.IUniform>} This material's own uniforms, which Coat sets before each draw. */
  felt = {
    // This is the viewport's height.
    uViewportPx: { value: 1 },
    // glsl/camera.glsl declares the next two, which hold the on-screen sizes at which the detail changes.
    uDetail: { value: [0, 1, 1] },
    uLoftFade: { value: [0, 1, 0] },
    // x is four times the maximum number of ray segments through the nap, and y is the exponent of their spacing.
    uShells: { value: [1, 1] },
    // These two are the nap's displacement by wind and motion, and by rotation.
    uSway: { value: new THREE.Vector3() },
    uSwayTurn: { value: new THREE.Vector3() },
    // This is the direction of gravity in the object's frame, towards which pile droops.
    uGravity: { value: new THREE.Vector3() },
    // These hold the matrix, tint, finish and motion-blur rotation of each of the instances that are largest on screen.
    uNearest: { value: new Float32Array(16 * NEAREST) },
    uNearestTints: { value: new Float32Array(3 * NEAREST) },
    uNearestFinishes: { value: new Float32Array(16 * NEAREST) },
    uNearestTurns: { value: new Float32Array(3 * NEAREST) },
  };

  /** @param {Recipe} [recipe] */
  constructor(recipe) {
    // The material blends but is not `transparent`, because only the opaque pass shows through transmissive objects.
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

  /** @param {() => THREE.Material} leader Returns the material whose FOLLOWED properties this one shares. */
  follow(leader) {
    for (const name of FOLLOWED) Object.defineProperty(this, name, { get: () => Reflect.get(leader(), name), set: (value) => { Reflect.set(leader(), name, value); } });
    return this;
  }

  /**
   * Recompiles the shader if the quality or the bake has changed since the last draw.
   * @param {string} quality
   */
  refresh(quality) {
    const description = this.#recipe?.assets.description;
    if (this.#isHigh === (quality === 'high') && this.#description === description) return;
    this.#isHigh = quality === 'high';
    this.#description = description;
    this.needsUpdate = true;
  }

  /** Falls back to the built-in shading, with the colour map and a sheen, for a renderer that cannot run GLSL. */
  becomeFallback() {
    if (this.map || !this.#recipe) return;
    // `material` holds the bake's shading constants. Its wetness runs from 0 to 1, and its feltColor is linear RGB.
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

  // Returns the #define lines that start both shaders.
  #header() {
    const { assets, defines } = /** @type {Recipe} */ (this.#recipe);
    // OVERLAYS enables the prints and scuffs that are added at run time, and HIGH selects the high quality.
    return [...assets.description.defines, 'OVERLAYS', ...defines, ...(this.#isHigh ? ['HIGH'] : [])].map((name) => `#define ${name}\n`).join('');
  }

  customProgramCacheKey() {
    return `feltball ${this.#recipe?.program} ${this.#header()}`;
  }

  /** @param {THREE.WebGLProgramParametersWithUniforms & {numSunLights?: number}} shader */
  onBeforeCompile(shader) {
    const { assets, program, uniforms } = /** @type {Recipe} */ (this.#recipe);
    const builtInSource = shader.vertexShader + shader.fragmentShader;
    const header = `${this.#header()}#define SUN_COUNT ${shader.numSunLights ?? 0}\n`;
    Object.assign(shader.uniforms, assets.uniforms, this.felt, uniforms);
    // assets.sources holds the text of every shader file, by name.
    shader.vertexShader = header + expandShader(assets.sources, `${program}.vert`, builtInSource);
    shader.fragmentShader = `${header}#define FRAGMENT\n${expandShader(assets.sources, `${program}.frag`, builtInSource)}`;
  }
}
