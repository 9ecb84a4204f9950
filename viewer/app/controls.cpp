// Applies keyboard and mouse input to the viewer's settings. The panel here is the UI's, and spin
// is the ball's animated rotation. A Session holds the window's settings and pending requests.
// `settings.sway` is the axis about which the nap leans, and its length is the displacement of the
// nap's top, in nap thicknesses. `ballPx` is the ball's diameter in pixels.
#include "app/controls.hpp"

#include <GLFW/glfw3.h>

#include "runtime/rotation.hpp"

namespace feltbake {
namespace {

constexpr std::array<KeyHelp, 15> kKeys = {{
    {"drag, wheel", "rotate, zoom"},
    {"Space", "spin the ball"},
    {"O", "orbit the light"},
    {"L, M, N", "next lighting, mode, mesh"},
    {"- =", "fewer, more shells"},
    {"G", "ground"},
    {"A D, W S", "move the pivot"},
    {"Z X", "shrink, enlarge the texture"},
    {"Q E", "rotate the texture"},
    {"V", "next debug view (Shift: back)"},
    {"[ ] and , .", "mip level and nap layer"},
    {"P", "save a screenshot"},
    {"R", "reset"},
    {"H", "hide the panel"},
    {"Esc", "quit"},
}};

/// Sets `value` to the next or previous entry of `names`, wrapping around at the ends.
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

/// Applies a key that moves the pivot, or that scales or rotates the texture about the pivot.
/// Returns false for any other key.
bool movePivot(Pivot& pivot, int key) {
  constexpr float kUvStep = 1.0F / 128;
  constexpr float kScaleStep = 1.0905077F;  // 2^(1/8), so that eight steps double the scale.
  constexpr float kAngleStepDeg = 5;
  const auto stepsFor = [&](int decreaseKey, int increaseKey) {
    return key == increaseKey ? 1.0F : key == decreaseKey ? -1.0F : 0.0F;
  };
  const float uSteps = stepsFor(GLFW_KEY_A, GLFW_KEY_D);
  const float vSteps = stepsFor(GLFW_KEY_W, GLFW_KEY_S);
  const float scaleSteps = stepsFor(GLFW_KEY_Z, GLFW_KEY_X);
  const float angleSteps = stepsFor(GLFW_KEY_E, GLFW_KEY_Q);
  if (uSteps == 0 && vSteps == 0 && scaleSteps == 0 && angleSteps == 0) return false;
  const float u = pivot.uv.x() + uSteps * kUvStep;
  pivot.uv = {u - std::floor(u), std::clamp(pivot.uv.y() + vSteps * kUvStep, 0.0F, 1.0F)};
  pivot.scale = std::clamp(pivot.scale * std::pow(kScaleStep, scaleSteps), 0.125F, 8.0F);
  pivot.rotationDeg = std::remainder(pivot.rotationDeg + kAngleStepDeg * angleSteps, 360.0F);
  pivot.isMarked = true;  // This shows a marker at the pivot.
  return true;
}

/// Projects `point`, in units of the trackball's radius, onto Bell's virtual trackball, which is a
/// sphere near the centre and a hyperbolic sheet further out.
Eigen::Vector3f onTrackball(const Eigen::Vector2f& point) {
  const float squaredLength = point.squaredNorm();
  return {point.x(), point.y(),
          squaredLength < 0.5F ? std::sqrt(1 - squaredLength) : 0.5F / std::sqrt(squaredLength)};
}

}  // namespace

std::span<const KeyHelp> keyHelp() {
  return kKeys;
}

/// Translates a US key position to the user's keyboard layout. `label` is the character on that
/// key.
int keyInLayout(int physicalKey, std::string_view label) {
  if (label.size() != 1 || physicalKey >= GLFW_KEY_ESCAPE) return physicalKey;
  const char character = label[0];
  if (character >= 'a' && character <= 'z') return GLFW_KEY_A + (character - 'a');
  // GLFW's codes for capital letters and punctuation equal their ASCII codes.
  if ((character >= 'A' && character <= 'Z') ||
      std::string_view("-=[],.").find(character) != std::string_view::npos)
    return character;
  return physicalKey >= GLFW_KEY_A && physicalKey <= GLFW_KEY_Z ? GLFW_KEY_UNKNOWN : physicalKey;
}

void pressKey(Session& session, int key, bool hasShift) {
  Settings& settings = session.settings;
  if (movePivot(settings.pivot, key)) return;
  constexpr float kDefaultDegPerSecond = 30;
  const auto toggleRate = [](float& rate) { rate = rate == 0 ? kDefaultDegPerSecond : 0; };
  switch (key) {
    case GLFW_KEY_SPACE:
      return toggleRate(settings.spinDegPerSecond);
    case GLFW_KEY_O:
      return toggleRate(settings.orbitDegPerSecond);
    case GLFW_KEY_L:
      settings.light.environment.clear();
      settings.light.lights.clear();
      settings.light.ambient.reset();
      return cycle(settings.light.setUp, hasShift);
    case GLFW_KEY_M:
      // The mode is the technique that draws the felt: automatic, shells, march or impostor.
      return cycle(settings.mode, hasShift);
    case GLFW_KEY_N:
      settings.mesh.shape = settings.mesh.shape.value_or(MeshShape::sphere);
      return cycle(*settings.mesh.shape, hasShift);
    case GLFW_KEY_V: {
      Names views = debugViews();
      // The empty name stands for the ordinary, shaded view.
      views.insert(views.begin(), "");
      return cycle(settings.debug, views, hasShift);
    }
    case GLFW_KEY_MINUS:
    case GLFW_KEY_EQUAL:
      settings.shells = std::clamp(
          key == GLFW_KEY_EQUAL ? settings.shells * 2 : settings.shells / 2, 1, kMaxShells);
      break;
    case GLFW_KEY_LEFT_BRACKET:
    case GLFW_KEY_RIGHT_BRACKET:
      settings.debugMip += key == GLFW_KEY_RIGHT_BRACKET ? 1 : -1;
      break;
    case GLFW_KEY_COMMA:
    case GLFW_KEY_PERIOD:
      settings.debugLayer += key == GLFW_KEY_PERIOD ? 1 : -1;
      break;
    case GLFW_KEY_G:
      settings.light.ground = !settings.light.ground;
      break;
    case GLFW_KEY_R:
      settings = session.initial;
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
  constexpr float kMinRadiusPx = 100;  // A smaller trackball would be too sensitive.
  const float radiusPx = std::max(session.ballPx / 2, kMinRadiusPx);
  const Eigen::Quaternionf delta =
      rotationBetween(onTrackball(fromPx / radiusPx), onTrackball(toPx / radiusPx));
  session.settings.rotation = (delta * session.settings.rotation).normalized();
}

void zoom(Session& session, float wheelSteps) {
  constexpr float kZoomPerStep = 1.12F;
  constexpr float kMinBallPx = 8;
  constexpr float kMaxBallPx = 20000;
  session.ballPx =
      std::clamp(session.ballPx * std::pow(kZoomPerStep, wheelSteps), kMinBallPx, kMaxBallPx);
  session.settings.ballPx = session.ballPx;
}

bool NapSpring::advance(Settings& settings, float seconds) {
  // The spring's constants were tuned by eye. At kFlatteningSpeed, the top of the nap is displaced
  // sideways by the nap's whole thickness.
  constexpr float kFlatteningSpeed = 5;    // In radians per second.
  constexpr float kFrequency = 16;         // The natural frequency, in radians per second.
  constexpr float kDampingRatio = 0.4F;    // A fraction of critical damping.
  constexpr float kRestAmplitude = 0.01F;  // The amplitude below which the spring stops.
  constexpr float kMaxStepSeconds = 1.0F / 240;
  constexpr float kMaxFrameSeconds = 0.25F;

  // The spring is pulled toward a sway that opposes the rotation since the last call.
  const Eigen::AngleAxisf lag(previousRotation_.value_or(settings.rotation) *
                              settings.rotation.inverse());
  previousRotation_ = settings.rotation;
  seconds = std::clamp(seconds, kMaxStepSeconds, kMaxFrameSeconds);
  const Eigen::Vector3f target =
      lag.axis() * std::min(lag.angle() / (seconds * kFlatteningSpeed), 1.0F);
  const Eigen::Vector3f before = settings.sway;
  // Integrate with semi-implicit Euler, in steps that are short enough to be stable.
  const int steps = static_cast<int>(std::ceil(seconds / kMaxStepSeconds));
  const float step = seconds / static_cast<float>(steps);
  for (int i = 0; i < steps; ++i) {
    velocity_ +=
        step * kFrequency * (kFrequency * (target - settings.sway) - 2 * kDampingRatio * velocity_);
    settings.sway += step * velocity_;
  }
  if (settings.sway.norm() + velocity_.norm() / kFrequency < kRestAmplitude)
    settings.sway = velocity_ = Eigen::Vector3f::Zero();
  return settings.sway != before;
}

bool animate(Settings& settings, float seconds) {
  if (settings.spinDegPerSecond == 0 && settings.orbitDegPerSecond == 0) return false;
  settings.rotation =
      (rotationOf({0, settings.spinDegPerSecond * seconds, 0}) * settings.rotation).normalized();
  settings.lightRotationDeg =
      std::remainder(settings.lightRotationDeg + settings.orbitDegPerSecond * seconds, 360.0F);
  return true;
}

}  // namespace feltbake
