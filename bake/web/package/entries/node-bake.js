// feltbake/bake for Node. A server bundle is often deployed without any other file, so this entry embeds the two
// that the package needs. scripts/build-web writes embedded.js.
import { useEmbeddedFiles } from '../files.js';
import { WASM_BASE64, WORKER_BASE64 } from './embedded.js';

export * from '../bake.js';

const decode = (/** @type {string} */ base64) => new Blob([Reflect.get(globalThis, 'Buffer').from(base64, 'base64')]);

useEmbeddedFiles({ wasmUrl: decode(WASM_BASE64), workerUrl: decode(WORKER_BASE64) });
