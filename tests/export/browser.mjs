// Serves a folder to one headless Chromium, and runs jobs in it. Each job is a line of JSON on stdin, and its report is
// a line of JSON on stdout. If PAGE is given, the script only takes a screenshot of that page.
// usage: node browser.mjs FOLDER [PAGE SCREENSHOT.png]
//
// The job {module, call, args, three} calls a function of a module in pages/, using the npm package `three` as
// three.js. Consecutive jobs share a tab, unless the later job sets `fresh`.
// The job {page, screenshot} opens a page of the folder, and takes a screenshot once the page's help text is gone.
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { launch, serve } from './chromium.mjs';

const tools = fileURLToPath(new URL('../node/', import.meta.url));
const here = fileURLToPath(new URL('.', import.meta.url));
// A job's `size` is the tab's side in pixels, and its `build` selects three.module.js or three.webgpu.js.
const [folder, onlyPage, onlyScreenshot] = process.argv.slice(2);
const TIMEOUT_MS = 300000;

/** Returns an empty page whose import map selects the three.js package and build that the query names. */
function blankPage(query) {
  const three = `/node_modules/${query.get('three')}`;
  const build = `${three}/build/three.${query.get('build')}.js`;
  const imports = { three: build, 'three/webgpu': build, 'three/addons/': `${three}/examples/jsm/` };
  return `<!doctype html><link rel="icon" href="data:,"><script type="importmap">${JSON.stringify({ imports })}</script><body style="margin: 0">`;
}

// The current job's errors, console messages and fetched file sizes are collected here.
let report = {};
// Returns whether a URL path belongs to the served folder.
const inFolder = (path) => !path.includes('/node_modules/') && !path.startsWith('/pages/');

/** Returns the file for a URL path, from the served folder, from pages/, or from the tests' npm packages. */
function fileOf(path) {
  if (inFolder(path)) return join(folder, path);
  if (path.startsWith('/pages/')) return join(here, path);
  return join(tools, path.slice(path.indexOf('/node_modules/')));
}

const { origin, server } = await serve(
  fileOf,
  (path, body) => { if (inFolder(path)) report.fetched[path] = body.length; },
  { '/blank.html': blankPage },
);
const browser = await launch();
let tab;
let fail; // Calling this rejects the current job.

/** Replaces the current tab with a new one that shows `page`. */
async function open(page, size = 480) {
  await tab?.close();
  tab = await browser.newPage({ viewport: { width: size, height: size } });
  tab.setDefaultTimeout(TIMEOUT_MS);
  tab.on('pageerror', (error) => fail(error));
  tab.on('console', (message) => {
    const isError = message.type() === 'error' || /GL_INVALID|WebGL: /.test(message.text());
    report[isError ? 'errors' : 'messages'].push(message.text().slice(0, 4000));
  });
  await tab.goto(`${origin}/${page}`);
}

/** Performs one job and returns its result. */
async function perform({ page, screenshot, size, module, call, args = [], three = 'three', build = 'module', fresh }) {
  if (page) {
    await open(page, size);
    // An exported page removes its help text once its script has started the scene.
    await tab.waitForFunction('!document.getElementById("help")');
    await tab.screenshot({ path: screenshot, omitBackground: true });
    return tab.title();
  }
  const blank = `blank.html?three=${three}&build=${build}&module=${module}`;
  if (fresh || tab?.url() !== `${origin}/${blank}`) await open(blank);
  return tab.evaluate(async (job) => (await import(`/pages/${job.module}.js`))[job.call](...job.args), { module, call, args });
}

/** Performs one job with a time limit, and prints its report. */
async function run(job) {
  report = { errors: [], messages: [], fetched: {} };
  const failed = new Promise((_, reject) => { fail = reject; });
  const timer = setTimeout(() => fail(new Error('timed out')), TIMEOUT_MS);
  report.result = await Promise.race([failed, perform(job)]).catch((error) => { report.errors.push(String(error)); });
  clearTimeout(timer);
  console.log(JSON.stringify(report));
}

try {
  if (onlyPage) {
    await run({ page: onlyPage, screenshot: onlyScreenshot });
    process.exitCode = Number(report.errors.length > 0);
  } else {
    for await (const line of createInterface({ input: process.stdin })) await run(JSON.parse(line));
  }
} finally {
  await browser.close();
  server.close();
}
