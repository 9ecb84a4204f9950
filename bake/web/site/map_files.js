// Writes a bake's maps as PNG files in a zip. A canvas cannot do this, because it has only 8 bits and premultiplies alpha.
import { DataUtils } from 'three';
import { zipSync, zlibSync } from 'three/addons/libs/fflate.module.js';

// Every PNG file starts with these bytes.
const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
/** @type {Record<number, number>} The PNG colour type for each number of channels. */
const COLOR_TYPES = { 1: 0, 3: 2, 4: 6 };
/** This PNG filter subtracts the pixel to the left. */
const SUB_FILTER = 1;
/** The lookup table for CRC-32, which is PNG's checksum. */
const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, byte) => Array(8).fill(0).reduce((crc) => (crc & 1 ? 0xedb88320 ^ crc >>> 1 : crc >>> 1), byte));

// Returns the four bytes of a 32-bit word, highest first.
const bigEndian = (/** @type {number} */ word) => [24, 16, 8, 0].map((shift) => word >>> shift & 255);

/**
 * Encodes one chunk of a PNG file.
 * @param {string} type
 * @param {ArrayLike<number>} body
 */
function chunk(type, body) {
  // A chunk is its length, its type, its body and a checksum. All but the body take four bytes.
  const bytes = new Uint8Array(body.length + 12);
  bytes.set([...bigEndian(body.length), ...new TextEncoder().encode(type)]);
  bytes.set(body, 8);
  bytes.set(bigEndian(~bytes.subarray(4, -4).reduce((crc, byte) => CRC_TABLE[(crc ^ byte) & 255] ^ crc >>> 8, ~0)), body.length + 8);
  return bytes;
}

/**
 * Uses the layout of `feltbake bake --format png`: layers are stacked vertically, half floats become 16 bits of their
 * range, and two channels become three.
 * `range` holds the two values of a half-float map that become 0 and 65535.
 * @param {import('feltbake').BakedMap} map
 */
function pngOf({ width, height, layers, channels, data, range: [low, high] }) {
  // This is the number of channels in the PNG. `data` holds bytes, or half floats in a Uint16Array.
  const stored = channels === 2 ? 3 : channels;
  const texelBytes = stored * data.BYTES_PER_ELEMENT;
  const rowBytes = 1 + width * texelBytes;
  const rows = new Uint8Array(rowBytes * height * layers);
  for (let y = 0; y < height * layers; y += 1) {
    const row = rows.subarray(y * rowBytes + 1, (y + 1) * rowBytes);
    const texels = data.subarray(y * width * channels, (y + 1) * width * channels);
    if (texels instanceof Uint8Array) row.set(texels);
    for (let i = 0; i < texels.length && texels instanceof Uint16Array; i += 1) {
      const word = Math.round(0xffff * Math.min(Math.max((DataUtils.fromHalfFloat(texels[i]) - low) / (high - low), 0), 1));
      const at = 2 * (Math.floor(i / channels) * stored + i % channels);
      [row[at], row[at + 1]] = [word >> 8, word];
    }
    for (let i = row.length - 1; i >= texelBytes; i -= 1) row[i] -= row[i - texelBytes];
    rows[y * rowBytes] = SUB_FILTER;
  }
  // After the size come the bit depth, the colour type, and the default compression, filtering and interlacing.
  const header = [...bigEndian(width), ...bigEndian(height * layers), 8 * data.BYTES_PER_ELEMENT, COLOR_TYPES[stored], 0, 0, 0];
  return new Blob(/** @type {BlobPart[]} */ ([Uint8Array.from(SIGNATURE), chunk('IHDR', header), chunk('IDAT', zlibSync(rows, { level: 1 })), chunk('IEND', [])]));
}

/**
 * The zip also holds maps.json, which gives each map's size and range, and the material.
 * `material` and `materialExtras` are the bake's shading constants, as in a manifest.
 * @param {import('feltbake').Bake} bake
 */
export async function zipOfMaps({ maps, material, materialExtras }) {
  /** @type {Record<string, Uint8Array>} */
  const files = {};
  // Awaiting each file lets the page draw in between.
  for (const [name, map] of Object.entries(maps)) files[`${name}.png`] = new Uint8Array(await pngOf(map).arrayBuffer());
  // `data` and `levels` hold the texels and their mips, so they are left out.
  files['maps.json'] = new TextEncoder().encode(JSON.stringify({ maps, material, materialExtras }, (key, value) => (key === 'data' || key === 'levels' ? undefined : value), 2));
  // The PNGs are already compressed, so the zip only stores them.
  return new Blob([/** @type {BlobPart} */ (zipSync(files, { level: 0 }))], { type: 'application/zip' });
}
