// Validates the finish of a ball, or of each of its instances, and packs it into the matrix that
// shaders/live.glsl reads. The keys, their ranges and the matrix's layout come from feltball.json.
//
// The finish is the felt's colours, wear, dirt, dust and water.
import * as THREE from 'three';

/**
 * @typedef {object} Rule The entry for one key, such as "felt.color", under `finish` in feltball.json.
 * @property {'color' | 'number'} type
 * @property {number} offset The index of the key's first element in the matrix.
 * @property {boolean} isFixed Whether this bake cannot change the key.
 * @property {unknown} [value] The baked value.
 * @property {number} [low] A number's minimum.
 * @property {number} [high] A number's maximum.
 * @property {string} [fallback] For a colour that may be null, the key whose colour is then used.
 *
 * @typedef {Record<string, Rule>} Rules
 * @typedef {Record<string, unknown>} Changes New values by key. Keys may be dotted or nested, as in a config.
 */

// Error messages use this text to say what a colour may be.
const COLOR_FORMS = 'an opaque colour: "#rrggbb", a CSS name, a THREE.Color, or three sRGB numbers from 0 to 1 or to 255';

/**
 * Formats a value for an error message.
 * @param {unknown} value
 */
export const quote = (value) => (typeof value === 'number' ? String(value) : JSON.stringify(value) ?? String(value));

/**
 * Returns the error for a key that is not in `known`. It suggests the nearest key by Levenshtein distance.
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
 * Parses a colour as a config does. Returns sRGB from 0 to 1, or undefined if the value is not a colour.
 * @param {unknown} value
 * @returns {number[] | undefined}
 */
function srgbOf(value) {
  if (typeof value === 'number') return Number.isInteger(value) && value >= 0 && value <= 0xffffff ? [16, 8, 0].map((shift) => (value >> shift & 255) / 255) : undefined;
  if (Array.isArray(value)) {
    const max = value.some((number) => number > 1) ? 255 : 1;
    const isValid = value.length === 3 && value.every((number) => typeof number === 'number' && number >= 0 && number <= max && (max === 1 || Number.isInteger(number)));
    return isValid ? value.map((number) => number / max) : undefined;
  }
  if (typeof value !== 'string') return undefined;
  const text = value.trim().toLowerCase();
  const name = text.replaceAll(' ', '');
  if (Object.hasOwn(THREE.Color.NAMES, name)) return srgbOf(Reflect.get(THREE.Color.NAMES, name));
  const hex = /^#?([\da-f]{6})(?:ff)?$/.exec(text)?.[1] ?? /^#([\da-f]{3})f?$/.exec(text)?.[1].replace(/./g, '$&$&');
  if (hex) return srgbOf(parseInt(hex, 16));
  const channels = /^rgba?\(\s*([\d.]+%?)[\s,]+([\d.]+%?)[\s,]+([\d.]+%?)(?:[\s,/]+(?:1|1\.0*|100%))?\s*\)$/.exec(text)?.slice(1);
  const fractions = channels?.map((channel) => parseFloat(channel) / (channel.endsWith('%') ? 100 : 255));
  return fractions?.every((fraction) => fraction <= 1) ? fractions : undefined;
}

/**
 * Returns a colour as linear RGB, or undefined if the value is not a colour.
 * @param {unknown} value
 * @returns {number[] | undefined}
 */
function linearOf(value) {
  const given = /** @type {THREE.Color?} */ (value);
  if (given?.isColor) return given.toArray().every((channel) => channel >= 0 && channel <= 1.0001) ? given.toArray() : undefined;
  return srgbOf(value)?.map((channel) => (channel <= 0.04045 ? channel / 12.92 : ((channel + 0.055) / 1.055) ** 2.4));
}

/**
 * Returns each change as a dotted key and its value.
 * @param {Changes} changes
 * @param {Rules} rules
 * @returns {[string, unknown][]}
 */
function flattenKeys(changes, rules, prefix = '') {
  if (changes?.constructor !== Object) throw new Error(`feltball: a finish is ${quote(changes)}; it must be an object, such as { 'felt.color': 'pink' }`);
  return Object.entries(changes).flatMap(([key, value]) => (value?.constructor === Object && !Object.hasOwn(rules, prefix + key)
    ? flattenKeys(/** @type {Changes} */ (value), rules, `${prefix}${key}.`)
    : [[prefix + key, value]]));
}

