// Draws the editor's UI panel, status overlay and confirmation dialogues. The label "Fuzz" stands
// for the loft, and not for the strays of that name. `controls_` draws the widget for a config key,
// which a Parameter describes. `baker_` bakes in memory for the window, and `publisher_` bakes and
// exports to disk. In Dear ImGui, a width of -1 fills the rest of the row.
#include <nlohmann/json.hpp>

#include "app/panel.hpp"
#include "edit/editor.hpp"
#include "edit/widgets.hpp"
#include "system/home.hpp"

namespace feltbake {
namespace {

constexpr float kPanelEms = 22;  ///< The panel's width, in multiples of the font size.
constexpr ImGuiWindowFlags kFixedWindow = ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove;

/// Names a commonly edited config key, which is shown at the top of the panel.
struct Favourite {
  const char* key;
  const char* label;
};
constexpr Favourite kFavourites[] = {{"felt.color", "Colour"},
                                     {"loft.perCm2", "Fuzz"},
                                     {"loft.heightMm", "Fuzz height (mm)"},
                                     {"wear.amount", "Wear"},
                                     {"wet.amount", "Wetness"}};

constexpr KeyHelp kEditorKeys[] = {{"drag", "move a decal, or rotate the ball"},
                                   {"wheel", "zoom"},
                                   {"Shift+wheel", "resize the selected decal"},
                                   {"Ctrl+wheel", "rotate the selected decal"},
                                   {"Delete", "remove the selected decal"},
                                   {"Ctrl+click", "type a slider's value"},
                                   {"Ctrl+Z, Y", "undo, redo"},
                                   {"Ctrl+S, B", "save, bake"},
                                   {"L, Space", "next lighting, spin"},
                                   {"R, H, P", "reset view, hide, screenshot"}};

bool button(const char* label, bool isEnabled, const std::string& help) {
  ImGui::BeginDisabled(!isEnabled);
  const bool isPressed = ImGui::Button(label);
  ImGui::EndDisabled();
  tooltip(help);
  return isPressed;
}

std::string sectionOf(const std::string& key) {
  return key.find('.') == std::string::npos ? "general" : key.substr(0, key.find('.'));
}

std::string nameOfDecal(const Decal& decal) {
  if (decal.text.empty()) return fs::path(decal.image.path).filename().string();
  return fmt::format("“{}”", join(split(decal.text, '\n'), " "));
}

/// Returns whether `key` is a text setting on an image decal, or an image setting on a text decal.
bool isIrrelevantKey(const Decal& decal, const std::string& key) {
  if (decal.text.empty() == decal.image.path.empty()) return false;
  return decal.text.empty() ? contains({"text", "font", "weight", "arcDeg", "letterSpacing"}, key)
                            : contains({"image", "keyColor", "keyTolerance", "trim"}, key);
}

}  // namespace

bool Editor::draw(Session& session, const Renderer& renderer, double frameMs) {
  const ImVec2 screen = ImGui::GetIO().DisplaySize;
  bool hasViewChanged = false;
  panelRight_ = session.hasPanel ? kPanelEms * ImGui::GetFontSize() : 0;
  if (session.hasPanel) {
    ImGui::SetNextWindowPos({0, 0});
    ImGui::SetNextWindowSize({panelRight_, screen.y});
    ImGui::Begin("editor", nullptr, kFixedWindow | ImGuiWindowFlags_NoBringToFrontOnFocus);
    drawHeader();
    ImGui::BeginChild(
        "keys", {0, -2 * ImGui::GetFrameHeightWithSpacing() - ImGui::GetStyle().ItemSpacing.y});
    drawFavourites();
    if (ImGui::CollapsingHeader("Decals", ImGuiTreeNodeFlags_DefaultOpen)) drawDecals();
    if (ImGui::CollapsingHeader("Picture (not saved)"))
      hasViewChanged = pictureControls_.draw(session);
    drawAllKeys();
    if (ImGui::CollapsingHeader("View (not saved)")) {
      ImGui::Indent();
      hasViewChanged |= drawViewControls(session, renderer, frameMs);
      ImGui::Unindent();
    }
    if (ImGui::CollapsingHeader("Mouse and keys")) drawKeyHelp(kEditorKeys);
    ImGui::EndChild();
    drawFooter();
    ImGui::End();
  }
  drawOutlines();
  drawStatus();
  controls_.chooser().draw();
  drawConfirmations(session);
  // While a dialogue, drop-down list or colour picker is open, the editor ignores its shortcuts.
  isPopupOpen_ = ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopup);
  isWidgetHeld_ = ImGui::IsAnyItemActive() && ImGui::IsMouseDown(ImGuiMouseButton_Left);
  // A whole drag, text entry or run of wheel events is one undo step.
  if (!ImGui::IsAnyItemActive() && !drag_ && sinceWheel_.seconds() > 1) document_.endUndoStep();
  return hasViewChanged;
}

