// Parses CSS selectors and matches them against SVG elements. `referencedByUse` is the element that
// an enclosing <use> instantiates, and selectors cannot see its parent or siblings.
#include "images/svg/css/selector.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace feltbake::svg {
namespace {

// A Test is one simple selector, such as ".logo". A compound is the tests on one element, such as
// "g.logo", and combinators join the compounds.
using Test = Selector::Test;
using Kind = Test::Kind;

// A specificity packs the counts of ids, classes and tag names into one number, 16 bits apart.
constexpr std::int64_t kClassSpecificity = 1 << 16;
constexpr std::int64_t kIdSpecificity = kClassSpecificity << 16;
constexpr int kMaxListDepth = 8;           ///< The limit on nested :is(), :where() and :not().
constexpr std::size_t kMaxCompounds = 64;  ///< The limit on the compounds in one selector.
constexpr std::int64_t kMaxSteps =
    50'000'000;  ///< The limit on the matching work for one document.

void appendUtf8(std::string& text, unsigned code) {
  const int continuationBytes = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(
      continuationBytes == 0 ? code : 0xff80U >> continuationBytes | code >> 6 * continuationBytes);
  for (int i = continuationBytes - 1; i >= 0; --i)
    text += static_cast<char>(0x80 | (code >> 6 * i & 0x3f));
}

/// Removes a CSS identifier from the front of `text`, and returns it with its escapes decoded.
std::string takeName(std::string_view& text) {
  std::string name;
  while (!text.empty()) {
    const auto character = static_cast<unsigned char>(text[0]);
    if (character == '\\' && text.size() > 1) {
      unsigned code = 0;
      const std::string_view digits = text.substr(1, 6);
      const char* end = std::from_chars(digits.data(), digits.data() + digits.size(), code, 16).ptr;
      if (end != digits.data()) {
        appendUtf8(name, code);
        text.remove_prefix(end - text.data());
        if (text.starts_with(' ')) text.remove_prefix(1);
        continue;
      }
      text.remove_prefix(1);
    } else if (character < 0x80 && std::isalnum(character) == 0 && character != '-' &&
               character != '_') {
      break;
    }
    name += text[0];
    text.remove_prefix(1);
  }
  return name;
}

/// Removes a bracketed part from the front of `text`, and returns what is between the opening
/// bracket and `closer`.
std::string_view takeBracketed(std::string_view& text, std::string_view closer) {
  const std::size_t end = findTopLevel(text, closer, 1);
  const std::string_view inside = text.substr(1, end - 1);
  text.remove_prefix(std::min(end + 1, text.size()));
  return trimSpaces(inside);
}

Test attributeTest(std::string_view text) {
  Test test{Kind::attribute, takeName(text)};
  text = trimSpaces(text);
  if (text.empty()) return test;
  // The operator is identified by its first character, such as '~' for "~=".
  test.comparison = text[0];
  const Words words = splitTopLevel(text.substr(text.find('=') + 1));
  if (!words.empty()) test.value = unquoted(words[0]);
  test.ignoresCase = words.size() > 1 && words[1] == "i";
  return test;
}

/// Returns the test for a positional pseudo-class such as :nth-child(). `formula` has the An+B
/// form, such as "2n+1".
Test positionTest(const std::string& name, std::string formula) {
  if (formula.find(" of ") != std::string::npos) throw unsupported(":" + name + "(of)");
  Test test{Kind::position};
  test.isFromEnd = name.find("last") != std::string::npos;
  test.isOfType = name.ends_with("type");
  std::erase(formula, ' ');
  if (formula == "odd" || formula == "even") formula = formula == "odd" ? "2n+1" : "2n";
  const std::size_t n = formula.find('n');
  // `step` is A, and `offset` is B. Without an "n", n + 1 wraps to 0, so all of the formula is B.
  if (n != std::string::npos)
    test.step = parseNumberOrPercent(formula.substr(0, n)).value_or(formula[0] == '-' ? -1 : 1);
  test.offset = parseNumberOrPercent(formula.substr(n + 1)).value_or(0);
  return test;
}

void addPseudoClass(std::string_view& text, Selector& selector, int depth) {
  const bool isPseudoElement = text.starts_with(':');
  text.remove_prefix(isPseudoElement ? 1 : 0);
  const std::string name = lowerCase(takeName(text));
  const std::string_view arguments = text.starts_with('(') ? takeBracketed(text, ")") : "";
  std::vector<Test>& tests = selector.compounds.back().tests;
  std::int64_t specificity = kClassSpecificity;
  if (isOneOf(name, "is where not")) {
    Test test{name == "not" ? Kind::noneOf : Kind::anyOf};
    test.list = parseSelectors(arguments, depth + 1);
    specificity = 0;
    for (const Selector& inner : test.list)
      specificity = name == "where" ? 0 : std::max(specificity, inner.specificity);
    tests.push_back(std::move(test));
  } else if (name.ends_with("-child") || name.ends_with("-of-type")) {
    tests.push_back(positionTest(name, name.starts_with("nth") ? lowerCase(arguments) : "1"));
    if (name.starts_with("only")) tests.push_back(positionTest("last" + name, "1"));
  } else if (isOneOf(name, "root scope empty")) {
    tests.push_back({name == "empty" ? Kind::empty : Kind::root});
  } else if (isPseudoElement || name.starts_with('-') ||
             isOneOf(name,
                     "hover active focus focus-visible focus-within target visited checked "
                     "disabled host host-context before after first-line first-letter")) {
    // A still image has no interaction state, pseudo-elements or vendor extensions.
    tests.push_back({Kind::never});
  } else {
    throw unsupported("the CSS selector :" + name);
  }
  selector.specificity += specificity;
}

/// Parses one simple selector from the front of `text` into the last compound of `selector`.
/// Returns false if there is none.
bool addSimpleSelector(std::string_view& text, Selector& selector, int depth) {
  std::vector<Test>& tests = selector.compounds.back().tests;
  const char first = text[0];
  if (first == '[') {
    tests.push_back(attributeTest(takeBracketed(text, "]")));
    selector.specificity += kClassSpecificity;
    return true;
  }
  const bool hasPrefix = std::string_view("*|:.#").find(first) != std::string_view::npos;
  text.remove_prefix(hasPrefix ? 1 : 0);
  if (first == ':') addPseudoClass(text, selector, depth);
  if (first == ':' || first == '*' || first == '|') return true;
  const std::string name = takeName(text);
  if (hasPrefix) {
    tests.push_back(
        {Kind::attribute, first == '.' ? "class" : "id", name, first == '.' ? '~' : '='});
    selector.specificity += first == '.' ? kClassSpecificity : kIdSpecificity;
  } else if (!text.starts_with('|')) {  // A name before "|" is a namespace, and is ignored.
    tests.push_back({Kind::name, name});
    ++selector.specificity;
  }
  return !name.empty();
}

/// Applies an attribute selector's operator to the attribute's value.
bool attributeMatches(const Test& test, std::string_view actual, std::string_view wanted) {
  switch (test.comparison) {
    case 0:
      return true;
    case '~':
      return isOneOf(wanted, actual);
    case '|':
      return actual == wanted || actual.starts_with(std::string(wanted) + '-');
    case '^':
      return !wanted.empty() && actual.starts_with(wanted);
    case '$':
      return !wanted.empty() && actual.ends_with(wanted);
    case '*':
      return !wanted.empty() && actual.find(wanted) != std::string_view::npos;
    default:
      return actual == wanted;
  }
}

}  // namespace

