// The worker, which runs one job. scripts/build-web bundles it with its imports, so the packed worker.js stands alone.
import { runModule } from './baker.js';
import { letterText } from './lettering.js';

/**
 * @typedef {object} Request The one message that a worker receives.
 * @property {WebAssembly.Module} module The compiled baker.
 * @property {object} job The task and its options.
 * @property {string} config The config, as JSON text.
 * @property {Map<string, import('./baker.js').Answer>} images The loaded images, by the name that the config uses.
 * @property {Map<string, ArrayBuffer>} fonts The font files, by the name that the config uses.
 */

/**
 * Registers font files with the worker, so that a canvas can draw with them.
 * @param {Map<string, ArrayBuffer>} fonts
 * @returns {Promise<Map<string, string>>} The CSS font family of each file, by its name.
 */
async function loadFonts(fonts) {
  const families = new Map();
  for (const [name, file] of fonts) {
    // This range lets a variable font use any of its weights.
    const face = new FontFace(`font${families.size}`, file, { weight: '1 1000' });
    await face.load().catch(() => { throw new Error(`${name}: not a font that this browser reads`); });
    Reflect.get(globalThis, 'fonts').add(face);
    families.set(name, face.family);
  }
  return families;
}

/**
 * Runs the baker on one request, and posts its progress and its outcome to `port`.
 * @param {Request} request
 * @param {MessagePort} port
 */
async function runJob({ module, job, config, images, fonts }, port) {
  const families = await loadFonts(globalThis.FontFace ? fonts : new Map());
  // The WebAssembly module asks for its job, for an image by name, or for rendered text. Each answer is JSON and bytes.
  /** @type {Record<string, (question: any) => import('./baker.js').Answer>} */
  const answers = {
    job: () => ({ json: job, bytes: new TextEncoder().encode(config) }),
    image: ({ name }) => {
      const image = images.get(name);
      if (!image) throw new Error('it is not among the `images` that were given; a config\'s paths are not fetched, so add it there by this name');
      return image;
    },
    text: ({ text, font, ...style }) => {
      if (!globalThis.OffscreenCanvas) throw new Error('only a browser can render text; under Node, give an image of the text');
      if (font && !families.has(font)) throw new Error(`${font} is not among the \`fonts\` that were given`);
      // letterText() renders the text. `shape` holds the proportions by which the baker sizes and centres it.
      const { pixels: { width, height, data }, ...shape } = letterText(text, { ...style, family: families.get(font) });
      return { json: { width, height, ...shape }, bytes: data };
    },
  };
  const { outcome, buffers } = await runModule(module, {
    // `what` is the kind of request: 'job', 'image' or 'text'.
    answer: (question) => answers[question.what](question),
    onProgress: (progress) => port.postMessage({ progress }),
  });
  port.postMessage(outcome, buffers);
}

/** @type {MessagePort} Under Node, threads.js defines parentPort. */
const port = Reflect.get(globalThis, 'parentPort') ?? globalThis;
port.onmessage = ({ data }) => runJob(data, port).catch((error) => port.postMessage({ error: error instanceof RangeError ? 'out of memory' : error.message }));
