// Runs a scenario on the design page in Chromium, and prints the observations as JSON. Downloads are saved in OUT.
// usage: node page.mjs SITE SCENARIO OUT
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { launch, serve } from '../export/chromium.mjs';

const [site, scenario, out] = process.argv.slice(2);
// The page's controls include #felt (the felt's colour), #text (a name to print), #ink (its colour), #view (the canvas)
// and the #save- buttons, of which #save-shot downloads an image.
const PHONE = { viewport: { width: 390, height: 700 }, hasTouch: true, isMobile: true };
const report = { errors: [], externalRequests: [] };
let isWorkerMissing = false;
const { origin, server } = await serve((path) => join(site, isWorkerMissing && path === '/worker.js' ? 'missing' : path), () => {});
const browser = await launch();

/** Waits until the page has finished its work. While it is busy, its status line contains an ellipsis. */
async function waitUntilIdle(tab) {
  await tab.waitForFunction(() => !document.getElementById('status').textContent.includes('…'), null, { polling: 50 });
}

/** Opens the page in a new tab. Without WebGL nothing is baked, which makes the tests of the page's state quick. */
async function openTab(context, { webGl = true } = {}) {
  const tab = await context.newPage();
  tab.setDefaultTimeout(200000);
  tab.on('pageerror', (error) => report.errors.push(String(error)));
  tab.on('console', (message) => message.type() === 'error' && !isWorkerMissing && report.errors.push(message.text()));
  tab.on('request', (request) => new RegExp(`^(blob:|data:|${origin})`).test(request.url()) || report.externalRequests.push(request.url()));
  if (!webGl) {
    await tab.addInitScript(() => {
      const { getContext } = HTMLCanvasElement.prototype;
      HTMLCanvasElement.prototype.getContext = function withoutWebGl(kind, ...rest) { return kind === 'webgl2' ? null : getContext.call(this, kind, ...rest); };
    });
  }
  await tab.goto(`${origin}/index.html`);
  await waitUntilIdle(tab);
  return tab;
}

const openPage = async (options, features) => openTab(await browser.newContext(options), features);

/** Calls `start`, saves the download that it triggers in OUT, and returns the file's path. */
async function saveDownload(tab, start, name) {
  const [file] = await Promise.all([tab.waitForEvent('download'), start()]);
  const path = join(out, name ?? file.suggestedFilename());
  await file.saveAs(path);
  await waitUntilIdle(tab);
  return path;
}

const download = (tab, button, name) => saveDownload(tab, () => tab.press(button, 'Enter'), name);
const downloadConfig = async (tab) => JSON.parse(await readFile(await download(tab, '#save-config', 'scratch.json'), 'utf8'));
// Returns the text of the page's error messages.
const problem = async (tab) => (await tab.locator('#problem p').allTextContents()).join('\n');

/** Selects files from OUT in a file input. */
async function chooseFiles(tab, chooser, ...names) {
  await tab.setInputFiles(chooser, names.map((name) => join(out, name)));
  await waitUntilIdle(tab);
}

/** Returns a function that sends touch events. Positions are in pixels from where a new logo appears on a phone. */
async function touchSender(tab) {
  const { x, y, width, height } = await tab.locator('#view').boundingBox();
  const session = await tab.context().newCDPSession(tab);
  return (type, ...points) => session.send('Input.dispatchTouchEvent', {
    type,
    touchPoints: points.map(([dx, dy], id) => ({ id, x: x + width / 2 + 20 + dx, y: y + 0.36 * height + dy })),
  });
}

