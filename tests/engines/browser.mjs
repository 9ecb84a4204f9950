// Serves a folder to one headless Chromium, and runs jobs in it: one line of JSON in, one out.
// usage: node browser.mjs FOLDER [PAGE SCREENSHOT.png]
//
// A job {module, call, args, three} calls a function of a module in pages/, under that package of
// three.js; its tab stays for the next job, unless that says `fresh`. A job {page, screenshot} opens
// a page of the folder, and waits until its help text is gone.
import { execFileSync } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { extname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

const tools = fileURLToPath(new URL('../node/', import.meta.url));
const here = fileURLToPath(new URL('.', import.meta.url));
const { chromium } = createRequire(tools)('playwright-core');
const [folder, onlyPage, onlyScreenshot] = process.argv.slice(2);
const types = { '.html': 'text/html', '.js': 'text/javascript', '.mjs': 'text/javascript', '.wasm': 'application/wasm' };
const TIMEOUT_MS = 300000;

function blankPage(query) {
  const three = `/node_modules/${query.get('three')}`;
  const build = `${three}/build/three.${query.get('build')}.js`;
  const imports = { three: build, 'three/webgpu': build, 'three/addons/': `${three}/examples/jsm/` };
  return `<!doctype html><link rel="icon" href="data:,"><script type="importmap">${JSON.stringify({ imports })}</script><body style="margin: 0">`;
}

let report = {};
const server = createServer(async (request, response) => {
  const url = new URL(request.url, 'http://localhost');
  const path = decodeURIComponent(url.pathname);
  const modules = path.indexOf('/node_modules/');
  const root = modules >= 0 ? tools : path.startsWith('/pages/') ? here : folder;
  const body = path === '/blank.html' ? blankPage(url.searchParams) : await readFile(join(root, path.slice(Math.max(modules, 0)))).catch(() => null);
  if (body && root === folder && path !== '/blank.html') report.fetched[path] = body.length;
  response.writeHead(body ? 200 : 404, { 'content-type': types[extname(path)] ?? 'application/octet-stream' });
  response.end(body);
});
await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
const origin = `http://127.0.0.1:${server.address().port}`;

// Mesa's llvmpipe is the quicker. Chromium's own SwiftShader is a second, independent driver.
const driver = process.env.FELTBAKE_DRIVER === 'swiftshader'
  ? ['--use-angle=swiftshader', '--enable-unsafe-swiftshader']
  : ['--use-angle=gl-egl', '--enable-gpu', '--ignore-gpu-blocklist'];
const browser = await chromium.launch({
  env: { ...process.env, EGL_PLATFORM: 'surfaceless', LIBGL_ALWAYS_SOFTWARE: '1' },
  executablePath: process.env.CHROMIUM ?? execFileSync('sh', ['-c', 'command -v chromium || command -v chromium-browser']).toString().trim(),
  args: [...driver, '--disable-quic', '--disable-background-networking',
    '--disable-component-update', '--no-proxy-server', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
});
let tab;
let fail;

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

async function perform({ page, screenshot, size, module, call, args = [], three = 'three', build = 'module', fresh }) {
  if (page) {
    await open(page, size);
    await tab.waitForFunction('!document.getElementById("help")');
    await tab.screenshot({ path: screenshot, omitBackground: true });
    return tab.title();
  }
  const blank = `blank.html?three=${three}&build=${build}&module=${module}`;
  if (fresh || tab?.url() !== `${origin}/${blank}`) await open(blank);
  return tab.evaluate(async (job) => (await import(`/pages/${job.module}.js`))[job.call](...job.args), { module, call, args });
}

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
