// Parses an SVG's <style> elements and applies the CSS cascade. The page is the SVG's outermost
// viewport, and `referencedByUse` is the element that an enclosing <use> instantiates.
#include "images/svg/css/style_sheet.hpp"

#include <algorithm>

#include "images/svg/css/style.hpp"

namespace feltbake::svg {
namespace {

constexpr int kMaxRuleDepth = 16;

Declarations parseDeclarations(std::string_view block) {
  Declarations declarations;
  for (const std::string_view text : splitTopLevel(block, ";")) {
    const bool isVariable = text.starts_with("--");
    if (!isVariable && findTopLevel(text, "{") < text.size()) throw unsupported("nested CSS rules");
    const std::size_t colon = text.find(':');
    if (colon == std::string_view::npos) continue;
    std::string name(trimSpaces(text.substr(0, colon)));
    if (!isVariable) name = lowerCase(name);
    if (name.starts_with("-webkit-")) name.erase(0, name.find('-', 1) + 1);
    std::string_view value = text.substr(colon + 1);
    const std::size_t exclamation = findTopLevel(value, "!");
    const bool isImportant = exclamation < value.size() &&
                             lowerCase(trimSpaces(value.substr(exclamation + 1))) == "important";
    value = trimSpaces(isImportant ? value.substr(0, exclamation) : value);
    for (std::string& longhand :
         name == "marker" ? Names{"marker-start", "marker-mid", "marker-end"} : Names{name})
      declarations.push_back({std::move(longhand), std::string(value), isImportant});
  }
  return declarations;
}

void checkDepth(int depth) {
  if (depth > kMaxRuleDepth) throw overLimit(kMaxRuleDepth, "nested CSS conditions");
}

}  // namespace

StyleSheet::StyleSheet(const Document& document, double pageWidth, double pageHeight)
    : pageWidth_(pageWidth), pageHeight_(pageHeight) {
  for (const Element* element : document.elements()) {
    // A leading colon marks an element outside the SVG namespace, such as XHTML's <style>.
    if (isOneOf(element->name, "style :style") &&
        contains({"", "text/css"}, lowerCase(element->get("type"))) &&
        evaluateCondition(lowerCase(element->get("media")), /*isMedia=*/true, /*depth=*/0))
      addRules(withoutComments(element->text), /*depth=*/0);
  }
}

void StyleSheet::addRules(std::string_view css, int depth) {
  checkDepth(depth);
  while (!(css = trimSpaces(css)).empty()) {
    // CSS ignores HTML's comment markers between rules.
    if (css.starts_with("<!--") || css.starts_with("-->")) {
      css.remove_prefix(css[0] == '<' ? 4 : 3);
      continue;
    }
    const std::size_t open = findTopLevel(css, css[0] == '@' ? "{;" : "{");
    const bool hasBody = open < css.size() && css[open] == '{';
    const std::size_t end = hasBody ? findTopLevel(css, "}", open + 1) : open;
    const std::string_view body = hasBody ? css.substr(open + 1, end - open - 1) : "";
    if (css[0] == '@') {
      addAtRule(css.substr(0, open), body, depth);
    } else {
      addRule(css.substr(0, open), body);
    }
    css.remove_prefix(std::min(end + 1, css.size()));
  }
}

/// Handles a rule such as @media. In CSS, a rule's prelude is the text before its braces.
void StyleSheet::addAtRule(std::string_view prelude, std::string_view body, int depth) {
  const std::size_t end = std::min(prelude.find_first_of(" \t\r\n(\"'"), prelude.size());
  const std::string name = lowerCase(prelude.substr(0, end));
  const std::string_view rest = trimSpaces(prelude.substr(end));
  if (name == "@media" || name == "@supports") {
    if (evaluateCondition(lowerCase(rest), name == "@media", /*depth=*/0))
      addRules(body, depth + 1);
  } else if (name.ends_with("keyframes")) {
    keyframes_.emplace(unquoted(rest));
  } else if (name == "@import") {
    // Imports of web fonts are ignored, because visible text is refused anyway.
    const std::optional<Call> url = parseCall(rest);
    if (rest.find("font") == std::string_view::npos)
      throw linkError(unquoted(url ? url->arguments : rest));
  } else if (isOneOf(name, "@layer @container @scope @property")) {
    throw unsupported("the CSS rule " + name);
  }
}

void StyleSheet::addRule(std::string_view prelude, std::string_view body) {
  blocks_.push_back(parseDeclarations(body));
  for (Selector& selector : parseSelectors(prelude)) {
    // The rule is indexed by a class or an id that it requires, so that an element is tested
    // against few rules. A rule that requires neither has an empty key.
    std::string key;
    for (const Selector::Test& test : selector.compounds.back().tests) {
      if (!test.ignoresCase && ((test.name == "class" && test.comparison == '~') ||
                                (test.name == "id" && test.comparison == '=')))
        key = test.value;
    }
    rules_.emplace(key, Rule{std::move(selector), blocks_.size() - 1});
  }
}

/// Evaluates a list of media queries or, if `isMedia` is false, the condition of an @supports rule.
bool StyleSheet::evaluateCondition(std::string_view condition, bool isMedia, int depth) const {
  checkDepth(depth);
  const auto evaluateTerm = [&](std::string_view term) {
    const std::optional<Call> group = parseCall(term);
    if (!group) return isOneOf(term, "all screen");
    const std::string_view inside = trimSpaces(group->arguments);
    if (inside.starts_with('(') || inside.starts_with("not "))
      return evaluateCondition(inside, isMedia, depth + 1);
    // Like Chromium, @supports accepts every property except those that start with -moz- or -ms-.
    return isMedia ? hasMediaFeature(inside) : !inside.starts_with("-m");
  };
  const Words queries = splitTopLevel(condition, ",");
  return queries.empty() ||
         std::any_of(queries.begin(), queries.end(), [&](std::string_view query) {
           const Words words = splitTopLevel(query);
           const bool isDisjunction = std::find(words.begin(), words.end(), "or") != words.end();
           bool result = !isDisjunction;
           for (const std::string_view word : words) {
             if (!isOneOf(word, "not only and or") && result != isDisjunction)
               result = evaluateTerm(word);
           }
           return result != (words[0] == "not");
         });
}

/// Evaluates one media feature, such as "min-width: 100px", for a still image on a light screen.
bool StyleSheet::hasMediaFeature(std::string_view feature) const {
  const Words parts = splitTopLevel(feature, ":");
  const std::string_view name = parts.empty() ? "" : parts[0];
  const std::string_view value = parts.size() > 1 ? parts[1] : "";
  if (isOneOf(name, "min-width max-width min-height max-height")) {
    const double size = name.ends_with("width") ? pageWidth_ : pageHeight_;
    const std::optional<double> bound = parseLength(value, kDefaultFontSize, /*percentBase=*/0);
    return bound && (name.starts_with("min") ? size >= *bound : size <= *bound);
  }
  const std::pair<std::string_view, std::string_view> featureValues[] = {
      {"prefers-color-scheme", "light"},
      {"prefers-contrast prefers-reduced-transparency", "no-preference"},
      {"prefers-reduced-motion", "reduce"},
      {"forced-colors inverted-colors hover any-hover pointer any-pointer", "none"},
      {"color-gamut", "srgb"},
      {"dynamic-range", "standard"},
      {"orientation", pageWidth_ > pageHeight_ ? "landscape" : "portrait"}};
  for (const auto& [names, featureValue] : featureValues) {
    if (isOneOf(name, names))
      return value.empty() ? !isOneOf(featureValue, "none no-preference") : value == featureValue;
  }
  // Features that start with -moz- or -ms- never match.
  if (name.starts_with("-m")) return false;
  throw unsupported(fmt::format("the media query ({})", feature));
}

Declarations StyleSheet::declarationsOf(const Element& element, const Element* referencedByUse) {
  Declarations declarations;
  for (const auto& [name, value] : element.attributes) {
    if (isPresentationAttribute(name))
      declarations.push_back(
          {name, std::string(trimSpaces(value)), /*isImportant=*/false, /*isAttribute=*/true});
  }
  Words keys = splitTopLevel(element.get("class"));
  keys.emplace_back("");
  if (!element.get("id").empty()) keys.push_back(element.get("id"));
  // The set sorts the matching blocks by specificity and then by source order, as the cascade does.
  std::set<std::pair<std::int64_t, std::size_t>> matched;
  matcher_.referencedByUse = referencedByUse;
  for (const std::string_view key : keys) {
    for (auto [rule, end] = rules_.equal_range(key); rule != end; ++rule) {
      if (matcher_.matches(rule->second.selector, element))
        matched.emplace(rule->second.selector.specificity, rule->second.block);
    }
  }
  for (const auto& [specificity, block] : matched) {
    declarations.insert(declarations.end(), blocks_[block].begin(), blocks_[block].end());
    // Copying declarations counts toward the limit on the matcher's work.
    matcher_.steps += static_cast<std::int64_t>(blocks_[block].size());
  }
  const Declarations inlineStyle = parseDeclarations(withoutComments(element.get("style")));
  declarations.insert(declarations.end(), inlineStyle.begin(), inlineStyle.end());
  std::stable_partition(declarations.begin(), declarations.end(),
                        [](const Declaration& d) { return !d.isImportant; });
  return declarations;
}

}  // namespace feltbake::svg
