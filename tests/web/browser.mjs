// Drives a built site in Chromium. usage: node browser.mjs FOLDER SCRIPT OUT; it prints the script's result as JSON.
import { join } from 'node:path';
import { launch, serve } from '../engines/chromium.mjs';

const [folder, script, out] = process.argv.slice(2);
const report = { errors: [], fetched: {}, elsewhere: [] };
const { origin, server } = await serve((path) => join(folder, path), (path, body) => { report.fetched[path] = body.length; });
const browser = await launch();

async function open(path, options, before) {
  const tab = await browser.newPage(options);
  tab.setDefaultTimeout(200000);
  tab.on('pageerror', (error) => report.errors.push(String(error)));
  tab.on('console', (message) => message.type() === 'error' && report.errors.push(message.text()));
  tab.on('request', (request) => new RegExp(`^(blob:|data:|${origin})`).test(request.url()) || report.elsewhere.push(request.url()));
  if (before) await tab.addInitScript(before);
  await tab.goto(`${origin}/${path}`);
  return tab;
}

const settled = async (tab) => {
  await tab.waitForFunction(() => !document.getElementById('status').textContent.includes('…'));
  await tab.evaluate(() => new Promise((resolve) => { requestAnimationFrame(() => requestAnimationFrame(resolve)); }));
};

async function download(tab, button, name) {
  const [file] = await Promise.all([tab.waitForEvent('download'), tab.focus(button).then(() => tab.keyboard.press('Enter'))]);
  await file.saveAs(join(out, name ?? file.suggestedFilename()));
  await settled(tab);
}

const scripts = {
  /** A page whose `window.result` is a promise. */
  async result() {
    const tab = await open('index.html', { viewport: { width: 200, height: 200 } });
    await tab.waitForFunction('window.result !== undefined');
    return tab.evaluate('window.result');
  },

  async design() {
    const tab = await open('index.html', { viewport: { width: 390, height: 700 }, hasTouch: true, isMobile: true });
    await settled(tab);
    await tab.setInputFiles('#logo-file', { name: '<b>x.png', mimeType: 'image/png', buffer: Buffer.from('no picture') });
    await settled(tab);
    const refusal = await tab.textContent('#problem');
    await tab.setInputFiles('#logo-file', join(out, 'logo.svg'));
    await tab.waitForSelector('#remove-logo');
    await tab.fill('#text', '<i>Zoë"');
    await tab.fill('#felt', '#ff80c0');
    await tab.focus('#wear');
    for (let i = 0; i < 2; i += 1) await tab.keyboard.press('PageUp');
    await download(tab, '#save-config', 'before.json');

    // A finger takes the logo, which is a little above the ball's middle, up and to the left.
    const { x, y, width, height } = await tab.locator('#view').boundingBox();
    const touch = await tab.context().newCDPSession(tab);
    const at = (step) => [{ x: x + width / 2 + 20 - 10 * step, y: y + 0.36 * height - 3 * step }];
    await touch.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: at(0) });
    for (const step of [1, 2, 3]) await touch.send('Input.dispatchTouchEvent', { type: 'touchMove', touchPoints: at(step) });
    await touch.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
    await settled(tab);
    for (const button of ['config', 'shot', 'glb', 'maps']) await download(tab, `#save-${button}`);
    await tab.screenshot({ path: join(out, 'phone.png') });
    const overflows = await tab.evaluate(() => [document.documentElement, document.getElementById('controls')].some((box) => box.scrollWidth > box.clientWidth));

    await tab.reload();
    await settled(tab);
    await download(tab, '#save-config', 'reloaded.json');
    tab.on('dialog', (dialog) => dialog.accept());
    await tab.tap('#reset');
    await tab.waitForFunction(() => document.getElementById('text').value === '');
    await tab.setInputFiles('#open-file', join(out, 'ball.json'));
    await tab.waitForFunction(() => document.getElementById('text').value !== '');
    await download(tab, '#save-config', 'reopened.json');
    return { refusal, overflows, markup: await tab.locator('b, i').count() };
  },

  /** For the manual. */
  async pictures() {
    const tab = await open('index.html', { viewport: { width: 1060, height: 720 } });
    await settled(tab);
    await tab.fill('#text', 'Zoë');
    await tab.fill('#felt', '#ff8ab8');
    await download(tab, '#save-config');
    await tab.evaluate(() => document.getElementById('controls').scrollTo(0, 0));
    await tab.screenshot({ path: join(out, 'desktop.png') });
    await tab.setViewportSize({ width: 380, height: 720 });
    await settled(tab);
    await tab.screenshot({ path: join(out, 'phone.png') });
  },

  async withoutWebGl() {
    const tab = await open('index.html', {}, () => {
      const { getContext } = HTMLCanvasElement.prototype;
      HTMLCanvasElement.prototype.getContext = function context(kind, ...rest) { return kind === 'webgl2' ? null : getContext.call(this, kind, ...rest); };
    });
    await settled(tab);
    await download(tab, '#save-config');
    return tab.textContent('#status');
  },
};

try {
  report.result = await scripts[script]();
  console.log(JSON.stringify(report));
} finally {
  await browser.close();
  server.close();
}
