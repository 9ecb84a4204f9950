// A three.js ball from a bake in memory: the three.js export's own module, with no folder behind it.
import * as THREE from 'three';
import { prepare } from './jobs.js';
import { Assets } from './three/assets.js';
import { checkOptions, fromAssets } from './three/feltball.js';
import { asMap, asTable } from './three/textures.js';

/** Of the whole wait, for the progress. */
const DRAFT_SHARE = 0.15;

/**
 * @param {{sources: Record<string, string>}} description Its maps and tables hold their `texels`.
 * @param {() => void} close
 * @returns {import('./three/assets.js').Source}
 */
function inMemory({ sources }, close) {
  return {
    close,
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
 * @param {import('./bake.d.ts').Config} config
 * @param {import('./index.d.ts').BallOptions & {count?: number}} options
 */
export async function createFeltBall(config, { images, fonts, signal, onProgress, draft = false, count, ...options }) {
  checkOptions(options);
  const run = await prepare(config, { images, fonts, signal });
  const span = (/** @type {number} */ from, /** @type {number} */ to) => (/** @type {number} */ share) => onProgress?.(from + (to - from) * share);
  // The last ball's dispose() ends a bake that is still refining it.
  const refining = new AbortController();
  const stop = () => refining.abort(signal?.reason);

  const first = await run({ task: 'ball', draft }, { signal, onProgress: span(0, draft ? DRAFT_SHARE : 1) });
  const assets = new Assets(inMemory(first, stop), { ...first, name: 'ball' }).retain();
  const ball = await fromAssets(assets, options, count);
  if (!draft) return ball;

  if (signal?.aborted) stop();
  signal?.addEventListener('abort', stop);
  assets.refined = run({ task: 'ball' }, { signal: refining.signal, onProgress: span(DRAFT_SHARE, 1) }).then(async (whole) => {
    refining.signal.throwIfAborted();
    await assets.replace(inMemory(whole, stop), { ...whole, name: 'ball' });
    ball.dispatchEvent(/** @type {any} */ ({ type: 'detail' }));
  }).finally(() => signal?.removeEventListener('abort', stop));
  // loadDetail() hands the failure on. The draft stays.
  assets.refined.catch((error) => refining.signal.aborted || console.error(error));
  return ball;
}
