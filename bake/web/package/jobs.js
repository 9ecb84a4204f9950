// Runs each job in a worker of its own. Terminating the worker cancels the job and frees all of its memory.
import { compileBaker } from './files.js';
import { loadFonts, loadImages } from './images.js';
import { startThread } from './threads.js';

/**
 * @typedef {import('./bake.d.ts').Config} Config
 * @typedef {import('./bake.d.ts').JobOptions} JobOptions
 * @typedef {{task: 'presets' | 'config' | 'maps' | 'ball' | 'glb' | 'usd' | 'textures', draft?: boolean} & Record<string, unknown>} Job A task and its options.
 *   The tasks list the presets, fill in a config's defaults, bake maps, bake for three.js, and run three of the exports.
 */

/** A worker can use a few hundred megabytes, so further jobs wait in a queue. */
const MAX_WORKERS = 2;

/** @type {(() => void)[]} The function that starts each job. The first MAX_WORKERS jobs are running. */
const queue = [];

/**
 * Settles as the promise does, but rejects as soon as the signal is aborted.
 * @template Result
 * @param {Promise<Result>} promise
 * @param {AbortSignal} [signal]
 * @returns {Promise<Result>}
 */
function abortable(promise, signal) {
  return new Promise((resolve, reject) => {
    const onAbort = () => reject(signal?.reason);
    if (signal?.aborted) onAbort();
    signal?.addEventListener('abort', onAbort);
    promise.then(resolve, reject).finally(() => signal?.removeEventListener('abort', onAbort));
  });
}

/**
 * Starts a worker, runs one request in it, and terminates it. The worker sends any number of `progress` messages, and
 * then one `error` or `result`.
 * @param {import('./worker.js').Request} request
 * @param {JobOptions} options
 */
async function runInWorker(request, { signal, onProgress }) {
  /** @type {Promise<import('./threads.js').Thread> | undefined} */
  let starting;
  let isFinished = false;
  const result = new Promise((resolve, reject) => {
    const onMessage = async (/** @type {any} */ message) => {
      if (isFinished) return;
      if ('progress' in message) await onProgress?.(message.progress);
      else if ('error' in message) reject(new Error(message.error));
      else resolve(message.result);
    };
    starting = startThread((message) => onMessage(message).catch(reject), reject);
    starting.then((thread) => thread.postMessage(request)).catch(reject);
  });
  try {
    return await abortable(result, signal);
  } finally {
    isFinished = true;
    // An aborted job does not wait for a worker that is still being downloaded.
    const terminated = starting?.then((thread) => thread.terminate(), () => {});
    if (!signal?.aborted) await terminated;
  }
}

/**
 * Waits for a free worker, and runs the job. A job that is aborted while it waits leaves the queue at once.
 * @param {import('./worker.js').Request} request
 * @param {JobOptions} options
 */
async function runInTurn(request, options) {
  let start = () => {};
  const turn = new Promise((resolve) => { start = () => resolve(undefined); });
  if (queue.push(start) <= MAX_WORKERS) start();
  try {
    await abortable(turn, options.signal);
    return await runInWorker(request, options);
  } finally {
    queue.splice(queue.indexOf(start), 1);
    queue[MAX_WORKERS - 1]?.();
  }
}

/**
 * Returns a config as JSON text. The key `extends` names the preset that a config starts from.
 * @param {Config} config
 */
function configToJson(config) {
  if (typeof config !== 'string') return JSON.stringify(config);
  // A single word is a preset's name, and any other string is already JSON.
  return /^[\w-]+$/.test(config) ? JSON.stringify({ extends: config }) : config;
}

/**
 * Loads everything that a config needs, and returns a function that runs a job on that config.
 * @param {Config} [config]
 * @param {JobOptions} [options]
 * @returns {Promise<(job: Job, options?: JobOptions) => Promise<any>>}
 */
export async function prepare(config = {}, options = {}) {
  options.signal?.throwIfAborted();
  const json = configToJson(config);
  const loading = Promise.all([compileBaker(), loadImages(options.images ?? {}, json), loadFonts(options.fonts ?? {})]);
  const [module, images, fonts] = await abortable(loading, options.signal);
  return (job, jobOptions = options) => runInTurn({ module, job, config: json, images, fonts }, jobOptions);
}
