"""Checks that each source folder includes only the folders before it, and that the core can build for WebAssembly."""
import re
import unittest

from support.programs import ROOT

# These are folder names, from the lowest layer to the highest. docs/development.md gives each one's job.
CORE = "base texture outputs config surface artwork felt finish fibres maps baker".split()
FILES = "system images models format shading job".split()
FOLDERS = [*(f"bake/core/{name}" for name in CORE), *(f"bake/files/{name}" for name in FILES),
           "bake/export", "bake/library", "bake/cli", "bake/web",
           *(f"viewer/{name}" for name in "runtime minimal studio fit app edit babylon".split())]
# These are the same folders by the names with which an #include starts.
ORDER = [folder.rsplit("/")[-1] for folder in FOLDERS]
# The core may include these libraries, but none of the standard headers in NOT_PORTABLE.
PORTABLE_LIBRARIES = ("Eigen/", "fmt/", "hwy/", "nlohmann/")
NOT_PORTABLE = {"cstdio", "fstream", "iostream", "future", "thread"}


def forbidden_includes(folder, name, text):
    """Yields a message for each #include that the file `name`, whose contents are `text`, may not have."""
    layer = FOLDERS.index(folder)
    for included in re.findall(r'^#include "(\w+)/', text, re.M):
        # Any layer may include the public headers, which are under feltbake/.
        if included != "feltbake" and included not in ORDER[:layer + 1]:
            yield f"{folder}/{name} includes {included}/"
    if not folder.startswith("bake/core"):
        return
    for header in re.findall(r"^#include <(.*)>", text, re.M):
        is_allowed = header.startswith(PORTABLE_LIBRARIES + (("tbb/",) if name == "threads.cpp" else ()))
        if header in NOT_PORTABLE or (header.endswith(".h") and not is_allowed):
            yield f"{folder}/{name} includes <{header}>"


class Layers(unittest.TestCase):
    def test_the_sources_keep_their_order(self):
        children = [path for top in ["bake", "bake/core", "bake/files", "viewer"] for path in (ROOT / top).iterdir()]
        self.assertEqual({str(path.relative_to(ROOT)) for path in children if path.is_dir()},
                         {*FOLDERS, "bake/core", "bake/files"})
        self.assertEqual([fault for folder in FOLDERS for path in (ROOT / folder).rglob("*.?pp") if path.is_file()
                          for fault in forbidden_includes(folder, path.name, path.read_text())], [])

    def test_a_forbidden_include_is_detected(self):
        for line in ['"surface/surface.hpp"', "<png.h>", "<tbb/info.h>", "<fstream>"]:
            self.assertEqual(len(list(forbidden_includes("bake/core/config", "a.cpp", f"#include {line}\n"))), 1, line)
