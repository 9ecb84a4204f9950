// Holds the current design and its undo history, and keeps a copy in the browser's storage, which all tabs share.
//
// A design is the user's choice of preset, colours, wear, logo and name (see design.js).
import { DEFAULT_DESIGN, parseSavedDesign } from './design.js';

/** @typedef {import('./design.js').Design} Design */

// The design is saved in localStorage under this key.
const STORAGE_KEY = 'feltbake design';
const MAX_UNDO_STEPS = 100;
/** The gesture name for changes from other tabs, so that a run of them is one undo step. */
const OTHER_TAB = 'another tab';

export class Store {
  design = DEFAULT_DESIGN;
  /**
   * These are the designs that undo returns to, with the next one last. #future holds the same for redo.
   * @type {Design[]}
   */
  #past = [];
  /** @type {Design[]} */
  #future = [];
  /** The gesture that made the last edit, if that gesture is still going on. */
  #gesture = '';
  /** @type {string?} The saved text as this tab last read or wrote it. */
  #savedText = null;
  // The Activity shows messages to the user.
  #activity;
  #onChange;

  /**
   * Loads the saved design. Only an edit ever replaces that copy, so a failure to start cannot erase it.
   * @param {import('./activity.js').Activity} activity
   * @param {() => void} onChange
   */
  constructor(activity, onChange) {
    this.#activity = activity;
    this.#onChange = onChange;
    this.design = this.#readIfChanged() ?? DEFAULT_DESIGN;
    // A page that returns from the back/forward cache has missed the storage events.
    for (const type of ['storage', 'pageshow']) addEventListener(type, () => this.#followOtherTab());
  }

  get canUndo() {
    return this.#past.length > 0;
  }

  get canRedo() {
    return this.#future.length > 0;
  }

  /**
   * @param {Design} design
   * @param {string} [gesture] Edits with the same gesture make one undo step, until endGesture() is called.
   */
  edit(design, gesture = '') {
    this.#push(design, gesture);
    this.#save();
  }

  endGesture() {
    this.#gesture = '';
  }

  undo() {
    this.#step(this.#past, this.#future);
  }

  redo() {
    this.#step(this.#future, this.#past);
  }

  /**
   * Makes `design` current, and adds an undo step unless it continues the same gesture.
   * @param {Design} design
   * @param {string} gesture
   */
  #push(design, gesture) {
    if (!gesture || gesture !== this.#gesture) this.#past = [...this.#past, this.design].slice(-MAX_UNDO_STEPS);
    this.#gesture = gesture;
    this.#future = [];
    this.design = design;
    this.#onChange();
  }

  /**
   * Undoes or redoes one edit: the last design of `from` becomes current, and the current one joins `to`.
   * @param {Design[]} from
   * @param {Design[]} to
   */
  #step(from, to) {
    const design = from.pop();
    if (!design) return;
    to.push(this.design);
    this.endGesture();
    this.design = design;
    this.#onChange();
    this.#save();
  }

  #save() {
    try {
      const text = JSON.stringify(this.design);
      localStorage.setItem(STORAGE_KEY, text);
      this.#savedText = text;
      this.#activity.dismiss('storage');
    } catch {
      this.#activity.report('storage', 'This browser cannot save your work, so download the design before you leave.');
    }
  }

  // Returns the saved design, or undefined if there is none or this tab has already seen it.
  #readIfChanged() {
    try {
      const text = localStorage.getItem(STORAGE_KEY);
      if (text === null || text === this.#savedText) return undefined;
      this.#savedText = text;
      return parseSavedDesign(text);
    } catch (error) {
      this.#activity.report('storage', `Your saved design could not be read: ${/** @type {Error} */ (error).message}`);
      return undefined;
    }
  }

  // Adopts a design that another tab has saved, as an edit that can be undone.
  #followOtherTab() {
    const design = this.#readIfChanged();
    if (!design) return;
    this.#push(design, OTHER_TAB);
    this.#activity.report('storage', 'The design was changed in another tab. Undo brings back the version from this tab.');
  }
}
