// Opens a config file as a design. Its last decals become the logo and the name, if a live print can show them unchanged.
// A live print is an image that the preview draws on the ball without a new bake.
//
// A design is the user's choice of preset, colours, wear, logo and name (see design.js).
import { bake, letterText, resolveConfig } from 'feltbake';
import { raised } from './derive.js';
import { DEFAULT_DESIGN } from './design.js';

/** @typedef {import('./design.js').Placement & Record<string, any>} Decal An entry of a config's `decals`. */

/** Matches the image of a name, as derive.js writes it. */
const NAME_URL = /^data:image\/png;text=([^;]+);color=([^;]+);base64,/;

/**
 * @param {Blob} file
 * @returns {Promise<string>}
 */
const dataUrlOf = (file) => new Promise((resolve, reject) => {
  const reader = Object.assign(new FileReader(), { onload: () => resolve(String(reader.result)), onerror: () => reject(reader.error) });
  reader.readAsDataURL(file);
});

// Returns whether a decal is an embedded image that uses none of the options that the page's logo lacks: a set height,
// recolouring (`color`), a colour made transparent (`keyColor`) and cropped margins (`trim`).
/** @param {Decal} decal */
const isPlainImage = (decal) => decal.image.startsWith('data:') && !(decal.heightMm || decal.color || decal.keyColor || decal.trim);

/**
 * Returns whether a decal is one straight line of text in the default font, spacing and weight. `arcDeg` would bend it.
 * @param {Decal} decal
 */
const isPlainText = (decal) => /^.+$/.test(decal.text) && !(decal.font || decal.arcDeg || decal.letterSpacing || decal.weight || Array.isArray(decal.color));

/**
 * Converts a decal to the design's name, or returns undefined if the page could not print it the same way.
 * @param {Decal} decal
 * @returns {import('./design.js').Name | undefined}
 */
function asName(decal) {
  const [text, color] = isPlainText(decal)
    ? [decal.text, decal.color ?? '#000000']
    : (isPlainImage(decal) && NAME_URL.exec(decal.image)?.slice(1).map(decodeURIComponent)) || [];
  if (!text) return undefined;
  const { xMm, yMm, widthMm, heightMm, angleDeg } = decal;
  if (heightMm > 0) return { text, color, xMm, yMm, widthMm, heightMm, angleDeg };
  // Both numbers are fractions of the text's width. A name is positioned by the middle of its capitals, which lies
  // `rise` below the image's centre. letterText() renders the text, and raised() moves a print along its own up axis.
  const { capHeight, rise } = letterText(text);
  return { text, color, ...raised(decal, -rise), heightMm: widthMm * capHeight, widthMm: Math.max(widthMm, DEFAULT_DESIGN.name.widthMm) };
}

/**
 * Converts a decal to the design's logo, or returns undefined if the page could not print it the same way.
 * @param {Decal} decal
 * @returns {import('./design.js').Logo | undefined}
 */
function asLogo(decal) {
  const { image, xMm, yMm, widthMm, angleDeg } = decal;
  return isPlainImage(decal) ? { image, background: 'keep', xMm, yMm, widthMm, angleDeg } : undefined;
}

/**
 * Removes the last decal and returns it converted, if it can be converted.
 * @template Result
 * @param {Decal[]} decals
 * @param {(decal: Decal) => Result | undefined} convert
 */
function takeLast(decals, convert) {
  const last = decals.at(-1);
  // The page's prints are always opaque and on the front panel. The blend `cover` hides the felt's colour under the
  // ink.
  const result = last?.panel === 'front' && last.opacity === 1 && last.blend === 'cover' ? convert(last) : undefined;
  if (result) decals.pop();
  return result;
}

/**
 * Rejects with the baker's message if the config cannot be baked.
 * @param {File} configFile
 * @param {File[]} imageFiles The images that the config names. They are matched by file name, and embedded.
 * @returns {Promise<import('./design.js').Design>}
 */
export async function openDesign(configFile, imageFiles) {
  const urls = new Map(await Promise.all(imageFiles.map(async (file) => /** @type {const} */ ([file.name, await dataUrlOf(file)]))));
  // This JSON reviver replaces each image's path by the data: URL of the file with that name.
  const embed = (/** @type {string} */ key, /** @type {unknown} */ value) => (/image$/i.test(key) && urls.get(String(value).replace(/.*[/\\]/, ''))) || value;
  const base = JSON.parse(JSON.stringify(await resolveConfig(await configFile.text())), embed);
  // Only a bake finds out whether every image and font is there.
  // This is the cheapest bake: one coarse map, and no fibre curves.
  await bake(base, { draft: true, maps: ['albedo'], strands: false });
  const name = takeLast(base.decals, asName) ?? DEFAULT_DESIGN.name;
  const logo = takeLast(base.decals, asLogo) ?? DEFAULT_DESIGN.logo;
  return { ...DEFAULT_DESIGN, preset: '', base: JSON.stringify(base), logo, name };
}
