// Checks a whole document for unsupported content before it is rewritten.
#include "images/svg/simplifier.hpp"

namespace feltbake::svg {
namespace {

struct TreeSize {
  std::size_t elements = 0;
  std::size_t bytes = 0;
};

/// Returns the element's size with every <use> expanded, and throws if that exceeds a limit.
/// `targetSizes` caches the size of each <use> target. A target that is still being measured counts
/// as zero, which ends cycles.
TreeSize expandedSize(const Document& document, const Element& element,
                      std::map<const Element*, TreeSize>& targetSizes, int depth) {
  if (depth > limits::kSvgDepth) throw overLimit(limits::kSvgDepth, "levels of nesting");
  // Only the attributes that can be long are counted: path data, point lists and data URLs.
  TreeSize size{
      1, element.get("d").size() + element.get("points").size() + element.get("href").size()};
  const auto add = [&](const TreeSize& extra) {
    size = {size.elements + extra.elements, size.bytes + extra.bytes};
    if (size.elements > limits::kSvgElements)
      throw overLimit(limits::kSvgElements, "elements, after expanding each <use>");
    if (size.bytes > 2 * limits::kSvgBytes)
      throw overLimit(2 * limits::kSvgBytes, "bytes, after expanding each <use>");
  };
  for (const Element& child : element.children)
    add(expandedSize(document, child, targetSizes, depth + 1));
  if (element.name != "use" || !element.get("href").starts_with('#')) return size;
  if (const Element* target = document.find(element.get("href"))) {
    const auto [entry, isNew] = targetSizes.try_emplace(target);
    if (isNew) entry->second = expandedSize(document, *target, targetSizes, depth + 1);
    add(entry->second);
  }
  return size;
}

/// Returns whether an animation starts at a set time. One that waits for an event, such as a click,
/// never starts in a still image.
bool startsAutomatically(const Element& animation) {
  const Words times = splitTopLevel(animation.get("begin", "0"), ";");
  return std::any_of(times.begin(), times.end(),
                     [](std::string_view time) { return !takeNumbers(time).empty(); });
}

}  // namespace

void checkDocument(const Document& document) {
  for (const Element* element : document.elements()) {
    if (isOneOf(element->name, "animate animateTransform animateMotion set") &&
        startsAutomatically(*element))
      throw unsupported(fmt::format("animation, <{}>", element->name));
    // ":include" is XInclude's element, which refers to another file.
    if (element->name == ":include") throw linkError(element->get("href"));
  }
  std::map<const Element*, TreeSize> targetSizes;
  expandedSize(document, document.root(), targetSizes, 1);
}

}  // namespace feltbake::svg
