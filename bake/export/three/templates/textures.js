// Loads an export's image files as textures.
import * as THREE from 'three';

/**
 * @typedef {object} MapFile The entry for one texture in feltball.json.
 * @property {string} file The path within the export's folder.
 * @property {number} width The width in texels.
 * @property {number} height The height of one layer, in texels.
 * @property {number} layers The number of array layers, which is above 1 only for the nap's tile.
 * @property {number} channels The number of 8-bit channels: 1 or 4.
 * @property {boolean} isSrgb Whether the colour channels are sRGB-encoded.
 * @property {string} mapping How the texture covers the surface, which decides how it wraps.
 */

/**
 * Fetches one of an export's files. Every failure names the URL.
 * @param {URL} url
 * @returns {Promise<Blob>}
 */
export async function get(url) {
  try {
    const response = await fetch(url);
    if (!response.ok) throw new Error(String(response.status));
    const file = await response.blob();
    // Many servers answer an unknown path with a page and status 200. No file of an export starts like one.
    if (file.type.startsWith('text/html') && /^\s*</.test(await file.slice(0, 256).text())) {
      throw new Error('the server sent an HTML page; check that the export\'s folder is served at this URL');
    }
    return file;
  } catch (error) {
    throw new Error(`feltball: cannot load ${url} (${/** @type {Error} */ (error).message})`, { cause: error });
  }
}

/** @param {URL} url */
export async function getJson(url) {
  const text = await (await get(url)).text();
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Error(`feltball: ${url} is not JSON; check that the export's folder is served at this URL`, { cause: error });
  }
}

/** @param {URL} url */
async function loadBitmap(url) {
  const file = await get(url);
  return createImageBitmap(file, { colorSpaceConversion: 'none' }).catch(() => {
    throw new Error(`feltball: ${url} is not a picture`);
  });
}

/**
 * Loads a map from a greyscale image in which the channels are stacked vertically.
 * @param {URL} url
 * @param {MapFile} map
 */
async function loadPlanes(url, { width, height, layers, channels }) {
  const bitmap = await loadBitmap(url);
  const canvas = new OffscreenCanvas(width, height * layers);
  const context = /** @type {OffscreenCanvasRenderingContext2D} */ (canvas.getContext('2d', { willReadFrequently: true }));
  const data = new Uint8Array(width * canvas.height * channels);
  for (let channel = 0; channel < channels; channel += 1) {
    context.drawImage(bitmap, 0, -channel * canvas.height);
    const grey = context.getImageData(0, 0, width, canvas.height).data;
    for (let from = 0, to = channel; to < data.length; from += 4, to += channels) data[to] = grey[from];
  }
  bitmap.close();
  const texture = layers > 1 ? new THREE.DataArrayTexture(data, width, height, layers) : new THREE.DataTexture(data, width, height);
  texture.generateMipmaps = true;
  return texture;
}

/**
 * three's KTX2Loader flattens arrays, so this reads the few kinds of KTX2 that an export holds.
 * @param {URL} url
 * @param {MapFile} map
 */
async function loadKtx2(url, { width, height, layers }) {
  const [file, { ZSTDDecoder }] = await Promise.all([
    get(url).then((blob) => blob.arrayBuffer()),
    import('three/addons/libs/zstddec.module.js'),
  ]);
  if (new TextDecoder().decode(file.slice(1, 7)) !== 'KTX 20') throw new Error(`feltball: ${url} is not KTX2`);
  const zstd = new ZSTDDecoder();
  await zstd.init();
  // A KTX2 header has its level count at byte 40, and its index of levels at byte 80.
  const [levels] = new Uint32Array(file, 40, 1);
  const index = Array.from(new BigUint64Array(file, 80, 3 * levels), Number);
  const mipmaps = Array.from({ length: levels }, (_, level) => {
    // Each entry gives a level's position, its compressed size and its uncompressed size.
    const [offset, length, inflated] = index.slice(3 * level);
    const data = zstd.decode(new Uint8Array(file, offset, length), inflated);
    return { data, width: Math.max(width >> level, 1), height: Math.max(height >> level, 1) };
  });
  // CompressedArrayTexture is the only array texture whose mips three uploads, and it accepts plain RGBA too.
  const texture = layers > 1
    ? new THREE.CompressedArrayTexture(mipmaps, width, height, layers, /** @type {any} */ (THREE.RGBAFormat))
    : new THREE.DataTexture(mipmaps[0].data, width, height);
  texture.mipmaps = mipmaps;
  return texture;
}

/**
 * Fetches and decodes one map, and returns it ready to sample.
 * @param {URL} folder
 * @param {MapFile} map
 * @returns {Promise<THREE.Texture>}
 */
export async function loadMap(folder, map) {
  return asMap(await (map.file.endsWith('.ktx2') ? loadKtx2 : loadPlanes)(new URL(map.file, folder), map), map);
}

/**
 * Gives a texture the format, filters and wrapping that `map` needs.
 * @param {THREE.Texture} texture
 * @param {MapFile} map
 */
export function asMap(texture, map) {
  return Object.assign(texture, {
    format: map.channels === 1 ? THREE.RedFormat : THREE.RGBAFormat,
    colorSpace: map.isSrgb ? THREE.SRGBColorSpace : THREE.NoColorSpace,
    magFilter: THREE.LinearFilter,
    minFilter: THREE.LinearMipmapNearestFilter,
    wrapS: map.mapping === 'octahedral' ? THREE.ClampToEdgeWrapping : THREE.RepeatWrapping,
    wrapT: map.mapping === 'tile' ? THREE.RepeatWrapping : THREE.ClampToEdgeWrapping,
    needsUpdate: true,
  });
}

/**
 * Loads a fibre table, an image whose bytes are the points of fibres.
 * It must be exact, so it avoids a canvas, to which some browsers add noise against fingerprinting.
 * @param {URL} url
 */
export async function loadTable(url) {
  return asTable(new THREE.Texture(await loadBitmap(url)));
}

/**
 * Configures a texture as a fibre table: one channel, unfiltered.
 * @param {THREE.Texture} texture
 */
export function asTable(texture) {
  return Object.assign(texture, {
    format: THREE.RedFormat,
    magFilter: THREE.NearestFilter,
    minFilter: THREE.NearestFilter,
    generateMipmaps: false,
    flipY: false,
    needsUpdate: true,
  });
}
