// Loads the user's images and fonts into a form that can be sent to a worker. A worker cannot decode SVG itself.
import { MAX_SIDE, createContext } from './canvas.js';
import { describeUrl, download } from './platform.js';
import { shrinkImage } from './shrink.js';

/** @typedef {import('./bake.d.ts').ImageSource} ImageSource */

/** An SVG is drawn with its longer side this many pixels long. */
const SVG_SIDE = 2048;
// This is the error text for a file that cannot be decoded.
const UNREADABLE = 'not an image that this browser reads';

/**
 * @param {unknown} source
 * @returns {source is string | URL}
 */
const isUrl = (source) => typeof source === 'string' || source instanceof URL;

/**
 * Returns undefined if the source is not a file, as with an element or pixels.
 * @param {unknown} source
 */
async function toBlob(source) {
  if (isUrl(source)) return download(source);
  if (source instanceof ArrayBuffer || ArrayBuffer.isView(source)) return new Blob([/** @type {ArrayBuffer} */ (source)]);
  return source instanceof Blob ? source : undefined;
}

/**
 * Draws a decoded image, and reads its pixels.
 * @param {any} image
 * @param {boolean} isSvg
 * @param {number} maxSide
 */
function readPixels(image, isSvg, maxSide) {
  const size = [image?.naturalWidth || image?.videoWidth || image?.width, image?.naturalHeight || image?.videoHeight || image?.height];
  if (!size.every((side) => side > 0)) throw new Error('it has no size');
  const longest = Math.max(...size);
  const [width, height] = size.map((side) => Math.max(1, Math.round(side * Math.min(isSvg ? SVG_SIDE : longest, maxSide) / longest)));
  if (!isSvg && longest > maxSide) return shrinkImage(image, size, [width, height]);
  const context = createContext(width, height);
  context.drawImage(image, 0, 0, width, height);
  return context.getImageData(0, 0, width, height);
}

/**
 * Chromium lets nobody read an SVG that has a <foreignObject>, as Illustrator's often do, unless it comes from a
 * data: URL. A blob: URL is the second choice, for a Content Security Policy that allows only that.
 * @param {Blob} file
 */
async function decodeSvg(file) {
  const svg = new Blob([file], { type: 'image/svg+xml' });
  const image = new Image();
  image.src = await new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(svg);
  });
  await image.decode().catch(() => {
    image.src = URL.createObjectURL(svg);
    return image.decode().finally(() => URL.revokeObjectURL(image.src));
  });
  return image;
}

/**
 * Returns the pixels of an <img>, shrunk so that no side exceeds `maxSide`.
 * @param {HTMLImageElement} element
 * @param {number} maxSide
 * @returns {Promise<ImageData>}
 */
async function decodeElement(element, maxSide) {
  await element.decode().catch(() => { throw new Error(UNREADABLE); });
  try {
    return readPixels(element, /\.svg$|^data:image\/svg/.test(element.src), maxSide);
  } catch (error) {
    // An element can taint the canvas although its file is readable.
    if (/** @type {Error} */ (error).name === 'SecurityError') return decodeImage(element.currentSrc, maxSide);
    throw error;
  }
}

/** @type {typeof import('./bake.d.ts').decodeImage} */
export async function decodeImage(source, maxSide = MAX_SIDE) {
  if (Object(source).tagName === 'IMG') return decodeElement(/** @type {HTMLImageElement} */ (source), maxSide);
  const file = await toBlob(source);
  if (!file) return readPixels(source, false, maxSide);
  const isSvg = file.type === 'image/svg+xml' || /^\s*<[^]*<svg|^\s*<svg/.test(await file.slice(0, 4096).text());
  const image = await (isSvg ? decodeSvg(file) : createImageBitmap(file)).catch((error) => {
    const subject = isUrl(source) ? `${describeUrl(source)} is ` : '';
    const hint = isSvg ? ', or a Content Security Policy does not allow data: in img-src' : '';
    throw new Error(subject + UNREADABLE + hint, { cause: error });
  });
  return readPixels(image, isSvg, maxSide);
}

/**
 * Returns an image's pixels. Node has no canvas, so there the module is given the file, which it decodes as a PNG.
 * @param {any} source
 * @returns {Promise<import('./baker.js').Answer>}
 */
async function loadImage(source) {
  // The result is an answer to the WebAssembly module: JSON with the size, and the bytes.
  const isPixels = ArrayBuffer.isView(source?.data);
  if (!isPixels && !globalThis.OffscreenCanvas) {
    const file = await toBlob(source);
    if (!file) throw new Error('with no browser, an image is a PNG\'s bytes or URL, or an ImageData');
    return { json: {}, bytes: new Uint8Array(await file.arrayBuffer()) };
  }
  const { width, height, data } = isPixels ? source : await decodeImage(source);
  if (![width, height].every((side) => Number.isInteger(side) && side > 0) || data.BYTES_PER_ELEMENT !== 1 || data.length !== 4 * width * height) {
    throw new Error(`it is ${width}x${height} with ${data.byteLength} bytes; it needs 4 for each pixel`);
  }
  return { json: { width, height }, bytes: data };
}

/**
 * Loads named files in parallel. An error says which of them failed.
 * @template Source, Loaded
 * @param {[string, Source][]} entries
 * @param {(source: Source) => Promise<Loaded>} load
 */
async function loadEach(entries, load) {
  return new Map(await Promise.all(entries.map(async ([name, source]) => /** @type {const} */ ([name, await load(source).catch((error) => {
    throw new Error(`${name.startsWith('data:') ? 'a data: image' : name}: ${error.message}`, { cause: error });
  })]))));
}

/**
 * Loads every image that a job may ask for. Returns a Map by the name or data: URL that the config uses.
 * @param {Record<string, ImageSource>} images
 * @param {string} config The config's JSON. The data: URLs in it are loaded too.
 */
export function loadImages(images, config) {
  const urls = [...new Set(config.match(/"data:image\\?\/[^",]+;base64,[^"]*"/g))].map((quoted) => JSON.parse(quoted));
  return loadEach([...urls.map((url) => /** @type {[string, string]} */ ([url, url])), ...Object.entries(images)], loadImage);
}

/**
 * Returns a Map of each font file's bytes, by the name that the config uses.
 * @param {Record<string, import('./bake.d.ts').FileSource>} fonts
 */
export function loadFonts(fonts) {
  return loadEach(Object.entries(fonts), async (source) => {
    const file = await toBlob(source);
    if (!file) throw new Error('a font is a file: its URL, its bytes or a Blob');
    return file.arrayBuffer();
  });
}
