#pragma once

#include <map>
#include <set>

#include "models/model_file.hpp"
#include "system/mapped_file.hpp"

namespace feltbake::importing {

/// Tracks the files that a model refers to, its images, and the notes for the user.
class Sources {
 public:
  /// Creates the sources of a model that is only in memory, for which open() always fails.
  Sources() = default;
  explicit Sources(const fs::path& model);

  [[nodiscard]] fs::path modelPath() const { return files_.empty() ? "" : files_.front(); }

  /// Returns a referenced file's bytes, which stay valid for the life of this object. Models often
  /// store paths from the machine that made them, so the search ignores case and also tries the
  /// path without its leading folders.
  std::optional<ByteView> open(const std::string& name);

  /// Returns an image's index in Model::images, or adds a note and returns -1 if the image is
  /// unusable. `load` is called once for each `key`, and `name` is used in notes.
  int image(const std::string& key, const std::string& name,
            const std::function<std::optional<ByteView>()>& load);
  /// Calls image() for an image that is a separate file.
  int imageFile(const std::string& name);

  /// Adds a note, which must be a complete sentence. Duplicates are ignored.
  void note(const std::string& sentence);
  /// Adds a feature, such as "normal maps", to the single note that lists what the bake ignores.
  void leaveOut(const std::string& feature) { leftOut_.insert(feature); }

  /// Adds the images to `model`, and returns it serialised, with the lists of files and the notes.
  ImportedModel finish(Model model);

 private:
  [[nodiscard]] std::optional<fs::path> findInAnyCase(const fs::path& relative) const;

  std::vector<fs::path> files_;    ///< Every file that was read, starting with the model's own.
  std::vector<fs::path> missing_;  ///< The paths that were tried but do not exist.
  std::map<fs::path, MappedFile> opened_;
  std::map<std::string, int> imageOf_;  ///< Each key's index into `images_`, or -1.
  std::vector<Bytes> images_;
  Names notes_;
  std::set<std::string> leftOut_;
};

/// Returns the file name of a POSIX or Windows path.
std::string withoutFolder(const std::string& name);

/// Decodes a URI's percent escapes, such as %20.
std::string unescaped(std::string_view uri);

}  // namespace feltbake::importing
