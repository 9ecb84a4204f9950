// The part of the Simplifier that resolves url() references: paint servers, markers, clip paths,
// masks and filters. The Simplifier (simplifier.hpp) rewrites a user's SVG into the subset that
// librsvg draws correctly. `from` is an element of the user's file, and the page is its outermost
// viewport.
#include <cmath>

#include "base/portable_math.hpp"
#include "images/svg/css/color.hpp"
#include "images/svg/rsvg.hpp"
#include "images/svg/simplifier.hpp"

namespace feltbake::svg {
namespace {

constexpr std::string_view kGradients = "linearGradient radialGradient";
constexpr std::string_view kPrimitives =
    "feBlend feColorMatrix feComponentTransfer feComposite feConvolveMatrix feDiffuseLighting "
    "feDisplacementMap feDropShadow feFlood feGaussianBlur feImage feMerge feMorphology feOffset "
    "feSpecularLighting feTile feTurbulence";
constexpr std::string_view kPrimitiveChildren =
    "feMergeNode feFuncR feFuncG feFuncB feFuncA feDistantLight fePointLight feSpotLight";

/// Wraps `content` in a new group, so that another effect can be applied after its existing ones.
Element& wrap(Element& content) {
  Element group{"g"};
  group.add(std::move(content));
  return content = std::move(group);
}

bool containsBlendMode(const Element& group) {
  return std::any_of(group.children.begin(), group.children.end(), [](const Element& child) {
    return child.get("style").find("mix-blend-mode") != std::string_view::npos ||
           containsBlendMode(child);
  });
}

void refuseLinearBlending(const Element& from, const Style& style) {
  if (style.get("color-interpolation") == "linearrgb")
    throw unsupported(fmt::format("color-interpolation: linearRGB on a <{}>", from.name));
}

/// Returns whether a clip path has at most one shape, with no clip or mask of its own. librsvg
/// draws only that case correctly: it merges several shapes into one path, whose overlaps may
/// cancel, and it ignores their own clip paths.
bool isSingleUnclippedShape(const Element& element) {
  if (element.children.size() > 1 || element.has("clip-path") || element.has("mask")) return false;
  return element.children.empty() || isSingleUnclippedShape(element.children.front());
}

/// Removes the groups that replaced <use> elements, because a <clipPath> may not contain groups.
void ungroup(Element& shape) {
  while (shape.name == "g" && shape.children.size() == 1) {
    Element inner = std::move(shape.children.front());
    if (shape.has("transform")) inner.attributes["transform"].insert(0, shape.get("transform"));
    shape = std::move(inner);
  }
}

/// Returns the filter region in the user space of `content`, the element that `filter` applies to.
Box regionOf(const Element& filter, const Element& content, const Box& viewport) {
  const bool isRelative = filter.get("filterUnits") != "userSpaceOnUse";
  const Box referenceBox = isRelative ? measure(content, viewport, /*withStroke=*/false) : viewport;
  const auto resolve = [&](const char* name, double side, double defaultFraction) {
    return isRelative ? numericAttribute(filter, name, /*percentBase=*/1, defaultFraction) * side
                      : numericAttribute(filter, name, side, defaultFraction * side);
  };
  // The default region in SVG extends 10% beyond each side.
  return {referenceBox.x + resolve("x", referenceBox.width, -0.1),
          referenceBox.y + resolve("y", referenceBox.height, -0.1),
          resolve("width", referenceBox.width, 1.2), resolve("height", referenceBox.height, 1.2)};
}

/// Returns the greatest distance by which `box` extends outside `page`.
double overhangOf(const Box& box, const Transform& pageFromUser, const Box& page) {
  double maxOverhang = 0;
  for (const double x : {box.x, box.x + box.width}) {
    for (const double y : {box.y, box.y + box.height}) {
      const Eigen::Vector2d p = pageFromUser * Eigen::Vector2d(x, y);
      maxOverhang =
          std::max({maxOverhang, -p.x(), -p.y(), p.x() - page.width, p.y() - page.height});
    }
  }
  return maxOverhang;
}

/// Imitates Chromium, which interpolates a gradient in Oklab if any of its colours uses a colour
/// space newer than CSS 3. The interpolation is approximated by inserting extra stops.
void blendInOklab(Element& gradient, const Names& colors) {
  constexpr int kSteps = 16;
  if (std::none_of(colors.begin(), colors.end(), isModernColor)) return;
  auto stop = gradient.children.begin();
  for (std::size_t i = 1; i < colors.size(); ++i) {
    const Element& previousStop = *stop++;
    for (int step = 1; step < kSteps; ++step) {
      const double fraction = static_cast<double>(step) / kSteps;
      const auto interpolate = [&](const char* name, double fallback) {
        return formatNumber(mix(numericAttribute(previousStop, name, /*percentBase=*/1, fallback),
                                numericAttribute(*stop, name, /*percentBase=*/1, fallback),
                                fraction));
      };
      gradient.children.insert(stop,
                               {"stop",
                                {{"offset", interpolate("offset", 0)},
                                 {"stop-opacity", interpolate("stop-opacity", 1)},
                                 {"stop-color", mixInOklab(colors[i - 1], colors[i], fraction)}}});
    }
  }
}

}  // namespace

/// Returns the cached style of an element at its own position in the document, ignoring any <use>.
const Style& Simplifier::styleOf(const Element& element) {
  if (const auto cached = styles_.find(&element); cached != styles_.end()) return cached->second;
  const Style* parent = element.parent != nullptr ? &styleOf(*element.parent) : nullptr;
  return styles_.try_emplace(&element, element, nullptr, parent, sheet_).first->second;
}

/// Returns the element that the url() in `value` refers to, if its tag is among `names`, or null.
const Element* Simplifier::findUrl(std::string_view value, std::string_view names) const {
  const std::optional<Call> url = takeCall(value);
  const Element* found = url ? document_.find(unquoted(url->arguments)) : nullptr;
  return found != nullptr && isOneOf(found->name, names) ? found : nullptr;
}

/// Adds `definition` to the drawing under a new id, and returns a url() that refers to it.
std::string Simplifier::define(Element definition) {
  countElement(definition);
  const std::string& id = definition.attributes["id"] = fmt::format("d{}", drawing_.nextId++);
  std::string url = fmt::format("url(#{})", id);
  drawing_.definitions.add(std::move(definition));
  return url;
}

/// Returns the url() of a rewritten definition, which is created on first use. A definition that
/// refers to itself gets "none".
std::string Simplifier::defineOnce(const Element& from, Context context) {
  const auto [entry, isNew] = urls_.try_emplace(&from, "none");
  // The definition is shared, so it cannot depend on this element's transform.
  context.isTransformKnown = false;
  if (isNew) entry->second = define(definitionOf(from, context));
  return entry->second;
}

Element Simplifier::definitionOf(const Element& from, Context context) {
  const DepthGuard depthGuard(drawing_);
  const Style& style = styleOf(from);
  for (const Element* outer = &from; outer != nullptr; outer = outer->parent)
    styleOf(*outer).checkDrawable();
  // A definition inherits its own style, and nothing from a <use>. The last field is `isClip`.
  context = {&style, context.viewport, context.pageFromUser, context.isTransformKnown,
             from.name == "clipPath"};
  if (from.name == "pattern" || isOneOf(from.name, kGradients)) return paintServerOf(from, context);
  Element definition{from.name};
  copyAttributes(from, style, definition);
  if (from.name == "mask") refuseLinearBlending(from, style);
  copyProperties(style, "mask-type overflow", definition);
  addChildren(from, context, definition);
  return definition;
}

/// Rewrites a gradient or a pattern, including all that it inherits through its `href` chain.
Element Simplifier::paintServerOf(const Element& from, Context context) {
  const bool isPattern = from.name == "pattern";
  const char* transformName = isPattern ? "patternTransform" : "gradientTransform";
  Element server{from.name};
  Names colors;
  std::set<const Element*> seen;
  for (const Element* link = &from;
       link != nullptr && isOneOf(link->name, isPattern ? "pattern" : kGradients) &&
       seen.insert(link).second;
       link = document_.find(link->get("href"))) {
    const Style& style = styleOf(*link);
    copyAttributes(*link, style, server);
    if (link->has(transformName) || style.has("transform")) {
      server.attributes.emplace(
          transformName, formatTransform(transformOf(link->get(transformName), style,
                                                     [&](auto) { return context.viewport; })));
    }
    if (!server.children.empty()) continue;
    context.parent = &style;
    if (isPattern) addChildren(*link, context, server);
    for (const Element& child : link->children) {
      if (isPattern || child.name != "stop") continue;
      const Style& stopStyle = styleOf(child);
      stopStyle.checkDrawable();
      Element& stop = server.add({"stop"});
      copyAttributes(child, stopStyle, stop);
      colors.emplace_back(
          stopStyle.get(stopStyle.get("stop-color") == "currentcolor" ? "color" : "stop-color"));
      stop.attributes["stop-color"] = colors.back();
      stop.attributes["stop-opacity"] = stopStyle.get("stop-opacity");
      countElement(stop);
    }
  }
  if (!isPattern) refuseLinearBlending(from, styleOf(from));
  blendInOklab(server, colors);
  // A linear gradient of zero length is painted in its last stop's colour.
  if (from.name == "linearGradient" && server.get("x1", "0") == server.get("x2", "100%") &&
      server.get("y1", "0") == server.get("y2", "0") && !server.children.empty())
    server.children.erase(server.children.begin(), std::prev(server.children.end()));
  return server;
}

/// Returns the value of `fill` or `stroke`, with context paints and paint servers resolved.
std::string Simplifier::paintOf(const char* property, const Style& style, const Context& context) {
  std::string_view paint = style.get(property);
  // "context-fill" and "context-stroke" take the paint of the enclosing <use>.
  if (paint.starts_with("context-") && context.useStyle != nullptr)
    paint = context.useStyle->get(paint.substr(paint.find('-') + 1));
  if (!paint.starts_with("url(")) return std::string(paint);
  const Element* server = findUrl(paint, "linearGradient radialGradient pattern");
  // This removes the url(), and leaves the fallback colour in `paint`.
  takeCall(paint);
  const std::string url = server != nullptr ? defineOnce(*server, context) : "none";
  return url == "none" ? std::string(paint) : fmt::format("{} {}", url, paint);
}

Element Simplifier::withEffects(Element content, const Style& style, const Context& context) {
  // `isClip` is true inside a clip path, where only geometry matters. Style::has() means that a
  // property differs from its initial value.
  if (!context.isClip && style.has("filter")) applyFilters(content, style, context);
  if (const Element* path = findUrl(style.get("clip-path"), "clipPath"))
    applyClipPath(content, *path, context);
  if (!context.isClip) {
    if (const Element* mask = findUrl(style.get("mask"), "mask")) {
      if (content.has("mask")) wrap(content);
      content.attributes["mask"] = defineOnce(*mask, context);
    }
    copyProperties(style, "opacity mix-blend-mode isolation", content);
  }
  // Browsers isolate a clipped group, so its children blend only with each other.
  if (content.has("clip-path") && containsBlendMode(content))
    setProperty(content, "isolation", "isolate");
  return content;
}

/// Sets a mask's or a filter's region so large that it cuts off nothing that could affect the page.
void Simplifier::coverPage(Element& region, const char* unitsAttribute,
                           const Context& context) const {
  // The margin is in page sizes or, if the transform is unknown, in sizes of the bounding box.
  constexpr double kMargin = 4;
  region.attributes[unitsAttribute] =
      context.isTransformKnown ? "userSpaceOnUse" : "objectBoundingBox";
  if (!context.isTransformKnown)
    return setBox(region, {-kMargin, -kMargin, 2 * kMargin + 1, 2 * kMargin + 1});
  const Eigen::Vector2d page(drawing_.page.width, drawing_.page.height);
  const Transform userFromPage = context.pageFromUser.inverse();
  const Eigen::Vector2d halfSize = userFromPage.linear().cwiseAbs() * page * (kMargin + 0.5);
  const Eigen::Vector2d corner = userFromPage * (page / 2) - halfSize;
  setBox(region, {corner.x(), corner.y(), 2 * halfSize.x(), 2 * halfSize.y()});
}

/// Clips `content` to `path`. A clip path that librsvg would draw wrongly becomes a mask.
void Simplifier::applyClipPath(Element& content, const Element& path, const Context& context) {
  const DepthGuard depthGuard(drawing_);
  // A clip path that is already being applied refers to itself, and is ignored.
  if (!activeReferences_.insert(&path).second) return;
  const Style& style = styleOf(path);
  const Transform transform =
      transformOf(path.get("transform"), style, [&](auto) { return context.viewport; });
  const bool isRelative = path.get("clipPathUnits") == "objectBoundingBox";
  if (content.has("clip-path") || content.has("mask")) wrap(content);
  if (const auto cached = urls_.find(&path); cached != urls_.end()) {
    content.attributes["clip-path"] = cached->second;
  } else {
    Context inner = context;
    inner.pageFromUser = context.pageFromUser * transform;
    inner.isTransformKnown = context.isTransformKnown && !isRelative;
    Element shapes = definitionOf(path, inner);
    setTransform(shapes, transform);
    if (isSingleUnclippedShape(shapes)) {
      for (Element& shape : shapes.children) ungroup(shape);
      content.attributes["clip-path"] = urls_[&path] = define(std::move(shapes));
    } else {
      Element mask{"mask",
                   {{"maskContentUnits", isRelative ? "objectBoundingBox" : "userSpaceOnUse"}}};
      coverPage(mask, "maskUnits", context);
      mask.add(std::move(shapes)).name = "g";
      content.attributes["mask"] = define(std::move(mask));
    }
  }
  if (const Element* outer = findUrl(style.get("clip-path"), "clipPath"))
    applyClipPath(content, *outer, context);
  activeReferences_.erase(&path);
}

/// Applies each filter in the `filter` property to `content`, in order.
void Simplifier::applyFilters(Element& content, const Style& style, const Context& context) {
  for (std::string_view rest = style.get("filter"); !rest.empty();) {
    const DepthGuard depthGuard(drawing_);
    const std::string_view start = rest;
    const std::optional<Call> call = takeCall(rest);
    if (!call) return;
    const Element* from = call->name == "url" ? findUrl(start, "filter") : nullptr;
    if (call->name == "url" && (from == nullptr || !activeReferences_.insert(from).second))
      continue;
    Element rewritten = from != nullptr ? filterOf(*from, content, context)
                                        : filterFunctionOf(*call, style, context);
    activeReferences_.erase(from);
    // librsvg clips a rotated filter to the axis-aligned box around its region, so an exact clip is
    // added.
    const bool needsClip = from != nullptr && isRotatedOrSkewed(context.pageFromUser);
    Element region{"clipPath"};
    if (needsClip) setBox(region.add({"rect"}), regionOf(rewritten, content, context.viewport));
    if (content.has("filter") || content.has("clip-path")) wrap(content);
    content.attributes["filter"] = define(std::move(rewritten));
    if (needsClip) wrap(content).attributes["clip-path"] = define(std::move(region));
  }
}

Element Simplifier::filterOf(const Element& from, const Element& content, const Context& context) {
  Element rewritten{"filter"};
  copyAttributes(from, styleOf(from), rewritten);
  Transform pageFromUnits = context.pageFromUser;
  if (rewritten.get("primitiveUnits") == "objectBoundingBox") {
    const Box bounds = measure(content, context.viewport, /*withStroke=*/false);
    pageFromUnits.scale(Eigen::Vector2d(bounds.width, bounds.height));
  }
  FilterBuilder builder(rewritten, pageFromUnits);
  for (const Element& child : from.children) {
    if (isOneOf(child.name, kPrimitives)) builder.add(primitiveOf(child, context));
  }
  FilterExtent extent = builder.extent();
  // librsvg fits an <feImage> to the part of the region that is on the canvas, so the canvas must
  // contain the whole region.
  if (std::any_of(
          rewritten.children.begin(), rewritten.children.end(),
          [](const Element& primitive) { return primitive.get("href").starts_with("data:"); })) {
    extent.region = overhangOf(regionOf(rewritten, content, context.viewport), context.pageFromUser,
                               drawing_.page);
  }
  addFilterExtent(extent);
  return rewritten;
}

Element Simplifier::primitiveOf(const Element& from, const Context& context) {
  const Style& style = styleOf(from);
  style.checkDrawable();
  Element primitive{from.name};
  copyAttributes(from, style, primitive);
  copyProperties(style, "color flood-color flood-opacity lighting-color", primitive);
  // The initial value is linearRGB, and both of the other values mean sRGB.
  if (style.has("color-interpolation-filters"))
    setProperty(primitive, "color-interpolation-filters", "sRGB");
  for (const char* name : {"in", "in2", "result"}) primitive.attributes[name] = from.get(name);
  for (const Element& child : from.children) {
    if (isOneOf(child.name, kPrimitiveChildren)) primitive.add(primitiveOf(child, context));
  }
  const std::string_view href = trimSpaces(from.get("href"));
  if (from.name == "feImage" && href.starts_with('#')) {
    Element group{"g"};
    if (const Element* target = document_.find(href);
        target != nullptr && target->parent != nullptr)
      addElement(*target,
                 {&styleOf(*target->parent), context.viewport, context.pageFromUser,
                  /*isTransformKnown=*/false},
                 group);
    const std::string url = define(std::move(group));
    // This takes "#id" out of "url(#id)".
    primitive.attributes["href"] = url.substr(url.find('#'), url.size() - url.find('#') - 1);
  } else if (from.name == "feImage" && !href.empty()) {
    const Bytes file = decodeDataUrl(href);
    primitive.attributes["href"] = withErrorContext("a picture in it", [&] {
      if (imageFormatOf(file) == "svg") throw unsupported("an <feImage> of another SVG");
      return rasterOf(from, file, style).url;
    });
  }
  countElement(primitive);
  return primitive;
}

/// Converts a CSS filter function to its equivalent in the Filter Effects specification.
Element Simplifier::filterFunctionOf(const Call& call, const Style& style, const Context& context) {
  Element primitive{"feColorMatrix", {{"style", "color-interpolation-filters:sRGB;"}}};
  const double amount = std::max(0.0, parseNumberOrPercent(call.arguments).value_or(1));
  const double clampedAmount = std::min(amount, 1.0);
  const auto scaleColors = [&](double slope, double intercept, double alpha = 1) {
    // This 4x5 matrix maps each colour to slope * colour + intercept, and multiplies alpha.
    primitive.attributes["values"] = fmt::format(
        "{0} 0 0 0 {1} 0 {0} 0 0 {1} 0 0 {0} 0 {1} 0 0 0 {2} 0", slope, intercept, alpha);
  };
  if (isOneOf(call.name, "blur drop-shadow")) {
    primitive.name = call.name == "blur" ? "feGaussianBlur" : "feDropShadow";
    copyProperties(style, "color", primitive);
    setProperty(primitive, "flood-color", "currentcolor");
    Names lengths = call.name == "blur" ? Names{"0", "0"} : Names{};
    for (const std::string_view word : splitTopLevel(call.arguments)) {
      if (const auto color = normaliseColor(word)) setProperty(primitive, "flood-color", *color);
      if (const auto length = normaliseLength(word, style.fontSize())) lengths.push_back(*length);
    }
    lengths.resize(3, "0");
    primitive.attributes.insert(
        {{"dx", lengths[0]}, {"dy", lengths[1]}, {"stdDeviation", lengths[2]}});
  } else if (isOneOf(call.name, "saturate grayscale")) {
    primitive.attributes["type"] = "saturate";
    primitive.attributes["values"] =
        formatNumber(call.name == "saturate" ? amount : 1 - clampedAmount);
  } else if (call.name == "hue-rotate") {
    primitive.attributes["type"] = "hueRotate";
    primitive.attributes["values"] = formatNumber(parseDegrees(call.arguments).value_or(0));
  } else if (call.name == "brightness") {
    scaleColors(amount, 0);
  } else if (call.name == "contrast") {
    scaleColors(amount, (1 - amount) / 2);
  } else if (call.name == "invert") {
    scaleColors(1 - 2 * clampedAmount, clampedAmount);
  } else if (call.name == "opacity") {
    scaleColors(1, 0, clampedAmount);
  } else {
    throw unsupported(fmt::format("filter: {}()", call.name));
  }
  Element rewritten{"filter"};
  coverPage(rewritten, "filterUnits", context);
  FilterBuilder builder(rewritten, context.pageFromUser);
  builder.add(std::move(primitive));
  addFilterExtent(builder.extent());
  return rewritten;
}

/// Grows the drawing's filter extent to include `extent`.
void Simplifier::addFilterExtent(const FilterExtent& extent) {
  FilterExtent& total = drawing_.extent;
  total = {std::max(total.blur, extent.blur), std::max(total.shift, extent.shift),
           std::max(total.maxBlurSigma, extent.maxBlurSigma),
           std::max(total.region, extent.region)};
}

/// Returns the raster image of the element `from` in a form that librsvg draws. It is converted
/// once, and then cached.
const EmbeddedImage& Simplifier::rasterOf(const Element& from, ByteView file, const Style& style) {
  EmbeddedImage& raster = rasters_[&from];
  if (raster.url.empty())
    raster = embedImage(file, isOneOf(style.get("image-rendering"), "pixelated crisp-edges"));
  return raster;
}

}  // namespace feltbake::svg
