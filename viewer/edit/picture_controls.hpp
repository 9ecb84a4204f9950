#pragma once

#include "app/controls.hpp"
#include "edit/file_chooser.hpp"
#include "studio/renderer.hpp"

namespace feltbake {

/// Draws the editor's "Picture" section, which sets the lighting, the background and the size of a
/// screenshot.
class PictureControls {
 public:
  explicit PictureControls(FileChooser& chooser) : chooser_(chooser) {}

  /// Draws the controls, and returns whether the user changed a setting.
  bool draw(Session& session);

  /// Loads any environment map or backplate (background photograph) that was chosen since the last
  /// call, and stores its path in `settings`. Returns whether there was one. If `renderer` cannot
  /// read the file, this throws and leaves `settings` unchanged.
  bool applyChosenFile(Settings& settings, Renderer& renderer);

 private:
  bool drawLight(LightSettings& light);
  bool drawBackground(Settings& settings);

  FileChooser& chooser_;
  std::string chosenEnvironment_;  ///< A path that is waiting for applyChosenFile().
  std::string chosenBackplate_;    ///< A path that is waiting for applyChosenFile().
};

}  // namespace feltbake
