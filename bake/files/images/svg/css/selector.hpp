#pragma once

#include "images/svg/css/syntax.hpp"

namespace feltbake::svg {

struct Selector {
  /// One thing that an element must be.
  struct Test {
    enum class Kind { name, attribute, any, none, place, root, empty, never } kind;
    std::string name = {};
    std::string value = {};
    char comparison = 0;  ///< what stands before an attribute's =; 0 if it need only be there
    bool ignoresCase = false;
    std::vector<Selector> list = {};  ///< of :is() and :not()
    // Its place among its siblings is step * n + offset.
    double step = 0;
    double offset = 1;
    bool isFromEnd = false;
    bool isOfType = false;
  };
  struct Compound {
    char combinator = ' ';  ///< that joins it to the one before
    std::vector<Test> tests = {};
  };

  std::vector<Compound> compounds;
  std::int64_t specificity = 0;
};

/// None if the list is malformed. A pseudo-class that is not known is refused.
std::vector<Selector> parseSelectors(std::string_view list, int depth = 0);

struct Matcher {
  /// What a <use> shows has no parent or siblings, as selectors see it.
  const Element* top = nullptr;
  std::int64_t steps = 0;  ///< that it has taken; too many are refused

  bool matches(const Selector& selector, const Element& element) {
    return matches(selector, selector.compounds.size() - 1, element);
  }

 private:
  bool matches(const Selector& selector, std::size_t last, const Element& element);
  bool passes(const Selector::Test& test, const Element& element);
  bool isInPlace(const Selector::Test& test, const Element& element);
  void step();
};

}  // namespace feltbake::svg
