// feltbake for a dev server.
import './development-bake.js';

export * from '../index.js';
