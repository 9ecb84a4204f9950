// Finds and reads the two files that the package loads at run time: baker.wasm and worker.js.
import { describeUrl, download, importFromNode, isNode } from './platform.js';

/** @typedef {'wasmUrl' | 'workerUrl'} FileKey The option of configure() that names one of the two files. */

/**
 * Bundlers recognise exactly this form of URL, and copy the file. worker.js has no imports, so it can be copied
 * like any other asset. The URLs are made on demand, because some bundles have no import.meta.url.
 */
export const FILES = {
  wasmUrl: { name: 'baker.wasm', defaultUrl: () => new URL('./baker.wasm', import.meta.url) },
  workerUrl: { name: 'worker.js', defaultUrl: () => new URL('./worker.js', import.meta.url) },
};

/**
 * These are the URLs from configure(), or the embedded copies, which replace the default URLs.
 * @type {Partial<Record<FileKey, string | Blob>>}
 */
const overrides = {};
/** @type {Promise<WebAssembly.Module> | undefined} */
let compiled;

/** @type {typeof import('./bake.d.ts').configure} */
export function configure(urls) {
  const entries = Object.entries(urls).filter(([, url]) => url !== undefined);
  for (const [key, url] of entries) {
    if (!Object.hasOwn(FILES, key)) throw new Error(`configure() takes wasmUrl and workerUrl, but was given "${key}"`);
    if (!url || !(typeof url === 'string' || url instanceof URL)) throw new Error(`${key} must be a URL or a string that is not empty`);
  }
  for (const [key, url] of entries) overrides[/** @type {FileKey} */ (key)] = String(url);
  compiled = undefined;
}

/**
 * Uses copies of the files that are already in memory, until configure() names others.
 * @param {Record<FileKey, Blob>} files
 */
export function useEmbeddedFiles(files) {
  Object.assign(overrides, files);
}

/**
 * Adds the cure to the reason why a file is not available.
 * @param {FileKey} key
 * @param {string} reason
 * @param {unknown} [cause]
 */
function missingFile(key, reason, cause) {
  return new Error(`${reason}. Copy node_modules/feltbake/${FILES[key].name} to where the app can load it, and pass its URL to configure({ ${key} })`, { cause });
}

/**
 * Returns the absolute URL of a file, or its embedded copy.
 * @param {FileKey} key
 * @returns {Promise<URL | Blob>}
 */
export async function locate(key) {
  const override = overrides[key];
  if (override instanceof Blob) return override;
  // A URL's scheme is longer than a Windows drive letter.
  if (isNode && override && !/^\w{2,}:/.test(override)) return (await importFromNode('url')).pathToFileURL(override);
  try {
    // Next.js replaces the default by an object that holds only a path.
    return new URL(override ?? String(FILES[key].defaultUrl()), globalThis.document?.baseURI ?? globalThis.location?.href);
  } catch (error) {
    throw missingFile(key, override ? `${override} is not a valid URL` : `this bundle has no import.meta.url from which to find ${FILES[key].name}`, error);
  }
}

/**
 * Reads a file, and checks that it is the right one. Many servers answer an unknown path with a page and status 200.
 * @param {FileKey} key
 * @returns {Promise<Blob>}
 */
export async function readFile(key) {
  const source = await locate(key);
  if (source instanceof Blob) return source;
  const file = await download(source).catch((error) => { throw missingFile(key, error.message, error); });
  const start = await file.slice(0, 256).text();
  if (/^\s*</.test(start)) throw missingFile(key, `${describeUrl(source)} is an HTML page instead of ${FILES[key].name}`);
  if (key === 'wasmUrl' ? !start.startsWith('\0asm') : !start || start.includes('\0')) throw missingFile(key, `${describeUrl(source)} is not ${FILES[key].name}`);
  return file;
}

/** The first eight bytes of any WebAssembly file are a valid, empty module. */
const HEADER_BYTES = 8;

// Reads and compiles baker.wasm. If that fails, the error says how to fix it.
async function compileFile() {
  if (!globalThis.WebAssembly) throw new Error('the baker needs WebAssembly, which is switched off in this browser');
  const bytes = await (await readFile('wasmUrl')).arrayBuffer();
  return WebAssembly.compile(bytes).catch(async (error) => {
    // Only a policy refuses an empty module.
    const cure = await WebAssembly.compile(bytes.slice(0, HEADER_BYTES)).then(
      () => 'Either the file is incomplete, or this browser lacks WebAssembly\'s SIMD or exceptions',
      () => 'Add \'wasm-unsafe-eval\' to the script-src of the Content Security Policy');
    const source = await locate('wasmUrl');
    throw new Error(`cannot compile ${source instanceof Blob ? 'baker.wasm' : describeUrl(source)} (${error.message}). ${cure}`, { cause: error });
  });
}

/** Compiles baker.wasm once. After a failure, the next call tries again. */
export function compileBaker() {
  compiled ??= compileFile().catch((error) => {
    compiled = undefined;
    throw error;
  });
  return compiled;
}
