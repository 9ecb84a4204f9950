#include "images/svg/css/selector.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace feltbake::svg {
namespace {

using Test = Selector::Test;
using Kind = Test::Kind;

constexpr std::int64_t kClassSpecificity = 1 << 16;
constexpr std::int64_t kIdSpecificity = kClassSpecificity << 16;
constexpr int kDeepestList = 8;
constexpr std::size_t kMaxCompounds = 64;
constexpr std::int64_t kMaxSteps = 50'000'000;

void appendUtf8(std::string& text, unsigned code) {
  const int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(more == 0 ? code : 0xff80U >> more | code >> 6 * more);
  for (int i = more - 1; i >= 0; --i) text += static_cast<char>(0x80 | (code >> 6 * i & 0x3f));
}

/// With its escapes undone.
std::string takeName(std::string_view& text) {
  std::string name;
  while (!text.empty()) {
    const auto letter = static_cast<unsigned char>(text[0]);
    if (letter == '\\' && text.size() > 1) {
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
    } else if (letter < 0x80 && std::isalnum(letter) == 0 && letter != '-' && letter != '_') {
      break;
    }
    name += text[0];
    text.remove_prefix(1);
  }
  return name;
}

/// What lies between the bracket that `text` starts with and `closer`.
std::string_view takeBracketed(std::string_view& text, std::string_view closer) {
  const std::size_t end = findOutside(text, closer, 1);
  const std::string_view inside = text.substr(1, end - 1);
  text.remove_prefix(std::min(end + 1, text.size()));
  return trimSpaces(inside);
}

Test attributeTest(std::string_view text) {
  Test test{Kind::attribute, takeName(text)};
  text = trimSpaces(text);
  if (text.empty()) return test;
  test.comparison = text[0];
  const Words words = splitOutside(text.substr(text.find('=') + 1));
  if (!words.empty()) test.value = unquoted(words[0]);
  test.ignoresCase = words.size() > 1 && words[1] == "i";
  return test;
}

/// `formula` is such as "2n+1".
Test placeTest(const std::string& name, std::string formula) {
  if (formula.find(" of ") != std::string::npos) throw unsupported(":" + name + "(of)");
  Test test{Kind::place};
  test.isFromEnd = name.find("last") != std::string::npos;
  test.isOfType = name.ends_with("type");
  std::erase(formula, ' ');
  if (formula == "odd" || formula == "even") formula = formula == "odd" ? "2n+1" : "2n";
  const std::size_t n = formula.find('n');
  if (n != std::string::npos)
    test.step = amountOf(formula.substr(0, n)).value_or(formula[0] == '-' ? -1 : 1);
  test.offset = amountOf(formula.substr(n + 1)).value_or(0);
  return test;
}

void addPseudoClass(std::string_view& text, Selector& selector, int depth) {
  const bool isElement = text.starts_with(':');
  text.remove_prefix(isElement ? 1 : 0);
  const std::string name = lowerCase(takeName(text));
  const std::string_view arguments = text.starts_with('(') ? takeBracketed(text, ")") : "";
  std::vector<Test>& tests = selector.compounds.back().tests;
  std::int64_t specificity = kClassSpecificity;
  if (isOneOf(name, "is where not")) {
    Test test{name == "not" ? Kind::none : Kind::any};
    test.list = parseSelectors(arguments, depth + 1);
    specificity = 0;
    for (const Selector& inner : test.list)
      specificity = name == "where" ? 0 : std::max(specificity, inner.specificity);
    tests.push_back(std::move(test));
  } else if (name.ends_with("-child") || name.ends_with("-of-type")) {
    tests.push_back(placeTest(name, name.starts_with("nth") ? lowerCase(arguments) : "1"));
    if (name.starts_with("only")) tests.push_back(placeTest("last" + name, "1"));
  } else if (isOneOf(name, "root scope empty")) {
    tests.push_back({name == "empty" ? Kind::empty : Kind::root});
  } else if (isElement || name.starts_with('-') ||
             isOneOf(name,
                     "hover active focus focus-visible focus-within target visited checked "
                     "disabled host host-context before after first-line first-letter")) {
    tests.push_back({Kind::never});  // nobody points at a print
  } else {
    throw unsupported("the CSS selector :" + name);
  }
  selector.specificity += specificity;
}

/// False if `text` starts with no simple selector.
bool addSimple(std::string_view& text, Selector& selector, int depth) {
  std::vector<Test>& tests = selector.compounds.back().tests;
  const char first = text[0];
  if (first == '[') {
    tests.push_back(attributeTest(takeBracketed(text, "]")));
    selector.specificity += kClassSpecificity;
    return true;
  }
  const bool isMarked = std::string_view("*|:.#").find(first) != std::string_view::npos;
  text.remove_prefix(isMarked ? 1 : 0);
  if (first == ':') addPseudoClass(text, selector, depth);
  if (first == ':' || first == '*' || first == '|') return true;
  const std::string name = takeName(text);
  if (isMarked) {
    tests.push_back(
        {Kind::attribute, first == '.' ? "class" : "id", name, first == '.' ? '~' : '='});
    selector.specificity += first == '.' ? kClassSpecificity : kIdSpecificity;
  } else if (!text.starts_with('|')) {  // or else it was a namespace
    tests.push_back({Kind::name, name});
    ++selector.specificity;
  }
  return !name.empty();
}

bool compares(const Test& test, std::string_view found, std::string_view wanted) {
  switch (test.comparison) {
    case 0:
      return true;
    case '~':
      return isOneOf(wanted, found);
    case '|':
      return found == wanted || found.starts_with(std::string(wanted) + '-');
    case '^':
      return !wanted.empty() && found.starts_with(wanted);
    case '$':
      return !wanted.empty() && found.ends_with(wanted);
    case '*':
      return !wanted.empty() && found.find(wanted) != std::string_view::npos;
    default:
      return found == wanted;
  }
}

}  // namespace

