// Times the web baker against the native library, and prints Markdown. scripts/bench runs it.
// usage: node --expose-gc web.mjs PACKAGE LIBRARY_BAKE ROUNDS
import { execFileSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';

const [folder, native, rounds] = process.argv.slice(2);
const { bake } = await import(pathToFileURL(`${folder}/index.js`));
const { prepare } = await import(pathToFileURL(`${folder}/jobs.js`));
const IN_A_ROW = 50;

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

const sizes = [];
for (let seed = 0; seed < IN_A_ROW; seed += 1) {
  await bake({ seed }, { draft: true });
  globalThis.gc();
  sizes.push(Math.round(process.memoryUsage.rss() / 1e6));
}
console.log(`\nMemory over ${IN_A_ROW} drafts in a row, at every tenth: ${sizes.filter((_, i) => i % 10 === 9).join(', ')} MB`);
