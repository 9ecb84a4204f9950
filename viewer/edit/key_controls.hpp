#pragma once

#include "config/parameters.hpp"
#include "edit/document.hpp"
#include "edit/file_chooser.hpp"

namespace feltbake {

/// "seam.widthMm" as "Seam width (mm)".
std::string labelOf(const std::string& key);

/// A control for any parameter, chosen by its type and range, that edits a document.
class KeyControls {
 public:
  explicit KeyControls(Document& document)
      : document_(document), chooser_(document.path().parent_path()) {}

  /// One row. `parameter` is bound to a copy of the document's config, and `prefix` comes before
  /// its key. `inherited` is what it has without an edit.
  void draw(const Parameter& parameter, const std::string& label, const Json& inherited,
            const std::string& prefix = "");

  FileChooser& chooser() { return chooser_; }
  [[nodiscard]] bool isChoosing() const { return chooser_.isOpen(); }

 private:
  bool drawValue(const Parameter& parameter, const std::string& key);
  bool drawPath(ImagePath& file, const std::string& key);
  /// A field whose text counts only once the user leaves it.
  bool drawTyped(std::string& text, const std::string& key, const char* hint);

  Document& document_;
  FileChooser chooser_;
  unsigned typingIn_ = 0;  ///< the field's ID
  std::string typed_;
};

}  // namespace feltbake
