// Launches a headless Chromium that can reach only this machine, and serves files to it.
import { execFileSync } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { extname } from 'node:path';

const { chromium } = createRequire(new URL('../node/', import.meta.url))('playwright-core');
const types = { '.html': 'text/html', '.css': 'text/css', '.js': 'text/javascript', '.mjs': 'text/javascript', '.wasm': 'application/wasm' };

/**
 * Starts a local HTTP server. `fileOf(path)` returns the file for a URL path, and `onServed(path, body)` is called for
 * each file that is sent. `pages` maps paths to functions that generate a page from the URL's query.
 */
export async function serve(fileOf, onServed, pages = {}) {
  const server = createServer(async (request, response) => {
    const url = new URL(request.url, 'http://localhost');
    const path = decodeURIComponent(url.pathname);
    const file = pages[path] ? null : await readFile(fileOf(path)).catch(() => null);
    if (file) onServed(path, file);
    const body = file ?? pages[path]?.(url.searchParams);
    response.writeHead(body ? 200 : 404, { 'content-type': types[extname(path)] ?? 'application/octet-stream' });
    response.end(body);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return { server, origin: `http://127.0.0.1:${server.address().port}` };
}

export function launch() {
  // Mesa's llvmpipe is the default because it is faster. Chromium's SwiftShader is a second, independent driver.
  const driver = process.env.FELTBAKE_DRIVER === 'swiftshader'
    ? ['--use-angle=swiftshader', '--enable-unsafe-swiftshader']
    : ['--use-angle=gl-egl', '--enable-gpu', '--ignore-gpu-blocklist'];
  return chromium.launch({
    env: { ...process.env, EGL_PLATFORM: 'surfaceless', LIBGL_ALWAYS_SOFTWARE: '1' },
    executablePath: process.env.CHROMIUM ?? execFileSync('sh', ['-c', 'command -v chromium || command -v chromium-browser']).toString().trim(),
    args: [...driver, '--disable-quic', '--disable-background-networking',
      '--disable-component-update', '--no-proxy-server', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
}
