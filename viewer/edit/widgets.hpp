// Small additions to Dear ImGui.
#pragma once

#include <imgui.h>

#include <string>

#include "base/color.hpp"
#include "base/text.hpp"

namespace feltbake {

/// The width of a row's label.
inline constexpr float kLabelEms = 9.6F;

/// With `lines` over 1, Enter starts a new line.
bool inputText(const char* label, std::string& text, ImGuiInputTextFlags flags = 0, int lines = 1,
               const char* hint = "");

/// Shows `text` as it is, even if it holds "##".
bool selectableText(const std::string& text, bool isSelected, float width = 0);

/// A list that drops down. Returns whether one of `names` was picked.
bool pickName(const char* label, std::string& name, const Names& names);

/// In whole 8-bit levels. Returns whether it changed.
bool drawColor(SrgbColor& color);

/// For the last item, while the cursor is on it.
void tooltip(const std::string& text);

/// In the middle of the window. End it with ImGui::EndPopup().
bool beginDialogue(const char* title, bool opensNow);

bool isEscapePressed();
bool isEnterPressed();

}  // namespace feltbake
