// Draws the viewer's Dear ImGui panel, which has nothing to do with a ball's felt panels. A Session
// holds the window's settings and pending requests. `napLayers` counts the layers of the nap's
// tile, and the "spin" slider rotates the ball. A tool is the editor, which replaces this panel
// with its own.
#include "app/panel.hpp"

#include <GLFW/glfw3.h>
#include <imgui.h>
#include <imgui_impl_glfw.h>
#include <imgui_impl_opengl3.h>
#include <imgui_internal.h>

#include "base/resources.hpp"

namespace feltbake {
namespace {

constexpr ImGuiSliderFlags kClamped = ImGuiSliderFlags_AlwaysClamp;
constexpr ImGuiSliderFlags kLogarithmic = kClamped | ImGuiSliderFlags_Logarithmic;

/// Draws widgets, and records whether the user changed any of their values.
struct Form {
  bool changed = false;

  bool choice(const char* label, std::string& value, const Names& names) {
    const auto displayName = [](const std::string& name) {
      return name.empty() ? "none" : name.c_str();
    };
    if (!ImGui::BeginCombo(label, displayName(value))) return false;
    bool picked = false;
    for (const std::string& name : names) {
      if (!ImGui::Selectable(displayName(name), name == value)) continue;
      value = name;
      changed = picked = true;
    }
    ImGui::EndCombo();
    return picked;
  }

  template <NamedEnum Enum>
  bool choice(const char* label, Enum& value) {
    std::string name = nameOf(value);
    const bool picked = choice(label, name, namesOf(value));
    value = enumNamed<Enum>(name);
    return picked;
  }

  void slider(const char* label, float& value, float min, float max,
              ImGuiSliderFlags flags = kClamped) {
    changed |= ImGui::SliderFloat(label, &value, min, max, "%.2f", flags);
  }

  void slider(const char* label, int& value, int min, int max, ImGuiSliderFlags flags = kClamped) {
    changed |= ImGui::SliderInt(label, &value, min, max, "%d", flags);
  }

