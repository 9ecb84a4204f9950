// The finish of a ball, or of each of its instances, as the matrix that shaders/live.glsl reads.
import * as THREE from 'three';

/**
 * @typedef {Record<string, {value: unknown, isFixed: boolean, low?: number, high?: number}>} Keys From feltball.json.
 * @typedef {Record<string, unknown>} Changes By key, dotted or nested as in a config.
 */

/** @type {Record<string, number>} Where each key starts in the matrix. */
const OFFSETS = {
  'felt.color': 0,
  'felt.backColor': 4,
  'seam.color': 8,
  'wear.dirtColor': 12,
  'wear.amount': 3,
  'wear.dirt': 7,
  'wear.dust': 11,
  'wet.amount': 15,
};
const BACK = 'felt.backColor';
const COLOR_FORMS = 'an opaque colour: "#rrggbb", a CSS name, a THREE.Color, or three sRGB numbers from 0 to 1 or to 255';

/** @param {unknown} value */
export const quote = (value) => (typeof value === 'number' ? String(value) : JSON.stringify(value) ?? String(value));

/**
 * The error for a key that is not one of `known`, which names the one that takes the fewest edits to reach.
 * @param {string} key
 * @param {string[]} known
 */
export function unknownKey(key, known) {
  const edits = (/** @type {string} */ name) => {
    let row = Array.from({ length: name.length + 1 }, (_, i) => i);
    for (const letter of key.toLowerCase()) {
      const next = [row[0] + 1];
      for (let i = 0; i < name.length; i += 1) next.push(Math.min(row[i] + Number(letter !== name[i].toLowerCase()), row[i + 1] + 1, next[i] + 1));
      row = next;
    }
    return row[name.length];
  };
  // "wear" means wear.amount, though wear.dirt is fewer edits away.
  const nearest = known.find((name) => name === `${key}.amount`) ?? known.reduce((best, name) => (edits(name) < edits(best) ? name : best));
  return new Error(`feltball: unknown key ${quote(key)}; the nearest is "${nearest}", of ${known.join(', ')}`);
}

/**
 * From 0 to 1, as a config's colours are read; nothing if it is no colour.
 * @param {unknown} value
 * @returns {number[] | undefined}
 */
function srgbOf(value) {
  if (typeof value === 'number') return Number.isInteger(value) && value >= 0 && value <= 0xffffff ? [16, 8, 0].map((shift) => (value >> shift & 255) / 255) : undefined;
  if (Array.isArray(value)) {
    const most = value.some((number) => number > 1) ? 255 : 1;
    const isValid = value.length === 3 && value.every((number) => typeof number === 'number' && number >= 0 && number <= most && (most === 1 || Number.isInteger(number)));
    return isValid ? value.map((number) => number / most) : undefined;
  }
  if (typeof value !== 'string') return undefined;
  const text = value.trim().toLowerCase();
  const name = text.replaceAll(' ', '');
  if (Object.hasOwn(THREE.Color.NAMES, name)) return srgbOf(Reflect.get(THREE.Color.NAMES, name));
  const hex = /^#?([\da-f]{6})(?:ff)?$/.exec(text)?.[1] ?? /^#([\da-f]{3})f?$/.exec(text)?.[1].replace(/./g, '$&$&');
  if (hex) return srgbOf(parseInt(hex, 16));
  const channels = /^rgba?\(\s*([\d.]+%?)[\s,]+([\d.]+%?)[\s,]+([\d.]+%?)(?:[\s,/]+(?:1|1\.0*|100%))?\s*\)$/.exec(text)?.slice(1);
  const shares = channels?.map((channel) => parseFloat(channel) / (channel.endsWith('%') ? 100 : 255));
  return shares?.every((share) => share <= 1) ? shares : undefined;
}

/**
 * @param {unknown} value
 * @returns {number[] | undefined}
 */
function linearOf(value) {
  const given = /** @type {THREE.Color?} */ (value);
  if (given?.isColor) return given.toArray().every((channel) => channel >= 0 && channel <= 1.0001) ? given.toArray() : undefined;
  return srgbOf(value)?.map((channel) => (channel <= 0.04045 ? channel / 12.92 : ((channel + 0.055) / 1.055) ** 2.4));
}

