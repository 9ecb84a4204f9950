// Derives a config and the images of the logo and the name from a design. The preview and the downloads both use the
// result. The name is always printed as an image, so every baker gets the browser's own lettering, including emoji and
// scripts that the baker's font lacks.
//
// A design is the user's choice of preset, colours, wear, logo and name (see design.js). A print is the logo or the
// name, as an image on the felt.
import { letterText, resolveConfig } from 'feltbake';
import { canvasOf, prepareLogo } from './logo.js';

/**
 * @typedef {import('./design.js').Design} Design
 * @typedef {import('./design.js').Placement} Placement
 *
 * @typedef {object} Print The logo or the name, ready to be drawn on the felt.
 * @property {import('./design.js').PrintId} id
 * @property {HTMLCanvasElement} canvas The image that is printed.
 * @property {() => string} toDataUrl Returns the image as a data: URL, for a config's decal.
 * @property {Placement} placement The centre and width of the image as it is printed. For a name these differ from the
 *   design's values, which give the middle of the capitals and only a maximum width.
 * @property {{value: number, min: number, max: number}} sizeMm The logo's width, or the height of the name's capitals.
 * @property {(sizeMm: number) => object} resize Returns the changes to the design's logo or name that give it this size.
 * @property {boolean} [hasBackground] Whether the logo has a plain background that can be removed.
 *
 * @typedef {object} Derived All that the preview and the controls need in order to show a design.
 * @property {Design} design
 * @property {Record<string, any>} config A config with every key, but without the logo and the name.
 * @property {boolean} hasOwnPrint Whether the preset or file that the design starts from has decals of its own, such as
 *   a brand's mark. It stays true when the user hides them.
 * @property {Print[]} prints The user's logo and then the name, or whichever of them the design has.
 */

// A longer name is cut to this many characters. The next four constants are the limits of the size sliders.
export const MAX_NAME_CHARACTERS = 40;
const MIN_LOGO_WIDTH_MM = 3;
const MAX_LOGO_WIDTH_MM = 70;
const MIN_NAME_HEIGHT_MM = 0.5;
const MAX_NAME_HEIGHT_MM = 16;
/** A name this wide wraps about two thirds of the way around a ball. */
const MAX_NAME_WIDTH_MM = 140;

/**
 * Remembers the last result of an asynchronous function, unless it failed.
 * @template {string[]} Inputs
 * @template Result
 * @param {(...inputs: Inputs) => Promise<Result>} compute
 * @returns {(...inputs: Inputs) => Promise<Result>}
 */
function memoizeLast(compute) {
  /** @type {{inputs: Inputs, result: Promise<Result>} | undefined} */
  let last;
  return (...inputs) => {
    if (last?.inputs.every((input, i) => input === inputs[i])) return last.result;
    const result = compute(...inputs);
    last = { inputs, result };
    result.catch(() => { if (last?.result === result) last = undefined; });
    return result;
  };
}

// Expands a preset's name, or a config's JSON, into a config with every key.
const resolveBase = memoizeLast((/** @type {string} */ base) => resolveConfig(base));
// Decodes the logo, and removes its background if the design asks for that.
const logoImage = memoizeLast(prepareLogo);
// Renders the name onto a canvas.
const nameImage = memoizeLast(async (/** @type {string} */ text, /** @type {string} */ color) => {
  // letterText() renders the text. namePrint() explains the two numbers.
  const { pixels, capHeight, rise } = letterText(text, { color });
  return { canvas: canvasOf(pixels), capHeight, rise };
});

/**
 * Splits text into what a reader would call its characters, so that an emoji of several code points counts once.
 * @param {string} text
 */
export const charactersOf = (text) => (Intl.Segmenter ? [...new Intl.Segmenter().segment(text)].map(({ segment }) => segment) : [...text]);

/**
 * Moves a placement along its own up direction. A name is positioned by the middle of its capitals, so that accents and
 * descenders do not move it, but an image is positioned by its centre.
 * @param {Placement} placement
 * @param {number} rise The distance, as a fraction of the width.
 * @returns {Placement}
 */
