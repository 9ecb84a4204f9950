#pragma once

#include "app/controls.hpp"
#include "studio/renderer.hpp"

namespace feltbake {

/// Lets the editor extend the viewer's window. A tool supplies the bake and the UI panel, and
/// receives input before the viewer does. Positions are in pixels from the centre of the rendered
/// image, with y up. Keys and modifiers use GLFW's codes.
class Tool {
 public:
  /// Tells the window what to redraw after update().
  struct Update {
    bool redrawScene = false;
    bool redrawPanel = false;
    bool isDraft = false;  ///< Whether more changes are expected, so that less detail will do.
  };

  virtual ~Tool() = default;

  /// Returns the bake to show first. The window calls this once its GL context exists.
  virtual std::unique_ptr<GpuBake> initialBake() = 0;
  /// Stops any background work. The window calls this before it is destroyed.
  virtual void stop() = 0;
  /// Writes unsaved work somewhere safe, and tells the user where. The window calls this when an
  /// error is about to end the program without a call to mayClose().
  virtual void writeRecoveryCopy() noexcept = 0;
  /// Returns the window's title.
  [[nodiscard]] virtual std::string title() const = 0;

  /// Returns the width of the tool's panel at the window's left edge, in Dear ImGui's points.
  [[nodiscard]] virtual float panelWidth() const = 0;

  /// Advances the tool. The window calls this after each batch of events, and a few times a second
  /// when idle.
  virtual Update update(Session& session, Renderer& renderer, Size size) = 0;
  /// Draws the panel inside a Dear ImGui frame. Returns whether the session's settings changed.
  virtual bool draw(Session& session, const Renderer& renderer, double frameMs) = 0;

  // These three handlers return true to consume the event, so that the viewer ignores it.
  virtual bool pressKey(int key, int modifiers) = 0;
  virtual bool pressMouse(const Eigen::Vector2f& px) = 0;
  virtual bool scroll(double steps, int modifiers) = 0;

  virtual void moveMouse(const Eigen::Vector2f& px) = 0;
  virtual void releaseMouse() = 0;
  /// Handles files that the user has dragged onto the window and dropped at `px`.
  virtual void drop(const Names& files, const Eigen::Vector2f& px) = 0;
  /// Returns whether the window may close now. A tool that returns false asks the user to confirm,
  /// and may set Session::wantsToQuit later.
  virtual bool mayClose() = 0;
};

}  // namespace feltbake