std::vector<Selector> parseSelectors(std::string_view list, int depth) {
  if (depth > kDeepestList) throw overLimit(kDeepestList, "selectors in one another");
  std::vector<Selector> selectors;
  for (std::string_view text : splitOutside(list, ",")) {
    Selector& selector = selectors.emplace_back(Selector{{{}}});
    while (!text.empty()) {
      const std::size_t gap = std::min(text.find_first_not_of(" \t\r\n>+~"), text.size());
      if (gap > 0) {
        const std::string_view sign = trimSpaces(text.substr(0, gap));
        if (sign.size() > 1 || gap == text.size()) return {};
        if (selector.compounds.size() == kMaxCompounds)
          throw overLimit(kMaxCompounds, "parts in a selector");
        selector.compounds.push_back({sign.empty() ? ' ' : sign[0]});
        text.remove_prefix(gap);
      }
      if (!addSimple(text, selector, depth)) return {};
    }
  }
  return selectors;
}

void Matcher::step() {
  if (++steps > kMaxSteps) throw overLimit(kMaxSteps, "steps to match its CSS selectors");
}

bool Matcher::matches(const Selector& selector, std::size_t last, const Element& element) {
  step();
  const Selector::Compound& compound = selector.compounds[last];
  for (const Test& test : compound.tests) {
    if (!passes(test, element)) return false;
  }
  if (last == 0) return true;
  const bool isUpward = compound.combinator == ' ' || compound.combinator == '>';
  const bool goesOn = compound.combinator == ' ' || compound.combinator == '~';
  for (const Element* other = &element; other != top;) {
    other = isUpward ? other->parent : other->previous;
    if (other == nullptr) break;
    if (matches(selector, last - 1, *other)) return true;
    if (!goesOn) break;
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
                  ? compares(test, lowerCase(element.get(test.name)), lowerCase(test.value))
                  : compares(test, element.get(test.name), test.value));
    case Kind::any:
    case Kind::none:
      return std::any_of(test.list.begin(), test.list.end(), [&](const Selector& inner) {
               return matches(inner, element);
             }) == (test.kind == Kind::any);
    case Kind::place:
      return isInPlace(test, element);
    case Kind::root:
      return element.parent == nullptr;
    case Kind::empty:
      return element.children.empty() && element.text.empty();
    default:
      return false;
  }
}

bool Matcher::isInPlace(const Test& test, const Element& element) {
  double place = 1;
  const auto count = [&](auto sibling) {
    for (; &*sibling != &element && (test.step != 0 || place <= test.offset); ++sibling) {
      step();
      if (!test.isOfType || sibling->name == element.name) ++place;
    }
  };
  if (element.parent != nullptr && &element != top) {
    const std::list<Element>& siblings = element.parent->children;
    test.isFromEnd ? count(siblings.rbegin()) : count(siblings.begin());
  }
  if (test.step == 0) return place == test.offset;
  const double n = (place - test.offset) / test.step;
  return n >= 0 && n == std::floor(n);
}

}  // namespace feltbake::svg
