// Draws the editor's widgets for config keys.
#pragma once

#include "config/parameters.hpp"
#include "edit/document.hpp"
#include "edit/file_chooser.hpp"

namespace feltbake {

/// Returns the label for a config key. For example, "seam.widthMm" gives "Seam width (mm)".
std::string labelOf(const std::string& key);

/// Draws a widget for any config parameter, chosen by the parameter's type and range, and writes
/// the user's changes to a document.
class KeyControls {
 public:
  explicit KeyControls(Document& document)
      : document_(document), chooser_(document.path().parent_path()) {}

  /// Draws one row, with a label and a widget. `parameter` must point into a copy of the document's
  /// config. `inherited` is the value that applies when the document does not set the key. `prefix`
  /// is prepended to the key, as in "decals.0.".
  void draw(const Parameter& parameter, const std::string& label, const Json& inherited,
            const std::string& prefix = "");

  FileChooser& chooser() { return chooser_; }
  [[nodiscard]] bool isFileChooserOpen() const { return chooser_.isOpen(); }

 private:
  /// These two draw the widget for the dotted `key`, and return whether its value changed.
  bool drawValue(const Parameter& parameter, const std::string& key);
  bool drawPath(ImagePath& file, const std::string& key);
  /// Draws a text field that updates `text` only when it loses the focus. Returns whether `text`
  /// changed.
  bool drawDeferredText(std::string& text, const std::string& key, const char* hint);

  Document& document_;
  FileChooser chooser_;
  unsigned activeFieldId_ = 0;  ///< The ImGuiID of the field being edited, or 0.
  std::string pendingText_;     ///< The uncommitted text in that field.
};

}  // namespace feltbake