  void checkbox(const char* label, bool& value) { changed |= ImGui::Checkbox(label, &value); }
};

void drawDetailControls(Form& form, Settings& settings, int napLayers) {
  form.choice("quality", settings.quality);
  // The mode is the technique that draws the felt: automatic, shells, march or impostor.
  form.choice("mode", settings.mode);
  form.slider("shells", settings.shells, 1, kMaxShells, kLogarithmic);
  form.slider("shell spacing", settings.shellSpacing, 0.25F, 4, kLogarithmic);
  form.slider("layers (0: auto)", settings.layers, 0, napLayers - 1);
  if (settings.mesh.shape) form.choice("mesh", *settings.mesh.shape);
  form.slider("segments U", settings.mesh.segmentsU, 1, kMaxSegments, kLogarithmic);
  form.slider("segments V", settings.mesh.segmentsV, 1, kMaxSegments, kLogarithmic);
}

void drawLightControls(Form& form, Settings& settings) {
  if (form.choice("lighting", settings.light.setUp))
    settings.light = {settings.light.setUp, /*environment=*/"", /*lights=*/{}, /*skyScale=*/1,
                      settings.light.ground};
  form.slider("light turn", settings.lightRotationDeg, -180, 180);
  // The orbit is the speed at which the lights circle the ball, in degrees per second.
  form.slider("orbit", settings.orbitDegPerSecond, -180, 180);
  form.checkbox("ground", settings.light.ground);
  form.slider("spin", settings.spinDegPerSecond, -180, 180);
  form.slider("shutter", settings.shutterSeconds, 0, 0.1F);
  float apertureMm = apertureMmOf(settings);
  form.slider("aperture", apertureMm, 0, 20);
  if (apertureMm != apertureMmOf(settings)) settings.apertureMm = apertureMm;
  form.slider("exposure", settings.exposureStops, -4, 4);
  if (ToneMap tone = toneMapOf(settings); form.choice("tone map", tone)) settings.toneMap = tone;
}

void drawTextureControls(Form& form, Settings& settings, int napLayers) {
  form.slider("pivot U", settings.pivot.uv.x(), 0, 1);
  form.slider("pivot V", settings.pivot.uv.y(), 0, 1);
  form.slider("texture scale", settings.pivot.scale, 0.125F, 8, kLogarithmic);
  form.slider("texture turn", settings.pivot.rotationDeg, -180, 180);
  form.checkbox("marker", settings.pivot.isMarked);
  Names views = debugViews();
  views.insert(views.begin(), "");
  form.choice("debug", settings.debug, views);
  // A mip level of -1 selects normal mipmap filtering.
  form.slider("debug mip", settings.debugMip, -1, 14);
  form.slider("debug layer", settings.debugLayer, 0, napLayers - 1);
}

}  // namespace

void drawKeyHelp(std::span<const KeyHelp> keys) {
  for (const KeyHelp& help : keys) {
    ImGui::TextUnformatted(help.keys);
    ImGui::SameLine(7 * ImGui::GetFontSize());
    ImGui::TextDisabled("%s", help.action);
  }
}

bool drawViewControls(Session& session, const Renderer& renderer, double frameMs) {
  const int napLayers = renderer.bake().napLayers();
  const Detail& detail = renderer.detail();
  Form form;
  ImGui::Text("%.1f ms: %s, %d layers, %.0f px", frameMs, nameOf(detail.mode).c_str(),
              detail.layers, session.ballPx);
  ImGui::PushItemWidth(10 * ImGui::GetFontSize());
  if (ImGui::CollapsingHeader("Detail", ImGuiTreeNodeFlags_DefaultOpen))
    drawDetailControls(form, session.settings, napLayers);
  if (ImGui::CollapsingHeader("Light and camera")) drawLightControls(form, session.settings);
  if (ImGui::CollapsingHeader("Texture and debug"))
    drawTextureControls(form, session.settings, napLayers);
  ImGui::PopItemWidth();
  if (ImGui::Button("Reset")) {
    session.settings = session.initial;
    form.changed = true;
  }
  ImGui::SameLine();
  session.wantsScreenshot |= ImGui::Button("Screenshot");
  return form.changed;
}

namespace {

void setStyle(float scale) {
  ImGuiStyle& style = ImGui::GetStyle() = ImGuiStyle();
  style.GrabMinSize = 4;  // A wider handle would hide the slider's value.
  style.FrameRounding = style.GrabRounding = style.PopupRounding = 3;
  style.WindowBorderSize = 0;
  style.FramePadding = {6, 3};
  style.ItemSpacing = {6, 4};
  style.IndentSpacing = 8;
  style.ScaleAllSizes(scale);
  // The panel is a nearly neutral grey, so that it does not bias how the ball's colour looks.
  const auto grey = [&](float level, std::initializer_list<ImGuiCol> parts) {
    for (const ImGuiCol part : parts) style.Colors[part] = {level, level, level * 1.04F, 1};
  };
  grey(0.11F, {ImGuiCol_WindowBg});
  grey(0.14F, {ImGuiCol_PopupBg});
  grey(0.19F, {ImGuiCol_FrameBg, ImGuiCol_Header, ImGuiCol_TitleBgActive});
  grey(0.27F,
       {ImGuiCol_FrameBgHovered, ImGuiCol_FrameBgActive, ImGuiCol_HeaderHovered, ImGuiCol_Button});
  grey(0.36F, {ImGuiCol_ButtonHovered});
  grey(0.62F, {ImGuiCol_TextDisabled});
  style.Colors[ImGuiCol_ButtonActive] = style.Colors[ImGuiCol_SliderGrab] =
      style.Colors[ImGuiCol_PlotHistogram] = {0.2F, 0.42F, 0.7F, 1};
  style.Colors[ImGuiCol_ModalWindowDimBg] = {0, 0, 0, 0.4F};
}

void drawMessage(const std::string& message) {
  const ImVec2 size = ImGui::GetIO().DisplaySize;
  // Anchor the message's bottom left corner 8 points from that of the window.
  ImGui::SetNextWindowPos({8, size.y - 8}, ImGuiCond_Always, {0, 1});
  ImGui::Begin("message", nullptr,
               ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoInputs |
                   ImGuiWindowFlags_AlwaysAutoResize);
  ImGui::PushTextWrapPos(size.x - 32);
  ImGui::TextUnformatted(message.c_str());
  ImGui::PopTextWrapPos();
  ImGui::End();
}

}  // namespace

Panel::Panel(GLFWwindow* window) : window_(window) {
  ImGui::CreateContext();
  ImGui::GetIO().IniFilename = nullptr;  // Do not write imgui.ini.
  ImGui_ImplGlfw_InitForOpenGL(window, true);
  ImGui_ImplOpenGL3_Init("#version 300 es");
}

Panel::~Panel() {
  ImGui_ImplOpenGL3_Shutdown();
  ImGui_ImplGlfw_Shutdown();
  ImGui::DestroyContext();
}

void Panel::updateDisplayScale() {
  constexpr float kFontPoints = 15;
  // Each pair is the first and last code point of a range.
  static constexpr ImWchar kGlyphRanges[] = {
      0x20,   0x52f,   // Latin, Greek and Cyrillic.
      0x1e00, 0x1eff,  // Additional Latin letters.
      0x2010, 0x2027,  // Dashes, quotation marks and the ellipsis.
      0x25b8, 0x25be,  // The small triangles in the editor's list of decals.
      0};
  float contentScale = 1;
  Size points;
  Size pixels;
  glfwGetWindowContentScale(window_, &contentScale, nullptr);
  glfwGetWindowSize(window_, &points.width, &points.height);
  glfwGetFramebufferSize(window_, &pixels.width, &pixels.height);
  // Wayland measures windows in points, and X11 measures them in pixels. The ratio is rounded to a
  // twentieth, so that resizing the window does not rebuild the font.
  const float pixelsPerPoint = std::max(std::round(20.0F * static_cast<float>(pixels.width) /
                                                   static_cast<float>(std::max(points.width, 1))) /
                                            20,
                                        1.0F);
  const std::array scales = {std::clamp(contentScale, 1.0F, 4.0F), pixelsPerPoint};
  if (std::exchange(scales_, scales) == scales) return;
  ImGuiIO& io = ImGui::GetIO();
  ImFontConfig font;
  font.FontDataOwnedByAtlas = false;
  font.OversampleH = 2;
  io.Fonts->Clear();
  const std::string_view file = panelFontResources()[0].content;
  io.Fonts->AddFontFromMemoryTTF(const_cast<char*>(file.data()), static_cast<int>(file.size()),
                                 std::round(kFontPoints * scales[0]), &font, kGlyphRanges);
  io.FontGlobalScale = 1 / pixelsPerPoint;
  setStyle(scales[0] / pixelsPerPoint);
  // The next frame recreates the back end's GL objects, with the new font texture.
  ImGui_ImplOpenGL3_DestroyDeviceObjects();
}

/// Dear ImGui before 1.87 ignores the keyboard layout, and misses a key that is released before the
/// next frame, so presses are kept for beginFrame(). `key` is `physicalKey` in the user's layout.
void Panel::recordKeyPress(int physicalKey, [[maybe_unused]] int key, int modifiers) {
  if (physicalKey == GLFW_KEY_UNKNOWN) return;
  pressedKeys_.push_back(physicalKey);
  modifiers_ = modifiers;
#if IMGUI_VERSION_NUM < 18700
  // Bind the text-editing shortcuts, such as Ctrl+C, to the key that has that letter in the user's
  // layout. The string follows the order of ImGuiKey_A to ImGuiKey_Z.
  const std::size_t shortcut = std::string_view("ACVXYZ").find(static_cast<char>(key));
  if (key < GLFW_KEY_ESCAPE && shortcut != std::string_view::npos)
    ImGui::GetIO().KeyMap[ImGuiKey_A + shortcut] = physicalKey;
#endif
}

void Panel::beginFrame() {
  updateDisplayScale();
  ImGui_ImplOpenGL3_NewFrame();
  ImGui_ImplGlfw_NewFrame();
#if IMGUI_VERSION_NUM < 18700
  ImGuiIO& io = ImGui::GetIO();
  for (int physicalKey = GLFW_KEY_SPACE; physicalKey <= GLFW_KEY_LAST; ++physicalKey)
    io.KeysDown[physicalKey] = glfwGetKey(window_, physicalKey) == GLFW_PRESS;
  for (const int physicalKey : pressedKeys_) io.KeysDown[physicalKey] = true;
  const auto isHeld = [&](int left, int right, int modifier) {
    return io.KeysDown[left] || io.KeysDown[right] || (modifiers_ & modifier) != 0;
  };
  io.KeyCtrl = isHeld(GLFW_KEY_LEFT_CONTROL, GLFW_KEY_RIGHT_CONTROL, GLFW_MOD_CONTROL);
  io.KeyShift = isHeld(GLFW_KEY_LEFT_SHIFT, GLFW_KEY_RIGHT_SHIFT, GLFW_MOD_SHIFT);
#endif
  pressedKeys_.clear();
  modifiers_ = 0;
  ImGui::NewFrame();
}

bool Panel::draw(Session& session, const Renderer& renderer, double frameMs, Tool* tool) {
  beginFrame();
  bool changed = false;
  if (tool != nullptr) {
    changed = tool->draw(session, renderer, frameMs);
  } else if (session.hasPanel) {
    ImGui::SetNextWindowPos({8, 8}, ImGuiCond_Once);
    if (ImGui::Begin("feltview", &session.hasPanel, ImGuiWindowFlags_AlwaysAutoResize)) {
      changed = drawViewControls(session, renderer, frameMs);
      if (ImGui::CollapsingHeader("Keys", ImGuiTreeNodeFlags_DefaultOpen)) drawKeyHelp(keyHelp());
    }
    ImGui::End();
  }
  if (tool == nullptr && !session.message.empty()) drawMessage(session.message);
  ImGui::Render();
  ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
  return changed;
}

bool Panel::closePopups() {
  const ImVector<ImGuiPopupData>& open = ImGui::GetCurrentContext()->OpenPopupStack;
  const int countBefore = open.Size;
  ImGui::ClosePopupsExceptModals();
  return open.Size < countBefore;
}

bool Panel::wantsMouse() {
  return ImGui::GetIO().WantCaptureMouse;
}

bool Panel::wantsTextInput() {
  return ImGui::GetIO().WantTextInput;
}

}  // namespace feltbake
