import fcntl
import json
import os
import struct
import subprocess

import numpy as np
from PIL import Image

from viewer.edit.x11 import Desktop
from support.programs import FELTVIEW, ProgramTest, centroid, hashes

CONFIG = """// Kept by hand
{
  "resolution": 256, /* small, for speed */
  "nap": { "resolution": 64, "strands": 800 },
  "loft": { "perCm2": 5 },
  "strays": { "fuzz": 100, "loops": 20, "crossing": 20 }
}
"""
VIEW = ["--size", "960x400", "--ball-px", "200", "--no-ground", "--quality", "standard"]
PANEL_PX = 330
COLOUR_FIELD = (200, 122)
BAKE_BUTTON = (40, 356)
SEED_BUTTON = (200, 18)
COLOUR_BUTTON = (298, COLOUR_FIELD[1])
ADD_IMAGE_BUTTON = (50, COLOUR_FIELD[1] + 150)
FIRST_FILE = (300, 102)
TIER_LIST, SMALL_TIER = (260, 381), (240, 318)
EXPORT_BUTTON = (40, 381)


def is_red(picture):
    return picture[..., 0] > picture[..., 1] + 80


def is_blue(picture):
    return picture[..., 2] > picture[..., 0] + 60


class Editor(ProgramTest):
    def open_editor(self, dpi=None):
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
        self.wait_until(lambda: self.grab()[:, :300].std() > 15, "the panel")

    def xdotool(self, words):
        return self.run_program("xdotool", *words.split(), env=self.display, timeout=90).stdout

    def grab(self):
        dump = subprocess.check_output(["xwd", "-silent", "-id", self.window], env=os.environ | self.display)
        header = struct.unpack(">25I", dump[:100])
        pixels = np.frombuffer(dump, np.uint8, offset=header[0] + 12 * header[19])
        return pixels.reshape(header[5], -1, 4)[:, :header[4], 2::-1].astype(int)

    def ball(self):
        return self.grab()[80:320, 525:765]

    def wait_for_log(self, words, count=1):
        self.wait_until(lambda: self.log.read_text().count(words) >= count, f'"{words}" in the log')

    def act(self, events, what):
        """Waits for the panel to show each step, since a slow frame would see only the last of several."""
        before = self.grab()[:, :PANEL_PX]
        self.xdotool(events)
        self.wait_until(lambda: (self.grab()[:, :PANEL_PX] != before).any(), what)

    def click(self, place):
        self.act("mousemove {} {}".format(*place), "a control to light up")
        self.act("click 1", "a click")

    def test_colour_decal_undo_and_save_give_the_ball_that_was_shown(self):
        self.open_editor()
        self.act("mousemove {} {} sleep 0.5 click 1".format(*COLOUR_FIELD), "the field to open")
        self.act("key ctrl+a", "a selection")
        self.xdotool("type #E02020")
        self.wait_until(lambda: is_red(self.ball()).mean() > 0.3, "a red ball")
        self.act("key Return mousemove 900 30", "the field to close")

        Image.new("RGB", (40, 16), "blue").save(self.dir / "club logo.png")
        self.desktop.drop(int(self.window), self.dir / "club logo.png", 645, 170)
        self.wait_until(lambda: is_blue(self.ball()).sum() > 1500, "the decal")
        np.testing.assert_allclose(centroid(is_blue(self.ball())), [0, 0.25], atol=0.05)
        for start, end, expected in [("645 170", "665 200", [0.16, 0]), ("665 200", "625 230", [-0.16, -0.24])]:
            self.xdotool(f"mousemove {start} sleep 0.3 mousedown 1 mousemove {end} mouseup 1")
            self.wait_until(lambda: abs(centroid(is_blue(self.ball())) - expected).max() < 0.05, "the moved decal")
        self.xdotool("mousemove 900 30 key ctrl+z key Escape")
        self.wait_until(lambda: centroid(is_blue(self.ball()))[0] > 0.1, "the undoing")

        self.config.write_text(CONFIG.replace('"loft"', '"seed": 5, // from outside\n  "loft"'))
        self.wait_for_log("outside edit")
        self.xdotool("key ctrl+s")
        self.wait_for_log("saved")
        for kept in ["// Kept by hand", "/* small, for speed */", '"seed": 5, // from outside',
                     '"felt": { "color": "#e02020" }', '"image": "club logo.png"']:
            self.assertIn(kept, self.config.read_text())
        self.feltbake("bake", "my.json", "-o", "ball")
        # The editor draws with the live finish's shaders, and keeps those for water, as a trace of it does here.
        self.feltview("ball", "--screenshot", "a.png", "--size", f"{960 + PANEL_PX}x400", *VIEW[2:],
                      "--set", "wet.amount=1e-6")
        expected = np.asarray(Image.open(self.dir / "a.png"))[80:320, 525:765, :3]
        self.wait_until(lambda: abs(self.ball() - expected).max() <= 2, "the ball that the file bakes")

        self.click(BAKE_BUTTON)
        self.wait_for_log("baked my-bake")
        self.assertEqual(hashes(self.dir / "my-bake"), hashes(self.dir / "ball"))

        # An error leaves the ball as it was.
        (self.dir / "club logo.png").write_text("no longer a picture")
        self.wait_for_log("keeping the last good ball")
        self.assertLessEqual(abs(self.ball() - expected)[:200].max(), 2)
        self.xdotool("key Escape")
        self.assertEqual(self.editor.wait(60), 0)

    def test_the_panel_follows_the_screens_scale_and_closing_asks_first(self):
        self.open_editor(dpi=192)
        margin = self.grab()[3]
        self.assertEqual((margin == margin[0]).all(1).argmin(), 2 * PANEL_PX)
        self.click((400, 36))  # New seed
        self.wait_until(lambda: "unsaved" in self.xdotool(f"getwindowname {self.window}"), "the title")
        corner = self.grab()[5, -5].sum()
        self.desktop.ask_to_close(int(self.window))
        self.wait_until(lambda: self.grab()[5, -5].sum() < corner, "the question")
        self.assertEqual((self.editor.poll(), self.config.read_text()), (None, CONFIG))
        self.xdotool("key Return")
        self.assertEqual(self.editor.wait(60), 0)
        self.assertIn('"seed"', self.config.read_text())

    def test_escape_the_file_chooser_and_the_tier(self):
        (self.dir / "a note.txt").write_text("comes first, and is no picture")
        Image.new("RGB", (40, 16), "blue").save(self.dir / "logo.png")
        self.open_editor()
        self.xdotool("mousemove {} {} sleep 0.5 click 1".format(*COLOUR_BUTTON))  # a swatch does not light up
        self.wait_until(lambda: is_red(self.grab()).any(), "the picker's hues")
        self.xdotool("key Escape")
        self.wait_until(lambda: not is_red(self.grab()).any(), "the picker to close")

        self.click(ADD_IMAGE_BUTTON)
        self.wait_until(lambda: self.ball()[100:140, 100:140].max() < 80, "the chooser, over the ball")
        self.click(FIRST_FILE)
        self.wait_until(lambda: is_blue(self.ball()).sum() > 1500, "the decal")

        for place in [TIER_LIST, SMALL_TIER, EXPORT_BUTTON]:
            self.click(place)
        self.wait_for_log("wrote my-bake.glb")
        self.feltbake("export", "gltf", "my-bake", "-o", "small/my-bake.glb", "--tier", "small")
        self.assertEqual(hashes(self.dir)["my-bake.glb"], hashes(self.dir)["small/my-bake.glb"])

    def edit_seed(self):
        self.click(SEED_BUTTON)
        self.wait_until(lambda: "unsaved" in self.xdotool(f"getwindowname {self.window}"), "the title")

    def test_edits_outlive_a_draw_error_and_an_x_error(self):
        self.open_editor()
        self.edit_seed()
        self.wait_for_log("refined", 2)
        self.xdotool(f"windowsize {self.window} 17000 100")  # wider than any texture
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

    def test_edits_outlive_the_window_and_the_connection(self):
        for ending, name in [("windowclose", "my.unsaved.json"), ("windowkill", "my.unsaved-2.json")]:
            self.open_editor()
            self.edit_seed()
            self.xdotool(f"{ending} {self.window}")
            self.assertNotEqual(self.editor.wait(60), 0)
            self.assertEqual(self.config.read_text(), CONFIG)
            for kept in ['"seed"', "// Kept by hand"]:
                self.assertIn(kept, (self.dir / name).read_text())
            self.assertIn(f"kept in {name}", self.log.read_text())
        self.assertIn("my.unsaved.json holds edits", self.log.read_text())

    def test_a_read_only_config_stays_and_a_bake_waits_its_turn(self):
        self.open_editor()
        self.config.chmod(0o444)
        (self.dir / "my-bake").mkdir()
        lock = os.open(self.dir / "my-bake", os.O_RDONLY)
        fcntl.flock(lock, fcntl.LOCK_EX)  # which keeps the first bake busy
        self.xdotool("key ctrl+b")
        self.edit_seed()
        self.xdotool("key ctrl+b key ctrl+s")
        self.wait_for_log("saved")
        self.assertEqual(self.config.read_text(), CONFIG)
        self.assertIn("my.json is read-only", self.log.read_text())
        os.close(lock)
        self.wait_for_log("baked my-bake", 2)
        seed = self.manifest("my-bake")["config"]["seed"]
        self.assertIn(f'"seed": {seed}', (self.dir / "my.unsaved.json").read_text())

    def test_a_config_and_a_bake_are_told_apart(self):
        (self.dir / "my.json").write_text(json.dumps({"sead": 1}))
        self.assert_refused(self.feltview("my.json", code=2), "feltview --edit my.json")
        self.assert_refused(self.feltview("--edit", "my.json", code=2), 'the nearest is "seed"')
        self.assert_refused(self.feltview("--edit", self.bake("ball"), code=2), "takes a config")
