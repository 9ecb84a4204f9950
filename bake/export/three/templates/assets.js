// Loads an export's textures, geometry and shaders once, for every ball made from it.
import * as THREE from 'three';
import { disposeGlb, parseGlb } from './fallback.js';
import { SHELL_SEGMENTS, bodyGeometry, instancedCopy, modelGeometry, shellGeometry, stripIndices } from './geometry.js';
import { upgraded } from './older.js';
import { get, getJson, loadMap, loadTable } from './textures.js';

/**
 * @typedef {import('./textures.js').MapFile} MapFile
 * @typedef {'strays' | 'loft' | 'pile'} Fibres
 * @typedef {'farMaps' | 'maps' | Fibres} Stage A group of files that is fetched together.
 *
 * @typedef {object} Description The contents of feltball.json.
 * @property {number} formatVersion The version of this layout, which must equal FORMAT_VERSION.
 * @property {string} name The name that the ball's Object3D takes.
 * @property {string} mapping How the maps cover the surface: equirect, octahedral, tile (a swatch) or mesh.
 * @property {boolean} isBall False for a swatch or a model.
 * @property {number} sizeMm A ball's diameter, or the longest side of a swatch or a model.
 * @property {string} [mesh] The path of a model's mesh.
 * @property {string} [fallback] The path of the .glb for a renderer that cannot run GLSL.
 * @property {number[][]} [boxMm] The corners of a model's bounding box, before any simplification.
 * @property {Record<string, any>} material The manifest's `material`.
 * @property {string[]} defines The defines with which to compile the shaders.
 * @property {Detail} detail
 * @property {import('./finish.js').Rules} finish The type, range and baked value of each key that set() takes.
 * @property {boolean} [lacksLiveFinish] True for an export from before 1.2.
 * @property {{shells: number, shutterSeconds: number}} defaults A new ball's sample count through the nap on a mesh,
 *   and its shutter time for motion blur.
 * @property {string[]} shaders The paths of the shader files to fetch.
 * @property {Record<string, MapFile>} farMaps Low-resolution maps for a distant ball, by sampler name.
 * @property {Record<string, MapFile>} maps The full-resolution maps, by sampler name.
 * @property {Partial<Record<Fibres, Table>>} fibres The fibre table of each kind that the export has.
 *
 * @typedef {object} Detail The level-of-detail rules. A size in pixels is the ball's diameter on screen.
 * @property {number} ballMm The diameter that those sizes measure. A swatch or a model uses a tennis ball's.
 * @property {number} impostorBelowPx The size below which a ball is drawn as a plain textured sphere.
 * @property {number} pxPerLayer The pixels of size for each layer of the nap that is sampled.
 * @property {number} loftWholePx The size at which the loft's ribbons have fully faded in.
 * @property {number} ribbonsSmearedMm The length of motion blur that hides all ribbons.
 * @property {number} fringes The number of slabs that draw a mesh's outline.
 * @property {Record<Fibres, {fromPx: number, isHighOnly: boolean}>} fibres For each kind, the size from which it is
 *   drawn, and whether it needs high quality.
 *
 * @typedef {{file: string, points: number, stepMm: number, share: number}} Table An image that holds the points of
 *   fibres. `stepMm` is the quantization step of positions, and `share` is the fraction of the bake's fibres that it keeps.
 *
 * @typedef {object} Source Supplies the files that a description names.
 * @property {(path: string) => Promise<string>} shader
 * @property {(map: MapFile) => Promise<THREE.Texture>} map
 * @property {(table: Table) => Promise<THREE.Texture>} table
 * @property {(path: string) => Promise<ArrayBuffer>} glb
 * @property {() => void} close Called when the last ball is disposed of.
 */

// This is the only version of feltball.json that this module reads.
const FORMAT_VERSION = 1;
/** The radius of the bounding sphere, as a multiple of `radius`. It holds the longest strays. */
const BALL_BOUNDS = 1.6;
const MESH_BOUNDS = 2;
/** A fibre table is an image of this many bands, each of which holds one byte of every point. */
export const TABLE_BANDS = 18;

/** @type {Map<string, Assets>} The open assets, by folder URL. */
const shared = new Map();

