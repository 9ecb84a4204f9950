// The contents of baker.wasm and worker.js.
export const WASM_BASE64: string;
export const WORKER_BASE64: string;
