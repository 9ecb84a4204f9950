// Decodes logos that browsers find difficult. logos.py checks the result.
import { bake, decodeImage } from '/node_modules/feltbake/index.js';

const resultOrError = (promise) => promise.catch(String);
const centerPixel = ({ width, height, data }) => [...data.slice(4 * (width * (height >> 1) + (width >> 1))).subarray(0, 4)];

async function run() {
  // Firefox ignores this setting. Disabling it in every browser lets the Chromium test catch code that relies on it.
  Object.defineProperty(OffscreenCanvasRenderingContext2D.prototype, 'imageSmoothingQuality', { set() {} });
  // decodeImage()'s second argument limits the longer side, in pixels.
  const { width, height, data } = await decodeImage('/lines.png', 1024);

  // foreign.svg contains a <foreignObject>. It is decoded from a URL, from a Blob and from an <img> element.
  const file = await (await fetch('/foreign.svg')).blob();
  const element = Object.assign(new Image(), { src: URL.createObjectURL(file) });
  const foreign = await Promise.all(['/foreign.svg', file, element].map((source) => resultOrError(decodeImage(source, 64).then(centerPixel))));
  const config = { resolution: 128, decals: [{ image: 'logo', widthMm: 30 }] };
  // `strands: false` skips the loose fibres.
  const ink = await resultOrError(bake(config, { images: { logo: file }, maps: ['inkMask'], strands: false }).then(({ maps }) => Math.max(...maps.inkMask.data)));
  // The test server answers any path under /spa/ with an HTML page.
  return { lines: { width, height, data: [...data] }, foreign, ink, notAnImage: await resultOrError(decodeImage('/spa/logo.png')) };
}

window.result = run();
