// Loads an export's textures, geometry and shaders once, for every ball made from it.
import * as THREE from 'three';
import { ZSTDDecoder } from 'three/addons/libs/zstddec.module.js';
import { quadGeometry, ribbonGeometry, sphereGeometry, swatchGeometry } from './geometry.js';

/**
 * @typedef {object} Assets
 * @property {string} name
 * @property {string[]} defines That compile the material into the shaders.
 * @property {{impostorBelowPx: number, pxPerLayer: number}} detail As in feltview.
 * @property {string} mapping
 * @property {Record<string, any>} material The manifest's.
 * @property {Record<string, THREE.CompressedTexture | THREE.DataTexture>} textures By uniform.
 * @property {Record<string, THREE.BufferGeometry>} geometries
 * @property {Record<string, string>} shaders Entry points, with their includes in place.
 */

const FORMAT_VERSION = 1;
const MAPS = ['uColorMap', 'uReliefMap', 'uSurfaceMap', 'uGuideMap', 'uNapLayers'];
const SHADERS = ['quad.vert', 'march.frag', 'impostor.frag', 'shells.vert', 'shells.frag', 'strays.vert', 'strays.frag'];
const VK_R8G8B8A8_SRGB = 43;

/** @param {URL} url */
async function get(url) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`feltball: cannot load ${url} (${response.status})`);
  return response;
}

/**
 * three's KTX2Loader flattens arrays, so this reads the few kinds of KTX2 that an export holds.
 * @param {URL} url
 * @param {ZSTDDecoder} zstd
 * @param {string} mapping
 */
async function loadTexture(url, zstd, mapping) {
  const file = await (await get(url)).arrayBuffer();
  if (new TextDecoder().decode(file.slice(1, 7)) !== 'KTX 20') throw new Error(`feltball: ${url} is not KTX2`);
  const [vkFormat, , width, height, , layers, , levels] = new Uint32Array(file, 12, 8);
  const index = Array.from(new BigUint64Array(file, 80, 3 * levels), Number);
  const mipmaps = Array.from({ length: levels }, (_, level) => {
    const [offset, length, inflated] = index.slice(3 * level);
    const data = zstd.decode(new Uint8Array(file, offset, length), inflated);
    return { data, width: Math.max(width >> level, 1), height: Math.max(height >> level, 1) };
  });
  // Of three's array textures only the "compressed" one uploads mips; it takes plain RGBA too.
  const texture = layers > 0
    ? new THREE.CompressedArrayTexture(mipmaps, width, height, layers, /** @type {any} */ (THREE.RGBAFormat))
    : new THREE.DataTexture(mipmaps[0].data, width, height);
  texture.mipmaps = mipmaps;
  texture.colorSpace = vkFormat === VK_R8G8B8A8_SRGB ? THREE.SRGBColorSpace : THREE.NoColorSpace;
  texture.magFilter = THREE.LinearFilter;
  texture.minFilter = THREE.LinearMipmapNearestFilter;
  texture.wrapS = mapping === 'octahedral' ? THREE.ClampToEdgeWrapping : THREE.RepeatWrapping;
  texture.wrapT = mapping === 'tile' ? THREE.RepeatWrapping : THREE.ClampToEdgeWrapping;
  texture.needsUpdate = true;
  return texture;
}

/** @param {URL} folder */
async function loadShaders(folder) {
  /** @type {Map<string, Promise<string>>} */
  const expanded = new Map();
  /** @param {string} name */
  const expand = async (name) => {
    const source = await (await get(new URL(name === 'host.glsl' ? name : `shaders/${name}`, folder))).text();
    // three writes the version line itself, and places the attributes.
    const parts = source.replace(/^#version.*|^layout\(location = \d\) (?=in )/gm, '').split(/^#include "(.*)"/m);
    return (await Promise.all(parts.map((part, i) => (i % 2 ? include(part) : part)))).join('');
  };
  /**
   * @param {string} name
   * @returns {Promise<string>}
   */
  const include = async (name) => {
    if (!expanded.has(name)) expanded.set(name, expand(name));
    const guard = `INCLUDED_${name.split('.')[0]}`;
    return `#ifndef ${guard}\n#define ${guard}\n${await expanded.get(name)}\n#endif`;
  };
  return Object.fromEntries(await Promise.all(SHADERS.map(async (name) => [name, await expand(name)])));
}

/**
 * @param {URL} folder
 * @returns {Promise<Assets>}
 */
async function load(folder) {
  const zstd = new ZSTDDecoder();
  const json = async (/** @type {string} */ path) => (await get(new URL(path, folder))).json();
  const [{ name, defines, detail }, manifest] = await Promise.all([json('feltball.json'), json('bake/manifest.json'), zstd.init()]);
  if (manifest.formatVersion > FORMAT_VERSION) throw new Error('feltball: this export is newer than the module');
  const { material, config: { mapping } } = manifest;
  const [shaders, strays, ...textures] = await Promise.all([
    loadShaders(folder),
    get(new URL(`bake/${manifest.strays.path}`, folder)).then((response) => response.arrayBuffer()),
    ...MAPS.map((map) => loadTexture(new URL(`maps/${map}.ktx2`, folder), zstd, map === 'uNapLayers' ? 'tile' : mapping)),
  ]);
  /** @type {Assets['geometries']} */
  const geometries = mapping === 'tile'
    ? { surface: swatchGeometry(material.mapSizeMm[0]) }
    : { surface: sphereGeometry(material.radiusMm), quad: quadGeometry(), strays: ribbonGeometry(strays) };
  return { name, defines, detail, mapping, material, shaders, geometries, textures: Object.fromEntries(MAPS.map((map, i) => [map, textures[i]])) };
}

/** @type {Map<string, {assets: Promise<Assets>, users: number}>} */
const shared = new Map();

/**
 * The assets in `folder`, and a function to call once when done. The last user's frees them.
 * @param {URL} folder
 */
export async function acquireAssets(folder) {
  const entry = shared.get(folder.href) ?? { assets: load(folder), users: 0 };
  shared.set(folder.href, entry);
  entry.users += 1;
  const assets = await entry.assets.catch((error) => {
    shared.delete(folder.href); // so that a later call tries again
    throw error;
  });
  const release = () => {
    entry.users -= 1;
    if (entry.users > 0) return;
    shared.delete(folder.href);
    for (const resource of Object.values({ ...assets.textures, ...assets.geometries })) resource.dispose();
  };
  return { assets, release };
}
