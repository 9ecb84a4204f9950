"""Checks the editor (`feltview --edit`), by sending it keys and mouse events on a virtual X server.

The editor logs "refined" when a full-quality bake replaces its quick draft. centroid() returns coordinates from -1 to
1, with y up.

`self.bake(FOLDER, ...)` makes a small, quick bake in the test's own folder, `self.dir`. hashes() maps each file under a
folder to its SHA-256. `code` is the expected exit code, and 2 means invalid input.
"""
import fcntl
import json
import os
import struct
import subprocess

import numpy as np
from PIL import Image

from viewer.edit.x11 import Desktop
from support.programs import FELTVIEW, ProgramTest, centroid, hashes

# The nap, loft and strays are the felt's dense, loose and long fibres. There are few of each, for speed.
CONFIG = """// Kept by hand
{
  "resolution": 256, /* small, for speed */
  "nap": { "resolution": 64, "strands": 800 },
  "loft": { "perCm2": 5 },
  "strays": { "fuzz": 100, "loops": 20, "crossing": 20 }
}
"""
VIEW = ["--size", "960x400", "--ball-px", "200", "--no-ground", "--quality", "standard"]
PANEL_PX = 330  # The width of the editor's panel of controls, in pixels.
# These are the positions of the editor's controls, in window pixels.
COLOR_FIELD = (200, 122)
BAKE_BUTTON = (40, 356)
SEED_BUTTON = (200, 18)
COLOR_BUTTON = (298, COLOR_FIELD[1])
ADD_IMAGE_BUTTON = (50, COLOR_FIELD[1] + 150)
# FIRST_FILE is in the file chooser, and SMALL_TIER is in the opened TIER_LIST.
FIRST_FILE = (300, 102)
TIER_LIST = (260, 381)
SMALL_TIER = (240, 318)
EXPORT_BUTTON = (40, 381)


def is_red(image):
    return image[..., 0] > image[..., 1] + 80


def is_blue(image):
    return image[..., 2] > image[..., 0] + 60


