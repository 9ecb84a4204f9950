// Any picture as a small PNG, cut to its ink, so that a config can hold it and the program reads the very same pixels.
import { decodeImage, inkBox } from 'feltbake';

/** Wider than any print's texels. A smaller one is tried if its file would crowd a config. */
const SIDES = [1024, 640, 400];
const LONGEST_URL = 1.5e6;
/** By eye, in a pixel's darkest channel: from where it is ink to where it is paper. */
const PAPER = [200, 240];

/**
 * A logo that was saved on white has all its white taken out.
 * @param {ImageData} pixels
 */
function clearPaper({ width, height, data }) {
  const palest = (/** @type {number} */ i) => (data[4 * i + 3] < 255 ? 0 : Math.min(data[4 * i], data[4 * i + 1], data[4 * i + 2]));
  if (![0, width - 1, width * (height - 1), width * height - 1].every((corner) => palest(corner) >= PAPER[1])) return;
  for (let i = 0; i < width * height; i += 1) data[4 * i + 3] *= Math.min((PAPER[1] - palest(i)) / (PAPER[1] - PAPER[0]), 1);
}

/** @param {ImageData} pixels */
export function canvasOf(pixels, box = { left: 0, top: 0, width: pixels.width, height: pixels.height }) {
  const canvas = Object.assign(document.createElement('canvas'), { width: box.width, height: box.height });
  canvas.getContext('2d')?.putImageData(pixels, -box.left, -box.top);
  return canvas;
}

/**
 * @param {Blob} file
 * @returns {Promise<{url: string, tallness: number}>}
 */
export async function readLogo(file, sides = SIDES) {
  const pixels = await decodeImage(file, sides[0]);
  clearPaper(pixels);
  const box = inkBox(pixels);
  if (!box) throw new Error('there is nothing in it to print');
  const url = canvasOf(pixels, box).toDataURL();
  return url.length > LONGEST_URL && sides.length > 1 ? readLogo(file, sides.slice(1)) : { url, tallness: box.height / box.width };
}

/**
 * @param {Blob} file
 * @returns {Promise<string>}
 */
export const urlOf = (file) => new Promise((resolve, reject) => {
  const reader = Object.assign(new FileReader(), { onload: () => resolve(String(reader.result)), onerror: () => reject(reader.error) });
  reader.readAsDataURL(file);
});
