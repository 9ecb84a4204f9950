#include "images/svg/css/style_sheet.hpp"

#include <algorithm>

#include "images/svg/css/style.hpp"

namespace feltbake::svg {
namespace {

constexpr int kDeepestRule = 16;

Declarations parseDeclarations(std::string_view block) {
  Declarations declarations;
  for (const std::string_view text : splitOutside(block, ";")) {
    const bool isVariable = text.starts_with("--");
    if (!isVariable && findOutside(text, "{") < text.size()) throw unsupported("nested CSS rules");
    const std::size_t colon = text.find(':');
    if (colon == std::string_view::npos) continue;
    std::string name(trimSpaces(text.substr(0, colon)));
    if (!isVariable) name = lowerCase(name);
    if (name.starts_with("-webkit-")) name.erase(0, name.find('-', 1) + 1);
    std::string_view value = text.substr(colon + 1);
    const std::size_t mark = findOutside(value, "!");
    const bool isImportant =
        mark < value.size() && lowerCase(trimSpaces(value.substr(mark + 1))) == "important";
    value = trimSpaces(isImportant ? value.substr(0, mark) : value);
    for (std::string& longhand :
         name == "marker" ? Names{"marker-start", "marker-mid", "marker-end"} : Names{name})
      declarations.push_back({std::move(longhand), std::string(value), isImportant});
  }
  return declarations;
}

void checkDepth(int depth) {
  if (depth > kDeepestRule) throw overLimit(kDeepestRule, "CSS conditions in one another");
}

}  // namespace

StyleSheet::StyleSheet(const Document& document, double pageWidth, double pageHeight)
    : pageWidth_(pageWidth), pageHeight_(pageHeight) {
  for (const Element* element : document.elements()) {
    if (isOneOf(element->name, "style :style") &&
        contains({"", "text/css"}, lowerCase(element->get("type"))) &&
        holds(lowerCase(element->get("media")), true, 0))
      addRules(withoutComments(element->text), 0);
  }
}

void StyleSheet::addRules(std::string_view css, int depth) {
  checkDepth(depth);
  while (!(css = trimSpaces(css)).empty()) {
    if (css.starts_with("<!--") || css.starts_with("-->")) {
      css.remove_prefix(css[0] == '<' ? 4 : 3);
      continue;
    }
    const std::size_t open = findOutside(css, css[0] == '@' ? "{;" : "{");
    const bool hasBody = open < css.size() && css[open] == '{';
    const std::size_t end = hasBody ? findOutside(css, "}", open + 1) : open;
    const std::string_view body = hasBody ? css.substr(open + 1, end - open - 1) : "";
    if (css[0] == '@') {
      addAtRule(css.substr(0, open), body, depth);
    } else {
      addRule(css.substr(0, open), body);
    }
    css.remove_prefix(std::min(end + 1, css.size()));
  }
}

void StyleSheet::addAtRule(std::string_view prelude, std::string_view body, int depth) {
  const std::size_t end = std::min(prelude.find_first_of(" \t\r\n(\"'"), prelude.size());
  const std::string name = lowerCase(prelude.substr(0, end));
  const std::string_view rest = trimSpaces(prelude.substr(end));
  if (name == "@media" || name == "@supports") {
    if (holds(lowerCase(rest), name == "@media", 0)) addRules(body, depth + 1);
  } else if (name.ends_with("keyframes")) {
    keyframes_.emplace(unquoted(rest));
  } else if (name == "@import") {
    // Web fonts are for text, which is refused where it shows.
    const std::optional<Call> url = callOf(rest);
    if (rest.find("font") == std::string_view::npos)
      throw linkError(unquoted(url ? url->arguments : rest));
  } else if (isOneOf(name, "@layer @container @scope @property")) {
    throw unsupported("the CSS rule " + name);
  }
}

void StyleSheet::addRule(std::string_view prelude, std::string_view body) {
  blocks_.push_back(parseDeclarations(body));
  for (Selector& selector : parseSelectors(prelude)) {
    std::string key;
    for (const Selector::Test& test : selector.compounds.back().tests) {
      if (!test.ignoresCase && ((test.name == "class" && test.comparison == '~') ||
                                (test.name == "id" && test.comparison == '=')))
        key = test.value;
    }
    rules_.emplace(key, Rule{std::move(selector), blocks_.size() - 1});
  }
}

/// A list of media queries, or the condition of @supports.
bool StyleSheet::holds(std::string_view condition, bool isMedia, int depth) const {
  checkDepth(depth);
  const auto holdsTerm = [&](std::string_view term) {
    const std::optional<Call> group = callOf(term);
    if (!group) return isOneOf(term, "all screen");
    const std::string_view inside = trimSpaces(group->arguments);
    if (inside.starts_with('(') || inside.starts_with("not "))
      return holds(inside, isMedia, depth + 1);
    // A browser supports all but other browsers' own properties.
    return isMedia ? hasMediaFeature(inside) : !inside.starts_with("-m");
  };
  const Words queries = splitOutside(condition, ",");
  return queries.empty() ||
         std::any_of(queries.begin(), queries.end(), [&](std::string_view query) {
           const Words words = splitOutside(query);
           const bool needsOne = std::find(words.begin(), words.end(), "or") != words.end();
           bool result = !needsOne;
           for (const std::string_view word : words) {
             if (!isOneOf(word, "not only and or") && result != needsOne) result = holdsTerm(word);
           }
           return result != (words[0] == "not");
         });
}

bool StyleSheet::hasMediaFeature(std::string_view feature) const {
  const Words parts = splitOutside(feature, ":");
  const std::string_view name = parts.empty() ? "" : parts[0];
  const std::string_view value = parts.size() > 1 ? parts[1] : "";
  if (isOneOf(name, "min-width max-width min-height max-height")) {
    const double size = name.ends_with("width") ? pageWidth_ : pageHeight_;
    const std::optional<double> bound = lengthOf(value, kDefaultFontSize, 0);
    return bound && (name.starts_with("min") ? size >= *bound : size <= *bound);
  }
  const std::pair<std::string_view, std::string_view> answers[] = {
      {"prefers-color-scheme", "light"},
      {"prefers-contrast prefers-reduced-transparency", "no-preference"},
      {"prefers-reduced-motion", "reduce"},
      {"forced-colors inverted-colors hover any-hover pointer any-pointer", "none"},
      {"color-gamut", "srgb"},
      {"dynamic-range", "standard"},
      {"orientation", pageWidth_ > pageHeight_ ? "landscape" : "portrait"}};
  for (const auto& [names, answer] : answers) {
    if (isOneOf(name, names))
      return value.empty() ? !isOneOf(answer, "none no-preference") : value == answer;
  }
  if (name.starts_with("-m")) return false;
  throw unsupported(fmt::format("the media query ({})", feature));
}

Declarations StyleSheet::declarationsOf(const Element& element, const Element* top) {
  Declarations all;
  for (const auto& [name, value] : element.attributes) {
    if (isPresentationAttribute(name))
      all.push_back({name, std::string(trimSpaces(value)), false, true});
  }
  Words keys = splitOutside(element.get("class"));
  keys.emplace_back("");
  if (!element.get("id").empty()) keys.push_back(element.get("id"));
  std::set<std::pair<std::int64_t, std::size_t>> matched;
  matcher_.top = top;
  for (const std::string_view key : keys) {
    for (auto [rule, end] = rules_.equal_range(key); rule != end; ++rule) {
      if (matcher_.matches(rule->second.selector, element))
        matched.emplace(rule->second.selector.specificity, rule->second.block);
    }
  }
  for (const auto& [specificity, block] : matched) {
    all.insert(all.end(), blocks_[block].begin(), blocks_[block].end());
    matcher_.steps += static_cast<std::int64_t>(blocks_[block].size());
  }
  const Declarations own = parseDeclarations(withoutComments(element.get("style")));
  all.insert(all.end(), own.begin(), own.end());
  std::stable_partition(all.begin(), all.end(),
                        [](const Declaration& d) { return !d.isImportant; });
  return all;
}

}  // namespace feltbake::svg
