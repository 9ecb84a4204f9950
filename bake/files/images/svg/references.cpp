// The part of the Simplifier that follows url(): paint, markers, clips, masks and filters.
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
constexpr std::string_view kPrimitiveParts =
    "feMergeNode feFuncR feFuncG feFuncB feFuncA feDistantLight fePointLight feSpotLight";

/// Puts `content` in a group, for an effect that must come after those that it has.
Element& wrap(Element& content) {
  Element group{"g"};
  group.add(std::move(content));
  return content = std::move(group);
}

bool holdsBlending(const Element& group) {
  return std::any_of(group.children.begin(), group.children.end(), [](const Element& child) {
    return child.get("style").find("mix-blend-mode") != std::string_view::npos ||
           holdsBlending(child);
  });
}

void refuseLinearBlending(const Element& from, const Style& style) {
  if (style.get("color-interpolation") == "linearrgb")
    throw unsupported(fmt::format("color-interpolation: linearRGB on a <{}>", from.name));
}

/// librsvg joins a clip's shapes into one path, so that overlaps may cancel, and ignores their own
/// clips. It is right for one plain shape.
bool isOnePlainShape(const Element& element) {
  if (element.children.size() > 1 || element.has("clip-path") || element.has("mask")) return false;
  return element.children.empty() || isOnePlainShape(element.children.front());
}

/// Out of the groups that stood for <use>, as a clipPath may hold none.
void ungroup(Element& shape) {
  while (shape.name == "g" && shape.children.size() == 1) {
    Element inner = std::move(shape.children.front());
    if (shape.has("transform")) inner.attributes["transform"].insert(0, shape.get("transform"));
    shape = std::move(inner);
  }
}

/// In the user space of `content`, which `filter` is for.
Box regionOf(const Element& filter, const Element& content, const Box& viewport) {
  const bool isRelative = filter.get("filterUnits") != "userSpaceOnUse";
  const Box whole = isRelative ? measure(content, viewport, false) : viewport;
  const auto along = [&](const char* name, double side, double usualShare) {
    return isRelative ? pixelsOf(filter, name, 1, usualShare) * side
                      : pixelsOf(filter, name, side, usualShare * side);
  };
  return {whole.x + along("x", whole.width, -0.1), whole.y + along("y", whole.height, -0.1),
          along("width", whole.width, 1.2), along("height", whole.height, 1.2)};
}

/// How far `box` lies off `page`, at most.
double overhangOf(const Box& box, const Transform& pageFromUser, const Box& page) {
  double most = 0;
  for (const double x : {box.x, box.x + box.width}) {
    for (const double y : {box.y, box.y + box.height}) {
      const Eigen::Vector2d p = pageFromUser * Eigen::Vector2d(x, y);
      most = std::max({most, -p.x(), -p.y(), p.x() - page.width, p.y() - page.height});
    }
  }
  return most;
}

/// Chromium blends a gradient in Oklab if any of its colours is beyond CSS 3. More stops do that.
void blendInOklab(Element& gradient, const Names& colors) {
  constexpr int kSteps = 16;
  if (std::none_of(colors.begin(), colors.end(), isModernColor)) return;
  auto stop = gradient.children.begin();
  for (std::size_t i = 1; i < colors.size(); ++i) {
    const Element& before = *stop++;
    for (int step = 1; step < kSteps; ++step) {
      const double share = static_cast<double>(step) / kSteps;
      const auto between = [&](const char* name, double otherwise) {
        return formatNumber(
            mix(pixelsOf(before, name, 1, otherwise), pixelsOf(*stop, name, 1, otherwise), share));
      };
      gradient.children.insert(stop,
                               {"stop",
                                {{"offset", between("offset", 0)},
                                 {"stop-opacity", between("stop-opacity", 1)},
                                 {"stop-color", mixInOklab(colors[i - 1], colors[i], share)}}});
    }
  }
}

}  // namespace

const Style& Simplifier::styleOf(const Element& element) {
  if (const auto known = styles_.find(&element); known != styles_.end()) return known->second;
  const Style* parent = element.parent != nullptr ? &styleOf(*element.parent) : nullptr;
  return styles_.try_emplace(&element, element, nullptr, parent, sheet_).first->second;
}

