#pragma once

#include "app/tool.hpp"

struct GLFWwindow;

namespace feltbake {

/// The Dear ImGui panel. It passes input on to the callbacks that the window already has.
class Panel {
 public:
  explicit Panel(GLFWwindow* window);
  Panel(const Panel&) = delete;
  Panel& operator=(const Panel&) = delete;
  ~Panel();

  /// Over the bound framebuffer. The session's message shows even while the panel is hidden.
  /// Returns whether the user changed a setting. A `tool` draws its own panel instead.
  bool draw(Session& session, const Renderer& renderer, double frameMs, Tool* tool);

  /// Dear ImGui before 1.87 knows no layouts, and misses a key that is up again by the next frame.
  void notePress(int place, int key, int modifiers);

  /// Closes an open list or colour picker, but no dialogue. False if there was none.
  static bool closePopups();
  static bool wantsMouse();
  static bool wantsKeys();

 private:
  /// Draws the font at the size of the screen's own pixels.
  void fitToScreen();
  void beginFrame();

  GLFWwindow* window_;
  std::array<float, 2> scales_{};  ///< that it is fitted to: the screen's, and pixels to a point
  std::vector<int> pressed_;
  int modifiers_ = 0;
};

/// The controls of the view. Returns whether the user changed a setting.
bool editView(Session& session, const Renderer& renderer, double frameMs);
void showKeys(std::span<const KeyHelp> keys);

}  // namespace feltbake
