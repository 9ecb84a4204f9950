// Runs one job of the WebAssembly module, in a new instance of it. module/host.cpp is the other side.

/**
 * @typedef {{json: object, bytes?: Uint8Array | Uint8ClampedArray}} Answer
 * @typedef {object} Host
 * @property {(question: any) => Answer} answer
 * @property {(share: number) => void} onProgress
 */

/** @type {Record<string, new (buffer: ArrayBuffer) => ArrayBufferView>} */
const ARRAYS = { Uint8Array, Uint16Array, Float32Array };

/**
 * @param {WebAssembly.Module} module
 * @param {Host} host
 * @returns {Promise<{outcome: {result?: any, error?: string}, buffers: ArrayBuffer[]}>} The result's arrays lie in those buffers.
 */
export async function runModule(module, host) {
  /** @type {ArrayBuffer[]} */
  const buffers = [];
  /** @type {ArrayLike<number>[]} */
  let parts = [];
  let outcome = {};
  const view = (/** @type {number} */ at, /** @type {number} */ size) => new Uint8Array(/** @type {WebAssembly.Memory} */ (exports.memory).buffer, at >>> 0, size >>> 0);
  const textAt = (/** @type {number} */ at, /** @type {number} */ size) => new TextDecoder().decode(view(at, size));

  /** @type {Record<string, (...numbers: number[]) => unknown>} */
  const functions = {
    progress: host.onProgress,
    give: (at, size) => buffers.push(view(at, size).slice().buffer) - 1,
    ask: (at, size) => {
      /** @type {Answer} */
      let answer;
      try {
        answer = host.answer(JSON.parse(textAt(at, size)));
      } catch (error) {
        answer = { json: { error: /** @type {Error} */ (error).message } };
      }
      parts = [new TextEncoder().encode(JSON.stringify(answer.json)), answer.bytes ?? []];
    },
    partSize: (part) => parts[part].length,
    copyPart: (part, at) => view(at, parts[part].length).set(parts[part]),
    finish: (at, size) => {
      outcome = JSON.parse(textAt(at, size), (_, value) => (value?.$array === undefined ? value : new ARRAYS[value.type](buffers[value.$array])));
    },
    // The system that it is told of has no environment, and a clock that stands still.
    environ_sizes_get: (count, bytes) => [count, bytes].forEach((at) => view(at, 4).fill(0)),
    environ_get: () => 0,
    clock_time_get: () => 0,
    emscripten_notify_memory_growth: () => 0,
  };
  /** @type {Record<string, Record<string, Function>>} */
  const imports = {};
  for (const { module: from, name } of WebAssembly.Module.imports(module)) {
    (imports[from] ??= {})[name] = functions[name] ?? (() => { throw new Error(`the baker called ${name}(), which a page does not have`); });
  }
  const { exports } = await WebAssembly.instantiate(module, imports);
  for (const name of ['_initialize', 'run']) /** @type {Function} */ (exports[name])();
  return { outcome, buffers };
}
