// Implements feltview's window: its GL context, event loop and input handling. The tool, if there
// is one, is the editor. The panel here is the UI's, and spin is the ball's animated rotation. A
// Session holds the settings and requests that input changes. Renderer::resolve() tone-maps the
// last frame into a framebuffer. `ballPx` is the ball's diameter in pixels.
#include "app/window.hpp"

#include <GLFW/glfw3.h>

#include "app/capture.hpp"
#include "app/display_errors.hpp"
#include "app/frame_governor.hpp"
#include "app/panel.hpp"
#include "app/reloader.hpp"
#include "base/stopwatch.hpp"
#include "runtime/subject.hpp"
#include "studio/gl_window.hpp"
#include "system/paths.hpp"
#include "system/quiet_stderr.hpp"

namespace feltbake {
namespace {

constexpr double kPollSeconds = 0.2;  ///< The interval between checks for changed files.
/// After this long without a change, the scene is redrawn in full detail.
constexpr double kSettleSeconds = 0.25;
constexpr double kMessageSeconds = 4;  ///< How long a temporary message stays on screen.
/// Dear ImGui needs a frame or two to settle after an event, so the panel gets this many redraws.
constexpr int kPanelFramesPerEvent = 3;

void clearWindow() {
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
  glClearColor(0, 0, 0, 1);
  glClear(GL_COLOR_BUFFER_BIT);
}

/// Runs the window's event loop, and redraws only when something has changed.
class Viewer {
 public:
  Viewer(const Options& options, Tool* tool)
      : title_(tool != nullptr ? tool->title() : "feltview: " + options.bake),
        glfw_(options.size, title_),
        displayErrors_(glfw_.window,
                       [tool] {
                         if (tool != nullptr) tool->writeRecoveryCopy();
                       }),
        tool_(tool, [](Tool* toStop) { toStop->stop(); }),
        reloader_(tool != nullptr ? std::nullopt
                                  : std::make_optional<Reloader>(options.bake, options.finish)),
        renderer_(tool != nullptr ? tool->initialBake()
                                  : loadWithFinish(openBake(options.bake), options.finish)) {
    session_.hasPanel = options.hasPanel;
    session_.settings = session_.initial = options.settingsFor(size());
    installCallbacks();
    panel_.emplace(glfw_.window);
    // Draw once outside tryDraw(), so that flags that cannot be rendered end the program.
    renderer_.draw(session_.settings, size());
  }

  void run() {
    Stopwatch sincePoll;
    Stopwatch sinceFrame;
    while (!shouldClose()) {
      const auto seconds = static_cast<float>(std::exchange(sinceFrame, {}).seconds());
      needsRedraw_ |= animate(session_.settings, seconds);
      needsRedraw_ |= napSpring_.advance(session_.settings, seconds);
      if (sincePoll.seconds() > kPollSeconds) {
        sincePoll = {};
        poll();
      }
      if (tool_) updateTool();
      if (size().width > 0 && size().height > 0) refresh();
      if (needsRedraw_ || panelFrames_ > 0) {
        glfwPollEvents();
      } else {
        glfwWaitEventsTimeout(kPollSeconds);
      }
    }
  }

 private:
  /// Returns the window's Viewer, and schedules a redraw of the panel. Every callback uses this.
  static Viewer& onEvent(GLFWwindow* window) {
    Viewer& viewer = *static_cast<Viewer*>(glfwGetWindowUserPointer(window));
    viewer.panelFrames_ = kPanelFramesPerEvent;
    return viewer;
  }

  /// Returns whether the user has asked to close the window and the tool, if any, agrees.
  bool shouldClose() {
    const bool isRequested =
        glfwWindowShouldClose(glfw_.window) != GLFW_FALSE || session_.wantsToQuit;
    if (!isRequested || !tool_ || tool_->mayClose()) return isRequested;
    glfwSetWindowShouldClose(glfw_.window, GLFW_FALSE);
    session_.wantsToQuit = false;
    panelFrames_ = kPanelFramesPerEvent;
    return false;
  }

  void updateTool() {
    const Tool::Update update = tool_->update(session_, renderer_, size());
    needsRedraw_ |= update.redrawScene;
    isDraft_ = update.isDraft;
    if (update.redrawPanel) panelFrames_ = std::max(panelFrames_, 2);
    if (std::exchange(title_, tool_->title()) != tool_->title())
      glfwSetWindowTitle(glfw_.window, title_.c_str());
  }