export function raised({ xMm, yMm, widthMm, angleDeg }, rise) {
  const angle = angleDeg * Math.PI / 180;
  return { xMm: xMm - Math.sin(angle) * rise * widthMm, yMm: yMm + Math.cos(angle) * rise * widthMm, widthMm, angleDeg };
}

/**
 * Returns the logo as a print, or undefined if the design has none.
 * @param {import('./design.js').Logo} logo
 * @returns {Promise<Print | undefined>}
 */
async function logoPrint({ image, background, xMm, yMm, widthMm, angleDeg }) {
  if (!image) return undefined;
  const { canvas, hasBackground } = await logoImage(image, background);
  return {
    id: 'logo',
    canvas,
    hasBackground,
    toDataUrl: () => (background === 'keep' ? image : canvas.toDataURL()),
    placement: { xMm, yMm, widthMm, angleDeg },
    sizeMm: { value: widthMm, min: MIN_LOGO_WIDTH_MM, max: MAX_LOGO_WIDTH_MM },
    resize: (sizeMm) => ({ widthMm: sizeMm }),
  };
}

/**
 * Returns the name as a print, or undefined if it is blank.
 * @param {import('./design.js').Name} name
 * @param {number} maxWidthMm
 * @returns {Promise<Print | undefined>}
 */
async function namePrint(name, maxWidthMm) {
  const text = charactersOf(name.text.trim()).slice(0, MAX_NAME_CHARACTERS).join('');
  if (!text) return undefined;
  // Both numbers are fractions of the image's width: the capitals' height, and how far the image's centre lies above
  // theirs.
  const { canvas, capHeight, rise } = await nameImage(text, name.color);
  // name.heightMm is the wanted height of the capitals. name.widthMm is only a cap: a longer name shrinks to fit it.
  const widthMm = Math.min(name.heightMm / capHeight, name.widthMm, maxWidthMm);
  // The URL's parameters let design_file.js turn the image back into a name that can be edited.
  const parameters = `;text=${encodeURIComponent(text)};color=${encodeURIComponent(name.color)}`;
  return {
    id: 'name',
    canvas,
    toDataUrl: () => canvas.toDataURL().replace(';', () => `${parameters};`),
    placement: raised({ ...name, widthMm }, rise),
    sizeMm: { value: widthMm * capHeight, min: MIN_NAME_HEIGHT_MM, max: Math.min(MAX_NAME_HEIGHT_MM, maxWidthMm * capHeight) },
    // Once the user has chosen a size, the name no longer shrinks to fit its panel.
    resize: (sizeMm) => ({ heightMm: sizeMm, widthMm: MAX_NAME_WIDTH_MM }),
  };
}

/**
 * Applies the user's colours and wear to the design's base config, and renders the logo and the name.
 * @param {Design} design
 * @returns {Promise<Derived>}
 */
export async function derive(design) {
  const base = await resolveBase(design.base);
  /** @type {Record<string, any>} */
  const config = { ...base, decals: design.keepsOwnPrint ? base.decals : [] };
  for (const [dottedKey, value] of Object.entries(design.finish)) {
    const [section, key] = dottedKey.split('.');
    config[section] = { ...config[section], [key]: value };
  }
  // The mapping `tile` bakes a flat swatch, and a name must fit within its side, tile.sizeMm.
  const maxNameWidthMm = Math.min(MAX_NAME_WIDTH_MM, base.mapping === 'tile' ? base.tile.sizeMm : Infinity);
  const prints = await Promise.all([logoPrint(design.logo), namePrint(design.name, maxNameWidthMm)]);
  return { design, config, hasOwnPrint: base.decals.length > 0, prints: prints.filter((print) => print !== undefined) };
}

/**
 * Returns the config that bakes the whole design, with the logo and the name as its last decals.
 * @param {Design} design
 */
export async function configOf(design) {
  const { config, prints } = await derive(design);
  return { ...config, decals: [...config.decals, ...prints.map(({ toDataUrl, placement }) => ({ ...placement, image: toDataUrl() }))] };
}
