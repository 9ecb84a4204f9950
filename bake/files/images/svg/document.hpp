// An SVG file as a tree.
#pragma once

#include <list>
#include <map>

#include "base/bytes.hpp"
#include "base/text.hpp"

namespace feltbake::svg {

struct Element {
  std::string name;  ///< starts with a colon if it is of another language than SVG
  std::map<std::string, std::string, std::less<>> attributes = {};
  std::list<Element> children = {};
  std::string text = {};  ///< directly inside it, unless all of that is blank
  // Only in a tree that was parsed.
  const Element* parent = nullptr;
  const Element* previous = nullptr;

  [[nodiscard]] bool has(std::string_view attribute) const {
    return attributes.contains(attribute);
  }
  [[nodiscard]] std::string_view get(std::string_view attribute,
                                     std::string_view otherwise = "") const {
    const auto found = attributes.find(attribute);
    return found == attributes.end() ? otherwise : found->second;
  }
  Element& add(Element child) { return children.emplace_back(std::move(child)); }
};

class Document {
 public:
  /// Takes any encoding. It opens no other file, and refuses one that is past a limit before it
  /// builds anything.
  explicit Document(ByteView file);
  Document(const Document&) = delete;
  Document& operator=(const Document&) = delete;

  [[nodiscard]] const Element& root() const { return top_.children.front(); }
  /// In the file's order.
  [[nodiscard]] const std::vector<const Element*>& elements() const { return elements_; }
  /// What "#id" names; null if nothing does. An address in another file is refused.
  [[nodiscard]] const Element* find(std::string_view address) const;

 private:
  void index(Element& element);

  Element top_;
  std::vector<const Element*> elements_;
  std::map<std::string_view, const Element*> ids_;
};

std::string toXml(const Element& element);

/// Undoes the %20 of an address.
std::string percentDecoded(std::string_view text);

/// Whether `word` is among `words`, which have spaces between them.
bool isOneOf(std::string_view word, std::string_view words);

Error unsupported(std::string_view feature);
Error linkError(std::string_view address);
/// `what` is plural, such as "elements".
Error overLimit(std::uint64_t limit, std::string_view what);

}  // namespace feltbake::svg
