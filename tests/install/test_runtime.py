"""A project outside the checkout builds the minimal viewer against the installed feltbake::runtime."""
import os
import struct
import subprocess

import numpy as np

from support.programs import BUILD, ProgramTest, read_image

WINDOW_SIDE = 640
# The example's camera is 8 radii away, and its focal length is 5.7.
# At that distance, the tangent of the ball's angular radius is 1 / sqrt(63). This is its diameter in pixels.
BALL_PX = WINDOW_SIDE * 5.7 / np.sqrt(63)


# Decodes 8-bit sRGB levels to linear values.
def linear(codes):
    values = codes / 255
    return np.where(values <= 0.04045, values / 12.92, ((values + 0.055) / 1.055) ** 2.4)


class Runtime(ProgramTest):
    def grab_window(self, *command):
        """Starts a program under Xvfb, and returns its window in linear RGB once that shows something."""
        server = self.start("Xvfb", "-displayfd", "1", "-screen", "0", "800x800x24", "-nolisten", "tcp",
                            stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        self.addCleanup(lambda: (server.terminate(), server.communicate()))
        display = {"DISPLAY": ":" + server.stdout.readline().decode().strip()}
        self.start(*command, env=os.environ | display)
        window = self.run_program("xdotool", "search", "--sync", "--onlyvisible", "--name", "Felt",
                                  env=display, timeout=60).stdout.split()[0]

        def grab():
            dump = subprocess.check_output(["xwd", "-silent", "-id", window], env=os.environ | display)
            # In an XWD header, field 0 is the header's size, and field 19 is the number of 12-byte colour entries
            # before the BGRX pixels.
            header = struct.unpack(">25I", dump[:100])
            pixels = np.frombuffer(dump, np.uint8, offset=header[0] + 12 * header[19])
            return linear(pixels.reshape(WINDOW_SIDE, WINDOW_SIDE, 4)[..., 2::-1])

        self.wait_until(lambda: grab().any(), "a ball")
        return grab()

    def test_the_minimal_viewer_draws_feltviews_ball(self):
        prefix = self.dir / "prefix"
        self.run_program("cmake", "--install", BUILD, "--prefix", prefix)
        self.run_program("cmake", "-S", prefix / "share/doc/feltbake/minimal", "-B", "viewer",
                         f"-DCMAKE_PREFIX_PATH={prefix}")
        self.run_program("cmake", "--build", "viewer")
        self.feltbake("bake", "-o", "ball", "--format", "ktx2")
        found = self.grab_window(self.dir / "viewer/minimal_viewer", "ball")
        # These flags reproduce the example's camera and its light, which is a direction and an intensity.
        self.feltview("ball", "--screenshot", "view.exr", "--size", f"{WINDOW_SIDE}x{WINDOW_SIDE}",
                      "--ball-px", BALL_PX, "--lighting", "validation", "--light=-1,1,1.5,2", "--no-ground",
                      "--background", "black", "--aperture", "0")
        ratios = found.mean((0, 1)) / read_image(self.dir / "view.exr")[..., :3].mean((0, 1))
        print("mean colour of the minimal viewer over feltview's:", ratios)
        np.testing.assert_allclose(ratios, 1, atol=0.02)

    def test_the_library_holds_no_baker_exporter_or_user_interface(self):
        library = next(BUILD.rglob("libfeltbake_runtime.so"))
        symbols = self.run_program("nm", "--demangle", library).stdout
        self.assertIn("feltbake::drawFelt(", symbols)
        for name in ["feltbake::bakeFelt(", "feltbake::runBake(", "tinygltf", "ImGui", "glfw"]:
            self.assertNotIn(name, symbols)
