#include "app/controls.hpp"

#include <GLFW/glfw3.h>

namespace feltbake {
namespace {

constexpr std::array<KeyHelp, 15> kKeys = {{
    {"drag, wheel", "turn, zoom"},
    {"Space", "spin the ball"},
    {"O", "orbit the light"},
    {"L, M, N", "next lighting, mode, mesh"},
    {"- =", "fewer, more shells"},
    {"G", "ground"},
    {"A D, W S", "move the pivot"},
    {"Z X", "shrink, enlarge the texture"},
    {"Q E", "turn the texture"},
    {"V", "next debug view (Shift: back)"},
    {"[ ] and , .", "mip level and nap layer"},
    {"P", "save a screenshot"},
    {"R", "reset"},
    {"H", "hide the panel"},
    {"Esc", "quit"},
}};

void cycle(std::string& value, const Names& names, bool backward) {
  const auto count = static_cast<std::ptrdiff_t>(names.size());
  const std::ptrdiff_t index =
      (std::find(names.begin(), names.end(), value) - names.begin()) % count;
  value = names[(index + (backward ? count - 1 : 1)) % count];
}

template <NamedEnum Enum>
void cycle(Enum& value, bool backward) {
  std::string name = nameOf(value);
  cycle(name, namesOf(value), backward);
  value = enumNamed<Enum>(name);
}

/// False if `key` is not one of the pivot's.
bool movePivot(Pivot& pivot, int key) {
  constexpr float kStep = 1.0F / 128;
  constexpr float kGrowth = 1.0905077F;  // eight steps double it
  const auto sign = [&](int less, int more) {
    return key == more ? 1.0F : key == less ? -1.0F : 0.0F;
  };
  const Eigen::Vector4f change(sign(GLFW_KEY_A, GLFW_KEY_D), sign(GLFW_KEY_W, GLFW_KEY_S),
                               sign(GLFW_KEY_Z, GLFW_KEY_X), sign(GLFW_KEY_E, GLFW_KEY_Q));
  if (change.isZero()) return false;
  const float u = pivot.uv.x() + change[0] * kStep;
  pivot.uv = {u - std::floor(u), std::clamp(pivot.uv.y() + change[1] * kStep, 0.0F, 1.0F)};
  pivot.scale = std::clamp(pivot.scale * std::pow(kGrowth, change[2]), 0.125F, 8.0F);
  pivot.turnDeg = std::remainder(pivot.turnDeg + 5 * change[3], 360.0F);
  pivot.isMarked = true;
  return true;
}

/// Bell's trackball: a sphere in the middle, and a hyperbola outside it.
Eigen::Vector3f onTrackball(const Eigen::Vector2f& radii) {
  const float squared = radii.squaredNorm();
  return {radii.x(), radii.y(),
          squared < 0.5F ? std::sqrt(1 - squared) : 0.5F / std::sqrt(squared)};
}

}  // namespace

std::span<const KeyHelp> keyHelp() {
  return kKeys;
}

int keyAsLabelled(int place, std::string_view label) {
  if (label.size() != 1 || place >= GLFW_KEY_ESCAPE) return place;
  const char sign = label[0];
  if (sign >= 'a' && sign <= 'z') return GLFW_KEY_A + (sign - 'a');
  // The codes of capitals and signs are their ASCII.
  if ((sign >= 'A' && sign <= 'Z') ||
      std::string_view("-=[],.").find(sign) != std::string_view::npos)
    return sign;
  return place >= GLFW_KEY_A && place <= GLFW_KEY_Z ? GLFW_KEY_UNKNOWN : place;
}

void pressKey(Session& session, int key, bool hasShift) {
  Settings& s = session.settings;
  if (movePivot(s.pivot, key)) return;
  const auto toggleRate = [](float& rate) { rate = rate == 0 ? 30 : 0; };
  switch (key) {
    case GLFW_KEY_SPACE:
      return toggleRate(s.spinDegPerSecond);
    case GLFW_KEY_O:
      return toggleRate(s.orbitDegPerSecond);
    case GLFW_KEY_L:
      s.light.environment.clear();
      s.light.lights.clear();
      return cycle(s.light.setUp, hasShift);
    case GLFW_KEY_M:
      return cycle(s.mode, hasShift);
    case GLFW_KEY_N:
      s.mesh.shape = s.mesh.shape.value_or(MeshShape::sphere);
      return cycle(*s.mesh.shape, hasShift);
    case GLFW_KEY_V: {
      Names views = debugViews();
      views.insert(views.begin(), "");
      return cycle(s.debug, views, hasShift);
    }
    case GLFW_KEY_MINUS:
    case GLFW_KEY_EQUAL:
      s.shells = std::clamp(key == GLFW_KEY_EQUAL ? s.shells * 2 : s.shells / 2, 1, kMaxShells);
      break;
    case GLFW_KEY_LEFT_BRACKET:
    case GLFW_KEY_RIGHT_BRACKET:
      s.debugMip += key == GLFW_KEY_RIGHT_BRACKET ? 1 : -1;
      break;
    case GLFW_KEY_COMMA:
    case GLFW_KEY_PERIOD:
      s.debugLayer += key == GLFW_KEY_PERIOD ? 1 : -1;
      break;
    case GLFW_KEY_G:
      s.light.ground = !s.light.ground;
      break;
    case GLFW_KEY_R:
      s = session.initial;
      break;
    case GLFW_KEY_H:
      session.hasPanel = !session.hasPanel;
      break;
    case GLFW_KEY_P:
      session.wantsScreenshot = true;
      break;
    case GLFW_KEY_ESCAPE:
      session.wantsToQuit = true;
      break;
    default:
      break;
  }
}

void drag(Session& session, const Eigen::Vector2f& fromPx, const Eigen::Vector2f& toPx) {
  const float radiusPx = std::max(session.ballPx / 2, 100.0F);
  const auto turn = Eigen::Quaternionf::FromTwoVectors(onTrackball(fromPx / radiusPx),
                                                       onTrackball(toPx / radiusPx));
  session.settings.rotation = (turn * session.settings.rotation).normalized();
}

void zoom(Session& session, float wheelSteps) {
  session.ballPx = std::clamp(session.ballPx * std::pow(1.12F, wheelSteps), 8.0F, 20000.0F);
  session.settings.ballPx = session.ballPx;
}

bool NapSpring::advance(Settings& settings, float seconds) {
  // Chosen by eye. A turn at this many radians a second lays the nap over by its whole thickness.
  constexpr float kFlatteningSpeed = 5;
  constexpr float kFrequency = 16;  // radians a second
  constexpr float kDamping = 0.4F;  // as a share of critical
  constexpr float kLongestStep = 1.0F / 240;
  constexpr float kRest = 0.01F;
  const Eigen::AngleAxisf back(rotation_.value_or(settings.rotation) * settings.rotation.inverse());
  rotation_ = settings.rotation;
  seconds = std::clamp(seconds, kLongestStep, 0.25F);
  const Eigen::Vector3f target =
      back.axis() * std::min(back.angle() / (seconds * kFlatteningSpeed), 1.0F);
  const Eigen::Vector3f before = settings.sway;
  const int steps = static_cast<int>(std::ceil(seconds / kLongestStep));
  const float step = seconds / static_cast<float>(steps);
  for (int i = 0; i < steps; ++i) {
    speed_ += step * kFrequency * (kFrequency * (target - settings.sway) - 2 * kDamping * speed_);
    settings.sway += step * speed_;
  }
  if (settings.sway.norm() + speed_.norm() / kFrequency < kRest)
    settings.sway = speed_ = Eigen::Vector3f::Zero();
  return settings.sway != before;
}

bool animate(Settings& settings, float seconds) {
  if (settings.spinDegPerSecond == 0 && settings.orbitDegPerSecond == 0) return false;
  settings.rotation =
      (rotationOf({0, settings.spinDegPerSecond * seconds, 0}) * settings.rotation).normalized();
  settings.lightTurnDeg =
      std::remainder(settings.lightTurnDeg + settings.orbitDegPerSecond * seconds, 360.0F);
  return true;
}

}  // namespace feltbake
