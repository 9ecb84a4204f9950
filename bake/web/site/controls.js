// The form beside the picture. Each control edits the design, and shows a value that is read back from the design.
// The finish is the colours and wear, `back` is the second of a ball's two panels, and the "own print" is the preset's
// decals.
//
// A design is the user's choice of preset, colours, wear, logo and name (see design.js). A print is the logo or the
// name, as an image on the felt.
import { byId, fromTemplate } from './activity.js';
import { MAX_NAME_CHARACTERS, charactersOf } from './derive.js';
import { DEFAULT_DESIGN, withFinish, withPreset, withPrint } from './design.js';

/** @typedef {import('./design.js').Design} Design */

// Each of these is both a key of the design and the id of that print's section of the form.
const PRINT_IDS = /** @type {const} */ (['logo', 'name']);
// This maps the id of each colour picker to the config key that it sets.
const COLOR_KEYS = { felt: 'felt.color', back: 'felt.backColor', seam: 'seam.color' };

/**
 * Returns a colour as "#rrggbb", which is the only form that a colour picker takes.
 * @param {string | number[]} color A resolved config gives a colour as "#rrggbb", or as three numbers from 0 to 1.
 */
function hexOf(color) {
  return typeof color === 'string' ? color : `#${color.map((value) => Math.round(255 * value).toString(16).padStart(2, '0')).join('')}`;
}

/**
 * Leaves an unchanged value alone, because an assignment would move the caret and interrupt an input method.
 * @param {HTMLInputElement} control
 * @param {string | number} value
 */
function setValue(control, value) {
  if (control.value !== String(value)) control.value = String(value);
}

// Returns the group of sliders that size and position a print. It is a panel of the form, and not of the ball.
/** @param {string} printId */
const placementPanel = (printId) => /** @type {HTMLElement} */ (byId(printId).querySelector('.placement'));

export class Controls {
  #store;
  /** @type {{name: string, description: string}[]} */
  #presets = [];
  /** @type {import('./derive.js').Print[]} */
  #prints = [];

  /** @param {import('./store.js').Store} store */
  constructor(store) {
    this.#store = store;
    for (const [id, key] of Object.entries(COLOR_KEYS)) this.#bind(byId(id), (design, color) => withFinish(design, key, color));
    this.#bind(byId('wear'), (design, amount) => withFinish(design, 'wear.amount', Number(amount)));
    this.#bind(byId('text'), (design, text) => withPrint(design, 'name', { text }));
    this.#bind(byId('ink'), (design, color) => withPrint(design, 'name', { color }));
    this.#bind(byId('background'), (design, background) => withPrint(design, 'logo', { background: /** @type {any} */ (background) }));
    this.#bind(byId('preset'), withPreset);
    this.#bind(byId('own-print'), (design) => ({ ...design, keepsOwnPrint: byId('own-print').checked }));
    for (const id of PRINT_IDS) {
      byId(id).append(fromTemplate('placement'));
      const [size, ...positions] = placementPanel(id).querySelectorAll('input');
      this.#bind(size, (design, value) => withPrint(design, id, this.#prints.find((print) => print.id === id)?.resize(Number(value)) ?? {}));
      for (const slider of positions) this.#bind(slider, (design, value) => withPrint(design, id, { [slider.name]: Number(value) }));
    }
    byId('remove-logo').onclick = () => {
      store.edit(withPrint(store.design, 'logo', { image: '' }));
      byId('choose-logo').focus();
    };
    byId('reset').onclick = () => store.edit(DEFAULT_DESIGN);
    byId('undo').onclick = () => store.undo();
    byId('redo').onclick = () => store.redo();
    byId('controls').onsubmit = (event) => event.preventDefault();
    // Enter puts a phone's keyboard away, so that the ball can be seen.
    byId('text').onkeydown = (event) => { if (event.key === 'Enter' && !event.isComposing) byId('text').blur(); };
    document.onkeydown = (event) => {
      const key = event.key.toLowerCase();
      if (!(event.ctrlKey || event.metaKey) || event.altKey || !['z', 'y'].includes(key)) return;
      event.preventDefault();
      if (key === 'y' || event.shiftKey) store.redo();
      else store.undo();
    };
    byId('controls').inert = false;
  }

