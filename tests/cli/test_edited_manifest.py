"""Checks that a manifest whose config was edited is never mistaken for a finished bake of that config.

A manifest stores its config's hash as `configSha256`. `keep_hash=False` removes that field as well.

`self.bake(FOLDER, ...)` makes a small, quick bake in the test's own folder, `self.dir`. hashes() maps each file under a
folder to its SHA-256. `code` is the expected exit code, and 2 means invalid input.
"""
import json

import jsonschema

from support.programs import FELTVIEW, ProgramTest, hashes, settings


class EditedManifest(ProgramTest):
    def bake_and_edit(self, keep_hash=True):
        """Bakes into `m`, and then edits its manifest to say that the felt is red. `fresh` gets a real red bake."""
        self.bake("m")
        manifest = self.manifest("m")
        manifest["config"]["felt"]["color"] = self.manifest(self.bake("fresh", *settings("felt.color=red")))[
            "config"]["felt"]["color"]
        if not keep_hash:
            manifest.pop("configSha256", None)
        (self.dir / "m/manifest.json").write_text(json.dumps(manifest, indent=2))

    def test_baking_the_edited_manifest_gives_the_bytes_of_a_fresh_bake(self):
        for keep_hash in [True, False]:
            with self.subTest(keep_hash=keep_hash):
                self.bake_and_edit(keep_hash)
                self.feltbake("bake", "m/manifest.json", "-o", "m")
                self.assertEqual(hashes(self.dir / "m"), hashes(self.dir / "fresh"))

    def test_a_later_bake_reuses_no_stale_map(self):
        keys = settings("felt.color=red", "felt.roughness=0.5")
        for keep_hash in [True, False]:
            with self.subTest(keep_hash=keep_hash):
                self.bake_and_edit(keep_hash)
                self.assertEqual(hashes(self.bake("m", *keys)), hashes(self.bake("later", *keys)))

    def test_commands_refuse_an_edited_manifest_and_say_how_to_fix_it(self):
        self.bake_and_edit()
        fix = "feltbake bake m/manifest.json -o m"
        self.assert_refused(self.feltbake("verify", "m", code=1), fix)
        for engine in ["gltf", "three", "godot", "blender"]:
            self.assert_refused(self.feltbake("export", engine, "m", "-o", "out.glb", code=2), fix)
        if FELTVIEW.exists():
            self.assert_refused(self.feltview("m", "--screenshot", "a.png", code=2), fix)

    def test_reformatting_is_not_an_edit(self):
        # The negative zero is there because the rewriting below turns it into 0.
        path = self.bake("m", *settings("decals.0.image=builtin:dot", "decals.0.xMm=-0.0")) / "manifest.json"
        jsonschema.validate(self.manifest("m"), json.loads(self.feltbake("schema", "manifest").stdout))
        # JavaScript and jq write 1.0 as 1.
        manifest = json.loads(path.read_text(), parse_float=lambda s: int(float(s)) if s.endswith(".0") else float(s))
        path.write_text(json.dumps(manifest, indent="\t", sort_keys=True), newline="\r\n")
        self.feltbake("verify", "m")
        self.assertIn("up to date", self.feltbake("bake", path, "-o", "m").stdout)
