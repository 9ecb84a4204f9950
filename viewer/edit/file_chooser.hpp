#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace feltbake {

/// A dialogue that picks one file.
class FileChooser {
 public:
  using Take = std::function<void(const std::string& file)>;

  explicit FileChooser(std::filesystem::path folder) : folder_(std::move(folder)) {}

  /// `take` is called from a later draw(), unless the user cancels.
  void ask(Take take);
  void draw();
  [[nodiscard]] bool isOpen() const { return take_ != nullptr; }

 private:
  void enter(const std::filesystem::path& folder);
  void choose(const std::filesystem::path& path);

  Take take_;
  bool opens_ = false;
  std::filesystem::path folder_;
  std::string typed_;
  std::vector<std::string> entries_;  ///< folders first, each with a slash
};

}  // namespace feltbake
