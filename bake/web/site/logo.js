// Reads a logo into a PNG that is small enough for a config to hold, and removes its background on request.
import { decodeImage, inkBox } from 'feltbake';

/** @typedef {import('./design.js').BackgroundRemoval} BackgroundRemoval */

/** The longest sides to try, in pixels. The first has more detail than any print needs. */
const SIDES = [1024, 640, 400];
/** A logo is shrunk to the next of SIDES while its data: URL has more characters than this. */
const MAX_URL_LENGTH = 1.5e6;
/** A new logo fits a square of this size, unless it is much wider than it is tall. */
const NEW_LOGO_MM = 24;
/** A logo whose height over width is below this grows no wider than one with this ratio. */
const MIN_FITTED_ASPECT = 0.7;

// These are differences in 8-bit sRGB, in the channel that differs most. They were chosen by eye.
/** Up to this difference from the background, a pixel is background. It covers a JPEG's noise. */
const BACKGROUND_TOLERANCE = 15;
/** From this difference on, a pixel is solid ink. */
const INK_THRESHOLD = 55;
/** A background with no channel darker than this looks like paper, so it is removed by default. */
const MIN_PAPER_LEVEL = 200;

/**
 * Copies pixels onto a new canvas.
 * @param {ImageData} pixels
 * @param {{left: number, top: number, width: number, height: number}} [box] The part to copy.
 */
export function canvasOf(pixels, box = { left: 0, top: 0, width: pixels.width, height: pixels.height }) {
  const canvas = Object.assign(document.createElement('canvas'), { width: box.width, height: box.height });
  canvas.getContext('2d')?.putImageData(pixels, -box.left, -box.top);
  return canvas;
}

/**
 * Returns a canvas that holds the image without its transparent margins.
 * @param {ImageData} pixels
 */
function cropToInk(pixels) {
  // This is the bounding box of the pixels that are not fully transparent.
  const box = inkBox(pixels);
  if (!box) throw new Error('the picture has nothing to print');
  return canvasOf(pixels, box);
}

// Returns the largest difference in any channel between a pixel and a colour.
/**
 * @param {ImageData} pixels
 * @param {number} index
 * @param {number[]} color
 */
const difference = ({ data }, index, [red, green, blue]) => Math.max(
  Math.abs(data[4 * index] - red), Math.abs(data[4 * index + 1] - green), Math.abs(data[4 * index + 2] - blue));

/**
 * Returns the colour of the four corners, if they are opaque and alike, and some other pixel is ink.
 * @param {ImageData} pixels
 */
function findBackground(pixels) {
  const { width, height, data } = pixels;
  const corners = [0, width - 1, width * (height - 1), width * height - 1];
  const color = [0, 1, 2].map((channel) => corners.reduce((sum, corner) => sum + data[4 * corner + channel], 0) / corners.length);
  if (!corners.every((corner) => data[4 * corner + 3] === 255 && difference(pixels, corner, color) <= BACKGROUND_TOLERANCE)) return undefined;
  for (let i = 0; i < width * height; i += 1) {
    if (difference(pixels, i, color) >= INK_THRESHOLD) return color;
  }
  return undefined;
}

/**
 * Makes the background transparent. A flood fill starts from the border, or from every pixel, and stops at ink.
 * @param {ImageData} pixels
 * @param {number[]} color
 * @param {boolean} isEverywhere
 */
function removeBackground(pixels, color, isEverywhere) {
  const { width, height, data } = pixels;
  const isVisited = new Uint8Array(width * height);
  /** @type {number[]} */
  const pending = [];
  const visit = (/** @type {number} */ x, /** @type {number} */ y) => {
    const index = y * width + x;
    if (x < 0 || x >= width || y < 0 || y >= height || isVisited[index]) return;
    isVisited[index] = 1;
    const opacity = (difference(pixels, index, color) - BACKGROUND_TOLERANCE) / (INK_THRESHOLD - BACKGROUND_TOLERANCE);
    if (opacity >= 1) return;
    data[4 * index + 3] *= Math.max(opacity, 0);
    pending.push(index);
  };
  for (let y = 0; y < height; y += 1) {
    for (let x = 0; x < width; x += 1) {
      if (isEverywhere || x === 0 || y === 0 || x === width - 1 || y === height - 1) visit(x, y);
    }
  }
  for (const index of isEverywhere ? [] : pending) {
    const [x, y] = [index % width, Math.floor(index / width)];
    visit(x - 1, y);
    visit(x + 1, y);
    visit(x, y - 1);
    visit(x, y + 1);
  }
}

/**
 * Returns the image that is printed for a design's logo.
 * @param {string} image
 * @param {BackgroundRemoval} background
 */
export async function prepareLogo(image, background) {
  const pixels = await decodeImage(image);
  const color = findBackground(pixels);
  if (!color || background === 'keep') return { canvas: canvasOf(pixels), hasBackground: Boolean(color) };
  removeBackground(pixels, color, background === 'everywhere');
  return { canvas: cropToInk(pixels), hasBackground: true };
}

/**
 * Returns the changes to a design's logo that print this file.
 * @param {Blob} file
 * @param {number[]} [sides]
 * @returns {Promise<Partial<import('./design.js').Logo>>}
 */
export async function readLogo(file, sides = SIDES) {
  const pixels = await decodeImage(file, sides[0]);
  const image = cropToInk(pixels).toDataURL();
  if (image.length > MAX_URL_LENGTH && sides.length > 1) return readLogo(file, sides.slice(1));
  const isOnPaper = findBackground(pixels)?.every((level) => level >= MIN_PAPER_LEVEL);
  const background = isOnPaper ? 'everywhere' : 'keep';
  const { canvas } = await prepareLogo(image, background);
  return { image, background, widthMm: NEW_LOGO_MM / Math.max(canvas.height / canvas.width, MIN_FITTED_ASPECT) };
}
