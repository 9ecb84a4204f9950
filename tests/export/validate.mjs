// Prints the Khronos validator's errors and warnings for a .glb, as JSON.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const validator = createRequire(new URL('../node/', import.meta.url))('gltf-validator');
const report = await validator.validateBytes(new Uint8Array(readFileSync(process.argv[2])));
const WARNING = 1; // The validator's severity 0 is an error, and 1 is a warning.
console.log(JSON.stringify({ problems: report.issues.messages.filter((m) => m.severity <= WARNING), info: report.info }));
