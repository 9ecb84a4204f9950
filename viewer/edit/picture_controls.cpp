#include "edit/picture_controls.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "edit/widgets.hpp"

namespace feltbake {
namespace {

/// Starts a row, whose control fills what its label leaves.
void beginRow(const char* label) {
  ImGui::AlignTextToFramePadding();
  ImGui::TextUnformatted(label);
  ImGui::SameLine(kLabelEms * ImGui::GetFontSize());
  ImGui::SetNextItemWidth(-1);
}

std::string fileNameOf(const std::string& path) {
  return fs::path(path).filename();
}

void drawScreenshot(Session& session) {
  beginRow("Screenshot size");
  bool isOwn = session.screenshotSize.has_value();
  if (ImGui::Checkbox("##own size", &isOwn))
    session.screenshotSize = isOwn ? std::optional(kScreenshotSize) : std::nullopt;
  ImGui::SameLine();
  if (std::optional<Size>& size = session.screenshotSize) {
    std::array sides = {size->width, size->height};
    ImGui::SetNextItemWidth(-1);
    if (ImGui::InputInt2("##size", sides.data()))
      size = {std::clamp(sides[0], 1, kLongestPictureSide),
              std::clamp(sides[1], 1, kLongestPictureSide)};
  } else {
    ImGui::TextDisabled("the window's");
  }
  session.wantsScreenshot |= ImGui::Button("Save a screenshot");
  tooltip("Write feltview-NNN.png in the working folder (P)");
}

}  // namespace

bool PictureControls::draw(Session& session) {
  ImGui::PushID("picture");
  const bool hasNewLight = drawLight(session.settings.light);
  const bool hasNewBackground = drawBackground(session.settings);
  drawScreenshot(session);
  ImGui::PopID();
  return hasNewLight || hasNewBackground;
}

bool PictureControls::drawLight(LightSettings& light) {
  const LightSettings before = light;
  beginRow("Lighting");
  if (std::string name = nameOf(light.setUp); pickName("##lighting", name, namesOf(light.setUp)))
    light = {enumNamed<SetUp>(name), "", {}, 1, light.ground};
  beginRow("Environment");
  const std::string kOwn = "the lighting's";
  const std::string kFile = "a file…";
  std::string shown = light.environment.empty() ? kOwn : fileNameOf(light.environment);
  if (pickName("##environment", shown, {kOwn, kFile})) {
    if (shown == kOwn) light.environment.clear();
    if (shown == kFile)
      chooser_.ask(FileKind::environment,
                   [this](const std::string& file) { chosenEnvironment_ = file; });
  }
  tooltip("An equirect picture of the light from all around, such as an HDR or EXR");
  return light != before;
}

bool PictureControls::drawBackground(Settings& settings) {
  const std::string kOwn = "the lighting's";
  const std::string kClear = "transparent";
  const std::string kColor = "a colour";
  const std::string kPhotograph = "a photograph…";
  std::optional<SrgbColor> color = parseColor(settings.background);
  std::string shown = !settings.backplate.empty()   ? fileNameOf(settings.backplate)
                      : color                       ? kColor
                      : settings.background.empty() ? kOwn
                                                    : kClear;
  beginRow("Background");
  if (pickName("##background", shown, {kOwn, kClear, kColor, kPhotograph})) {
    if (shown == kPhotograph) {
      chooser_.ask(FileKind::image, [this](const std::string& file) { chosenBackplate_ = file; });
      return false;
    }
    if (!std::exchange(settings.backplate, "").empty()) settings.ballAt = Settings().ballAt;
    if (shown != kColor || !color)
      settings.background = shown == kOwn ? "" : shown == kClear ? "none" : "white";
    return true;
  }
  if (!settings.backplate.empty()) {
    beginRow("Ball at");
    return ImGui::SliderFloat2("##ball at", settings.ballAt.data(), 0, 1, "%.2f",
                               ImGuiSliderFlags_AlwaysClamp);
  }
  if (!color) return false;
  beginRow("");
  if (!drawColor(*color)) return false;
  const auto level = [&](int c) { return std::lround(255 * (*color)[c]); };
  settings.background = fmt::format("#{:02x}{:02x}{:02x}", level(0), level(1), level(2));
  return true;
}

bool PictureControls::takeChosenFile(Settings& settings, Renderer& renderer) {
  if (chosenEnvironment_.empty() && chosenBackplate_.empty()) return false;
  Settings wanted = settings;
  if (!chosenEnvironment_.empty()) {
    wanted.light.environment = std::exchange(chosenEnvironment_, "");
    if (wanted.light.setUp == SetUp::furnace) wanted.light.setUp = SetUp::studio;
  }
  if (!chosenBackplate_.empty()) {
    wanted.backplate = std::exchange(chosenBackplate_, "");
    wanted.background.clear();
  }
  renderer.load(wanted);
  settings = wanted;
  return true;
}

}  // namespace feltbake
