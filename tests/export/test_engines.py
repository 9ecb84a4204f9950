"""Checks that the glTF, three.js and Blender exports are valid, and that they agree with feltview.

Images are arrays of linear, premultiplied RGBA, indexed by row, column and channel. `--strays` adds the long, loose
fibres, and `--nap` adds the dense ones as hair curves.

`self.call(MODULE, NAME, ...)` runs the function NAME of pages/MODULE.js in the browser. `self.report` holds the last
browser call's console `messages`, and the sizes of the files that it `fetched`. self.view() returns feltview's
tone-mapped image. radius_map() gives each pixel's distance from the centre, in ball radii. centroid() returns
coordinates from -1 to 1, with y up. `self.bake(FOLDER, ...)` makes a small, quick bake in the test's own folder,
`self.dir`. hashes() maps each file under a folder to its SHA-256.
"""
import json
import shutil
from urllib.parse import quote

import numpy as np
from PIL import Image, ImageDraw

from export.engines import HERE, EngineTest, load_linear, mean_color, radius_map, downsampled_rms
from support.programs import NODE_MODULES, ROOT, centroid, hashes, settings

SIZE = 480
# This name contains characters that are special in HTML, JSON, URLs or Python.
AWKWARD_NAME = "Zoë's \"ball\" </script><b>&amp; \\n #1 100%"