class EditorTest(ProgramTest):
    """A base class with the helpers that drive the editor's window."""

    def open_editor(self, dpi=None):
        """Starts a virtual X server, opens CONFIG in the editor, and waits for the first full-quality bake."""
        server = self.start("Xvfb", "-displayfd", "1", "-screen", "0", "960x400x24", "-nolisten", "tcp", "-noreset",
                            stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        self.addCleanup(lambda: (server.terminate(), server.communicate()))
        self.display = {"DISPLAY": ":" + server.stdout.readline().decode().strip()}
        self.desktop = Desktop(self.display["DISPLAY"])
        self.addCleanup(self.desktop.close)
        if dpi:
            self.desktop.set_dpi(dpi)
        self.config, self.log = self.dir / "my.json", self.dir / "log"
        self.config.write_text(CONFIG)
        with self.log.open("w") as log:
            self.editor = self.start(FELTVIEW, "--edit", "my.json", *VIEW, env=os.environ | self.display, stderr=log)
        self.window = self.xdotool("search --sync --onlyvisible --name feltview").split()[0]
        self.xdotool(f"windowfocus --sync {self.window}")
        self.wait_for_log("refined")
        self.wait_until(lambda: self.capture()[:, :300].std() > 15, "the panel")

    def xdotool(self, commands):
        return self.run_program("xdotool", *commands.split(), env=self.display, timeout=90).stdout

    def capture(self):
        """Returns the window's current contents as RGB levels."""
        dump = subprocess.check_output(["xwd", "-silent", "-id", self.window], env=os.environ | self.display)
        # In an XWD header, field 0 is the header's size, 4 the width, 5 the height, and 19 the number of 12-byte colour
        # entries before the BGRX pixels.
        header = struct.unpack(">25I", dump[:100])
        pixels = np.frombuffer(dump, np.uint8, offset=header[0] + 12 * header[19])
        return pixels.reshape(header[5], -1, 4)[:, :header[4], 2::-1].astype(int)

    def capture_ball(self):
        """Returns the 240-pixel square around the ball, which is centred in the area to the right of the panel."""
        return self.capture()[80:320, 525:765]

    def wait_for_log(self, text, count=1):
        """Waits until `text` has appeared `count` times on the editor's stderr."""
        self.wait_until(lambda: self.log.read_text().count(text) >= count, f'"{text}" in the log')

    def send_and_wait(self, events, description):
        """Sends xdotool commands and waits for the panel to change, because a slow frame could miss rapid events."""
        before = self.capture()[:, :PANEL_PX]
        self.xdotool(events)
        self.wait_until(lambda: (self.capture()[:, :PANEL_PX] != before).any(), description)

    def click(self, position):
        """Hovers over a control and then clicks it, waiting for the panel to react to each step."""
        self.send_and_wait("mousemove {} {}".format(*position), "a control to light up")
        self.send_and_wait("click 1", "a click")


class Editor(EditorTest):
    def test_saving_after_colour_and_decal_edits_bakes_the_ball_that_was_shown(self):
        self.open_editor()
        self.send_and_wait("mousemove {} {} sleep 0.5 click 1".format(*COLOR_FIELD), "the field to open")
        self.send_and_wait("key ctrl+a", "a selection")
        self.xdotool("type #E02020")
        self.wait_until(lambda: is_red(self.capture_ball()).mean() > 0.3, "a red ball")
        self.send_and_wait("key Return mousemove 900 30", "the field to close")

        Image.new("RGB", (40, 16), "blue").save(self.dir / "club logo.png")
        self.desktop.drop(int(self.window), self.dir / "club logo.png", x=645, y=170)
        self.wait_until(lambda: is_blue(self.capture_ball()).sum() > 1500, "the decal")
        np.testing.assert_allclose(centroid(is_blue(self.capture_ball())), [0, 0.25], atol=0.05)
        # Each drag goes between two window positions, and `expected` is the decal's centroid afterwards.
        for start, end, expected in [("645 170", "665 200", [0.16, 0]), ("665 200", "625 230", [-0.16, -0.24])]:
            self.xdotool(f"mousemove {start} sleep 0.3 mousedown 1 mousemove {end} mouseup 1")
            self.wait_until(lambda: abs(centroid(is_blue(self.capture_ball())) - expected).max() < 0.05,
                            "the moved decal")
        self.xdotool("mousemove 900 30 key ctrl+z key Escape")
        self.wait_until(lambda: centroid(is_blue(self.capture_ball()))[0] > 0.1, "the undoing")

        # Another program edits the file. Saving must keep that edit, the editor's own edits and every comment.
        self.config.write_text(CONFIG.replace('"loft"', '"seed": 5, // from outside\n  "loft"'))
        self.wait_for_log("outside edit")
        self.xdotool("key ctrl+s")
        self.wait_for_log("saved")
        for kept in ["// Kept by hand", "/* small, for speed */", '"seed": 5, // from outside',
                     '"felt": { "color": "#e02020" }', '"image": "club logo.png"']:
            self.assertIn(kept, self.config.read_text())
        self.feltbake("bake", "my.json", "-o", "ball")
        # The editor always draws with the shaders that apply colour, wear and water at run time. A negligible amount
        # of water makes this screenshot use the same shaders.
        self.feltview("ball", "--screenshot", "a.png", "--size", f"{960 + PANEL_PX}x400", *VIEW[2:],
                      "--set", "wet.amount=1e-6")
        expected = np.asarray(Image.open(self.dir / "a.png"))[80:320, 525:765, :3]
        self.wait_until(lambda: abs(self.capture_ball() - expected).max() <= 2, "the ball that the file bakes")

        self.click(BAKE_BUTTON)
        self.wait_for_log("baked my-bake")
        self.assertEqual(hashes(self.dir / "my-bake"), hashes(self.dir / "ball"))

        # After an error, the editor keeps showing the last good ball.
        (self.dir / "club logo.png").write_text("no longer a picture")
        self.wait_for_log("keeping the last good ball")
        self.assertLessEqual(abs(self.capture_ball() - expected)[:200].max(), 2)
        self.xdotool("key Escape")
        self.assertEqual(self.editor.wait(60), 0)

    def test_the_panel_scales_with_the_screen_dpi_and_closing_asks_to_save(self):
        self.open_editor(dpi=192)
        margin = self.capture()[3]
        # 192 dpi is twice the standard 96, so the panel is twice as wide.
        self.assertEqual((margin == margin[0]).all(1).argmin(), 2 * PANEL_PX)
        self.click((400, 36))  # This is the "New seed" button, at twice its usual position.
        self.wait_until(lambda: "unsaved" in self.xdotool(f"getwindowname {self.window}"), "the title")
        # The question about saving dims the rest of the window, including this corner.
        corner = self.capture()[5, -5].sum()
        self.desktop.ask_to_close(int(self.window))
        self.wait_until(lambda: self.capture()[5, -5].sum() < corner, "the question")
        self.assertEqual((self.editor.poll(), self.config.read_text()), (None, CONFIG))
        self.xdotool("key Return")
        self.assertEqual(self.editor.wait(60), 0)
        self.assertIn('"seed"', self.config.read_text())

    def test_picker_chooser_and_tier_list_respond(self):
        # This file sorts first, so FIRST_FILE is the logo only if the chooser lists images alone.
        (self.dir / "a note.txt").write_text("comes first, and is no picture")
        Image.new("RGB", (40, 16), "blue").save(self.dir / "logo.png")
        self.open_editor()
        # A colour swatch does not react to hovering, so click() would wait in vain.
        self.xdotool("mousemove {} {} sleep 0.5 click 1".format(*COLOR_BUTTON))
        self.wait_until(lambda: is_red(self.capture()).any(), "the picker's hues")
        self.xdotool("key Escape")
        self.wait_until(lambda: not is_red(self.capture()).any(), "the picker to close")

        self.click(ADD_IMAGE_BUTTON)
        self.wait_until(lambda: self.capture_ball()[100:140, 100:140].max() < 80, "the chooser, over the ball")
        self.click(FIRST_FILE)
        self.wait_until(lambda: is_blue(self.capture_ball()).sum() > 1500, "the decal")

        for position in [TIER_LIST, SMALL_TIER, EXPORT_BUTTON]:
            self.click(position)
        self.wait_for_log("wrote my-bake.glb")
        self.feltbake("export", "gltf", "my-bake", "-o", "small/my-bake.glb", "--tier", "small")
        self.assertEqual(hashes(self.dir)["my-bake.glb"], hashes(self.dir)["small/my-bake.glb"])

    def edit_seed(self):
        """Clicks the "New seed" button, and waits until the title shows that there are unsaved edits."""
        self.click(SEED_BUTTON)
        self.wait_until(lambda: "unsaved" in self.xdotool(f"getwindowname {self.window}"), "the title")

    def test_edits_survive_a_draw_error_and_an_x_error(self):
        self.open_editor()
        self.edit_seed()
        self.wait_for_log("refined", count=2)
        self.xdotool(f"windowsize {self.window} 17000 100")  # This is wider than the driver's largest texture.
        self.wait_for_log("past this driver's limit")
        self.assertIn("cannot draw the picture", self.log.read_text())
        self.xdotool(f"windowsize {self.window} 960 400")
        self.wait_for_log("can be drawn again")
        self.desktop.drop_and_vanish(int(self.window))
        self.wait_for_log("carrying on after X error")
        self.wait_until((self.dir / "my.unsaved.json").exists, "the recovery file")
        self.xdotool("key ctrl+s")
        self.wait_for_log("saved my.json")
        self.assertIn('"seed"', self.config.read_text())
        self.assertFalse((self.dir / "my.unsaved.json").exists())

    def test_edits_are_recovered_when_the_window_or_the_x_connection_is_lost(self):
        # xdotool's windowclose destroys the window, and windowkill cuts the editor's X connection.
        for close_command, name in [("windowclose", "my.unsaved.json"), ("windowkill", "my.unsaved-2.json")]:
            self.open_editor()
            self.edit_seed()
            self.xdotool(f"{close_command} {self.window}")
            self.assertNotEqual(self.editor.wait(60), 0)
            self.assertEqual(self.config.read_text(), CONFIG)
            for kept in ['"seed"', "// Kept by hand"]:
                self.assertIn(kept, (self.dir / name).read_text())
            self.assertIn(f"kept in {name}", self.log.read_text())
        self.assertIn("my.unsaved.json holds edits", self.log.read_text())

    def test_a_read_only_config_is_not_overwritten_and_a_second_bake_is_queued(self):
        self.open_editor()
        self.config.chmod(0o444)
        (self.dir / "my-bake").mkdir()
        lock = os.open(self.dir / "my-bake", os.O_RDONLY)
        fcntl.flock(lock, fcntl.LOCK_EX)  # The first bake blocks on this lock.
        self.xdotool("key ctrl+b")
        self.edit_seed()
        self.xdotool("key ctrl+b key ctrl+s")
        self.wait_for_log("saved")
        self.assertEqual(self.config.read_text(), CONFIG)
        self.assertIn("my.json is read-only", self.log.read_text())
        os.close(lock)
        self.wait_for_log("baked my-bake", count=2)
        seed = self.manifest("my-bake")["config"]["seed"]
        self.assertIn(f'"seed": {seed}', (self.dir / "my.unsaved.json").read_text())

    def test_confusing_a_config_with_a_bake_gets_a_clear_message(self):
        # The key is misspelt on purpose.
        (self.dir / "my.json").write_text(json.dumps({"sead": 1}))
        self.assert_refused(self.feltview("my.json", code=2), "feltview --edit my.json")
        self.assert_refused(self.feltview("--edit", "my.json", code=2), 'the nearest is "seed"')
        self.assert_refused(self.feltview("--edit", self.bake("ball"), code=2), "takes a config")
