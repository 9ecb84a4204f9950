// Parses feltview's command line. In the help text, the panel is the UI's, a tile is a swatch, and
// --spin rotates the ball as well as blurring it. `settings.ballAt` is the position of the ball's
// centre, as fractions of the image's size from its top left.
#include "app/options.hpp"

#include <filesystem>

#include "app/view_file.hpp"
#include "base/limits.hpp"
#include "base/version.hpp"
#include "shading/live_finish.hpp"
#include "system/command_line.hpp"
#include "system/paths.hpp"

namespace feltbake {
namespace {

constexpr float kDefaultIrradiance = 3;  ///< The irradiance of a light whose flag gives none.

/// Parses `text` as a list of `minCount` to `maxCount` finite numbers. Throws an error that names
/// `flag` and `expectedForm` if the list is invalid.
std::vector<float> parseNumbers(const char* flag, const std::string& text, char separator,
                                std::size_t minCount, std::size_t maxCount,
                                const char* expectedForm) {
  std::vector<float> numbers;
  bool isValid = true;
  for (const std::string& part : split(text, separator)) {
    float& number = numbers.emplace_back();
    isValid = isValid && CLI::detail::lexical_cast(part, number) && std::abs(number) < 1e9F;
  }
  if (isValid && numbers.size() >= minCount && numbers.size() <= maxCount) return numbers;
  throw inputError("{}: \"{}\" is not {}", flag, text, expectedForm);
}

Size parseSize(const std::string& text) {
  constexpr const char* kForm = "WxH, with whole numbers from 1 to 16384";
  const std::vector<float> sides =
      parseNumbers("--size", lowerCase(text), 'x', /*minCount=*/2, /*maxCount=*/2, kForm);
  for (const float side : sides) {
    if (side < 1 || side > kMaxScreenshotSide || side != std::floor(side))
      throw inputError("--size: \"{}\" is not {}", text, kForm);
  }
  return {static_cast<int>(sides[0]), static_cast<int>(sides[1])};
}

/// Parses the value of --ball-at, in which each coordinate is in pixels or is a percentage.
void parseBallAt(const std::string& text, Options& options) {
  const Names parts = split(text, ',');
  for (int axis = 0; axis < 2; ++axis) {
    std::string part = parts.size() == 2 ? parts[axis] : "";
    const bool isPercent = part.ends_with('%');
    if (isPercent) part.pop_back();
    float number = 0;
    if (part.empty() || !CLI::detail::lexical_cast(part, number) || !std::isfinite(number))
      throw inputError("--ball-at: \"{}\" is not X,Y in pixels or in percentages, such as 30%,70%",
                       text);
    options.settings.ballAt[axis] = isPercent ? number / 100 : number;
    options.isBallAtInPixels[axis] = !isPercent;
  }
}

/// Parses the value of --light or --point-light.
UserLight parseLight(const char* flag, const std::string& text, bool isPoint) {
  constexpr std::size_t kMaxNumbers = 5;
  constexpr const char* kForm =
      "X,Y,Z, X,Y,Z,IRRADIANCE or X,Y,Z,IRRADIANCE,DEGREES, which a colour may follow";
  // A colour such as "255,200,160" has commas of its own, so it is all that follows the numbers.
  Names parts = split(text, ',');
  std::optional<SrgbColor> color = SrgbColor{1, 1, 1};
  if (parts.size() > kMaxNumbers) {
    color = parseColor(join(Names(parts.begin() + kMaxNumbers, parts.end()), ","));
    parts.resize(kMaxNumbers);
  }
  if (!color) throw inputError("{}: \"{}\" is not {}", flag, text, kForm);
  const std::vector<float> numbers =
      parseNumbers(flag, join(parts, ","), ',', /*minCount=*/3, kMaxNumbers, kForm);
  UserLight light{.position = {numbers[0], numbers[1], numbers[2]},
                  .irradiance = numbers.size() > 3 ? numbers[3] : kDefaultIrradiance,
                  .isPoint = isPoint,
                  .sizeDeg = numbers.size() > 4 ? numbers[4] : 0,
                  .color = Eigen::Vector3f(linearFromSrgb(*color).data())};
  if (light.sizeDeg < 0 || light.sizeDeg > kMaxLightSizeDeg)
    throw inputError("{}: \"{}\" must have a size from 0 to {} degrees", flag, text,
                     kMaxLightSizeDeg);
  if (light.position.norm() < 1e-6F || light.irradiance < 0 || light.irradiance > 1e4F) {
    throw inputError("{}: \"{}\" must be away from the origin, with an irradiance from 0 to 10000",
                     flag, text);
  }
  return light;
}

/// Parses the value of --ambient. A single colour is used both above and below the horizon.
Ambient parseAmbient(const std::string& text) {
  constexpr const char* kForm = "R,G,B or R,G,B,R,G,B, with radiances from 0 to 10000";
  const std::vector<float> numbers =
      parseNumbers("--ambient", text, ',', /*minCount=*/3, /*maxCount=*/6, kForm);
  if (numbers.size() % 3 != 0 || std::ranges::min(numbers) < 0 || std::ranges::max(numbers) > 1e4F)
    throw inputError("--ambient: \"{}\" is not {}", text, kForm);
  return {Eigen::Vector3f(numbers.data()), Eigen::Vector3f(&numbers[numbers.size() - 3])};
}

/// Returns a validator that accepts only paths with one of the given extensions.
CLI::Validator endsWith(const Names& extensions) {
  return {[=](const std::string& path) {
            const bool isKnown =
                contains(extensions, lowerCase(std::filesystem::path(path).extension().string()));
            return isKnown ? ""
                           : fmt::format("\"{}\" must end in {}", path, join(extensions, " or "));
          },
          ""};
}

/// Adds options to one section of --help, with a method for each kind of value.
class OptionGroup {
 public:
  OptionGroup(CLI::App& app, std::string name) : app_(app), name_(std::move(name)) {}