class Engines(EngineTest):
    def view_ball(self, *flags):
        return self.view("ball", SIZE, *flags)

    def render_in_every_engine(self, rotation):
        """Returns each engine's image of the exports. `rotation` is "X,Y,Z" in degrees."""
        rotate = [float(angle) for angle in rotation.split(",")]
        self.blender("blender", "--render", "cycles.png", "--size", SIZE, "--samples", 4, "--rotate", *rotate)
        return {"three.js": self.render_in_three(self.url("three"), size=SIZE, rotate=rotate),
                "glTF": self.render_in_three(self.url("ball.glb"), size=SIZE, rotate=rotate),
                "Blender": load_linear(self.dir / "cycles.png")}

    def export_all(self):
        for engine, output in [("gltf", "ball.glb"), ("three", "three"), ("blender", "blender")]:
            self.feltbake("export", engine, "ball", "-o", output)

    def test_the_khronos_validator_accepts_every_preset(self):
        for line in self.feltbake("presets").stdout.splitlines():
            self.feltbake("bake", "--preset", line.split()[0], "-o", "ball", "--format", "ktx2")
            # --shells is refused for a model, whose manifest has the key "mesh".
            shells = ["--shells", "4"] * ("mesh" not in self.manifest("ball"))
            for flags in [["--tier", "small"], [*shells, "--strays", "--segments", "64", "--texture-size", "128"]]:
                with self.subTest(line, flags=flags):
                    self.feltbake("export", "gltf", "ball", "-o", "ball.glb", *flags)
                    report = json.loads(self.run_program("node", HERE / "validate.mjs", "ball.glb").stdout)
                    self.assertEqual(report["problems"], [])
                    self.assertIn("KHR_materials_sheen", report["info"]["extensionsUsed"])

    def test_an_export_is_the_same_from_ktx2_and_exr_and_works_from_png(self):
        for name in ["ktx2", "exr", "png"]:
            self.bake("ball", "--format", name)
            self.feltbake("export", "gltf", "ball", "-o", f"{name}/ball.glb", "--texture-size", "64")
            self.feltbake("export", "three", "ball", "-o", f"{name}/three")
            self.feltbake("verify", f"{name}/three/bake")
        self.assertEqual(hashes(self.dir / "exr"), hashes(self.dir / "ktx2"))
        self.feltbake("diff", "png/three/bake", "ktx2/three/bake", "--tolerance", "0.004")

    def test_the_three_js_module_matches_the_viewer_and_uses_the_same_shaders(self):
        self.feltbake("bake", "--preset", "logo", "-o", "ball", "--format", "ktx2")
        self.feltbake("export", "three", "ball", "-o", "three")
        shipped = {name.split("/")[-1]: digest for name, digest in hashes(ROOT / "shaders").items()}
        self.assertEqual(hashes(self.dir / "three/shaders"), shipped)
        # Each pair gives the same view in three.js and in feltview. A distant camera stands in for an orthographic one.
        for view, flags in [({}, []), ({"options": {"quality": "standard"}}, ["--quality", "standard"]),
                            ({"options": {"mode": "impostor"}}, ["--mode", "impostor"]),
                            ({"options": {"mode": "shells"}}, ["--mode", "shells"]),
                            ({"orthographic": True}, ["--distance", "200"])]:
            with self.subTest(flags):
                viewer = self.view_ball("--rotate", "20,35,10", "--without", "glare,grain,sharpen", *flags)
                in_three = self.render_in_three(self.url("three"), size=SIZE, rotate=[20, 35, 10], **view)
                print(flags, mean_color(in_three) / mean_color(viewer), downsampled_rms(viewer, in_three))
                np.testing.assert_allclose(mean_color(in_three), mean_color(viewer), rtol=0.03)
                self.assertLess(downsampled_rms(viewer, in_three), 0.05)

    def test_the_example_works_through_a_bundler_and_for_a_swatch(self):
        self.bake("ball", "--preset", "baize")
        self.feltbake("export", "three", "ball", "-o", "three")
        self.run_program(NODE_MODULES / ".bin/esbuild", "three/example.js", "--bundle", "--format=esm",
                         "--outfile=bundle.js", env={"NODE_PATH": str(NODE_MODULES)})
        shutil.move(self.dir / "bundle.js", self.dir / "three/example.js")
        center_pixel = self.browse(self.url("three/index.html"))[100, 100]
        # Baize is green.
        self.assertGreater(center_pixel[1], 2 * center_pixel[0])

    def test_a_letter_has_the_same_position_and_orientation_in_every_engine(self):
        letter = Image.new("RGBA", (60, 80))
        for box in [(0, 0, 14, 79), (0, 0, 59, 14), (0, 32, 40, 46)]:
            ImageDraw.Draw(letter).rectangle(box, "black")
        letter.save(self.dir / "F.png")
        decal = json.dumps([{"image": "F.png", "widthMm": 18, "xMm": 4, "yMm": 6}])
        self.feltbake("bake", "-o", "ball", *settings("mapping=octahedral", "resolution=1024", f"decals={decal}"))

        def ink(image):
            # The image is blurred first, because loose fibres lie over the ink.
            green = np.mean([np.roll(image[..., 1], (y, x), (0, 1)) for y in (-1, 0, 1) for x in (-1, 0, 1)], 0)
            return (green < 0.28) & (radius_map(image) < 0.7)

        upright = ink(self.view_ball())
        rows, columns = np.nonzero(upright)
        # The ink of an F that is not mirrored has its centroid above and to the left of its bounding box's centre.
        self.assertTrue((centroid(upright[rows.min():rows.max(), columns.min():columns.max()]) * [-1, 1] > 0.15).all())
        viewer_ink = ink(self.view_ball("--rotate", "10,-20,15"))
        self.export_all()
        for engine, image in self.render_in_every_engine("10,-20,15").items():
            with self.subTest(engine):
                self.assertGreater((viewer_ink & ink(image)).sum() / (viewer_ink | ink(image)).sum(), 0.85)

    def test_the_side_of_the_seam_that_faces_the_light_is_brighter_in_every_engine(self):
        self.feltbake("bake", "-o", "ball", *settings("resolution=1024", "seam.heightMm=-2", "felt.mottle=0"))
        self.export_all()
        # The seam runs through the centre of the image, first vertically and then horizontally. The key light is above
        # and to the right.
        for rotation, to_upright in [("0,-44.5,0", lambda image: image),
                                     ("0,-44.5,90", lambda image: np.rot90(image, -1))]:
            images = self.render_in_every_engine(rotation) | {"feltview": self.view_ball("--rotate", rotation)}
            for engine, image in images.items():
                with self.subTest(engine, rotation=rotation):
                    green = to_upright(image[..., 1])[215:265]
                    # These two bands of columns are the seam's walls, on either side of the centre at column 240.
                    self.assertGreater(green[:, 222:229].mean(), 1.15 * green[:, 251:258].mean())

    def test_awkward_names_and_paths_stay_plain_text(self):
        folder = AWKWARD_NAME.replace("/", "").replace("\\", "")
        self.bake(folder, "--preset", "baize")
        self.feltbake("export", "three", folder, "-o", f"{folder}/three", "--name", AWKWARD_NAME)
        self.browse(self.url(quote(folder) + "/three/index.html"))
        # After browse(), the report's result is the page's title.
        self.assertEqual(self.report["result"], AWKWARD_NAME)
        self.feltbake("export", "gltf", folder, "-o", "ball.glb", "--texture-size", "64", "--name", AWKWARD_NAME)
        self.assertEqual(self.call("stage", "renderExport", self.url("ball.glb"), {"size": 32})["name"], AWKWARD_NAME)
        self.feltbake("export", "blender", folder, "-o", f"{folder}/b", "--texture-size", "64", "--name", AWKWARD_NAME,
                      "--nap")
        self.blender(f"{folder}/b", "--save", "ball.blend")
        listing = "import bpy, json; print(json.dumps({o.name: o.type for o in bpy.data.objects}))"
        output = self.run_program("blender", "-b", "ball.blend", "--python-expr", listing).stdout
        objects = json.loads(next(line for line in output.splitlines() if line.startswith("{")))
        self.assertEqual((objects[AWKWARD_NAME], objects[AWKWARD_NAME + " nap"]), ("MESH", "CURVES"))
