"""Installs the packed npm package in a small app, serves that app, and opens it in Chromium."""
import base64
import functools
import io
import json
import os
import re
import shutil
import signal
import socket
import subprocess
import tempfile
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from export.engines import load_linear
from support.programs import NODE_MODULES, ROOT, ProgramTest

HERE = ROOT / "tests/web"
PACKAGE = Path(os.environ.get("FELTBAKE_PACKAGE", ROOT / "build-web/package"))
MANUAL = (ROOT / "docs/web.md").read_text()
VITE = NODE_MODULES / "vite/bin/vite.js"
IMPORT_MAP = '<script type="importmap">{}</script>'.format(json.dumps({"imports": {
    "three": "/node_modules/three/build/three.module.js", "feltbake": "/node_modules/feltbake/index.js"}}))
# A server program that is meant to be bundled into one file.
SERVER_SCRIPT = """import { bakeGlb } from 'feltbake/bake';
bakeGlb({ resolution: 64, 'nap.resolution': 32 }, { tier: 'small' })
  .then((glb) => console.log(new TextDecoder().decode(glb.subarray(0, 4))));
"""


def decode_data_url(url):
    """Decodes a PNG data: URL as linear, premultiplied RGBA."""
    return load_linear(io.BytesIO(base64.b64decode(url.split(",")[1])))


def write_examples(folder, *names):
    """Writes examples from docs/web.md, each of which starts with a comment that gives its file's name."""
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(re.search(rf"```jsx?\n(// {re.escape(name)}\n.*?)```", MANUAL, re.DOTALL)[1])


def write_page(folder, script="main.js", head="", name="index.html", kind="module"):
    """Writes an HTML page that loads `script`, and the page's icon."""
    folder.mkdir(exist_ok=True)
    (folder / name).write_text(
        f'<!doctype html><link rel="icon" href="/icon.svg">{head}<body><script type="{kind}" src="{script}"></script>')
    (folder / "icon.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg"/>')


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Handler(SimpleHTTPRequestHandler):
    """Serves files with CORS. Under /spa/, it answers every path with index.html, as a single-page app's host does."""

    def translate_path(self, path):
        file = super().translate_path("/index.html" if path.startswith("/spa/") else path)
        self.server.served.add(Path(file))
        return file

    def end_headers(self):
        self.send_header("Access-Control-Allow-Origin", "*")
        if self.server.policy:
            self.send_header("Content-Security-Policy", self.server.policy)
        super().end_headers()

    def log_message(self, *_):
        pass


class AppTest(ProgramTest):
    """Makes each test's folder an app in an npm workspace, whose node_modules has the packed package and three.js."""

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.make_workspace()
        packed = subprocess.check_output(["npm", "pack", PACKAGE, "--silent"], cwd=cls.shared, text=True).strip()
        installed = cls.shared / "node_modules/feltbake"
        shutil.rmtree(installed, ignore_errors=True)
        # npm installs into a separate folder, so that it leaves the workspace's other packages alone.
        installer = cls.shared / "installer"
        subprocess.run(["npm", "install", "--prefix", installer, "--offline", "--no-audit", "--no-fund", "--silent",
                        cls.shared / packed], check=True)
        (installer / "node_modules/feltbake").rename(installed)

    @classmethod
    def make_workspace(cls):
        (cls.shared / "package.json").write_text('{"workspaces": ["test_*"]}')
        shutil.copytree(NODE_MODULES / "three", cls.shared / "node_modules/three", ignore=shutil.ignore_patterns("src"))

    def setUp(self):
        super().setUp()
        (self.dir / "package.json").write_text('{"name": "app", "type": "module"}')

    def serve(self, folder, policy=None):
        """Serves a folder on a new origin. The workspace's packages are at /node_modules/.

        `policy` is a Content Security Policy. The returned server has a `url`, and `served`, a set of requested files.
        """
        if folder == self.dir and not (folder / "node_modules/feltbake").exists():
            (folder / "node_modules").mkdir(exist_ok=True)
            for name in ("feltbake", "three"):
                (folder / "node_modules" / name).symlink_to(self.shared / "node_modules" / name)
        server = ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(Handler, directory=folder))
        server.policy, server.served, server.url = policy, set(), f"http://127.0.0.1:{server.server_port}/"
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        self.addCleanup(server.server_close)
        self.addCleanup(server.shutdown)
        return server

    def start_server(self, *command):
        """Starts a Node.js program that takes --port, and returns its URL once it is listening."""
        port = free_port()
        process = self.start("node", *command, "--port", port, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL,
                             start_new_session=True)
        self.addCleanup(process.stdin.close)
        self.addCleanup(os.killpg, process.pid, signal.SIGKILL)

        def is_listening():
            self.assertIsNone(process.poll(), command)
            with socket.socket() as probe:
                return probe.connect_ex(("127.0.0.1", port)) == 0

        self.wait_until(is_listening, command)
        return f"http://127.0.0.1:{port}/"

    def visit(self, script, *urls):
        """Opens URLs with browser.mjs, asserts that no request left this machine, and returns a report for each URL."""
        # `script` says what to wait for: "result" for `window.result`, or "canvas" for a drawn image.
        reports = json.loads(self.run_program("node", HERE / "browser.mjs", script, *urls).stdout)
        self.assertEqual([url for report in reports for url in report["externalRequests"]], [])
        return reports

    def result_of(self, url):
        """Returns the value of a page's `window.result`, and asserts that the page had no errors."""
        report, = self.visit("result", url)
        self.assertEqual(report["errors"], [])
        return report["result"]

    def assert_draws_ball(self, *urls):
        """Each page must draw the orange ball of the manual's examples, with no error."""
        for url, report in zip(urls, self.visit("canvas", *urls)):
            self.assertEqual(report["errors"], [], url)
            image = decode_data_url(report["result"])
            is_ball = image[..., 3] > 0.5
            # A 67 mm sphere at 160 mm fills 0.5 of a 30 degree view.
            self.assertAlmostEqual(is_ball.mean(), 0.5, delta=0.04, msg=url)
            red, green, blue = image[is_ball, :3].mean(axis=0)
            self.assertTrue(red > 1.1 * green > 1.5 * blue, (url, red, green, blue))

    def serve_from_second_origin(self, dist, script, kind="module"):
        """Returns the URL of a page whose script, with the rest of `dist`, is on another origin."""
        write_page(self.dir / "host", self.serve(dist).url + script, kind=kind)
        return self.serve(self.dir / "host").url

    def check_vite_dev_server(self, vite):
        """Asserts that the manual's example draws the ball under Vite's development server."""
        write_examples(self.dir, "main.js")
        write_page(self.dir)
        self.assert_draws_ball(self.start_server(vite, "--host", "127.0.0.1", "--strictPort"))

    def check_vite_build(self, vite):
        """Asserts that Vite's build of the manual's example draws the ball, from its own origin and from another."""
        write_examples(self.dir, "main.js")
        write_page(self.dir)
        self.run_program("node", vite, "build", "--base", "./")
        dist = self.dir / "dist"
        script = re.search(r'src="\./(.*?)"', (dist / "index.html").read_text())[1]
        self.assert_draws_ball(self.serve(dist).url, self.serve_from_second_origin(dist, script))

    def assert_server_bundle_bakes(self, bundle):
        """The bundle must work with no other file, so it runs in a folder that has no node_modules above it."""
        with tempfile.TemporaryDirectory() as folder:
            self.assertEqual(self.run_program("node", shutil.copy(bundle, folder), cwd=folder).stdout, "glTF\n")
