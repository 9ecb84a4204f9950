// Packs the files of a download.
import { zipSync } from 'three/addons/libs/fflate.module.js';

/** @typedef {Record<string, Uint8Array>} Files The contents of each file, by its name. */

/**
 * Returns a zip file. PNG files are already compressed, so they are only stored.
 * @param {Files} files
 */
export function zipOf(files) {
  const entries = Object.entries(files).map(([name, bytes]) => [name, [bytes, { level: name.endsWith('.png') ? 0 : 6 }]]);
  return /** @type {BlobPart} */ (zipSync(Object.fromEntries(entries)));
}

/**
 * Returns a .usdz, which is an uncompressed zip file in which every file starts at a multiple of 64 bytes.
 * @param {Files} files
 */
export function usdzOf(files) {
  const ALIGNMENT = 64;
  // These are the sizes of an entry's header and of the header of its padding field, which has the ID that OpenUSD uses.
  const HEADER_BYTES = 30 + 4;
  const PADDING_ID = 0x1986;
  let offset = 0;
  const entries = Object.entries(files).map(([name, bytes]) => {
    const start = offset + HEADER_BYTES + name.length;
    const padding = new Uint8Array(ALIGNMENT - start % ALIGNMENT);
    offset = start + padding.length + bytes.length;
    return [name, [bytes, { level: 0, extra: { [PADDING_ID]: padding } }]];
  });
  return /** @type {BlobPart} */ (zipSync(Object.fromEntries(entries)));
}
