// Rewrites a document into a simple subset of SVG, with no style sheets, variables, <use>,
// <switch>, inherited paint or invisible elements. simplifier.cpp walks the elements that are
// drawn, and references.cpp rewrites the definitions that they refer to. The page is the document's
// outermost viewport.
#pragma once

#include "images/svg/embedded_image.hpp"
#include "images/svg/filter.hpp"

namespace feltbake::svg {

/// The size that browsers give to an image that declares none, in pixels.
inline constexpr Box kDefaultPage{0, 0, 300, 150};

/// The output state that a document shares with the SVGs embedded in it.
struct Drawing {
  Box page;
  Element definitions{"defs"};
  FilterExtent extent = {};  ///< How far any filter moves colour, in page units.
  std::size_t elements = 0;  ///< The number of elements written so far.
  std::size_t bytes = 0;     ///< The total size of their attribute values.
  int depth = 0;             ///< The current recursion depth.
  int nextId = 0;            ///< The number in the next definition's id.
};

/// Returns the root's width and height, using its view box for any that is missing. Returns nullopt
/// if the document declares no size.
std::optional<Box> declaredPageOf(const Document& document);

/// Throws if the document is animated, includes another file, or exceeds the limits once its <use>
/// elements are expanded.
void checkDocument(const Document& document);

class Simplifier {
 public:
  /// `page` is this document's viewport. The rewritten definitions are added to `drawing`.
  Simplifier(const Document& document, const Box& page, Drawing& drawing);

  /// Returns the rewritten content. `outerFromPage` transforms this document's page to the
  /// drawing's page, and is the identity unless the document is embedded in another.
  Element simplify(const Transform& outerFromPage);

 private:
  /// The state that an element inherits from the place where it is drawn.
  struct Context {
    const Style* parent = nullptr;                   ///< The style to inherit from.
    Box viewport;                                    ///< The reference for percentages.
    Transform pageFromUser = Transform::Identity();  ///< From the element's units to the page's.
    /// False if `pageFromUser` is only an estimate, as it is in a shared pattern.
    bool isTransformKnown = true;
    bool isClip = false;  ///< True in a clip path, where only geometry matters.
    const Element* referencedByUse = nullptr;  ///< The element that the nearest <use> refers to.
    const Element* use = nullptr;              ///< The nearest enclosing <use>, if any.
    const Style* useStyle = nullptr;           ///< The style of that <use>, for context paints.
  };
  /// Increments the recursion depth for the lifetime of this object, and throws if it is too deep.
  struct DepthGuard {
    explicit DepthGuard(Drawing& drawing);
    DepthGuard(const DepthGuard&) = delete;
    ~DepthGuard() { --depth; }
    int& depth;
  };

  // In these functions, `from` is an element of the source document, and `to` is the output element
  // that receives the result.
  void addChildren(const Element& from, const Context& context, Element& to);
  void addElement(const Element& from, Context context, Element& to);
  /// Returns the rewritten element without its transform and effects, or nullopt if it draws
  /// nothing. The next four functions do this for a shape, an <svg> or a <symbol>, a <use>, and an
  /// <image>.
  std::optional<Element> contentOf(const Element& from, const Style& style, const Context& context);
  Element shapeOf(const Element& from, const Style& style, const Context& context);
  Element viewportOf(const Element& from, const Style& style, Context context);
  Element useOf(const Element& from, const Style& style, Context context);
  std::optional<Element> imageOf(const Element& from, const Style& style, const Context& context);
  /// Throws if a <text> element has visible text, whose font would depend on the machine.
  void refuseText(const Element& from, const Style& style, const Context& context);
  /// Counts an output element towards the limits, and throws if one is exceeded.
  void countElement(const Element& element);

  // The following functions are defined in references.cpp.
  /// Returns an element's style at its own position in the document, ignoring any <use>.
  const Style& styleOf(const Element& element);
  /// Returns the target of the url() in `value`, or null unless its tag is among the
  /// space-separated `names`.
  const Element* findUrl(std::string_view value, std::string_view names) const;
  /// Adds `definition` to the drawing under a new id, and returns a url() that refers to it.
  std::string define(Element definition);
  /// Rewrites and defines `from` on first use, and returns its url().
  std::string defineOnce(const Element& from, Context context);
  Element definitionOf(const Element& from, Context context);
  /// Rewrites a gradient or a pattern, which SVG calls a paint server.
  Element paintServerOf(const Element& from, Context context);
  /// Returns the rewritten value of `property`, which is "fill" or "stroke".
  std::string paintOf(const char* property, const Style& style, const Context& context);
  /// Returns `content` with its filter, clip path, mask, opacity and blend mode applied.
  Element withEffects(Element content, const Style& style, const Context& context);
  void applyClipPath(Element& content, const Element& path, const Context& context);
  void applyFilters(Element& content, const Style& style, const Context& context);
  /// Rewrites the <filter> `from` for the element `content` that it is applied to.
  Element filterOf(const Element& from, const Element& content, const Context& context);
  /// Converts a CSS filter function, such as blur(), to SVG's equivalent.
  Element filterFunctionOf(const Call& call, const Style& style, const Context& context);
  /// Rewrites one step of a filter, such as <feGaussianBlur>.
  Element primitiveOf(const Element& from, const Context& context);
  void addFilterExtent(const FilterExtent& extent);
  /// Makes the region of the mask or filter `region` so large that it cuts off nothing on the page.
  /// `unitsAttribute` names the attribute that gives the region's units.
  void coverPage(Element& region, const char* unitsAttribute, const Context& context) const;
  /// Returns embedImage() of `file`, cached for the element `from`.
  const EmbeddedImage& rasterOf(const Element& from, ByteView file, const Style& style);

  const Document& document_;
  Box page_;
  Drawing& drawing_;
  StyleSheet sheet_;
  std::map<const Element*, Style> styles_;      ///< The styles of definitions and their ancestors.
  std::map<const Element*, std::string> urls_;  ///< The url() of each rewritten definition.
  std::map<const Element*, EmbeddedImage> rasters_;
  /// The cached bounding boxes, keyed by the element and the <use> that instantiates it.
  std::map<std::pair<const Element*, const Element*>, Box> bounds_;
  std::set<const Element*> activeReferences_;  ///< The references being followed, to detect cycles.
};

}  // namespace feltbake::svg
