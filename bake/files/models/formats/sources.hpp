#pragma once

#include <map>
#include <set>

#include "models/model_file.hpp"
#include "system/mapped_file.hpp"

namespace feltbake::importing {

/// The files that a model names, its images, and what the user is to be told of it.
class Sources {
 public:
  /// For a model that is on no disk, and so finds no file.
  Sources() = default;
  explicit Sources(const fs::path& model);

  [[nodiscard]] fs::path modelPath() const { return files_.empty() ? "" : files_.front(); }

  /// A file's bytes, which last as long as this does. Models keep the paths of the machine that
  /// made them, so it is also looked for in any case of letters, and nearer to the model.
  std::optional<ByteView> open(const std::string& name);

  /// Its place in the model's images; or -1, with a note. `load` is called once for each `key`.
  int image(const std::string& key, const std::string& name,
            const std::function<std::optional<ByteView>()>& load);
  int imageFile(const std::string& name);

  /// Adds a whole sentence, once.
  void note(const std::string& sentence);
  /// Adds to the one note that lists what felt has no use for, such as "normal maps".
  void leaveOut(const std::string& feature) { leftOut_.insert(feature); }

  ImportedModel finish(Model model);

 private:
  [[nodiscard]] std::optional<fs::path> findInAnyCase(const fs::path& relative) const;

  std::vector<fs::path> files_;
  std::vector<fs::path> missing_;
  std::map<fs::path, MappedFile> opened_;
  std::map<std::string, int> imageOf_;
  std::vector<Bytes> images_;
  Names notes_;
  std::set<std::string> leftOut_;
};

/// The last part of a path from any system.
std::string withoutFolder(const std::string& name);

/// Undoes the escapes of a URI, such as %20.
std::string unescaped(std::string_view uri);

}  // namespace feltbake::importing
