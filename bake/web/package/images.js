// The user's images and fonts, as a worker can take them. SVG is decoded only on a page's own thread.
import { download } from './platform.js';

/** @typedef {import('./bake.d.ts').ImageSource} ImageSource */

/** No print needs more, and an iPhone's canvas holds no more than its square. */
const LONGEST_SIDE = 4096;
const VECTOR_SIDE = 2048;

/** @param {unknown} source */
async function asFile(source) {
  if (typeof source === 'string' || source instanceof URL) return download(source);
  if (source instanceof ArrayBuffer || ArrayBuffer.isView(source)) return new Blob([/** @type {ArrayBuffer} */ (source)]);
  return source instanceof Blob ? source : undefined;
}

/**
 * @param {Blob} file
 * @returns {Promise<{picture: any, isVector: boolean}>}
 */
async function decodeFile(file) {
  const isVector = file.type === 'image/svg+xml' || /^\s*<[^]*<svg|^\s*<svg/.test(await file.slice(0, 4096).text());
  if (!isVector) return { picture: await createImageBitmap(file), isVector };
  const picture = Object.assign(new Image(), { src: URL.createObjectURL(new Blob([file], { type: 'image/svg+xml' })) });
  await picture.decode().finally(() => URL.revokeObjectURL(picture.src));
  return { picture, isVector };
}

/**
 * As 8-bit sRGB, with straight alpha.
 * @param {ImageSource} source
 * @param {number} [longestSide]
 * @returns {Promise<ImageData>}
 */
export async function decodeImage(source, longestSide = LONGEST_SIDE) {
  const file = await asFile(source);
  const refuse = () => { throw new Error('not an image that this browser reads'); };
  const { picture, isVector } = file ? await decodeFile(file).catch(refuse) : { picture: /** @type {any} */ (source), isVector: /\.svg$|^data:image\/svg/.test(Reflect.get(Object(source), 'src')) };
  if (picture?.tagName === 'IMG') await picture.decode().catch(refuse);
  const sides = [picture?.naturalWidth || picture?.videoWidth || picture?.width, picture?.naturalHeight || picture?.videoHeight || picture?.height];
  if (!sides.every((side) => side > 0)) throw new Error('it has no size');
  const longest = Math.max(...sides);
  const [width, height] = sides.map((side) => Math.max(1, Math.round(side * Math.min(isVector ? VECTOR_SIDE : longest, longestSide) / longest)));
  const context = /** @type {OffscreenCanvasRenderingContext2D} */ (new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true }));
  context.imageSmoothingQuality = 'high';
  context.drawImage(picture, 0, 0, width, height);
  return context.getImageData(0, 0, width, height);
}

/**
 * @param {any} source
 * @returns {Promise<import('./baker.js').Answer>}
 */
async function loadImage(source) {
  const isPixels = ArrayBuffer.isView(source?.data);
  if (!isPixels && !globalThis.OffscreenCanvas) {
    const file = await asFile(source);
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
 * @param {Record<string, ImageSource>} images
 * @param {string} config Its data: URLs are loaded too.
 */
export function loadImages(images, config) {
  const urls = [...new Set(config.match(/"data:image\\?\/[\w+.-]+;base64,[^"]*"/g))].map((quoted) => JSON.parse(quoted));
  return loadEach([...urls.map((url) => /** @type {[string, string]} */ ([url, url])), ...Object.entries(images)], loadImage);
}

/** @param {Record<string, import('./bake.d.ts').FileSource>} fonts */
export function loadFonts(fonts) {
  return loadEach(Object.entries(fonts), async (source) => {
    const file = await asFile(source);
    if (!file) throw new Error('a font is a file: its URL, its bytes or a Blob');
    return file.arrayBuffer();
  });
}
