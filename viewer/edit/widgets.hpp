// Provides the small Dear ImGui widgets that the editor's UI panel is built from.
#pragma once

#include <imgui.h>

#include <string>

#include "base/color.hpp"
#include "base/text.hpp"

namespace feltbake {

/// This is the width of a row's label, in multiples of the font size.
inline constexpr float kLabelEms = 9.6F;

/// Draws a text field that edits a std::string. If `lines` is more than 1, Enter starts a new line.
/// An empty one-line field shows `hint`.
bool inputText(const char* label, std::string& text, ImGuiInputTextFlags flags = 0, int lines = 1,
               const char* hint = "");

/// Draws a selectable row, and returns whether it was clicked. Unlike ImGui::Selectable(), this
/// shows all of `text` even if it contains "##".
bool selectableText(const std::string& text, bool isSelected, float width = 0);

/// Draws a drop-down list of `names`. Returns whether the user picked one.
bool drawCombo(const char* label, std::string& name, const Names& names);

/// Draws a colour editor that rounds to 8 bits per channel. Returns whether the colour changed.
bool drawColor(SrgbColor& color);

/// Shows `text` as a tooltip while the cursor is over the previous widget.
void tooltip(const std::string& text);

/// Begins a modal dialogue in the centre of the window, opening it first if `shouldOpen` is true.
/// Returns whether it is open, in which case the caller must call ImGui::EndPopup().
bool beginDialogue(const char* title, bool shouldOpen);

/// Returns whether Escape was pressed, but ignores the press that opened the current dialogue.
bool isEscapePressed();
bool isEnterPressed();

}  // namespace feltbake