/// What `value`'s url() names, if it is one of `names`.
const Element* Simplifier::findUrl(std::string_view value, std::string_view names) const {
  const std::optional<Call> url = takeCall(value);
  const Element* found = url ? document_.find(unquoted(url->arguments)) : nullptr;
  return found != nullptr && isOneOf(found->name, names) ? found : nullptr;
}

std::string Simplifier::define(Element definition) {
  count(definition);
  const std::string& id = definition.attributes["id"] = fmt::format("d{}", drawing_.names++);
  std::string url = fmt::format("url(#{})", id);
  drawing_.definitions.add(std::move(definition));
  return url;
}

/// "none" from inside itself.
std::string Simplifier::defineOnce(const Element& from, Context context) {
  const auto [entry, isNew] = urls_.try_emplace(&from, "none");
  context.isPlaced = false;  // its next user may lie anywhere
  if (isNew) entry->second = define(definitionOf(from, context));
  return entry->second;
}

Element Simplifier::definitionOf(const Element& from, Context context) {
  const Level level(drawing_);
  const Style& style = styleOf(from);
  for (const Element* outer = &from; outer != nullptr; outer = outer->parent)
    styleOf(*outer).checkDrawable();
  context = {&style, context.viewport, context.pageFromUser, context.isPlaced,
             from.name == "clipPath"};
  if (from.name == "pattern" || isOneOf(from.name, kGradients)) return paintServerOf(from, context);
  Element definition{from.name};
  copyAttributes(from, style, definition);
  if (from.name == "mask") refuseLinearBlending(from, style);
  copyProperties(style, "mask-type overflow", definition);
  addChildren(from, context, definition);
  return definition;
}

/// With all that it takes from the templates that its `href` leads to.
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
      const Style& own = styleOf(child);
      own.checkDrawable();
      Element& stop = server.add({"stop"});
      copyAttributes(child, own, stop);
      colors.emplace_back(
          own.get(own.get("stop-color") == "currentcolor" ? "color" : "stop-color"));
      stop.attributes["stop-color"] = colors.back();
      stop.attributes["stop-opacity"] = own.get("stop-opacity");
      count(stop);
    }
  }
  if (!isPattern) refuseLinearBlending(from, styleOf(from));
  blendInOklab(server, colors);
  // A gradient of no length is its last colour.
  if (from.name == "linearGradient" && server.get("x1", "0") == server.get("x2", "100%") &&
      server.get("y1", "0") == server.get("y2", "0") && !server.children.empty())
    server.children.erase(server.children.begin(), std::prev(server.children.end()));
  return server;
}

std::string Simplifier::paintOf(const char* property, const Style& style, const Context& context) {
  std::string_view paint = style.get(property);
  if (paint.starts_with("context-") && context.useStyle != nullptr)
    paint = context.useStyle->get(paint.substr(paint.find('-') + 1));
  if (!paint.starts_with("url(")) return std::string(paint);
  const Element* server = findUrl(paint, "linearGradient radialGradient pattern");
  takeCall(paint);
  const std::string url = server != nullptr ? defineOnce(*server, context) : "none";
  return url == "none" ? std::string(paint) : fmt::format("{} {}", url, paint);
}

Element Simplifier::withEffects(Element content, const Style& style, const Context& context) {
  if (!context.isClip && style.has("filter")) filter(content, style, context);
  if (const Element* path = findUrl(style.get("clip-path"), "clipPath"))
    clip(content, *path, context);
  if (!context.isClip) {
    if (const Element* mask = findUrl(style.get("mask"), "mask")) {
      if (content.has("mask")) wrap(content);
      content.attributes["mask"] = defineOnce(*mask, context);
    }
    copyProperties(style, "opacity mix-blend-mode isolation", content);
  }
  // In browsers, what a clip holds blends only with itself.
  if (content.has("clip-path") && holdsBlending(content))
    setProperty(content, "isolation", "isolate");
  return content;
}

