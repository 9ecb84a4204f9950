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
constexpr std::size_t kMaxSteps = 500;

std::optional<Json> valueInTable(const std::vector<Parameter>& table, const std::string& key) {
  for (const Parameter& parameter : table) {
    if (parameter.key == key) return std::optional<Json>(std::in_place, valueOf(parameter));
  }
  return std::nullopt;
}

std::string readConfig(const fs::path& path) {
  const Bytes bytes = readFile(path, limits::kJsonBytes);
  return concerning(path.string(), [&] {
    const std::string text = decodeText(bytes);
    if (trimSpaces(text).empty()) return std::string();
    const Json json = parseJson(bytes);
    if (!json.is_object()) throw inputError("a config is an object, in {{ }}");
    if (json.contains("formatVersion")) {
      throw inputError(
          "this is a bake's manifest; edit a config that has \"extends\": and the manifest's path");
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

Document::Document(fs::path path) : path_(std::move(path)), text_(kNewConfig), saved_(kNewConfig) {
  if (fs::is_directory(path_))
    throw inputError("{} is a folder; --edit takes a config, such as my.json", path_.string());
  if (!readFile()) evaluate();
  if (!isReadable_) throw inputError("{}", problem_);
}

std::string Document::nameFor(const std::string& file) const {
  if (!ImagePath{file}.isFile()) return file;
  // With links resolved, since ".." goes up from where a link leads.
  std::error_code unknown;
  const fs::path whole = fs::absolute(file);
  const fs::path folder = fs::weakly_canonical(whole.parent_path(), unknown);
  const std::string near =
      (folder / whole.filename())
          .lexically_proximate(fs::weakly_canonical(fs::absolute(path_).parent_path(), unknown));
  if (folder.empty() || near.starts_with("../../")) return whole;
  return near.starts_with('~') || near.starts_with(kBuiltinPrefix) ? "./" + near : near;
}

void Document::set(const std::string& key, const Json& value) {
  const bool isDecals = key.starts_with("decals.");
  const std::string text = isDecals ? withOwnDecals() : text_;
  Decal plain;
  const std::optional<Json> inherited =
      isDecals ? valueInTable(parametersOf(plain), split(key, '.').back()) : valueIn(preset_, key);
  const bool isNeeded = !inherited || *inherited != value || hasKey(saved_, key);
  change(isNeeded ? withValue(text, key, value) : withoutKey(text, key));
}

Json Document::spellDecal(Decal decal) const {
  for (ImagePath* file : {&decal.image, &decal.font}) file->path = nameFor(file->path);
  return shortDecal(decal);
}

/// The text with one plain list of its decals, even if it had inherited them or dotted their keys.
std::string Document::withOwnDecals() const {
  std::string text = text_;
  const Json root = parseJson(asBytes(text_));
  bool isPlain = root.contains("decals") && root["decals"].is_array();
  Json rest = Json::object();
  for (const auto& item : root.items()) {
    if (item.key().starts_with("decals.")) rest[item.key()] = item.value();
  }
  if (isPlain && rest.empty()) return text;
  for (const auto& item : rest.items()) {
    while (parseJson(asBytes(text)).contains(item.key())) text = withoutKey(text, item.key());
  }
  Json list = Json::array();
  for (const Decal& decal : config_.decals) list.push_back(spellDecal(decal));
  return withValue(text, "decals", list);
}

void Document::addDecal(const Decal& decal) {
  if (config_.decals.size() >= limits::kDecals)
    throw inputError("a ball takes at most {} decals", limits::kDecals);
  const std::string text = withOwnDecals();
  const std::size_t count = parseJson(asBytes(text))["decals"].size();
  change(withValue(text, fmt::format("decals.{}", count), spellDecal(decal)));
}

void Document::removeDecal(std::size_t index) {
  const std::string text = withoutKey(withOwnDecals(), fmt::format("decals.{}", index));
  const bool isNeeded =
      config_.decals.size() > 1 || !preset_.decals.empty() || hasKey(saved_, "decals");
  change(isNeeded ? text : withoutKey(text, "decals"));
}

void Document::setPreset(const std::string& name) {
  ConfigBuilder builder;
  builder.applyPreset(name);
  const Config next = builder.build();
  std::string text = withValue(text_, "extends", name);
  for (const auto& [key, written] : writtenValues(text_)) {
    const std::optional<Json> value = valueIn(next, key);
    if (!value || key.starts_with("decals") || value == valueIn(config_, key)) continue;
    // A key that only repeats the old preset is no choice of the user's.
    if (value == valueIn({}, key) && valueIn(config_, key) != valueIn(preset_, key)) continue;
    text = hasKey(saved_, key) ? withValue(text, key, *value) : withoutKey(text, key);
  }
  if (config_.decals.empty() && !next.decals.empty()) text = withoutKey(text, "decals");
  change(text);
}

void Document::change(std::string text) {
  if (text == text_) return;
  if (!std::exchange(isInStep_, true)) undo_.push_back(text_);
  if (undo_.size() > kMaxSteps) undo_.erase(undo_.begin());
  redo_.clear();
  text_ = std::move(text);
  evaluate();
}

void Document::travel(Names& from, Names& to) {
  endStep();
  if (from.empty()) return;
  to.push_back(std::exchange(text_, from.back()));
  from.pop_back();
  evaluate();
}

void Document::evaluate() {
  ++revision_;
  hasUnsavedEdits_ = writtenValues(text_) != writtenValues(saved_);
  problem_.clear();
  ConfigBuilder builder(diskFiles());
  try {
    builder.applyText(asBytes(text_), path_.string(), path_.parent_path());
    config_ = builder.unchecked();
    const Json base = parseJson(asBytes(text_)).value("extends", Json("tennis"));
    ConfigBuilder parent(diskFiles());
    parent.applyText(asBytes(Json::object({{"extends", base}}).dump()), path_.string(),
                     path_.parent_path());
    preset_ = parent.unchecked();
    presetName_ = base;
    isReadable_ = true;
    static_cast<void>(builder.build());
  } catch (const Error& error) {
    problem_ = error.what();
  }
  std::vector<fs::path> files = builder.files();
  configFiles_ = files;
  configFiles_.insert(configFiles_.begin(), path_);
  std::vector<ImagePath*> inputs = imagesOf(config_);
  inputs.push_back(&config_.meshFile);
  for (const ImagePath* image : inputs) {
    if (image->isFile()) files.emplace_back(image->path);
  }
  const auto before = std::exchange(named_, {});
  for (const fs::path& file : files) {
    // An old stamp stays, so that a change just before an edit is still seen.
    const auto old = std::find_if(before.begin(), before.end(),
                                  [&](const auto& entry) { return entry.first == file; });
    named_.emplace_back(file, old != before.end() ? old->second : stampOf(file));
  }
}

/// False if the file is as it was, or is missing or empty.
bool Document::readFile() {
  stamp_ = stampOf(path_);
  const std::string found = stamp_ == FileStamp{} ? "" : readConfig(path_);
  fileProblem_.clear();
  if (found.empty() || found == saved_) return false;
  for (Names* steps : {&undo_, &redo_}) {
    for (std::string& step : *steps) step = mergeConfigs(saved_, step, found);
  }
  text_ = mergeConfigs(saved_, text_, found);
  saved_ = found;
  evaluate();
  return true;
}

bool Document::poll() {
  bool hasChanged = false;
  for (auto& [file, stamp] : named_) {
    const FileStamp now = stampOf(file);
    hasChanged |= std::exchange(stamp, now) != now;
  }
  if (hasChanged) {
    ++fileRevision_;
    evaluate();
  }
  try {
    return stampOf(path_) != stamp_ && readFile();
  } catch (const Error& error) {
    fileProblem_ = error.what();
    return false;
  }
}

void Document::save() {
  if (isReadOnly(path_)) throw inputError("not saved, as {} is read-only", path_.string());
  concerning("not saved, as that would lose what is in the file; mend it first",
             [&] { readFile(); });
  if (!problem_.empty()) throw inputError("not saved, as it would not bake: {}", problem_);
  ProtectedFiles protectedFiles;
  protectedFiles.addSources(filesNamedBy(config_));
  protectedFiles.write(path_, asBytes(text_));
  saved_ = text_;
  hasUnsavedEdits_ = false;
}

}  // namespace feltbake
