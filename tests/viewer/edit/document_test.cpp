// Checks that the editor's edits, undo history and merges preserve the rest of a config's text.
#include "edit/document.hpp"

#include <nlohmann/json.hpp>

#include "base/random.hpp"
#include "config/describe.hpp"
#include "edit/config_text.hpp"
#include "job/inputs.hpp"
#include "support/bakes.hpp"

namespace feltbake::test {
namespace {

/// The comments are arbitrary words that must survive edits. The second decal's text looks like the
/// end of an object and a comment, to test the scanner.
const std::string kCommentedConfig = R"(// The club's ball
{
    "$schema": "./config.schema.json",
    "felt": { "color": "#ff7a30" /* orange */ },
    "seam.widthMm": 3, // wide
    "decals": [
        // front
        { "image": "a.png", /* measured */ "widthMm": 20 },
        { "text": "a \"} // b" }
    ],
    "seed": 4 // lucky
}
)";

/// Writes `text` to a config in a scratch folder, and returns the config's path.
fs::path writeConfig(const std::string& text) {
  fs::path path = scratchFolder() / "my.json";
  writeFile(path, asBytes(text));
  return path;
}

std::string textOf(const fs::path& path) {
  return std::string(asText(readFile(path, 1 << 20)));
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

/// Loads a config as `feltbake bake` does.
Config loadConfigFile(const fs::path& path) {
  ConfigBuilder builder(diskFiles());
  builder.applyFile(path);
  return builder.build();
}

Decal textDecal(const std::string& text) {
  Decal decal;
  decal.text = text;
  return decal;
}

}  // namespace

TEST_CASE("an edit touches only its own part of the text") {
  CHECK(withValue(kCommentedConfig, "seam.widthMm", 4) == replaced(kCommentedConfig, "3,", "4,"));
  // These keys stand for any that are new: one in an existing object, and one in a new object.
  CHECK(withValue(kCommentedConfig, "felt.lay", 1) ==
        replaced(kCommentedConfig, "\" /* orange */", "\", /* orange */ \"lay\": 1"));
  CHECK(withValue(kCommentedConfig, "wear.amount", 1) ==
        replaced(kCommentedConfig, "4 // lucky", "4, // lucky\n    \"wear\": { \"amount\": 1 }"));
  CHECK(withoutKey(withValue(kCommentedConfig, "nap.cones.leanDeg", 1), "nap.cones.leanDeg") ==
        kCommentedConfig);
  CHECK(withValue("{\r\n\t\"seed\": 1,\r\n}", "a", 2) == "{\r\n\t\"seed\": 1,\r\n\t\"a\": 2,\r\n}");
  CHECK(withValue("{}", "a", 2) == "{\n  \"a\": 2\n}");
}

TEST_CASE("a new config holds only what differs from its preset") {
  const fs::path path = scratchFolder() / "new.json";
  Document document(path);
  document.setPreset("worn");
  document.set("felt.color", "#ff0000");
  document.set("wear.amount", 0.2);
  // Setting a key back to the preset's value removes it from the text.
  document.set("wear.amount", document.preset().wear.amount);
  CHECK(document.hasUnsavedEdits());
  CHECK(!fs::exists(path));
  document.save();
  CHECK(textOf(path) == "{\n  \"extends\": \"worn\",\n  \"felt\": { \"color\": \"#ff0000\" }\n}\n");
  CHECK(!document.hasUnsavedEdits());
}

TEST_CASE("changing the preset updates a config that lists every key, but keeps a custom colour") {
  Document document(writeConfig(formatConfig(configWith({"felt.color=red"}))));
  document.setPreset("worn");
  CHECK(formatConfig(document.config()) ==
        formatConfig(configWith({"extends=worn", "felt.color=red"})));
  document.setPreset("logo");
  CHECK(formatConfig(document.config()) ==
        formatConfig(configWith({"extends=logo", "felt.color=red"})));
}

TEST_CASE("random edits keep every comment, save the config that is shown, and can be undone") {
  Random random(9, 0);
  const auto randomBelow = [&](std::size_t count) { return random.bits() % count; };
  // The second text has a byte-order mark, a preset's decal, a dotted key and a trailing comma.
  for (const std::string& start :
       {kCommentedConfig,
        std::string("\xef\xbb\xbf{\"extends\":\"logo\",/* orange */\"decals.0.xMm\":3,}")}) {
    const fs::path path = writeConfig(start);
    Document document(path);
    Config expected = document.config();
    for (int step = 0; step < 150; ++step) {
      const std::size_t decal = randomBelow(expected.decals.size() + 1);
      const auto value = static_cast<double>(randomBelow(2));
      if (const std::size_t kind = randomBelow(4); kind == 0) {
        document.set("wear.amount", expected.wear.amount = value);
      } else if (decal == expected.decals.size()) {
        document.addDecal(expected.decals.emplace_back(textDecal("é\n/* b")));
      } else if (kind == 1) {
        document.removeDecal(decal);
        expected.decals.erase(expected.decals.begin() + static_cast<std::ptrdiff_t>(decal));
      } else {
        document.set(fmt::format("decals.{}.yMm", decal), expected.decals[decal].yMm = value);
      }
      document.endUndoStep();
      CAPTURE(step, document.text());
      REQUIRE(formatConfig(document.config()) == formatConfig(expected));
      if (step % 30 == 29) document.save();
    }
    CHECK(formatConfig(loadConfigFile(path)) == formatConfig(expected));
    for (const char* comment :
         {"club's ball", "orange", "wide", "front", "measured", "lucky", "$schema"})
      CHECK(mentions(textOf(path), comment) == mentions(start, comment));
    while (document.canUndo()) document.undo();
    CHECK(document.text() == start);
    while (document.canRedo()) document.redo();
    CHECK(document.text() == textOf(path));
  }
}

TEST_CASE("edits by another program survive saving and undoing") {
  const fs::path path = writeConfig(kCommentedConfig);
  Document document(path);
  document.set("wear.amount", 0.5);
  document.set("seed", 5);
  document.set("decals.0.xMm", 7);
  document.addDecal(textDecal("ours"));
  // Meanwhile, another program changes the seed and inserts a decal before the first.
  writeFile(path, asBytes(replaced(replaced(kCommentedConfig, "4 // lucky", "66 // luckier"),
                                   "// front", R"({ "text": "theirs" },)")));
  document.save();
  const Config saved = loadConfigFile(path);
  REQUIRE(saved.decals.size() == 4);
  CHECK(saved.wear.amount == 0.5);
  CHECK(saved.seed == 66);  // Both sides changed the seed, so the file's value wins.
  CHECK(mentions(textOf(path), "luckier"));
  CHECK(saved.decals[0].text == "theirs");
  CHECK(saved.decals[0].xMm == 0);
  CHECK(saved.decals[1].xMm == 7);  // The edit follows its decal to the new index.
  CHECK(saved.decals[3].text == "ours");
  document.undo();
  CHECK(document.config().wear.amount == 0);
  CHECK(document.config().seed == 66);
  CHECK(document.config().decals.size() == 3);

  // A file that cannot be parsed is reported, and saving does not overwrite it.
  writeFile(path, asBytes("{ \"seed\": "));
  // poll() merges changes to the file, and returns whether it did.
  CHECK(!document.poll());
  CHECK(mentions(document.fileProblem(), "line 1"));
  CHECK(mentions(errorOf([&] { document.save(); }), "not saved"));
  CHECK(textOf(path) == "{ \"seed\": ");
}

TEST_CASE("a dropped file's path is made relative to the config's folder, unless it is far away") {
  const fs::path folder = scratchFolder();
  Document document(folder / "a/b/my.json");
  CHECK(document.configPathFor(folder / "a/b/art/logo.png") == "art/logo.png");
  CHECK(document.configPathFor(folder / "a/logo.png") == "../logo.png");
  CHECK(document.configPathFor("/usr/share/logo.png") == "/usr/share/logo.png");
}

}  // namespace feltbake::test
