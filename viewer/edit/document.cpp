// Holds the config that is being edited, as text with an undo history. `savedText_` is the text on
// disk, `preset_` is the config that this one extends, and `problem_` says why the config cannot be
// baked. `Names` is a plain vector of strings, which in the undo and redo stacks holds whole config
// texts. A file's stamp is its inode, size and change time.
#include "edit/document.hpp"

#include <nlohmann/json.hpp>

#include "base/limits.hpp"
#include "base/unicode.hpp"
#include "config/describe.hpp"
#include "config/parameters.hpp"
#include "edit/config_merge.hpp"
#include "edit/config_text.hpp"
#include "job/inputs.hpp"
#include "job/protected_files.hpp"
#include "job/sources.hpp"
#include "system/paths.hpp"

namespace feltbake {
namespace {

constexpr const char* kNewConfig = "{\n  \"extends\": \"tennis\"\n}\n";
constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";
constexpr std::size_t kMaxUndoSteps = 500;

/// A Parameter describes one config key, and points to its value. parametersOf() lists them.
std::optional<Json> valueInTable(const std::vector<Parameter>& table, const std::string& key) {
  for (const Parameter& parameter : table) {
    if (parameter.key == key) return std::optional<Json>(std::in_place, valueOf(parameter));
  }
  return std::nullopt;
}

/// Returns a config file's text as UTF-8, keeping any UTF-8 byte order mark. A blank file gives an
/// empty string. Throws if the file is not a JSON object, or is a bake's manifest.
std::string readConfig(const fs::path& path) {
  const Bytes bytes = readFile(path, limits::kJsonBytes);
  return withErrorContext(path.string(), [&] {
    const std::string text = decodeText(bytes);
    if (trimSpaces(text).empty()) return std::string();
    const Json json = parseJson(bytes);
    if (!json.is_object()) throw inputError("a config must be a JSON object, enclosed in {{ }}");
    if (json.contains("formatVersion")) {
      throw inputError(
          "this is a bake's manifest, not a config; to start from it, edit a config whose "
          "\"extends\" is the manifest's path");
    }
    return std::string(asText(bytes).starts_with(kByteOrderMark) ? kByteOrderMark : "") + text;
  });
}

}  // namespace

std::optional<Json> valueIn(Config config, const std::string& key) {
  for (std::size_t i = 0; i < config.decals.size(); ++i) {
    const std::string prefix = fmt::format("decals.{}.", i);
    if (key.starts_with(prefix))
      return valueInTable(parametersOf(config.decals[i]), key.substr(prefix.size()));
  }
  return valueInTable(parametersOf(config), key);
}

Document::Document(fs::path path)
    : path_(std::move(path)), text_(kNewConfig), savedText_(kNewConfig) {
  if (fs::is_directory(path_))
    throw inputError("{} is a folder; --edit takes a config, such as my.json", path_.string());
  if (!mergeFromDisk()) reparse();
  if (!hasParsed_) throw inputError("{}", problem_);
}

std::string Document::configPathFor(const std::string& file) const {
  // An ImagePath holds any input's path, and isFile() is false if that is empty or names a
  // built-in.
  if (!ImagePath{file}.isFile()) return file;
  // Resolve symbolic links first, because ".." goes to the parent of a link's target.
  std::error_code ignored;
  const fs::path absolutePath = fs::absolute(file);
  const fs::path folder = fs::weakly_canonical(absolutePath.parent_path(), ignored);
  const std::string relativePath =
      (folder / absolutePath.filename())
          .lexically_proximate(fs::weakly_canonical(fs::absolute(path_).parent_path(), ignored))
          .generic_string();
  if (folder.empty() || relativePath.starts_with("../../")) return absolutePath.generic_string();
  // The "./" stops the path from being read as a home folder or as a built-in image.
  return relativePath.starts_with('~') || relativePath.starts_with(kBuiltinPrefix)
             ? "./" + relativePath
             : relativePath;
}

void Document::set(const std::string& key, const Json& value) {
  const bool isDecalKey = key.starts_with("decals.");
  const std::string text = isDecalKey ? withExplicitDecals() : text_;
  Decal defaults;
  const std::optional<Json> inherited =
      isDecalKey ? valueInTable(parametersOf(defaults), split(key, '.').back())
                 : valueIn(preset_, key);
  // Leave out a key that only repeats the inherited value, unless the saved file has that key.
  const bool isNeeded = !inherited || *inherited != value || hasKey(savedText_, key);
  setText(isNeeded ? withValue(text, key, value) : withoutKey(text, key));
}

Json Document::decalToJson(Decal decal) const {
  for (ImagePath* file : {&decal.image, &decal.font}) file->path = configPathFor(file->path);
  return decalToMinimalJson(decal);
}

/// Returns the text with all its decals in one array, even those that were inherited.
std::string Document::withExplicitDecals() const {
  std::string text = text_;
  const Json root = parseJson(asBytes(text_));
  bool hasDecalArray = root.contains("decals") && root["decals"].is_array();
  Json dottedKeys = Json::object();
  for (const auto& item : root.items()) {
    if (item.key().starts_with("decals.")) dottedKeys[item.key()] = item.value();
  }
  if (hasDecalArray && dottedKeys.empty()) return text;
  for (const auto& item : dottedKeys.items()) {
    while (parseJson(asBytes(text)).contains(item.key())) text = withoutKey(text, item.key());
  }
  Json list = Json::array();
  for (const Decal& decal : config_.decals) list.push_back(decalToJson(decal));
  return withValue(text, "decals", list);
}

void Document::addDecal(const Decal& decal) {
  if (config_.decals.size() >= limits::kDecals)
    throw inputError("a config can have at most {} decals", limits::kDecals);
  const std::string text = withExplicitDecals();
  const std::size_t count = parseJson(asBytes(text))["decals"].size();
  setText(withValue(text, fmt::format("decals.{}", count), decalToJson(decal)));
}

void Document::removeDecal(std::size_t index) {
  const std::string text = withoutKey(withExplicitDecals(), fmt::format("decals.{}", index));
  const bool isNeeded =
      config_.decals.size() > 1 || !preset_.decals.empty() || hasKey(savedText_, "decals");
  setText(isNeeded ? text : withoutKey(text, "decals"));
}

void Document::setPreset(const std::string& name) {
  ConfigBuilder builder;
  builder.applyPreset(name);
  const Config newPreset = builder.build();
  std::string text = withValue(text_, "extends", name);
  for (const auto& [key, written] : explicitValues(text_)) {
    const std::optional<Json> value = valueIn(newPreset, key);
    if (!value || key.starts_with("decals") || value == valueIn(config_, key)) continue;
    // Where the new preset leaves a key at its default, keep a value that the user chose. A value
    // that only repeats the old preset does not count as a choice.
    // valueIn({}, key) is the key's value in a default Config.
    if (value == valueIn({}, key) && valueIn(config_, key) != valueIn(preset_, key)) continue;
    text = hasKey(savedText_, key) ? withValue(text, key, *value) : withoutKey(text, key);
  }
  if (config_.decals.empty() && !newPreset.decals.empty()) text = withoutKey(text, "decals");
  setText(text);
}

void Document::setText(std::string text) {
  if (text == text_) return;
  if (!std::exchange(isUndoStepOpen_, true)) undo_.push_back(text_);
  if (undo_.size() > kMaxUndoSteps) undo_.erase(undo_.begin());
  redo_.clear();
  text_ = std::move(text);
  reparse();
}

void Document::restoreVersion(Names& from, Names& to) {
  endUndoStep();
  if (from.empty()) return;
  to.push_back(std::exchange(text_, from.back()));
  from.pop_back();
  reparse();
}

void Document::reparse() {
  ++revision_;
  hasUnsavedEdits_ = explicitValues(text_) != explicitValues(savedText_);
  problem_.clear();
  ConfigBuilder builder(diskFiles());
  try {
    builder.applyText(asBytes(text_), path_.string(), path_.parent_path());
    // unchecked() skips the validation in build(), so that an invalid config can still be edited.
    config_ = builder.unchecked();
    const Json base = parseJson(asBytes(text_)).value("extends", Json("tennis"));
    ConfigBuilder parent(diskFiles());
    parent.applyText(asBytes(Json::object({{"extends", base}}).dump()), path_.string(),
                     path_.parent_path());
    preset_ = parent.unchecked();
    presetName_ = base;
    hasParsed_ = true;
    static_cast<void>(builder.build());
  } catch (const Error& error) {
    problem_ = error.what();
  }
  std::vector<fs::path> files = builder.files();
  configFiles_ = files;
  configFiles_.insert(configFiles_.begin(), path_);
  // These are the paths of the config's input files: its images and its model.
  std::vector<ImagePath*> inputs = imagesOf(config_);
  inputs.push_back(&config_.meshFile);
  for (const ImagePath* image : inputs) {
    if (image->isFile()) files.emplace_back(image->path);
  }
  const auto before = std::exchange(referencedFiles_, {});
  for (const fs::path& file : files) {
    // Keep a file's old stamp, so that poll() still detects a change made just before this edit.
    const auto old = std::find_if(before.begin(), before.end(),
                                  [&](const auto& entry) { return entry.first == file; });
    referencedFiles_.emplace_back(file, old != before.end() ? old->second : os::stampOf(file));
  }
}

bool Document::mergeFromDisk() {
  stamp_ = os::stampOf(path_);
  // An empty stamp means that the file does not exist.
  const std::string diskText = stamp_ == os::FileStamp{} ? "" : readConfig(path_);
  fileProblem_.clear();
  if (diskText.empty() || diskText == savedText_) return false;
  for (Names* steps : {&undo_, &redo_}) {
    for (std::string& step : *steps) step = mergeConfigs(savedText_, step, diskText);
  }
  text_ = mergeConfigs(savedText_, text_, diskText);
  savedText_ = diskText;
  reparse();
  return true;
}

bool Document::poll() {
  bool hasChanged = false;
  for (auto& [file, stamp] : referencedFiles_) {
    const os::FileStamp now = os::stampOf(file);
    hasChanged |= std::exchange(stamp, now) != now;
  }
  if (hasChanged) {
    ++fileRevision_;
    reparse();
  }
  try {
    return os::stampOf(path_) != stamp_ && mergeFromDisk();
  } catch (const Error& error) {
    fileProblem_ = error.what();
    return false;
  }
}

void Document::save() {
  if (isReadOnly(path_)) throw inputError("not saved, because {} is read-only", path_.string());
  withErrorContext(
      "not saved, because the file on disk has changes that cannot be merged; fix that file first",
      [&] { mergeFromDisk(); });
  if (!problem_.empty())
    throw inputError("not saved, because the config cannot be baked: {}", problem_);
  // This refuses to write the config over one of the files that it names.
  ProtectedFiles protectedFiles;
  protectedFiles.addSources(filesNamedBy(config_));
  protectedFiles.write(path_, asBytes(text_));
  savedText_ = text_;
  hasUnsavedEdits_ = false;
}

}  // namespace feltbake
