// The operations that differ between a browser and Node.

/**
 * Imports one of Node's built-in modules. The name is computed, so that a bundler does not try to resolve it.
 * @param {string} name
 * @returns {Promise<any>}
 */
export const importFromNode = (name) => import(/* @vite-ignore */ /* webpackIgnore: true */ ['node', name].join(':'));

// This is true under Node itself, and false in a page or a web worker that also has Node's `process`, as in Electron.
export const isNode = Boolean(Reflect.get(globalThis, 'process')?.versions?.node) && !('importScripts' in globalThis) && !globalThis.document;

/**
 * Returns a URL as an error message should show it. A data: URL can be megabytes long.
 * @param {string | URL} url
 */
export const describeUrl = (url) => (String(url).startsWith('data:') ? 'a data: URL' : String(url));

/**
 * Reads the file at a URL. Every failure names the URL.
 * @param {string | URL} url
 * @returns {Promise<Blob>}
 */
export async function download(url) {
  try {
    if (isNode && String(url).startsWith('file:')) return new Blob([await (await importFromNode('fs/promises')).readFile(new URL(url))]);
    const response = await fetch(url);
    if (!response.ok) throw new Error(`HTTP status ${response.status}`);
    return await response.blob();
  } catch (error) {
    // A browser reports all three of these causes as the same TypeError.
    const hint = error instanceof TypeError && !isNode ? '; the network, CORS or the connect-src of a Content Security Policy stopped it' : '';
    throw new Error(`cannot load ${describeUrl(url)} (${/** @type {Error} */ (error).message}${hint})`, { cause: error });
  }
}