  void onMouseButton(bool isDown) {
    // Dear ImGui knows only where the mouse was in the last frame, which may have been long ago. A
    // tool therefore does its own hit test against its panel.
    const bool isScenePress = isDown && (tool_ || !Panel::wantsMouse());
    if (tool_ && !isDown) tool_->releaseMouse();
    isDragging_ = isScenePress && !(tool_ && tool_->pressMouse(cursorPx_));
  }

  void onScroll(double steps) {
    const auto modifierIfHeld = [&](int left, int right, int modifier) {
      return glfwGetKey(glfw_.window, left) == GLFW_PRESS ||
                     glfwGetKey(glfw_.window, right) == GLFW_PRESS
                 ? modifier
                 : 0;
    };
    const int modifiers =
        modifierIfHeld(GLFW_KEY_LEFT_SHIFT, GLFW_KEY_RIGHT_SHIFT, GLFW_MOD_SHIFT) |
        modifierIfHeld(GLFW_KEY_LEFT_CONTROL, GLFW_KEY_RIGHT_CONTROL, GLFW_MOD_CONTROL);
    if (Panel::wantsMouse() || (tool_ && tool_->scroll(steps, modifiers))) return;
    zoom(session_, static_cast<float>(steps));
    needsRedraw_ = true;
  }

  void onKey(int physicalKey, int modifiers) {
    const char* name = physicalKey == GLFW_KEY_UNKNOWN ? nullptr : glfwGetKeyName(physicalKey, 0);
    const int key = keyInLayout(physicalKey, name != nullptr ? name : "");
    if (panel_) panel_->recordKeyPress(physicalKey, key, modifiers);
    // The editor's Ctrl+S and Ctrl+B work even while a text field has the focus.
    const bool isSaveOrBake =
        (key == GLFW_KEY_S || key == GLFW_KEY_B) && (modifiers & GLFW_MOD_CONTROL) != 0;
    if (Panel::wantsTextInput() && !(tool_ && isSaveOrBake)) return;
    if (key == GLFW_KEY_ESCAPE && panel_ && Panel::closePopups()) return;
    if (tool_ && tool_->pressKey(key, modifiers)) return;
    pressKey(session_, key, (modifiers & GLFW_MOD_SHIFT) != 0);
    // Only printable keys, whose codes are below Escape's, change the scene. A modifier, or an
    // Escape that opens the confirmation dialogue, needs no redraw.
    needsRedraw_ |= key < GLFW_KEY_ESCAPE;
  }

