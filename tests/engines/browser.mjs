// Opens a page of a served folder in headless Chromium, and prints what happened as JSON.
// usage: node browser.mjs FOLDER PAGE SCREENSHOT.png
// The page is done when window.result is set or, for the example, when its help text is gone.
import { execFileSync } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const tools = fileURLToPath(new URL('../node/', import.meta.url));
const here = fileURLToPath(new URL('.', import.meta.url));
const { chromium } = createRequire(tools)('playwright-core');
const [folder, page, screenshot] = process.argv.slice(2);
const types = { '.html': 'text/html', '.js': 'text/javascript' };

const server = createServer(async (request, response) => {
  const path = decodeURIComponent(new URL(request.url, 'http://localhost').pathname);
  const modules = path.indexOf('/node_modules/');
  const file = modules >= 0 ? join(tools, path.slice(modules)) : join(path.startsWith('/scene.') ? here : folder, path);
  const body = await readFile(file).catch(() => null);
  response.writeHead(body ? 200 : 404, { 'content-type': types[extname(file)] ?? 'application/octet-stream' });
  response.end(body);
});
await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? execFileSync('sh', ['-c', 'command -v chromium || command -v chromium-browser']).toString().trim(),
  args: ['--use-angle=swiftshader', '--enable-unsafe-swiftshader', '--disable-quic', '--disable-background-networking', '--disable-component-update'],
});
try {
  const tab = await browser.newPage({ viewport: { width: 480, height: 480 } });
  tab.setDefaultTimeout(240000);
  const errors = [];
  const failed = new Promise((resolve) => tab.on('pageerror', (error) => resolve(errors.push(String(error)))));
  tab.on('console', (message) => {
    if (message.type() === 'error' || /GL_INVALID|WebGL: /.test(message.text())) errors.push(message.text());
  });
  await tab.goto(`http://127.0.0.1:${server.address().port}/${page}`);
  await Promise.race([failed, tab.waitForFunction('window.result || !document.getElementById("help")')]);
  await tab.screenshot({ path: screenshot, omitBackground: true });
  console.log(JSON.stringify({ errors, title: await tab.title(), result: await tab.evaluate('window.result') }));
} finally {
  await browser.close();
  server.close();
}