void Editor::drawHeader() {
  if (button("Save", /*isEnabled=*/true, "Write " + document_.path().string() + " (Ctrl+S)"))
    save();
  ImGui::SameLine();
  if (button("Undo", document_.canUndo(), "Ctrl+Z")) document_.undo();
  ImGui::SameLine();
  if (button("Redo", document_.canRedo(), "Ctrl+Y")) document_.redo();
  ImGui::SameLine();
  if (button("New seed", /*isEnabled=*/true,
             "Pick a new random seed, for a different ball with the same settings"))
    newSeed();
  if (document_.hasUnsavedEdits()) {
    ImGui::SameLine();
    ImGui::TextDisabled("unsaved");
  }
  static const std::vector<Preset> kPresets = presets();
  constexpr std::size_t kPresetsPerRow = 5;
  const float gap = ImGui::GetStyle().ItemSpacing.x / 2;
  const float width = (ImGui::GetContentRegionAvail().x + gap) / kPresetsPerRow - gap;
  for (std::size_t i = 0; i < kPresets.size(); ++i) {
    const bool isCurrent = kPresets[i].name == lowerCase(document_.presetName());
    if (i % kPresetsPerRow != 0) ImGui::SameLine(0, gap);
    ImGui::PushStyleColor(
        ImGuiCol_Button,
        ImGui::GetStyleColorVec4(isCurrent ? ImGuiCol_ButtonActive : ImGuiCol_FrameBg));
    if (ImGui::Button(kPresets[i].name.c_str(), {width, 0})) document_.setPreset(kPresets[i].name);
    ImGui::PopStyleColor();
    tooltip(kPresets[i].description);
  }
  ImGui::Separator();
}

void Editor::drawFavourites() {
  Config config = document_.config();
  Config preset = document_.preset();
  const std::vector<Parameter> table = parametersOf(config);
  // The preset is the config that this one extends. Both tables list the same keys in one order.
  const std::vector<Parameter> inherited = parametersOf(preset);
  ImGui::PushID("favourites");
  for (const Favourite& favourite : kFavourites) {
    for (std::size_t i = 0; i < table.size(); ++i) {
      if (table[i].key == favourite.key)
        controls_.draw(table[i], favourite.label, valueOf(inherited[i]));
    }
  }
  ImGui::PopID();
}

