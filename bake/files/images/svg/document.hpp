// Parses an SVG file into a tree of elements, and declares the errors that the SVG decoder throws.
#pragma once

#include <list>
#include <map>

#include "base/bytes.hpp"
#include "base/text.hpp"

namespace feltbake::svg {

struct Element {
  std::string name;  ///< Starts with a colon if the element is not in the SVG namespace.
  std::map<std::string, std::string, std::less<>> attributes = {};
  std::list<Element> children = {};
  std::string text = {};  ///< The text directly inside the element; empty if all is whitespace.
  // The parent and the previous sibling are set only in a parsed tree.
  const Element* parent = nullptr;
  const Element* previous = nullptr;

  [[nodiscard]] bool has(std::string_view attribute) const {
    return attributes.contains(attribute);
  }
  [[nodiscard]] std::string_view get(std::string_view attribute,
                                     std::string_view fallback = "") const {
    const auto found = attributes.find(attribute);
    return found == attributes.end() ? fallback : found->second;
  }
  Element& add(Element child) { return children.emplace_back(std::move(child)); }
};

class Document {
 public:
  /// Parses a file in any encoding. It opens no other file, and checks the limits before it builds
  /// the tree.
  explicit Document(ByteView file);
  Document(const Document&) = delete;
  Document& operator=(const Document&) = delete;

  [[nodiscard]] const Element& root() const { return container_.children.front(); }
  /// Returns all elements in document order.
  [[nodiscard]] const std::vector<const Element*>& elements() const { return elements_; }
  /// Returns the element that "#id" refers to, or null if there is none. Throws if `url` refers to
  /// another file.
  [[nodiscard]] const Element* find(std::string_view url) const;

 private:
  /// Records `element` and its descendants, and sets their parent and sibling pointers.
  void index(Element& element);

  Element container_;  ///< A dummy element whose only child is the root.
  std::vector<const Element*> elements_;
  std::map<std::string_view, const Element*> ids_;
};

std::string toXml(const Element& element);

/// Decodes a URL's percent escapes, such as "%20".
std::string percentDecoded(std::string_view text);

/// Returns whether `word` is in the space-separated list `words`.
bool isOneOf(std::string_view word, std::string_view words);

/// Returns the error for a feature that cannot be drawn.
Error unsupported(std::string_view feature);
/// Returns the error for a reference to another file.
Error linkError(std::string_view url);
/// Returns the error for an exceeded limit. `what` is a plural noun, such as "elements".
Error overLimit(std::uint64_t limit, std::string_view what);

}  // namespace feltbake::svg