/**
 * Returns the Source that fetches an export's files from a folder's URL.
 * @param {URL} folder
 * @returns {Source}
 */
const folderSource = (folder) => ({
  shader: async (path) => (await get(new URL(path, folder))).text(),
  map: (map) => loadMap(folder, map),
  table: ({ file }) => loadTable(new URL(file, folder)),
  glb: async (path) => (await get(new URL(path, folder))).arrayBuffer(),
  close: () => shared.delete(folder.href),
});

export class Assets {
  /** @type {Record<string, string>} Shader sources, by file name. */
  sources = {};
  // uMapLevels and uLiveLevels hold the log2 of the maps' widths. uNapSize holds that of the nap tile, and its layer
  // count.
  /** @type {Record<string, THREE.IUniform>} The uniforms that all balls share. They change as stages load. */
  uniforms = { uMapLevels: { value: [0, 0, 0, 0] }, uNapSize: { value: [0, 1] }, uLiveLevels: { value: [0, 0, 0] } };
  /**
   * These are the groups of files that have arrived.
   * @type {Set<Stage>}
   */
  loaded = new Set();
  /**
   * These are the fetches that have been started, whether or not they have finished.
   * @type {Map<Stage, Promise<void>>}
   */
  #loads = new Map();
  // This is the reference count.
  #users = 0;
  /** @type {ReturnType<typeof parseGlb> | undefined} */
  #glb;
  /**
   * These are the skinned copies of the geometries, which are freed with the assets.
   * @type {THREE.BufferGeometry[]}
   */
  #owned = [];
  #source;
  /** @type {Promise<void> | undefined} If these assets are a quick, low-resolution bake, this resolves when the full bake replaces them. */
  refined;

  /**
   * @param {Source} source
   * @param {Description} description
   * @param {ArrayBuffer} [mesh]
   */
  constructor(source, description, mesh) {
    this.#source = source;
    this.description = description;
    const { mapping, sizeMm, isBall } = description;
    /** The radius in metres, or half the longest side of a swatch or a model. */
    this.radius = sizeMm / 2000;
    for (const sampler of Object.keys(description.maps)) this.uniforms[sampler] = { value: null };
    // This is the distance between neighbouring vertices of the mesh.
    this.uniforms.uVertexMm = { value: (isBall ? Math.PI : 1) * sizeMm / SHELL_SEGMENTS };
    // This is the number of slabs of nap that draw a mesh's outline.
    this.uniforms.uFringes = { value: description.detail.fringes };
    const body = mesh ? modelGeometry(mesh) : bodyGeometry(mapping, this.radius);
    // uFibreTable holds the rows in a band, the position step, the fraction of the fibres kept and the point count.
    const table = () => ({ uFibres: { value: /** @type {THREE.Texture?} */ (null) }, uFibreTable: { value: [0, 0, 1, 1] } });
    this.tables = { strays: table(), loft: table(), pile: table() };
    // `body` is the opaque mesh, and `shells` is the mesh on which the nap is drawn. Each of the others is one strip
    // through a fibre table.
    this.geometries = {
      body,
      shells: isBall ? shellGeometry(mapping, this.radius) : instancedCopy(body),
      strays: new THREE.InstancedBufferGeometry(),
      loft: new THREE.InstancedBufferGeometry(),
      pile: new THREE.InstancedBufferGeometry(),
    };
    this.geometries.body.computeBoundingBox();
    for (const geometry of Object.values(this.geometries)) {
      geometry.boundingBox = this.geometries.body.boundingBox;
      geometry.boundingSphere = new THREE.Sphere(new THREE.Vector3(), (isBall ? BALL_BOUNDS : MESH_BOUNDS) * this.radius);
    }
  }

  /**
   * Returns the shared assets in `folder`. The caller must call release() when it is done with them.
   * @param {URL} folder
   */
  static async open(folder) {
    if (!shared.has(folder.href)) {
      const description = await getJson(new URL('feltball.json', folder));
      if (description.formatVersion !== FORMAT_VERSION) throw new Error(`feltball: ${folder} was exported with another version of this module`);
      const mesh = description.mesh ? await (await get(new URL(description.mesh, folder))).arrayBuffer() : undefined;
      // upgraded() fills in the fields that an older export lacks.
      if (!shared.has(folder.href)) shared.set(folder.href, new Assets(folderSource(folder), upgraded(description), mesh));
    }
    return /** @type {Assets} */ (shared.get(folder.href)).retain();
  }

