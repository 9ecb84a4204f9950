#include "app/window.hpp"

#include <GLFW/glfw3.h>

#include <cstdlib>

#include "app/capture.hpp"
#include "app/display_errors.hpp"
#include "app/frame_governor.hpp"
#include "app/panel.hpp"
#include "app/reloader.hpp"
#include "base/stopwatch.hpp"
#include "runtime/subject.hpp"
#include "system/paths.hpp"

namespace feltbake {
namespace {

constexpr double kPollSeconds = 0.2;
/// After this long without a change, the picture is drawn once more in full detail.
constexpr double kSettleSeconds = 0.25;
constexpr double kMessageSeconds = 4;

/// GLFW and its one window, with an OpenGL ES 3.0 context.
class Glfw {
 public:
  Glfw(std::optional<Size> given, const std::string& title) {
#ifdef GLFW_PLATFORM_X11
    // GLFW 3.4 would try Wayland even where there is none, and libwayland complains on stderr.
    const char* wayland = std::getenv("WAYLAND_DISPLAY");
    if ((wayland == nullptr || *wayland == 0) && glfwPlatformSupported(GLFW_PLATFORM_X11) != 0)
      glfwInitHint(GLFW_PLATFORM, GLFW_PLATFORM_X11);
#endif
    if (glfwInit() == GLFW_FALSE) fail();
    const Size size = given.value_or(Size{1280, 800});
    glfwWindowHint(GLFW_SCALE_TO_MONITOR, given ? GLFW_FALSE : GLFW_TRUE);
    glfwWindowHint(GLFW_CLIENT_API, GLFW_OPENGL_ES_API);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 0);
    glfwWindowHint(GLFW_DEPTH_BITS, 0);
    glfwWindowHint(GLFW_STENCIL_BITS, 0);
    for (const int api : {GLFW_EGL_CONTEXT_API, GLFW_NATIVE_CONTEXT_API}) {
      glfwWindowHint(GLFW_CONTEXT_CREATION_API, api);
      if (window == nullptr)
        window = glfwCreateWindow(size.width, size.height, title.c_str(), nullptr, nullptr);
    }
    if (window == nullptr) fail();
    glfwMakeContextCurrent(window);
    if (gladLoadGLES2(glfwGetProcAddress) < GLAD_MAKE_VERSION(3, 0)) fail();
    glfwSwapInterval(1);
  }
  Glfw(const Glfw&) = delete;
  Glfw& operator=(const Glfw&) = delete;
  ~Glfw() {
    glfwTerminate();
  }

  GLFWwindow* window = nullptr;

 private:
  [[noreturn]] static void fail() {
    const char* reason = nullptr;
    glfwGetError(&reason);
    const std::string message =
        fmt::format("cannot open an OpenGL ES 3.0 window ({}); --screenshot needs no display",
                    reason != nullptr ? reason : "the driver offers none");
    glfwTerminate();
    throw Error(ExitCode::noContext, message);
  }
};

void clearWindow() {
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
  glClearColor(0, 0, 0, 1);
  glClear(GL_COLOR_BUFFER_BIT);
}

/// Draws only when something has changed.
class Viewer {
 public:
  Viewer(const Options& options, Tool* tool)
      : title_(tool != nullptr ? tool->title() : "feltview: " + options.bake),
        glfw_(options.size, title_),
        displayErrors_(glfw_.window,
                       [tool] {
                         if (tool != nullptr) tool->rescue();
                       }),
        tool_(tool, [](Tool* owner) { owner->stop(); }),
        reloader_(tool != nullptr ? std::nullopt
                                  : std::make_optional<Reloader>(options.bake, options.finish)),
        renderer_(tool != nullptr ? tool->firstBake()
                                  : loadWithFinish(openBake(options.bake), options.finish)) {
    session_.hasPanel = options.hasPanel;
    session_.settings = session_.initial = options.settingsFor(size());
    listen();
    panel_.emplace(glfw_.window);
    renderer_.draw(session_.settings, size());  // flags that cannot be drawn end the program
  }

