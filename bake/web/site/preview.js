// Keeps the stage's ball like a design. Only a new base is baked: colours, wear and prints change live.
import { createFeltBall, decodeImage, letterText } from 'feltbake';
import * as THREE from 'three';
import { bareConfig } from './design.js';
import { canvasOf } from './logo.js';

/** @typedef {import('./design.js').Design} Design */

/** One print's texture, made again only when what it shows has changed. */
class Sheet {
  texture = new THREE.CanvasTexture(document.createElement('canvas'));
  /** As letterText() gives them. */
  shape = { tallness: 0, capHeight: 1, rise: 0 };
  content = '';

  /** @param {import('feltbake').Lettered} drawn */
  show({ pixels, ...shape }) {
    Object.assign(this.texture, { image: canvasOf(pixels), needsUpdate: true });
    this.shape = shape;
  }
}

export class Preview {
  #stage;
  #logo = new Sheet();
  #name = new Sheet();
  #baking = new AbortController();

  /** @param {import('./stage.js').Stage} stage */
  constructor(stage) {
    this.#stage = stage;
  }

  /**
   * Shows a draft, and resolves once the whole bake has replaced it. A later call cancels it.
   * @param {Design} design
   * @param {{onDraft: () => void, onProgress: (share: number) => void}} listeners
   */
  async bake(design, { onDraft, onProgress }) {
    this.#baking.abort();
    this.#baking = new AbortController();
    const { signal } = this.#baking;
    const ball = await createFeltBall(bareConfig(design), { draft: true, signal, onProgress });
    this.#stage.show(ball);
    onDraft();
    await ball.loadDetail();
  }

  /** @param {Design} design */
  async update({ base: { felt, seam, wear }, logo, name }) {
    const text = name.text.trim() && name.color + name.text;
    if (text && text !== this.#name.content) this.#name.show(letterText(name.text, { color: name.color }));
    this.#name.content = text;
    if (logo.image && logo.image !== this.#logo.content) {
      const pixels = await decodeImage(logo.image);
      this.#logo.show({ pixels, tallness: pixels.height / pixels.width, capHeight: 1, rise: 0 });
    }
    this.#logo.content = logo.image;

    const stage = this.#stage;
    stage.ball?.set({ 'felt.color': felt.color, 'felt.backColor': felt.backColor, 'seam.color': seam.color, 'wear.amount': wear.amount }).setPrint(null);
    stage.grips = /** @type {const} */ ([[this.#logo, logo], [this.#name, name]]).filter(([sheet]) => sheet.content).map(([{ texture, shape }, decal], order) => {
      // As the baker sizes text by its capitals, and places it by them. Two prints with one centre would be one.
      const widthMm = Math.min(decal.widthMm, (decal.heightMm ?? Infinity) / shape.capHeight);
      const rise = new THREE.Vector2(0, shape.rise * widthMm + order * 1e-6).rotateAround(new THREE.Vector2(), THREE.MathUtils.degToRad(decal.angleDeg));
      stage.ball?.setPrint(texture, { xMm: decal.xMm + rise.x, yMm: decal.yMm + rise.y, widthMm, angleDeg: decal.angleDeg });
      return { decal, widthMm, heightMm: widthMm * shape.tallness };
    });
    stage.draw();
  }
}