// Holds the finish of each instance, as 16 floats of `matrices`.
export class Finishes {
  #rules;
  /** For each element of `matrices`, 1 if the colour that starts there is null and so follows its fallback. */
  #isNull;
  /**
   * These are the unchangeable keys that have already caused a warning.
   * @type {Set<string>}
   */
  #warned = new Set();

  /**
   * @param {Rules} rules
   * @param {number} count The number of instances.
   */
  constructor(rules, count) {
    this.#rules = rules;
    this.count = count;
    this.matrices = new Float32Array(16 * count);
    this.#isNull = new Uint8Array(16 * count);
    const baked = Object.entries(rules).filter(([, { value }]) => value !== undefined).map(([key, { value }]) => this.#parse(key, value));
    for (let index = 0; index < count; index += 1) this.#write(index, baked);
  }

  /**
   * Validates a value. Returns its key and its matrix elements, or only its key if it is null.
   * @param {string} key
   * @param {unknown} value
   * @returns {[string, number[]?]}
   */
  #parse(key, value) {
    if (!Object.hasOwn(this.#rules, key)) throw unknownKey(key, Object.keys(this.#rules));
    const { type, fallback, low = 0, high = Infinity } = this.#rules[key];
    if (fallback && value === null) return [key];
    const isColor = type === 'color';
    const numbers = isColor ? linearOf(value) : typeof value === 'number' && value >= low && value <= high ? [value] : undefined;
    if (!numbers) throw new Error(`feltball: ${key} is ${quote(value)}; it must be ${isColor ? COLOR_FORMS : `a number from ${low} to ${high}`}`);
    return [key, numbers];
  }

  /**
   * Stores parsed values in one instance's matrix, and then gives each null colour the value of its fallback key.
   * @param {number} index
   * @param {[string, number[]?][]} parsed
   */
  #write(index, parsed) {
    const startOf = (/** @type {string} */ key) => 16 * index + this.#rules[key].offset;
    for (const [key, numbers] of parsed) {
      this.#isNull[startOf(key)] = Number(!numbers);
      if (numbers) this.matrices.set(numbers, startOf(key));
    }
    for (const key in this.#rules) {
      const { fallback } = this.#rules[key];
      if (fallback && this.#isNull[startOf(key)]) this.matrices.copyWithin(startOf(key), startOf(fallback), startOf(fallback) + 3);
    }
  }

  /**
   * Applies the changes to the instances from `first` up to `end`. If it throws, nothing has changed.
   * @param {Changes} changes
   * @param {number} first
   * @param {number} end
   */
  set(changes, first, end) {
    const parsed = flattenKeys(changes, this.#rules).map(([key, value]) => this.#parse(key, value));
    const refused = parsed.map(([key]) => key).filter((key) => this.#rules[key].isFixed && !this.#warned.has(key));
    if (refused.length > 0) console.warn(`feltball: this bake is from before 1.2, so its ${refused.join(' and ')} cannot change: bake and export it again`);
    for (const key of refused) this.#warned.add(key);
    const accepted = parsed.filter(([key]) => !this.#rules[key].isFixed);
    for (let index = first; index < end; index += 1) this.#write(index, accepted);
  }

  /**
   * Returns the values of the keys that can change, with colours as "#rrggbb".
   * @param {number} index
   */
  get(index) {
    const valueOf = (/** @type {Rule} */ { type, offset }) => {
      const at = 16 * index + offset;
      if (type === 'number') return Number(this.matrices[at].toPrecision(6));
      return this.#isNull[at] ? null : `#${new THREE.Color().fromArray(this.matrices, at).convertLinearToSRGB().getHexString(THREE.LinearSRGBColorSpace)}`;
    };
    return Object.fromEntries(Object.entries(this.#rules).filter(([, { isFixed }]) => !isFixed).map(([key, rule]) => [key, valueOf(rule)]));
  }

  /** @param {Finishes} source */
  copy(source) {
    const length = 16 * Math.min(this.count, source.count);
    this.matrices.set(source.matrices.subarray(0, length));
    this.#isNull.set(source.#isNull.subarray(0, length));
  }
}