void Editor::drawDecals() {
  if (button("Add image…", /*isEnabled=*/true, "Or drop a file on the ball"))
    controls_.chooser().open(FileKind::image, [this](const std::string& file) {
      addImage(file, {0, 0});
    });
  ImGui::SameLine();
  if (ImGui::Button("Add text")) {
    Decal decal;
    decal.text = "Your club";
    // Place the text at the centre of the view, or below any decals that are there already.
    Eigen::Vector2f px(0, 0);
    while (pickDecal(px)) px.y() -= 2;
    if (px.y() < 0) px.y() -= ImGui::GetIO().DisplaySize.y / 20;
    addDecal(decal, px);
  }
  if (document_.config().decals.empty()) ImGui::TextDisabled("Or drop a logo on the ball.");
  for (std::size_t i = 0; i < document_.config().decals.size(); ++i) {
    ImGui::PushID(static_cast<int>(i));
    const float buttonWidth = ImGui::CalcTextSize("Remove").x + 2 * ImGui::GetStyle().ItemSpacing.x;
    const std::string name =
        (selected_ == i ? "▾ " : "▸ ") + nameOfDecal(document_.config().decals[i]);
    if (selectableText(
            name, selected_ == i,
            ImGui::GetContentRegionAvail().x - buttonWidth - ImGui::GetStyle().ItemSpacing.x))
      selected_ = selected_ == i ? std::nullopt : std::optional(i);
    if (selected_ == i && std::exchange(shouldScrollToSelected_, false) && !ImGui::IsItemVisible())
      ImGui::SetScrollHereY(0.2F);
    ImGui::SameLine();
    if (ImGui::SmallButton("Remove")) removeDecal(i);
    if (selected_ == i) drawDecal(i);
    ImGui::PopID();
  }
}

void Editor::drawDecal(std::size_t index) {
  const Decal original = document_.config().decals[index];
  Decal decal = original;
  Decal defaults{original.image};
  defaults.text = original.text;
  const std::vector<Parameter> inherited = parametersOf(defaults);
  for (std::size_t i = 0; const Parameter& parameter : parametersOf(decal)) {
    // `keyColor` is a chroma key: the colour of the image that is made transparent.
    if (!isIrrelevantKey(original, parameter.key)) {
      controls_.draw(parameter,
                     parameter.key == "keyColor" ? "Clear a colour" : labelOf(parameter.key),
                     valueOf(inherited[i]), fmt::format("decals.{}.", index));
    }
    ++i;
  }
  ImGui::Separator();
}

void Editor::drawAllKeys() {
  Config config = document_.config();
  Config preset = document_.preset();
  const std::vector<Parameter> table = parametersOf(config);
  const std::vector<Parameter> inherited = parametersOf(preset);
  ImGui::Spacing();
  ImGui::SetNextItemWidth(-1);
  inputText("##search", search_, /*flags=*/0, /*lines=*/1, "Search all keys");
  Names sections;
  for (const Parameter& parameter : table) {
    if (!contains(sections, sectionOf(parameter.key))) sections.push_back(sectionOf(parameter.key));
  }
  for (const std::string& section : sections) {
    if (search_.empty() && !ImGui::CollapsingHeader(labelOf(section).c_str())) continue;
    for (std::size_t i = 0; i < table.size(); ++i) {
      const std::string& key = table[i].key;
      const std::string searchText = lowerCase(join({key, labelOf(key), table[i].help}, " "));
      if (sectionOf(key) != section || searchText.find(lowerCase(search_)) == std::string::npos)
        continue;
      std::string name = search_.empty() ? key.substr(key.find('.') + 1) : key;
      // The keys of this section have the form "maps.NAME.resolution", and are labelled by NAME
      // alone.
      if (section == "maps" && search_.empty()) name = split(name, '.')[0];
      controls_.draw(table[i], labelOf(name), valueOf(inherited[i]));
    }
  }
}

