"""Checks feltview's window, by sending it keys and mouse events on a virtual X server.

centroid() returns coordinates from -1 to 1, with y up. `self.bake(FOLDER, ...)` makes a small, quick bake in the test's
own folder, `self.dir`.
"""
import os
import struct
import subprocess

import numpy as np
from PIL import Image

from support.programs import FELTVIEW, ProgramTest, centroid, read_image, settings


def is_felt(image):
    """Returns a mask of the pixels that have the default felt's yellow-green colour."""
    return image[..., 1] > image[..., 2] + 40


class Window(ProgramTest):
    def open_window(self, *flags):
        """Starts a virtual X server, opens the bake `ball` in feltview, and waits until the ball is drawn."""
        server = self.start("Xvfb", "-displayfd", "1", "-screen", "0", "1920x1080x24", "-nolisten", "tcp",
                            stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        self.addCleanup(lambda: (server.terminate(), server.communicate()))
        self.display = {"DISPLAY": ":" + server.stdout.readline().decode().strip()}
        self.log = self.dir / "log"
        with self.log.open("w") as log:
            self.viewer = self.start(FELTVIEW, "ball", "--no-ground", *flags, env=os.environ | self.display, stderr=log)
        self.window = self.xdotool("search", "--sync", "--onlyvisible", "--name", "feltview").split()[0]
        self.xdotool("windowfocus", "--sync", self.window)
        self.wait_until(lambda: is_felt(self.capture()).any(), "a ball")

    def xdotool(self, *arguments):
        return self.run_program("xdotool", *arguments, env=self.display, timeout=60).stdout

    def capture(self):
        """Returns the window's current contents as RGB levels."""
        dump = subprocess.check_output(["xwd", "-silent", "-id", self.window], env=os.environ | self.display)
        # In an XWD header, field 0 is the header's size, 4 the width, 5 the height, and 19 the number of 12-byte colour
        # entries before the BGRX pixels.
        header = struct.unpack(">25I", dump[:100])
        pixels = np.frombuffer(dump, np.uint8, offset=header[0] + 12 * header[19])
        return pixels.reshape(header[5], -1, 4)[:, :header[4], 2::-1].astype(int)

    def send_and_wait(self, events, condition):
        """Sends xdotool commands, in which "@" stands for the window, and waits until `condition(image)` is true."""
        self.xdotool(*events.replace("@", f"--window {self.window}").split())
        self.wait_until(lambda: condition(self.capture()), f"the effect of {events}")

    def test_a_1080p_window_shows_what_a_screenshot_does(self):
        self.feltbake("bake", "-o", "ball", "--format", "ktx2")
        # The panel in these tests is the window's panel of controls.
        self.open_window("--size", "1920x1080", "--no-panel")
        self.feltview("ball", "--screenshot", "a.png", "--no-ground")
        expected = np.asarray(Image.open(self.dir / "a.png"))[..., :3]
        self.wait_until(lambda: abs(self.capture() - expected).max() <= 2, "the picture in full detail")
        # Neighbouring pixels at the centre must differ, which shows that fibres are drawn.
        self.assertGreater(abs(np.diff(self.capture()[440:640, 860:1060, 1])).mean(), 1.5)

    def test_a_reload_works_after_the_environment_file_is_moved(self):
        Image.new("RGB", (8, 4), "white").save(self.dir / "sky.png")
        self.bake("ball")
        self.open_window("--size", "200x200", "--no-panel", "--env", "sky.png")
        (self.dir / "sky.png").rename(self.dir / "moved.png")
        self.bake("ball", *settings("felt.color=#ff2020"))
        self.wait_until(lambda: self.viewer.poll() is not None or not is_felt(self.capture())[:100].any(),
                        "the new bake")
        # G toggles the ground.
        self.send_and_wait("key g", lambda image: image[-1, 0, 1] < image[0, 0, 1] - 40)
        self.assertIsNone(self.viewer.poll())

    def test_keys_mouse_resizing_and_reloading_change_the_view(self):
        Image.new("RGB", (2, 2), "blue").save(self.dir / "dot.png")
        dotted = settings("resolution=256", "decals.0.image=dot.png", "decals.0.widthMm=10")
        self.bake("ball", *dotted)
        self.open_window("--size", "800x400")

        def is_dot(image):
            return image[..., 2] > image[..., 1] + 90

        def is_marker(image):
            return (image[..., 0] > 180) & (image[..., 1] < 90)

        self.wait_until(lambda: self.capture()[10:300, 10:250].std() > 25, "the panel")
        # H hides the panel.
        self.send_and_wait("key h", lambda image: np.ptp(image[10:300, 10:200, 0]) == 0)
        start = self.capture()
        # Dragging to the right rotates the ball, which carries the blue dot to the right.
        self.send_and_wait("mousemove @ 400 200 mousedown 1 sleep 0.5 mousemove @ 460 200 sleep 0.5 mouseup 1",
                           lambda image: centroid(is_dot(image))[0] > 0.1)
        # Button 5 is the scroll wheel, which zooms out. R then resets the view.
        self.send_and_wait("click 5 click 5", lambda image: is_felt(image).sum() < 0.7 * is_felt(start).sum())
        self.send_and_wait("key r", lambda image: np.array_equal(image, start))
        # X enlarges the texture, D and W move it and show a red marker, V selects a debug view, and P saves a
        # screenshot.
        self.send_and_wait("key x x x x", lambda image: is_dot(image).sum() > 1.4 * is_dot(start).sum())
        self.send_and_wait("key r d d d d w w w w w w w w",
                           lambda image: is_marker(image).any() and min(centroid(is_marker(image))) > 0.05)
        self.send_and_wait("key r v", lambda image: not is_felt(image).any())
        self.xdotool("key", "r", "p")
        self.wait_until((self.dir / "feltview-001.png").exists, "a screenshot")
        self.assertEqual(read_image(self.dir / "feltview-001.png").shape, (400, 800, 4))
        # The ball spans 0.72 of the window, so its radius becomes 180 pixels.
        self.send_and_wait(f"windowsize {self.window} 500 500",
                           lambda image: image.shape[:2] == (500, 500)
                           and abs(is_felt(image).sum() / (np.pi * 180 ** 2) - 1) < 0.12)

        def is_red(image):
            return (image[..., 0] > image[..., 1] + 80).mean() > 0.2

        self.bake("ball", *settings("felt.color=#ff2020"))
        self.wait_until(lambda: is_red(self.capture()), "the new bake")
        os.truncate(self.dir / "ball/albedo.ktx2", 100)
        self.wait_until(lambda: "keeping the last good bake" in self.log.read_text(), "a message")
        self.assertTrue(is_red(self.capture()))
        self.bake("ball", *dotted)
        self.wait_until(lambda: is_dot(self.capture()).any(), "the repaired bake")
        self.xdotool("key", "Escape")
        self.assertEqual(self.viewer.wait(60), 0)
