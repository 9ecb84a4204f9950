// feltbake/bake for a dev server. Vite 7 and earlier pre-bundle the package into a `deps` folder, and leave
// baker.wasm and worker.js behind. They do resolve a URL that starts with a package's name, wherever it is installed.
import { FILES, configure } from '../files.js';

export * from '../bake.js';

// Vite 8 pre-bundles too, but it corrects the default URLs, so that they no longer point into that folder.
if (import.meta.url?.includes('/deps/') && String(FILES.wasmUrl.defaultUrl()).endsWith('/deps/baker.wasm')) {
  configure({ wasmUrl: new URL('feltbake/baker.wasm', import.meta.url), workerUrl: new URL('feltbake/worker.js', import.meta.url) });
}