void Editor::drawFooter() {
  const float buttonWidth = 4.5F * ImGui::GetFontSize();
  const fs::path output = Publisher::outputOf(expandHome(bakeFolder_), engine_);
  ImGui::Separator();
  ImGui::BeginDisabled(publisher_.isBusy());
  if (ImGui::Button("Bake", {buttonWidth, 0})) publish(/*engine=*/"");
  tooltip("Bake the ball into this folder, as feltbake bake does (Ctrl+B)");
  ImGui::SameLine();
  ImGui::SetNextItemWidth(-1);
  inputText("##folder", bakeFolder_);
  if (ImGui::Button("Export", {buttonWidth, 0})) {
    // Ask only before replacing a file. Exporters that write a folder do their own checks.
    std::error_code ignored;
    shouldConfirmReplace_ = output != lastExport_ && fs::is_regular_file(output, ignored);
    if (!shouldConfirmReplace_) {
      lastExport_ = output;
      publish(engine_);
    }
  }
  tooltip("Bake, and then write " + output.string());
  ImGui::SameLine();
  const Names tiers = Publisher::tiersOf(engine_);
  ImGui::SetNextItemWidth(tiers.empty() ? -1 : ImGui::GetContentRegionAvail().x / 2);
  drawCombo("##engine", engine_, Publisher::engines());
  if (!tiers.empty()) {
    ImGui::SameLine();
    ImGui::SetNextItemWidth(-1);
    drawCombo("##tier", tier_, tiers);
    tooltip("The export's quality tier, which sets the size of the download");
  }
  ImGui::EndDisabled();
}

void Editor::drawStatus() const {
  // The progress is -1 when idle, 0 during a draft, and the fraction done of a full bake.
  const double progress = baker_ ? baker_->progress().value_or(-1) : -1;
  const std::string error = problem();
  if (progress < 0 && !publisher_.isBusy() && error.empty() && message_.empty()) return;
  const ImVec2 screen = ImGui::GetIO().DisplaySize;
  const float em = ImGui::GetFontSize();
  ImGui::SetNextWindowPos({panelRight_ + em / 2, screen.y - em / 2}, ImGuiCond_Always, {0, 1});
  ImGui::Begin("status", nullptr,
               kFixedWindow | ImGuiWindowFlags_NoInputs | ImGuiWindowFlags_AlwaysAutoResize |
                   ImGuiWindowFlags_NoFocusOnAppearing);
  ImGui::PushTextWrapPos(std::max(screen.x - panelRight_ - 2 * em, 8 * em));
  const ImVec4 kRed = {1, 0.55F, 0.5F, 1};
  if (!error.empty()) {
    ImGui::TextColored(kRed, "%s", error.c_str());
    ImGui::TextDisabled("Showing the last ball that baked successfully.");
  }
  if (!message_.empty())
    ImGui::TextColored(isMessageAnError_ ? kRed : ImVec4(1, 1, 1, 1), "%s", message_.c_str());
  if (publisher_.isBusy())
    ImGui::ProgressBar(static_cast<float>(publisher_.progress()), {10 * em, 0}, "writing");
  if (progress >= 0)
    ImGui::ProgressBar(static_cast<float>(progress), {10 * em, 0},
                       progress > 0 ? "refining" : "draft");
  ImGui::PopTextWrapPos();
  ImGui::End();
}

void Editor::drawConfirmations(Session& session) {
  if (beginDialogue("Unsaved edits", std::exchange(shouldConfirmClose_, false))) {
    ImGui::Text("Save %s before closing?", document_.path().filename().string().c_str());
    const bool shouldSave = ImGui::Button("Save") || isEnterPressed();
    ImGui::SameLine();
    isClosing_ = ImGui::Button("Discard") || (shouldSave && save());
    ImGui::SameLine();
    if (ImGui::Button("Cancel") || isEscapePressed() || shouldSave) ImGui::CloseCurrentPopup();
    session.wantsToQuit |= isClosing_;
    ImGui::EndPopup();
  }
  if (beginDialogue("Replace the file?", std::exchange(shouldConfirmReplace_, false))) {
    const fs::path output = Publisher::outputOf(expandHome(bakeFolder_), engine_);
    ImGui::Text("%s already exists.", output.string().c_str());
    const bool shouldReplace = ImGui::Button("Replace");
    ImGui::SameLine();
    if (ImGui::Button("Cancel") || isEscapePressed() || shouldReplace) ImGui::CloseCurrentPopup();
    if (shouldReplace) {
      lastExport_ = output;
      publish(engine_);
    }
    ImGui::EndPopup();
  }
}

}  // namespace feltbake
