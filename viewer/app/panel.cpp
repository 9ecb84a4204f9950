#include "app/panel.hpp"

#include <GLFW/glfw3.h>
#include <imgui.h>
#include <imgui_impl_glfw.h>
#include <imgui_impl_opengl3.h>
#include <imgui_internal.h>

#include "images/built_in_font.hpp"

namespace feltbake {
namespace {

constexpr ImGuiSliderFlags kClamped = ImGuiSliderFlags_AlwaysClamp;
constexpr ImGuiSliderFlags kLogarithmic = kClamped | ImGuiSliderFlags_Logarithmic;

/// Widgets that remember whether any of them changed its value.
struct Form {
  bool changed = false;

  bool choice(const char* label, std::string& value, const Names& names) {
    const auto shown = [](const std::string& name) { return name.empty() ? "none" : name.c_str(); };
    if (!ImGui::BeginCombo(label, shown(value))) return false;
    bool picked = false;
    for (const std::string& name : names) {
      if (!ImGui::Selectable(shown(name), name == value)) continue;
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

  void slider(const char* label, float& value, float low, float high,
              ImGuiSliderFlags flags = kClamped) {
    changed |= ImGui::SliderFloat(label, &value, low, high, "%.2f", flags);
  }

  void slider(const char* label, int& value, int low, int high, ImGuiSliderFlags flags = kClamped) {
    changed |= ImGui::SliderInt(label, &value, low, high, "%d", flags);
  }

  void check(const char* label, bool& value) { changed |= ImGui::Checkbox(label, &value); }
};

void editDetail(Form& form, Settings& s, int napLayers) {
  form.choice("quality", s.quality);
  form.choice("mode", s.mode);
  form.slider("shells", s.shells, 1, kMaxShells, kLogarithmic);
  form.slider("shell spacing", s.shellSpacing, 0.25F, 4, kLogarithmic);
  form.slider("layers (0: auto)", s.layers, 0, napLayers - 1);
  if (s.mesh.shape) form.choice("mesh", *s.mesh.shape);
  form.slider("segments U", s.mesh.segmentsU, 1, kMaxSegments, kLogarithmic);
  form.slider("segments V", s.mesh.segmentsV, 1, kMaxSegments, kLogarithmic);
}

void editLight(Form& form, Settings& s) {
  if (form.choice("lighting", s.light.setUp)) s.light = {s.light.setUp, "", {}, 1, s.light.ground};
  form.slider("light turn", s.lightTurnDeg, -180, 180);
  form.slider("orbit", s.orbitDegPerSecond, -180, 180);
  form.check("ground", s.light.ground);
  form.slider("spin", s.spinDegPerSecond, -180, 180);
  form.slider("shutter", s.shutterSeconds, 0, 0.1F);
  float apertureMm = apertureMmOf(s);
  form.slider("aperture", apertureMm, 0, 20);
  if (apertureMm != apertureMmOf(s)) s.apertureMm = apertureMm;
  form.slider("exposure", s.exposureStops, -4, 4);
  if (ToneMap tone = toneMapOf(s); form.choice("tone map", tone)) s.toneMap = tone;
}

void editTexture(Form& form, Settings& s, int napLayers) {
  form.slider("pivot U", s.pivot.uv.x(), 0, 1);
  form.slider("pivot V", s.pivot.uv.y(), 0, 1);
  form.slider("texture scale", s.pivot.scale, 0.125F, 8, kLogarithmic);
  form.slider("texture turn", s.pivot.turnDeg, -180, 180);
  form.check("marker", s.pivot.isMarked);
  Names views = debugViews();
  views.insert(views.begin(), "");
  form.choice("debug", s.debug, views);
  form.slider("debug mip", s.debugMip, -1, 14);
  form.slider("debug layer", s.debugLayer, 0, napLayers - 1);
}

}  // namespace

void showKeys(std::span<const KeyHelp> keys) {
  for (const KeyHelp& help : keys) {
    ImGui::TextUnformatted(help.keys);
    ImGui::SameLine(7 * ImGui::GetFontSize());
    ImGui::TextDisabled("%s", help.meaning);
  }
}

bool editView(Session& session, const Renderer& renderer, double frameMs) {
  const int napLayers = renderer.bake().napLayers();
  const Detail& detail = renderer.detail();
  Form form;
  ImGui::Text("%.1f ms: %s, %d layers, %.0f px", frameMs, nameOf(detail.mode).c_str(),
              detail.layers, session.ballPx);
  ImGui::PushItemWidth(10 * ImGui::GetFontSize());
  if (ImGui::CollapsingHeader("Detail", ImGuiTreeNodeFlags_DefaultOpen))
    editDetail(form, session.settings, napLayers);
  if (ImGui::CollapsingHeader("Light and camera")) editLight(form, session.settings);
  if (ImGui::CollapsingHeader("Texture and debug")) editTexture(form, session.settings, napLayers);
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
  style.GrabMinSize = 4;  // a wider one hides the number
  style.FrameRounding = style.GrabRounding = style.PopupRounding = 3;
  style.WindowBorderSize = 0;
  style.FramePadding = {6, 3};
  style.ItemSpacing = {6, 4};
  style.IndentSpacing = 8;
  style.ScaleAllSizes(scale);
  // Greys, which leave the eye's sense of the ball's colour alone.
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

void showMessage(const std::string& message) {
  const ImVec2 size = ImGui::GetIO().DisplaySize;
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
  ImGui::GetIO().IniFilename = nullptr;  // the viewer leaves no files behind
  ImGui_ImplGlfw_InitForOpenGL(window, true);
  ImGui_ImplOpenGL3_Init("#version 300 es");
}

Panel::~Panel() {
  ImGui_ImplOpenGL3_Shutdown();
  ImGui_ImplGlfw_Shutdown();
  ImGui::DestroyContext();
}

void Panel::fitToScreen() {
  constexpr float kFontPoints = 15;
  // Latin, Greek and Cyrillic; punctuation; the small triangles.
  static constexpr ImWchar kLetters[] = {0x20,   0x52f,  0x1e00, 0x1eff, 0x2010,
                                         0x2027, 0x25b8, 0x25be, 0};
  float screenScale = 1;
  Size points;
  Size pixels;
  glfwGetWindowContentScale(window_, &screenScale, nullptr);
  glfwGetWindowSize(window_, &points.width, &points.height);
  glfwGetFramebufferSize(window_, &pixels.width, &pixels.height);
  // Wayland counts in points, and X11 in pixels.
  const float pixelsPerPoint = std::max(std::round(20.0F * static_cast<float>(pixels.width) /
                                                   static_cast<float>(std::max(points.width, 1))) /
                                            20,
                                        1.0F);
  const std::array scales = {std::clamp(screenScale, 1.0F, 4.0F), pixelsPerPoint};
  if (std::exchange(scales_, scales) == scales) return;
  ImGuiIO& io = ImGui::GetIO();
  ImFontConfig font;
  font.FontDataOwnedByAtlas = false;
  font.OversampleH = 2;
  io.Fonts->Clear();
  io.Fonts->AddFontFromMemoryTTF(const_cast<std::uint8_t*>(builtInFont().data()),
                                 static_cast<int>(builtInFont().size()),
                                 std::round(kFontPoints * scales[0]), &font, kLetters);
  io.FontGlobalScale = 1 / pixelsPerPoint;
  setStyle(scales[0] / pixelsPerPoint);
  ImGui_ImplOpenGL3_DestroyDeviceObjects();  // the next frame makes them again, with this font
}

void Panel::notePress(int place, [[maybe_unused]] int key, int modifiers) {
  if (place == GLFW_KEY_UNKNOWN) return;
  pressed_.push_back(place);
  modifiers_ = modifiers;
#if IMGUI_VERSION_NUM < 18700
  const std::size_t shortcut = std::string_view("ACVXYZ").find(static_cast<char>(key));
  if (key < GLFW_KEY_ESCAPE && shortcut != std::string_view::npos)
    ImGui::GetIO().KeyMap[ImGuiKey_A + shortcut] = place;
#endif
}

void Panel::beginFrame() {
  fitToScreen();
  ImGui_ImplOpenGL3_NewFrame();
  ImGui_ImplGlfw_NewFrame();
#if IMGUI_VERSION_NUM < 18700
  ImGuiIO& io = ImGui::GetIO();
  for (int place = GLFW_KEY_SPACE; place <= GLFW_KEY_LAST; ++place)
    io.KeysDown[place] = glfwGetKey(window_, place) == GLFW_PRESS;
  for (const int place : pressed_) io.KeysDown[place] = true;
  const auto isHeld = [&](int left, int right, int modifier) {
    return io.KeysDown[left] || io.KeysDown[right] || (modifiers_ & modifier) != 0;
  };
  io.KeyCtrl = isHeld(GLFW_KEY_LEFT_CONTROL, GLFW_KEY_RIGHT_CONTROL, GLFW_MOD_CONTROL);
  io.KeyShift = isHeld(GLFW_KEY_LEFT_SHIFT, GLFW_KEY_RIGHT_SHIFT, GLFW_MOD_SHIFT);
#endif
  pressed_.clear();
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
      changed = editView(session, renderer, frameMs);
      if (ImGui::CollapsingHeader("Keys", ImGuiTreeNodeFlags_DefaultOpen)) showKeys(keyHelp());
    }
    ImGui::End();
  }
  if (tool == nullptr && !session.message.empty()) showMessage(session.message);
  ImGui::Render();
  ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
  return changed;
}

bool Panel::closePopups() {
  const ImVector<ImGuiPopupData>& open = ImGui::GetCurrentContext()->OpenPopupStack;
  const int before = open.Size;
  ImGui::ClosePopupsExceptModals();
  return open.Size < before;
}

bool Panel::wantsMouse() {
  return ImGui::GetIO().WantCaptureMouse;
}

bool Panel::wantsKeys() {
  return ImGui::GetIO().WantTextInput;
}

}  // namespace feltbake
