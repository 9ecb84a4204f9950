// What keys and the mouse do to the settings. No window here, so it can be tested without one.
#pragma once

#include <span>

#include "studio/settings.hpp"

namespace feltbake {

/// What a key may change besides the settings.
struct Session {
  Settings settings;
  Settings initial;  ///< what a reset returns to
  bool hasPanel = true;
  bool wantsScreenshot = false;
  std::optional<Size> screenshotSize;  ///< the window's if empty
  bool wantsToQuit = false;
  float ballPx = 0;     ///< as last drawn
  std::string message;  ///< the last thing worth telling the user
};

struct KeyHelp {
  const char* keys;
  const char* meaning;
};
std::span<const KeyHelp> keyHelp();

/// GLFW's codes name places on a US keyboard. This is the code of `label`, which the user's layout
/// has at `place`; a key with no Latin label keeps its place.
int keyAsLabelled(int place, std::string_view label);

/// `key` is GLFW's code.
void pressKey(Session& session, int key, bool hasShift);

/// Rolls a trackball the size of the ball; positions are pixels from its centre, y up.
void drag(Session& session, const Eigen::Vector2f& fromPx, const Eigen::Vector2f& toPx);
void zoom(Session& session, float wheelSteps);

/// Lets the nap trail the subject's turning, and spring back.
class NapSpring {
 public:
  /// Sets `settings.sway`. False while it is at rest.
  bool advance(Settings& settings, float seconds);

 private:
  std::optional<Eigen::Quaternionf> rotation_;
  Eigen::Vector3f speed_ = Eigen::Vector3f::Zero();
};

/// Advances spin and orbit. False if nothing moves.
bool animate(Settings& settings, float seconds);

}  // namespace feltbake
