#include "config/load.hpp"

#include <charconv>
#include <nlohmann/json.hpp>

#include "base/limits.hpp"
#include "base/resources.hpp"
#include "config/effort.hpp"
#include "config/parameters.hpp"

namespace feltbake {
namespace {

std::string_view presetText(const std::string& name) {
  return resource(presetResources(), fmt::format("configs/{}.json", name));
}

Names presetNames() {
  Names names;
  for (const Resource& file : presetResources()) {
    const fs::path path = file.path;
    // A file with two extensions, such as NAME.schema.json, is not a preset.
    if (path.extension() == ".json" && !path.stem().has_extension())
      names.push_back(path.stem().string());
  }
  return names;
}

Error wrongValue(const std::string& key, const Json& value, std::string_view allowed) {
  return inputError("{} is {}; it must be {}", key, quoteJson(value), allowed);
}

/// Returns the keys of `table`, and the names of the sections that contain them.
Names keysAndSections(const std::vector<Parameter>& table) {
  Names names;
  for (const Parameter& parameter : table) {
    const std::string& key = parameter.key;
    for (std::size_t dot = key.find('.'); dot != std::string::npos; dot = key.find('.', dot + 1)) {
      if (!contains(names, key.substr(0, dot))) names.push_back(key.substr(0, dot));
    }
    names.push_back(key);
  }
  return names;
}

/// Returns the known key that the user most likely meant by `key`.
std::string suggestKey(const std::string& key, const Names& known) {
  static const std::vector<std::pair<Names, std::string>> kSynonyms = {
      {{"preset", "base", "inherit", "inherits", "include"}, "extends"},
      {{"logo", "logos", "decal", "image", "images", "text", "print", "stamp"}, "decals"},
      {{"color", "colour", "ball.color", "ball.colour"}, "felt.color"},
      {{"comment", "note", "name"}, "description"},
      {{"file", "path", "src", "logo", "picture"}, "image"},
      {{"size", "scale"}, "widthMm"},
      {{"rotation", "rotate", "turn"}, "angleDeg"},
      {{"fontsize", "font-size", "capheight"}, "heightMm"},
      {{"curve", "bend", "arch"}, "arcDeg"},
      {{"spacing", "tracking", "kerning"}, "letterSpacing"},
      {{"alpha"}, "opacity"},
      {{"bold", "fontweight", "font-weight", "wght"}, "weight"},
      {{"tolerance", "fuzz", "threshold"}, "keyTolerance"},
  };
  for (const auto& [words, meant] : kSynonyms) {
    if (contains(words, lowerCase(key)) && contains(known, meant)) return meant;
  }
  return nearestName(key, known);
}

/// Converts "decals[0].image" to "decals.0.image".
std::string dotted(std::string key) {
  std::replace(key.begin(), key.end(), '[', '.');
  std::erase(key, ']');
  return key;
}

}  // namespace

/// One layer of settings (a file or a --set argument), which is applied on top of the config so
/// far. It is unrelated to the nap's layers.
class ConfigBuilder::Layer {
 public:
  Layer(ConfigBuilder& builder, fs::path folder) : builder_(builder), folder_(std::move(folder)) {}

  void applyObject(const Json& json) {
    if (!json.is_object()) throw wrongValue("the config", json, "an object, in { }");
    if (json.contains("extends")) extend(json["extends"]);
    for (const auto& item : json.items()) {
      if (item.key() != "extends") apply(item.key(), item.value());
    }
  }

  /// Applies a value that was typed on the command line. The text need not be JSON, so assignOne()
  /// interprets it once the key's type is known.
  void applyTyped(const std::string& key, const std::string& text) {
    typed_ = {key, text};
    const bool isSection = text.starts_with('{') || text.starts_with('[');
    const bool isJson = (isSection && !isParameter(key)) || Json::accept(text);
    applyObject({{key, isJson ? parseJson(asBytes(text)) : Json(text)}});
  }

