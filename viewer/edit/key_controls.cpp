// Draws a widget for each config key. A Parameter describes one key: its name, a pointer to its
// value, and its range from `low` to `high`. In Dear ImGui, a width of -1 fills the rest of the
// row.
#include "edit/key_controls.hpp"

#include <nlohmann/json.hpp>

#include "edit/widgets.hpp"

namespace feltbake {
namespace {

const ImVec4 kEditedColor = {1, 0.82F, 0.4F, 1};
constexpr ImGuiSliderFlags kClampsTypedValues = ImGuiSliderFlags_AlwaysClamp;

/// Returns flags that make the slider logarithmic if the range is wide, because the useful values
/// are then a small part of the range.
ImGuiSliderFlags sliderFlags(const Parameter& parameter) {
  const bool isWide = parameter.low > 0 ? parameter.high / parameter.low >= 30
                                        : parameter.low == 0 && parameter.high >= 100;
  return kClampsTypedValues | (isWide ? ImGuiSliderFlags_Logarithmic : 0);
}

bool drawNumber(const Parameter& parameter, double& value) {
  // Show more decimals for small values and radians, and fewer for a wide range.
  const char* format = parameter.low > 0 && parameter.low < 0.05 ? "%.3f"
                       : parameter.high - parameter.low >= 300   ? "%.1f"
                       : parameter.key.ends_with("Rad")          ? "%.3f"
                                                                 : "%.2f";
  // A slider is too coarse for a wide signed range, such as a position, so use a drag field.
  if (parameter.low < 0 && parameter.high - parameter.low > 500)
    return ImGui::DragScalar("##value", ImGuiDataType_Double, &value,
                             parameter.key.ends_with("Deg") ? 1 : 0.2F, &parameter.low,
                             &parameter.high, format, kClampsTypedValues);
  return ImGui::SliderScalar("##value", ImGuiDataType_Double, &value, &parameter.low,
                             &parameter.high, format, sliderFlags(parameter));
}

/// Draws a drop-down list of power-of-two texture widths, with a field for any other even width.
bool drawTextureWidth(const Parameter& parameter, int& value) {
  // A width of 0 means that the map follows the config's `resolution` key.
  const auto shown = [](int width) {
    return width == 0 ? "use resolution" : std::to_string(width);
  };
  if (!ImGui::BeginCombo("##value", shown(value).c_str(), ImGuiComboFlags_HeightLarge))
    return false;
  const int before = value;
  for (int width = parameter.mayBeZero ? 0 : 64; width <= parameter.high;
       width = std::max(2 * width, 64)) {
    if (ImGui::Selectable(shown(width).c_str(), width == value)) value = width;
  }
  int enteredWidth = value;
  ImGui::InputInt("other", &enteredWidth, /*step=*/0, /*step_fast=*/0);
  if (ImGui::IsItemEdited() && enteredWidth >= parameter.low && enteredWidth <= parameter.high &&
      enteredWidth % 2 == 0)
    value = enteredWidth;
  ImGui::EndCombo();
  return value != before;
}

bool drawOptionalColor(const Parameter& parameter, std::optional<SrgbColor>& color) {
  bool isOn = color.has_value();
  const bool wasToggled = ImGui::Checkbox("##on", &isOn);
  // A key colour, which is made transparent in an image, starts as white, the usual background of a
  // logo. Other colours start as black.
  const double level = parameter.key == "keyColor" ? 1 : 0;
  if (wasToggled) color = isOn ? std::optional(SrgbColor{level, level, level}) : std::nullopt;
  if (!color) return wasToggled;
  ImGui::SameLine();
  ImGui::SetNextItemWidth(-1);
  return drawColor(*color) || wasToggled;
}

bool drawChoice(const Parameter& parameter, std::uint8_t& index) {
  if (!ImGui::BeginCombo("##value", parameter.choices[index].c_str())) return false;
  const std::uint8_t before = index;
  for (std::size_t i = 0; i < parameter.choices.size(); ++i) {
    if (ImGui::Selectable(parameter.choices[i].c_str(), i == index))
      index = static_cast<std::uint8_t>(i);
  }
  ImGui::EndCombo();
  return index != before;
}

}  // namespace

std::string labelOf(const std::string& key) {
  std::string words;
  for (const char character : key) {
    if (character == '.' || (character >= 'A' && character <= 'Z')) words += ' ';
    if (character != '.') words += lowerCase({&character, 1});
  }
  for (const auto& [suffix, shown] : {std::pair<std::string_view, const char*>(" mm", " (mm)"),
                                      {" deg", " (°)"},
                                      {" rad", " (rad)"},
                                      {" cm2", " cm²"}}) {
    if (words.ends_with(suffix))
      words = words.substr(0, words.size() - suffix.size()).append(shown);
  }
  // Keys use American spelling and labels use British, so "color" becomes "colour".
  if (const std::size_t at = words.find("color"); at != std::string::npos)
    words.insert(at + 4, 1, 'u');
  if (words[0] >= 'a' && words[0] <= 'z') words[0] = static_cast<char>(words[0] - 'a' + 'A');
  return words;
}

/// `inherited` is the value that applies when the edited config does not set the key.
void KeyControls::draw(const Parameter& parameter, const std::string& label, const Json& inherited,
                       const std::string& prefix) {
  const std::string key = prefix + parameter.key;
  const bool isEdited = valueOf(parameter) != inherited;
  ImGui::PushID(key.c_str());
  ImGui::AlignTextToFramePadding();
  ImGui::TextColored(isEdited ? kEditedColor : ImGui::GetStyleColorVec4(ImGuiCol_Text), "%s",
                     label.c_str());
  std::string help = parameter.help;
  std::erase(help, '`');
  tooltip(fmt::format(
      "{}.\n\n{}: {}.{}", help, key, describeAllowed(parameter),
      isEdited ? fmt::format("\nRight-click here to reset it to {}.", quoteJson(inherited)) : ""));
  const bool wasReset = isEdited && ImGui::IsItemClicked(ImGuiMouseButton_Right);
  const float labelEnd =
      ImGui::GetItemRectMax().x - ImGui::GetWindowPos().x + ImGui::GetStyle().ItemSpacing.x;
  ImGui::SameLine(std::max(kLabelEms * ImGui::GetFontSize(), labelEnd));
  ImGui::SetNextItemWidth(-1);
  if (drawValue(parameter, key) || wasReset) {
    Json value = wasReset ? inherited : valueOf(parameter);
    // An ImagePath holds any input's path. configPathFor() makes it relative to the config's
    // folder.
    if (wasReset && std::holds_alternative<ImagePath*>(parameter.value))
      value = document_.configPathFor(value);
    // A partly typed number may be out of range, so only a valid value reaches the document.
    if (assignValue(parameter, value)) document_.set(key, value);
  }
  ImGui::PopID();
}

bool KeyControls::drawValue(const Parameter& parameter, const std::string& key) {
  if (auto* const* number = std::get_if<double*>(&parameter.value))
    return drawNumber(parameter, **number);
  if (auto* const* integer = std::get_if<int*>(&parameter.value)) {
    // `isTextureWidth` marks a key that is the width of a texture, in texels.
    return parameter.isTextureWidth
               ? drawTextureWidth(parameter, **integer)
               : ImGui::SliderInt("##value", *integer, static_cast<int>(parameter.low),
                                  static_cast<int>(parameter.high), "%d", sliderFlags(parameter));
  }
  if (auto* const* seed = std::get_if<std::uint32_t*>(&parameter.value))
    return ImGui::InputScalar("##value", ImGuiDataType_U32, *seed);
  if (const auto* choice = std::get_if<Choice>(&parameter.value))
    return drawChoice(parameter, *choice->index);
  // SrgbColor also stores keys that are plain 3-vectors, such as a direction.
  if (auto* const* triple = std::get_if<SrgbColor*>(&parameter.value)) {
    return parameter.isColor()
               ? drawColor(**triple)
               : ImGui::DragScalarN("##value", ImGuiDataType_Double, (*triple)->data(), 3,
                                    static_cast<float>((parameter.high - parameter.low) / 200),
                                    &parameter.low, &parameter.high, "%.2f", kClampsTypedValues);
  }
  if (auto* const* color = std::get_if<std::optional<SrgbColor>*>(&parameter.value))
    return drawOptionalColor(parameter, **color);
  if (auto* const* flag = std::get_if<bool*>(&parameter.value))
    return ImGui::Checkbox("##value", *flag);
  if (auto* const* file = std::get_if<ImagePath*>(&parameter.value)) return drawPath(**file, key);
  if (auto* const* text = std::get_if<std::string*>(&parameter.value))
    return parameter.key == "text" ? inputText("##value", **text, /*flags=*/0, /*lines=*/2)
                                   : drawDeferredText(**text, key, "");
  Names& names = *std::get<Names*>(parameter.value);
  std::string list = join(names);
  if (!drawDeferredText(list, key, "comma-separated names")) return false;
  names.clear();
  for (const std::string& name : split(list, ',')) {
    if (!trimSpaces(name).empty()) names.emplace_back(trimSpaces(name));
  }
  return true;
}

/// Draws a text field that updates `text` only when it loses the focus.
bool KeyControls::drawDeferredText(std::string& text, const std::string& key, const char* hint) {
  const ImGuiID id = ImGui::GetID(key.c_str());
  std::string shown = activeFieldId_ == id ? pendingText_ : text;
  inputText("##value", shown, /*flags=*/0, /*lines=*/1, hint);
  if (ImGui::IsItemActive()) {
    activeFieldId_ = id;
    pendingText_ = shown;
    return false;
  }
  if (activeFieldId_ != id) return false;
  activeFieldId_ = 0;
  return std::exchange(text, shown) != shown;
}

bool KeyControls::drawPath(ImagePath& file, const std::string& key) {
  if (ImGui::Button("…")) {
    const FileKind kind = key == "mesh.file"       ? FileKind::model
                          : key.ends_with(".font") ? FileKind::font
                                                   : FileKind::image;
    chooser_.open(kind, [this, key](const std::string& chosen) {
      document_.set(key, document_.configPathFor(chosen));
    });
  }
  ImGui::SameLine();
  ImGui::SetNextItemWidth(-1);
  file.path = document_.configPathFor(file.path);
  return drawDeferredText(file.path, key, "none");
}

}  // namespace feltbake
