// Compares the web baker's speed with the native library's, and prints a Markdown table. scripts/bench runs this file.
// usage: node --expose-gc web.mjs PACKAGE LIBRARY_BAKE ROUNDS
//
// PACKAGE is the built npm package, and LIBRARY_BAKE is a native program that prints its bake time in seconds.
import { execFileSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';

const [folder, native, rounds] = process.argv.slice(2);
const { bake } = await import(pathToFileURL(`${folder}/index.js`));
// prepare(config, options) loads a config's inputs, and returns a function that runs a job on them. The job 'ball' is
// the bake that createFeltBall() does, without three.js.
const { prepare } = await import(pathToFileURL(`${folder}/jobs.js`));
const MEMORY_TEST_BAKES = 50;

// Returns the time that an asynchronous function takes, in seconds.
async function seconds(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

const cases = {
  'The library, on one thread': () => Number(execFileSync(native)),
  '`bake()`': () => seconds(() => bake({}, { mips: true })),
  '`bake()`, a draft': () => seconds(() => bake({}, { mips: true, draft: true })),
  'The bake of `createFeltBall()`': () => seconds(async () => (await prepare({}, {}))({ task: 'ball' })),
  'Its draft': () => seconds(async () => (await prepare({}, {}))({ task: 'ball', draft: true })),
};
const times = Object.fromEntries(Object.keys(cases).map((name) => [name, []]));
for (let round = 0; round < Number(rounds); round += 1) {
  for (const [name, time] of Object.entries(cases)) times[name].push(await time());
}
const medians = Object.entries(times).map(([name, all]) => [name, all.sort((a, b) => a - b)[all.length >> 1]]);
console.log('| Bake | Wall, s | Against the library |\n| --- | --- | --- |');
for (const [name, time] of medians) console.log(`| ${name} | ${time.toFixed(2)} | ${(time / medians[0][1]).toFixed(2)} |`);

// Bake many drafts in succession, to show whether memory leaks.
const sizes = [];
for (let seed = 0; seed < MEMORY_TEST_BAKES; seed += 1) {
  await bake({ seed }, { draft: true });
  globalThis.gc();
  sizes.push(Math.round(process.memoryUsage.rss() / 1e6));
}
console.log(`\nMemory over ${MEMORY_TEST_BAKES} drafts in a row, at every tenth: ${sizes.filter((_, i) => i % 10 === 9).join(', ')} MB`);
