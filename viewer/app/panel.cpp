#include "app/panel.hpp"

#include <imgui.h>
#include <imgui_impl_glfw.h>
#include <imgui_impl_opengl3.h>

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
  form.slider("shells", s.shells, 1, kMostShells, kLogarithmic);
  form.slider("shell spacing", s.shellSpacing, 0.25F, 4, kLogarithmic);
  form.slider("layers (0: auto)", s.layers, 0, napLayers - 1);
  if (s.mesh.shape) form.choice("mesh", *s.mesh.shape);
  form.slider("segments U", s.mesh.segmentsU, 1, kMostSegments, kLogarithmic);
  form.slider("segments V", s.mesh.segmentsV, 1, kMostSegments, kLogarithmic);
}

void editLight(Form& form, Settings& s) {
  if (form.choice("lighting", s.light.setUp)) s.light = {s.light.setUp, "", {}, 1, s.light.ground};
  form.slider("light turn", s.lightTurnDeg, -180, 180);
  form.slider("orbit", s.orbitDegPerSecond, -180, 180);
  form.check("ground", s.light.ground);
  form.slider("spin", s.spinDegPerSecond, -180, 180);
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

bool editSession(Session& session, const Renderer& renderer, double frameMs) {
  const int napLayers = renderer.bake().napLayers();
  const Detail& detail = renderer.detail();
  Form form;
  ImGui::Text("%.1f ms: %s, %d layers, %.0f px", frameMs, nameOf(detail.mode).c_str(),
              detail.layers, session.ballPx);
  ImGui::PushItemWidth(150);
  if (ImGui::CollapsingHeader("Detail", ImGuiTreeNodeFlags_DefaultOpen))
    editDetail(form, session.settings, napLayers);
  if (ImGui::CollapsingHeader("Light and camera")) editLight(form, session.settings);
  if (ImGui::CollapsingHeader("Texture and debug")) editTexture(form, session.settings, napLayers);
  ImGui::PopItemWidth();
  if (ImGui::CollapsingHeader("Keys", ImGuiTreeNodeFlags_DefaultOpen)) {
    for (const KeyHelp& help : keyHelp()) ImGui::Text("%-12s %s", help.keys, help.meaning);
  }
  if (ImGui::Button("Reset")) {
    session.settings = session.initial;
    form.changed = true;
  }
  ImGui::SameLine();
  session.wantsScreenshot |= ImGui::Button("Screenshot");
  return form.changed;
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

Panel::Panel(GLFWwindow* window) {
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

// NOLINTNEXTLINE(readability-convert-member-functions-to-static): it needs the context that we own
bool Panel::draw(Session& session, const Renderer& renderer, double frameMs) {
  ImGui_ImplOpenGL3_NewFrame();
  ImGui_ImplGlfw_NewFrame();
  ImGui::NewFrame();
  bool changed = false;
  if (session.hasPanel) {
    ImGui::SetNextWindowPos({8, 8}, ImGuiCond_Once);
    if (ImGui::Begin("feltview", &session.hasPanel, ImGuiWindowFlags_AlwaysAutoResize)) {
      changed = editSession(session, renderer, frameMs);
    }
    ImGui::End();
  }
  if (!session.message.empty()) showMessage(session.message);
  ImGui::Render();
  ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
  return changed;
}

bool Panel::wantsMouse() {
  return ImGui::GetIO().WantCaptureMouse;
}

bool Panel::wantsKeys() {
  return ImGui::GetIO().WantTextInput;
}

}  // namespace feltbake
