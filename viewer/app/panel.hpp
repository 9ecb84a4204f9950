#pragma once

#include "app/tool.hpp"

struct GLFWwindow;

namespace feltbake {

/// Owns the Dear ImGui context and draws the viewer's UI panel. Create it after installing the
/// window's input callbacks, because Dear ImGui forwards events to the existing callbacks.
class Panel {
 public:
  explicit Panel(GLFWwindow* window);
  Panel(const Panel&) = delete;
  Panel& operator=(const Panel&) = delete;
  ~Panel();

  /// Draws the panel over the bound framebuffer, and returns whether the user changed a setting.
  /// The session's message is shown even while the panel is hidden. If `tool` (the editor) is not
  /// null, it draws its own panel instead.
  bool draw(Session& session, const Renderer& renderer, double frameMs, Tool* tool);

  /// Records a key press for the next frame. Dear ImGui before 1.87 ignores the keyboard layout,
  /// and misses a key that is released before the next frame. `key` is `physicalKey` translated by
  /// keyInLayout().
  void recordKeyPress(int physicalKey, int key, int modifiers);

  /// Closes any open drop-down list or colour picker, but not a modal dialogue. Returns whether
  /// anything was closed.
  static bool closePopups();
  /// Returns whether Dear ImGui is using the mouse.
  static bool wantsMouse();
  /// Returns whether a text field has the keyboard focus.
  static bool wantsTextInput();

 private:
  /// Rebuilds the font and style if the display's scale has changed, so that text stays sharp.
  void updateDisplayScale();
  void beginFrame();

  GLFWwindow* window_;
  /// These are the content scale and the pixels per point that the font was last built for.
  std::array<float, 2> scales_{};
  std::vector<int> pressedKeys_;  ///< The physical keys pressed since the last frame.
  int modifiers_ = 0;             ///< GLFW's modifier bits at the latest of those presses.
};

/// Draws the controls for the view's settings. Returns whether the user changed a setting.
bool drawViewControls(Session& session, const Renderer& renderer, double frameMs);
/// Draws a two-column list of shortcuts.
void drawKeyHelp(std::span<const KeyHelp> keys);

}  // namespace feltbake
