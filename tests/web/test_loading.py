"""Checks how the npm package finds its files under bundlers, other origins and Content Security Policies."""
import json
import re
import shutil

from support.programs import NODE_MODULES
from web.apps import MANUAL, SERVER_SCRIPT, VITE, AppTest, write_examples, write_page

# MANUAL is the text of docs/web.md, so this is the policy that the documentation recommends.
POLICY = re.search(r"^Content-Security-Policy: (.*)", MANUAL, re.MULTILINE)[1]
# This script passes the page's query, if any, to configure(), and bakes. Its result is "baked" or the error's message.
BAKE_SCRIPT = """import * as feltbake from 'feltbake/bake';
window.result = (async () => {
  if (location.search) feltbake.configure(Object.fromEntries(new URLSearchParams(location.search)));
  await feltbake.bake({ resolution: 64 }, { maps: ['albedo'], strands: false });
})().then(() => 'baked', (error) => error.message);
"""


class Loading(AppTest):
    def esbuild(self, *arguments):
        self.run_program(NODE_MODULES / ".bin/esbuild", "--bundle", *arguments)

    def copy_wasm_and_worker(self, folder):
        folder.mkdir(exist_ok=True)
        for name in ("baker.wasm", "worker.js"):
            shutil.copy(self.shared / "node_modules/feltbake" / name, folder)

    def bundle_bake_script(self):
        """Bundles BAKE_SCRIPT into a page, without the baker's own files, and returns the page's folder."""
        (self.dir / "main.js").write_text(BAKE_SCRIPT)
        self.esbuild("main.js", "--format=esm", "--outdir=dist")
        write_page(self.dir / "dist")
        return self.dir / "dist"

    def assert_messages(self, expected):
        """Asserts that each page's result contains the phrases that `expected` lists for its URL."""
        for (url, phrases), report in zip(expected.items(), self.visit("result", *expected)):
            with self.subTest(url):
                for phrase in phrases:
                    self.assertIn(phrase, report["result"])
                # A message may blame a lack of WebAssembly SIMD only where that is expected.
                self.assertEqual("SIMD" in report["result"], "SIMD" in phrases, report["result"])

    def test_vites_dev_server_needs_no_configuration(self):
        self.check_vite_dev_server(VITE)

    def test_a_vite_build_works_from_a_second_origin(self):
        self.check_vite_build(VITE)

    def test_esbuild_works_with_configure(self):
        write_examples(self.dir, "configure.js", "main.js")
        (self.dir / "both.js").write_text("import './configure.js'; import './main.js';")
        self.esbuild("both.js", "--outfile=dist/main.js")
        write_page(self.dir / "dist")
        self.copy_wasm_and_worker(self.dir / "dist/felt")
        self.assert_draws_ball(self.serve(self.dir / "dist", POLICY).url)

    def test_a_bundle_for_node_needs_no_other_file(self):
        (self.dir / "server.js").write_text(SERVER_SCRIPT)
        for module_format, name in {"esm": "out.mjs", "cjs": "out.cjs"}.items():
            self.esbuild("server.js", "--platform=node", f"--format={module_format}", f"--outfile={name}")
            self.assert_server_bundle_bakes(self.dir / name)

    def test_configure_takes_paths_under_node(self):
        self.copy_wasm_and_worker(self.dir / "felt")
        (self.dir / "main.js").write_text("""import { configure, presets } from 'feltbake';
            const outcome = (urls) => (async () => { configure(urls); await presets(); })().then(() => 'works', String);
            console.log(JSON.stringify([
              await outcome({ wasmUrl: 'felt/baker.wasm', workerUrl: 'felt/worker.js' }),
              await outcome({ wasmUrl: 'lost.wasm' }), await outcome({ wasmURL: 'felt/baker.wasm' })]));""")
        works, lost, misspelt = json.loads(self.run_program("node", "main.js").stdout)
        self.assertEqual(works, "works")
        self.assertRegex(lost, r"/lost\.wasm.*ENOENT.*configure\(\{ wasmUrl \}\)")
        self.assertIn('"wasmURL"', misspelt)

    def test_a_missing_file_is_reported_with_its_url_and_the_fix(self):
        dist = self.bundle_bake_script()
        self.copy_wasm_and_worker(dist / "felt")
        (dist / "cut.wasm").write_bytes((dist / "felt/baker.wasm").read_bytes()[:5000])
        shutil.copy(dist / "felt/worker.js", dist / "worker.txt")
        self.esbuild("main.js", "--outfile=dist/iife.js")
        write_page(dist, "iife.js", name="iife.html")
        # The server answers any path under /spa/ with index.html, as a single-page app's host does.
        url = self.serve(dist).url
        # At this URL the .wasm file is found, so the worker's errors can be tested.
        found = f"{url}?wasmUrl=felt/baker.wasm"
        self.assert_messages({
            url: [f"{url}baker.wasm", "404", "configure({ wasmUrl })"],
            f"{url}iife.html": ["import.meta.url", "configure({ wasmUrl })"],
            f"{url}?wasmUrl=spa/baker.wasm": [f"{url}spa/baker.wasm", "HTML page", "configure({ wasmUrl })"],
            f"{url}?wasmUrl=cut.wasm": [f"{url}cut.wasm", "incomplete", "SIMD"],
            found: [f"{url}worker.js", "404", "configure({ workerUrl })"],
            f"{found}&workerUrl=spa/worker.js": [f"{url}spa/worker.js", "HTML page", "configure({ workerUrl })"],
            f"{found}&workerUrl=worker.txt": [f"{url}worker.txt", "text/javascript"],
        })

    def test_a_policy_that_stops_the_baker_is_named(self):
        dist = self.bundle_bake_script()
        self.copy_wasm_and_worker(dist)
        cdn = self.serve(dist).url
        remote = f"?wasmUrl={cdn}baker.wasm&workerUrl={cdn}worker.js"
        with_cdn = f"{POLICY}; connect-src {cdn}"
        self.assert_messages({
            # The second phrase comes from the browser's own error message.
            self.serve(dist, "default-src 'self'").url: ["'wasm-unsafe-eval'", "WebAssembly.compile()"],
            self.serve(dist, f"{POLICY}; worker-src 'none'").url: ["worker.js", "'self' in worker-src"],
            self.serve(dist, POLICY).url + remote: [f"{cdn}baker.wasm", "connect-src"],
            self.serve(dist, with_cdn).url + remote: [f"{cdn}worker.js", "blob: in worker-src"],
            self.serve(dist, f"{with_cdn}; worker-src blob:").url + remote: ["baked"],
        })

    def test_a_wrong_folder_of_a_three_js_export_is_named(self):
        (self.dir / "main.js").write_text("""import { loadFeltBall } from 'feltbake/three';
            window.result = loadFeltBall(location.search.slice(1)).catch(String);""")
        self.esbuild("main.js", "--outdir=dist")
        write_page(self.dir / "dist")
        (self.dir / "dist/feltball.json").write_text('{"formatVersion": ')
        url = self.serve(self.dir / "dist", "default-src 'self'").url
        other = self.serve(self.dir / "dist").url
        self.assert_messages({
            f"{url}?/spa/ball/": [f"{url}spa/ball/feltball.json", "HTML page"],
            f"{url}?/": [f"{url}feltball.json", "not JSON"],
            f"{url}?{other}": [f"{other}feltball.json"],
        })
