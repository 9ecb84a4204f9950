#pragma once

#include "app/controls.hpp"
#include "studio/renderer.hpp"

namespace feltbake {

/// What a window is for, if it is for more than looking at a bake. It supplies the bake and the
/// panel, and sees input first. Pixels count from the middle of the picture, with y up; keys and
/// modifiers are GLFW's.
class Tool {
 public:
  struct Update {
    bool scene = false;    ///< must be drawn again
    bool panel = false;    ///< likewise
    bool isDraft = false;  ///< more is coming, so the scene may be drawn with less detail
  };

  virtual ~Tool() = default;

  /// Once the window is open.
  virtual std::unique_ptr<GpuBake> firstBake() = 0;
  /// Before the window goes.
  virtual void stop() = 0;
  /// The program is about to end without mayClose(): keeps what would be lost, and says where.
  virtual void rescue() noexcept = 0;
  [[nodiscard]] virtual std::string title() const = 0;

  /// Of the window's left side that its panel covers, in Dear ImGui's points.
  [[nodiscard]] virtual float panelWidth() const = 0;

  /// After every event, and a few times a second.
  virtual Update update(Session& session, Renderer& renderer, Size size) = 0;
  /// Inside a Dear ImGui frame. Returns whether it changed the session's settings.
  virtual bool draw(Session& session, const Renderer& renderer, double frameMs) = 0;

  // True keeps the event from the viewer.
  virtual bool pressKey(int key, int modifiers) = 0;
  virtual bool pressMouse(const Eigen::Vector2f& px) = 0;
  virtual bool scroll(double steps, int modifiers) = 0;

  virtual void moveMouse(const Eigen::Vector2f& px) = 0;
  virtual void releaseMouse() = 0;
  virtual void drop(const Names& files, const Eigen::Vector2f& px) = 0;
  /// If not, it asks the user, and may then set Session::wantsToQuit.
  virtual bool mayClose() = 0;
};

}  // namespace feltbake
