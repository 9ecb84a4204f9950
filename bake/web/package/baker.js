// Runs one job in a new instance of the WebAssembly module. module/host.cpp declares the functions that it imports.

/**
 * @typedef {{json: object, bytes?: Uint8Array | Uint8ClampedArray}} Answer The reply to one of the module's requests.
 * @typedef {object} Host The JavaScript side of a job, which answers the module's requests and receives its progress.
 * @property {(question: any) => Answer} answer
 * @property {(fraction: number) => void} onProgress
 */

/**
 * These are the typed arrays that a result may hold, by the name that the module gives as `type`.
 * @type {Record<string, new (buffer: ArrayBuffer) => ArrayBufferView>}
 */
const ARRAY_TYPES = { Uint8Array, Uint16Array, Float32Array };

/**
 * Instantiates the module, and runs its one job to the end.
 * @param {WebAssembly.Module} module
 * @param {Host} host
 * @returns {Promise<{outcome: {result?: any, error?: string}, buffers: ArrayBuffer[]}>} The buffers hold the result's typed arrays.
 */
export async function runModule(module, host) {
  /** @type {ArrayBuffer[]} */
  const buffers = [];
  /**
   * These are the JSON and the bytes of the latest answer, which the module has yet to fetch.
   * @type {ArrayLike<number>[]}
   */
  let parts = [];
  let outcome = {};
  // WebAssembly passes signed integers, and `>>> 0` makes them unsigned.
  const view = (/** @type {number} */ address, /** @type {number} */ size) => new Uint8Array(/** @type {WebAssembly.Memory} */ (exports.memory).buffer, address >>> 0, size >>> 0);
  const textAt = (/** @type {number} */ address, /** @type {number} */ size) => new TextDecoder().decode(view(address, size));

  /** @type {Record<string, (...numbers: number[]) => unknown>} */
  const functions = {
    progress: host.onProgress,
    // `give` copies bytes out of the module, and returns the index of the copy.
    give: (address, size) => buffers.push(view(address, size).slice().buffer) - 1,
    // `ask` answers a request. The module then fetches the JSON as part 0, and the bytes as part 1.
    ask: (address, size) => {
      /** @type {Answer} */
      let answer;
      try {
        answer = host.answer(JSON.parse(textAt(address, size)));
      } catch (error) {
        answer = { json: { error: /** @type {Error} */ (error).message } };
      }
      parts = [new TextEncoder().encode(JSON.stringify(answer.json)), answer.bytes ?? []];
    },
    partSize: (part) => parts[part].length,
    copyPart: (part, address) => view(address, parts[part].length).set(parts[part]),
    // `finish` receives the outcome, in which each {$array, type} stands for a copy that `give` made.
    finish: (address, size) => {
      outcome = JSON.parse(textAt(address, size), (_, value) => (value?.$array === undefined ? value : new ARRAY_TYPES[value.type](buffers[value.$array])));
    },
    // These system calls report an empty environment and a clock that never advances.
    environ_sizes_get: (count, bytes) => [count, bytes].forEach((address) => view(address, 4).fill(0)),
    environ_get: () => 0,
    clock_time_get: () => 0,
    emscripten_notify_memory_growth: () => 0,
  };
  /** @type {Record<string, Record<string, Function>>} */
  const imports = {};
  for (const { module: from, name } of WebAssembly.Module.imports(module)) {
    (imports[from] ??= {})[name] = functions[name] ?? (() => { throw new Error(`the baker called ${name}(), which is not available in WebAssembly`); });
  }
  const { exports } = await WebAssembly.instantiate(module, imports);
  for (const name of ['_initialize', 'run']) /** @type {Function} */ (exports[name])();
  return { outcome, buffers };
}
