// What the person has made: a config, with their logo and name kept apart so that those can move with no new bake.
import { resolveConfig } from 'feltbake';

/**
 * @typedef {{xMm: number, yMm: number, widthMm: number, angleDeg: number} & Record<string, any>} Decal
 *
 * @typedef {object} Design
 * @property {string} preset Empty if it came from a file.
 * @property {Record<string, any>} base A config with every key.
 * @property {boolean} keepsOwnPrint Whether the base's decals are printed.
 * @property {Decal} logo Its `image` is a data: URL, or empty.
 * @property {Decal} name
 */

const STORE = 'feltbake design';
const NO_LOGO = { image: '', xMm: 0, yMm: 6, widthMm: 24, angleDeg: 0 };
const NO_NAME = { text: '', color: '#17171b', heightMm: 5.5, xMm: 0, yMm: -12, widthMm: 40, angleDeg: 0 };

/**
 * @param {string} preset
 * @param {Design} [before] Its logo and name are kept.
 * @returns {Promise<Design>}
 */
export async function fromPreset(preset, before) {
  const { logo, name } = before ?? { logo: { ...NO_LOGO }, name: { ...NO_NAME } };
  return { preset, base: await resolveConfig(preset), keepsOwnPrint: !logo.image && !name.text, logo, name };
}

/**
 * The last decals become the logo and the name again, if a live print can show them as they are.
 * @param {string} text
 * @param {Map<string, string>} pictures Data: URLs, by the names of files that the config may use.
 * @returns {Promise<Design>}
 */
export async function fromConfig(text, pictures) {
  const base = JSON.parse(JSON.stringify(await resolveConfig(text)), (key, value) => (
    /image$/i.test(key) && pictures.get(String(value).replace(/.*[/\\]/, ''))) || value);
  const take = (/** @type {Decal} */ none, /** @type {(decal: Decal) => boolean} */ fits) => {
    const last = base.decals.at(-1);
    if (!(last?.panel === 'front' && last.opacity === 1 && last.blend === 'cover' && fits(last))) return { ...none };
    base.decals.pop();
    return /** @type {Decal} */ (Object.fromEntries(Object.entries(none).map(([key, standard]) => [key, last[key] ?? standard])));
  };
  const name = take(NO_NAME, (decal) => /^.+$/.test(decal.text) && decal.heightMm > 0 && !(decal.font || decal.arcDeg || decal.letterSpacing || decal.weight || Array.isArray(decal.color)));
  const logo = take(NO_LOGO, (decal) => decal.image.startsWith('data:') && !(decal.heightMm || decal.color || decal.keyColor || decal.trim));
  return { preset: '', base, keepsOwnPrint: true, logo, name };
}

/**
 * What is baked to show it: all but the logo and the name.
 * @param {Design} design
 */
export const bareConfig = ({ base, keepsOwnPrint }) => ({ ...base, decals: keepsOwnPrint ? base.decals : [] });

/** @param {Design} design */
export function wholeConfig(design) {
  const config = bareConfig(design);
  return { ...config, decals: [...config.decals, ...(design.logo.image ? [design.logo] : []), ...(design.name.text.trim() ? [design.name] : [])] };
}

/** @param {Design} design */
export function keep(design) {
  localStorage.setItem(STORE, JSON.stringify(design));
}

/** @returns {Promise<Design>} What was kept, if that is still a good design. */
export async function recall() {
  try {
    const design = JSON.parse(String(localStorage.getItem(STORE)));
    await resolveConfig(wholeConfig(design));
    return design;
  } catch {
    return fromPreset('tennis');
  }
}
