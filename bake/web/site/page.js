// Ties the controls to the design, and the design to the ball and the downloads.
import { bake, bakeGlb, presets } from 'feltbake';
import { fromConfig, fromPreset, keep, recall, wholeConfig } from './design.js';
import { readLogo, urlOf } from './logo.js';
import { zipOfMaps } from './map_files.js';
import { Preview } from './preview.js';
import { Stage } from './stage.js';

/** @typedef {import('./design.js').Design} Design */

const HINT = 'Drag the ball to turn it.';
const NO_WEBGL = 'This browser has no WebGL 2, so the ball cannot be shown. You can still design it, and download all but its picture.';
/** A new logo fits a square this wide. */
const LOGO_MM = 24;
/** The key that each print's size slider moves, and its range. */
const SIZES = /** @type {const} */ ({ logo: ['widthMm', 3, 70], name: ['heightMm', 2, 16] });

const byId = (/** @type {string} */ id) => /** @type {HTMLInputElement} */ (document.getElementById(id));
const hexOf = (/** @type {string | number[]} */ color) => (typeof color === 'string' ? color : `#${color.map((share) => Math.round(255 * share).toString(16).padStart(2, '0')).join('')}`);

/** @type {Design} */
let design;
/** @type {Stage | undefined} */
let stage;
try {
  stage = new Stage(/** @type {any} */ (byId('view')), () => changed());
} catch {
  byId('save-shot').hidden = byId('view').hidden = true;
}
const preview = stage && new Preview(stage);
/** @type {Map<string, string>} By preset. */
const descriptions = new Map();
/** The latest bake of the ball on the stage. */
let shown = Promise.resolve();
let latestTask = 0;

/** @param {string} text */
function complain(text) {
  Object.assign(byId('problem'), { textContent: text, hidden: !text });
}

/**
 * Says what is going on while `task` runs, and why if it fails.
 * @param {string} doing
 * @param {(onProgress: (share: number) => void) => Promise<unknown>} task
 */
async function attempt(doing, task) {
  const number = ++latestTask;
  complain('');
  byId('status').textContent = `${doing}…`;
  try {
    await task((value) => Object.assign(byId('progress'), { value, hidden: false }));
  } catch (error) {
    const { name, message } = /** @type {Error} */ (error);
    if (name !== 'AbortError') complain(`${doing} failed: ${message}`);
  }
  if (number !== latestTask) return;
  byId('progress').hidden = true;
  byId('status').textContent = stage ? HINT : NO_WEBGL;
}

/** Sets every control from the design. */
function fillControls() {
  const { preset, base: { felt, seam, wear, decals }, keepsOwnPrint, logo, name } = design;
  const values = { preset, felt: hexOf(felt.color), back: hexOf(felt.backColor ?? felt.color), seam: hexOf(seam.color), wear: wear.amount, text: name.text, ink: name.color };
  for (const [id, value] of Object.entries(values)) if (byId(id).value !== String(value)) byId(id).value = value;
  byId('about').textContent = descriptions.get(preset) ?? '';
  for (const id of ['back', 'seam']) /** @type {HTMLElement} */ (byId(id).parentElement).hidden = design.base.mapping === 'tile';
  byId('own-print-row').hidden = decals.length === 0;
  byId('own-print').checked = keepsOwnPrint;
  byId('remove-logo').hidden = !logo.image;
  for (const id of /** @type {const} */ (['logo', 'name'])) {
    const placing = /** @type {HTMLElement} */ (byId(id).querySelector('.placing'));
    placing.hidden = !(design[id].image || design[id].text);
    for (const slider of placing.querySelectorAll('input')) slider.value = design[id][slider.name];
  }
}

/** After any change to the design. */
function changed() {
  fillControls();
  preview?.update(design).catch((error) => complain(`The print cannot be shown: ${error.message}`));
  try {
    keep(design);
  } catch {
    complain('This browser will not keep your work, so download the design before you leave.');
  }
}

/**
 * Bakes a design, and takes it once its draft has shown that it is a good one.
 * @param {Design} wanted
 * @param {(share: number) => void} onProgress
 */
function take(wanted, onProgress) {
  const onDraft = () => {
    design = wanted;
    byId('controls').inert = false;
    changed();
  };
  const baked = preview?.bake(wanted, { onDraft, onProgress }) ?? Promise.resolve(onDraft());
  shown = baked.catch(() => {});
  return baked;
}

/** @param {() => Promise<Design>} make */
const rebake = (make) => attempt('Making the ball', async (onProgress) => take(await make(), onProgress));

/** A first print of the person's own takes the place of a preset's. */
function makeRoom() {
  if (!design.preset || !design.keepsOwnPrint || design.base.decals.length === 0 || design.logo.image || design.name.text) return;
  design.keepsOwnPrint = false;
  rebake(async () => design);
}

