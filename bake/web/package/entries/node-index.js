// feltbake for Node.
import './node-bake.js';

export * from '../index.js';
