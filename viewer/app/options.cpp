#include "app/options.hpp"

#include <filesystem>

#include "base/limits.hpp"
#include "base/version.hpp"
#include "shading/live_finish.hpp"
#include "system/command_line.hpp"

namespace feltbake {
namespace {

constexpr float kWidestLightDeg = 120;

/// From `least` to `most` finite numbers with `separator` between them.
std::vector<float> parseNumbers(const char* flag, const std::string& text, char separator,
                                std::size_t least, std::size_t most, const char* form) {
  std::vector<float> numbers;
  bool isValid = true;
  for (const std::string& part : split(text, separator)) {
    float& number = numbers.emplace_back();
    isValid = isValid && CLI::detail::lexical_cast(part, number) && std::abs(number) < 1e9F;
  }
  if (isValid && numbers.size() >= least && numbers.size() <= most) return numbers;
  throw inputError("{}: \"{}\" is not {}", flag, text, form);
}

Size parseSize(const std::string& text) {
  constexpr const char* kForm = "WxH, with whole numbers from 1 to 16384";
  const std::vector<float> sides = parseNumbers("--size", lowerCase(text), 'x', 2, 2, kForm);
  for (const float side : sides) {
    if (side < 1 || side > kLongestPictureSide || side != std::floor(side))
      throw inputError("--size: \"{}\" is not {}", text, kForm);
  }
  return {static_cast<int>(sides[0]), static_cast<int>(sides[1])};
}

void parseBallAt(const std::string& text, Options& options) {
  const Names parts = split(text, ',');
  for (int axis = 0; axis < 2; ++axis) {
    std::string part = parts.size() == 2 ? parts[axis] : "";
    const bool isPercent = part.ends_with('%');
    if (isPercent) part.pop_back();
    float number = 0;
    if (part.empty() || !CLI::detail::lexical_cast(part, number) || !std::isfinite(number))
      throw inputError("--ball-at: \"{}\" is not X,Y in pixels, or as in 30%,70%", text);
    options.settings.ballAt[axis] = isPercent ? number / 100 : number;
    options.isBallAtInPixels[axis] = !isPercent;
  }
}

CLI::Validator endsWith(const Names& endings) {
  return {[=](const std::string& path) {
            const bool isKnown =
                contains(endings, lowerCase(std::filesystem::path(path).extension().string()));
            return isKnown ? "" : fmt::format("\"{}\" must end in {}", path, join(endings, " or "));
          },
          ""};
}

/// Adds flags to one group of the help.
class Group {
 public:
  Group(CLI::App& app, std::string name) : app_(app), name_(std::move(name)) {}

  template <class Number>
  CLI::Option* number(const char* flag, Number& value, Number low, Number high, const char* help) {
    return app_.add_option(flag, value, help)
        ->check(within(low, high))
        ->capture_default_str()
        ->group(name_);
  }

  CLI::Option* number(const char* flag, std::optional<float>& value, float low, float high,
                      const char* help) {
    return app_
        .add_option_function<float>(
            flag, [&value](float given) { value = given; }, help)
        ->check(within(low, high))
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
    return named<Enum>(flag, value, help)->default_str(nameOf(value));
  }

  template <NamedEnum Enum>
  CLI::Option* choice(const char* flag, std::optional<Enum>& value, const char* help) {
    return named<Enum>(flag, value, help);
  }

  CLI::Option* text(const char* flag, const char* form, const char* help,
                    const std::function<void(const std::string&)>& take) {
    return app_.add_option_function<std::string>(flag, take, help)->type_name(form)->group(name_);
  }

  CLI::Option* file(const char* flag, std::string& path, const char* help) {
    return app_.add_option(flag, path, help)->type_name("FILE")->check(notEmpty())->group(name_);
  }

  void flag(const char* flag, bool& value, bool whenGiven, const char* help) {
    app_.add_flag_callback(
            flag, [&value, whenGiven] { value = whenGiven; }, help)
        ->group(name_);
  }

  void lights(const char* flag, bool isPoint, std::vector<UserLight>& lights, const char* help) {
    const auto take = [flag, isPoint, &lights](const Names& texts) {
      for (const std::string& text : texts) {
        const std::vector<float> n = parseNumbers(
            flag, text, ',', 3, 5, "X,Y,Z, X,Y,Z,IRRADIANCE or X,Y,Z,IRRADIANCE,DEGREES");
        lights.push_back(
            {{n[0], n[1], n[2]}, n.size() > 3 ? n[3] : 3, isPoint, n.size() > 4 ? n[4] : 0});
        if (lights.back().sizeDeg < 0 || lights.back().sizeDeg > kWidestLightDeg)
          throw inputError("{}: \"{}\" must have a size from 0 to {} degrees", flag, text,
                           kWidestLightDeg);
        if (lights.back().place.norm() < 1e-6F || lights.back().irradiance < 0 ||
            lights.back().irradiance > 1e4F) {
          throw inputError(
              "{}: \"{}\" must be away from the origin, with an irradiance from 0 to 10000", flag,
              text);
        }
      }
      if (lights.size() > kMaxLights)
        throw inputError("{}: at most {} lights are allowed", flag, kMaxLights);
    };
    app_.add_option_function<Names>(flag, take, help)
        ->type_name("X,Y,Z[,E[,DEG]]")
        ->allow_extra_args(false)
        ->group(name_);
  }

