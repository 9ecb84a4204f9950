#include "fit/output.hpp"

#include <nlohmann/json.hpp>

#include "base/limits.hpp"
#include "config/describe.hpp"
#include "config/parameters.hpp"
#include "format/map_image.hpp"
#include "job/protected_files.hpp"
#include "job/user_edits.hpp"
#include "system/paths.hpp"

namespace feltbake::fit {
namespace {

constexpr const char* kConfigName = "ball.json";
constexpr const char* kViewName = "view.toml";
constexpr const char* kPrintName = "print.png";
constexpr const char* kComparisonName = "side-by-side.png";

/// Rounds a number to three decimal places, and returns any other value unchanged.
Json rounded(const Json& value) {
  return value.is_number_float() ? Json(std::round(1000 * value.get<double>()) / 1000) : value;
}

std::string configText(const Twin& twin) {
  Config config = twin.config;
  const Names keys = fittedKeys();
  Json json = {{"description", "Fitted to a photograph by feltfit"}};
  for (const Parameter& parameter : parametersOf(config)) {
    const Names path = split(parameter.key, '.');
    if (contains(keys, parameter.key)) json[path[0]][path[1]] = rounded(valueOf(parameter));
  }
  if (twin.print) {
    Decal decal = twin.print->decal;
    decal.image.path = kPrintName;
    for (double* number : {&decal.xMm, &decal.yMm, &decal.widthMm, &decal.angleDeg})
      *number = std::round(100 * *number) / 100;
    json["decals"].push_back(decalToMinimalJson(decal));
  }
  return formatJson(json);
}

std::string viewText(const Twin& twin, const Photograph::Crop& crop, Size size) {
  const auto list = [](const Vector3f& v) {
    return fmt::format("{:.4f},{:.4f},{:.4f}", v.x(), v.y(), v.z());
  };
  const Circle disc = crop.inPhotograph(twin.pose.projection.disc);
  const Vector3f degrees = eulerDegreesOf(twin.pose.rotation);
  std::string text =
      "# The photograph's camera and light, for feltview --view. Each key is one of its flags.\n";
  text += fmt::format("size = \"{}x{}\"\n", size.width, size.height);
  text += fmt::format("ball-at = \"{:.1f},{:.1f}\"\n", disc.centre.x(), disc.centre.y());
  text += fmt::format("ball-px = {:.1f}\n", 2 * disc.radius);
  text += fmt::format("rotate = \"{:.2f},{:.2f},{:.2f}\"\n", degrees.x(), degrees.y(), degrees.z());
  text += fmt::format("distance = {:.2f}\n", twin.pose.projection.distanceRadii);
  text += fmt::format("aperture = {:.2f}\n", twin.apertureMm);
  text += fmt::format("tone-map = \"{}\"\n", nameOf(twin.toneMap));
  text += fmt::format("without = \"{}\"\n", join(twin.without, ","));
  text += fmt::format("background = \"{}\"\nno-ground = true\n", formatHexColor(twin.background));
  text += fmt::format("ambient = \"{},{}\"\n", list(twin.light.ambient->above),
                      list(twin.light.ambient->below));
  Names lights;
  for (const UserLight& light : twin.light.lights) {
    lights.push_back(fmt::format("  \"{},{:.3f},{:.0f},{}\"", list(light.position),
                                 light.irradiance, light.sizeDeg,
                                 formatHexColor(roundedSrgb(light.color))));
  }
  return text + fmt::format("light = [\n{}\n]\n", join(lights, ",\n"));
}

/// Returns a PNG with the photograph on the left and the twin on the right.
Bytes sideBySidePng(const BallImage& photograph, const BallImage& twin) {
  const auto side = static_cast<int>(photograph.side());
  FloatImage both(2 * side, side, 4);
  std::fill_n(both.planes()[3], both.pixels(), 1.0F);
  for (int c = 0; c < 3; ++c)
    Eigen::Map<Plane>(both.planes()[c], both.width, both.height) << photograph.color[c],
        twin.color[c];
  return encodePng(encodeTexture(std::move(both), PixelFormat::rgba8Srgb));
}

/// Quotes a path for a POSIX shell, if it needs that.
std::string shellWord(const fs::path& path) {
  const std::string text = (path.string().starts_with('-') ? "." / path : path).string();
  const auto isPlain = [](unsigned char c) {
    return std::isalnum(c) != 0 ||
           std::string_view("/._-+").find(static_cast<char>(c)) != std::string_view::npos;
  };
  return std::ranges::all_of(text, isPlain)
             ? text
             : fmt::format("'{}'", join(split(text, '\''), R"('\'')"));
}

}  // namespace

Output::Output(const fs::path& folder, const fs::path& photograph)
    : folder_(folder), photograph_(photograph) {
  std::error_code ignored;
  if (fs::exists(folder, ignored) && !fs::is_directory(folder, ignored))
    throw inputError("{} is not a folder; choose another output", folder.string());
  ProtectedFiles protectedFiles;
  protectedFiles.addSources({photograph});
  for (const char* name : {kConfigName, kViewName, kPrintName, kComparisonName})
    protectedFiles.check(folder / name);
}

Names Output::write(const Match& match, const Photograph::Crop& crop, Size size) const {
  Names notes;
  const auto writeKeeping = [&](const char* name, ByteView bytes) {
    const fs::path path = folder_ / name;
    if (fs::is_regular_file(path) && sha256OfFile(path) != sha256(bytes)) {
      notes.push_back(fmt::format("the earlier {} is kept as {}", path.string(),
                                  makeBackup(followLinks(path)).filename().string()));
    }
    replaceFile(path, bytes);
  };
  const Twin& twin = match.twin;
  if (twin.print)
    writeKeeping(kPrintName, encodePng(encodeTexture(twin.print->image, PixelFormat::rgba8Srgb)));
  writeKeeping(kConfigName, asBytes(configText(twin)));
  writeKeeping(kViewName, asBytes(viewText(twin, crop, size)));
  if (const auto note = replaceKeepingUsersFile(
          folder_ / kComparisonName, sideBySidePng(crop.image, match.image), hasFeltbakeSignature))
    notes.push_back(*note);
  return notes;
}

std::string Output::instructions(bool hasPrint) const {
  std::string text;
  for (const char* name : {kConfigName, kViewName, kPrintName, kComparisonName}) {
    if (hasPrint || name != kPrintName)
      text += fmt::format("wrote {}\n", (folder_ / name).string());
  }
  // The suggested picture must not replace the photograph.
  const fs::path picture =
      folder_ / (isSameFile(folder_ / "twin.png", photograph_) ? "render.png" : "twin.png");
  return text + fmt::format(
                    "To bake and draw the twin, run:\n"
                    "  feltbake bake {0} -o {1}\n"
                    "  feltview {1} --view {2} --screenshot {3}\n",
                    shellWord(folder_ / kConfigName), shellWord(folder_ / "bake"),
                    shellWord(folder_ / kViewName), shellWord(picture));
}

}  // namespace feltbake::fit
