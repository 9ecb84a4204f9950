"""Checks feltbake's commands from the outside: their output, exit codes and files.

SMALL is a list of --set flags that make a bake quick. `code` is the expected exit code: 1 for a failed check, 2 for
invalid input and 3 for an I/O error.

`self.bake(FOLDER, ...)` makes a small, quick bake in the test's own folder, `self.dir`. hashes() maps each file under a
folder to its SHA-256.
"""
import json
import os
import pty
import subprocess

import jsonschema
import numpy as np

from support.programs import FELTBAKE, NODE_MODULES, ROOT, SMALL, ProgramTest, hashes, read_image, settings


class Commands(ProgramTest):
    def test_bad_input_gets_one_message_and_writes_nothing(self):
        (self.dir / "broken.json").write_text('{\n  "seed": 1\n  "x": 2\n}')
        (self.dir / "unknown.json").write_text('{"Seam": {}}')
        (self.dir / "text.png").write_text("not a picture")
        # Exit code 2 means invalid input, and 3 means that a file could not be read or written.
        for arguments, code, cause in [
            (["absent.json"], 3, "absent.json"),
            (["broken.json"], 2, "broken.json: line 3"),
            (["unknown.json"], 2, 'the nearest is "seam"'),
            (["--preset", "tenis"], 2, "tennis"),
            (["--format", "gif"], 2, "gif"),
            (["--threads", "-1"], 2, "--threads"),
            (settings("resolution=32768"), 2, "16384"),
            (settings("seam.twistRad=1.4"), 2, "crosses itself"),
            (settings("decals.0.image=absent.png"), 3, "absent.png"),
            (settings("decals.0.image=text.png"), 2, "text.png: not a PNG"),
        ]:
            with self.subTest(arguments):
                self.assert_refused(self.feltbake("bake", "-o", "new/out", *arguments, code=code), cause)
                self.assertFalse((self.dir / "new").exists())
        self.feltbake(code=2)
        self.assert_refused(self.feltbake("bake", "-o", "text.png/out", *SMALL, code=3), "text.png")

    def test_json_reports_results_and_errors(self):
        def report(*flags, code=0):
            return json.loads(self.feltbake("bake", "-o", "a", "--json", *SMALL, *flags, code=code).stdout)

        first = report()
        self.assertEqual(first["status"], "baked")
        self.assertGreater(first["stageSeconds"]["maps"], 0)
        self.assertEqual({(f["path"], f["sha256"]) for f in first["files"]},
                         {(k, v) for k, v in hashes(self.dir / "a").items() if k != "manifest.json"})
        self.assertEqual(report()["status"], "upToDate")
        self.assertEqual(report("--force")["status"], "baked")
        self.assertIn("seed", report("--set", "seed=-1", code=2)["error"])
        self.assertEqual(report("--nonsense", code=2)["exitCode"], 2)

    def test_progress_is_a_bar_on_a_terminal_and_lines_in_a_log(self):
        log = self.feltbake("bake", "-o", "a", *SMALL)
        self.assertIn("100%\n", log.stderr)
        self.assertNotIn("\x1b", log.stderr)
        self.assertIn("19 maps", log.stdout)
        self.assertIn("up to date", self.feltbake("bake", "-o", "a", *SMALL).stdout)
        quiet = self.feltbake("bake", "-o", "b", "--quiet", *SMALL)
        self.assertEqual(quiet.stdout + quiet.stderr, "")
        controller, terminal = pty.openpty()
        subprocess.run([FELTBAKE, "bake", "-o", self.dir / "c", *SMALL], stdout=subprocess.DEVNULL, stderr=terminal,
                       env={**os.environ, "TERM": "xterm"}, check=True)
        self.assertIn(b"\rbaking [####", os.read(controller, 65536))

    def test_the_bytes_do_not_depend_on_folder_locale_time_zone_or_the_c_library(self):
        first = hashes(self.bake("a", "--format", "ktx2,exr,png", "--preset", "logo"))
        self.run_program("localedef", "-i", "de_DE", "-f", "UTF-8", self.dir / "de_DE.UTF-8")
        # German writes a decimal comma, and the tunable makes glibc use its maths routines for older CPUs.
        other_environment = {"TZ": "JST-9", "LOCPATH": str(self.dir), "LC_ALL": "de_DE.UTF-8",
                             "GLIBC_TUNABLES": "glibc.cpu.hwcaps=-AVX2,-FMA"}
        self.assertEqual(self.run_program("locale", "decimal_point", env=other_environment).stdout, ",\n")
        second = self.bake("b c/é", "--format", "png,exr,ktx2", "--preset", "logo", "--threads", "7",
                           env=other_environment)
        self.assertEqual(hashes(second), first)

    def test_khronos_validates_every_ktx2_and_reads_the_same_values_as_the_exr(self):
        ktx = NODE_MODULES / "ktx2tools/bin/linux/ktx"
        libraries = {"LD_LIBRARY_PATH": str(ktx.parent)}
        for name, flags in [("a", []), ("b", settings("mapping=octahedral", "resolution=50"))]:
            folder = self.bake(name, *flags)
            for key, texture in self.manifest(name)["textures"].items():
                path = folder / texture["files"]["ktx2"]["path"]
                self.run_program(ktx, "validate", "--warnings-as-errors", path, env=libraries)
                raw = b""
                for layer in range(texture["layers"]):
                    layer_flags = ["--layer", layer] if texture["layers"] > 1 else []
                    self.run_program(ktx, "extract", "--raw", *layer_flags, path, "level.raw", env=libraries)
                    raw += (self.dir / "level.raw").read_bytes()
                values = np.frombuffer(raw, "<f2") if "SFLOAT" in texture["format"] else np.frombuffer(raw, "u1") / 255
                values = values.reshape(-1, texture["width"], len(texture["channels"])).astype(float)
                if texture["colorSpace"] == "srgb":
                    values = np.where(values <= 0.04045, values / 12.92, ((values + 0.055) / 1.055) ** 2.4)
                exr = read_image(folder / texture["files"]["exr"]["path"])[..., :values.shape[2]]
                # The EXR holds half floats, whose relative rounding error is at most 2 ** -11.
                np.testing.assert_allclose(exr, values, rtol=2 ** -11, atol=1e-7, err_msg=key)

    def test_khronos_validates_a_gltf_export(self):
        for bake in [self.bake("a"), ROOT / "tests/compat/v1/bake"]:
            self.feltbake("export", "gltf", bake, "-o", "a.glb", "--texture-size", "64", "--shells", "2", "--strays")
            report = json.loads(self.run_program("node", ROOT / "tests/export/validate.mjs", "a.glb").stdout)
            self.assertEqual(report["problems"], [])
            self.assertGreater(report["info"]["totalTriangleCount"], 1000)

    def test_png_values_decode_with_the_scale_and_bias_in_the_manifest(self):
        folder = self.bake("a", "--format", "exr,png")
        for key in ["seamDistance", "height", "seamTangent"]:
            png = self.manifest("a")["textures"][key]["files"]["png"]
            unpacked = read_image(folder / png["path"])[..., :2] * png["scale"] + png["bias"]
            # A 16-bit PNG's rounding error is 1 / 131070 of its range.
            np.testing.assert_allclose(unpacked, read_image(folder / f"{key}.exr")[..., :2], atol=png["scale"] / 1e5)

    def test_the_encoded_height_range_covers_a_tall_nap_on_a_model(self):
        # The nap is the felt's dense layer of fibres. Here it is made of cones 10 mm tall.
        tall = settings("mapping=mesh", "mesh.file=builtin:toy.glb", "nap.style=cones", "nap.heightMm=10",
                        "wear.amount=0.4")
        folder = self.bake("a", "--format", "exr,png,bc", *tall)
        files = self.manifest("a")["textures"]["height"]["files"]
        exact = read_image(folder / "height.exr")
        self.assertGreater(exact.max(), 8.5)
        png = files["png"]
        unpacked = read_image(folder / png["path"]) * png["scale"] + png["bias"]
        np.testing.assert_allclose(unpacked, exact, atol=png["scale"] / 1e5)
        self.assertEqual((files["bc"]["scale"], files["bc"]["bias"]), (png["scale"], png["bias"]))
        self.feltbake("verify", "a")

    def test_verify_info_and_diff_report_on_a_bake(self):
        folder = self.bake("a", *settings("felt.color=#d7e35a"))
        self.bake("same", "--format", "exr", *settings("felt.color=#d7e35a"))
        self.bake("other", *settings("felt.color=#d7e35b"))
        self.assertIn("64x32", self.feltbake("info", "a/manifest.json").stdout)
        self.feltbake("diff", "a", "same")
        # The two colours differ by one level of blue. `parts` has an entry for each map that differs.
        parts = json.loads(self.feltbake("diff", "a", "other", "--json", "--pictures", "p", code=1).stdout)["parts"]
        self.assertTrue(0 < parts["albedo"]["rms"] < parts["albedo"]["largest"] < 0.02)
        self.assertEqual(list(hashes(self.dir / "p")), ["albedo.diff.png"])
        self.feltbake("diff", "a", "other", "--tolerance", "0.02")
        self.feltbake("verify", "a")
        (folder / "height.exr").unlink()
        self.assertIn("height.exr", self.feltbake("verify", "a", code=1).stderr)

    def test_the_help_for_bake_is_short_and_names_the_command_that_lists_the_keys(self):
        usage = self.feltbake("bake", "--help").stdout
        self.assertLess(len(usage.splitlines()), 50)
        self.assertIn("feltbake schema keys", usage)
        self.assertRegex(self.feltbake("schema", "keys").stdout, r"(?s)  seam.widthMm = .*  decals.N.xMm = ")

    def test_presets_and_manifests_match_their_schemas(self):
        config_schema = json.loads(self.feltbake("schema", "config").stdout)
        manifest_schema = json.loads(self.feltbake("schema", "manifest").stdout)
        names = [line.split()[0] for line in self.feltbake("presets").stdout.splitlines()]
        self.assertEqual(names, "baize classic clay junior logo match plush tennis toy wet worn".split())
        for name in names:
            printed = self.feltbake("presets", name).stdout
            (self.dir / "mine.json").write_text(printed)
            for text in [printed, (ROOT / "configs" / f"{name}.json").read_text()]:
                jsonschema.validate(json.loads(text), config_schema)
            self.assertEqual(hashes(self.bake(name, "--preset", name)), hashes(self.bake(name + "2", "mine.json")))
            jsonschema.validate(self.manifest(name), manifest_schema)
        self.assertRaises(jsonschema.ValidationError, jsonschema.validate, {"seam": {"widthMm": 99}}, config_schema)

    def test_generated_files_are_current(self):
        advice = "run scripts/gallery references"
        schema = (ROOT / "configs/config.schema.json").read_text()
        self.assertTrue(schema == self.feltbake("schema", "config").stdout, advice)
        glsl = (ROOT / "shaders/material_fields.glsl").read_text()
        self.assertTrue(glsl == self.feltbake("schema", "glsl").stdout, advice)
        reference = self.feltbake("schema", "reference").stdout
        self.assertTrue((ROOT / "docs/config.md").read_text().endswith(reference), advice)

    def test_make_runs_a_bake_only_when_an_input_changes(self):
        (self.dir / "the base.json").write_text('{"seed": 2}')
        (self.dir / "top.json").write_text('{"extends": "the base.json"}')
        command = f"'{FELTBAKE}' bake top.json -o out --depfile out.d {' '.join(SMALL)}"
        (self.dir / "Makefile").write_text(f"out/manifest.json:\n\t{command}\n-include out.d\n")
        self.assertIn("baked", self.run_program("make").stdout)
        # `make --question` exits with 0 only if the target is up to date.
        self.run_program("make", "--question")
        (self.dir / "the base.json").write_text('{"seed": 3}')
        self.assertIn("baked", self.run_program("make").stdout)
        (self.dir / "top.json").touch()
        self.assertIn("nothing to do", self.run_program("make").stdout)
        self.run_program("make", "--question")

    def test_watch_bakes_again_after_a_change_and_survives_a_broken_config(self):
        config = self.dir / "my.json"
        config.write_text('{"seed": 2}')
        log = self.dir / "log"
        with log.open("w") as output:
            self.start(FELTBAKE, "bake", config, "-o", "out", "--watch", *SMALL, stdout=output, stderr=output)
        self.wait_until(lambda: "watching" in log.read_text(), "the first bake")
        config.write_text('{"seed": ')
        self.wait_until(lambda: "error" in log.read_text(), "a complaint")
        config.write_text('{"seed": 3}')
        self.wait_until(lambda: self.manifest("out")["config"]["seed"] == 3, "the second bake")