/**
 * @param {Changes} changes
 * @returns {[string, unknown][]}
 */
function dotted(changes, prefix = '') {
  if (changes?.constructor !== Object) throw new Error(`feltball: a finish is ${quote(changes)}; it must be an object, such as { 'felt.color': 'pink' }`);
  return Object.entries(changes).flatMap(([key, value]) => (value?.constructor === Object && !Object.hasOwn(OFFSETS, prefix + key)
    ? dotted(/** @type {Changes} */ (value), `${prefix}${key}.`)
    : [[prefix + key, value]]));
}

export class Finishes {
  #keys;
  /** For each: whether its back panel has the front's colour. */
  #follows;
  /** @type {Set<string>} */
  #warned = new Set();

  /**
   * @param {Keys | undefined} keys An export from before 1.2 has none.
   * @param {number} count
   */
  constructor(keys, count) {
    this.#keys = keys;
    this.count = count;
    this.matrices = new Float32Array(16 * count);
    this.#follows = new Uint8Array(count);
    const baked = Object.entries(keys ?? {}).map(([key, { value }]) => this.#parse(key, value));
    for (let index = 0; index < count; index += 1) this.#write(index, baked);
  }

  /**
   * @param {string} key
   * @param {unknown} value
   * @returns {[string, number[]?]}
   */
  #parse(key, value) {
    if (!Object.hasOwn(OFFSETS, key)) throw unknownKey(key, Object.keys(OFFSETS));
    if (key === BACK && value === null) return [key];
    const { low = 0, high = Infinity } = this.#keys?.[key] ?? {};
    const isColor = OFFSETS[key] % 4 === 0;
    const numbers = isColor ? linearOf(value) : typeof value === 'number' && value >= low && value <= high ? [value] : undefined;
    if (!numbers) throw new Error(`feltball: ${key} is ${quote(value)}; it must be ${isColor ? COLOR_FORMS : `a number from ${low} to ${high}`}`);
    return [key, numbers];
  }

  /**
   * @param {number} index
   * @param {[string, number[]?][]} parsed
   */
  #write(index, parsed) {
    const at = 16 * index;
    for (const [key, numbers] of parsed) {
      if (key === BACK) this.#follows[index] = Number(!numbers);
      if (numbers) this.matrices.set(numbers, at + OFFSETS[key]);
    }
    if (this.#follows[index]) this.matrices.copyWithin(at + OFFSETS[BACK], at, at + 3);
  }

  /**
   * Changes nothing if it throws.
   * @param {Changes} changes
   * @param {number} first
   * @param {number} end
   */
  set(changes, first, end) {
    const parsed = dotted(changes).map(([key, value]) => this.#parse(key, value));
    const isFixed = (/** @type {string} */ key) => this.#keys?.[key].isFixed ?? true;
    const refused = parsed.map(([key]) => key).filter((key) => isFixed(key) && !this.#warned.has(key));
    if (refused.length > 0) console.warn(`feltball: this bake is from before 1.2, so its ${refused.join(' and ')} cannot change: bake and export it again`);
    for (const key of refused) this.#warned.add(key);
    const taken = parsed.filter(([key]) => !isFixed(key));
    for (let index = first; index < end; index += 1) this.#write(index, taken);
  }

  /**
   * The keys that can change, with colours as "#rrggbb".
   * @param {number} index
   */
  get(index) {
    const valueOf = (/** @type {string} */ key) => {
      const at = 16 * index + OFFSETS[key];
      if (at % 4 !== 0) return Number(this.matrices[at].toPrecision(6));
      return key === BACK && this.#follows[index] ? null : `#${new THREE.Color().fromArray(this.matrices, at).convertLinearToSRGB().getHexString(THREE.LinearSRGBColorSpace)}`;
    };
    return Object.fromEntries(Object.entries(this.#keys ?? {}).filter(([, { isFixed }]) => !isFixed).map(([key]) => [key, valueOf(key)]));
  }

  /** @param {Finishes} source */
  copy(source) {
    const count = Math.min(this.count, source.count);
    this.matrices.set(source.matrices.subarray(0, 16 * count));
    this.#follows.set(source.#follows.subarray(0, count));
  }
}
