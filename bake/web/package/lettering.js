// Renders text with the browser, in the same layout as the feltbake program. Lengths are in pixels, and y points down.
import { MAX_SIDE, createContext } from './canvas.js';

/** The program's own font comes first, followed by the most similar fonts that most systems have. */
const DEFAULT_FAMILY = '"DejaVu Sans", Verdana, sans-serif';
// This is the distance between baselines, as a multiple of the font size.
const LINE_HEIGHT_EMS = 1.164;
/** Text is rendered at least this many pixels wide, if it fits the canvas. */
const MIN_WIDTH = 1024;
/** Matches left-to-right scripts whose letters do not join, so that each letter can be placed separately. */
const UNJOINED_SCRIPTS = /^[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Common}\p{sc=Inherited}]*$/u;
/** A line in any other script is bent by cutting it into vertical slices. */
const SLICES_PER_EM = 24;

/**
 * @typedef {object} Piece A letter, slice or line that is positioned and rotated as a unit.
 * @property {string} text
 * @property {number} start Where the text starts, relative to the piece's middle.
 * @property {number} middle The piece's middle, relative to the line's middle.
 * @property {number} width
 * @property {boolean} [isSlice] Whether the piece draws the whole line, clipped to its own width.
 */

/**
 * Splits one line into the pieces that are positioned separately, and returns them with the line's length.
 * @param {string} text
 * @param {(text: string) => number} measure
 * @param {{gap: number, slice: number}} style The extra space between letters, and a slice's width, which is 0 for a straight line.
 * @returns {{pieces: Piece[], length: number}}
 */
function layOutLine(text, measure, { gap, slice }) {
  const textWidth = measure(text);
  if (UNJOINED_SCRIPTS.test(text) && (gap || slice)) {
    const letters = Intl.Segmenter ? [...new Intl.Segmenter().segment(text)].map(({ segment }) => segment) : [...text];
    const length = textWidth + gap * Math.max(letters.length - 1, 0);
    return {
      length,
      pieces: letters.map((letter, i) => {
        const width = measure(letter);
        return { text: letter, start: -width / 2, middle: measure(letters.slice(0, i + 1).join('')) - width / 2 + gap * i - length / 2, width };
      }),
    };
  }
  if (!slice) return { length: textWidth, pieces: [{ text, start: -textWidth / 2, middle: 0, width: textWidth }] };
  // The slices run half an em past each end for overhanging glyphs, and overlap so that the bend opens no gaps.
  const middles = Array.from({ length: Math.ceil(textWidth / slice) + SLICES_PER_EM }, (_, i) => (i - SLICES_PER_EM / 2) * slice - textWidth / 2);
  return { length: textWidth, pieces: middles.map((middle) => ({ text, start: -textWidth / 2 - middle, middle, width: 1.6 * slice, isSlice: true })) };
}

/**
 * Returns the bounding box of the pixels that are not fully transparent.
 * @param {ImageData} pixels
 */
export function inkBox({ width, height, data }) {
  let [left, top, right, bottom] = [width, height, 0, 0];
  for (let i = 0; i < width * height; i += 1) {
    if (data[4 * i + 3] === 0) continue;
    const y = Math.floor(i / width);
    left = Math.min(left, i - y * width);
    right = Math.max(right, i - y * width + 1);
    top = Math.min(top, y);
    bottom = y + 1;
  }
  return right > left ? { left, top, width: right - left, height: bottom - top } : undefined;
}

/**
 * Renders text, and returns its pixels cropped to the ink. `arcDeg` is the angle through which the text bends (positive
 * arches it), `letterSpacing` is in ems, and `neededWidth` is the width in pixels to aim for.
 * @param {string} text
 * @param {import('./bake.d.ts').TextStyle} [style]
 * @returns {import('./bake.d.ts').Lettered}
 */
