// Makes a three.js ball from a bake in memory. It uses the module of the three.js export, which normally reads a folder.
// A draft is a quick, coarse bake that is shown until the full one is ready. A table is a texture of fibres' points.
import * as THREE from 'three';
import { prepare } from './jobs.js';
import { Assets } from './three/assets.js';
import { checkOptions, fromAssets } from './three/feltball.js';
import { asMap, asTable } from './three/textures.js';

/** The fraction of the reported progress that the draft takes. */
const DRAFT_FRACTION = 0.15;

// Returns the loader through which Assets reads its shaders (`sources`, by path) and textures from memory.
/**
 * @param {{sources: Record<string, string>}} description The ball's description, in which each map and table has `texels` instead of a file.
 * @param {() => void} close
 * @param {() => Promise<ArrayBuffer>} glb Bakes the .glb for a renderer that cannot run GLSL.
 * @returns {import('./three/assets.js').Source}
 */
function memorySource({ sources }, close, glb) {
  return {
    close,
    glb,
    shader: async (path) => sources[path],
    map: async (map) => {
      const texels = Reflect.get(map, 'texels');
      const texture = map.layers > 1 ? new THREE.DataArrayTexture(texels, map.width, map.height, map.layers) : new THREE.DataTexture(texels, map.width, map.height);
      return asMap(Object.assign(texture, { generateMipmaps: true }), map);
    },
    table: async (fibres) => {
      const { texels, width } = /** @type {any} */ (fibres);
      return asTable(new THREE.DataTexture(texels, width, texels.length / width));
    },
  };
}

/**
 * Bakes a config, and returns a three.js ball. With `count`, it returns that many instances in one mesh.
 * @param {import('./bake.d.ts').Config} config
 * @param {import('./index.d.ts').BallOptions & {count?: number}} options
 */
export async function createFeltBall(config, { images, fonts, signal, onProgress, draft = false, count, ...options }) {
  checkOptions(options);
  // prepare() loads the baker, the images and the fonts, and returns a function that runs a bake in a worker.
  const run = await prepare(config, { images, fonts, signal });
  const progressBetween = (/** @type {number} */ from, /** @type {number} */ to) => (/** @type {number} */ fraction) => onProgress?.(from + (to - from) * fraction);
  // Disposing of the last ball cancels the full bake, if that is still running.
  const refining = new AbortController();
  const stop = () => refining.abort(signal?.reason);
  const glb = async () => (await run({ task: 'glb' }, { signal: refining.signal, onProgress: undefined })).buffer;
  const additions = { name: 'ball', fallback: 'fallback.glb' };

  // The result has the keys of an export's feltball.json, with texels and shader sources in place of files.
  const first = await run({ task: 'ball', draft }, { signal, onProgress: progressBetween(0, draft ? DRAFT_FRACTION : 1) });
  // Assets holds the textures and shaders that balls share. It counts references, and retain() adds one.
  const assets = new Assets(memorySource(first, stop, glb), { ...first, ...additions }).retain();
  const ball = await fromAssets(assets, options, count);
  if (!draft) return ball;

  if (signal?.aborted) stop();
  signal?.addEventListener('abort', stop);
  assets.refined = run({ task: 'ball' }, { signal: refining.signal, onProgress: progressBetween(DRAFT_FRACTION, 1) }).then(async (full) => {
    refining.signal.throwIfAborted();
    await assets.replace(memorySource(full, stop, glb), { ...full, ...additions });
    // The `detail` event tells the app to draw again.
    ball.dispatchEvent(/** @type {any} */ ({ type: 'detail' }));
  }).finally(() => signal?.removeEventListener('abort', stop));
  // If the full bake fails, the ball keeps its draft and loadDetail() rejects.
  assets.refined.catch((error) => refining.signal.aborted || console.error(error));
  return ball;
}