  /// Adds an option that takes a number from `min` to `max`.
  template <class Number>
  CLI::Option* number(const char* flag, Number& value, Number min, Number max, const char* help) {
    return app_.add_option(flag, value, help)
        ->check(numberInRange(min, max))
        ->capture_default_str()
        ->group(name_);
  }

  CLI::Option* number(const char* flag, std::optional<float>& value, float min, float max,
                      const char* help) {
    return app_
        .add_option_function<float>(
            flag, [&value](float given) { value = given; }, help)
        ->check(numberInRange(min, max))
        ->group(name_);
  }

  template <class Value>
  CLI::Option* choice(const char* flag, Value& value, const Names& choices, const char* help) {
    return app_.add_option(flag, value, help)
        ->transform(oneOf(choices))
        ->type_name("")
        ->group(name_);
  }

  template <NamedEnum Enum>
  CLI::Option* choice(const char* flag, Enum& value, const char* help) {
    return enumOption<Enum>(flag, value, help)->default_str(nameOf(value));
  }

  template <NamedEnum Enum>
  CLI::Option* choice(const char* flag, std::optional<Enum>& value, const char* help) {
    return enumOption<Enum>(flag, value, help);
  }

  CLI::Option* text(const char* flag, const char* expectedForm, const char* help,
                    const std::function<void(const std::string&)>& onValue) {
    return app_.add_option_function<std::string>(flag, onValue, help)
        ->type_name(expectedForm)
        ->group(name_);
  }

  CLI::Option* file(const char* flag, std::string& path, const char* help) {
    return app_.add_option(flag, path, help)->type_name("FILE")->check(notEmpty())->group(name_);
  }

  /// Adds a flag that takes no value, and that sets `value` to `whenGiven`.
  void flag(const char* flag, bool& value, bool whenGiven, const char* help) {
    app_.add_flag_callback(
            flag, [&value, whenGiven] { value = whenGiven; }, help)
        ->group(name_);
  }

  /// Adds a repeatable option that appends a directional or point light to `lights`.
  void lights(const char* flag, bool isPoint, std::vector<UserLight>& lights, const char* help) {
    const auto onValue = [flag, isPoint, &lights](const Names& texts) {
      for (const std::string& text : texts) lights.push_back(parseLight(flag, text, isPoint));
      if (lights.size() > kMaxLights)
        throw inputError("{}: at most {} lights are allowed", flag, kMaxLights);
    };
    app_.add_option_function<Names>(flag, onValue, help)
        ->type_name("X,Y,Z[,E[,DEG[,COLOUR]]]")
        ->allow_extra_args(false)
        ->group(name_);
  }

 private:
  template <class Enum, class Value>
  CLI::Option* enumOption(const char* flag, Value& value, const char* help) {
    return text(flag, "", help,
                [&value](const std::string& name) { value = enumNamed<Enum>(name); })
        ->transform(oneOf(namesOf(Enum{})));
  }

