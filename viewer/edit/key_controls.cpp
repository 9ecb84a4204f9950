#include "edit/key_controls.hpp"

#include <nlohmann/json.hpp>

#include "edit/widgets.hpp"

namespace feltbake {
namespace {

const ImVec4 kEditedColor = {1, 0.82F, 0.4F, 1};
constexpr ImGuiSliderFlags kClamped = ImGuiSliderFlags_AlwaysClamp;

/// Where the useful values are a small part of the range, the slider is logarithmic.
ImGuiSliderFlags sliderFlags(const Parameter& p) {
  const bool isWide = p.low > 0 ? p.high / p.low >= 30 : p.low == 0 && p.high >= 100;
  return kClamped | (isWide ? ImGuiSliderFlags_Logarithmic : 0);
}

bool drawNumber(const Parameter& p, double& value) {
  const char* format = p.low > 0 && p.low < 0.05 ? "%.3f"
                       : p.high - p.low >= 300   ? "%.1f"
                       : p.key.ends_with("Rad")  ? "%.3f"
                                                 : "%.2f";
  if (p.low < 0 && p.high - p.low > 500)
    return ImGui::DragScalar("##value", ImGuiDataType_Double, &value,
                             p.key.ends_with("Deg") ? 1 : 0.2F, &p.low, &p.high, format, kClamped);
  return ImGui::SliderScalar("##value", ImGuiDataType_Double, &value, &p.low, &p.high, format,
                             sliderFlags(p));
}

bool drawWidth(const Parameter& p, int& value) {
  const auto shown = [](int width) { return width == 0 ? "as resolution" : std::to_string(width); };
  if (!ImGui::BeginCombo("##value", shown(value).c_str(), ImGuiComboFlags_HeightLarge))
    return false;
  const int before = value;
  for (int width = p.mayBeZero ? 0 : 64; width <= p.high; width = std::max(2 * width, 64)) {
    if (ImGui::Selectable(shown(width).c_str(), width == value)) value = width;
  }
  int typed = value;
  ImGui::InputInt("other", &typed, 0, 0);
  if (ImGui::IsItemEdited() && typed >= p.low && typed <= p.high && typed % 2 == 0) value = typed;
  ImGui::EndCombo();
  return value != before;
}

bool drawOptionalColor(const Parameter& p, std::optional<SrgbColor>& color) {
  bool isOn = color.has_value();
  const bool wasSwitched = ImGui::Checkbox("##on", &isOn);
  const double level = p.key == "keyColor" ? 1 : 0;  // paper, or else ink
  if (wasSwitched) color = isOn ? std::optional(SrgbColor{level, level, level}) : std::nullopt;
  if (!color) return wasSwitched;
  ImGui::SameLine();
  ImGui::SetNextItemWidth(-1);
  return drawColor(*color) || wasSwitched;
}

bool drawChoice(const Parameter& p, std::uint8_t& index) {
  if (!ImGui::BeginCombo("##value", p.choices[index].c_str())) return false;
  const std::uint8_t before = index;
  for (std::size_t i = 0; i < p.choices.size(); ++i) {
    if (ImGui::Selectable(p.choices[i].c_str(), i == index)) index = static_cast<std::uint8_t>(i);
  }
  ImGui::EndCombo();
  return index != before;
}

}  // namespace

std::string labelOf(const std::string& key) {
  std::string words;
  for (const char letter : key) {
    if (letter == '.' || (letter >= 'A' && letter <= 'Z')) words += ' ';
    if (letter != '.') words += lowerCase({&letter, 1});
  }
  for (const auto& [ending, shown] : {std::pair<std::string_view, const char*>(" mm", " (mm)"),
                                      {" deg", " (°)"},
                                      {" rad", " (rad)"},
                                      {" cm2", " cm²"}}) {
    if (words.ends_with(ending))
      words = words.substr(0, words.size() - ending.size()).append(shown);
  }
  if (const std::size_t at = words.find("color"); at != std::string::npos)
    words.insert(at + 4, 1, 'u');
  if (words[0] >= 'a' && words[0] <= 'z') words[0] = static_cast<char>(words[0] - 'a' + 'A');
  return words;
}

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
      isEdited ? fmt::format("\nRight-click here to go back to {}.", quoteJson(inherited)) : ""));
  const bool wasReset = isEdited && ImGui::IsItemClicked(ImGuiMouseButton_Right);
  const float labelEnd =
      ImGui::GetItemRectMax().x - ImGui::GetWindowPos().x + ImGui::GetStyle().ItemSpacing.x;
  ImGui::SameLine(std::max(kLabelEms * ImGui::GetFontSize(), labelEnd));
  ImGui::SetNextItemWidth(-1);
  if (drawValue(parameter, key) || wasReset) {
    Json value = wasReset ? inherited : valueOf(parameter);
    if (wasReset && std::holds_alternative<ImagePath*>(parameter.value))
      value = document_.nameFor(value);
    // A half-typed number may lie outside the range.
    if (assignValue(parameter, value)) document_.set(key, value);
  }
  ImGui::PopID();
}

