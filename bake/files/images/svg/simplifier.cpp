// Rewrites a user's SVG into the subset that librsvg draws correctly. `from` is an element of the
// user's file, and `to` receives its rewritten copy. The page is the outermost viewport.
// `context.referencedByUse` is the element that the nearest enclosing <use> instantiates.
#include "images/svg/simplifier.hpp"

#include <cmath>

#include "images/svg/rsvg.hpp"

namespace feltbake::svg {
namespace {

constexpr std::string_view kShapes = "path rect circle ellipse line polyline polygon";
constexpr std::string_view kGraphics =
    "path rect circle ellipse line polyline polygon g a switch svg use image text foreignObject";

/// Evaluates `requiredExtensions` and `systemLanguage` as a browser set to English would, so that a
/// bake does not depend on the machine's language.
bool passesConditions(const Element& element) {
  if (element.has("requiredExtensions") &&
      !isOneOf(element.get("requiredExtensions"),
               "http://www.w3.org/1999/xhtml http://www.w3.org/1998/Math/MathML"))
    return false;
  const Words languages = splitTopLevel(element.get("systemLanguage", "en"), ",");
  return std::any_of(languages.begin(), languages.end(),
                     [](std::string_view tag) { return tag == "en" || tag.starts_with("en-"); });
}

bool isHidden(const Style& style) {
  return style.get("display") == "none" || style.get("opacity") == "0";
}

/// Returns whether `paint`, which is "fill" or "stroke", is visible.
bool isPaintVisible(const Style& style, const std::string& paint) {
  return !isOneOf(style.get(paint), "none transparent") && style.get(paint + "-opacity") != "0";
}

/// Returns whether a <foreignObject> contains HTML that could be visible.
bool containsHtml(const Element& element) {
  return !element.text.empty() ||
         std::any_of(element.children.begin(), element.children.end(), [](const Element& child) {
           return !isOneOf(child.name, "title desc metadata");
         });
}

/// Implements `vector-effect: non-scaling-stroke`, by setting the width that the stroke would have
/// when the SVG is shown at its own size.
void unscaleStroke(const Style& style, const Transform& pageFromUser, Element& shape) {
  const Eigen::Matrix2d axes = pageFromUser.linear();
  const double area = std::abs(axes.determinant());
  const std::vector<double> width = parseNumberList(style.get("stroke-width"));
  // The squared norm is twice the determinant for a uniform scale, and larger for any other.
  if (axes.squaredNorm() > 2.01 * area || width.empty() || style.has("stroke-dasharray"))
    throw unsupported("vector-effect: non-scaling-stroke on a stretched or dashed shape");
  setProperty(shape, "stroke-width", formatNumber(width[0] / std::sqrt(area)));
}

}  // namespace

std::optional<Box> declaredPageOf(const Document& document) {
  const auto side = [&](const char* name) {
    const std::optional<Quantity> quantity = parseQuantity(document.root().get(name));
    // A percentage or a viewport unit, such as vw, gives no absolute size.
    if (!quantity || quantity->unit.find_first_of("%v") != std::string::npos) return 0.0;
    return parseLength(document.root().get(name), kDefaultFontSize, /*percentBase=*/0).value_or(0);
  };
  const double width = side("width");
  const double height = side("height");
  if (width > 0 && height > 0) return Box{0, 0, width, height};
  const std::optional<Box> box = viewBoxOf(document.root());
  if (!box) return std::nullopt;
  const double scale = width > 0 ? width / box->width : height > 0 ? height / box->height : 1;
  return Box{0, 0, box->width * scale, box->height * scale};
}

Simplifier::DepthGuard::DepthGuard(Drawing& drawing) : depth(drawing.depth) {
  if (depth >= limits::kSvgDepth) throw overLimit(limits::kSvgDepth, "levels of nesting");
  ++depth;
}

Simplifier::Simplifier(const Document& document, const Box& page, Drawing& drawing)
    : document_(document),
      page_(page),
      drawing_(drawing),
      sheet_(document, page.width, page.height) {}

Element Simplifier::simplify(const Transform& outerFromPage) {
  const DepthGuard depthGuard(drawing_);
  const Element& root = document_.root();
  const Style& style = styleOf(root);
  style.checkDrawable();
  Element page{"svg"};
  setBox(page, page_);
  setProperty(page, "overflow", "visible");
  if (style.has("background-color")) {
    Element& background = page.add({"rect"});
    setBox(background, page_);
    setProperty(background, "fill", style.get("background-color"));
  }
  const Transform transform = transformOf(
      root.get("transform"), style, [&](std::string_view) { return page_; }, "center");
  const Context context{nullptr, page_, outerFromPage * transform};
  Element content = viewportOf(root, style, context);
  // Filters may read beyond the page's edge, unless a transform has moved that edge into view.
  setProperty(content.children.front(), "overflow",
              transform.matrix().isIdentity() ? "visible" : "hidden");
  setTransform(page.add(withEffects(std::move(content), style, context)), transform);
  return page;
}

void Simplifier::addChildren(const Element& from, const Context& context, Element& to) {
  for (const Element& child : from.children) {
    if (!isOneOf(child.name, kGraphics) || !passesConditions(child)) continue;
    // `isClip` is true inside a clip path, which may hold only shapes, <use> and <text>.
    if (context.isClip && !isOneOf(child.name, kShapes) && !isOneOf(child.name, "use text"))
      continue;
    addElement(child, context, to);
    if (from.name == "switch") break;
  }
}

void Simplifier::addElement(const Element& from, Context context, Element& to) {
  const DepthGuard depthGuard(drawing_);
  const Style style(from, context.referencedByUse, context.parent, sheet_);
  if (context.isClip ? style.get("display") == "none" : isHidden(style)) return;
  if (style.get("display") == "contents" && !isOneOf(from.name, "g use svg")) return;
  const Transform transform = transformOf(from.get("transform"), style, [&](std::string_view box) {
    if (box == "view-box") return context.viewport;
    // The bounds are cached, because otherwise each level of nested groups would double the work.
    const auto [bounds, isNew] = bounds_.try_emplace({&from, context.use});
    if (isNew) {
      bounds->second = measure(contentOf(from, style, context).value_or(Element{"g"}),
                               context.viewport, isOneOf(box, "stroke-box border-box"));
    }
    return bounds->second;
  });
  context.pageFromUser = context.pageFromUser * transform;
  // An element whose transform is singular or not finite draws nothing.
  if (!std::isnormal(context.pageFromUser.linear().determinant())) return;
  // The x and y of a <use> are applied before its clip path and filter.
  Transform fullTransform = transform;
  if (from.name == "use") {
    const auto resolve = [&](const char* name, double side) {
      return parseLength(from.get(name), style.fontSize(), side).value_or(0);
    };
    const Eigen::Translation2d shift(resolve("x", context.viewport.width),
                                     resolve("y", context.viewport.height));
    fullTransform = fullTransform * shift;
    context.pageFromUser = context.pageFromUser * shift;
  }
  std::optional<Element> content = contentOf(from, style, context);
  if (!content || (content->name == "g" && content->children.empty() && !style.has("filter")))
    return;
  style.checkDrawable();
  countElement(*content);
  if (!isOneOf(from.name, "svg symbol")) content = withEffects(std::move(*content), style, context);
  setTransform(to.add(std::move(*content)), fullTransform);
}

/// Counts an output element towards the limits, and throws if one is exceeded.
void Simplifier::countElement(const Element& element) {
  for (const auto& [name, value] : element.attributes) drawing_.bytes += value.size();
  if (++drawing_.elements > limits::kSvgElements) throw overLimit(limits::kSvgElements, "elements");
  if (drawing_.bytes > 2 * limits::kSvgBytes)
    throw overLimit(2 * limits::kSvgBytes, "bytes, counting each copy of a reused element");
}

/// Returns the rewritten element without its transform and effects, or nullopt if it draws nothing.
std::optional<Element> Simplifier::contentOf(const Element& from, const Style& style,
                                             const Context& context) {
  if (from.name == "use") return useOf(from, style, context);
  if (isOneOf(from.name, "svg symbol")) return viewportOf(from, style, context);
  if (isOneOf(from.name, "g a switch")) {
    Context inner = context;
    inner.parent = &style;
    Element group{"g"};
    addChildren(from, inner, group);
    return group;
  }
  if (from.name == "text") refuseText(from, style, context);
  // has() means "differs from the initial value", so the element is hidden or collapsed.
  if (style.has("visibility")) return std::nullopt;
  if (from.name == "foreignObject" && containsHtml(from))
    throw unsupported("HTML in a <foreignObject>, as for a conic gradient or a background blur");
  if (from.name == "image") return imageOf(from, style, context);
  return isOneOf(from.name, kShapes) ? std::optional(shapeOf(from, style, context)) : std::nullopt;
}

Element Simplifier::shapeOf(const Element& from, const Style& style, const Context& context) {
  Element shape{from.name};
  copyAttributes(from, style, shape);
  // An ellipse with only one radius uses it for both axes.
  for (const auto& [radius, other] : {std::pair("rx", "ry"), std::pair("ry", "rx")}) {
    if (from.name == "ellipse" && shape.has(other))
      shape.attributes.emplace(radius, shape.get(other));
  }
  if (context.isClip) {
    copyProperties(style, "clip-rule", shape);
    setProperty(shape, "fill-rule", style.get("clip-rule"));
    setProperty(shape, "fill", "white");
    return shape;
  }
  copyProperties(style, "color fill-opacity fill-rule paint-order shape-rendering", shape);
  for (const char* paint : {"fill", "stroke"}) {
    if (style.has(paint)) setProperty(shape, paint, paintOf(paint, style, context));
  }
  copyProperties(style, "stroke-width", shape);  // The stroke width also scales markers.
  if (style.has("stroke")) {
    copyProperties(style,
                   "stroke-opacity stroke-linecap stroke-linejoin stroke-miterlimit "
                   "stroke-dasharray stroke-dashoffset",
                   shape);
    if (from.has("pathLength") && style.has("stroke-dasharray"))
      throw unsupported("pathLength with dashes");
    if (style.has("vector-effect")) unscaleStroke(style, context.pageFromUser, shape);
  }
  if (isOneOf(from.name, "rect circle ellipse")) return shape;
  for (const char* property : {"marker-start", "marker-mid", "marker-end"}) {
    if (const Element* marker = findUrl(style.get(property), "marker"))
      setProperty(shape, property, defineOnce(*marker, context));
  }
  return shape;
}

/// Rewrites an <svg> or a <symbol>, each of which establishes a new viewport.
Element Simplifier::viewportOf(const Element& from, const Style& style, Context context) {
  // `sizing` only collects the attributes that size the viewport, and is not part of the output.
  // The width and height of a <use> come first, so they override the element's own.
  Element sizing{"svg"};
  if (&from == context.referencedByUse) {
    for (const char* side : {"width", "height"}) {
      if (const auto length = normaliseLength(context.use->get(side), style.fontSize()))
        sizing.attributes[side] = *length;
    }
  }
  Box box = page_;
  if (&from == &document_.root()) {
    sizing.attributes["preserveAspectRatio"] = from.get("preserveAspectRatio");
  } else {
    copyAttributes(from, style, sizing);
    const auto [left, top, width, height] = context.viewport;
    box = {numericAttribute(sizing, "x", width, 0), numericAttribute(sizing, "y", height, 0),
           numericAttribute(sizing, "width", width, width),
           numericAttribute(sizing, "height", height, height)};
  }
  Element group{"g"};
  if (!(box.width > 0 && box.height > 0)) return group;
  Element& viewport = group.add({"svg"});
  setBox(viewport, box);
  if (isOneOf(style.get("overflow"), "visible auto")) setProperty(viewport, "overflow", "visible");
  const Box viewBox = viewBoxOf(from).value_or(Box{0, 0, box.width, box.height});
  const Transform fit = fitViewBox(viewBox, box, sizing.get("preserveAspectRatio"));
  // The outer <svg> clips, and the inner <svg> is the reference for percentages.
  Element& innerViewport = viewport.add({"g"}).add({"svg"});
  setTransform(viewport.children.front(), Eigen::Translation2d(-box.x, -box.y) * fit);
  context.viewport = {0, 0, viewBox.width, viewBox.height};
  setBox(innerViewport, context.viewport);
  setProperty(innerViewport, "overflow", "visible");
  context.pageFromUser = context.pageFromUser * fit;
  context.parent = &style;
  Element content{"g"};
  addChildren(from, context, content);
  // The root's effects are in page units, so simplify() applies them. A nested viewport's effects
  // are in its own units.
  innerViewport.add(&from == &document_.root() ? std::move(content)
                                               : withEffects(std::move(content), style, context));
  return group;
}

/// Expands a <use> into a group. The group is empty if the reference is invalid or circular.
Element Simplifier::useOf(const Element& from, const Style& style, Context context) {
  Element group{"g"};
  const Element* target = document_.find(from.get("href"));
  for (const Element* outer = &from; outer != nullptr; outer = outer->parent) {
    if (outer == target) return group;
  }
  if (target == nullptr || !passesConditions(*target) ||
      !(isOneOf(target->name, context.isClip ? kShapes : kGraphics) ||
        target->name == (context.isClip ? "text" : "symbol")) ||
      !activeReferences_.insert(&from).second)
    return group;
  context.parent = context.useStyle = &style;
  context.referencedByUse = target;
  context.use = &from;
  addElement(*target, context, group);
  activeReferences_.erase(&from);
  return group;
}

std::optional<Element> Simplifier::imageOf(const Element& from, const Style& style,
                                           const Context& context) {
  const std::string_view href = trimSpaces(from.get("href"));
  if (href.empty() || href.starts_with('#')) return std::nullopt;
  Element image{"image"};
  copyAttributes(from, style, image);
  const Bytes file = decodeDataUrl(href);
  // `inner` is set if the image is itself an SVG.
  std::optional<Document> inner;
  Box intrinsicBox = kDefaultPage;
  withErrorContext("a picture in it", [&] {
    if (imageFormatOf(file) == "svg") {
      checkDocument(inner.emplace(file));
      intrinsicBox = declaredPageOf(*inner).value_or(intrinsicBox);
    } else {
      const EmbeddedImage& raster = rasterOf(from, file, style);
      intrinsicBox = {0, 0, raster.width, raster.height};
      image.attributes["href"] = raster.url;
    }
  });
  const auto [left, top, width, height] = context.viewport;
  const double heightPerWidth = intrinsicBox.height / intrinsicBox.width;
  Box box{numericAttribute(image, "x", width, 0), numericAttribute(image, "y", height, 0)};
  box.width = numericAttribute(
      image, "width", width,
      numericAttribute(image, "height", height, intrinsicBox.height) / heightPerWidth);
  box.height = numericAttribute(image, "height", height, box.width * heightPerWidth);
  if (!(box.width > 0 && box.height > 0)) return std::nullopt;
  setBox(image, box);
  if (!inner) return image;
  // An embedded SVG is inlined, because librsvg would rasterise it at its own size and then enlarge
  // the pixels.
  image.name = "svg";
  image.attributes["viewBox"] = fmt::format("0 0 {} {}", intrinsicBox.width, intrinsicBox.height);
  Element page = Simplifier(*inner, intrinsicBox, drawing_)
                     .simplify(context.pageFromUser *
                               fitViewBox(intrinsicBox, box, image.get("preserveAspectRatio")));
  setProperty(image.add(std::move(page)), "overflow", "hidden");
  Element group{"g", {{"style", "isolation:isolate;"}}};
  group.add(std::move(image));
  return group;
}

/// Throws if a <text> element or one of its descendants has visible text.
void Simplifier::refuseText(const Element& from, const Style& style, const Context& context) {
  const bool isVisible =
      context.isClip || isPaintVisible(style, "fill") || isPaintVisible(style, "stroke");
  if (!from.text.empty() && isVisible && !style.has("visibility") && style.fontSize() != 0) {
    throw inputError(
        "the SVG has live text, whose font would depend on the machine; convert the text to "
        "outlines: inkscape FILE --export-text-to-path -o logo.svg");
  }
  for (const Element& child : from.children) {
    if (!isOneOf(child.name, "tspan textPath a")) continue;
    const Style inner(child, context.referencedByUse, &style, sheet_);
    if (!isHidden(inner)) refuseText(child, inner, context);
  }
}

}  // namespace feltbake::svg