  CLI::App& app_;
  std::string name_;
};

// clang-format off
void addOutputOptions(OptionGroup group, Options& options) {
  group.file("--screenshot", options.screenshot, "Render to a PNG, JPEG, WebP, GIF or linear EXR file; no display is needed")->check(endsWith({".png", ".jpg", ".jpeg", ".webp", ".gif", ".exr"}));
  group.number("--turntable", options.turntableFrames, 1, 9999, "Render one full rotation in this many frames, named after --screenshot; a GIF or WebP holds them all as an animation")->default_str("");
  group.number("--fps", options.framesPerSecond, 1.0F, 50.0F, "Frames per second of a --turntable animation");
  group.file("--contact-sheet", options.contactSheet, "Write a labelled PNG of the ball and every map")->check(endsWith({".png"}));
  group.number("--bench", options.benchFrames, 1, 100000, "Time this many frames, and print JSON")->default_str("");
  group.text("--size", "WxH", "Size of the image (default: 1920x1080) or the window (default: 1280x800)", [&options](const std::string& text) { options.size = parseSize(text); });
  group.text("--gpu", "NAME|N", "The GPU that renders without a window, by number or by part of its name", [&options](const std::string& text) { options.gpu = text; });
  group.flag("--no-panel", options.hasPanel, /*whenGiven=*/false, "Open the window with the panel hidden");
}

void addDetailOptions(OptionGroup group, Settings& settings) {
  group.choice("--quality", settings.quality, "`high` aims to match a photograph; `standard` is for games and phones");
  group.choice("--mode", settings.mode, "How to draw the felt");
  group.number("--shells", settings.shells, 1, kMaxShells, "Number of shells that draw the nap; without --mode, this also selects the shells mode");
  group.number("--shell-spacing", settings.shellSpacing, 0.25F, 4.0F, "Exponent of the shells' heights; values above 1 put more shells near the base");
  group.number("--layers", settings.layers, 0, limits::kNapLayers, "Number of nap layers to sample; 0 uses all of them, or in the auto mode chooses by the ball's size on screen");
  group.number("--supersample", settings.supersample, 0, 4, "Samples per pixel along each axis; 0 chooses 2 for a mesh with hard edges, and 1 otherwise");
  group.choice("--mesh", settings.mesh.shape, "The mesh to cover with felt (default: sphere, or plane for a tile)");
  group.number("--segments-u", settings.mesh.segmentsU, 1, kMaxSegments, "Subdivisions of the mesh along U");
  group.number("--segments-v", settings.mesh.segmentsV, 1, kMaxSegments, "Subdivisions of the mesh along V");
}

void addCameraOptions(OptionGroup group, Options& options) {
  Settings& settings = options.settings;
  group.text("--rotate", "X,Y,Z", "Rotate the ball, in degrees about X, then Y, then Z", [&settings](const std::string& text) {
    settings.rotation = rotationOf(Eigen::Vector3f(parseNumbers("--rotate", text, ',', /*minCount=*/3, /*maxCount=*/3, "X,Y,Z in degrees").data()));
  });
  group.number("--ball-px", settings.ballPx, 1.0F, 100000.0F, "The ball's diameter in pixels (default: fit the image)")->default_str("");
  group.text("--ball-at", "X,Y", "Position of the ball's centre from the image's top left, in pixels or in percentages such as 30%,70%", [&options](const std::string& text) { parseBallAt(text, options); });
  group.number("--distance", settings.distanceRadii, 1.5F, 200.0F, "Distance from the camera to the ball's centre, in ball radii");
  group.number("--aperture", settings.apertureMm, 0.0F, 20.0F, "Diameter of the lens aperture in mm, for depth of field (default: depends on --quality)");
  group.number("--spin", settings.spinDegPerSecond, -100000.0F, 100000.0F, "Spin the ball, in degrees per second; a screenshot shows the motion blur");
  group.number("--shutter", settings.shutterSeconds, 0.0F, 1.0F, "Shutter time in seconds, for motion blur");
  group.number("--exposure", settings.exposureStops, -16.0F, 16.0F, "Exposure compensation, in stops");
  group.choice("--tone-map", settings.toneMap, "Tone mapping: a camera's response curve, Khronos PBR Neutral, ACES, Reinhard or clipping (default: depends on --lighting)");
  group.text("--background", "none|COLOUR", "`none` for a transparent background, or a colour as #rrggbb or a CSS name; the ground then shows only the ball's shadow", [&settings](const std::string& text) {
    if (text != "none" && !parseColor(text)) throw inputError("--background: \"{}\" is not none, #rrggbb, a CSS name, or R,G,B from 0 to 1 or to 255", text);
    settings.background = text;
  });
  group.file("--backplate", settings.backplate, "A photograph to composite the ball and its shadow onto; a screenshot defaults to the photograph's size")->excludes("--background");
}

void addLightOptions(OptionGroup group, Settings& settings) {
  group.choice("--lighting", settings.light.setUp, "A built-in lighting set-up; `product` has a seamless white backdrop");
  group.file("--env", settings.light.environment, "Light the scene with an equirectangular EXR or HDR environment map");
  group.text("--ambient", "R,G,B[,R,G,B]", "Replace the set-up with a plain environment at a fixed exposure: its linear radiance above the horizon, and then below it", [&settings](const std::string& text) { settings.light.ambient = parseAmbient(text); })->excludes("--env");
  group.number("--env-scale", settings.light.skyScale, 0.0F, 100.0F, "Multiply the environment's brightness by this factor");
  group.lights("--light", /*isPoint=*/false, settings.light.lights, "Add a directional light with irradiance E (default: 3), an angular size of DEG degrees (default: 0) and a colour (default: white); up to four lights in all replace those of --lighting");
  group.lights("--point-light", /*isPoint=*/true, settings.light.lights, "Add a point light at this position, in mm; E is its irradiance at the ball's centre (default: 3)");
  group.number("--light-turn", settings.lightRotationDeg, -360.0F, 360.0F, "Rotate the lights and the sky about the vertical axis, in degrees");
  group.number("--orbit", settings.orbitDegPerSecond, -720.0F, 720.0F, "Rotate the lights and the sky continuously in a window, in degrees per second");
  group.number("--tilt", settings.tiltDeg, 0.0F, 90.0F, "Tilt the ground and the lights toward the camera, in degrees (default: depends on --lighting)");
  group.flag("--no-ground", settings.light.ground, /*whenGiven=*/false, "Do not draw the ground");
}

void addInspectionOptions(OptionGroup group, Settings& settings) {
  group.text("--pivot", "U,V", "The point about which the texture is scaled and rotated (default: the point that faces the camera)", [&settings](const std::string& text) {
    settings.pivot.uv = Eigen::Vector2f(parseNumbers("--pivot", text, ',', /*minCount=*/2, /*maxCount=*/2, "U,V").data());
  });
  group.number("--texture-scale", settings.pivot.scale, 0.125F, 8.0F, "Scale the texture about the pivot");
  group.number("--texture-turn", settings.pivot.rotationDeg, -360.0F, 360.0F, "Rotate the texture anticlockwise about the pivot, in degrees");
  group.flag("--marker", settings.pivot.isMarked, /*whenGiven=*/true, "Draw a marker at the pivot");
  group.choice("--debug", settings.debug, debugViews(), "Show one map, or one term of the shading");
  group.number("--debug-mip", settings.debugMip, -1, 14, "The mip level that --debug shows; -1 uses normal mipmap filtering");
  group.number("--debug-layer", settings.debugLayer, 0, limits::kNapLayers - 1, "The layer that --debug napLayers shows; 0 is the mat, the opaque bottom layer");
  group.choice("--without", settings.without, kEffects, "Disable the effects in this comma-separated list")->delimiter(',')->allow_extra_args(false);
}

void addComparisonOptions(OptionGroup group, Options& options) {
  CLI::Option* compare = group.file("--compare", options.oldBake, "Write a --screenshot of this older bake, DIR and their difference from every side, and print the size of the change")->type_name("OLD")->configurable(false)->needs("--screenshot");
  for (const char* flag : {"--edit", "--turntable", "--contact-sheet", "--bench", "--size", "--ball-px", "--ball-at", "--aperture", "--background", "--backplate"}) compare->excludes(flag);
  group.number("--max-delta-e", options.maxDeltaE, 0.0F, 1000.0F, "Exit with code 1 if the change is larger than this CIELAB colour difference; 5 ignores single fibres, and catches a moved logo")->needs(compare);
}
// clang-format on

/// Scales a view file's picture to fit in the size that the command line gave, and centres it.
void rescaleView(const ReplacedFraming& framing, Options& options) {
  const auto sidesOf = [](Size size) { return Eigen::Array2f(size.width, size.height); };
  const Eigen::Array2f saved = sidesOf(parseSize(framing.size));
  const Eigen::Array2f wanted = sidesOf(options.size.value());
  const float scale = (wanted / saved).minCoeff();
  if (framing.setsBallPx) options.settings.ballPx *= scale;
  for (int axis = 0; axis < 2 && framing.setsBallAt; ++axis) {
    float& position = options.settings.ballAt[axis];
    if (options.isBallAtInPixels[axis])
      position = (position - saved[axis] / 2) * scale + wanted[axis] / 2;
  }
}

/// Returns a name that no file has yet, for a new config in the user's documents.
fs::path newBallPath() {
  const fs::path documents = os::homeFolder() / "Documents";
  const fs::path path = (entryExists(documents) ? documents : os::homeFolder()) / "ball.json";
  return entryExists(path) ? unusedTaggedName(path, "new") : path;
}

}  // namespace

Settings Options::settingsFor(Size imageSize) const {
  Settings resolved = settings;
  if (isBallAtInPixels[0]) resolved.ballAt.x() /= static_cast<float>(imageSize.width);
  if (isBallAtInPixels[1]) resolved.ballAt.y() /= static_cast<float>(imageSize.height);
  if (resolved.ballAt.minCoeff() < 0 || resolved.ballAt.maxCoeff() > 1)
    throw inputError("--ball-at is outside the image, which is {}x{}", imageSize.width,
                     imageSize.height);
  return resolved;
}

std::optional<Options> parseOptions(int argc, char** argv) {
  Options options;
  Settings& settings = options.settings;
  CLI::App app("Draws a feltbake bake with OpenGL ES 3.0, in a window or to image files.",
               "feltview");
  app.allow_windows_style_options(false);  // A path may start with a slash on Windows too.
  app.set_version_flag("--version", fmt::format("feltview {}", kVersion));
  CLI::Option* bake = app.add_option("DIR", options.bake, "A bake's folder, or its manifest");
  CLI::Option* edit =
      app.add_option("--edit", options.config,
                     "Open or create a config in the editor, which has a control for each key")
          ->type_name("CONFIG")
          ->check(notEmpty())
          ->excludes(bake);
  app.add_option("--set", options.finish,
                 "Change one of the finish's keys without baking again: " + join(finishKeys()))
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false)
      ->excludes(edit);
  ReplacedFraming framing;
  addViewOption(app, framing);
  addOutputOptions({app, "Output"}, options);
  addDetailOptions({app, "Detail"}, settings);
  addCameraOptions({app, "Camera"}, options);
  addLightOptions({app, "Light"}, settings);
  addInspectionOptions({app, "Inspection"}, settings);
  addComparisonOptions({app, "Comparison"}, options);
  app.footer(
      "Examples:\n"
      "  feltview ball\n"
      "  feltview ball --set felt.color=pink --set wear.amount=0.6\n"
      "  feltview --edit my.json\n"
      "  feltview ball --screenshot ball.png --lighting sun --rotate 20,35,0\n"
      "  feltview ball --view view.toml --screenshot ball.png\n"
      "  feltview new --compare old --screenshot change.png --max-delta-e 5\n"
      "  feltview swatch --mesh cube --shells 64\n\n"
      "Exit codes: 0 success; 1 the change is larger than --max-delta-e; 2 bad usage or input;\n"
      "3 could not read, write or allocate; 4 no OpenGL ES 3.0 context.");
  if (!parseCommandLine(app, argc, argv)) return std::nullopt;
  if (argc == 1 && os::detachIfDoubleClicked()) options.config = newBallPath().string();
  if (bake->count() == 0 && options.config.empty())
    throw inputError("DIR is required, or --edit CONFIG (see --help)");

  if (!framing.size.empty()) rescaleView(framing, options);
  if (app.count("--shells") > 0 && app.count("--mode") == 0) settings.mode = Mode::shells;
  if (app.count("--debug-layer") > 0 && settings.debug.empty()) settings.debug = "napLayers";
  if (app.count("--debug-mip") > 0 && settings.debug.empty()) settings.debug = "albedo";
  if (!options.oldBake.empty()) {
    if (lowerCase(options.screenshot).ends_with(".exr"))
      throw inputError("--compare writes a PNG, JPEG, WebP or GIF, and not an EXR");
    // This set-up has white lights and a fixed exposure, and does not depend on the bake's seed.
    if (app.count("--lighting") + app.count("--env") == 0) settings.light.setUp = SetUp::validation;
  }
  options.hasExplicitPivot = app.count("--pivot") > 0;
  if (settings.light.setUp == SetUp::furnace &&
      !(settings.light.environment.empty() && settings.light.lights.empty() &&
        !settings.light.ambient)) {
    throw inputError(
        "--lighting furnace is a uniform environment of radiance 1, so it cannot be combined with "
        "--env, --ambient, --light or --point-light");
  }
  return options;
}

}  // namespace feltbake
