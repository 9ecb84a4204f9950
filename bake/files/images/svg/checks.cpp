// What is refused of a document as a whole, before it is rewritten.
#include "images/svg/simplifier.hpp"

namespace feltbake::svg {
namespace {

struct Size {
  std::size_t elements = 0;
  std::size_t bytes = 0;
};

/// With every <use> filled in. One that is still being counted counts as nothing.
Size expandedSize(const Document& document, const Element& element,
                  std::map<const Element*, Size>& used, int depth) {
  if (depth > limits::kSvgDepth) throw overLimit(limits::kSvgDepth, "levels of nesting");
  Size size{1, element.get("d").size() + element.get("points").size() + element.get("href").size()};
  const auto add = [&](const Size& more) {
    size = {size.elements + more.elements, size.bytes + more.bytes};
    if (size.elements > limits::kSvgElements)
      throw overLimit(limits::kSvgElements, "elements, counting each <use> as what it shows");
    if (size.bytes > 2 * limits::kSvgBytes)
      throw overLimit(2 * limits::kSvgBytes, "bytes, counting each <use> as what it shows");
  };
  for (const Element& child : element.children) add(expandedSize(document, child, used, depth + 1));
  if (element.name != "use" || !element.get("href").starts_with('#')) return size;
  if (const Element* target = document.find(element.get("href"))) {
    const auto [entry, isNew] = used.try_emplace(target);
    if (isNew) entry->second = expandedSize(document, *target, used, depth + 1);
    add(entry->second);
  }
  return size;
}

/// One that waits for a click, say, never begins.
bool beginsByItself(const Element& animation) {
  const Words times = splitOutside(animation.get("begin", "0"), ";");
  return std::any_of(times.begin(), times.end(),
                     [](std::string_view time) { return !takeNumbers(time).empty(); });
}

}  // namespace

void checkDocument(const Document& document) {
  for (const Element* element : document.elements()) {
    if (isOneOf(element->name, "animate animateTransform animateMotion set") &&
        beginsByItself(*element))
      throw unsupported(fmt::format("animation, <{}>", element->name));
    if (element->name == ":include") throw linkError(element->get("href"));
  }
  std::map<const Element*, Size> used;
  expandedSize(document, document.root(), used, 1);
}

}  // namespace feltbake::svg
