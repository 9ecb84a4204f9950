// Parses a document's <style> elements, and applies the CSS cascade.
#pragma once

#include <set>

#include "images/svg/css/selector.hpp"

namespace feltbake::svg {

struct Declaration {
  std::string name;
  std::string value;
  bool isImportant = false;
  bool isAttribute = false;  ///< Whether it came from a presentation attribute.
};
using Declarations = std::vector<Declaration>;

class StyleSheet {
 public:
  /// Media queries are evaluated for a screen of the page's size, with a light colour scheme.
  StyleSheet(const Document& document, double pageWidth, double pageHeight);

  /// Returns the declarations from the element's presentation attributes, the matching rules and
  /// its `style` attribute, in order of increasing priority. `referencedByUse` is the element that
  /// an enclosing <use> instantiates, or null.
  Declarations declarationsOf(const Element& element, const Element* referencedByUse);

  [[nodiscard]] bool hasKeyframes(std::string_view name) const { return keyframes_.contains(name); }

 private:
  struct Rule {
    Selector selector;
    std::size_t block;  ///< An index into `blocks_`.
  };

  /// Parses a list of rules. `depth` counts the enclosing at-rules, such as @media.
  void addRules(std::string_view css, int depth);
  /// A rule's `prelude` is the text before its braces, and its `body` is the text inside them.
  void addAtRule(std::string_view prelude, std::string_view body, int depth);
  void addRule(std::string_view prelude, std::string_view body);
  /// Evaluates media queries or, if `isMedia` is false, an @supports condition. `depth` counts the
  /// enclosing parentheses.
  [[nodiscard]] bool evaluateCondition(std::string_view condition, bool isMedia, int depth) const;
  [[nodiscard]] bool hasMediaFeature(std::string_view feature) const;

  double pageWidth_, pageHeight_;     ///< The size of the outermost viewport, in CSS pixels.
  std::vector<Declarations> blocks_;  ///< The declarations between each pair of braces.
  /// The rules, keyed by a class or an id that an element must have to match. A rule that requires
  /// neither has the key "".
  std::multimap<std::string, Rule, std::less<>> rules_;
  std::set<std::string, std::less<>> keyframes_;  ///< The names of the @keyframes rules.
  Matcher matcher_;
};

}  // namespace feltbake::svg
