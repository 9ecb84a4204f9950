#include "images/svg/simplifier.hpp"

#include <cmath>

#include "images/svg/rsvg.hpp"

namespace feltbake::svg {
namespace {

constexpr std::string_view kShapes = "path rect circle ellipse line polyline polygon";
constexpr std::string_view kGraphics =
    "path rect circle ellipse line polyline polygon g a switch svg use image text foreignObject";

/// As in a browser set to English, so that no machine's language changes a bake.
bool passesConditions(const Element& element) {
  if (element.has("requiredExtensions") &&
      !isOneOf(element.get("requiredExtensions"),
               "http://www.w3.org/1999/xhtml http://www.w3.org/1998/Math/MathML"))
    return false;
  const Words languages = splitOutside(element.get("systemLanguage", "en"), ",");
  return std::any_of(languages.begin(), languages.end(),
                     [](std::string_view tag) { return tag == "en" || tag.starts_with("en-"); });
}

bool isHidden(const Style& style) {
  return style.get("display") == "none" || style.get("opacity") == "0";
}

bool paints(const Style& style, const std::string& paint) {
  return !isOneOf(style.get(paint), "none transparent") && style.get(paint + "-opacity") != "0";
}

/// Whether a <foreignObject>'s HTML can show anything.
bool holdsHtml(const Element& element) {
  return !element.text.empty() ||
         std::any_of(element.children.begin(), element.children.end(), [](const Element& child) {
           return !isOneOf(child.name, "title desc metadata");
         });
}

/// Strokes as wide as they would be with the SVG shown at its own size.
void unscaleStroke(const Style& style, const Transform& pageFromUser, Element& shape) {
  const Eigen::Matrix2d axes = pageFromUser.linear();
  const double area = std::abs(axes.determinant());
  const std::vector<double> width = numbersOf(style.get("stroke-width"));
  if (axes.squaredNorm() > 2.01 * area || width.empty() || style.has("stroke-dasharray"))
    throw unsupported("vector-effect: non-scaling-stroke on a stretched or dashed shape");
  setProperty(shape, "stroke-width", formatNumber(width[0] / std::sqrt(area)));
}

}  // namespace

std::optional<Box> declaredPageOf(const Document& document) {
  const auto side = [&](const char* name) {
    const std::optional<Quantity> given = quantityOf(document.root().get(name));
    if (!given || given->unit.find_first_of("%v") != std::string::npos) return 0.0;
    return lengthOf(document.root().get(name), kDefaultFontSize, 0).value_or(0);
  };
  const double width = side("width");
  const double height = side("height");
  if (width > 0 && height > 0) return Box{0, 0, width, height};
  const std::optional<Box> box = viewBoxOf(document.root());
  if (!box) return std::nullopt;
  const double scale = width > 0 ? width / box->width : height > 0 ? height / box->height : 1;
  return Box{0, 0, box->width * scale, box->height * scale};
}

Simplifier::Level::Level(Drawing& drawing) : depth(drawing.depth) {
  if (depth >= limits::kSvgDepth) throw overLimit(limits::kSvgDepth, "levels of nesting");
  ++depth;
}

Simplifier::Simplifier(const Document& document, const Box& page, Drawing& drawing)
    : document_(document),
      page_(page),
      drawing_(drawing),
      sheet_(document, page.width, page.height) {}

Element Simplifier::simplify(const Transform& outerFromPage) {
  const Level level(drawing_);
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
  // Filters may read past the page's edge, unless that edge has moved into view.
  setProperty(content.children.front(), "overflow",
              transform.matrix().isIdentity() ? "visible" : "hidden");
  setTransform(page.add(withEffects(std::move(content), style, context)), transform);
  return page;
}

void Simplifier::addChildren(const Element& from, const Context& context, Element& to) {
  for (const Element& child : from.children) {
    if (!isOneOf(child.name, kGraphics) || !passesConditions(child)) continue;
    if (context.isClip && !isOneOf(child.name, kShapes) && !isOneOf(child.name, "use text"))
      continue;
    addElement(child, context, to);
    if (from.name == "switch") break;
  }
}

void Simplifier::addElement(const Element& from, Context context, Element& to) {
  const Level level(drawing_);
  const Style style(from, context.top, context.parent, sheet_);
  if (context.isClip ? style.get("display") == "none" : isHidden(style)) return;
  if (style.get("display") == "contents" && !isOneOf(from.name, "g use svg")) return;
  const Transform transform = transformOf(from.get("transform"), style, [&](std::string_view box) {
    if (box == "view-box") return context.viewport;
    // Remembered, or each level of groups would double the work.
    const auto [bounds, isNew] = bounds_.try_emplace({&from, context.use});
    if (isNew) {
      bounds->second = measure(contentOf(from, style, context).value_or(Element{"g"}),
                               context.viewport, isOneOf(box, "stroke-box border-box"));
    }
    return bounds->second;
  });
  context.pageFromUser = context.pageFromUser * transform;
  if (!std::isnormal(context.pageFromUser.linear().determinant())) return;
  // A <use> is moved before it is clipped or filtered.
  Transform whole = transform;
  if (from.name == "use") {
    const auto along = [&](const char* name, double side) {
      return lengthOf(from.get(name), style.fontSize(), side).value_or(0);
    };
    const Eigen::Translation2d shift(along("x", context.viewport.width),
                                     along("y", context.viewport.height));
    whole = whole * shift;
    context.pageFromUser = context.pageFromUser * shift;
  }
  std::optional<Element> content = contentOf(from, style, context);
  if (!content || (content->name == "g" && content->children.empty() && !style.has("filter")))
    return;
  style.checkDrawable();
  count(*content);
  if (!isOneOf(from.name, "svg symbol")) content = withEffects(std::move(*content), style, context);
  setTransform(to.add(std::move(*content)), whole);
}

void Simplifier::count(const Element& made) {
  for (const auto& [name, value] : made.attributes) drawing_.bytes += value.size();
  if (++drawing_.elements > limits::kSvgElements) throw overLimit(limits::kSvgElements, "elements");
  if (drawing_.bytes > 2 * limits::kSvgBytes)
    throw overLimit(2 * limits::kSvgBytes, "bytes, counting each copy of a part");
}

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
  if (style.has("visibility")) return std::nullopt;
  if (from.name == "foreignObject" && holdsHtml(from))
    throw unsupported("HTML in a <foreignObject>, as for a conic gradient or a background blur");
  if (from.name == "image") return imageOf(from, style, context);
  return isOneOf(from.name, kShapes) ? std::optional(shapeOf(from, style, context)) : std::nullopt;
}