std::vector<Selector> parseSelectors(std::string_view list, int depth) {
  if (depth > kMaxListDepth) throw overLimit(kMaxListDepth, "nested selectors");
  std::vector<Selector> selectors;
  for (std::string_view text : splitTopLevel(list, ",")) {
    // A selector starts with one empty compound.
    Selector& selector = selectors.emplace_back(Selector{{{}}});
    while (!text.empty()) {
      const std::size_t gap = std::min(text.find_first_not_of(" \t\r\n>+~"), text.size());
      if (gap > 0) {
        const std::string_view combinator = trimSpaces(text.substr(0, gap));
        if (combinator.size() > 1 || gap == text.size()) return {};
        if (selector.compounds.size() == kMaxCompounds)
          throw overLimit(kMaxCompounds, "parts in a selector");
        selector.compounds.push_back({combinator.empty() ? ' ' : combinator[0]});
        text.remove_prefix(gap);
      }
      if (!addSimpleSelector(text, selector, depth)) return {};
    }
  }
  return selectors;
}

void Matcher::countStep() {
  if (++steps > kMaxSteps) throw overLimit(kMaxSteps, "steps to match its CSS selectors");
}

/// Matches compounds 0 to `last` from right to left, with compound `last` tested on `element`.
bool Matcher::matches(const Selector& selector, std::size_t last, const Element& element) {
  countStep();
  const Selector::Compound& compound = selector.compounds[last];
  for (const Test& test : compound.tests) {
    if (!passes(test, element)) return false;
  }
  if (last == 0) return true;
  const bool isUpward = compound.combinator == ' ' || compound.combinator == '>';
  const bool searchesFurther = compound.combinator == ' ' || compound.combinator == '~';
  for (const Element* other = &element; other != referencedByUse;) {
    other = isUpward ? other->parent : other->previous;
    if (other == nullptr) break;
    if (matches(selector, last - 1, *other)) return true;
    if (!searchesFurther) break;
  }
  return false;
}

bool Matcher::passes(const Test& test, const Element& element) {
  switch (test.kind) {
    case Kind::name:
      return element.name == test.name;
    case Kind::attribute:
      return element.has(test.name) &&
             (test.ignoresCase
                  ? attributeMatches(test, lowerCase(element.get(test.name)), lowerCase(test.value))
                  : attributeMatches(test, element.get(test.name), test.value));
    case Kind::anyOf:
    case Kind::noneOf:
      return std::any_of(test.list.begin(), test.list.end(), [&](const Selector& inner) {
               return matches(inner, element);
             }) == (test.kind == Kind::anyOf);
    case Kind::position:
      return matchesPosition(test, element);
    case Kind::root:
      return element.parent == nullptr;
    case Kind::empty:
      return element.children.empty() && element.text.empty();
    default:
      return false;
  }
}

bool Matcher::matchesPosition(const Test& test, const Element& element) {
  // `position` is the element's index among its siblings, from 1. The test passes if it equals step
  // * n + offset for a whole number n >= 0.
  double position = 1;
  const auto count = [&](auto sibling) {
    for (; &*sibling != &element && (test.step != 0 || position <= test.offset); ++sibling) {
      countStep();
      if (!test.isOfType || sibling->name == element.name) ++position;
    }
  };
  if (element.parent != nullptr && &element != referencedByUse) {
    const std::list<Element>& siblings = element.parent->children;
    test.isFromEnd ? count(siblings.rbegin()) : count(siblings.begin());
  }
  if (test.step == 0) return position == test.offset;
  const double n = (position - test.offset) / test.step;
  return n >= 0 && n == std::floor(n);
}

}  // namespace feltbake::svg