 private:
  [[nodiscard]] bool isParameter(const std::string& key) const {
    const std::vector<Parameter> table = parametersOf(builder_.config_);
    return (key.starts_with("decals.") && split(key, '.').size() > 2) ||
           std::any_of(table.begin(), table.end(),
                       [&](const Parameter& p) { return p.key == key; });
  }

  void apply(const std::string& key, const Json& value) {
    if (key == "$schema" || key == "description") {
      if (!value.is_string()) throw wrongValue(key, value, "a string");
    } else if (key == "decals") {
      replaceDecals(value);
    } else if (key.starts_with("decals.")) {
      editDecal(key, value);
    } else {
      assign(parametersOf(builder_.config_), "", key, value);
    }
  }

  void extend(const Json& base) {
    if (!base.is_string()) throw wrongValue("extends", base, "a preset's name or a path");
    const std::string name = base;
    const bool isPath = name.find_first_of("./\\") != std::string::npos ||
                        (!contains(presetNames(), name) && builder_.disk_.isFile(folder_ / name));
    withErrorContext("extends", [&] {
      if (isPath) return builder_.applyFile(builder_.disk_.resolve(folder_, name));
      builder_.applyPreset(name);
    });
  }

  void replaceDecals(const Json& list) {
    if (!list.is_array()) throw wrongValue("decals", list, "a list of objects, in [ ]");
    builder_.config_.decals.clear();
    builder_.decalsWithContentKey_.clear();
    for (std::size_t i = 0; i < list.size(); ++i) editDecal(fmt::format("decals.{}", i), list[i]);
  }

  /// `key` is "decals.N" or "decals.N.NAME". N may be one past the last decal, which adds a new
  /// one.
  void editDecal(const std::string& key, const Json& value) {
    std::vector<Decal>& decals = builder_.config_.decals;
    const std::string number = split(key, '.')[1];
    std::size_t index = 0;
    const auto parsed = std::from_chars(number.data(), number.data() + number.size(), index);
    if (parsed.ec != std::errc() || *parsed.ptr != '\0' || index > decals.size()) {
      throw inputError("{}: a decal's number must be from 0 to {}", key, decals.size());
    }
    if (index >= limits::kDecals)
      throw inputError("decals: more than the limit of {}", limits::kDecals);
    if (index == decals.size()) decals.emplace_back();
    const std::string prefix = "decals." + number + ".";
    for (const char* name : {"image", "text"}) {
      if (key == prefix + name || value.contains(name))
        builder_.decalsWithContentKey_.insert(index);
    }
    const std::vector<Parameter> table = parametersOf(decals[index]);
    if (key.starts_with(prefix)) return assign(table, prefix, key.substr(prefix.size()), value);
    if (!value.is_object()) throw wrongValue(key, value, "an object, in { }");
    for (const auto& item : value.items()) assign(table, prefix, item.key(), item.value());
  }

  /// Sets `key`, which is either a parameter of `table` or a section whose keys `value` holds.
  /// `prefix` is "decals.N." for a decal's table and is otherwise empty.
  void assign(const std::vector<Parameter>& table, const std::string& prefix,
              const std::string& key, const Json& value) {
    for (const Parameter& parameter : table) {
      if (parameter.key == key) return assignOne(parameter, prefix + key, value);
    }
    Names known = keysAndSections(table);
    if (!contains(known, key)) {
      if (prefix.empty())
        known.insert(known.end(), {"extends", "decals", "description", "$schema"});
      throw inputError("unknown key {}; the nearest is \"{}{}\"", quoteJson(prefix + key), prefix,
                       suggestKey(key, known));
    }
    if (!value.is_object()) throw wrongValue(prefix + key, value, "an object, in { }");
    for (const auto& item : value.items())
      assign(table, prefix, key + "." + item.key(), item.value());
  }

