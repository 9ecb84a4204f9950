// A config that is being edited. Its text is the truth: every edit changes that, and the Config
// is read from it just as `feltbake bake` reads it.
#pragma once

#include <optional>

#include "base/json.hpp"
#include "config/load.hpp"
#include "system/file_watch.hpp"

namespace feltbake {

class Document {
 public:
  /// Starts a new one if there is no file. Throws if the file is no config.
  explicit Document(fs::path path);

  [[nodiscard]] const fs::path& path() const { return path_; }
  [[nodiscard]] const std::string& text() const { return text_; }
  /// The last that could be read; it may not pass ConfigBuilder::build().
  [[nodiscard]] const Config& config() const { return config_; }
  /// What it extends.
  [[nodiscard]] const Config& preset() const { return preset_; }
  [[nodiscard]] const std::string& presetName() const { return presetName_; }
  /// Why it cannot be baked, or why its file cannot be read now; else empty.
  [[nodiscard]] const std::string& problem() const { return problem_; }
  [[nodiscard]] const std::string& fileProblem() const { return fileProblem_; }
  [[nodiscard]] bool hasUnsavedEdits() const { return hasUnsavedEdits_; }
  /// Its own file, and then those that it extends.
  [[nodiscard]] const std::vector<fs::path>& configFiles() const { return configFiles_; }
  /// Counts every change to the text, and to the files that it names.
  [[nodiscard]] int revision() const { return revision_; }
  [[nodiscard]] int fileRevision() const { return fileRevision_; }

  /// `file` as the config should name it.
  [[nodiscard]] std::string nameFor(const std::string& file) const;

  // Edits up to the next endStep() are undone together.

  void set(const std::string& key, const Json& value);
  void addDecal(const Decal& decal);
  void removeDecal(std::size_t index);
  /// Keys that the preset sets give way to it; the rest of the file's stay.
  void setPreset(const std::string& name);
  void endStep() { isInStep_ = false; }

  [[nodiscard]] bool canUndo() const { return !undo_.empty(); }
  [[nodiscard]] bool canRedo() const { return !redo_.empty(); }
  void undo() { travel(undo_, redo_); }
  void redo() { travel(redo_, undo_); }

  /// Takes in what other programs have changed. True if that was the config's own file.
  bool poll();
  /// Throws, and writes nothing, if the file is read-only or holds an edit that cannot be merged.
  void save();

 private:
  bool readFile();
  void change(std::string text);
  void travel(Names& from, Names& to);
  void evaluate();
  [[nodiscard]] Json spellDecal(Decal decal) const;
  [[nodiscard]] std::string withOwnDecals() const;

  fs::path path_;
  std::string text_;
  std::string saved_;  ///< the file, as last read or written
  FileStamp stamp_{};
  std::vector<std::pair<fs::path, FileStamp>> named_;
  std::vector<fs::path> configFiles_;
  Config config_, preset_;
  std::string presetName_, problem_, fileProblem_;
  Names undo_, redo_;
  bool isInStep_ = false;
  bool isReadable_ = false;
  bool hasUnsavedEdits_ = false;
  int revision_ = 0;
  int fileRevision_ = 0;
};

/// The value of a dotted key, which may be a decal's; nothing if there is no such key.
std::optional<Json> valueIn(Config config, const std::string& key);

}  // namespace feltbake
