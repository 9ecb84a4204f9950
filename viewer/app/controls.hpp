// Applies keyboard and mouse input to the viewer's settings. This code needs no window, so it can
// be tested without one.
#pragma once

#include <span>

#include "studio/settings.hpp"

namespace feltbake {

/// Holds the state of a viewer window that the user's input can change.
struct Session {
  Settings settings;
  Settings initial;      ///< The settings that Reset restores.
  bool hasPanel = true;  ///< Whether the UI panel is shown.
  bool wantsScreenshot = false;
  std::optional<Size> screenshotSize;  ///< Empty to use the window's size.
  bool wantsToQuit = false;
  float ballPx = 0;     ///< The ball's diameter in the last frame, in pixels.
  std::string message;  ///< The status message to show, or empty.
};

/// Describes one row of the panel's list of shortcuts.
struct KeyHelp {
  const char* keys;
  const char* action;
};

/// Returns the viewer's shortcuts.
std::span<const KeyHelp> keyHelp();

/// Translates a key to the user's keyboard layout. GLFW's key codes name physical positions on a US
/// keyboard, so this returns the code for `label`, the character that the layout has at
/// `physicalKey`. If the label is not an ASCII letter or a shortcut's symbol, the result is
/// `physicalKey`, except that any other ASCII character on a US letter key gives GLFW_KEY_UNKNOWN.
int keyInLayout(int physicalKey, std::string_view label);

/// Performs the shortcut for `key`, which is a GLFW key code.
void pressKey(Session& session, int key, bool hasShift);

/// Rotates the ball with a virtual trackball of the same size. Positions are in pixels from the
/// ball's centre, with y up.
void drag(Session& session, const Eigen::Vector2f& fromPx, const Eigen::Vector2f& toPx);
/// Enlarges the ball for positive `wheelSteps`, and shrinks it for negative ones.
void zoom(Session& session, float wheelSteps);

/// Simulates a damped spring that makes the nap lag behind the ball's rotation and then recover.
/// The spring's position is `settings.sway`: its direction is the axis about which the nap leans,
/// and its length is the displacement of the nap's top, in nap thicknesses.
class NapSpring {
 public:
  /// Advances the spring by `seconds` and updates `settings.sway`. Returns whether the sway
  /// changed.
  bool advance(Settings& settings, float seconds);

 private:
  std::optional<Eigen::Quaternionf> previousRotation_;  ///< The ball's rotation at the last call.
  Eigen::Vector3f velocity_ = Eigen::Vector3f::Zero();  ///< The sway's change per second.
};

/// Advances the ball's animated rotation and the light's orbit by `seconds`. Returns whether either
/// moves.
bool animate(Settings& settings, float seconds);

}  // namespace feltbake