Element Simplifier::shapeOf(const Element& from, const Style& style, const Context& context) {
  Element shape{from.name};
  copyAttributes(from, style, shape);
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
  copyProperties(style, "stroke-width", shape);  // it sizes markers too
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
  for (const char* place : {"marker-start", "marker-mid", "marker-end"}) {
    if (const Element* marker = findUrl(style.get(place), "marker"))
      setProperty(shape, place, defineOnce(*marker, context));
  }
  return shape;
}

Element Simplifier::viewportOf(const Element& from, const Style& style, Context context) {
  Element given{"svg"};
  if (&from == context.top) {
    for (const char* side : {"width", "height"}) {
      if (const auto length = plainLength(context.use->get(side), style.fontSize()))
        given.attributes[side] = *length;
    }
  }
  Box box = page_;
  if (&from == &document_.root()) {
    given.attributes["preserveAspectRatio"] = from.get("preserveAspectRatio");
  } else {
    copyAttributes(from, style, given);
    const auto [left, top, width, height] = context.viewport;
    box = {pixelsOf(given, "x", width, 0), pixelsOf(given, "y", height, 0),
           pixelsOf(given, "width", width, width), pixelsOf(given, "height", height, height)};
  }
  Element group{"g"};
  if (!(box.width > 0 && box.height > 0)) return group;
  Element& viewport = group.add({"svg"});
  setBox(viewport, box);
  if (isOneOf(style.get("overflow"), "visible auto")) setProperty(viewport, "overflow", "visible");
  const Box viewBox = viewBoxOf(from).value_or(Box{0, 0, box.width, box.height});
  const Transform fit = fitViewBox(viewBox, box, given.get("preserveAspectRatio"));
  // The outer <svg> clips, and the inner one is what percentages are of.
  Element& units = viewport.add({"g"}).add({"svg"});
  setTransform(viewport.children.front(), Eigen::Translation2d(-box.x, -box.y) * fit);
  context.viewport = {0, 0, viewBox.width, viewBox.height};
  setBox(units, context.viewport);
  setProperty(units, "overflow", "visible");
  context.pageFromUser = context.pageFromUser * fit;
  context.parent = &style;
  Element content{"g"};
  addChildren(from, context, content);
  // The root's effects are in the page's units, and any other viewport's in its own.
  units.add(&from == &document_.root() ? std::move(content)
                                       : withEffects(std::move(content), style, context));
  return group;
}

