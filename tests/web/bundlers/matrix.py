"""The packed package under every supported bundler, and in Firefox. scripts/test-platform bundlers runs this."""
import json
import os
import shutil
import urllib.request
from unittest import mock

from support.programs import ROOT
from web.apps import HERE, SERVER_SCRIPT, AppTest, write_examples, write_page
from web.logos import check_foreign_object, check_thin_lines, write_logos

WORKSPACE = ROOT / "build-bundlers"
TOOLS = WORKSPACE / "node_modules"
NEXT = TOOLS / "next/dist/bin/next"


# Each major version of Vite is installed under an alias, such as vite6.
def vite(version):
    return TOOLS / f"vite{version}/bin/vite.js"


class Matrix(AppTest):
    @classmethod
    def make_workspace(cls):
        """The apps lie beside the installed tools, because Turbopack follows no link out of a workspace."""
        cls.shared = WORKSPACE
        for old in [WORKSPACE / "installer", *WORKSPACE.glob("test_*")]:
            shutil.rmtree(old, ignore_errors=True)
        # Vite serves files from outside an app's folder only within a declared workspace.
        (WORKSPACE / "pnpm-workspace.yaml").write_text("packages: ['test_*']\n")

    def test_vite_6_dev_server(self):
        self.check_vite_dev_server(vite(6))

    def test_vite_7_dev_server(self):
        self.check_vite_dev_server(vite(7))

    def test_vite_8_dev_server(self):
        self.check_vite_dev_server(vite(8))

    def test_vite_6_build(self):
        self.check_vite_build(vite(6))

    def test_vite_7_build(self):
        self.check_vite_build(vite(7))

    def test_vite_8_build(self):
        self.check_vite_build(vite(8))

    def test_top_level_await_in_a_vite_build(self):
        """A chunk that is imported on demand must not wait for the entry module, which is waiting for the ball."""
        # write_examples() copies the named code examples out of docs/web.md.
        write_examples(self.dir, "main.js")
        main = self.dir / "main.js"
        main.write_text(main.read_text().replace("\ncreateFeltBall(", "\nawait createFeltBall("))
        write_page(self.dir)
        for version in (6, 7, 8):
            self.run_program("node", vite(version), "build", "--target", "es2022", "--outDir", f"dist{version}")
        self.assert_draws_ball(*(self.serve(self.dir / f"dist{version}").url for version in (6, 7, 8)))

    def test_react_three_fiber_in_strict_mode(self):
        write_examples(self.dir, "Ball.jsx")
        (self.dir / "main.jsx").write_text("""import { StrictMode } from 'react';
            import { createRoot } from 'react-dom/client';
            import Ball from './Ball.jsx';
            const root = createRoot(document.body.appendChild(document.createElement('div')));
            root.render(<StrictMode><Ball color="orange" /></StrictMode>);""")
        write_page(self.dir, "main.jsx")
        self.assert_draws_ball(self.start_server(vite(8), "--host", "127.0.0.1", "--strictPort"))

    def webpack(self, **config):
        self.run_program("node", "--input-type=commonjs", "-e", f"""
            require('webpack')({json.dumps(config)}, (error, stats) => {{
              if (error || stats.hasErrors() || stats.hasWarnings()) throw error ?? new Error(stats.toString());
            }});""")

    def check_webpack(self, mode):
        write_examples(self.dir, "main.js")
        self.webpack(mode=mode, entry="./main.js", performance=False)
        dist = self.dir / "dist"
        write_page(dist, kind="text/javascript")
        self.assert_draws_ball(self.serve(dist).url, self.serve_from_second_origin(dist, "main.js", "text/javascript"))

    def test_webpack_production(self):
        self.check_webpack("production")

    def test_webpack_development(self):
        self.check_webpack("development")

    def test_webpack_for_node(self):
        # SERVER_SCRIPT bakes a .glb file under Node.js, and prints its first four bytes.
        (self.dir / "server.js").write_text(SERVER_SCRIPT)
        self.webpack(mode="production", target="node", entry="./server.js", output={"filename": "server.cjs"})
        self.assert_server_bundle_bakes(self.dir / "dist/server.cjs")

    def test_esbuild_with_the_files_beside_the_bundle(self):
        write_examples(self.dir, "main.js")
        self.run_program(TOOLS / "esbuild/bin/esbuild", "main.js", "--bundle", "--format=esm", "--outdir=dist")
        dist = self.dir / "dist"
        write_page(dist)
        for name in ("baker.wasm", "worker.js"):
            shutil.copy(TOOLS / "feltbake" / name, dist)
        self.assert_draws_ball(self.serve(dist).url, self.serve_from_second_origin(dist, "main.js"))

    def check_next(self, command, bundler):
        # `command` is Next.js's "dev" or "start", and `bundler` is the flag that selects its bundler.
        write_examples(self.dir, "Ball.jsx", "app/page.js", "app/ball.glb/route.js")
        (self.dir / "app/layout.js").write_text(
            "export default function Layout({ children }) { return <html><body>{children}</body></html>; }")
        (self.dir / "app/icon.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"/>')
        # These keep Next.js on this machine. Otherwise it reports telemetry, and asks npm about newer versions.
        (self.dir / "next.config.js").write_text("export default { experimental: { agentUpgrade: false } };")
        self.enterContext(mock.patch.dict(
            os.environ, NEXT_TELEMETRY_DISABLED="1", npm_config_registry=self.serve(self.dir / "registry").url))
        if command == "start":
            self.run_program("node", NEXT, "build", bundler)
        url = self.start_server(NEXT, command, "--hostname", "127.0.0.1", *([bundler] if command == "dev" else []))
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url + "ball.glb") as response:
            self.assertEqual(response.read()[:4], b"glTF")
        self.assert_draws_ball(url)

    def test_next_turbopack_build(self):
        self.check_next("start", "--turbopack")

    def test_next_webpack_build(self):
        self.check_next("start", "--webpack")

    def test_next_turbopack_dev_server(self):
        self.check_next("dev", "--turbopack")

    def test_next_webpack_dev_server(self):
        self.check_next("dev", "--webpack")

    def test_logos_in_firefox(self):
        lines = write_logos(self.dir)
        result = json.loads(self.run_program("node", HERE / "bundlers/firefox.mjs", self.serve(self.dir).url).stdout)
        check_thin_lines(lines, result)
        check_foreign_object(result)
