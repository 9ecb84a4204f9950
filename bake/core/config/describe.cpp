#include "config/describe.hpp"

#include <nlohmann/json.hpp>

#include "base/limits.hpp"
#include "config/parameters.hpp"

namespace feltbake {
namespace {

/// Returns the parameters' current values, nesting each dotted key such as "felt.color".
Json toJson(const std::vector<Parameter>& table) {
  Json json;
  for (const Parameter& parameter : table) {
    Json* node = &json;
    for (const std::string& step : split(parameter.key, '.')) node = &(*node)[step];
    *node = valueOf(parameter);
  }
  return json;
}

Json numberSchema(const Parameter& parameter) {
  const bool isReal = std::holds_alternative<double*>(parameter.value);
  const auto bound = [&](double value) {
    return isReal ? Json(value) : Json(static_cast<std::int64_t>(value));
  };
  Json schema = {{"type", isReal ? "number" : "integer"},
                 {"minimum", bound(parameter.low)},
                 {"maximum", bound(parameter.high)}};
  if (parameter.isTextureWidth) schema["multipleOf"] = 2;
  if (parameter.mayBeZero) return {{"anyOf", Json::array({{{"const", 0}}, schema})}};
  return schema;
}

Json valueSchema(const Parameter& parameter) {
  if (!parameter.choices.empty()) return {{"enum", parameter.choices}};
  if (std::holds_alternative<ImagePath*>(parameter.value)) {
    return {{"type", Json::array({"string", "null"})}};
  }
  if (std::holds_alternative<std::string*>(parameter.value)) return {{"type", "string"}};
  if (std::holds_alternative<bool*>(parameter.value)) return {{"type", "boolean"}};
  if (std::holds_alternative<Names*>(parameter.value))
    return {{"type", Json::array({"array", "string"})}, {"items", {{"type", "string"}}}};
  // Only numbers and triples remain. SrgbColor also stores a direction vector, for which isColor()
  // is false.
  const bool isOptional = std::holds_alternative<std::optional<SrgbColor>*>(parameter.value);
  if (!isOptional && !std::holds_alternative<SrgbColor*>(parameter.value))
    return numberSchema(parameter);
  const Json high = parameter.isColor() ? Json(255) : Json(parameter.high);
  Json schema = {{"type", "array"},
                 {"items", {{"type", "number"}, {"minimum", parameter.low}, {"maximum", high}}},
                 {"minItems", 3},
                 {"maxItems", 3}};
  if (!parameter.isColor()) return schema;
  schema["type"] = Json::array({"string", "array"});
  if (isOptional) schema["type"].push_back("null");
  // The pattern accepts hexadecimal with an optional opaque alpha, rgb(...), or a CSS name.
  schema["pattern"] =
      R"(^(#?([0-9a-fA-F]{3}[fF]?|[0-9a-fA-F]{6}([fF]{2})?)|rgba?\(.*\)|[a-zA-Z ]+)$)";
  return schema;
}

Json tableSchema(const std::vector<Parameter>& table) {
  Json root;
  for (const Parameter& parameter : table) {
    Json* node = &root;
    for (const std::string& step : split(parameter.key, '.')) {
      (*node)["type"] = "object";
      (*node)["additionalProperties"] = false;
      node = &(*node)["properties"][step];
    }
    *node = {{"description", parameter.help}, {"default", valueOf(parameter)}};
    node->update(valueSchema(parameter));
  }
  return root;
}

/// Formats every key, including the decals' keys. The four arguments of `line` are the key, its
/// default, its allowed values and its help text.
std::string listKeys(
    fmt::format_string<std::string, std::string, std::string, const std::string&> line) {
  Config config;
  Decal decal;
  std::string text;
  const auto add = [&](const std::string& prefix, const std::vector<Parameter>& table) {
    for (const Parameter& p : table) {
      text += fmt::format(line, prefix + p.key, quoteJson(valueOf(p)), describeAllowed(p), p.help);
    }
  };
  add("", parametersOf(config));
  add("decals.N.", parametersOf(decal));
  return text;
}

}  // namespace

std::string formatConfig(Config config, std::string_view schema) {
  Json json = Json::object();
  if (!schema.empty()) json["$schema"] = schema;
  json.update(toJson(parametersOf(config)));
  json["decals"] = Json::array();
  for (Decal& decal : config.decals) json["decals"].push_back(toJson(parametersOf(decal)));
  return formatJson(json);
}

Json decalToMinimalJson(Decal decal) {
  Decal defaultDecal;
  const std::vector<Parameter> defaults = parametersOf(defaultDecal);
  Json json = Json::object();
  for (std::size_t i = 0; const Parameter& parameter : parametersOf(decal)) {
    if (valueOf(parameter) != valueOf(defaults[i++])) json[parameter.key] = valueOf(parameter);
  }
  return json;
}

std::string formatStarter(const std::string& preset, Config config, std::string_view schema) {
  const Names keys = {"seed", "felt.color", "strays.fuzz", "wear.amount"};
  std::vector<Parameter> table = parametersOf(config);
  std::erase_if(table, [&](const Parameter& parameter) { return !contains(keys, parameter.key); });
  Json json = {{"$schema", schema}, {"extends", preset}};
  json.update(toJson(table));
  json["decals"] = Json::array();
  for (const Decal& decal : config.decals) json["decals"].push_back(decalToMinimalJson(decal));
  return formatJson(json);
}

std::string configSchema() {
  Config config;
  Decal decal;
  Json item = tableSchema(parametersOf(decal));
  item["anyOf"] =
      Json::array({{{"required", Json::array({"image"})}}, {{"required", Json::array({"text"})}}});
  Json schema = {{"$schema", "http://json-schema.org/draft-07/schema#"},
                 {"title", "feltbake config"},
                 {"allowComments", true},
                 {"allowTrailingCommas", true}};
  schema.update(tableSchema(parametersOf(config)));
  schema["properties"].update({
      {"decals",
       {{"description", "Images and text printed on the felt"},
        {"type", "array"},
        {"maxItems", limits::kDecals},
        {"items", item}}},
      {"extends",
       {{"description",
         "The config to inherit from: a preset's name, or a path relative to this file"},
        {"type", "string"}}},
      {"description", {{"description", "A note, which the baker ignores"}, {"type", "string"}}},
      {"$schema", {{"type", "string"}}},
  });
  return formatJson(schema);
}

std::string configHelp() {
  return listKeys("  {} = {}  ({})\n      {}\n");
}

std::string configReference() {
  return "| Key | Default | Allowed | Meaning |\n|---|---|---|---|\n" +
         listKeys("| `{}` | `{}` | {} | {} |\n");
}

}  // namespace feltbake