 private:
  template <class Enum, class Value>
  CLI::Option* named(const char* flag, Value& value, const char* help) {
    return text(flag, "", help,
                [&value](const std::string& name) { value = enumNamed<Enum>(name); })
        ->transform(oneOf(namesOf(Enum{})));
  }

  CLI::App& app_;
  std::string name_;
};

// clang-format off
void addOutput(Group g, Options& o) {
  g.file("--screenshot", o.screenshot, "Write a PNG, JPEG, WebP or GIF, or a linear EXR; needs no display")->check(endsWith({".png", ".jpg", ".jpeg", ".webp", ".gif", ".exr"}));
  g.number("--turntable", o.turntableFrames, 1, 9999, "Write this many frames of one turn, named after --screenshot; a GIF or WebP is one animation")->default_str("");
  g.number("--fps", o.framesPerSecond, 1.0F, 50.0F, "Frames a second of that animation");
  g.file("--contact-sheet", o.contactSheet, "Write a labelled PNG of the ball and every map")->check(endsWith({".png"}));
  g.number("--bench", o.benchFrames, 1, 100000, "Time this many frames, and print JSON")->default_str("");
  g.text("--size", "WxH", "Size of the picture (1920x1080) or the window (1280x800)", [&o](const std::string& text) { o.size = parseSize(text); });
  g.text("--gpu", "NAME|N", "Without a display: which GPU draws, by number or part of its name", [&o](const std::string& text) { o.gpu = text; });
  g.flag("--no-panel", o.hasPanel, false, "Open the window with the panel hidden");
}

void addDetail(Group g, Settings& s) {
  g.choice("--quality", s.quality, "`high` is the photograph; `standard` is for games and phones");
  g.choice("--mode", s.mode, "How to draw the felt");
  g.number("--shells", s.shells, 1, kMaxShells, "Slices of a mesh's nap; without --mode, this picks the shells mode");
  g.number("--shell-spacing", s.shellSpacing, 0.25F, 4.0F, "Exponent of the shells' heights; above 1 crowds them toward the base");
  g.number("--layers", s.layers, 0, limits::kNapLayers, "Nap layers to walk; 0 is all, or by size in auto");
  g.number("--supersample", s.supersample, 0, 4, "Samples along a pixel's side; 0 is 1, or 2 where a mesh has hard edges");
  g.choice("--mesh", s.mesh.shape, "What to put the felt on (default: sphere, or plane for a tile)");
  g.number("--segments-u", s.mesh.segmentsU, 1, kMaxSegments, "Subdivisions of the mesh along U");
  g.number("--segments-v", s.mesh.segmentsV, 1, kMaxSegments, "Subdivisions of the mesh along V");
}

void addCamera(Group g, Options& o) {
  Settings& s = o.settings;
  g.text("--rotate", "X,Y,Z", "Turn the ball, in degrees about X, then Y, then Z", [&s](const std::string& text) {
    s.rotation = rotationOf(Eigen::Vector3f(parseNumbers("--rotate", text, ',', 3, 3, "X,Y,Z in degrees").data()));
  });
  g.number("--ball-px", s.ballPx, 1.0F, 100000.0F, "The ball's diameter in pixels (default: to fit)")->default_str("");
  g.text("--ball-at", "X,Y", "Where its centre shows, from the top left: in pixels, or as in 30%,70%", [&o](const std::string& text) { parseBallAt(text, o); });
  g.number("--distance", s.distanceRadii, 1.5F, 200.0F, "From the camera to the ball's centre, in radii");
  g.number("--aperture", s.apertureMm, 0.0F, 20.0F, "Width of the lens in mm, for depth of field (default: by quality)");
  g.number("--spin", s.spinDegPerSecond, -100000.0F, 100000.0F, "Turn the ball, in degrees a second; a picture shows its blur");
  g.number("--shutter", s.shutterSeconds, 0.0F, 1.0F, "How long the shutter is open, in seconds, for that blur");
  g.number("--exposure", s.exposureStops, -16.0F, 16.0F, "In stops");
  g.choice("--tone-map", s.toneMap, "A camera's curve, Khronos PBR Neutral, ACES, Reinhard or clipping (default: by set-up)");
  g.text("--background", "none|COLOUR", "Transparent, or #rrggbb or a name; a ground then shows only its shadow", [&s](const std::string& text) {
    if (text != "none" && !parseColor(text)) throw inputError("--background: \"{}\" is not none, #rrggbb, a CSS name, or R,G,B from 0 to 1 or to 255", text);
    s.background = text;
  });
  g.file("--backplate", s.backplate, "A photograph to put the ball and its shadow on; a screenshot takes its size")->excludes("--background");
}

void addLight(Group g, Settings& s) {
  g.choice("--lighting", s.light.setUp, "A built-in set-up; `product` is a white sweep");
  g.file("--env", s.light.environment, "Light with an equirect EXR or HDR");
  g.number("--env-scale", s.light.skyScale, 0.0F, 100.0F, "Scale the environment's light");
  g.lights("--light", false, s.light.lights, "A light from this direction, DEG degrees wide (0), in place of the set-up's; up to four in all");
  g.lights("--point-light", true, s.light.lights, "A light at this place, in mm; E is its irradiance at the centre (3)");
  g.number("--light-turn", s.lightTurnDeg, -360.0F, 360.0F, "Turn lights and sky about the vertical, in degrees");
  g.number("--orbit", s.orbitDegPerSecond, -720.0F, 720.0F, "In a window: keep turning them, in degrees a second");
  g.number("--tilt", s.tiltDeg, 0.0F, 90.0F, "Tip ground and light toward the camera, in degrees (default: by set-up)");
  g.flag("--no-ground", s.light.ground, false, "Leave the ground out");
}

void addInspection(Group g, Settings& s) {
  g.text("--pivot", "U,V", "Where the texture scales and turns (default: facing the camera)", [&s](const std::string& text) {
    s.pivot.uv = Eigen::Vector2f(parseNumbers("--pivot", text, ',', 2, 2, "U,V").data());
  });
  g.number("--texture-scale", s.pivot.scale, 0.125F, 8.0F, "Enlarge the texture about the pivot");
  g.number("--texture-turn", s.pivot.turnDeg, -360.0F, 360.0F, "Turn it anticlockwise about the pivot, in degrees");
  g.flag("--marker", s.pivot.isMarked, true, "Mark the pivot");
  g.choice("--debug", s.debug, debugViews(), "Show one map, or one term of the shading");
  g.number("--debug-mip", s.debugMip, -1, 14, "The map's mip level; -1 filters as usual");
  g.number("--debug-layer", s.debugLayer, 0, limits::kNapLayers - 1, "The layer of napLayers; 0 is the mat");
  g.choice("--without", s.without, kEffects, "Switch effects off, with commas between")->delimiter(',')->allow_extra_args(false);
}
// clang-format on

}  // namespace

Settings Options::settingsFor(Size picture) const {
  Settings fitted = settings;
  if (isBallAtInPixels[0]) fitted.ballAt.x() /= static_cast<float>(picture.width);
  if (isBallAtInPixels[1]) fitted.ballAt.y() /= static_cast<float>(picture.height);
  if (fitted.ballAt.minCoeff() < 0 || fitted.ballAt.maxCoeff() > 1)
    throw inputError("--ball-at lies outside the picture, which is {}x{}", picture.width,
                     picture.height);
  return fitted;
}

std::optional<Options> parseOptions(int argc, char** argv) {
  Options options;
  Settings& settings = options.settings;
  CLI::App app("Draws a feltbake bake with OpenGL ES 3.0, in a window or into files.", "feltview");
  app.set_version_flag("--version", fmt::format("feltview {}", kVersion));
  CLI::Option* bake = app.add_option("DIR", options.bake, "A bake's folder, or its manifest");
  CLI::Option* edit = app.add_option("--edit", options.config,
                                     "Open a config, or start one, with its keys as controls")
                          ->type_name("CONFIG")
                          ->check(notEmpty())
                          ->excludes(bake);
  app.add_option("--set", options.finish,
                 "Change the finish, with no new bake: " + join(finishKeys()))
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false)
      ->excludes(edit);
  addOutput({app, "Output"}, options);
  addDetail({app, "Detail"}, settings);
  addCamera({app, "Camera"}, options);
  addLight({app, "Light"}, settings);
  addInspection({app, "Inspection"}, settings);
  app.footer(
      "Examples:\n"
      "  feltview ball\n"
      "  feltview ball --set felt.color=pink --set wear.amount=0.6\n"
      "  feltview --edit my.json\n"
      "  feltview ball --screenshot ball.png --lighting sun --rotate 20,35,0\n"
      "  feltview swatch --mesh cube --shells 64\n\n"
      "Exit codes: 0 success; 2 bad usage or input; 3 could not read, write or allocate;\n"
      "4 no OpenGL ES 3.0 context.");
  if (!parseCommandLine(app, argc, argv)) return std::nullopt;
  if (bake->count() == 0 && options.config.empty())
    throw inputError("DIR is required, or --edit CONFIG (see --help)");

  if (app.count("--shells") > 0 && app.count("--mode") == 0) settings.mode = Mode::shells;
  if (app.count("--debug-layer") > 0 && settings.debug.empty()) settings.debug = "napLayers";
  if (app.count("--debug-mip") > 0 && settings.debug.empty()) settings.debug = "albedo";
  options.hasOwnPivot = app.count("--pivot") > 0;
  if (settings.light.setUp == SetUp::furnace &&
      !(settings.light.environment.empty() && settings.light.lights.empty())) {
    throw inputError(
        "--lighting furnace is radiance 1 and nothing else; it takes no --env or lights");
  }
  return options;
}

}  // namespace feltbake
