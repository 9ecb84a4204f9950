// The off-screen canvas on which images are decoded and text is rendered.

/** No printed image needs a side of more pixels, and an iPhone cannot make a canvas larger than this square. */
export const MAX_SIDE = 4096;

/**
 * @param {number} width
 * @param {number} height
 */
export function createContext(width, height) {
  return /** @type {OffscreenCanvasRenderingContext2D} */ (new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true }));
}