  void assignOne(const Parameter& parameter, const std::string& key, const Json& given) {
    const Json value =
        key == typed_.first ? parseCommandLineValue(parameter, typed_.second) : given;
    // A key can be given in both dotted and nested form, which the JSON parser cannot detect.
    if (contains(assigned_, key))
      throw inputError("duplicate key \"{}\"; a key may appear once", key);
    assigned_.push_back(key);
    if (!assignValue(parameter, value)) throw wrongValue(key, value, describeAllowed(parameter));
    if (ImagePath* const* image = std::get_if<ImagePath*>(&parameter.value)) {
      std::string& path = (*image)->path;
      if ((*image)->isFile())
        path =
            withErrorContext(key, [&] { return builder_.disk_.resolve(folder_, path); }).string();
    }
  }

  ConfigBuilder& builder_;
  fs::path folder_;  ///< The folder to which this layer's paths are relative.
  Names assigned_;   ///< The keys that this layer has set so far.
  std::pair<std::string, std::string> typed_;  ///< The key and raw text of a --set argument.
};

const ConfigFiles& ConfigFiles::none() {
  static const ConfigFiles files;
  return files;
}

std::vector<Preset> presets() {
  std::vector<Preset> all;
  for (const std::string& name : presetNames()) {
    all.push_back({name, parseJson(asBytes(presetText(name))).at("description")});
  }
  return all;
}

Config withoutBlankDecals(Config config) {
  std::vector<Decal>& decals = config.decals;
  decals.erase(std::remove_if(decals.begin(), decals.end(), std::mem_fn(&Decal::isBlank)),
               decals.end());
  return config;
}

void ConfigBuilder::applyPreset(const std::string& name) {
  const Names names = presetNames();
  if (!contains(names, lowerCase(name))) {
    throw inputError("no preset is called {}; the nearest is \"{}\", of {}", quoteJson(name),
                     nearestName(name, names), join(names));
  }
  applyText(asBytes(presetText(lowerCase(name))), "preset " + name, "");
}

void ConfigBuilder::applyFile(const fs::path& path) {
  files_.push_back(path);
  // `chain_` holds the files whose `extends` led here, and `disk_` gives access to files.
  for (const fs::path& outer : chain_) {
    if (disk_.isSame(outer, path)) {
      throw inputError("a cycle leads back to {}; a config cannot extend itself", outer.string());
    }
  }
  if (chain_.size() >= limits::kExtendsDepth) {
    throw inputError("more than the limit of {} configs extend one another", limits::kExtendsDepth);
  }
  const Bytes text = disk_.read(path);
  chain_.push_back(path);
  applyText(text, path.string(), path.parent_path());
  chain_.pop_back();
}

void ConfigBuilder::applyText(ByteView text, const std::string& origin, const fs::path& folder) {
  withErrorContext(origin, [&] {
    const Json json = parseJson(text);
    const bool isManifest = json.contains("formatVersion") && json.contains("config");
    Layer(*this, folder).applyObject(isManifest ? json["config"] : json);
  });
}

void ConfigBuilder::applySetting(const std::string& setting) {
  withErrorContext("--set", [&] {
    const std::size_t equals = setting.find('=');
    if (equals == std::string::npos) throw inputError("\"{}\" is not KEY=VALUE", setting);
    Layer(*this, "").applyTyped(dotted(std::string(trimSpaces(setting.substr(0, equals)))),
                                setting.substr(equals + 1));
  });
}

Config ConfigBuilder::build() const {
  for (std::size_t i = 0; i < config_.decals.size(); ++i) {
    const Decal& decal = config_.decals[i];
    if (!decalsWithContentKey_.contains(i))
      throw inputError("decals.{}.image is missing; a decal needs an image or text", i);
    if (decal.isBlank()) continue;
    if (!decal.image.path.empty() && !decal.text.empty())
      throw inputError("decals.{} has both an image and text; use a separate decal for each", i);
    if (decal.text.empty() && (decal.arcDeg != 0 || decal.letterSpacing != 0)) {
      throw inputError("decals.{}.{} is for text, and this decal is an image; set it to 0", i,
                       decal.arcDeg != 0 ? "arcDeg" : "letterSpacing");
    }
  }
  checkNapEffort(config_.nap);
  return withoutBlankDecals(config_);
}

}  // namespace feltbake