  void installCallbacks() {
    GLFWwindow* window = glfw_.window;
    glfwSetWindowUserPointer(window, this);
    glfwSetWindowRefreshCallback(window, [](GLFWwindow* w) { onEvent(w); });
    glfwSetFramebufferSizeCallback(window,
                                   [](GLFWwindow* w, int, int) { onEvent(w).needsRedraw_ = true; });
    glfwSetCursorPosCallback(
        window, [](GLFWwindow* w, double x, double y) { onEvent(w).onCursorMove(x, y); });
    glfwSetMouseButtonCallback(window, [](GLFWwindow* w, int button, int action, int) {
      Viewer& viewer = onEvent(w);
      if (button == GLFW_MOUSE_BUTTON_LEFT) viewer.onMouseButton(action == GLFW_PRESS);
    });
    glfwSetScrollCallback(window,
                          [](GLFWwindow* w, double, double steps) { onEvent(w).onScroll(steps); });
    glfwSetKeyCallback(window, [](GLFWwindow* w, int key, int, int action, int modifiers) {
      Viewer& viewer = onEvent(w);
      if (action != GLFW_RELEASE) viewer.onKey(key, modifiers);
    });
    glfwSetWindowContentScaleCallback(window, [](GLFWwindow* w, float, float) { onEvent(w); });
    glfwSetDropCallback(window, [](GLFWwindow* w, int count, const char** files) {
      Viewer& viewer = onEvent(w);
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

  /// Returns the size of the rendered image. The image extends past the window's right edge by the
  /// width of the tool's panel, which centres the ball in the area beside the panel.
  [[nodiscard]] Size size() const {
    Size size;
    glfwGetFramebufferSize(glfw_.window, &size.width, &size.height);
    if (tool_) size.width += static_cast<int>(tool_->panelWidth() * pixelsPerPoint());
    return size;
  }

  void onCursorMove(double x, double y) {
    const Eigen::Vector2f cursorPx = Eigen::Vector2d(x * pixelsPerPoint() - size().width / 2.0,
                                                     size().height / 2.0 - y * pixelsPerPoint())
                                         .cast<float>();
    if (isDragging_) {
      const Eigen::Vector2f centrePx = ballCentrePx(session_.settings, size());
      drag(session_, cursorPx_ - centrePx, cursorPx - centrePx);
      needsRedraw_ = true;
    }
    cursorPx_ = cursorPx;
    if (tool_ && !isDragging_) tool_->moveMouse(cursorPx);
  }

  /// Prints a message and shows it in the window. A persistent message stays until the next one.
  void showMessage(const std::string& message, bool isPersistent) {
    fmt::print(messageStream(), "feltview: {}\n", message);
    session_.message = message;
    sinceMessage_ = isPersistent ? std::nullopt : std::optional(Stopwatch());
    panelFrames_ = kPanelFramesPerEvent;
  }

  /// Reloads the bake if its files have changed, and removes an expired message.
  void poll() {
    if (const std::string message = reloader_ ? reloader_->poll(renderer_) : ""; !message.empty()) {
      showMessage(message, !message.starts_with("reloaded"));
      needsRedraw_ = true;
    }
    if (sinceMessage_ && sinceMessage_->seconds() > kMessageSeconds) {
      session_.message.clear();
      sinceMessage_.reset();
      panelFrames_ = 1;
    }
  }

  /// Makes the settings valid for the current bake and mesh. A key, the panel or a reloaded bake
  /// can each leave a combination that cannot be drawn.
  void makeSettingsValid() {
    Settings& settings = session_.settings;
    const GpuBake& bake = renderer_.bake();
    // The subject is the shape that the felt is drawn on: a ball, a model or a test mesh.
    const Subject subject(bake.manifest().mapping, settings.mesh);
    settings.mesh.shape = subject.shape;
    if (!subject.isBall && settings.mode != Mode::shells) settings.mode = Mode::automatic;
    // `map` is null unless the debug view shows a baked map. A mip level of -1 filters as usual.
    const MapInfo* map = findMap(settings.debug);
    const auto& textures = bake.manifest().textures;
    settings.debugMip =
        std::clamp(settings.debugMip, -1,
                   textures.at(map != nullptr ? map->id : MapId::albedo).shape.levels() - 1);
    settings.debugLayer = std::clamp(settings.debugLayer, 0, bake.napLayers() - 1);
  }

  void render(int detailReduction) {
    try {
      renderer_.draw(session_.settings, size(), detailReduction);
    } catch (const Error& error) {
      // A debug view reads its map from disk, where the bake may have been damaged since it was
      // loaded. In that case, leave the debug view and draw again.
      if (session_.settings.debug.empty()) throw;
      showMessage(error.what(), /*isPersistent=*/false);
      session_.settings.debug.clear();
      renderer_.draw(session_.settings, size(), detailReduction);
    }
  }

  /// Calls `draw`. If it throws, the window stays open and shows the panel and the error.
  void tryDraw(const std::function<void()>& draw) {
    try {
      draw();
      if (!std::exchange(drawError_, "").empty())
        showMessage("the image can be drawn again", /*isPersistent=*/false);
    } catch (const std::exception&) {
      const std::string error = fmt::format("cannot draw the picture: {}", currentError().what());
      if (std::exchange(drawError_, error) != error) showMessage(error, /*isPersistent=*/true);
      clearWindow();
    }
  }

  /// Draws the scene into the window and times it. `detailReduction` is the number of levels of
  /// detail to drop.
  void drawScene(int detailReduction) {
    makeSettingsValid();
    const Stopwatch watch;
    tryDraw([&] {
      render(detailReduction);
      renderer_.resolve(/*framebuffer=*/0);
    });
    // Wait for the GPU here, so that the frame time excludes the wait for vertical sync.
    glFinish();
    frameMs_ = 1000 * watch.seconds();
    session_.ballPx = renderer_.ballPx();
    hasReducedDetail_ = detailReduction > 0;
  }

  /// Writes a screenshot to the first unused name of the form feltview-NNN.png.
  void saveNextScreenshot() {
    fs::path path;
    for (int number = 1; path.empty() || entryExists(path); ++number)
      path = fmt::format("feltview-{:03}.png", number);
    try {
      makeSettingsValid();
      const Size window = size();
      const Size image = session_.screenshotSize.value_or(window);
      Settings settings = session_.settings;
      // Scale the ball so that it fills the same fraction of the shorter side as in the window.
      settings.ballPx *= static_cast<float>(std::min(image.width, image.height)) /
                         static_cast<float>(std::min(window.width, window.height));
      needsRedraw_ =
          true;  // The screenshot replaces the frame that the renderer holds for the window.
      saveScreenshot(renderer_, settings, image, path, /*protectedFiles=*/{});
      showMessage("wrote " + path.string(), /*isPersistent=*/false);
    } catch (const Error& error) {
      showMessage(error.what(), /*isPersistent=*/false);
    }
  }

  /// Redraws whatever is out of date, if anything, and presents the frame.
  void refresh() {
    if (std::exchange(session_.wantsScreenshot, false)) saveNextScreenshot();
    if (std::exchange(needsRedraw_, false)) {
      // A single change is drawn in full detail. Only changes in quick succession count as motion.
      const bool isMoving = isDraft_ || sinceChange_.seconds() < kSettleSeconds;
      // savings() is the number of levels of detail that the governor drops to keep the frame rate.
      drawScene(isMoving ? governor_.savings() : 0);
      if (isMoving) governor_.observe(frameMs_);
      sinceChange_ = {};
    } else if (hasReducedDetail_ && !isDraft_ && sinceChange_.seconds() > kSettleSeconds) {
      drawScene(/*detailReduction=*/0);
    } else if (panelFrames_ > 0 && drawError_.empty()) {
      tryDraw([&] { renderer_.resolve(/*framebuffer=*/0); });
    } else if (panelFrames_ > 0) {
      clearWindow();
    } else {
      return;
    }
    panelFrames_ = std::max(panelFrames_ - 1, 0);
    const Size drawnSize = size();
    needsRedraw_ =
        (panel_ && panel_->draw(session_, renderer_, frameMs_, tool_.get())) || size() != drawnSize;
    glfwSwapBuffers(glfw_.window);
    if (session_.settings.spinDegPerSecond != 0 || session_.settings.orbitDegPerSecond != 0)
      needsRedraw_ = true;
  }

  std::string title_;
  GlWindow glfw_;
  DisplayErrors displayErrors_;
  /// The Viewer does not own the tool. The deleter only stops it, before GLFW is shut down.
  std::unique_ptr<Tool, void (*)(Tool*)> tool_;
  std::optional<Reloader> reloader_;
  Renderer renderer_;
  Session session_;
  std::optional<Panel> panel_;
  FrameGovernor governor_;  ///< Drops detail while frames are slow.
  NapSpring napSpring_;     ///< Makes the fibres lag behind the ball's rotation.

  bool needsRedraw_ = true;                 ///< Whether the scene has changed since it was drawn.
  bool hasReducedDetail_ = false;           ///< Whether the last frame had less than full detail.
  bool isDraft_ = false;                    ///< Whether the tool expects more changes soon.
  int panelFrames_ = kPanelFramesPerEvent;  ///< The panel redraws that are still due.
  double frameMs_ = 0;                      ///< The time taken to draw the last frame.
  std::string drawError_;                   ///< Why the last draw failed, or empty if it succeeded.
  Stopwatch sinceChange_;
  std::optional<Stopwatch> sinceMessage_;  ///< Empty unless a temporary message is showing.
  bool isDragging_ = false;
  /// The cursor's position is in pixels from the image's centre, with y up.
  Eigen::Vector2f cursorPx_ = Eigen::Vector2f::Zero();
};

}  // namespace

void runWindow(const Options& options, Tool* tool) {
  Viewer viewer(options, tool);
  try {
    viewer.run();
  } catch (const std::exception&) {
    if (tool != nullptr) tool->writeRecoveryCopy();
    throw;
  }
}

}  // namespace feltbake