  /** @param {{name: string, description: string}[]} presets */
  set presets(presets) {
    const isDefault = (/** @type {{name: string}} */ { name }) => Number(name === DEFAULT_DESIGN.preset);
    this.#presets = [...presets].sort((a, b) => isDefault(b) - isDefault(a));
    this.showDesign();
  }

  /** Updates the controls whose values are in the design itself. */
  showDesign() {
    const { design: { preset, keepsOwnPrint, logo, name }, canUndo, canRedo } = this.#store;
    this.#showPresets(preset);
    setValue(byId('text'), name.text);
    setValue(byId('ink'), name.color);
    setValue(byId('background'), logo.background);
    byId('own-print').checked = keepsOwnPrint;
    byId('remove-logo').hidden = !logo.image;
    byId('undo').disabled = !canUndo;
    byId('redo').disabled = !canRedo;
    const length = charactersOf(name.text.trim()).length;
    byId('name-limit').textContent = length > MAX_NAME_CHARACTERS ? `Only the first ${MAX_NAME_CHARACTERS} of these ${length} characters are printed.` : '';
  }

  /**
   * Updates the controls whose values depend on the base config or on the prints' images.
   * @param {import('./derive.js').Derived} derived
   */
  showDerived({ design, config: { felt, seam, wear, mapping }, hasOwnPrint, prints }) {
    this.#prints = prints;
    setValue(byId('felt'), hexOf(felt.color));
    setValue(byId('back'), hexOf(felt.backColor ?? felt.color));
    setValue(byId('seam'), hexOf(seam.color));
    setValue(byId('wear'), wear.amount);
    // A flat tile of felt has no second panel and no seam.
    byId('back-row').hidden = byId('seam-row').hidden = mapping === 'tile';
    // The checkbox that keeps the preset's own decals is shown only if the preset has some.
    byId('own-print-row').hidden = !hasOwnPrint;
    byId('background-row').hidden = !prints.some((print) => print.hasBackground);
    for (const id of PRINT_IDS) {
      const print = prints.find((candidate) => candidate.id === id);
      placementPanel(id).hidden = !print;
      if (!print) continue;
      const [size, ...positions] = placementPanel(id).querySelectorAll('input');
      Object.assign(size, { min: print.sizeMm.min, max: print.sizeMm.max });
      setValue(size, print.sizeMm.value);
      for (const slider of positions) setValue(slider, Reflect.get(design[id], slider.name));
    }
  }

  /**
   * Safari shows hidden options, so the entry for a file is in the list only while a file is open.
   * @param {string} current
   */
  #showPresets(current) {
    const list = /** @type {HTMLSelectElement} */ (document.getElementById('preset'));
    const names = this.#presets.map(({ name }) => name);
    if (!names.includes(current)) names.unshift(current);
    if (String([...list.options].map(({ value }) => value)) !== String(names) || list.length === 0) {
      list.replaceChildren(...names.map((name) => new Option(name ? name[0].toUpperCase() + name.slice(1) : 'Your file', name)));
    }
    list.value = current;
    byId('about').textContent = this.#presets.find(({ name }) => name === current)?.description.split(';')[0] ?? '';
  }

  /**
   * Makes a control edit the design. One drag of a slider, or one visit to a text field, is one undo step.
   * @param {HTMLInputElement} control
   * @param {(design: Design, value: string) => Design} edit
   */
  #bind(control, edit) {
    control.oninput = () => this.#store.edit(edit(this.#store.design, control.value), control.id || control.name);
    control.onchange = () => this.#store.endGesture();
  }
}
