#include "images/svg/css/style.hpp"

#include <cmath>

#include "base/portable_math.hpp"
#include "images/svg/css/color.hpp"
#include "images/svg/css/transform.hpp"

namespace feltbake::svg {
namespace {

constexpr int kDeepestVariable = 32;
constexpr int kMaxSubstitutions = 100'000;
constexpr std::size_t kLongestValue = 1 << 20;

enum class Type {
  paint,
  color,
  background,
  opacity,
  length,
  dashes,
  keyword,
  url,
  transform,
  text
};
enum Flags { kInherited = 1, kAttribute = 2 };

struct Property {
  Type type;
  int flags;
  std::string_view initial;
  std::string_view keywords = {};
};

const Property* findProperty(std::string_view name) {
  constexpr int kBoth = kInherited | kAttribute;
  static const auto kProperties = [] {
    const std::pair<std::string_view, Property> rows[] = {
        {"fill", {Type::paint, kBoth, "black"}},
        {"stroke", {Type::paint, kBoth, "none"}},
        {"color", {Type::color, kBoth, "black"}},
        {"stop-color flood-color", {Type::color, kAttribute, "black"}},
        {"lighting-color", {Type::color, kAttribute, "white"}},
        {"background-color", {Type::background, 0, "transparent"}},
        {"fill-opacity stroke-opacity", {Type::opacity, kBoth, "1"}},
        {"opacity stop-opacity flood-opacity", {Type::opacity, kAttribute, "1"}},
        {"stroke-width", {Type::length, kBoth, "1"}},
        {"stroke-dashoffset", {Type::length, kBoth, "0"}},
        {"stroke-miterlimit", {Type::length, kBoth, "4"}},
        {"stroke-dasharray", {Type::dashes, kBoth, "none"}},
        {"x y cx cy r rx ry width height", {Type::length, 0, ""}},
        {"d", {Type::text, 0, ""}},
        {"font-size", {Type::text, kAttribute, ""}},
        {"fill-rule clip-rule", {Type::keyword, kBoth, "nonzero", "evenodd"}},
        {"stroke-linecap", {Type::keyword, kBoth, "butt", "round square"}},
        {"stroke-linejoin", {Type::keyword, kBoth, "miter", "round bevel"}},
        {"paint-order", {Type::keyword, kBoth, "normal", "fill stroke markers"}},
        {"shape-rendering",
         {Type::keyword, kBoth, "auto", "optimizespeed crispedges geometricprecision"}},
        {"image-rendering",
         {Type::keyword, kBoth, "auto", "optimizespeed optimizequality pixelated crisp-edges"}},
        {"visibility", {Type::keyword, kBoth, "visible", "hidden collapse"}},
        {"color-interpolation", {Type::keyword, kBoth, "srgb", "auto linearrgb"}},
        {"color-interpolation-filters", {Type::keyword, kBoth, "linearrgb", "auto srgb"}},
        {"overflow", {Type::keyword, kAttribute, "", "visible auto hidden scroll clip"}},
        {"mask-type", {Type::keyword, kAttribute, "luminance", "alpha"}},
        {"vector-effect", {Type::keyword, kAttribute, "none", "non-scaling-stroke"}},
        {"isolation", {Type::keyword, 0, "auto", "isolate"}},
        {"mix-blend-mode",
         {Type::keyword, 0, "normal",
          "multiply screen overlay darken lighten color-dodge color-burn hard-light soft-light "
          "difference exclusion hue saturation color luminosity plus-lighter"}},
        {"transform-box",
         {Type::keyword, 0, "view-box", "fill-box content-box stroke-box border-box"}},
        {"marker-start marker-mid marker-end", {Type::url, kBoth, "none"}},
        {"clip-path mask", {Type::url, kAttribute, "none"}},
        {"filter", {Type::text, kAttribute, "none"}},
        {"display", {Type::text, kAttribute, "inline"}},
        {"transform", {Type::transform, 0, ""}},
        {"transform-origin", {Type::text, kAttribute, ""}},
        {"translate rotate scale", {Type::text, 0, "none"}}};
    std::map<std::string_view, Property> byName;
    for (const auto& [names, property] : rows) {
      for (const std::string_view each : splitOutside(names)) byName.emplace(each, property);
    }
    return byName;
  }();
  const auto found = kProperties.find(name);
  return found == kProperties.end() ? nullptr : &found->second;
}

using Value = std::optional<std::string>;

Value plainUrl(std::string_view text) {
  const std::optional<Call> call = callOf(text);
  if (!call || call->name != "url") return std::nullopt;
  return fmt::format("url({})", call->arguments);
}

Value plainPaint(std::string_view text) {
  std::string lower = lowerCase(text);
  if (isOneOf(lower, "none context-fill context-stroke")) return lower;
  std::string_view rest = text;
  const std::optional<Call> url = takeCall(rest);
  if (!url || url->name != "url") return plainColor(text);
  const Value fallback = rest.empty() || rest == "none" ? "none" : plainColor(rest);
  return fallback ? Value(fmt::format("url({}) {}", url->arguments, *fallback)) : std::nullopt;
}

Value plainBackground(std::string_view text) {
  Value color = "transparent";
  for (const std::string_view word : splitOutside(text, kSpacesAndCommas)) {
    if (const Value found = plainColor(word)) {
      color = found;
    } else if (const auto call = callOf(word)) {
      throw unsupported(fmt::format("a background of {}()", call->name));
    }
  }
  return color;
}

Value plainDashes(std::string_view text, double fontSize) {
  Names dashes;
  for (const std::string_view word : splitOutside(text, kSpacesAndCommas)) {
    const Value dash = plainLength(word, fontSize);
    if (!dash || dash->starts_with('-')) return std::nullopt;
    dashes.push_back(*dash);
  }
  return join(dashes, ",");
}

/// Nothing if a browser would ignore it.
Value plainValue(const std::string& name, const Property& property, std::string_view text,
                 double fontSize) {
  if (text.empty()) return std::nullopt;
  std::string lower = lowerCase(text);
  if (lower == property.initial) return lower;
  switch (property.type) {
    case Type::paint:
      return plainPaint(text);
    case Type::color:
      return plainColor(text);
    case Type::background:
      return plainBackground(text);
    case Type::opacity: {
      const std::optional<double> amount = amountOf(text);
      return amount ? Value(formatNumber(clamp01(*amount))) : std::nullopt;
    }
    case Type::length:
      if (text[0] == '-' && !isOneOf(name, "x y cx cy stroke-dashoffset")) return std::nullopt;
      return plainLength(text, fontSize);
    case Type::dashes:
      return plainDashes(text, fontSize);
    case Type::keyword:
      for (const std::string_view word : splitOutside(lower)) {
        if (!isOneOf(word, property.keywords)) return std::nullopt;
      }
      return lower;
    case Type::url:
      if (Value url = plainUrl(text)) return url;
      if (text.find('(') != std::string_view::npos || lower.ends_with("-box"))
        throw unsupported(fmt::format("{}: {}", name, text));
      return std::nullopt;
    case Type::transform:
      return isCssTransform(lower) ? Value(lower) : std::nullopt;
    default:
      return isOneOf(name, "d filter") ? std::string(text) : lower;
  }
}

}  // namespace

bool isPresentationAttribute(std::string_view name) {
  const Property* property = findProperty(name);
  return property != nullptr && (property->flags & kAttribute) != 0;
}

Style::Style(const Element& element, const Element* top, const Style* parent, StyleSheet& sheet)
    : parent_(parent), fontSize_(parent != nullptr ? parent->fontSize_ : kDefaultFontSize) {
  Declarations declarations = sheet.declarationsOf(element, top);
  resolveVariables(declarations);
  // The strongest that is valid wins. Ems need the font's size first.
  std::reverse(declarations.begin(), declarations.end());
  std::stable_partition(declarations.begin(), declarations.end(),
                        [](const Declaration& d) { return d.name == "font-size"; });
  const bool isRoot = element.parent == nullptr;
  std::set<std::string> others;
  for (Declaration& declaration : declarations) {
    if (isOneOf(declaration.name, "background background-color background-image")) {
      if (!isRoot) continue;
      declaration.name = "background-color";
    }
    try {
      if (findProperty(declaration.name) != nullptr) {
        apply(declaration);
      } else if (others.insert(declaration.name).second) {
        checkOther(declaration, isRoot, sheet);
      }
    } catch (const Error& error) {
      if (!refusal_) refusal_ = error;
    }
  }
}

void Style::apply(const Declaration& declaration) {
  const std::string& name = declaration.name;
  if (values_.contains(name)) return;
  const Property& property = *findProperty(name);
  const std::string text(trimSpaces(substitute(declaration.value, 0).value_or("unset")));
  std::string lower = lowerCase(text);
  const std::string_view inherited = parent_ != nullptr ? parent_->get(name) : property.initial;
  const std::string unset((property.flags & kInherited) != 0 ? inherited : property.initial);
  Value value;
  if (lower == "inherit" || (name == "color" && lower == "currentcolor")) {
    value = inherited;
  } else if (isOneOf(lower, "initial unset revert revert-layer")) {
    value = lower == "initial" ? std::string(property.initial) : unset;
  } else {
    value = plainValue(name, property, text, fontSize_);
    if (name == "font-size") {
      const bool isLength = text.find('(') == std::string::npos && !std::isnan(fontSize_);
      fontSize_ = (isLength ? lengthOf(text, fontSize_, fontSize_) : std::nullopt).value_or(NAN);
    }
    // What a variable spoils does not fall back on a weaker declaration.
    if (!value && text != declaration.value) value = unset;
  }
  if (value) values_[name] = *value;
}

/// Most properties that are not in the table are for text, for the pointer, or an editor's own.
void Style::checkOther(const Declaration& declaration, bool isRoot, const StyleSheet& sheet) const {
  const std::string& name = declaration.name;
  const bool isAnimation = isOneOf(name, "animation animation-name");
  const bool isEdge = isOneOf(name, "outline outline-width") ||
                      (isRoot && (name.starts_with("border") || name.starts_with("padding") ||
                                  name == "box-shadow"));
  if (!isAnimation && !isEdge &&
      !isOneOf(name, "all backdrop-filter mask-image mask-mode offset offset-path box-reflect"))
    return;
  const std::string value = substitute(declaration.value, 0).value_or("");
  for (const std::string_view word : splitOutside(value, kSpacesAndCommas)) {
    if (isAnimation && sheet.hasKeyframes(unquoted(word))) throw unsupported("a CSS animation");
    const bool shows = isEdge ? lengthOf(word, kDefaultFontSize, 1).value_or(0) > 0 &&
                                    value.find("none") == std::string::npos
                              : !isAnimation && !isOneOf(word, "none auto normal 0px match-source");
    if (shows) throw unsupported("the CSS property " + name);
  }
}

void Style::resolveVariables(const Declarations& declarations) {
  for (const Declaration& declaration : declarations) {
    if (declaration.name.starts_with("--") && !isOneOf(declaration.value, "inherit unset"))
      variables_[declaration.name] = declaration.value;
  }
  // Children inherit what a variable comes to here. "initial" is CSS's word for no value.
  for (auto& [name, value] : variables_) value = substitute(value, 0).value_or("initial");
}

const std::string* Style::findVariable(std::string_view name) const {
  for (const Style* style = this; style != nullptr; style = style->parent_) {
    if (const auto found = style->variables_.find(name); found != style->variables_.end())
      return found->second == "initial" ? nullptr : &found->second;
  }
  return nullptr;
}

/// Nothing if a variable has no value, or is made of itself.
std::optional<std::string> Style::substitute(std::string_view value, int depth) const {
  if (depth > kDeepestVariable) return std::nullopt;
  std::string result;
  for (std::size_t at = 0; (at = value.find("var(")) != std::string_view::npos;) {
    if (++substitutions_ > kMaxSubstitutions || result.size() > kLongestValue)
      throw overLimit(kLongestValue, "bytes in the value of a CSS variable");
    const std::size_t end = findOutside(value, ")", at + 4);
    const std::string_view arguments = value.substr(at + 4, end - at - 4);
    const std::size_t comma = findOutside(arguments, ",");
    const std::string* variable = findVariable(trimSpaces(arguments.substr(0, comma)));
    Value filled = variable != nullptr ? substitute(*variable, depth + 1) : std::nullopt;
    if (!filled && comma < arguments.size())
      filled = substitute(trimSpaces(arguments.substr(comma + 1)), depth + 1);
    if (!filled) return std::nullopt;
    result.append(value.substr(0, at)).append(*filled);
    value.remove_prefix(std::min(end + 1, value.size()));
  }
  return result.append(value);
}

std::string_view Style::get(std::string_view name) const {
  const Property& property = *findProperty(name);
  for (const Style* style = this; style != nullptr; style = style->parent_) {
    if (const auto found = style->values_.find(name); found != style->values_.end())
      return found->second;
    if ((property.flags & kInherited) == 0) break;
  }
  return property.initial;
}

bool Style::has(std::string_view name) const {
  return get(name) != findProperty(name)->initial;
}

void Style::checkDrawable() const {
  if (refusal_) throw Error(*refusal_);
  if (get("mix-blend-mode") == "plus-lighter") throw unsupported("mix-blend-mode: plus-lighter");
}

}  // namespace feltbake::svg
