// Rewrites a document in plain SVG: no style sheet, variable, <use>, <switch> or inherited paint,
// and only what shows. simplifier.cpp walks what is drawn, references.cpp what that refers to.
#pragma once

#include "images/svg/embedded_image.hpp"
#include "images/svg/filter.hpp"

namespace feltbake::svg {

/// What a document shares with the SVGs that are embedded in it.
struct Drawing {
  Box page;
  Element definitions{"defs"};
  FilterReach reach = {};
  std::size_t elements = 0;
  std::size_t bytes = 0;
  int depth = 0;
  int names = 0;
};

/// Its size, or else that of its view box; nothing if it has neither.
std::optional<Box> declaredPageOf(const Document& document);

/// Refuses what no page could show: animation, and copies of copies past the limits.
void checkDocument(const Document& document);

class Simplifier {
 public:
  /// `page` is the document's own. Its definitions go into `drawing`.
  Simplifier(const Document& document, const Box& page, Drawing& drawing);

  /// The page's content. `outerFromPage` places it on the drawing's page.
  Element simplify(const Transform& outerFromPage);

 private:
  /// Where an element is drawn.
  struct Context {
    const Style* parent = nullptr;
    Box viewport;  ///< what percentages are of
    Transform pageFromUser = Transform::Identity();
    bool isPlaced = true;          ///< false where that is a guess, as in a pattern
    bool isClip = false;           ///< only its shape counts
    const Element* top = nullptr;  ///< what the nearest <use> shows
    const Element* use = nullptr;
    const Style* useStyle = nullptr;
  };
  /// Counts one level of the walk while it lives.
  struct Level {
    explicit Level(Drawing& drawing);
    Level(const Level&) = delete;
    ~Level() { --depth; }
    int& depth;
  };

  void addChildren(const Element& from, const Context& context, Element& to);
  void addElement(const Element& from, Context context, Element& to);
  std::optional<Element> contentOf(const Element& from, const Style& style, const Context& context);
  Element shapeOf(const Element& from, const Style& style, const Context& context);
  Element viewportOf(const Element& from, const Style& style, Context context);
  Element useOf(const Element& from, const Style& style, Context context);
  std::optional<Element> imageOf(const Element& from, const Style& style, const Context& context);
  void refuseText(const Element& from, const Style& style, const Context& context);
  void count(const Element& made);

  // In references.cpp.
  const Style& styleOf(const Element& element);
  const Element* findUrl(std::string_view value, std::string_view names) const;
  std::string define(Element definition);
  std::string defineOnce(const Element& from, Context context);
  Element definitionOf(const Element& from, Context context);
  Element paintServerOf(const Element& from, Context context);
  std::string paintOf(const char* property, const Style& style, const Context& context);
  /// `content` with its filter, clip, mask, opacity and blending.
  Element withEffects(Element content, const Style& style, const Context& context);
  void clip(Element& content, const Element& path, const Context& context);
  void filter(Element& content, const Style& style, const Context& context);
  Element filterOf(const Element& from, const Element& content, const Context& context);
  Element filterFunctionOf(const Call& call, const Style& style, const Context& context);
  Element primitiveOf(const Element& from, const Context& context);
  void addReach(const FilterReach& reach);
  void coverPage(Element& region, const char* unitsAttribute, const Context& context) const;
  const EmbeddedImage& rasterOf(const Element& from, ByteView file, const Style& style);

  const Document& document_;
  Box page_;
  Drawing& drawing_;
  StyleSheet sheet_;
  std::map<const Element*, Style> styles_;  ///< of definitions and their ancestors
  std::map<const Element*, std::string> urls_;
  std::map<const Element*, EmbeddedImage> rasters_;
  std::map<std::pair<const Element*, const Element*>, Box> bounds_;  ///< by element and <use>
  std::set<const Element*> open_;  ///< being rewritten, so that a cycle ends
};

}  // namespace feltbake::svg
