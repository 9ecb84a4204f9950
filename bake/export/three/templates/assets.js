// Loads an export's textures, geometry and shaders once, for every ball made from it.
import * as THREE from 'three';
import { SHELL_SEGMENTS, bodyGeometry, instancedCopy, modelGeometry, shellGeometry, stripIndices } from './geometry.js';
import { get, getJson, loadMap, loadTable } from './textures.js';

/**
 * @typedef {import('./textures.js').MapFile} MapFile
 * @typedef {'strays' | 'loft' | 'pile'} Fibres
 * @typedef {'farMaps' | 'maps' | Fibres} Stage
 *
 * @typedef {object} Description feltball.json
 * @property {number} formatVersion
 * @property {string} name
 * @property {string} mapping
 * @property {boolean} isBall
 * @property {number} sizeMm A ball's diameter, a swatch's side, or a model's longest.
 * @property {string} [mesh] A model's file.
 * @property {number[][]} [boxMm] The corners of its box as baked, before a tier dropped any part.
 * @property {Record<string, any>} material The manifest's.
 * @property {string[]} defines That compile it into the shaders.
 * @property {Record<string, number>} detail Sizes on screen, as in feltview.
 * @property {import('./finish.js').Keys} [finish] As it was baked.
 * @property {string[]} shaders
 * @property {Record<string, MapFile>} farMaps By sampler.
 * @property {Record<string, MapFile>} maps
 * @property {Partial<Record<Fibres, Table>>} fibres
 *
 * @typedef {{file: string, points: number, stepMm: number, share: number}} Table
 *
 * @typedef {object} Source Where all that a description names comes from.
 * @property {(path: string) => Promise<string>} shader
 * @property {(map: MapFile) => Promise<THREE.Texture>} map
 * @property {(table: Table) => Promise<THREE.Texture>} table
 * @property {() => void} close Once the last ball is gone.
 */

const FORMAT_VERSION = 1;
/** Room for the longest strays, in radii. */
const REACH = 1.6;
const MESH_REACH = 2;
export const TABLE_BANDS = 18;

/** @type {Map<string, Assets>} */
const shared = new Map();

/**
 * @param {URL} folder
 * @returns {Source}
 */
const inFolder = (folder) => ({
  shader: async (path) => (await get(new URL(path, folder))).text(),
  map: (map) => loadMap(folder, map),
  table: ({ file }) => loadTable(new URL(file, folder)),
  close: () => shared.delete(folder.href),
});

export class Assets {
  /** @type {Record<string, string>} By file name. */
  sources = {};
  /** @type {Record<string, THREE.IUniform>} Those that all its balls share; they change as stages arrive. */
  uniforms = { uMapLevels: { value: [0, 0, 0, 0] }, uNapSize: { value: [0, 1] }, uLiveLevels: { value: [0, 0, 0] } };
  /** @type {Set<Stage>} */
  loaded = new Set();
  /** @type {Map<Stage, Promise<void>>} */
  #loads = new Map();
  #users = 0;
  /** @type {THREE.BufferGeometry[]} */
  #owned = [];
  #source;
  /** @type {Promise<void> | undefined} While these are only a draft. */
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
    /** In metres; half the side of a swatch or a model. */
    this.radius = sizeMm / 2000;
    for (const sampler of Object.keys(description.maps)) this.uniforms[sampler] = { value: null };
    this.uniforms.uVertexMm = { value: (isBall ? Math.PI : 1) * sizeMm / SHELL_SEGMENTS };
    this.uniforms.uFringes = { value: description.detail.fringes };
    const body = mesh ? modelGeometry(mesh) : bodyGeometry(mapping, this.radius);
    const table = () => ({ uFibres: { value: /** @type {THREE.Texture?} */ (null) }, uFibreTable: { value: [0, 0, 1, 1] } });
    this.tables = { strays: table(), loft: table(), pile: table() };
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
      geometry.boundingSphere = new THREE.Sphere(new THREE.Vector3(), (isBall ? REACH : MESH_REACH) * this.radius);
    }
  }

  /**
   * The assets in `folder`, with their shaders; the caller is one of their users.
   * @param {URL} folder
   */
  static async open(folder) {
    if (!shared.has(folder.href)) {
      /** @type {Description} */
      const description = await getJson(new URL('feltball.json', folder));
      if (description.formatVersion !== FORMAT_VERSION) throw new Error(`feltball: ${folder} was exported with another version of this module`);
      const mesh = description.mesh ? await (await get(new URL(description.mesh, folder))).arrayBuffer() : undefined;
      if (!shared.has(folder.href)) shared.set(folder.href, new Assets(inFolder(folder), description, mesh));
    }
    return /** @type {Assets} */ (shared.get(folder.href)).retain();
  }

  retain() {
    this.#users += 1;
    return this;
  }

  /** @param {THREE.BufferGeometry[]} geometries To be freed with the rest. */
  own(geometries) {
    this.#owned.push(...geometries);
  }

  /** The last user's call frees them. */
  release() {
    this.#users -= 1;
    if (this.#users > 0) return;
    this.#source.close();
    for (const geometry of [...Object.values(this.geometries), ...this.#owned]) geometry.dispose();
    for (const { value } of [...Object.values(this.uniforms), ...Object.values(this.tables).map(({ uFibres }) => uFibres)]) value?.dispose?.();
  }

  /**
   * Fetches a stage once; one that failed is tried again by the next call.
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

  /**
   * Takes another bake of the same ball, for every ball that shares these.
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

  /** @param {'farMaps' | 'maps'} stage */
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
    const level = (/** @type {string} */ sampler) => Math.log2(maps[sampler]?.width ?? 1);
    this.uniforms.uMapLevels.value = ['uColorMap', 'uReliefMap', 'uSurfaceMap', 'uGuideMap'].map(level);
    this.uniforms.uLiveLevels.value = ['uOrderMap', 'uPrintMap', 'uOwnMap'].map(level);
    this.uniforms.uNapSize.value = [level('uNapLayers'), this.description.maps.uNapLayers.layers - 1];
  }

  /** @param {Fibres} kind */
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
