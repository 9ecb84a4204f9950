// Declares the editor's state and actions. The methods that draw its UI panel are in
// editor_panel.cpp, and those that handle the mouse are in decal_mouse.cpp. Screen positions are in
// pixels from the image's centre, with y up.
#pragma once

#include "app/tool.hpp"
#include "base/stopwatch.hpp"
#include "edit/decal_view.hpp"
#include "edit/document.hpp"
#include "edit/key_controls.hpp"
#include "edit/live_baker.hpp"
#include "edit/picture_controls.hpp"
#include "edit/publisher.hpp"
#include "edit/recovery_file.hpp"
#include "job/protected_files.hpp"

namespace feltbake {

class Editor : public Tool {
 public:
  /// Opens the config at `path`, or starts a new one. Throws if the file is not a config.
  explicit Editor(const fs::path& path);

  std::unique_ptr<GpuBake> initialBake() override;
  [[nodiscard]] std::string title() const override;
  [[nodiscard]] float panelWidth() const override { return panelRight_; }
  Update update(Session& session, Renderer& renderer, Size size) override;
  bool draw(Session& session, const Renderer& renderer, double frameMs) override;
  bool pressKey(int key, int modifiers) override;
  bool pressMouse(const Eigen::Vector2f& px) override;
  void moveMouse(const Eigen::Vector2f& px) override;
  void releaseMouse() override { drag_.reset(); }
  bool scroll(double steps, int modifiers) override;
  void drop(const Names& files, const Eigen::Vector2f& px) override;
  bool mayClose() override;
  void stop() override { baker_.reset(); }
  void writeRecoveryCopy() noexcept override;

 private:
  /// Identifies the decal that the cursor is hovering over or dragging.
  struct DecalHit {
    std::size_t decal;         ///< The index in the config's decals.
    std::size_t print;         ///< Which copy was hit, if the decal is printed more than once.
    Eigen::Vector2f fromPx;    ///< The cursor's position at the time of the hit.
    Eigen::Vector2f centrePx;  ///< The print's centre at the time of the hit.
    bool hasMoved = false;     ///< Whether the cursor has moved far enough to start a drag.
  };

  /// Gives a finished bake to the renderer. If the bake failed, the previous one stays on screen.
  void showBake(LiveBaker::Result result, Renderer& renderer);
  /// Responds to the document's latest edits. Changes to the finish and shading are applied at
  /// once, and other changes start a bake. Returns whether the scene needs to be redrawn now.
  bool applyEdits(Renderer& renderer);
  /// Prints a message to standard error, and shows it in the window for a few seconds.
  void showMessage(const std::string& message, bool isError = false);
  /// Calls `action`. If it throws, this shows the error and returns false.
  bool runReportingErrors(const std::function<void()>& action);
  /// Saves the config, and returns whether that succeeded.
  bool save();
  /// Writes any unsaved edits to the recovery file, or removes that file if there are none.
  void updateRecoveryFile();
  /// Queues a bake to disk, followed by an export for `engine` unless that is empty.
  void publish(const std::string& engine);
  /// Gives the config a different random seed.
  void newSeed();
  /// Adds a decal at the screen position `px`, and selects it.
  void addDecal(Decal decal, const Eigen::Vector2f& px);
  void addImage(const std::string& file, const Eigen::Vector2f& px);
  void removeDecal(std::size_t index);
  /// Returns why the window cannot show the current config, or an empty string.
  [[nodiscard]] std::string problem() const;

  [[nodiscard]] double heightOverWidthOf(std::size_t decal) const;
  [[nodiscard]] std::optional<DecalHit> pickDecal(const Eigen::Vector2f& px) const;
  [[nodiscard]] bool isOverPanel(const Eigen::Vector2f& px) const;
  /// Draws the decals' outlines over the scene.
  void drawOutlines() const;

  /// Draws the top of the panel, with the Save, Undo, Redo and New seed buttons.
  void drawHeader();
  /// Draws the most commonly edited keys, at the top of the panel.
  void drawFavourites();
  void drawDecals();
  void drawDecal(std::size_t index);
  /// Draws a searchable list of every config key.
  void drawAllKeys();
  /// Draws the Bake and Export controls.
  void drawFooter();
  /// Draws the progress, errors and messages at the bottom of the window.
  void drawStatus() const;
  /// Draws the dialogues that ask before discarding edits or replacing a file.
  void drawConfirmations(Session& session);

  Document document_;
  RecoveryFile recovery_{document_.path()};
  KeyControls controls_{document_};                       ///< The widgets for config keys.
  PictureControls pictureControls_{controls_.chooser()};  ///< Lighting and background.
  std::optional<LiveBaker> baker_;                        ///< Bakes in memory, for the window.
  Publisher publisher_;  ///< Runs the Bake and Export buttons' jobs.

  Config requestedConfig_;  ///< The last config that was sent to `baker_`.
  Preview preview_;         ///< The description of the bake on screen.
  /// This is empty while decals cannot be picked: before the first frame, on a substitute mesh, or
  /// with a transformed texture.
  std::optional<DecalView> view_;
  int revision_ = -1;          ///< The document's edit count when applyEdits() last ran.
  int fileRevision_ = -1;      ///< The count of changes to input files at the last bake.
  int recoveryRevision_ = -1;  ///< The document's edit count in the recovery file.
  bool isReadOnly_ = false;    ///< Whether the config's file is read-only.

  std::optional<std::size_t> selected_;  ///< The index of the selected decal.
  std::optional<DecalHit> drag_;
  std::optional<DecalHit> hover_;
  bool shouldScrollToSelected_ = false;
  bool isWidgetHeld_ = false;  ///< Whether the mouse button is down on a slider or other widget.
  float panelRight_ = 0;       ///< The panel's right edge in Dear ImGui's points, or 0 if hidden.
  Stopwatch sincePoll_;        ///< The time since the files were checked for outside changes.
  Stopwatch sinceWheel_;       ///< The time since the mouse wheel last edited a decal.
  Stopwatch sinceMessage_;     ///< The time for which `message_` has been shown.
  std::string bakeError_;      ///< Why the last bake failed, or empty.
  std::string message_;
  bool isMessageAnError_ = false;
  std::string search_;           ///< The text in the search field.
  std::string bakeFolder_;       ///< The folder that the Bake button writes.
  std::string engine_ = "gltf";  ///< The format that the Export button writes.
  std::string tier_ = "full";    ///< The export's size budget: small, medium or full.
  fs::path lastExport_;          ///< The last export's path, which may be replaced without asking.
  bool shouldConfirmClose_ = false;    ///< Whether the next frame opens "Unsaved edits".
  bool shouldConfirmReplace_ = false;  ///< Whether the next frame opens "Replace the file?".
  bool isPopupOpen_ = false;
  bool isClosing_ = false;  ///< Whether the user has confirmed that the window should close.
};

}  // namespace feltbake
