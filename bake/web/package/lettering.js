// Text, drawn by the browser and laid out as the feltbake program lays it out. Lengths are pixels, with y down.

/** The program's own font comes first, and then the nearest that most systems have. */
const FAMILY = '"DejaVu Sans", Verdana, sans-serif';
const LINE_EMS = 1.164;
const LEAST_WIDTH = 1024;
const LONGEST_SIDE = 4096;
/** Scripts whose letters stand apart, from left to right, so that each can be placed alone. */
const SEPARATE = /^[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Common}\p{sc=Inherited}]*$/u;
/** Any other line is bent in slices this many to an em. */
const SLICES = 24;

/**
 * @typedef {object} Piece What is placed and turned as one.
 * @property {string} text
 * @property {number} start Of that text, from the piece's middle.
 * @property {number} middle From the line's.
 * @property {number} width
 * @property {boolean} [isSlice]
 */

/**
 * @param {number} width
 * @param {number} height
 */
const newContext = (width, height) => /** @type {OffscreenCanvasRenderingContext2D} */ (new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true }));

/**
 * @param {string} text
 * @param {(text: string) => number} measure
 * @param {{gap: number, slice: number}} style `slice` is 0 for a straight line.
 * @returns {{pieces: Piece[], length: number}}
 */
function layLine(text, measure, { gap, slice }) {
  const whole = measure(text);
  if (SEPARATE.test(text) && (gap || slice)) {
    const letters = Intl.Segmenter ? [...new Intl.Segmenter().segment(text)].map(({ segment }) => segment) : [...text];
    const length = whole + gap * Math.max(letters.length - 1, 0);
    return {
      length,
      pieces: letters.map((letter, i) => {
        const width = measure(letter);
        return { text: letter, start: -width / 2, middle: measure(letters.slice(0, i + 1).join('')) - width / 2 + gap * i - length / 2, width };
      }),
    };
  }
  if (!slice) return { length: whole, pieces: [{ text, start: -whole / 2, middle: 0, width: whole }] };
  const middles = Array.from({ length: Math.ceil(whole / slice) + SLICES }, (_, i) => (i - SLICES / 2) * slice - whole / 2);
  return { length: whole, pieces: middles.map((middle) => ({ text, start: -whole / 2 - middle, middle, width: 1.6 * slice, isSlice: true })) };
}

/**
 * The box round all that is not clear.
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
 * @param {string} text
 * @param {import('./bake.d.ts').TextStyle} [style]
 * @returns {import('./bake.d.ts').Lettered}
 */
export function letterText(text, { family, weight = 0, color = 'black', arcDeg = 0, letterSpacing = 0, neededWidth = 0 } = {}) {
  const texts = text.replaceAll('\r', '').replaceAll('\t', ' ').split('\n');
  const ruler = newContext(1, 1);
  const fontOf = (/** @type {number} */ size) => `${weight || (family ? 400 : 700)} ${size}px ${family ?? FAMILY}`;
  const measure = (/** @type {string} */ some) => ruler.measureText(some).width;
  ruler.font = fontOf(100);
  const ems = Math.max(...texts.map((line) => measure(line) / 100 + Math.max(letterSpacing, 0) * line.length), 2);
  const em = Math.min(Math.max(neededWidth, LEAST_WIDTH) / ems, LONGEST_SIDE / (Math.max(ems, LINE_EMS * texts.length) + 4));
  ruler.font = fontOf(em);
  const capHeight = ruler.measureText('H').actualBoundingBoxAscent;
  const lines = texts.map((line, i) => ({ baseline: i * LINE_EMS * em, ...layLine(line, measure, { gap: letterSpacing * em, slice: arcDeg && em / SLICES }) }))
    .filter((_, i) => texts[i]);

  // As the program's TextArc: every line has one centre, and keeps its length on the edge that faces it.
  const toCentre = Math.sign(arcDeg);
  const innerEdge = (/** @type {{baseline: number}} */ line) => line.baseline - (arcDeg > 0 ? 0 : capHeight);
  const centre = toCentre * Math.max(...lines.map((line) => toCentre * innerEdge(line) + Math.max(line.length, capHeight / 4) / (Math.abs(arcDeg) * Math.PI / 180)));
  const placed = lines.flatMap((line) => line.pieces.map((piece) => {
    if (!arcDeg) return { ...piece, x: piece.middle, y: line.baseline, turn: 0 };
    const turn = piece.middle / (centre - innerEdge(line));
    return { ...piece, x: (centre - line.baseline) * Math.sin(turn), y: centre - (centre - line.baseline) * Math.cos(turn), turn };
  }));

  const reach = Math.max(0, ...placed.map(({ x, width }) => Math.abs(x) + width / 2)) + 1.5 * em;
  const top = Math.min(0, ...placed.map(({ y }) => y)) - 1.5 * em;
  const context = newContext(Math.ceil(2 * reach), Math.ceil(Math.max(0, ...placed.map(({ y }) => y)) + 1.5 * em - top));
  Object.assign(context, { font: ruler.font, fillStyle: color });
  for (const { text: some, start, width, isSlice, x, y, turn } of placed) {
    context.save();
    context.translate(reach + x, y - top);
    context.rotate(turn);
    if (isSlice) context.clip(new Path2D(`M${-width / 2} ${-2 * em}h${width}v${4 * em}h${-width}z`));
    context.fillText(some, start, 0);
    context.restore();
  }
  const box = inkBox(context.getImageData(0, 0, context.canvas.width, context.canvas.height));
  if (!box) throw new Error('the text prints nothing');
  const middle = (lines[0].baseline - capHeight + lines[lines.length - 1].baseline) / 2;
  return {
    pixels: context.getImageData(box.left, box.top, box.width, box.height),
    tallness: box.height / box.width,
    capHeight: capHeight / box.width,
    rise: (middle - (top + box.top + box.height / 2)) / box.width,
  };
}