/** @param {File[]} files A logo, or a design with any pictures that it names. */
function open(files) {
  const config = files.find(({ name }) => /\.json$/i.test(name));
  if (config) {
    return attempt(`Opening ${config.name}`, async (onProgress) => {
      const pictures = await Promise.all(files.map(async (file) => /** @type {const} */ ([file.name, await urlOf(file)])));
      await take(await fromConfig(await config.text(), new Map(pictures)), onProgress);
    });
  }
  return files[0] && attempt(`Reading ${files[0].name}`, async () => {
    const { url, tallness } = await readLogo(files[0]);
    makeRoom();
    Object.assign(design.logo, { image: url, widthMm: LOGO_MM / Math.max(tallness, 0.7) });
    changed();
  });
}

/**
 * @param {string} id
 * @param {string} name Of the file.
 * @param {(onProgress: (share: number) => void) => Promise<BlobPart>} make
 */
function offer(id, name, make) {
  byId(id).onclick = async () => {
    if (byId(id).ariaDisabled === 'true') return;
    byId(id).ariaDisabled = 'true';
    await attempt(`Making ${name}`, async (onProgress) => {
      const href = URL.createObjectURL(new Blob([await make(onProgress)], { type: 'application/octet-stream' }));
      Object.assign(document.createElement('a'), { href, download: name }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    });
    byId(id).ariaDisabled = 'false';
  };
}

/**
 * @param {HTMLInputElement} control
 * @param {(value: string) => unknown} edit
 */
function onInput(control, edit) {
  control.oninput = () => {
    edit(control.value);
    changed();
  };
}

onInput(byId('felt'), (color) => Object.assign(design.base.felt, { color }));
onInput(byId('back'), (backColor) => Object.assign(design.base.felt, { backColor }));
onInput(byId('seam'), (color) => Object.assign(design.base.seam, { color }));
onInput(byId('wear'), (amount) => Object.assign(design.base.wear, { amount: Number(amount) }));
onInput(byId('ink'), (color) => Object.assign(design.name, { color }));
onInput(byId('text'), (text) => {
  makeRoom();
  design.name.text = text;
});
for (const id of /** @type {const} */ (['logo', 'name'])) {
  byId(id).append(/** @type {any} */ (byId('placing')).content.cloneNode(true));
  const sliders = [.../** @type {HTMLElement} */ (byId(id).lastElementChild).querySelectorAll('input')];
  const [name, min, max] = SIZES[id];
  Object.assign(sliders[0], { name, min, max });
  for (const slider of sliders) onInput(slider, (value) => { design[id][slider.name] = Number(value); });
}
byId('preset').onchange = () => rebake(() => fromPreset(byId('preset').value, design));
byId('own-print').onchange = () => rebake(async () => Object.assign(design, { keepsOwnPrint: byId('own-print').checked }));
byId('reset').onclick = () => {
  if ((design.logo.image || design.name.text) && !confirm('Take your logo and name off, and start again?')) return;
  stage?.faceFront();
  rebake(() => fromPreset('tennis'));
};
byId('remove-logo').onclick = () => {
  design.logo.image = '';
  byId('choose-logo').focus();
  changed();
};
for (const [button, chooser] of [['choose-logo', 'logo-file'], ['open', 'open-file']].map((ids) => ids.map(byId))) {
  button.onclick = () => chooser.click();
  chooser.onchange = () => {
    open([...chooser.files ?? []]);
    chooser.value = '';
  };
}
byId('controls').onsubmit = document.ondragover = (/** @type {Event} */ event) => event.preventDefault();
document.ondrop = (event) => {
  event.preventDefault();
  if (design) open([...event.dataTransfer?.files ?? []]);
};

offer('save-shot', 'ball.png', () => shown.then(() => /** @type {Stage} */ (stage).shoot()));
offer('save-config', 'ball.json', async () => `${JSON.stringify(wholeConfig(design), null, 2)}\n`);
offer('save-glb', 'ball.glb', async (onProgress) => /** @type {BlobPart} */ (await bakeGlb(wholeConfig(design), { onProgress })));
offer('save-maps', 'ball-maps.zip', async (onProgress) => zipOfMaps(await bake(wholeConfig(design), { strands: false, onProgress })));

rebake(async () => {
  const [all, kept] = await Promise.all([presets(), recall()]);
  for (const { name, description } of all) descriptions.set(name, description.split(';')[0]);
  const names = [...descriptions.keys()].sort((a, b) => Number(b === 'tennis') - Number(a === 'tennis'));
  byId('preset').append(Object.assign(new Option('Your file', ''), { hidden: true }), ...names.map((name) => new Option(name[0].toUpperCase() + name.slice(1), name)));
  return kept;
});
