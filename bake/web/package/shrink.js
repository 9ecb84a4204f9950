// Shrinks an image by averaging areas. drawImage() cannot be used for this: Firefox ignores imageSmoothingQuality
// and samples only four pixels, so thin lines vanish.
import { createContext } from './canvas.js';

/** The image is read in strips of this many rows, because a phone cannot make a canvas as large as its photographs. */
const STRIP_ROWS = 256;

/**
 * Divides the source pixels along one axis among the target pixels. Source pixel i gives weights[i] to target
 * pixel firsts[i], and the rest of `scale` to the next one.
 * @param {number} sourceSize
 * @param {number} targetSize
 */
function boxFilter(sourceSize, targetSize) {
  const scale = targetSize / sourceSize;
  const firsts = Int32Array.from({ length: sourceSize }, (_, i) => Math.floor(i * targetSize / sourceSize));
  const weights = Float64Array.from(firsts, (first, i) => Math.min(first + 1 - i * scale, scale));
  return { scale, firsts, weights };
}

/**
 * @param {CanvasImageSource} image
 * @param {number[]} sourceSize The image's width and height.
 * @param {number[]} targetSize The result's width and height, which must not be larger.
 * @returns {ImageData}
 */
export function shrinkImage(image, [sourceWidth, sourceHeight], [width, height]) {
  const [filterX, filterY] = [boxFilter(sourceWidth, width), boxFilter(sourceHeight, height)];
  const result = new ImageData(width, height);
  const { data } = result;
  const context = createContext(sourceWidth, STRIP_ROWS);
  context.globalCompositeOperation = 'copy';
  // These hold premultiplied colour, and have a spare pixel for the zero weight beyond the last one.
  const row = new Float32Array(4 * width + 4);
  const sums = new Float32Array(row.length);
  let strip = new Uint8ClampedArray();

  for (let y = 0; y < sourceHeight; y += 1) {
    if (y % STRIP_ROWS === 0) {
      context.drawImage(image, 0, -y, sourceWidth, sourceHeight);
      strip = context.getImageData(0, 0, sourceWidth, STRIP_ROWS).data;
    }
    row.fill(0);
    for (let x = 0, from = 4 * sourceWidth * (y % STRIP_ROWS); x < sourceWidth; x += 1, from += 4) {
      const alpha = strip[from + 3];
      if (alpha === 0) continue;
      const to = 4 * filterX.firsts[x];
      const weight = filterX.weights[x];
      for (let channel = 0; channel < 4; channel += 1) {
        const value = channel === 3 ? alpha : alpha * strip[from + channel];
        row[to + channel] += weight * value;
        row[to + 4 + channel] += (filterX.scale - weight) * value;
      }
    }
    for (let i = 0; i < row.length; i += 1) sums[i] += filterY.weights[y] * row[i];
    if (filterY.firsts[y + 1] === filterY.firsts[y]) continue;

    // The target row is complete. The rest of this source row starts the next one.
    for (let i = 0, to = 4 * width * filterY.firsts[y]; i < 4 * width; i += 1) {
      data[to + i] = i % 4 === 3 ? sums[i] : sums[i] / sums[i - i % 4 + 3];
    }
    for (let i = 0; i < row.length; i += 1) sums[i] = (filterY.scale - filterY.weights[y]) * row[i];
  }
  return result;
}