  void run() {
    Stopwatch sincePoll;
    Stopwatch sinceFrame;
    while (!closes()) {
      const auto seconds = static_cast<float>(std::exchange(sinceFrame, {}).seconds());
      isStale_ |= animate(session_.settings, seconds);
      isStale_ |= napSpring_.advance(session_.settings, seconds);
      if (sincePoll.seconds() > kPollSeconds) {
        sincePoll = {};
        poll();
      }
      if (tool_) updateTool();
      if (size().width > 0 && size().height > 0) refresh();
      if (isStale_ || panelFrames_ > 0) {
        glfwPollEvents();
      } else {
        glfwWaitEventsTimeout(kPollSeconds);
      }
    }
  }

 private:
  static Viewer& of(GLFWwindow* window) {
    Viewer& viewer = *static_cast<Viewer*>(glfwGetWindowUserPointer(window));
    viewer.panelFrames_ = 3;  // Dear ImGui takes a frame or two to settle after an event
    return viewer;
  }

  bool closes() {
    const bool isAsked = glfwWindowShouldClose(glfw_.window) != GLFW_FALSE || session_.wantsToQuit;
    if (!isAsked || !tool_ || tool_->mayClose()) return isAsked;
    glfwSetWindowShouldClose(glfw_.window, GLFW_FALSE);
    session_.wantsToQuit = false;
    panelFrames_ = 3;
    return false;
  }

  void updateTool() {
    const Tool::Update update = tool_->update(session_, renderer_, size());
    isStale_ |= update.scene;
    isDraft_ = update.isDraft;
    if (update.panel) panelFrames_ = std::max(panelFrames_, 2);
    if (std::exchange(title_, tool_->title()) != tool_->title())
      glfwSetWindowTitle(glfw_.window, title_.c_str());
  }

  void pressButton(bool isDown) {
    // Dear ImGui knows only where the mouse was in the last frame, which may be long ago.
    const bool isFree = isDown && (tool_ || !Panel::wantsMouse());
    if (tool_ && !isDown) tool_->releaseMouse();
    isDragging_ = isFree && !(tool_ && tool_->pressMouse(cursorPx_));
  }

  void turnWheel(double steps) {
    const auto held = [&](int left, int right, int modifier) {
      return glfwGetKey(glfw_.window, left) == GLFW_PRESS ||
                     glfwGetKey(glfw_.window, right) == GLFW_PRESS
                 ? modifier
                 : 0;
    };
    const int modifiers = held(GLFW_KEY_LEFT_SHIFT, GLFW_KEY_RIGHT_SHIFT, GLFW_MOD_SHIFT) |
                          held(GLFW_KEY_LEFT_CONTROL, GLFW_KEY_RIGHT_CONTROL, GLFW_MOD_CONTROL);
    if (Panel::wantsMouse() || (tool_ && tool_->scroll(steps, modifiers))) return;
    zoom(session_, static_cast<float>(steps));
    isStale_ = true;
  }

  void press(int place, int modifiers) {
    const char* name = place == GLFW_KEY_UNKNOWN ? nullptr : glfwGetKeyName(place, 0);
    const int key = keyAsLabelled(place, name != nullptr ? name : "");
    if (panel_) panel_->notePress(place, key, modifiers);
    const bool isSaveOrBake =
        (key == GLFW_KEY_S || key == GLFW_KEY_B) && (modifiers & GLFW_MOD_CONTROL) != 0;
    if (Panel::wantsKeys() && !(tool_ && isSaveOrBake)) return;
    if (key == GLFW_KEY_ESCAPE && panel_ && Panel::closePopups()) return;
    if (tool_ && tool_->pressKey(key, modifiers)) return;
    pressKey(session_, key, (modifiers & GLFW_MOD_SHIFT) != 0);
    // Shift by itself is no reason to draw, and nor is a question.
    isStale_ |= key < GLFW_KEY_ESCAPE;
  }

