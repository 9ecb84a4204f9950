// Tests parsing, formatting and validating configs. A Parameter describes one config key, and
// points to its value. A seam's `twistRad` is the amplitude of its swing in longitude.
#include <nlohmann/json.hpp>

#include "base/random.hpp"
#include "config/describe.hpp"
#include "config/load.hpp"
#include "config/parameters.hpp"
#include "job/inputs.hpp"
#include "support/bakes.hpp"

namespace feltbake::test {
namespace {

Config parse(std::string_view text) {
  ConfigBuilder builder(diskFiles());
  // "my.json" names the text in errors, and "" is the folder that its paths are relative to.
  builder.applyText(asBytes(text), "my.json", "");
  return builder.build();
}

std::string errorFor(std::string_view text) {
  return errorOf([&] { parse(text); });
}

std::string utf16(std::string_view ascii, bool isBigEndian) {
  std::string wide;
  for (const char character : ascii)
    wide += isBigEndian ? std::string{'\0', character} : std::string{character, '\0'};
  return wide;
}

/// Returns a random valid value. The strings hold quotes, a newline and non-ASCII letters, to test
/// escaping.
Json randomValue(const Parameter& parameter, Random& random) {
  if (!parameter.choices.empty())
    return parameter.choices[random.bits() % parameter.choices.size()];
  if (std::holds_alternative<ImagePath*>(parameter.value)) return "a \"b\" é.png";
  if (std::holds_alternative<std::string*>(parameter.value)) return "Zoë\n\"2\"";
  if (std::holds_alternative<bool*>(parameter.value)) return random.uniform() < 0.5;
  if (std::holds_alternative<Names*>(parameter.value)) return Names{"a", "b c"};
  if (parameter.isColor() || std::holds_alternative<SrgbColor*>(parameter.value))
    return {random.uniform(), random.uniform(), random.uniform()};
  const double number = random.uniform(parameter.low, parameter.high);
  // Whole numbers are made even, because a map's width must be.
  return std::holds_alternative<double*>(parameter.value) ? number : 2 * std::floor(number / 2);
}

}  // namespace

TEST_CASE("the presets have the documented values") {
  const Config tennis = parse(R"({"extends": "tennis"})");
  CHECK(formatConfig(tennis) == formatConfig({}));
  CHECK(tennis.resolution == 2048);
  CHECK(tennis.ballRadiusMm == 33.4);
  CHECK(tennis.nap.resolution == 512);
  CHECK(tennis.seam.amplitudeRad == 0.777);
  CHECK(tennis.seam.twistRad == 0.209);
  CHECK(tennis.seam.heightMm == -0.45);
  const Config classic = parse(R"({"extends": "classic"})");
  CHECK(classic.ballRadiusMm == 33);
  CHECK(classic.seam.twistRad == 0.44);
  CHECK(classic.seam.heightMm == 0.3);
  CHECK(classic.felt.color == SrgbColor{0.8, 0.9, 0.2});
  // finishOrder is the last map whose width is checked.
  for (int id = 0; id <= static_cast<int>(MapId::finishOrder); ++id) {
    const auto map = static_cast<MapId>(id);
    CHECK(shapeOf(classic, map).width ==
          (map == MapId::albedo || map == MapId::microNormal ? 1024 : 512));
  }
}

TEST_CASE("a random config survives formatting and parsing") {
  Random random(/*seed=*/5, /*stream=*/0);
  for (int round = 0; round < 25; ++round) {
    Config config;
    std::vector<Parameter> table = parametersOf(config.decals.emplace_back());
    for (const Parameter& parameter : parametersOf(config)) table.push_back(parameter);
    for (const Parameter& parameter : table)
      REQUIRE(assignValue(parameter, randomValue(parameter, random)));
    ConfigBuilder builder(diskFiles());
    builder.applyText(asBytes(formatConfig(config)), "my.json", "");
    // Random values may contradict each other, so this skips the checks that build() makes.
    const Config& reparsed = builder.unchecked();
    REQUIRE(formatConfig(reparsed) == formatConfig(config));
    REQUIRE(reparsed.seam.twistRad == config.seam.twistRad);
    REQUIRE(reparsed.felt.color == config.felt.color);
  }
}

TEST_CASE("a config parses alike with any encoding, comments and key style") {
  // The image's name looks like a comment and a trailing comma, which must survive inside a string.
  const std::string plain =
      R"({"resolution": 512, "felt": {"color": "#aabbcc", "colorImage": "a//b,].png"}})";
  // The variants below are UTF-8 with a byte-order mark; UTF-16 with each mark and with none;
  // comments, CRLF and trailing commas; and dotted keys.
  const std::string expected = formatConfig(parse(plain));
  CHECK(expected != formatConfig({}));
  for (
      const std::string& text : {
          "\xef\xbb\xbf" + plain,
          "\xff\xfe" + utf16(plain, false),
          "\xfe\xff" + utf16(plain, true),
          utf16(plain, false),
          std::string("// mine\r\n{\"resolution\": 512.0, /* \" */\r\n\"felt\": {\"color\": "
                      "\"#ABC\", \"colorImage\": \"a//b,].png\",}, // end\r\n}"),
          std::string(
              R"({"resolution": 5.12e2, "felt.color": "#AABBCC", "felt.colorImage": "a//b,].png"})"),
      }) {
    CHECK(formatConfig(parse(text)) == expected);
  }
}

TEST_CASE("a config error names the file, the key and the allowed values") {
  CHECK(errorFor(R"({"seam": {"widthMM": 2}})") ==
        R"(my.json: unknown key "seam.widthMM"; the nearest is "seam.widthMm")");
  CHECK(mentions(errorFor(R"({"resolutoin": 2})"), "\"resolution\""));
  CHECK(mentions(errorFor(R"({"decals": [{"imag": "a"}]})"), "\"decals.0.image\""));
  CHECK(errorFor(R"({"seam": {"widthMm": 99}})") ==
        "my.json: seam.widthMm is 99; it must be a number from 0.1 to 20");
  CHECK(mentions(errorFor(R"({"seed": "1"})"), "a whole number from 0 to 4294967295"));
  CHECK(mentions(errorFor(R"({"resolution": 16386})"), "an even number from 4 to 16384"));
  CHECK(mentions(errorFor(R"({"mapping": "cube"})"), "one of equirect, octahedral, tile"));
  CHECK(mentions(errorFor(R"({"felt": {"color": [200.5, 0, 0]}})"), "from 0 to 1"));
  CHECK(mentions(errorFor(R"({"seam": 3})"), "an object"));
  CHECK(mentions(errorFor(R"({"seam": {"curve": "hypar", "curve": "hypar"}})"),
                 "my.json: duplicate key \"seam.curve\""));
  CHECK(mentions(errorFor(R"({"seam": {"curve": "hypar"}, "seam.curve": "hypar"})"),
                 "duplicate key"));
  CHECK(mentions(errorFor(R"({"decals": [{}]})"), "decals.0.image is missing"));
  CHECK(mentions(errorFor(R"({"extends": "tenis"})"), "the nearest is \"tennis\""));
  CHECK(mentions(errorFor("{\n  /* é */ \"seed\": ?\n}"), "line 2, column 19"));
  // The byte 0xeb is "ë" in Latin-1, and is not valid UTF-8 here.
  CHECK(mentions(errorFor("{\"description\": \"Zo\xeb!\"}"), "save the file as UTF-8"));
  CHECK(mentions(errorFor(std::string(1000, '[')), "limit of 32 levels"));
}

TEST_CASE("extends resolves paths relative to each file, and refuses a cycle") {
  const fs::path folder = scratchFolder();
  replaceFile(folder / "sub/base.json",
              asBytes(R"({"extends": "classic", "seed": 5, "felt": {"colorImage": "c.png"}})"));
  replaceFile(folder / "top.json", asBytes(R"({"seed": 6, "extends": "sub\\base.json"})"));
  ConfigBuilder builder(diskFiles());
  builder.applyFile(folder / "top.json");
  CHECK(builder.build().seed == 6);
  // This value comes from the preset "classic", through two files.
  CHECK(builder.build().resolution == 1024);
  CHECK(builder.build().felt.colorImage.path == folder / "sub/c.png");
  replaceFile(folder / "sub/base.json", asBytes(R"({"extends": "../top.json"})"));
  CHECK(mentions(errorOf([&] { ConfigBuilder(diskFiles()).applyFile(folder / "top.json"); }),
                 "a cycle leads back to"));
}

TEST_CASE("a KEY=VALUE setting is parsed as JSON or else as a string, and can address a decal") {
  const Config config = configWith({"felt.color=#f00", R"(seam={"widthMm": 3})", "mapping=tile",
                                    "decals.0.image=a.png", "decals.0.xMm=-4"});
  CHECK(config.felt.color == SrgbColor{1, 0, 0});
  CHECK(config.seam.widthMm == 3);
  CHECK(config.mapping == Mapping::tile);
  CHECK(config.decals.at(0).image.path == "a.png");
  CHECK(config.decals.at(0).xMm == -4);
  CHECK(mentions(errorOf([] { configWith({"seed"}); }), "KEY=VALUE"));
  CHECK(mentions(errorOf([] { configWith({"decals.3.xMm=1"}); }), "from 0 to 0"));
}

TEST_CASE("settings accept the common spellings of numbers, booleans and colours") {
  const Config config = configWith(
      {"wear.amount=.5", "seed=007", "wet.amount=+1.", "decals[0].text=2024", "decals[0].trim=yes",
       "decals.0.keyColor=White", R"(decals.1.text=[a]\nb)", "decals.2.image=1"});
  CHECK(config.wear.amount == 0.5);
  CHECK(config.seed == 7);
  CHECK(config.wetAmount == 1);
  CHECK(config.decals[0].text == "2024");
  CHECK(config.decals[0].trim);
  CHECK(config.decals[0].keyColor == SrgbColor{1, 1, 1});
  CHECK(config.decals[1].text == "[a]\nb");
  CHECK(config.decals[2].image.path == "1");
  for (const std::string text :
       {"rgb(255,122,48)", "RGB(255 122 48 / 100%)", "rgba(255, 122, 48, 1)", "[255,122,48]",
        "255, 122, 48", "ff7a30", "#FF7A30ff"}) {
    CAPTURE(text);
    CHECK(configWith({"felt.color=" + text}).felt.color == rgb8(255, 122, 48));
    CHECK(parseColor(text) == rgb8(255, 122, 48));
  }
  CHECK(parse(R"({"felt.color": [255, 122, 48]})").felt.color == rgb8(255, 122, 48));
  CHECK(configWith({"felt.color=123456"}).felt.color == rgb8(0x12, 0x34, 0x56));
  CHECK(parseColor("orange") == rgb8(255, 165, 0));
  CHECK(parseColor("Alice Blue") == rgb8(240, 248, 255));
  CHECK(parseColor("[1,1,1]") == rgb8(255, 255, 255));
  CHECK(parseColor("rgb(1,1,1)") == rgb8(1, 1, 1));
  for (const std::string setting :
       {"felt.color=#ff7a3080", "felt.color=255", "felt.color=rgb(256,0,0)",
        "felt.color=rgba(1,2,3,.5)", "felt.color=1.5,0,0", "felt.color=", "felt.color=ange",
        "wear.amount=0,5", "wear.amount=nan", "seed=0x10"})
    CHECK(mentions(errorOf([&] { configWith({setting}); }), "it must be"));
}

TEST_CASE("common mistakes in a config get a specific hint") {
  // These Windows paths have unescaped backslashes. JSON reads the first as holding a newline, and
  // the other two as invalid escapes.
  CHECK(mentions(errorFor(R"({"felt.colorImage": "art\new.png"})"), "backslash"));
  CHECK(mentions(errorFor(R"({"felt.colorImage": "art\logo.png"})"), "write / or"));
  CHECK(mentions(errorFor(R"({"felt.colorImage": "C:\users\a.png"})"), "write / or"));
  CHECK(mentions(errorFor(R"({"preset": "worn"})"), "\"extends\""));
  CHECK(mentions(errorFor(R"({"logo": "a.png"})"), "\"decals\""));
  CHECK(mentions(errorFor(R"({"color": "red"})"), "\"felt.color\""));
}

TEST_CASE("parameters accept lists of names and 3D directions") {
  Names names;
  std::array<double, 3> direction{};
  // The fields are the key, the value, the description, and the lowest and highest number.
  const Parameter list{"list", &names, ""};
  const Parameter axis{"axis", &direction, "", -1, 1};
  // parseCommandLineValue() parses text as a user would type it on a command line.
  for (const char* text : {"a,b", R"(["a", "b"])"}) {
    names.clear();
    CHECK(assignValue(list, parseCommandLineValue(list, text)));
    CHECK(names == Names{"a", "b"});
  }
  CHECK(!assignValue(list, Json::array({1})));
  CHECK(assignValue(axis, parseCommandLineValue(axis, "[0, -1, .5]")));
  CHECK(direction == std::array<double, 3>{0, -1, 0.5});
  CHECK(assignValue(axis, parseCommandLineValue(axis, "1,0,0")));
  CHECK(valueOf(axis) == Json::array({1, 0, 0}));
  CHECK(!assignValue(axis, "red"));
  CHECK(!assignValue(axis, Json::array({0, 0, 2})));
  CHECK(describeAllowed(axis) == "three numbers from -1 to 1");
}

}  // namespace feltbake::test
