// feltbake for the web. index.d.ts describes it.
export * from './bake.js';

/**
 * three.js is loaded only now, so that the rest works without it.
 * @type {typeof import('./index.d.ts').createFeltBall}
 */
export const createFeltBall = async (/** @type {any} */ config = {}, /** @type {any} */ options = {}) => /** @type {any} */ ((await import('./ball.js')).createFeltBall(config, options));
