// Computes an SVG element's CSS properties, in forms that librsvg, the library that draws the SVG,
// reads correctly. `referencedByUse` is the element that an enclosing <use> instantiates.
#include "images/svg/css/style.hpp"

#include <cmath>

#include "base/portable_math.hpp"
#include "images/svg/css/color.hpp"
#include "images/svg/css/transform.hpp"

namespace feltbake::svg {
namespace {

constexpr int kMaxVariableDepth = 32;
constexpr int kMaxSubstitutions = 100'000;
constexpr std::size_t kMaxValueBytes = 1 << 20;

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
/// `kAttribute` means that the property can also be set by a presentation attribute. A `kCssOnly`
/// property is neither inherited nor read from such an attribute.
enum Flags { kCssOnly = 0, kInherited = 1, kAttribute = 2 };

struct Property {
  Type type;
  int flags;
  std::string_view initial;
  std::string_view keywords = {};  ///< The other valid keywords, separated by spaces.
};

/// Returns the description of a supported property, or null for any other.
const Property* findProperty(std::string_view name) {
  constexpr int kInheritedAttribute = kInherited | kAttribute;
  static const auto kProperties = [] {
    const std::pair<std::string_view, Property> rows[] = {
        {"fill", {Type::paint, kInheritedAttribute, "black"}},
        {"stroke", {Type::paint, kInheritedAttribute, "none"}},
        {"color", {Type::color, kInheritedAttribute, "black"}},
        {"stop-color flood-color", {Type::color, kAttribute, "black"}},
        {"lighting-color", {Type::color, kAttribute, "white"}},
        {"background-color", {Type::background, kCssOnly, "transparent"}},
        {"fill-opacity stroke-opacity", {Type::opacity, kInheritedAttribute, "1"}},
        {"opacity stop-opacity flood-opacity", {Type::opacity, kAttribute, "1"}},
        {"stroke-width", {Type::length, kInheritedAttribute, "1"}},
        {"stroke-dashoffset", {Type::length, kInheritedAttribute, "0"}},
        {"stroke-miterlimit", {Type::length, kInheritedAttribute, "4"}},
        {"stroke-dasharray", {Type::dashes, kInheritedAttribute, "none"}},
        {"x y cx cy r rx ry width height", {Type::length, kCssOnly, ""}},
        {"d", {Type::text, kCssOnly, ""}},
        {"font-size", {Type::text, kAttribute, ""}},
        {"fill-rule clip-rule", {Type::keyword, kInheritedAttribute, "nonzero", "evenodd"}},
        {"stroke-linecap", {Type::keyword, kInheritedAttribute, "butt", "round square"}},
        {"stroke-linejoin", {Type::keyword, kInheritedAttribute, "miter", "round bevel"}},
        {"paint-order", {Type::keyword, kInheritedAttribute, "normal", "fill stroke markers"}},
        {"shape-rendering",
         {Type::keyword, kInheritedAttribute, "auto",
          "optimizespeed crispedges geometricprecision"}},
        {"image-rendering",
         {Type::keyword, kInheritedAttribute, "auto",
          "optimizespeed optimizequality pixelated crisp-edges"}},
        {"visibility", {Type::keyword, kInheritedAttribute, "visible", "hidden collapse"}},
        {"color-interpolation", {Type::keyword, kInheritedAttribute, "srgb", "auto linearrgb"}},
        {"color-interpolation-filters",
         {Type::keyword, kInheritedAttribute, "linearrgb", "auto srgb"}},
        {"overflow", {Type::keyword, kAttribute, "", "visible auto hidden scroll clip"}},
        {"mask-type", {Type::keyword, kAttribute, "luminance", "alpha"}},
        {"vector-effect", {Type::keyword, kAttribute, "none", "non-scaling-stroke"}},
        {"isolation", {Type::keyword, kCssOnly, "auto", "isolate"}},
        {"mix-blend-mode",
         {Type::keyword, kCssOnly, "normal",
          "multiply screen overlay darken lighten color-dodge color-burn hard-light soft-light "
          "difference exclusion hue saturation color luminosity plus-lighter"}},
        {"transform-box",
         {Type::keyword, kCssOnly, "view-box", "fill-box content-box stroke-box border-box"}},
        {"marker-start marker-mid marker-end", {Type::url, kInheritedAttribute, "none"}},
        {"clip-path mask", {Type::url, kAttribute, "none"}},
        {"filter", {Type::text, kAttribute, "none"}},
        {"display", {Type::text, kAttribute, "inline"}},
        {"transform", {Type::transform, kCssOnly, ""}},
        {"transform-origin", {Type::text, kAttribute, ""}},
        {"translate rotate scale", {Type::text, kCssOnly, "none"}}};
    std::map<std::string_view, Property> byName;
    for (const auto& [names, property] : rows) {
      for (const std::string_view propertyName : splitTopLevel(names))
        byName.emplace(propertyName, property);
    }
    return byName;
  }();
  const auto found = kProperties.find(name);
  return found == kProperties.end() ? nullptr : &found->second;
}

/// A property's normalised text, or nullopt if the declaration is invalid.
using Value = std::optional<std::string>;

Value normaliseUrl(std::string_view text) {
  const std::optional<Call> call = parseCall(text);
  if (!call || call->name != "url") return std::nullopt;
  return fmt::format("url({})", call->arguments);
}

Value normalisePaint(std::string_view text) {
  std::string lower = lowerCase(text);
  if (isOneOf(lower, "none context-fill context-stroke")) return lower;
  std::string_view rest = text;
  const std::optional<Call> url = takeCall(rest);
  if (!url || url->name != "url") return normaliseColor(text);
  const Value fallback = rest.empty() || rest == "none" ? "none" : normaliseColor(rest);
  return fallback ? Value(fmt::format("url({}) {}", url->arguments, *fallback)) : std::nullopt;
}

Value normaliseBackground(std::string_view text) {
  Value color = "transparent";
  for (const std::string_view word : splitTopLevel(text, kSpacesAndCommas)) {
    if (const Value found = normaliseColor(word)) {
      color = found;
    } else if (const auto call = parseCall(word)) {
      throw unsupported(fmt::format("a background of {}()", call->name));
    }
  }
  return color;
}

Value normaliseDashes(std::string_view text, double fontSize) {
  Names dashes;
  for (const std::string_view word : splitTopLevel(text, kSpacesAndCommas)) {
    const Value dash = normaliseLength(word, fontSize);
    if (!dash || dash->starts_with('-')) return std::nullopt;
    dashes.push_back(*dash);
  }
  return join(dashes, ",");
}

/// Returns the value in a form that librsvg reads correctly, or nullopt if a browser would ignore
/// the declaration as invalid.
Value normaliseValue(const std::string& name, const Property& property, std::string_view text,
                     double fontSize) {
  if (text.empty()) return std::nullopt;
  std::string lower = lowerCase(text);
  if (lower == property.initial) return lower;
  switch (property.type) {
    case Type::paint:
      return normalisePaint(text);
    case Type::color:
      return normaliseColor(text);
    case Type::background:
      return normaliseBackground(text);
    case Type::opacity: {
      const std::optional<double> amount = parseNumberOrPercent(text);
      return amount ? Value(formatNumber(clamp01(*amount))) : std::nullopt;
    }
    case Type::length:
      if (text[0] == '-' && !isOneOf(name, "x y cx cy stroke-dashoffset")) return std::nullopt;
      return normaliseLength(text, fontSize);
    case Type::dashes:
      return normaliseDashes(text, fontSize);
    case Type::keyword:
      for (const std::string_view word : splitTopLevel(lower)) {
        if (!isOneOf(word, property.keywords)) return std::nullopt;
      }
      return lower;
    case Type::url:
      if (Value url = normaliseUrl(text)) return url;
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

Style::Style(const Element& element, const Element* referencedByUse, const Style* parent,
             StyleSheet& sheet)
    : parent_(parent), fontSize_(parent != nullptr ? parent->fontSize_ : kDefaultFontSize) {
  Declarations declarations = sheet.declarationsOf(element, referencedByUse);
  resolveVariables(declarations);
  // The valid declaration with the highest priority wins, so that one is tried first. `font-size`
  // comes before all others, because em units depend on it.
  std::reverse(declarations.begin(), declarations.end());
  std::stable_partition(declarations.begin(), declarations.end(),
                        [](const Declaration& d) { return d.name == "font-size"; });
  const bool isRoot = element.parent == nullptr;
  std::set<std::string> checkedNames;
  for (Declaration& declaration : declarations) {
    if (isOneOf(declaration.name, "background background-color background-image")) {
      // Browsers paint a background only on the root element.
      if (!isRoot) continue;
      declaration.name = "background-color";
    }
    try {
      if (findProperty(declaration.name) != nullptr) {
        apply(declaration);
      } else if (checkedNames.insert(declaration.name).second) {
        checkUnlistedProperty(declaration, isRoot, sheet);
      }
    } catch (const Error& error) {
      // checkDrawable() throws the error later, and only if the element turns out to be visible.
      if (!deferredError_) deferredError_ = error;
    }
  }
}

/// Sets a property from `declaration`, unless it is already set or the value is invalid.
void Style::apply(const Declaration& declaration) {
  const std::string& name = declaration.name;
  if (values_.contains(name)) return;
  const Property& property = *findProperty(name);
  const std::string text(trimSpaces(substitute(declaration.value, /*depth=*/0).value_or("unset")));
  std::string lower = lowerCase(text);
  const std::string_view inherited = parent_ != nullptr ? parent_->get(name) : property.initial;
  // This is the value that CSS's keyword "unset" stands for.
  const std::string unset((property.flags & kInherited) != 0 ? inherited : property.initial);
  Value value;
  if (lower == "inherit" || (name == "color" && lower == "currentcolor")) {
    value = inherited;
  } else if (isOneOf(lower, "initial unset revert revert-layer")) {
    value = lower == "initial" ? std::string(property.initial) : unset;
  } else {
    value = normaliseValue(name, property, text, fontSize_);
    if (name == "font-size") {
      const bool isLength = text.find('(') == std::string::npos && !std::isnan(fontSize_);
      fontSize_ = (isLength ? parseLength(text, fontSize_, fontSize_) : std::nullopt).value_or(NAN);
    }
    // If a value is invalid after var() substitution, CSS treats it as "unset" and does not fall
    // back to a lower-priority declaration.
    if (!value && text != declaration.value) value = unset;
  }
  if (value) values_[name] = *value;
}

/// Throws if a property that is not in the table would visibly change the image. Most such
/// properties are harmless, because they concern text, the mouse pointer or an editor.
void Style::checkUnlistedProperty(const Declaration& declaration, bool isRoot,
                                  const StyleSheet& sheet) const {
  const std::string& name = declaration.name;
  const bool isAnimation = isOneOf(name, "animation animation-name");
  const bool isBoxDecoration = isOneOf(name, "outline outline-width") ||
                               (isRoot && (name.starts_with("border") ||
                                           name.starts_with("padding") || name == "box-shadow"));
  if (!isAnimation && !isBoxDecoration &&
      !isOneOf(name, "all backdrop-filter mask-image mask-mode offset offset-path box-reflect"))
    return;
  const std::string value = substitute(declaration.value, /*depth=*/0).value_or("");
  for (const std::string_view word : splitTopLevel(value, kSpacesAndCommas)) {
    if (isAnimation && sheet.hasKeyframes(unquoted(word))) throw unsupported("a CSS animation");
    const bool isVisible =
        isBoxDecoration ? parseLength(word, kDefaultFontSize, /*percentBase=*/1).value_or(0) > 0 &&
                              value.find("none") == std::string::npos
                        : !isAnimation && !isOneOf(word, "none auto normal 0px match-source");
    if (isVisible) throw unsupported("the CSS property " + name);
  }
}

void Style::resolveVariables(const Declarations& declarations) {
  for (const Declaration& declaration : declarations) {
    if (declaration.name.starts_with("--") && !isOneOf(declaration.value, "inherit unset"))
      variables_[declaration.name] = declaration.value;
  }
  // Variables are substituted here, because children inherit the computed value. In CSS, "initial"
  // means that a variable has no value.
  for (auto& [name, value] : variables_) value = substitute(value, /*depth=*/0).value_or("initial");
}

const std::string* Style::findVariable(std::string_view name) const {
  for (const Style* style = this; style != nullptr; style = style->parent_) {
    if (const auto found = style->variables_.find(name); found != style->variables_.end())
      return found->second == "initial" ? nullptr : &found->second;
  }
  return nullptr;
}

/// Replaces each var() in `value`. Returns nullopt if a variable without a fallback is undefined or
/// circular.
std::optional<std::string> Style::substitute(std::string_view value, int depth) const {
  if (depth > kMaxVariableDepth) return std::nullopt;
  std::string result;
  for (std::size_t at = 0; (at = value.find("var(")) != std::string_view::npos;) {
    if (++substitutions_ > kMaxSubstitutions || result.size() > kMaxValueBytes)
      throw overLimit(kMaxValueBytes, "bytes in the value of a CSS variable");
    const std::size_t end = findTopLevel(value, ")", at + 4);
    const std::string_view arguments = value.substr(at + 4, end - at - 4);
    const std::size_t comma = findTopLevel(arguments, ",");
    const std::string* variable = findVariable(trimSpaces(arguments.substr(0, comma)));
    Value replacement = variable != nullptr ? substitute(*variable, depth + 1) : std::nullopt;
    if (!replacement && comma < arguments.size())
      replacement = substitute(trimSpaces(arguments.substr(comma + 1)), depth + 1);
    if (!replacement) return std::nullopt;
    result.append(value.substr(0, at)).append(*replacement);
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

/// Returns whether a property differs from its initial value.
bool Style::has(std::string_view name) const {
  return get(name) != findProperty(name)->initial;
}

void Style::checkDrawable() const {
  if (deferredError_) throw Error(*deferredError_);
  if (get("mix-blend-mode") == "plus-lighter") throw unsupported("mix-blend-mode: plus-lighter");
}

}  // namespace feltbake::svg
