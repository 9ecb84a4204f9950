// Opens pages in Chromium, and prints a JSON list with a report on each.
// usage: node browser.mjs result|canvas URL...
//   result  waits for the promise in `window.result`.
//   canvas  waits until something is drawn on the page's canvas, and returns that image as a data: URL.
import { launch } from '../export/chromium.mjs';

const [script, ...urls] = process.argv.slice(2);
const TIMEOUT_MS = 200000;

/** Runs in the page, and makes WebGL canvases stay readable after they have been displayed. */
function preserveDrawingBuffers() {
  const { getContext } = HTMLCanvasElement.prototype;
  HTMLCanvasElement.prototype.getContext = function preserving(kind, options) {
    return getContext.call(this, kind, { ...options, preserveDrawingBuffer: true });
  };
}

/** Runs in the page, and returns its canvas as a data: URL once the centre pixel has been drawn. */
function drawnImage() {
  const canvas = document.querySelector('canvas');
  if (!canvas?.width || !canvas.height) return undefined;
  const context = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d', { willReadFrequently: true });
  context.drawImage(canvas, 0, 0);
  return context.getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data[3] > 0 && canvas.toDataURL();
}

const scripts = { result: () => window.result, canvas: drawnImage };

/** Opens a URL in a new tab, and returns the page's result, its errors, and any requests to other machines. */
async function visit(browser, url) {
  const report = { errors: [], externalRequests: [] };
  const tab = await browser.newPage({ viewport: { width: 240, height: 240 } });
  tab.setDefaultTimeout(TIMEOUT_MS);
  tab.on('console', (message) => message.type() === 'error' && report.errors.push(message.text()));
  tab.on('request', (request) => /^(blob:|data:|http:\/\/127\.0\.0\.1:)/.test(request.url()) || report.externalRequests.push(request.url()));
  const crashed = new Promise((_, reject) => { tab.on('pageerror', reject); });
  const read = async () => {
    await tab.addInitScript(preserveDrawingBuffers);
    await tab.goto(url);
    // waitForFunction() would need 'unsafe-eval' in the page's Content Security Policy.
    for (const deadline = Date.now() + TIMEOUT_MS; Date.now() < deadline; await tab.waitForTimeout(200)) {
      const result = await tab.evaluate(scripts[script]);
      if (result) return result;
    }
    throw new Error('the page gave no result');
  };
  report.result = await Promise.race([crashed, read()]).catch((error) => { report.errors.push(String(error)); });
  await tab.close();
  return report;
}

const browser = await launch();
try {
  const reports = [];
  for (const url of urls) reports.push(await visit(browser, url));
  console.log(JSON.stringify(reports));
} finally {
  await browser.close();
}
