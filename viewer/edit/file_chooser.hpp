#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace feltbake {

/// What a chosen file is for. `environment` is a panorama that lights the scene.
enum class FileKind { image, environment, font, model };

/// Returns whether the extension of `file` is one that is supported for `kind`.
bool isOfKind(const std::filesystem::path& file, FileKind kind);

/// Shows a modal dialogue in which the user picks one file.
class FileChooser {
 public:
  using Callback = std::function<void(const std::string& file)>;

  explicit FileChooser(std::filesystem::path folder) : folder_(std::move(folder)) {}

  /// Opens the dialogue. A later draw() calls `onChosen`, unless the user cancels. Only files of
  /// `kind` are listed, but the user can type any path.
  void open(FileKind kind, Callback onChosen);
  void draw();
  [[nodiscard]] bool isOpen() const { return onChosen_ != nullptr; }

 private:
  /// Makes `folder` the current folder, and lists its entries.
  void enterFolder(const std::filesystem::path& folder);
  /// Enters `path` if it is a folder, or passes it to the callback if it is a file.
  void choose(const std::filesystem::path& path);

  Callback onChosen_;
  FileKind kind_ = FileKind::image;
  bool shouldOpen_ = false;  ///< Whether the next draw() opens the popup.
  std::filesystem::path folder_;
  std::string typedPath_;             ///< The text in the path field.
  std::vector<std::string> entries_;  ///< Folders come first, and end with a slash.
};

}  // namespace feltbake
