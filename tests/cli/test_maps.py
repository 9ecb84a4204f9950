"""Checks partial bakes, in which `--maps` selects only some of the maps.

`finishOrder` says how strongly each texel responds to a run-time change of colour, wear or water. strays.bin holds the
long, loose fibres, and is written whichever maps are selected. `code` is the expected exit code: 1 for a failed check,
2 for invalid input and 3 for an I/O error.

`self.bake(FOLDER, ...)` makes a small, quick bake in the test's own folder, `self.dir`. hashes() maps each file under a
folder to its SHA-256.
"""
import json

import jsonschema

from support.programs import ProgramTest, hashes

# These are the maps that a renderer cannot do without.
MAPS_FOR_DRAWING = (
    "seamDistance,albedo,fiberDensity,fiberDirection,microNormal,aoDepth,height,roughness,puttyMask,inkMask,"
    "napHeight,loftCover,napLayers")


class SomeMaps(ProgramTest):
    def test_selected_maps_match_a_full_bake_and_other_maps_are_removed(self):
        whole = hashes(self.bake("ball"))
        self.bake("few", "--maps", "albedo,microNormal", "--maps", "orm", "--format", "ktx2")
        few = hashes(self.dir / "few")
        names = ["albedo.ktx2", "microNormal.ktx2", "orm.ktx2", "strays.bin"]
        self.assertEqual(few, {name: whole[name] for name in names} | {"manifest.json": few["manifest.json"]})
        self.assertEqual(hashes(self.bake("ball", "--maps", "orm,albedo,microNormal", "--format", "ktx2")), few)
        self.assertEqual(hashes(self.bake("ball")), whole)

    def test_verify_info_diff_and_the_schema_accept_a_partial_bake(self):
        self.bake("few", "--maps", "albedo")
        self.bake("more", "--maps", "albedo,orm")
        self.feltbake("verify", "few")
        # The word "format" is removed because it contains the name of the map "orm".
        self.assertNotIn("orm ", self.feltbake("info", "few").stdout.replace("format", ""))
        self.feltbake("diff", "few", "few")
        self.assertIn("orm", self.feltbake("diff", "few", "more", code=1).stdout)
        schema = json.loads(self.feltbake("schema", "manifest").stdout)
        manifest = self.manifest("few")
        jsonschema.validate(manifest, schema)
        # `leftOut` lists the maps that were not baked. Without it, the schema requires them all.
        del manifest["leftOut"]
        self.assertRaises(jsonschema.ValidationError, jsonschema.validate, manifest, schema)

    def test_an_export_names_the_maps_that_it_lacks(self):
        self.bake("few", "--maps", MAPS_FOR_DRAWING.replace("height,roughness,", ""))
        self.bake("enough", "--maps", MAPS_FOR_DRAWING + ",finishOrder")
        for engine in ["gltf", "three", "godot", "blender"]:
            self.assert_refused(self.feltbake("export", engine, "few", "-o", "no.glb", code=2), "height,roughness")
            self.assertFalse((self.dir / "no.glb").exists())
            self.feltbake("export", engine, "enough", "-o", f"{engine}.glb",
                          *(["--texture-size", "64"] if engine in ["gltf", "blender"] else []))
        self.bake("few", "--maps", MAPS_FOR_DRAWING)
        self.assert_refused(self.feltbake("export", "godot", "few", "-o", "no", code=2), "finishOrder")

    def test_an_unknown_map_name_is_refused(self):
        self.assert_refused(self.feltbake("bake", "-o", "ball", "--maps", "albedo,normal", code=2), "microNormal")
        self.assertFalse((self.dir / "ball").exists())
