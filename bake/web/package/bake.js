// The part of the package that does not need three.js. bake.d.ts documents it.
import { prepare } from './jobs.js';

export { configure } from './files.js';
export { decodeImage } from './images.js';
export { inkBox, letterText } from './lettering.js';

/** @type {typeof import('./bake.d.ts').bake} */
export async function bake(config, options = {}) {
  // `maps` names the maps to bake, and `mips` asks for their mip levels.
  // `strands` asks for the fibre curves as well as the maps, and `draft` for a quick, coarse bake.
  const { maps, mips, strands, draft } = options;
  if (maps !== undefined && !(Array.isArray(maps) && maps.every((name) => typeof name === 'string'))) throw new Error('maps must be a list of names');
  // prepare() loads the baker and the config's files, and returns a function that runs one task in a worker.
  const result = await (await prepare(config, options))({ task: 'maps', maps, mips: Boolean(mips), strands: strands !== false, draft: Boolean(draft) });
  // `data` is the first mip level.
  for (const map of Object.values(result.maps)) [map.data] = map.levels;
  return result;
}

/** @type {typeof import('./bake.d.ts').bakeGlb} */
export async function bakeGlb(config, options = {}) {
  // `tier` is the export's size class, which limits the file's bytes. `name` names the model in the file.
  return (await prepare(config, options))({ task: 'glb', tier: String(options.tier ?? 'medium'), name: String(options.name ?? '') });
}

/** @type {typeof import('./bake.d.ts').bakeTextures} */
export async function bakeTextures(config, options = {}) {
  return (await prepare(config, options))({ task: 'textures', for: String(options.for ?? 'gltf'), name: String(options.name ?? '') });
}

/** @type {typeof import('./bake.d.ts').bakeUsd} */
export async function bakeUsd(config, options = {}) {
  return (await prepare(config, options))({ task: 'usd', tier: String(options.tier ?? 'medium'), name: String(options.name ?? '') });
}

/** @type {typeof import('./bake.d.ts').resolveConfig} */
export async function resolveConfig(config) {
  return (await prepare(config))({ task: 'config' });
}

/** @type {typeof import('./bake.d.ts').presets} */
export async function presets() {
  return (await prepare())({ task: 'presets' });
}
