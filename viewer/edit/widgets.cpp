#include "edit/widgets.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace feltbake {
namespace {

/// Resizes the std::string behind a text field when Dear ImGui needs a different length.
int resize(ImGuiInputTextCallbackData* data) {
  std::string& text = *static_cast<std::string*>(data->UserData);
  text.resize(data->BufTextLen);
  data->Buf = text.data();
  return 0;
}

bool isPressed(decltype(ImGuiKey_Escape) key) {
#if IMGUI_VERSION_NUM < 18700
  return ImGui::IsKeyPressed(ImGui::GetKeyIndex(key), /*repeat=*/false);
#else
  return ImGui::IsKeyPressed(key, /*repeat=*/false);
#endif
}

}  // namespace

bool inputText(const char* label, std::string& text, ImGuiInputTextFlags flags, int lines,
               const char* hint) {
  flags |= ImGuiInputTextFlags_CallbackResize;
  if (lines == 1)
    return ImGui::InputTextWithHint(label, hint, text.data(), text.capacity() + 1, flags, resize,
                                    &text);
  const float height =
      ImGui::GetFrameHeight() + static_cast<float>(lines - 1) * ImGui::GetFontSize();
  return ImGui::InputTextMultiline(label, text.data(), text.capacity() + 1, {0, height}, flags,
                                   resize, &text);
}

bool selectableText(const std::string& text, bool isSelected, float width) {
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  ImGui::PushID(text.c_str());
  const bool isClicked =
      ImGui::Selectable("##text", isSelected, ImGuiSelectableFlags_DontClosePopups, {width, 0});
  ImGui::PopID();
  ImDrawList& drawList = *ImGui::GetWindowDrawList();
  drawList.PushClipRect(ImGui::GetItemRectMin(), ImGui::GetItemRectMax(), true);
  drawList.AddText(corner, ImGui::GetColorU32(ImGuiCol_Text), text.c_str());
  drawList.PopClipRect();
  return isClicked;
}

bool drawCombo(const char* label, std::string& name, const Names& names) {
  if (!ImGui::BeginCombo(label, name.c_str())) return false;
  bool isPicked = false;
  for (const std::string& option : names) {
    if (!ImGui::Selectable(option.c_str(), option == name)) continue;
    name = option;
    isPicked = true;
  }
  ImGui::EndCombo();
  return isPicked;
}

bool drawColor(SrgbColor& color) {
  std::array<float, 3> channels{};
  for (int c = 0; c < 3; ++c) channels[c] = static_cast<float>(color[c]);
  const bool hasChanged = ImGui::ColorEdit3(
      "##value", channels.data(), ImGuiColorEditFlags_DisplayHex | ImGuiColorEditFlags_NoTooltip);
  for (int c = 0; c < 3 && hasChanged; ++c)
    color[c] = std::round(std::clamp(channels[c], 0.0F, 1.0F) * 255) / 255.0;
  return hasChanged;
}

void tooltip(const std::string& text) {
  if (!ImGui::IsItemHovered() || ImGui::IsAnyItemActive()) return;
  ImGui::BeginTooltip();
  ImGui::PushTextWrapPos(24 * ImGui::GetFontSize());
  ImGui::TextUnformatted(text.c_str());
  ImGui::PopTextWrapPos();
  ImGui::EndTooltip();
}

bool beginDialogue(const char* title, bool shouldOpen) {
  if (shouldOpen) ImGui::OpenPopup(title);
  const ImVec2 size = ImGui::GetIO().DisplaySize;
  ImGui::SetNextWindowPos({size.x / 2, size.y / 2}, ImGuiCond_Always, {0.5F, 0.5F});
  return ImGui::BeginPopupModal(title, nullptr, ImGuiWindowFlags_AlwaysAutoResize);
}

bool isEscapePressed() {
  return !ImGui::IsWindowAppearing() && isPressed(ImGuiKey_Escape);
}

bool isEnterPressed() {
  return isPressed(ImGuiKey_Enter);
}

}  // namespace feltbake
