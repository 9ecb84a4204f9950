#include "edit/document.hpp"

#include <nlohmann/json.hpp>

#include "base/random.hpp"
#include "config/describe.hpp"
#include "edit/config_text.hpp"
#include "job/inputs.hpp"
#include "support/bakes.hpp"

namespace feltbake::test {
namespace {

const std::string kNoted = R"(// The club's ball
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

fs::path fileWith(const std::string& text) {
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

Config bakersView(const fs::path& path) {
  ConfigBuilder builder(diskFiles());
  builder.applyFile(path);
  return builder.build();
}

Decal lettered(const std::string& text) {
  Decal decal;
  decal.text = text;
  return decal;
}

}  // namespace

TEST_CASE("an edit touches only its own part of the text") {
  CHECK(withValue(kNoted, "seam.widthMm", 4) == replaced(kNoted, "3,", "4,"));
  CHECK(withValue(kNoted, "felt.lay", 1) ==
        replaced(kNoted, "\" /* orange */", "\", /* orange */ \"lay\": 1"));
  CHECK(withValue(kNoted, "wear.amount", 1) ==
        replaced(kNoted, "4 // lucky", "4, // lucky\n    \"wear\": { \"amount\": 1 }"));
  CHECK(withoutKey(withValue(kNoted, "nap.cones.leanDeg", 1), "nap.cones.leanDeg") == kNoted);
  CHECK(withValue("{\r\n\t\"seed\": 1,\r\n}", "a", 2) == "{\r\n\t\"seed\": 1,\r\n\t\"a\": 2,\r\n}");
  CHECK(withValue("{}", "a", 2) == "{\n  \"a\": 2\n}");
}

TEST_CASE("a new config holds only what differs from its preset") {
  const fs::path path = scratchFolder() / "new.json";
  Document document(path);
  document.setPreset("worn");
  document.set("felt.color", "#ff0000");
  document.set("wear.amount", 0.2);
  document.set("wear.amount", document.preset().wear.amount);
  CHECK((document.hasUnsavedEdits() && !fs::exists(path)));
  document.save();
  CHECK(textOf(path) == "{\n  \"extends\": \"worn\",\n  \"felt\": { \"color\": \"#ff0000\" }\n}\n");
  CHECK(!document.hasUnsavedEdits());
}

TEST_CASE("a preset shows through a config that spells out every key, and keeps its colour") {
  Document document(fileWith(formatConfig(configWith({"felt.color=red"}))));
  document.setPreset("worn");
  CHECK(formatConfig(document.config()) ==
        formatConfig(configWith({"extends=worn", "felt.color=red"})));
  document.setPreset("logo");
  CHECK(formatConfig(document.config()) ==
        formatConfig(configWith({"extends=logo", "felt.color=red"})));
}

TEST_CASE("any run of edits keeps every comment, saves what is shown, and can be undone") {
  Random random(9, 0);
  const auto below = [&](std::size_t count) { return random.bits() % count; };
  for (const std::string& start :
       {kNoted,
        std::string("\xef\xbb\xbf{\"extends\":\"logo\",/* orange */\"decals.0.xMm\":3,}")}) {
    const fs::path path = fileWith(start);
    Document document(path);
    Config expected = document.config();
    for (int step = 0; step < 150; ++step) {
      const std::size_t decal = below(expected.decals.size() + 1);
      const auto value = static_cast<double>(below(2));
      if (const std::size_t kind = below(4); kind == 0) {
        document.set("wear.amount", expected.wear.amount = value);
      } else if (decal == expected.decals.size()) {
        document.addDecal(expected.decals.emplace_back(lettered("é\n/* b")));
      } else if (kind == 1) {
        document.removeDecal(decal);
        expected.decals.erase(expected.decals.begin() + static_cast<std::ptrdiff_t>(decal));
      } else {
        document.set(fmt::format("decals.{}.yMm", decal), expected.decals[decal].yMm = value);
      }
      document.endStep();
      CAPTURE(step, document.text());
      REQUIRE(formatConfig(document.config()) == formatConfig(expected));
      if (step % 30 == 29) document.save();
    }
    CHECK(formatConfig(bakersView(path)) == formatConfig(expected));
    for (const char* comment :
         {"club's ball", "orange", "wide", "front", "measured", "lucky", "$schema"})
      CHECK(mentions(textOf(path), comment) == mentions(start, comment));
    while (document.canUndo()) document.undo();
    CHECK(document.text() == start);
    while (document.canRedo()) document.redo();
    CHECK(document.text() == textOf(path));
  }
}

TEST_CASE("outside edits outlive saving and undoing") {
  const fs::path path = fileWith(kNoted);
  Document document(path);
  document.set("wear.amount", 0.5);
  document.set("seed", 5);
  document.set("decals.0.xMm", 7);
  document.addDecal(lettered("ours"));
  writeFile(path, asBytes(replaced(replaced(kNoted, "4 // lucky", "66 // luckier"), "// front",
                                   R"({ "text": "theirs" },)")));
  document.save();
  const Config saved = bakersView(path);
  REQUIRE(saved.decals.size() == 4);
  CHECK((saved.wear.amount == 0.5 && saved.seed == 66 && mentions(textOf(path), "luckier")));
  CHECK((saved.decals[0].text == "theirs" && saved.decals[0].xMm == 0));
  CHECK((saved.decals[1].xMm == 7 && saved.decals[3].text == "ours"));
  document.undo();
  CHECK((document.config().wear.amount == 0 && document.config().seed == 66));
  CHECK(document.config().decals.size() == 3);

  writeFile(path, asBytes("{ \"seed\": "));
  CHECK((!document.poll() && mentions(document.fileProblem(), "line 1")));
  CHECK(mentions(errorOf([&] { document.save(); }), "not saved"));
  CHECK(textOf(path) == "{ \"seed\": ");
}

TEST_CASE("a dropped file is named from the config's folder") {
  const fs::path folder = scratchFolder();
  Document document(folder / "a/b/my.json");
  CHECK(document.nameFor(folder / "a/b/art/logo.png") == "art/logo.png");
  CHECK(document.nameFor(folder / "a/logo.png") == "../logo.png");
  CHECK(document.nameFor("/usr/share/logo.png") == "/usr/share/logo.png");
}

}  // namespace feltbake::test
