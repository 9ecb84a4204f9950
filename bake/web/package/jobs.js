// Gives each job a worker of its own. Ending that cancels the job, and returns all its memory.
import { loadFonts, loadImages } from './images.js';
import { download, importFromNode, isNode } from './platform.js';

/**
 * @typedef {import('./bake.d.ts').Config} Config
 * @typedef {import('./bake.d.ts').JobOptions} JobOptions
 * @typedef {{task: 'presets' | 'config' | 'maps' | 'ball' | 'glb', draft?: boolean} & Record<string, unknown>} Job With its task's options.
 * @typedef {{send: (order: object) => void, end: () => unknown}} Running
 */

/** Each may take a few hundred megabytes, so more wait their turn. */
const MOST_AT_ONCE = 2;

/** @type {Promise<WebAssembly.Module> | undefined} */
let compiled;
let running = 0;
/** @type {(() => void)[]} */
const waiting = [];

function compile() {
  compiled ??= download(new URL('./baker.wasm', import.meta.url)).then(async (file) => WebAssembly.compile(await file.arrayBuffer())).catch((error) => {
    compiled = undefined;
    throw error instanceof WebAssembly.CompileError ? new Error('the baker needs WebAssembly with SIMD and exceptions, or baker.wasm was not served', { cause: error }) : error;
  });
  return compiled;
}

/**
 * @param {(message: any) => void} onMessage
 * @param {(error: Error) => void} onError
 * @returns {Promise<Running>}
 */
async function startWorker(onMessage, onError) {
  // Bundlers know only the plain form further down, and must not take this one for a file to copy.
  const address = import.meta.url.replace(/[^/]*$/, 'worker.js');
  if (isNode) {
    const worker = new (await importFromNode('worker_threads')).Worker(new URL(address), { execArgv: [] }).on('message', onMessage).on('error', onError);
    return { send: (order) => worker.postMessage(order), end: () => worker.terminate() };
  }
  // A worker must come from the page's own origin, but may import from a CDN.
  const worker = new URL(address).origin === globalThis.origin || !address.startsWith('http')
    ? new Worker(new URL('./worker.js', import.meta.url), { type: 'module' })
    : new Worker(URL.createObjectURL(new Blob([`import ${JSON.stringify(address)};`], { type: 'text/javascript' })), { type: 'module' });
  worker.onmessage = ({ data }) => onMessage(data);
  worker.onerror = (event) => onError(new Error(`the baker's worker failed: ${event.message ?? 'it could not be loaded'}`));
  return { send: (order) => worker.postMessage(order), end: () => worker.terminate() };
}

/** @param {Config} config */
function textOf(config) {
  if (typeof config !== 'string') return JSON.stringify(config);
  return /^[\w-]+$/.test(config) ? JSON.stringify({ extends: config }) : config;
}

/**
 * @param {object} order
 * @param {JobOptions} options
 */
async function inWorker(order, { signal, onProgress }) {
  /** @type {Running | undefined} */
  let worker;
  let onAbort = () => {};
  try {
    /** @type {{resolve: (result: any) => void, reject: (error: unknown) => void}} */
    let settle;
    const outcome = new Promise((resolve, reject) => { settle = { resolve, reject }; });
    worker = await startWorker((message) => {
      if ('progress' in message) onProgress?.(message.progress);
      else if ('error' in message) settle.reject(new Error(message.error));
      else settle.resolve(message.result);
    }, (error) => settle.reject(error));
    signal?.throwIfAborted();
    signal?.addEventListener('abort', onAbort = () => settle.reject(signal.reason));
    worker.send(order);
    return await outcome;
  } finally {
    signal?.removeEventListener('abort', onAbort);
    await worker?.end();
  }
}

/**
 * Reads all that a config needs, once. The result runs a job on it.
 * @param {Config} config
 * @param {JobOptions} options
 * @returns {Promise<(job: Job, options?: JobOptions) => Promise<any>>}
 */
export async function prepare(config, options) {
  options.signal?.throwIfAborted();
  const text = textOf(config);
  const [module, images, fonts] = await Promise.all([compile(), loadImages(options.images ?? {}, text), loadFonts(options.fonts ?? {})]);
  return async (job, own = options) => {
    if (running < MOST_AT_ONCE) running += 1;
    else await new Promise((resolve) => { waiting.push(() => resolve(undefined)); });
    try {
      own.signal?.throwIfAborted();
      return await inWorker({ module, job, config: text, images, fonts }, own);
    } finally {
      const next = waiting.shift();
      if (next) next();
      else running -= 1;
    }
  };
}
