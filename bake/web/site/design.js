// The design is the page's only state. It is plain JSON and is never modified: an edit returns a new design at once,
// without waiting for the baker. The picture, the saved copy and every download are derived from it.
// A print is the user's logo or name, and the finish is the felt's colours and wear.

/**
 * @typedef {object} Placement The position of a print on the ball's front panel.
 * @property {number} xMm The distance of its centre to the right of the panel's centre, along the felt.
 * @property {number} yMm The same distance upwards.
 * @property {number} widthMm The width of the image. For a name, this is only the maximum width.
 * @property {number} angleDeg The anticlockwise rotation.
 *
 * @typedef {'keep' | 'outside' | 'everywhere'} BackgroundRemoval `outside` removes only the background that touches the border.
 * @typedef {Placement & {image: string, background: BackgroundRemoval}} Logo `image` is a data: URL, or empty for no logo.
 * @typedef {Placement & {text: string, color: string, heightMm: number}} Name `heightMm` is the height of its capitals, and
 *   `widthMm` is the width beyond which it shrinks to fit.
 * @typedef {'logo' | 'name'} PrintId
 *
 * @typedef {object} Design
 * @property {string} preset The preset's name, or empty if the design was opened from a file.
 * @property {string} base The config that the design starts from: a preset's name, or JSON.
 * @property {Record<string, string | number>} finish The user's colours and wear, by dotted config key.
 * @property {boolean} keepsOwnPrint Whether the decals of the base config are printed.
 * @property {Logo} logo
 * @property {Name} name
 */

/**
 * This is the design on a first visit, and after a reset.
 * @type {Design}
 */
export const DEFAULT_DESIGN = {
  preset: 'tennis',
  base: 'tennis',
  finish: {},
  keepsOwnPrint: true,
  logo: { image: '', background: 'keep', xMm: 0, yMm: 6, widthMm: 24, angleDeg: 0 },
  name: { text: '', color: '#17171b', heightMm: 5.5, xMm: 0, yMm: -12, widthMm: 40, angleDeg: 0 },
};

/**
 * Returns whether the user has added a logo or a name.
 * @param {Design} design
 */
const hasUserPrint = ({ logo, name }) => Boolean(logo.image || name.text.trim());

/**
 * Starts from another preset, and keeps the user's logo and name.
 * @param {Design} design
 * @param {string} preset
 * @returns {Design}
 */
export const withPreset = (design, preset) => ({ ...design, preset, base: preset, finish: {}, keepsOwnPrint: !hasUserPrint(design) });

/**
 * Returns the design with one colour or the wear changed. `key` is a dotted config key, such as 'felt.color'.
 * @param {Design} design
 * @param {string} key
 * @param {string | number} value
 * @returns {Design}
 */
export const withFinish = (design, key, value) => ({ ...design, finish: { ...design.finish, [key]: value } });

/**
 * Changes the logo or the name. The user's first print replaces the preset's own, which it would otherwise overlap.
 * @param {Design} design
 * @param {PrintId} id
 * @param {Partial<Logo & Name>} changes
 * @returns {Design}
 */
export function withPrint(design, id, changes) {
  const changed = { ...design, [id]: { ...design[id], ...changes } };
  const isFirstPrint = design.preset && !hasUserPrint(design) && hasUserPrint(changed);
  return isFirstPrint ? { ...changed, keepsOwnPrint: false } : changed;
}

/**
 * Reads a design that the browser saved. Release 1.2.0 saved `base` as an object, and had no `finish` or `background`.
 * @param {string} text
 * @returns {Design}
 */
export function parseSavedDesign(text) {
  const saved = JSON.parse(text);
  return {
    ...DEFAULT_DESIGN,
    ...saved,
    base: typeof saved.base === 'string' ? saved.base : JSON.stringify(saved.base),
    logo: { ...DEFAULT_DESIGN.logo, ...saved.logo },
  };
}
