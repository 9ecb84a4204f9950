// A document's <style> elements, and the cascade.
#pragma once

#include <set>

#include "images/svg/css/selector.hpp"

namespace feltbake::svg {

struct Declaration {
  std::string name;
  std::string value;
  bool isImportant = false;
  bool isAttribute = false;
};
using Declarations = std::vector<Declaration>;

class StyleSheet {
 public:
  /// Media queries see a light screen of the page's size.
  StyleSheet(const Document& document, double pageWidth, double pageHeight);

  /// From its attributes, the rules and its `style`, weakest first. `top` is as in Matcher.
  Declarations declarationsOf(const Element& element, const Element* top);

  [[nodiscard]] bool hasKeyframes(std::string_view name) const { return keyframes_.contains(name); }

 private:
  struct Rule {
    Selector selector;
    std::size_t block;
  };

  void addRules(std::string_view css, int depth);
  void addAtRule(std::string_view prelude, std::string_view body, int depth);
  void addRule(std::string_view prelude, std::string_view body);
  [[nodiscard]] bool holds(std::string_view condition, bool isMedia, int depth) const;
  [[nodiscard]] bool hasMediaFeature(std::string_view feature) const;

  double pageWidth_, pageHeight_;
  std::vector<Declarations> blocks_;
  /// By a class or id that an element must have for them to match, or else by "".
  std::multimap<std::string, Rule, std::less<>> rules_;
  std::set<std::string, std::less<>> keyframes_;
  Matcher matcher_;
};

}  // namespace feltbake::svg
