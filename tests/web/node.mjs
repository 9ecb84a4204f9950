// The package under Node. usage: node node.mjs PACKAGE CHECK [ARGUMENT]...; it prints the check's result as JSON.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { pathToFileURL } from 'node:url';

const [folder, check, ...words] = process.argv.slice(2);
const { bake, bakeGlb, presets, resolveConfig } = await import(pathToFileURL(`${folder}/index.js`));
const SMALL = { resolution: 64, nap: { resolution: 32, strands: 400 }, loft: { perCm2: 2 } };

const digest = (...parts) => parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest('hex').slice(0, 16);
const failureOf = (promise) => promise.then(() => 'none', (error) => `${error.name}: ${error.message}`);

/** As the files would hold them. */
function hashesOf({ maps, strays, loft }) {
  const strands = [];
  let point = 0;
  strays.pointCounts.forEach((count, i) => strands.push(Uint16Array.of(count, strays.kinds[i]), strays.widthsMm.subarray(i, i + 1),
    strays.colors.subarray(3 * i, 3 * i + 3), strays.pointsMm.subarray(3 * point, 3 * (point += count))));
  return {
    ...Object.fromEntries(Object.entries(maps).map(([name, { levels }]) => [name, digest(...levels)])),
    strays: digest('FELTSTR1', Uint32Array.of(strays.kinds.length), ...strands),
    loft: digest('FELTLOF1', Uint32Array.of(loft.pointCounts.length, loft.points.length / 24), loft.points, loft.pointCounts),
  };
}

const checks = {
  async presets() {
    return Object.fromEntries(await Promise.all((await presets()).map(async ({ name }) => {
      const { material, materialExtras, seam, ...arrays } = await bake(name, { mips: true });
      return [name, { hashes: hashesOf(arrays), parts: { material, materialExtras, seam } }];
    })));
  },

  /** The mean ink of a preset with text, whole and as a draft. */
  async ink() {
    return Promise.all([false, true].map(async (draft) => {
      const [texels] = (await bake('match', { draft, maps: ['inkMask'], strands: false })).maps.inkMask.levels;
      return texels.reduce((sum, ink) => sum + ink, 0) / texels.length;
    }));
  },

  async hashes(config, image) {
    return hashesOf(await bake(readFileSync(config, 'utf8'), { mips: true, images: image && { [image]: readFileSync(image) } }));
  },

  async failures(...configs) {
    const failures = [];
    for (const config of configs) failures.push(await failureOf(bake(config)));
    return { failures, next: Object.keys((await bake(SMALL, { maps: ['albedo'] })).maps) };
  },

  async control() {
    const shares = [];
    await bake(SMALL, { onProgress: (share) => shares.push(share) });
    const stop = new AbortController();
    let heard = 0;
    const midway = await failureOf(bake({}, { signal: stop.signal, onProgress: () => { heard += 1; stop.abort(); } }));
    return { shares, heard, midway, before: await failureOf(bake(SMALL, { signal: AbortSignal.abort() })), map: await failureOf(bake(SMALL, { maps: ['albido'] })) };
  },

  async throwingCallback() {
    const callbacks = [() => { throw new RangeError('thrown'); }, () => Promise.reject(new RangeError('rejected')), () => {}];
    return Promise.all(callbacks.map((onProgress) => failureOf(bake(SMALL, { onProgress }))));
  },

  /** Two bakes take both workers. The first progress report aborts one bake behind them, and one whose image never arrives. */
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
    return { queued, loading, finishedFirst: finished, others: await Promise.all(others) };
  },

  async noConfig() {
    const options = { maps: ['seamMask'], strands: false, draft: true };
    const describe = async (config) => [await resolveConfig(config), digest((await bake(config, options)).maps.seamMask.data)];
    const [omitted, empty, glb] = await Promise.all([describe(), describe({}), bakeGlb(undefined, { tier: 'small' })]);
    return { omitted, empty, glb: new TextDecoder().decode(glb.subarray(0, 4)) };
  },
};

console.log(JSON.stringify(await checks[check](...words)));