const scenarios = {
  /** Designs a ball on a phone, pinching and dragging its logo, and downloads the results. */
  async downloads() {
    const tab = await openPage(PHONE);
    await chooseFiles(tab, '#logo-file', 'logo.svg');
    // The name looks like HTML. `markup`, below, counts any elements that it wrongly creates.
    await tab.fill('#text', '<i>Zoë"');
    await tab.fill('#felt', '#ff80c0');
    for (let i = 0; i < 2; i += 1) await tab.press('#wear', 'PageUp');
    const before = await downloadConfig(tab);

    const touch = await touchSender(tab);
    await touch('touchStart', [0, 0]);
    await touch('touchStart', [0, 0], [40, 0]);
    await touch('touchMove', [-5, 0], [45, 0]);
    await touch('touchEnd');
    const pinched = await downloadConfig(tab);
    await tab.tap('#undo');
    await touch('touchStart', [0, 0]);
    for (const step of [1, 2, 3]) await touch('touchMove', [-10 * step, -3 * step]);
    await touch('touchEnd');

    await tab.selectOption('#texture-engine', 'unreal');
    for (const button of ['config', 'shot', 'maps', 'usdz']) await download(tab, `#save-${button}`);
    const overflows = await tab.evaluate(() => [document.documentElement, document.getElementById('controls')].some((box) => box.scrollWidth > box.clientWidth));
    return { before, pinched, overflows, markup: await tab.locator('b, i').count() };
  },

  /** Prints a name with kana and an emoji, and downloads the config, the image and the .glb file. */
  async foreignName() {
    const tab = await openPage({ viewport: { width: 700, height: 330 } });
    await tab.fill('#text', 'さくら🟥');
    await tab.fill('#ink', '#0020c0');
    for (const button of ['config', 'shot']) await download(tab, `#save-${button}`);

    // When the quicker of two downloads finishes, the status line must go on showing the slower one.
    const glb = tab.waitForEvent('download', (file) => file.suggestedFilename() === 'ball.glb');
    await tab.press('#save-glb', 'Enter');
    await Promise.all([tab.waitForEvent('download'), tab.press('#save-config', 'Enter')]);
    const meanwhile = { status: await tab.textContent('#status'), hasProgress: await tab.isVisible('#progress') };
    await (await glb).saveAs(join(out, 'ball.glb'));
    await waitUntilIdle(tab);
    return { meanwhile, hasProgress: await tab.isVisible('#progress') };
  },

  /** Edits the design while the printed side faces away, and then loses the WebGL context. */
  async hiddenSides() {
    const tab = await openPage({ viewport: { width: 720, height: 300 } });
    for (const [name, edit] of [['name', () => tab.fill('#text', 'MMM')], ['swatch', () => tab.selectOption('#preset', 'baize')]]) {
      // Nine presses turn the printed side away.
      for (let i = 0; i < 9; i += 1) await tab.press('#view', 'ArrowLeft');
      await edit();
      await waitUntilIdle(tab);
      await tab.waitForTimeout(500); // The view takes 300 ms to rotate.
      await tab.evaluate(() => new Promise((resolve) => { requestAnimationFrame(() => requestAnimationFrame(resolve)); }));
      await tab.locator('#view').screenshot({ path: join(out, `${name}.png`) });
    }
    await tab.evaluate(() => document.getElementById('view').getContext('webgl2').getExtension('WEBGL_lose_context').loseContext());
    let downloads = 0;
    tab.on('download', () => { downloads += 1; });
    await tab.press('#save-shot', 'Enter');
    await waitUntilIdle(tab);
    return { downloads, problem: await problem(tab) };
  },

  /** Changes the preset and the colour, and starts a download, all in the same JavaScript task. */
  async editsAtOnce() {
    const tab = await openPage({}, { webGl: false });
    const path = await saveDownload(tab, () => tab.evaluate(() => {
      for (const [id, value] of [['preset', 'baize'], ['felt', '#102030']]) {
        const control = Object.assign(document.getElementById(id), { value });
        for (const type of ['input', 'change']) control.dispatchEvent(new Event(type));
      }
      document.getElementById('save-config').click();
    }));
    return { config: JSON.parse(await readFile(path, 'utf8')), status: await tab.textContent('#status') };
  },

  /** Enters long, oversized and invisible names and an invalid logo, and records the page's messages. */
  async names() {
    const tab = await openPage({}, { webGl: false });
    await tab.fill('#text', 'Alexandra');
    const widths = [(await downloadConfig(tab)).decals[0].widthMm];
    for (let i = 0; i < 2; i += 1) {
      // The first slider in the name's controls sets its size.
      await tab.press('#name [type=range] >> nth=0', 'PageUp');
      widths.push((await downloadConfig(tab)).decals[0].widthMm);
    }
    // Each of these emoji is several code points, but must count as one character.
    await tab.fill('#text', '👩‍👩‍👧'.repeat(45));
    const limit = await tab.locator('#name').innerText();
    // A zero-width space prints nothing.
    await tab.fill('#text', '\u200b');
    await waitUntilIdle(tab);
    const problems = [await problem(tab)];
    await tab.fill('#text', 'Al');
    await waitUntilIdle(tab);
    problems.push(await problem(tab));
    // The file is not an image, and its name must appear as plain text in the message.
    await tab.setInputFiles('#logo-file', { name: '<b>x.png', mimeType: 'image/png', buffer: Buffer.from('no picture') });
    await waitUntilIdle(tab);
    problems.push(await problem(tab));
    await tab.click('.dismiss');
    problems.push(await problem(tab));
    return { widths, limit, problems };
  },

  /** Returns the logo's image for each way of removing its background. */
  async backgrounds() {
    const tab = await openPage({}, { webGl: false });
    await chooseFiles(tab, '#logo-file', 'badge.jpg');
    const images = { default: (await downloadConfig(tab)).decals[0].image };
    for (const choice of ['outside', 'keep']) {
      await tab.selectOption('#background', choice);
      images[choice] = (await downloadConfig(tab)).decals[0].image;
    }
    return images;
  },

  /** Discards a design in three ways and undoes each, and then opens a good config and a broken one. */
  async undoAndFiles() {
    const tab = await openPage({}, { webGl: false });
    // The preset list has the entry "Your file" while the design comes from an opened config.
    const fileEntries = () => tab.locator('#preset option', { hasText: 'Your file' }).count();
    await chooseFiles(tab, '#logo-file', 'logo.svg');
    await tab.locator('#text').pressSequentially('Mia 🎾');
    await tab.fill('#felt', '#ff80c0');
    await download(tab, '#save-config');
    const entries = [await fileEntries()];
    const undone = [];
    for (const discard of [() => tab.selectOption('#preset', 'worn'), () => chooseFiles(tab, '#open-file', 'text.json'), () => tab.click('#reset')]) {
      await discard();
      entries.push(await fileEntries());
      const changed = { config: await downloadConfig(tab), text: await tab.inputValue('#text') };
      await tab.keyboard.press('Control+Z');
      undone.push({ changed, config: await downloadConfig(tab) });
    }
    await tab.click('#redo');
    const redoneText = await tab.inputValue('#text');
    await chooseFiles(tab, '#open-file', 'ball.json');
    const reopened = { config: await downloadConfig(tab), text: await tab.inputValue('#text') };
    await chooseFiles(tab, '#open-file', 'lost-image.json');
    const refused = { problem: await problem(tab), config: await downloadConfig(tab) };
    return { entries, undone, redoneText, reopened, refused };
  },

  /** Edits the design in a second tab, and undoes that edit in the first. */
  async twoTabs() {
    const context = await browser.newContext();
    const first = await openTab(context, { webGl: false });
    await first.fill('#text', 'First');
    const second = await openTab(context, { webGl: false });
    await second.fill('#text', 'Second');
    await first.waitForFunction(() => document.getElementById('text').value === 'Second');
    const notice = await problem(first);
    await first.click('#undo');
    return { notice, undone: await first.inputValue('#text') };
  },

  /** Reloads the page while its worker script is missing, and then retries. */
  async failedReload() {
    const tab = await openPage({}, { webGl: false });
    await tab.fill('#text', 'Kept');
    await tab.fill('#felt', '#ff80c0');
    const before = await downloadConfig(tab);
    isWorkerMissing = true;
    await tab.reload();
    await waitUntilIdle(tab);
    const failure = await problem(tab);
    isWorkerMissing = false;
    while (await tab.locator('.retry').count() > 0) await tab.click('.retry >> nth=0');
    const retried = await downloadConfig(tab);
    await tab.reload();
    await waitUntilIdle(tab);
    return { before, failure, retried, reloaded: await downloadConfig(tab) };
  },

  /** Loads the page with a design that an earlier release left in localStorage. */
  async savedByRelease() {
    const tab = await openPage({}, { webGl: false });
    await tab.evaluate((saved) => localStorage.setItem('feltbake design', saved), await readFile(join(out, 'saved.json'), 'utf8'));
    await tab.reload();
    await waitUntilIdle(tab);
    return { config: await downloadConfig(tab), text: await tab.inputValue('#text') };
  },

  /** Takes the manual's screenshots. */
  async manualScreenshots() {
    const tab = await openPage({ viewport: { width: 1060, height: 720 } });
    await tab.fill('#text', 'Zoë');
    await tab.fill('#felt', '#ff8ab8');
    await download(tab, '#save-config');
    await tab.evaluate(() => document.getElementById('controls').scrollTo(0, 0));
    await tab.screenshot({ path: join(out, 'desktop.png') });
    await tab.setViewportSize({ width: 380, height: 720 });
    await tab.evaluate(() => new Promise((resolve) => { requestAnimationFrame(() => requestAnimationFrame(resolve)); }));
    await tab.screenshot({ path: join(out, 'phone.png') });
  },
};

try {
  report.result = await scenarios[scenario]();
  console.log(JSON.stringify(report));
} finally {
  await browser.close();
  server.close();
}
