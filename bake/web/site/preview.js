// Keeps the ball on the stage in step with the design. Only a new base config needs a bake: the colours, the wear, the logo
// and the name are applied live.
// The stage is the three.js scene, and "live" means by the shaders, without a new bake.
//
// A design is the user's choice of preset, colours, wear, logo and name (see design.js). A print is the logo or the
// name, as an image on the felt.
import { createFeltBall } from 'feltbake';
import * as THREE from 'three';

/** @typedef {import('./derive.js').Derived} Derived */

/** setPrint() replaces a print that has exactly the same centre, so each print is offset by a different multiple of this. */
const PRINT_OFFSET_MM = 1e-6;

export class Preview {
  /** @type {import('./derive.js').Print[]} The prints that are on the ball now. */
  prints = [];
  #stage;
  #activity;
  // Each print keeps one texture, whose image is replaced when the print changes.
  #textures = { logo: new THREE.CanvasTexture(document.createElement('canvas')), name: new THREE.CanvasTexture(document.createElement('canvas')) };
  /** @type {{wanted: Derived, controller: AbortController, finished: Promise<void>} | undefined} The latest bake. */
  #bake;

  /**
   * @param {import('./stage.js').Stage} stage
   * @param {import('./activity.js').Activity} activity
   */
  constructor(stage, activity) {
    this.#stage = stage;
    this.#activity = activity;
  }

  /**
   * Shows a design. It starts a new bake only if the base config has changed, or its own decals were switched on or
   * off.
   * @param {Derived} wanted
   */
  show(wanted) {
    const bake = this.#bake;
    // `wanted` holds the design with the config and the print images that derive.js made from it. design.base is the
    // preset or file that it starts from.
    if (bake?.wanted.design.base === wanted.design.base && bake.wanted.config.decals.length === wanted.config.decals.length) {
      bake.wanted = wanted;
      this.#applyLive(wanted);
    } else {
      this.#startBake(wanted);
    }
  }

  /** Takes the picture once the ball has its full detail. */
  async screenshot() {
    let awaited;
    while (awaited !== this.#bake) {
      awaited = this.#bake;
      await awaited?.finished;
    }
    if (!awaited) throw new Error('the ball could not be made');
    return this.#stage.screenshot();
  }

  /**
   * Cancels any running bake, and bakes a ball for `wanted`.
   * @param {Derived} wanted
   */
  #startBake(wanted) {
    this.#bake?.controller.abort();
    const bake = { wanted, controller: new AbortController(), finished: Promise.resolve() };
    const { signal } = bake.controller;
    this.#bake = bake;
    const retry = () => this.#startBake(bake.wanted);
    bake.finished = this.#activity.run({ topic: 'bake', label: 'Making the ball', retry }, async (onProgress) => {
      try {
        // A quick, coarse draft is shown first. loadDetail() waits for the full bake.
        const ball = await createFeltBall(wanted.config, { draft: true, signal, onProgress });
        if (signal.aborted) return ball.dispose();
        this.#stage.show(ball);
        this.#stage.reveal({ xMm: 0, yMm: 0 });
        this.#applyLive(bake.wanted);
        return await ball.loadDetail();
      } catch (error) {
        if (signal.aborted) return undefined;
        // The previous ball is no longer the design, so it must not stay on show.
        this.#bake = undefined;
        this.#stage.show(undefined);
        throw error;
      }
    });
  }

  /**
   * Gives the ball the design's colours, wear and prints, and turns it to show any print that has changed.
   * @param {Derived} wanted
   */
  #applyLive({ config: { felt, seam, wear }, prints }) {
    const { ball } = this.#stage;
    if (!ball) return;
    ball.set({ 'felt.color': felt.color, 'felt.backColor': felt.backColor, 'seam.color': seam.color, 'wear.amount': wear.amount });
    // Passing null removes every print.
    ball.setPrint(null);
    for (const [order, { id, canvas, placement }] of prints.entries()) {
      const texture = this.#textures[id];
      if (texture.image !== canvas) Object.assign(texture, { image: canvas, needsUpdate: true });
      ball.setPrint(texture, { ...placement, yMm: placement.yMm + order * PRINT_OFFSET_MM });
      const before = this.prints.find((print) => print.id === id);
      if (before?.canvas !== canvas || JSON.stringify(before.placement) !== JSON.stringify(placement)) this.#stage.reveal(placement);
    }
    this.prints = prints;
    this.#stage.requestFrame();
  }
}
