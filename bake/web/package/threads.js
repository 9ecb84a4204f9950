// Starts worker.js in a thread of its own, in a browser or in Node.
import { locate, readFile } from './files.js';
import { describeUrl, importFromNode, isNode } from './platform.js';

/**
 * @typedef {{postMessage: (request: object) => void, terminate: () => unknown}} Thread
 * @typedef {(onMessage: (message: any) => void, onError: (error: unknown) => void) => Promise<Thread>} StartThread
 */

/** @type {StartThread} */
async function startInNode(onMessage, onError) {
  const { Worker } = await importFromNode('worker_threads');
  const script = `globalThis.parentPort = require('node:worker_threads').parentPort;\n${await (await readFile('workerUrl')).text()}`;
  return new Worker(script, { eval: true, execArgv: [] }).on('message', onMessage).on('error', onError)
    .on('exit', () => onError(new Error('the baker\'s worker stopped without a result')));
}

/** @type {StartThread} */
async function startInBrowser(onMessage, onError) {
  // 'workerUrl' is the key that names worker.js. The result is its URL, or a Blob if the file is embedded.
  const source = await locate('workerUrl');
  // A worker must come from the page's own origin, so one from elsewhere runs from a copy in memory.
  const isDirect = source instanceof URL && source.origin === globalThis.origin;
  const url = isDirect ? source : URL.createObjectURL(new Blob([await readFile('workerUrl')], { type: 'text/javascript' }));
  const name = source instanceof URL ? describeUrl(source) : 'worker.js';
  const worker = new Worker(url, { type: 'module' });
  worker.onmessage = ({ data }) => onMessage(data);
  worker.onerror = (event) => {
    event.preventDefault();
    const cure = isDirect
      ? 'It must be served as text/javascript, and a Content Security Policy must allow \'self\' in worker-src'
      : 'It comes from another origin, so a Content Security Policy must allow blob: in worker-src';
    const error = new Error(event.message ? `the worker ${name} failed: ${event.message}` : `cannot start the worker ${name}. ${cure}`);
    // The browser does not say why a worker did not load. If the file is the cause, reading it finds that out.
    readFile('workerUrl').then(() => onError(error), onError);
  };
  return {
    postMessage: (request) => worker.postMessage(request),
    terminate: () => {
      worker.terminate();
      if (typeof url === 'string') URL.revokeObjectURL(url);
    },
  };
}

// Starts a worker, and resolves to the handle that sends it a request or terminates it.
export const startThread = isNode ? startInNode : startInBrowser;
