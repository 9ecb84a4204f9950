// Draws the editor's controls for lighting, background and screenshots. A set-up is a built-in
// lighting arrangement, and the environment is an image that replaces its sky. `ballAt` is the
// ball's centre in fractions of the image. In Dear ImGui, a width of -1 fills the rest of the row.
#include "edit/picture_controls.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "edit/widgets.hpp"

namespace feltbake {
namespace {

/// Draws a row's label, and makes the next widget fill the rest of the row.
void beginRow(const char* label) {
  ImGui::AlignTextToFramePadding();
  ImGui::TextUnformatted(label);
  // kLabelEms is the width of the labels' column, in multiples of the font size.
  ImGui::SameLine(kLabelEms * ImGui::GetFontSize());
  ImGui::SetNextItemWidth(-1);
}

std::string fileNameOf(const std::string& path) {
  return fs::path(path).filename().string();
}

void drawScreenshot(Session& session) {
  beginRow("Screenshot size");
  bool hasCustomSize = session.screenshotSize.has_value();
  if (ImGui::Checkbox("##own size", &hasCustomSize))
    session.screenshotSize = hasCustomSize ? std::optional(kScreenshotSize) : std::nullopt;
  ImGui::SameLine();
  if (std::optional<Size>& size = session.screenshotSize) {
    std::array sides = {size->width, size->height};
    ImGui::SetNextItemWidth(-1);
    if (ImGui::InputInt2("##size", sides.data()))
      size = {std::clamp(sides[0], 1, kMaxScreenshotSide),
              std::clamp(sides[1], 1, kMaxScreenshotSide)};
  } else {
    ImGui::TextDisabled("same as window");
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
  if (std::string name = nameOf(light.setUp); drawCombo("##lighting", name, namesOf(light.setUp)))
    light = {enumNamed<SetUp>(name), /*environment=*/"", /*lights=*/{}, /*skyScale=*/1,
             light.ground};
  beginRow("Environment");
  const std::string kFromLighting = "from lighting";
  const std::string kFile = "a file…";
  std::string selection = light.environment.empty() ? kFromLighting : fileNameOf(light.environment);
  if (drawCombo("##environment", selection, {kFromLighting, kFile})) {
    if (selection == kFromLighting) light.environment.clear();
    if (selection == kFile)
      chooser_.open(FileKind::environment,
                    [this](const std::string& file) { chosenEnvironment_ = file; });
  }
  tooltip("An equirectangular environment map that lights the scene, such as an HDR or EXR file");
  return light != before;
}

bool PictureControls::drawBackground(Settings& settings) {
  const std::string kFromLighting = "from lighting";
  const std::string kTransparent = "transparent";
  const std::string kColor = "a colour";
  const std::string kPhotograph = "a photograph…";
  std::optional<SrgbColor> color = parseColor(settings.background);
  std::string selection = !settings.backplate.empty()   ? fileNameOf(settings.backplate)
                          : color                       ? kColor
                          : settings.background.empty() ? kFromLighting
                                                        : kTransparent;
  beginRow("Background");
  if (drawCombo("##background", selection, {kFromLighting, kTransparent, kColor, kPhotograph})) {
    if (selection == kPhotograph) {
      chooser_.open(FileKind::image, [this](const std::string& file) { chosenBackplate_ = file; });
      return false;
    }
    if (!std::exchange(settings.backplate, "").empty()) settings.ballAt = Settings().ballAt;
    if (selection != kColor || !color)
      settings.background = selection == kFromLighting  ? ""
                            : selection == kTransparent ? "none"
                                                        : "white";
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
  settings.background = formatHexColor(*color);
  return true;
}

bool PictureControls::applyChosenFile(Settings& settings, Renderer& renderer) {
  if (chosenEnvironment_.empty() && chosenBackplate_.empty()) return false;
  Settings updated = settings;
  if (!chosenEnvironment_.empty()) {
    updated.light.environment = std::exchange(chosenEnvironment_, "");
    // The furnace set-up is a uniform white sky that cannot take an environment map, so switch to
    // the default set-up.
    if (updated.light.setUp == SetUp::furnace) updated.light.setUp = SetUp::studio;
  }
  if (!chosenBackplate_.empty()) {
    updated.backplate = std::exchange(chosenBackplate_, "");
    updated.background.clear();
  }
  renderer.load(updated);
  settings = updated;
  return true;
}

}  // namespace feltbake
