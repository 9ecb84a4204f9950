// What differs between a browser and Node.

/**
 * Its name is worked out, so that a bundler does not look for it.
 * @param {string} name
 * @returns {Promise<any>}
 */
export const importFromNode = (name) => import(/* @vite-ignore */ /* webpackIgnore: true */ ['node', name].join(':'));

export const isNode = Boolean(Reflect.get(globalThis, 'process')?.versions?.node) && !('importScripts' in globalThis) && !globalThis.document;

/** @param {string | URL} url */
export async function download(url) {
  if (isNode && String(url).startsWith('file:')) return new Blob([await (await importFromNode('fs/promises')).readFile(new URL(url))]);
  const response = await fetch(url);
  if (!response.ok) throw new Error(`cannot load ${url} (${response.status})`);
  return response.blob();
}
