// The editor's state and actions. editor_panel.cpp draws it, and decal_mouse.cpp gives it the
// mouse.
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
  /// Bakes the first draft. Throws if `path` is there and is no config.
  explicit Editor(const fs::path& path);

  std::unique_ptr<GpuBake> initialBake() override;
  [[nodiscard]] std::string title() const override;
  [[nodiscard]] float panelWidth() const override { return panelRight_; }
  Update update(Session& session, Renderer& renderer, Size size) override;
  bool draw(Session& session, const Renderer& renderer, double frameMs) override;
  bool pressKey(int key, int modifiers) override;
  bool pressMouse(const Eigen::Vector2f& px) override;
  void moveMouse(const Eigen::Vector2f& px) override;
  void releaseMouse() override { grip_.reset(); }
  bool scroll(double steps, int modifiers) override;
  void drop(const Names& files, const Eigen::Vector2f& px) override;
  bool mayClose() override;
  void stop() override { baker_.reset(); }
  void writeRecoveryCopy() noexcept override;

 private:
  /// A decal that the mouse is on.
  struct Grip {
    std::size_t decal, print;
    Eigen::Vector2f fromPx;    ///< the cursor, when it took hold
    Eigen::Vector2f centrePx;  ///< the print's, then
    bool hasMoved = false;
  };

  void show(LiveBaker::Result result, Renderer& renderer);
  bool follow(Renderer& renderer);
  void tell(const std::string& message, bool isError = false);
  /// Shows what `action` throws. False if it did.
  bool attempt(const std::function<void()>& action);
  bool save();
  void updateRecoveryFile();
  void publish(const std::string& engine);
  void newSeed();
  void addDecal(Decal decal, const Eigen::Vector2f& px);
  void addImage(const std::string& file, const Eigen::Vector2f& px);
  void removeDecal(std::size_t index);
  [[nodiscard]] std::string problem() const;

  [[nodiscard]] double tallnessOf(std::size_t decal) const;
  [[nodiscard]] std::optional<Grip> gripAt(const Eigen::Vector2f& px) const;
  [[nodiscard]] bool isOverPanel(const Eigen::Vector2f& px) const;
  void drawOutlines() const;

  void drawHeader();
  void drawFavourites();
  void drawDecals();
  void drawDecal(std::size_t index);
  void drawAllKeys();
  void drawFooter();
  void drawStatus() const;
  void drawQuestions(Session& session);

  Document document_;
  RecoveryFile recovery_{document_.path()};
  KeyControls controls_{document_};
  PictureControls picture_{controls_.chooser()};
  std::optional<LiveBaker> baker_;
  Publisher publisher_;

  Config asked_;  ///< of the baker, last
  Preview shown_;
  std::optional<DecalView> view_;  ///< empty while decals cannot be found in the picture
  int revision_ = -1;
  int fileRevision_ = -1;
  int recoveryRevision_ = -1;
  bool isReadOnly_ = false;

  std::optional<std::size_t> selected_;
  std::optional<Grip> grip_, hover_;
  bool revealsSelected_ = false;
  bool isControlHeld_ = false;
  float panelRight_ = 0;  ///< in Dear ImGui's points; 0 while it is hidden
  Stopwatch sincePoll_, sinceWheel_, sinceMessage_;
  std::string bakeError_, message_;
  bool isMessageAnError_ = false;
  std::string search_, folder_;
  std::string engine_ = "gltf";
  std::string tier_ = "full";
  fs::path exported_;  ///< the last file that we wrote, which needs no asking to replace
  bool asksToClose_ = false;
  bool asksToReplace_ = false;
  bool hasQuestion_ = false;
  bool isClosing_ = false;
};

}  // namespace feltbake
