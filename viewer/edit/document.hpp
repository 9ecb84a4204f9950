// Holds the config that is being edited. The text is the only source of truth: every edit changes
// the text, and the Config is then parsed from it exactly as `feltbake bake` would parse it. A
// file's stamp is its inode, size and change time.
#pragma once

#include <optional>

#include "base/json.hpp"
#include "config/load.hpp"
#include "system/os.hpp"

namespace feltbake {

class Document {
 public:
  /// Opens the config at `path`, or starts a new one if the file does not exist. Throws if the file
  /// is not a config.
  explicit Document(fs::path path);

  [[nodiscard]] const fs::path& path() const { return path_; }
  [[nodiscard]] const std::string& text() const { return text_; }
  /// Returns the most recent config that could be parsed. It may still fail the validation in
  /// ConfigBuilder::build().
  [[nodiscard]] const Config& config() const { return config_; }
  /// Returns the preset or config that this config extends.
  [[nodiscard]] const Config& preset() const { return preset_; }
  [[nodiscard]] const std::string& presetName() const { return presetName_; }
  /// Returns why the config cannot be baked, or an empty string.
  [[nodiscard]] const std::string& problem() const { return problem_; }
  /// Returns why the file on disk cannot be read at present, or an empty string.
  [[nodiscard]] const std::string& fileProblem() const { return fileProblem_; }
  [[nodiscard]] bool hasUnsavedEdits() const { return hasUnsavedEdits_; }
  /// Returns the config's own file, followed by the files that it extends.
  [[nodiscard]] const std::vector<fs::path>& configFiles() const { return configFiles_; }
  /// Returns a counter that increases when the text, or a file that it refers to, changes.
  [[nodiscard]] int revision() const { return revision_; }
  /// Returns a counter that increases only when a file that the text refers to changes.
  [[nodiscard]] int fileRevision() const { return fileRevision_; }

  /// Returns the path to write in the config for `file`. The path is relative to the config's
  /// folder, unless that would go up more than one level.
  [[nodiscard]] std::string configPathFor(const std::string& file) const;

  // All the edits between two calls to endUndoStep() are undone together.

  void set(const std::string& key, const Json& value);
  void addDecal(const Decal& decal);
  void removeDecal(std::size_t index);
  /// Changes `extends`. Keys that the new preset sets take its values, and other keys are kept.
  void setPreset(const std::string& name);
  void endUndoStep() { isUndoStepOpen_ = false; }

  [[nodiscard]] bool canUndo() const { return !undo_.empty(); }
  [[nodiscard]] bool canRedo() const { return !redo_.empty(); }
  void undo() { restoreVersion(undo_, redo_); }
  void redo() { restoreVersion(redo_, undo_); }

  /// Picks up changes that other programs have made to the config or to the files that it refers
  /// to. Returns true if the config's own file changed and was merged.
  bool poll();
  /// Writes the text to the file. Throws without writing if the file is read-only, if it has an
  /// outside edit that cannot be merged, or if the config is invalid.
  void save();

 private:
  /// Merges the file on disk into the text and the undo history. Returns false if the file is
  /// unchanged, missing or empty.
  bool mergeFromDisk();
  /// Replaces the text, as part of the current undo step.
  void setText(std::string text);
  /// Pops a version of the text from `from` and makes it current, pushing the old text onto `to`.
  /// `Names` is a plain vector of strings; here each one is a whole config text.
  void restoreVersion(Names& from, Names& to);
  /// Parses the text, and updates everything that is derived from it.
  void reparse();
  /// Returns the decal as JSON, without default values and with paths from configPathFor().
  [[nodiscard]] Json decalToJson(Decal decal) const;
  /// Returns the text with all its decals in one `decals` array, even if they were inherited or
  /// were set with dotted keys.
  [[nodiscard]] std::string withExplicitDecals() const;

  fs::path path_;
  std::string text_;
  std::string savedText_;  ///< The file's text when it was last read or written.
  os::FileStamp stamp_{};  ///< The file's stamp when it was last read.
  /// These are the configs, images, fonts and model that the text refers to.
  std::vector<std::pair<fs::path, os::FileStamp>> referencedFiles_;
  std::vector<fs::path> configFiles_;
  Config config_;
  Config preset_;
  std::string presetName_;
  std::string problem_;
  std::string fileProblem_;
  Names undo_;                   ///< Earlier versions of the text, with the newest last.
  Names redo_;                   ///< Undone versions of the text, with the next to redo last.
  bool isUndoStepOpen_ = false;  ///< Whether the next edit joins the current undo step.
  bool hasParsed_ = false;       ///< Whether the text has ever been parsed into a Config.
  bool hasUnsavedEdits_ = false;
  int revision_ = 0;
  int fileRevision_ = 0;
};

/// Returns the value of a dotted key, such as "seed" or "decals.0.xMm", or nothing if there is no
/// such key.
std::optional<Json> valueIn(Config config, const std::string& key);

}  // namespace feltbake
