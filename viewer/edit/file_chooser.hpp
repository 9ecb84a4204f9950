#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace feltbake {

enum class FileKind { image, environment, font, model };

/// Whether `file` has an ending that is read as `kind`.
bool isOfKind(const std::filesystem::path& file, FileKind kind);

/// A dialogue that picks one file.
class FileChooser {
 public:
  using Take = std::function<void(const std::string& file)>;

  explicit FileChooser(std::filesystem::path folder) : folder_(std::move(folder)) {}

  /// `take` is called from a later draw(), unless the user cancels. Only files of `kind` are
  /// listed, but any may be typed.
  void ask(FileKind kind, Take take);
  void draw();
  [[nodiscard]] bool isOpen() const { return take_ != nullptr; }

 private:
  void enter(const std::filesystem::path& folder);
  void choose(const std::filesystem::path& path);

  Take take_;
  FileKind kind_ = FileKind::image;
  bool opens_ = false;
  std::filesystem::path folder_;
  std::string typed_;
  std::vector<std::string> entries_;  ///< folders first, each with a slash
};

}  // namespace feltbake