  // Adds one reference, which release() drops.
  retain() {
    this.#users += 1;
    return this;
  }

  /** @param {THREE.BufferGeometry[]} geometries These will be freed with the assets. */
  own(geometries) {
    this.#owned.push(...geometries);
  }

  /** Drops one reference, and frees the assets if it was the last. */
  release() {
    this.#users -= 1;
    if (this.#users > 0) return;
    this.#source.close();
    this.#glb?.then(disposeGlb, () => {});
    for (const geometry of [...Object.values(this.geometries), ...this.#owned]) geometry.dispose();
    for (const { value } of [...Object.values(this.uniforms), ...Object.values(this.tables).map(({ uFibres }) => uFibres)]) value?.dispose?.();
  }

  /**
   * Fetches a stage once. If that fails, the next call tries again.
   * @param {Stage} stage
   */
  load(stage) {
    const load = this.#loads.get(stage)
      ?? (stage === 'farMaps' || stage === 'maps' ? this.#loadMaps(stage) : this.#loadFibres(stage)).then(() => {
        this.loaded.add(stage);
      }, (error) => {
        this.#loads.delete(stage);
        throw error;
      });
    this.#loads.set(stage, load);
    return load;
  }

  /** Fetches the fallback .glb once, and returns its meshes. */
  loadFallback() {
    this.#glb ??= this.#source.glb(String(this.description.fallback)).then(parseGlb);
    return this.#glb;
  }

  /**
   * Switches every ball that shares these assets to another bake of the same ball.
   * @param {Source} source
   * @param {Description} description
   */
  async replace(source, description) {
    const stages = [...this.loaded];
    this.#source = source;
    this.description = description;
    this.loaded.clear();
    this.#loads.clear();
    await Promise.all(stages.map((stage) => this.load(stage)));
  }

  /** @param {string} path */
  async #loadShader(path) {
    this.sources[path.replace(/.*\//, '')] ??= await this.#source.shader(path);
  }

  /**
   * Fetches the shaders and one set of maps. The low-resolution far maps never replace the full ones.
   * @param {'farMaps' | 'maps'} stage
   */
  async #loadMaps(stage) {
    if (this.loaded.has('maps')) return;
    const maps = this.description[stage];
    const [textures] = await Promise.all([
      Promise.all(Object.values(maps).map((map) => this.#source.map(map))),
      ...this.description.shaders.map((path) => this.#loadShader(path)),
    ]);
    if (this.loaded.has('maps')) return;
    Object.keys(maps).forEach((sampler, i) => {
      this.uniforms[sampler].value?.dispose();
      this.uniforms[sampler].value = textures[i];
    });
    const log2Width = (/** @type {string} */ sampler) => Math.log2(maps[sampler]?.width ?? 1);
    this.uniforms.uMapLevels.value = ['uColorMap', 'uReliefMap', 'uSurfaceMap', 'uGuideMap'].map(log2Width);
    this.uniforms.uLiveLevels.value = ['uOrderMap', 'uPrintMap', 'uOwnMap'].map(log2Width);
    this.uniforms.uNapSize.value = [log2Width('uNapLayers'), this.description.maps.uNapLayers.layers - 1];
  }

  /**
   * Fetches one kind's fibre table, and sizes its strip to match.
   * @param {Fibres} kind
   */
  async #loadFibres(kind) {
    const fibres = this.description.fibres[kind];
    if (!fibres) return;
    const table = await this.#source.table(fibres);
    this.tables[kind].uFibres.value?.dispose();
    this.geometries[kind].dispose();
    this.tables[kind].uFibres.value = table;
    this.tables[kind].uFibreTable.value = [/** @type {{height: number}} */ (table.image).height / TABLE_BANDS, fibres.stepMm, fibres.share, fibres.points];
    this.geometries[kind].setIndex(stripIndices(fibres.points));
  }
}