Element Simplifier::useOf(const Element& from, const Style& style, Context context) {
  Element group{"g"};
  const Element* target = document_.find(from.get("href"));
  for (const Element* outer = &from; outer != nullptr; outer = outer->parent) {
    if (outer == target) return group;
  }
  if (target == nullptr || !passesConditions(*target) ||
      !(isOneOf(target->name, context.isClip ? kShapes : kGraphics) ||
        target->name == (context.isClip ? "text" : "symbol")) ||
      !open_.insert(&from).second)
    return group;
  context.parent = context.useStyle = &style;
  context.top = target;
  context.use = &from;
  addElement(*target, context, group);
  open_.erase(&from);
  return group;
}

std::optional<Element> Simplifier::imageOf(const Element& from, const Style& style,
                                           const Context& context) {
  const std::string_view address = trimSpaces(from.get("href"));
  if (address.empty() || address.starts_with('#')) return std::nullopt;
  Element image{"image"};
  copyAttributes(from, style, image);
  const Bytes file = fileAt(address);
  std::optional<Document> inner;
  Box own{0, 0, 300, 150};  // what a browser gives a picture with no size
  concerning("a picture in it", [&] {
    if (imageFormatOf(file) == "svg") {
      checkDocument(inner.emplace(file));
      own = declaredPageOf(*inner).value_or(own);
    } else {
      const EmbeddedImage& raster = rasterOf(from, file, style);
      own = {0, 0, raster.width, raster.height};
      image.attributes["href"] = raster.address;
    }
  });
  const auto [left, top, width, height] = context.viewport;
  const double tallness = own.height / own.width;
  Box box{pixelsOf(image, "x", width, 0), pixelsOf(image, "y", height, 0)};
  box.width =
      pixelsOf(image, "width", width, pixelsOf(image, "height", height, own.height) / tallness);
  box.height = pixelsOf(image, "height", height, box.width * tallness);
  if (!(box.width > 0 && box.height > 0)) return std::nullopt;
  setBox(image, box);
  if (!inner) return image;
  // librsvg would draw it at its own size, and enlarge the pixels.
  image.name = "svg";
  image.attributes["viewBox"] = fmt::format("0 0 {} {}", own.width, own.height);
  Element page =
      Simplifier(*inner, own, drawing_)
          .simplify(context.pageFromUser * fitViewBox(own, box, image.get("preserveAspectRatio")));
  setProperty(image.add(std::move(page)), "overflow", "hidden");
  Element group{"g", {{"style", "isolation:isolate;"}}};
  group.add(std::move(image));
  return group;
}

void Simplifier::refuseText(const Element& from, const Style& style, const Context& context) {
  const bool shows = context.isClip || paints(style, "fill") || paints(style, "stroke");
  if (!from.text.empty() && shows && !style.has("visibility") && style.fontSize() != 0) {
    throw inputError(
        "the SVG has live text, which would print in whatever font a machine has; turn it into "
        "outlines: inkscape FILE --export-text-to-path -o logo.svg");
  }
  for (const Element& child : from.children) {
    if (!isOneOf(child.name, "tspan textPath a")) continue;
    const Style inner(child, context.top, &style, sheet_);
    if (!isHidden(inner)) refuseText(child, inner, context);
  }
}

}  // namespace feltbake::svg
