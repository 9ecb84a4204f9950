// Parses CSS selectors and matches them against elements.
#pragma once

#include "images/svg/css/syntax.hpp"

namespace feltbake::svg {

struct Selector {
  /// A simple selector: one condition that an element must meet.
  struct Test {
    /// `anyOf` is :is() or :where(), `noneOf` is :not(), `never` matches nothing, and `position` is
    /// :nth-child() and its relatives.
    enum class Kind { name, attribute, anyOf, noneOf, position, root, empty, never } kind;
    std::string name = {};   ///< The tag name or attribute name to look for.
    std::string value = {};  ///< The text that an attribute is compared with.
    /// The first character of an attribute selector's operator, such as '~' for "~=". It is 0 if
    /// the attribute only has to exist.
    char comparison = 0;
    bool ignoresCase = false;
    std::vector<Selector> list = {};  ///< The arguments of :is(), :where() or :not().
    // A `position` test matches if the element's position among its siblings, counted from 1, is
    // step * n + offset for some whole number n >= 0.
    double step = 0;
    double offset = 1;
    bool isFromEnd = false;  ///< Whether siblings are counted from the last one.
    bool isOfType = false;   ///< Whether only siblings with the same tag name are counted.
  };
  /// A compound selector: tests that all apply to the same element.
  struct Compound {
    char combinator = ' ';  ///< The combinator between this compound and the previous one.
    std::vector<Test> tests = {};
  };

  std::vector<Compound> compounds;
  std::int64_t specificity = 0;  ///< The counts of ids, classes and tags, 16 bits apart.
};

/// Parses a comma-separated selector list. Returns an empty vector if the list is malformed, and
/// throws for an unknown pseudo-class. `depth` counts the enclosing lists, as in :not(:is(...)).
std::vector<Selector> parseSelectors(std::string_view list, int depth = 0);

struct Matcher {
  /// The element that the current <use> refers to, if any. Selectors treat it as having no parent
  /// and no siblings.
  const Element* referencedByUse = nullptr;
  std::int64_t steps = 0;  ///< The work done so far. Matching throws when this exceeds a limit.

  bool matches(const Selector& selector, const Element& element) {
    return matches(selector, selector.compounds.size() - 1, element);
  }

 private:
  /// Matches the compounds up to index `last`, which is the one that `element` itself must meet.
  bool matches(const Selector& selector, std::size_t last, const Element& element);
  bool passes(const Selector::Test& test, const Element& element);
  bool matchesPosition(const Selector::Test& test, const Element& element);
  void countStep();
};

}  // namespace feltbake::svg