export function letterText(text, { family, weight = 0, color = 'black', arcDeg = 0, letterSpacing = 0, neededWidth = 0 } = {}) {
  const texts = text.replaceAll('\r', '').replaceAll('\t', ' ').split('\n');
  // This context only measures text.
  const ruler = createContext(1, 1);
  // The default font is bold (700), and a font that the user gives is regular (400).
  const fontOf = (/** @type {number} */ size) => `${weight || (family ? 400 : 700)} ${size}px ${family ?? DEFAULT_FAMILY}`;
  const measure = (/** @type {string} */ part) => ruler.measureText(part).width;
  // Measure at 100 pixels to find the width in ems. Then choose the font size, leaving 4 ems for margins.
  ruler.font = fontOf(100);
  const ems = Math.max(...texts.map((line) => measure(line) / 100 + Math.max(letterSpacing, 0) * line.length), 2);
  const em = Math.min(Math.max(neededWidth, MIN_WIDTH) / ems, MAX_SIDE / (Math.max(ems, LINE_HEIGHT_EMS * texts.length) + 4));
  ruler.font = fontOf(em);
  const capHeight = ruler.measureText('H').actualBoundingBoxAscent;
  const lines = texts.map((line, i) => ({ baseline: i * LINE_HEIGHT_EMS * em, ...layOutLine(line, measure, { gap: letterSpacing * em, slice: arcDeg && em / SLICES_PER_EM }) }))
    .filter((_, i) => texts[i]);

  // As in the feltbake program, all bent lines share one centre, and each keeps its length along the edge that faces it.
  // This is 1 if the arc's centre lies below the text, and -1 if it lies above.
  const toCentre = Math.sign(arcDeg);
  const innerEdge = (/** @type {{baseline: number}} */ line) => line.baseline - (arcDeg > 0 ? 0 : capHeight);
  const centre = toCentre * Math.max(...lines.map((line) => toCentre * innerEdge(line) + Math.max(line.length, capHeight / 4) / (Math.abs(arcDeg) * Math.PI / 180)));
  const placed = lines.flatMap((line) => line.pieces.map((piece) => {
    if (!arcDeg) return { ...piece, x: piece.middle, y: line.baseline, angle: 0 };
    const angle = piece.middle / (centre - innerEdge(line));
    return { ...piece, x: (centre - line.baseline) * Math.sin(angle), y: centre - (centre - line.baseline) * Math.cos(angle), angle };
  }));

  // The canvas has a margin of 1.5 ems on each side.
  const halfWidth = Math.max(0, ...placed.map(({ x, width }) => Math.abs(x) + width / 2)) + 1.5 * em;
  const top = Math.min(0, ...placed.map(({ y }) => y)) - 1.5 * em;
  const context = createContext(Math.ceil(2 * halfWidth), Math.ceil(Math.max(0, ...placed.map(({ y }) => y)) + 1.5 * em - top));
  Object.assign(context, { font: ruler.font, fillStyle: color });
  for (const { text: part, start, width, isSlice, x, y, angle } of placed) {
    context.save();
    context.translate(halfWidth + x, y - top);
    context.rotate(angle);
    if (isSlice) context.clip(new Path2D(`M${-width / 2} ${-2 * em}h${width}v${4 * em}h${-width}z`));
    context.fillText(part, start, 0);
    context.restore();
  }
  const box = inkBox(context.getImageData(0, 0, context.canvas.width, context.canvas.height));
  if (!box) throw new Error('the text prints nothing');
  const middle = (lines[0].baseline - capHeight + lines[lines.length - 1].baseline) / 2;
  return {
    // The numbers are fractions of the image's width. `tallness` is its height, and `rise` is how far its centre lies
    // above the centre of the capitals.
    pixels: context.getImageData(box.left, box.top, box.width, box.height),
    tallness: box.height / box.width,
    capHeight: capHeight / box.width,
    rise: (middle - (top + box.top + box.height / 2)) / box.width,
  };
}