bool KeyControls::drawValue(const Parameter& p, const std::string& key) {
  if (auto* const* number = std::get_if<double*>(&p.value)) return drawNumber(p, **number);
  if (auto* const* whole = std::get_if<int*>(&p.value)) {
    return p.isWidth ? drawWidth(p, **whole)
                     : ImGui::SliderInt("##value", *whole, static_cast<int>(p.low),
                                        static_cast<int>(p.high), "%d", sliderFlags(p));
  }
  if (auto* const* seed = std::get_if<std::uint32_t*>(&p.value))
    return ImGui::InputScalar("##value", ImGuiDataType_U32, *seed);
  if (const auto* choice = std::get_if<Choice>(&p.value)) return drawChoice(p, *choice->index);
  if (auto* const* three = std::get_if<SrgbColor*>(&p.value)) {
    return p.isColor() ? drawColor(**three)
                       : ImGui::DragScalarN("##value", ImGuiDataType_Double, (*three)->data(), 3,
                                            static_cast<float>((p.high - p.low) / 200), &p.low,
                                            &p.high, "%.2f", kClamped);
  }
  if (auto* const* color = std::get_if<std::optional<SrgbColor>*>(&p.value))
    return drawOptionalColor(p, **color);
  if (auto* const* flag = std::get_if<bool*>(&p.value)) return ImGui::Checkbox("##value", *flag);
  if (auto* const* file = std::get_if<ImagePath*>(&p.value)) return drawPath(**file, key);
  if (auto* const* text = std::get_if<std::string*>(&p.value))
    return p.key == "text" ? inputText("##value", **text, 0, 2) : drawTyped(**text, key, "");
  Names& names = *std::get<Names*>(p.value);
  std::string list = join(names);
  if (!drawTyped(list, key, "names, with commas")) return false;
  names.clear();
  for (const std::string& name : split(list, ',')) {
    if (!trimSpaces(name).empty()) names.emplace_back(trimSpaces(name));
  }
  return true;
}

bool KeyControls::drawTyped(std::string& text, const std::string& key, const char* hint) {
  const ImGuiID id = ImGui::GetID(key.c_str());
  std::string shown = typingIn_ == id ? typed_ : text;
  inputText("##value", shown, 0, 1, hint);
  if (ImGui::IsItemActive()) {
    typingIn_ = id;
    typed_ = shown;
    return false;
  }
  if (typingIn_ != id) return false;
  typingIn_ = 0;
  return std::exchange(text, shown) != shown;
}

bool KeyControls::drawPath(ImagePath& file, const std::string& key) {
  if (ImGui::Button("…")) {
    const FileKind kind = key == "mesh.file"       ? FileKind::model
                          : key.ends_with(".font") ? FileKind::font
                                                   : FileKind::image;
    chooser_.ask(kind, [this, key](const std::string& chosen) {
      document_.set(key, document_.nameFor(chosen));
    });
  }
  ImGui::SameLine();
  ImGui::SetNextItemWidth(-1);
  file.path = document_.nameFor(file.path);
  return drawTyped(file.path, key, "none");
}

}  // namespace feltbake
