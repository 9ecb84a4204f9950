// Pointer and keyboard input on the picture. Dragging turns the ball, or moves a print. Pinching resizes a print.
//
// A print is the logo or the name, as an image on the felt.
import { withPrint } from './design.js';
import { dragged, isOnPrint } from './placement.js';

/** @typedef {import('./derive.js').Print} Print */

// One press of an arrow key turns the ball as far as a drag of this length.
const KEY_STEP_PIXELS = 40;
/**
 * This gives the direction of that drag for each key, with x to the right and y downwards.
 * @type {Record<string, number[]>}
 */
const ARROW_KEYS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/**
 * @param {import('./stage.js').Stage} stage
 * @param {import('./store.js').Store} store
 * @param {() => Print[]} shownPrints Returns the prints on the ball, with the topmost last.
 */
export function listenForGestures(stage, store, shownPrints) {
  // The stage is the three.js view, and the store holds the design and its undo history.
  const { canvas } = stage;
  /** @type {Map<number, PointerEvent>} The latest event of each pointer that is down. */
  const pointers = new Map();
  /** @type {Print | undefined} The print that the gesture holds. */
  let held;
  /** @type {{distance: number, print: Print} | undefined} The state when the second finger landed. */
  let pinch;

  /**
   * Returns the topmost print under the pointer, if there is one.
   * @param {PointerEvent} event
   */
  const printUnder = (event) => {
    const { ball } = stage;
    const point = stage.pointUnder(event);
    return ball && point && [...shownPrints()].reverse().find((print) => isOnPrint(ball, print, point));
  };
  const fingerDistance = () => {
    const [a, b] = pointers.values();
    return Math.max(Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY), 1);
  };
  // Edits that share the gesture name 'pointer' make one undo step.
  /** @param {Print} print @param {object} changes */
  const change = (print, changes) => store.edit(withPrint(store.design, print.id, changes), 'pointer');

  canvas.onpointerdown = (event) => {
    if (event.button !== 0 || pointers.size === 2) return;
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, event);
    held ??= printUnder(event);
    const print = shownPrints().find(({ id }) => id === held?.id);
    pinch = print && pointers.size === 2 ? { distance: fingerDistance(), print } : undefined;
    // While it is held, the view does not rotate by itself to show a print.
    stage.isHeld = true;
  };

  canvas.onpointermove = (event) => {
    const previous = pointers.get(event.pointerId);
    if (!previous) {
      canvas.style.cursor = printUnder(event) ? 'move' : '';
      return;
    }
    if (held && !pinch) {
      const [from, to] = [stage.pointUnder(previous), stage.pointUnder(event)];
      // While the pointer is off the ball, the print waits for it to return.
      if (!to) return;
      if (from && stage.ball) change(held, dragged(stage.ball, store.design[held.id], from, to));
    }
    pointers.set(event.pointerId, event);
    if (pinch) {
      // sizeMm is the logo's width or the height of the name's capitals, with its limits.
      const { value, min, max } = pinch.print.sizeMm;
      change(pinch.print, pinch.print.resize(Math.min(Math.max(value * fingerDistance() / pinch.distance, min), max)));
    } else if (!held) {
      stage.turn((event.clientX - previous.clientX) / pointers.size, (event.clientY - previous.clientY) / pointers.size);
    }
  };

  // Lifting either finger ends the gesture, so that the other finger does not drag the print as it leaves.
  canvas.onpointerup = canvas.onpointercancel = (event) => {
    if (!pointers.has(event.pointerId)) return;
    pointers.clear();
    held = pinch = undefined;
    stage.isHeld = false;
    store.endGesture();
  };

  canvas.onkeydown = (event) => {
    const direction = ARROW_KEYS[event.key];
    if (!direction) return;
    event.preventDefault();
    stage.turn(direction[0] * KEY_STEP_PIXELS, direction[1] * KEY_STEP_PIXELS);
  };
}