/// A region that cuts off nothing that could reach the page.
void Simplifier::coverPage(Element& region, const char* unitsAttribute,
                           const Context& context) const {
  constexpr double kMargin = 4;  // in pages, or else in the element's bounds
  region.attributes[unitsAttribute] = context.isPlaced ? "userSpaceOnUse" : "objectBoundingBox";
  if (!context.isPlaced)
    return setBox(region, {-kMargin, -kMargin, 2 * kMargin + 1, 2 * kMargin + 1});
  const Eigen::Vector2d page(drawing_.page.width, drawing_.page.height);
  const Transform userFromPage = context.pageFromUser.inverse();
  const Eigen::Vector2d half = userFromPage.linear().cwiseAbs() * page * (kMargin + 0.5);
  const Eigen::Vector2d corner = userFromPage * (page / 2) - half;
  setBox(region, {corner.x(), corner.y(), 2 * half.x(), 2 * half.y()});
}

void Simplifier::clip(Element& content, const Element& path, const Context& context) {
  const Level level(drawing_);
  if (!open_.insert(&path).second) return;
  const Style& style = styleOf(path);
  const Transform transform =
      transformOf(path.get("transform"), style, [&](auto) { return context.viewport; });
  const bool isRelative = path.get("clipPathUnits") == "objectBoundingBox";
  if (content.has("clip-path") || content.has("mask")) wrap(content);
  if (const auto known = urls_.find(&path); known != urls_.end()) {
    content.attributes["clip-path"] = known->second;
  } else {
    Context inner = context;
    inner.pageFromUser = context.pageFromUser * transform;
    inner.isPlaced = context.isPlaced && !isRelative;
    Element shapes = definitionOf(path, inner);
    setTransform(shapes, transform);
    if (isOnePlainShape(shapes)) {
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
    clip(content, *outer, context);
  open_.erase(&path);
}

void Simplifier::filter(Element& content, const Style& style, const Context& context) {
  for (std::string_view rest = style.get("filter"); !rest.empty();) {
    const Level level(drawing_);
    const std::string_view start = rest;
    const std::optional<Call> call = takeCall(rest);
    if (!call) return;
    const Element* from = call->name == "url" ? findUrl(start, "filter") : nullptr;
    if (call->name == "url" && (from == nullptr || !open_.insert(from).second)) continue;
    Element made = from != nullptr ? filterOf(*from, content, context)
                                   : filterFunctionOf(*call, style, context);
    open_.erase(from);
    // librsvg cuts a turned filter to the upright box around its region.
    const bool needsClip = from != nullptr && isTurned(context.pageFromUser);
    Element region{"clipPath"};
    if (needsClip) setBox(region.add({"rect"}), regionOf(made, content, context.viewport));
    if (content.has("filter") || content.has("clip-path")) wrap(content);
    content.attributes["filter"] = define(std::move(made));
    if (needsClip) wrap(content).attributes["clip-path"] = define(std::move(region));
  }
}

Element Simplifier::filterOf(const Element& from, const Element& content, const Context& context) {
  Element made{"filter"};
  copyAttributes(from, styleOf(from), made);
  Transform pageFromUnits = context.pageFromUser;
  if (made.get("primitiveUnits") == "objectBoundingBox") {
    const Box bounds = measure(content, context.viewport, false);
    pageFromUnits.scale(Eigen::Vector2d(bounds.width, bounds.height));
  }
  FilterBuilder builder(made, pageFromUnits);
  for (const Element& child : from.children) {
    if (isOneOf(child.name, kPrimitives)) builder.add(primitiveOf(child, context));
  }
  FilterReach reach = builder.reach();
  // librsvg fits a picture to the part of the region that is on the canvas.
  if (std::any_of(made.children.begin(), made.children.end(), [](const Element& primitive) {
        return primitive.get("href").starts_with("data:");
      })) {
    reach.region =
        overhangOf(regionOf(made, content, context.viewport), context.pageFromUser, drawing_.page);
  }
  addReach(reach);
  return made;
}

Element Simplifier::primitiveOf(const Element& from, const Context& context) {
  const Style& style = styleOf(from);
  style.checkDrawable();
  Element primitive{from.name};
  copyAttributes(from, style, primitive);
  copyProperties(style, "color flood-color flood-opacity lighting-color", primitive);
  if (style.has("color-interpolation-filters"))
    setProperty(primitive, "color-interpolation-filters", "sRGB");
  for (const char* name : {"in", "in2", "result"}) primitive.attributes[name] = from.get(name);
  for (const Element& child : from.children) {
    if (isOneOf(child.name, kPrimitiveParts)) primitive.add(primitiveOf(child, context));
  }
  const std::string_view address = trimSpaces(from.get("href"));
  if (from.name == "feImage" && address.starts_with('#')) {
    Element group{"g"};
    if (const Element* shown = document_.find(address);
        shown != nullptr && shown->parent != nullptr)
      addElement(*shown, {&styleOf(*shown->parent), context.viewport, context.pageFromUser, false},
                 group);
    const std::string url = define(std::move(group));
    primitive.attributes["href"] = url.substr(url.find('#'), url.size() - url.find('#') - 1);
  } else if (from.name == "feImage" && !address.empty()) {
    const Bytes file = fileAt(address);
    primitive.attributes["href"] = concerning("a picture in it", [&] {
      if (imageFormatOf(file) == "svg") throw unsupported("an <feImage> of another SVG");
      return rasterOf(from, file, style).address;
    });
  }
  count(primitive);
  return primitive;
}

/// CSS's filter functions, as the Filter Effects specification spells them out.
Element Simplifier::filterFunctionOf(const Call& call, const Style& style, const Context& context) {
  Element primitive{"feColorMatrix", {{"style", "color-interpolation-filters:sRGB;"}}};
  const double amount = std::max(0.0, amountOf(call.arguments).value_or(1));
  const double share = std::min(amount, 1.0);
  const auto scaleColors = [&](double slope, double intercept, double alpha = 1) {
    primitive.attributes["values"] = fmt::format(
        "{0} 0 0 0 {1} 0 {0} 0 0 {1} 0 0 {0} 0 {1} 0 0 0 {2} 0", slope, intercept, alpha);
  };
  if (isOneOf(call.name, "blur drop-shadow")) {
    primitive.name = call.name == "blur" ? "feGaussianBlur" : "feDropShadow";
    copyProperties(style, "color", primitive);
    setProperty(primitive, "flood-color", "currentcolor");
    Names lengths = call.name == "blur" ? Names{"0", "0"} : Names{};
    for (const std::string_view word : splitOutside(call.arguments)) {
      if (const auto color = plainColor(word)) setProperty(primitive, "flood-color", *color);
      if (const auto length = plainLength(word, style.fontSize())) lengths.push_back(*length);
    }
    lengths.resize(3, "0");
    primitive.attributes.insert(
        {{"dx", lengths[0]}, {"dy", lengths[1]}, {"stdDeviation", lengths[2]}});
  } else if (isOneOf(call.name, "saturate grayscale")) {
    primitive.attributes["type"] = "saturate";
    primitive.attributes["values"] = formatNumber(call.name == "saturate" ? amount : 1 - share);
  } else if (call.name == "hue-rotate") {
    primitive.attributes["type"] = "hueRotate";
    primitive.attributes["values"] = formatNumber(degreesOf(call.arguments).value_or(0));
  } else if (call.name == "brightness") {
    scaleColors(amount, 0);
  } else if (call.name == "contrast") {
    scaleColors(amount, (1 - amount) / 2);
  } else if (call.name == "invert") {
    scaleColors(1 - 2 * share, share);
  } else if (call.name == "opacity") {
    scaleColors(1, 0, share);
  } else {
    throw unsupported(fmt::format("filter: {}()", call.name));
  }
  Element made{"filter"};
  coverPage(made, "filterUnits", context);
  FilterBuilder builder(made, context.pageFromUser);
  builder.add(std::move(primitive));
  addReach(builder.reach());
  return made;
}

void Simplifier::addReach(const FilterReach& reach) {
  FilterReach& all = drawing_.reach;
  all = {std::max(all.blur, reach.blur), std::max(all.shift, reach.shift),
         std::max(all.widestBlur, reach.widestBlur), std::max(all.region, reach.region)};
}

const EmbeddedImage& Simplifier::rasterOf(const Element& from, ByteView file, const Style& style) {
  EmbeddedImage& raster = rasters_[&from];
  if (raster.address.empty())
    raster = embedImage(file, isOneOf(style.get("image-rendering"), "pixelated crisp-edges"));
  return raster;
}

}  // namespace feltbake::svg
