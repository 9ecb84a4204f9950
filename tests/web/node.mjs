// Runs one check of the npm package under Node.js, and prints its result as JSON for test_web.py.
// usage: node node.mjs PACKAGE CHECK [ARGUMENT]...
//
// The option `strands: false` skips the loft and the strays.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { pathToFileURL } from 'node:url';

const [folder, check, ...args] = process.argv.slice(2);
const { bake, bakeGlb, presets, resolveConfig } = await import(pathToFileURL(`${folder}/index.js`));
const SMALL = { resolution: 64, nap: { resolution: 32, strands: 400 }, loft: { perCm2: 2 } };

const digest = (...parts) => parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest('hex').slice(0, 16);
// Returns a promise's error as text, or 'none' if it succeeds.
const failureOf = (promise) => promise.then(() => 'none', (error) => `${error.name}: ${error.message}`);

/** Hashes a bake's arrays in the byte layout of the native baker's files, so that they match the pinned hashes. */
function hashesOf({ maps, strays, loft }) {
  const strands = [];
  let point = 0;
  // In the strand file, each stray has a point count, a kind, a width, a colour and then its points.
  strays.pointCounts.forEach((count, i) => strands.push(Uint16Array.of(count, strays.kinds[i]), strays.widthsMm.subarray(i, i + 1),
    strays.colors.subarray(3 * i, 3 * i + 3), strays.pointsMm.subarray(3 * point, 3 * (point += count))));
  return {
    ...Object.fromEntries(Object.entries(maps).map(([name, { levels }]) => [name, digest(...levels)])),
    strays: digest('FELTSTR1', Uint32Array.of(strays.kinds.length), ...strands),
    // Each point of the loft takes 24 bytes.
    loft: digest('FELTLOF1', Uint32Array.of(loft.pointCounts.length, loft.points.length / 24), loft.points, loft.pointCounts),
  };
}

const checks = {
  /** Returns the hashes and shading constants of every preset. */
  async presets() {
    return Object.fromEntries(await Promise.all((await presets()).map(async ({ name }) => {
      const { material, materialExtras, seam, ...arrays } = await bake(name, { mips: true });
      return [name, { hashes: hashesOf(arrays), parts: { material, materialExtras, seam } }];
    })));
  },

  /** Returns the mean of the ink mask for a preset that has text, from a full bake and from a draft. */
  async ink() {
    return Promise.all([false, true].map(async (draft) => {
      const [texels] = (await bake('match', { draft, maps: ['inkMask'], strands: false })).maps.inkMask.levels;
      return texels.reduce((sum, ink) => sum + ink, 0) / texels.length;
    }));
  },

  /** Returns the hashes of a config file's bake. `image` is the name of an image file to supply to it. */
  async hashes(config, image) {
    return hashesOf(await bake(readFileSync(config, 'utf8'), { mips: true, images: image && { [image]: readFileSync(image) } }));
  },

  /** Returns the error for each bad config, and then checks that a good one still bakes. */
  async failures(...configs) {
    const failures = [];
    for (const config of configs) failures.push(await failureOf(bake(config)));
    return { failures, next: Object.keys((await bake(SMALL, { maps: ['albedo'] })).maps) };
  },

  /** Records progress reports, and the errors from aborting a bake and from asking for an unknown map. */
  async control() {
    const fractions = [];
    await bake(SMALL, { onProgress: (fraction) => fractions.push(fraction) });
    const stop = new AbortController();
    let progressCalls = 0;
    const midway = await failureOf(bake({}, { signal: stop.signal, onProgress: () => { progressCalls += 1; stop.abort(); } }));
    return { fractions, progressCalls, midway, before: await failureOf(bake(SMALL, { signal: AbortSignal.abort() })), map: await failureOf(bake(SMALL, { maps: ['albido'] })) };
  },

  // Returns the outcomes of bakes whose onProgress throws, rejects and does nothing.
  async throwingCallback() {
    const callbacks = [() => { throw new RangeError('thrown'); }, () => Promise.reject(new RangeError('rejected')), () => {}];
    return Promise.all(callbacks.map((onProgress) => failureOf(bake(SMALL, { onProgress }))));
  },

  /**
   * Aborts two bakes that are waiting: one is queued behind two that occupy both workers, and the other is waiting for
   * an image that never arrives.
   */
  async abortWhileWaiting() {
    const server = createServer(() => {});
    await new Promise((resolve) => { server.listen(0, '127.0.0.1', resolve); });
    const controller = new AbortController();
    const { signal } = controller;
    let finished = 0;
    const start = () => failureOf(bake(SMALL, { onProgress: () => controller.abort() })).finally(() => { finished += 1; });
    const others = [start(), start()];
    const aborted = [bake(SMALL, { signal }), bake(SMALL, { signal, images: { logo: `http://127.0.0.1:${server.address().port}/` } })];
    others.push(start());
    Promise.all(others).then(() => server.close().closeAllConnections());
    const [queued, loading] = await Promise.all(aborted.map((promise) => promise.catch((error) => error.name)));
    // `finishedFirst` counts the other bakes that ended before the aborted ones were rejected.
    return { queued, loading, finishedFirst: finished, others: await Promise.all(others) };
  },

  // Returns the resolved config and a map's hash, with the config omitted and with an empty one.
  async noConfig() {
    const options = { maps: ['seamMask'], strands: false, draft: true };
    const describe = async (config) => [await resolveConfig(config), digest((await bake(config, options)).maps.seamMask.data)];
    const [omitted, empty, glb] = await Promise.all([describe(), describe({}), bakeGlb(undefined, { tier: 'small' })]);
    return { omitted, empty, glb: new TextDecoder().decode(glb.subarray(0, 4)) };
  },
};

console.log(JSON.stringify(await checks[check](...args)));
