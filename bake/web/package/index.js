// The package's main entry. index.d.ts documents it.
export * from './bake.js';

/**
 * This imports three.js on demand, so that the other exports work without it.
 * @type {typeof import('./index.d.ts').createFeltBall}
 */
export const createFeltBall = async (/** @type {any} */ config = {}, /** @type {any} */ options = {}) => /** @type {any} */ ((await import('./ball.js')).createFeltBall(config, options));
