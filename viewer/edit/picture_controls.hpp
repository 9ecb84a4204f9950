#pragma once

#include "app/controls.hpp"
#include "edit/file_chooser.hpp"
#include "studio/renderer.hpp"

namespace feltbake {

/// The editor's controls for taking a picture: its light, its background and its size.
class PictureControls {
 public:
  explicit PictureControls(FileChooser& chooser) : chooser_(chooser) {}

  /// Returns whether the user changed a setting.
  bool draw(Session& session);

  /// Puts a file that was chosen since the last call into `settings`, and says whether there was
  /// one. If `renderer` cannot read it, this throws and leaves them as they were.
  bool takeChosenFile(Settings& settings, Renderer& renderer);

 private:
  bool drawLight(LightSettings& light);
  bool drawBackground(Settings& settings);

  FileChooser& chooser_;
  std::string chosenEnvironment_, chosenBackplate_;
};

}  // namespace feltbake