  void listen() {
    GLFWwindow* window = glfw_.window;
    glfwSetWindowUserPointer(window, this);
    glfwSetWindowRefreshCallback(window, [](GLFWwindow* w) { of(w); });
    glfwSetFramebufferSizeCallback(window, [](GLFWwindow* w, int, int) { of(w).isStale_ = true; });
    glfwSetCursorPosCallback(window,
                             [](GLFWwindow* w, double x, double y) { of(w).moveCursor(x, y); });
    glfwSetMouseButtonCallback(window, [](GLFWwindow* w, int button, int action, int) {
      Viewer& viewer = of(w);
      if (button == GLFW_MOUSE_BUTTON_LEFT) viewer.pressButton(action == GLFW_PRESS);
    });
    glfwSetScrollCallback(window,
                          [](GLFWwindow* w, double, double steps) { of(w).turnWheel(steps); });
    glfwSetKeyCallback(window, [](GLFWwindow* w, int key, int, int action, int modifiers) {
      Viewer& viewer = of(w);
      if (action != GLFW_RELEASE) viewer.press(key, modifiers);
    });
    glfwSetWindowContentScaleCallback(window, [](GLFWwindow* w, float, float) { of(w); });
    glfwSetDropCallback(window, [](GLFWwindow* w, int count, const char** files) {
      Viewer& viewer = of(w);
      if (viewer.tool_) viewer.tool_->drop({files, files + count}, viewer.cursorPx_);
    });
  }

  [[nodiscard]] double pixelsPerPoint() const {
    int pixels = 0;
    int points = 0;
    glfwGetFramebufferSize(glfw_.window, &pixels, nullptr);
    glfwGetWindowSize(glfw_.window, &points, nullptr);
    return static_cast<double>(pixels) / std::max(points, 1);
  }

  /// Of the picture. It runs past the window's right edge by the width of a tool's panel, so that
  /// its middle is the middle of what the panel leaves.
  [[nodiscard]] Size size() const {
    Size size;
    glfwGetFramebufferSize(glfw_.window, &size.width, &size.height);
    if (tool_) size.width += static_cast<int>(tool_->panelWidth() * pixelsPerPoint());
    return size;
  }

  void moveCursor(double x, double y) {
    const Eigen::Vector2f cursorPx = Eigen::Vector2d(x * pixelsPerPoint() - size().width / 2.0,
                                                     size().height / 2.0 - y * pixelsPerPoint())
                                         .cast<float>();
    if (isDragging_) {
      const Eigen::Vector2f centrePx = ballCentrePx(session_.settings, size());
      drag(session_, cursorPx_ - centrePx, cursorPx - centrePx);
      isStale_ = true;
    }
    cursorPx_ = cursorPx;
    if (tool_ && !isDragging_) tool_->moveMouse(cursorPx);
  }

  /// A lasting message stays on screen until the next one.
  void tell(const std::string& message, bool isLasting) {
    fmt::print(stderr, "feltview: {}\n", message);
    session_.message = message;
    sinceMessage_ = isLasting ? std::nullopt : std::optional(Stopwatch());
    panelFrames_ = 3;
  }

  void poll() {
    if (const std::string news = reloader_ ? reloader_->poll(renderer_) : ""; !news.empty()) {
      tell(news, !news.starts_with("reloaded"));
      isStale_ = true;
    }
    if (sinceMessage_ && sinceMessage_->seconds() > kMessageSeconds) {
      session_.message.clear();
      sinceMessage_.reset();
      panelFrames_ = 1;
    }
  }

  /// Keys, the panel and a new bake can all leave settings that do not fit together.
  void reconcile() {
    Settings& s = session_.settings;
    const GpuBake& bake = renderer_.bake();
    const Subject subject(bake.manifest().mapping, s.mesh);
    s.mesh.shape = subject.shape;
    if (!subject.isBall && s.mode != Mode::shells) s.mode = Mode::automatic;
    const MapInfo* map = findMap(s.debug);
    const auto& textures = bake.manifest().textures;
    s.debugMip = std::clamp(
        s.debugMip, -1, textures.at(map != nullptr ? map->id : MapId::albedo).shape.levels() - 1);
    s.debugLayer = std::clamp(s.debugLayer, 0, bake.napLayers() - 1);
  }

  void render(int savings) {
    try {
      renderer_.draw(session_.settings, size(), savings);
    } catch (const Error& error) {
      // A debug view reads its map from the disk, where the bake may be broken by now.
      if (session_.settings.debug.empty()) throw;
      tell(error.what(), false);
      session_.settings.debug.clear();
      renderer_.draw(session_.settings, size(), savings);
    }
  }

