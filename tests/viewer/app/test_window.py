import os
import struct
import subprocess

import numpy as np
from PIL import Image

from support.programs import FELTVIEW, ProgramTest, centroid, read_image, settings


def is_felt(picture):
    return picture[..., 1] > picture[..., 2] + 40


class Window(ProgramTest):
    def open_window(self, *flags):
        server = self.start("Xvfb", "-displayfd", "1", "-screen", "0", "1920x1080x24", "-nolisten", "tcp",
                            stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        self.addCleanup(lambda: (server.terminate(), server.communicate()))
        self.display = {"DISPLAY": ":" + server.stdout.readline().decode().strip()}
        self.log = self.dir / "log"
        with self.log.open("w") as log:
            self.viewer = self.start(FELTVIEW, "ball", "--no-ground", *flags, env=os.environ | self.display, stderr=log)
        self.window = self.xdotool("search", "--sync", "--onlyvisible", "--name", "feltview").split()[0]
        self.xdotool("windowfocus", "--sync", self.window)
        self.wait_until(lambda: is_felt(self.grab()).any(), "a ball")

    def xdotool(self, *arguments):
        return self.run_program("xdotool", *arguments, env=self.display, timeout=60).stdout

    def grab(self):
        dump = subprocess.check_output(["xwd", "-silent", "-id", self.window], env=os.environ | self.display)
        header = struct.unpack(">25I", dump[:100])
        pixels = np.frombuffer(dump, np.uint8, offset=header[0] + 12 * header[19])
        return pixels.reshape(header[5], -1, 4)[:, :header[4], 2::-1].astype(int)

    def expect(self, events, condition):
        self.xdotool(*events.replace("@", f"--window {self.window}").split())
        self.wait_until(lambda: condition(self.grab()), f"the effect of {events}")

    def test_a_1080p_window_shows_what_a_screenshot_does(self):
        self.feltbake("bake", "-o", "ball", "--format", "ktx2")
        self.open_window("--size", "1920x1080", "--no-panel")
        self.feltview("ball", "--screenshot", "a.png", "--no-ground")
        expected = np.asarray(Image.open(self.dir / "a.png"))[..., :3]
        self.wait_until(lambda: abs(self.grab() - expected).max() <= 2, "the picture in full detail")
        self.assertGreater(abs(np.diff(self.grab()[440:640, 860:1060, 1])).mean(), 1.5)

    def test_a_reload_outlives_the_environments_file(self):
        Image.new("RGB", (8, 4), "white").save(self.dir / "sky.png")
        self.bake("ball")
        self.open_window("--size", "200x200", "--no-panel", "--env", "sky.png")
        (self.dir / "sky.png").rename(self.dir / "moved.png")
        self.bake("ball", *settings("felt.color=#ff2020"))
        self.wait_until(lambda: self.viewer.poll() is not None or not is_felt(self.grab())[:100].any(), "the new bake")
        self.expect("key g", lambda p: p[-1, 0, 1] < p[0, 0, 1] - 40)
        self.assertIsNone(self.viewer.poll())

    def test_keys_mouse_resizing_and_reloading(self):
        Image.new("RGB", (2, 2), "blue").save(self.dir / "dot.png")
        dotted = settings("resolution=256", "decals.0.image=dot.png", "decals.0.widthMm=10")
        self.bake("ball", *dotted)
        self.open_window("--size", "800x400")

        def is_dot(p):
            return p[..., 2] > p[..., 1] + 90

        def is_marker(p):
            return (p[..., 0] > 180) & (p[..., 1] < 90)

        self.wait_until(lambda: self.grab()[10:300, 10:250].std() > 25, "the panel")
        self.expect("key h", lambda p: np.ptp(p[10:300, 10:200, 0]) == 0)
        start = self.grab()
        self.expect("mousemove @ 400 200 mousedown 1 sleep 0.5 mousemove @ 460 200 sleep 0.5 mouseup 1",
                    lambda p: centroid(is_dot(p))[0] > 0.1)
        self.expect("click 5 click 5", lambda p: is_felt(p).sum() < 0.7 * is_felt(start).sum())
        self.expect("key r", lambda p: np.array_equal(p, start))
        self.expect("key x x x x", lambda p: is_dot(p).sum() > 1.4 * is_dot(start).sum())
        self.expect("key r d d d d w w w w w w w w",
                    lambda p: is_marker(p).any() and min(centroid(is_marker(p))) > 0.05)
        self.expect("key r v", lambda p: not is_felt(p).any())
        self.xdotool("key", "r", "p")
        self.wait_until((self.dir / "feltview-001.png").exists, "a screenshot")
        self.assertEqual(read_image(self.dir / "feltview-001.png").shape, (400, 800, 4))
        self.expect(f"windowsize {self.window} 500 500",
                    lambda p: p.shape[:2] == (500, 500) and abs(is_felt(p).sum() / (np.pi * 180 ** 2) - 1) < 0.12)

        def is_red(p):
            return (p[..., 0] > p[..., 1] + 80).mean() > 0.2

        self.bake("ball", *settings("felt.color=#ff2020"))
        self.wait_until(lambda: is_red(self.grab()), "the new bake")
        os.truncate(self.dir / "ball/albedo.ktx2", 100)
        self.wait_until(lambda: "keeping the last good bake" in self.log.read_text(), "a message")
        self.assertTrue(is_red(self.grab()))
        self.bake("ball", *dotted)
        self.wait_until(lambda: is_dot(self.grab()).any(), "the mended bake")
        self.xdotool("key", "Escape")
        self.assertEqual(self.viewer.wait(60), 0)
