// Connects the page's parts: the design in the store, the controls and the preview that show it, and files in and out.
//
// A design is the user's choice of preset, colours, wear, logo and name (see design.js).
import { bakeGlb, bakeTextures, bakeUsd, presets } from 'feltbake';
import { Activity, byId } from './activity.js';
import { Controls } from './controls.js';
import { configOf, derive } from './derive.js';
import { withPrint } from './design.js';
import { openDesign } from './design_file.js';
import { listenForGestures } from './gestures.js';
import { readLogo } from './logo.js';
import { Preview } from './preview.js';
import { Stage } from './stage.js';
import { Store } from './store.js';
import { usdzOf, zipOf } from './zip.js';

// The Activity shows running tasks and error messages, and the Store holds the design and its undo history.
const activity = new Activity();
const store = new Store(activity, refresh);
const controls = new Controls(store);
const preview = startPreview();
/** Settles when every file that the user has chosen so far has been read. */
let filesRead = Promise.resolve();

// Starts the 3D view and returns its Preview, or returns undefined if the browser has no WebGL 2.
function startPreview() {
  const canvas = /** @type {HTMLCanvasElement} */ (document.getElementById('view'));
  const context = canvas.getContext('webgl2', { antialias: false });
  if (!context) {
    byId('save-shot').hidden = canvas.hidden = true;
    activity.idleText = 'This browser has no WebGL 2, so the ball cannot be shown. You can still design it, and download everything but its picture.';
    return undefined;
  }
  activity.idleText = 'Drag the ball to turn it.';
  canvas.addEventListener('webglcontextlost', () => activity.report('graphics', 'The browser has stopped this page\'s graphics. Reload the page if the ball does not come back.'));
  canvas.addEventListener('webglcontextrestored', () => activity.dismiss('graphics'));
  // The Stage is the three.js view, and the Preview keeps its ball in step with the design.
  const stage = new Stage(canvas, context);
  const started = new Preview(stage, activity);
  listenForGestures(stage, store, () => started.prints);
  return started;
}

/** Shows the current design. A result is dropped if the design has changed while it was being derived. */
function refresh() {
  const { design } = store;
  controls.showDesign();
  activity.run({ topic: 'design', label: 'Making the ball', retry: refresh }, async () => {
    try {
      // derive() makes the config, and the images of the logo and the name.
      const derived = await derive(design);
      if (design !== store.design) return;
      controls.showDerived(derived);
      preview?.show(derived);
    } catch (error) {
      if (design === store.design) throw error;
    }
  });
}

function loadPresets() {
  activity.run({ topic: 'presets', label: 'Listing the presets', retry: loadPresets }, async () => { controls.presets = await presets(); });
}

/**
 * Reads files that the user has chosen or dropped into the design, after any that are still being read.
 * @param {File[]} files Either a logo, or a design together with the images that it names.
 */
function openFiles(files) {
  const config = files.find(({ name }) => /\.json$/i.test(name));
  if (files.length === 0) return;
  const earlier = filesRead;
  filesRead = activity.run({ topic: 'file', label: `Reading ${(config ?? files[0]).name}` }, async () => {
    await earlier;
    if (config) return store.edit(await openDesign(config, files.filter((file) => file !== config)));
    const logo = await readLogo(files[0]);
    return store.edit(withPrint(store.design, 'logo', logo));
  });
}

/**
 * Makes a button download the file that `make` builds from the current design.
 * @param {string} buttonId
 * @param {string} fileName
 * @param {(design: import('./design.js').Design, onProgress: import('./activity.js').ProgressListener) => Promise<BlobPart>} make
 */
function offerDownload(buttonId, fileName, make) {
  const button = byId(buttonId);
  button.onclick = async () => {
    // Unlike `disabled`, this attribute leaves the keyboard's focus on the button.
    if (button.getAttribute('aria-disabled')) return;
    button.setAttribute('aria-disabled', 'true');
    await activity.run({ topic: 'download', label: `Making ${fileName}` }, async (onProgress) => {
      await filesRead;
      const href = URL.createObjectURL(new Blob([await make(store.design, onProgress)], { type: 'application/octet-stream' }));
      Object.assign(document.createElement('a'), { href, download: fileName }).click();
      // The browser gets a minute to start the download.
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    });
    button.removeAttribute('aria-disabled');
  };
}

for (const [button, chooser] of [['choose-logo', 'logo-file'], ['open', 'open-file']].map((ids) => ids.map(byId))) {
  button.onclick = () => chooser.click();
  chooser.onchange = () => {
    openFiles([...chooser.files ?? []]);
    chooser.value = '';
  };
}
document.ondragover = (event) => event.preventDefault();
document.ondrop = (event) => {
  event.preventDefault();
  openFiles([...event.dataTransfer?.files ?? []]);
};

offerDownload('save-config', 'ball.json', async (design) => `${JSON.stringify(await configOf(design), null, 2)}\n`);
offerDownload('save-glb', 'ball.glb', async (design, onProgress) => /** @type {BlobPart} */ (await bakeGlb(await configOf(design), { onProgress })));
offerDownload('save-usdz', 'ball.usdz', async (design, onProgress) => usdzOf(await bakeUsd(await configOf(design), { onProgress })));
offerDownload('save-maps', 'ball-textures.zip', async (design, onProgress) => {
  const engine = /** @type {'unity' | 'unreal' | 'gltf'} */ (byId('texture-engine').value);
  return zipOf(await bakeTextures(await configOf(design), { for: engine, onProgress }));
});
if (preview) {
  offerDownload('save-shot', 'ball.png', async (design) => {
    const derived = await derive(design);
    if (design === store.design) preview.show(derived);
    return preview.screenshot();
  });
}
refresh();
loadPresets();