  /// A picture that cannot be drawn leaves the window open, with its panel and the reason.
  void attemptPicture(const std::function<void()>& draw) {
    try {
      draw();
      if (!std::exchange(drawError_, "").empty()) tell("the picture can be drawn again", false);
    } catch (const std::exception&) {
      const std::string error = fmt::format("cannot draw the picture: {}", currentError().what());
      if (std::exchange(drawError_, error) != error) tell(error, true);
      clearWindow();
    }
  }

  void drawScene(int savings) {
    reconcile();
    const Stopwatch watch;
    attemptPicture([&] {
      render(savings);
      renderer_.resolve(0);
    });
    glFinish();  // so that the time is the frame's own, without the wait for the display
    frameMs_ = 1000 * watch.seconds();
    session_.ballPx = renderer_.ballPx();
    isReduced_ = savings > 0;
  }

  void saveNextScreenshot() {
    fs::path path;
    for (int number = 1; path.empty() || isThere(path); ++number)
      path = fmt::format("feltview-{:03}.png", number);
    try {
      reconcile();
      const Size window = size();
      const Size picture = session_.screenshotSize.value_or(window);
      Settings settings = session_.settings;
      // The ball fills as much of the shorter side as it does in the window.
      settings.ballPx *= static_cast<float>(std::min(picture.width, picture.height)) /
                         static_cast<float>(std::min(window.width, window.height));
      isStale_ = true;  // the renderer will no longer hold the window's picture
      saveScreenshot(renderer_, settings, picture, path, {});
      tell("wrote " + path.string(), false);
    } catch (const Error& error) {
      tell(error.what(), false);
    }
  }

  void refresh() {
    if (std::exchange(session_.wantsScreenshot, false)) saveNextScreenshot();
    if (std::exchange(isStale_, false)) {
      // One change by itself is drawn in full; only a run of them is motion.
      const bool isMoving = isDraft_ || sinceChange_.seconds() < kSettleSeconds;
      drawScene(isMoving ? governor_.savings() : 0);
      if (isMoving) governor_.observe(frameMs_);
      sinceChange_ = {};
    } else if (isReduced_ && !isDraft_ && sinceChange_.seconds() > kSettleSeconds) {
      drawScene(0);
    } else if (panelFrames_ > 0 && drawError_.empty()) {
      attemptPicture([&] { renderer_.resolve(0); });
    } else if (panelFrames_ > 0) {
      clearWindow();
    } else {
      return;
    }
    panelFrames_ = std::max(panelFrames_ - 1, 0);
    const Size drawn = size();
    isStale_ =
        (panel_ && panel_->draw(session_, renderer_, frameMs_, tool_.get())) || size() != drawn;
    glfwSwapBuffers(glfw_.window);
    if (session_.settings.spinDegPerSecond != 0 || session_.settings.orbitDegPerSecond != 0)
      isStale_ = true;
  }

  std::string title_;
  Glfw glfw_;
  DisplayErrors displayErrors_;
  std::unique_ptr<Tool, void (*)(Tool*)> tool_;  ///< not ours, but it must stop before GLFW does
  std::optional<Reloader> reloader_;
  Renderer renderer_;
  Session session_;
  std::optional<Panel> panel_;
  FrameGovernor governor_;
  NapSpring napSpring_;

  bool isStale_ = true;     ///< the scene has changed since it was drawn
  bool isReduced_ = false;  ///< it was drawn with less than full detail
  bool isDraft_ = false;
  int panelFrames_ = 3;
  double frameMs_ = 0;
  std::string drawError_;  ///< why there is no picture; empty while there is one
  Stopwatch sinceChange_;
  std::optional<Stopwatch> sinceMessage_;
  bool isDragging_ = false;
  Eigen::Vector2f cursorPx_ = Eigen::Vector2f::Zero();
};

}  // namespace

void runWindow(const Options& options, Tool* tool) {
  Viewer viewer(options, tool);
  try {
    viewer.run();
  } catch (const std::exception&) {
    if (tool != nullptr) tool->rescue();
    throw;
  }
}

}  // namespace feltbake
