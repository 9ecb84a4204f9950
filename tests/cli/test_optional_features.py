"""Checks that an optional feature that is off needs none of its libraries, and compiles none of its code.

These tests only configure the project. `scripts/test-platform minimal` also builds and runs it.
"""
from support.programs import ROOT, ProgramTest

# For each option, these are the libraries that CMake looks for, and then the sources that it compiles.
FEATURES = {
    "SVG": (["librsvg", "libxml"], ["images/svg/"]),
    "TEXT": (["raqm", "freetype", "dejavu"], ["images/text/"]),
    "MODELS": (["assimp", "draco", "meshoptimizer", "pugixml"],
               ["models/formats/", "models/reader/", "mesh/mesh_surface.cpp", "common/simplifier.cpp"]),
    "OPENIMAGEIO": (["libopenimageio", "libwebp"], ["images/module/"]),
    "BLOCK_FORMATS": (["astcenc", "squish"], ["format/module/"]),
}


def switch_off(features):
    return [f"-DFELTBAKE_{feature}=OFF" for feature in features]


class OptionalFeatures(ProgramTest):
    def check_configuration(self, disabled):
        # Unity builds are switched off, so that Ninja's commands name each source file.
        self.run_program("cmake", "-S", ROOT, "-B", "build", "-G", "Ninja",
                         *switch_off([*disabled, "VIEWER", "TESTS", "UNITY"]))
        # The scratch folder and the checkout are removed from the text, in case their paths contain a library's name.
        cache = (self.dir / "build/CMakeCache.txt").read_text()
        cache = cache.replace(str(self.dir), "").replace(str(ROOT), "").lower()
        commands = self.run_program("ninja", "-C", "build", "-t", "commands", "all").stdout
        for feature, (libraries, sources) in FEATURES.items():
            with self.subTest(feature):
                found = [name for name in libraries if name in cache] + [path for path in sources if path in commands]
                self.assertEqual(found, [] if feature in disabled else libraries + sources)

    def test_by_default_every_feature_is_built(self):
        self.check_configuration(disabled=[])

    def test_with_every_feature_off_none_is_looked_for_or_compiled(self):
        self.check_configuration(disabled=list(FEATURES))

    def test_setup_leaves_out_the_packages_of_a_feature_that_is_off(self):
        def packages(*arguments):
            return set(self.run_program(ROOT / "scripts/setup", *arguments, "--list").stdout.split())

        self.assertEqual(packages("baker") - packages("baker", *switch_off(["SVG"])), {"librsvg2-dev", "libxml2-dev"})
        self.assertEqual(packages("baker", *switch_off(FEATURES)), packages("minimal"))
