// Rewrites SVG filters so that the result of librsvg, the library that draws the SVG, matches a
// browser's. The page is the SVG's outermost viewport, and page units are its coordinates.
// `extent_` accumulates how far the filter can move colour, in page units.
#include "images/svg/filter.hpp"

#include <cmath>

#include "base/portable_math.hpp"

namespace feltbake::svg {
namespace {

using Eigen::Vector2d;

/// A private attribute through which FilterBuilder passes sizes in page units to fitFilter(). On a
/// lighting primitive it is one number: the size of one primitive unit. On a blur or a morphology
/// it is three: the x and y radii, and 1 if the axes are aligned with the page's or 0 if not.
constexpr const char* kPageSizeAttribute = "onPage";
/// The extent of a blur in standard deviations. Less than 1% of the blur lies beyond it on each
/// side.
constexpr double kBlurExtentSigmas = 2.5;
/// The largest standard deviation and radius that are given to librsvg in one pass.
constexpr double kBlurPixelsPerPass = 256;
constexpr double kMorphologyPixelsPerPass = 10;
constexpr int kMaxPasses = 100;
/// If a blur's x and y are more correlated than this, a separable blur along rows and columns looks
/// wrong. Tuned by eye.
constexpr double kMaxCorrelation = 0.5;

/// Parses "X Y", or "X" for both. Returns zeros if the text is invalid.
Vector2d parsePair(std::string_view text) {
  const std::vector<double> v = parseNumberList(text);
  return v.empty() || v.size() > 2 ? Vector2d(0, 0) : Vector2d(v[0], v.back());
}

std::string formatPair(const Vector2d& pair) {
  return fmt::format("{} {}", pair.x(), pair.y());
}

/// Inserts a chain of `count` copies before `primitive`, each with `attribute` set to `value`. The
/// last copy becomes the input of `primitive`.
void insertPasses(Element& filter, std::list<Element>::iterator primitive, const char* attribute,
                  const Vector2d& value, int count) {
  for (int i = 0; i < count; ++i) {
    Element& pass = *filter.children.insert(primitive, *primitive);
    pass.attributes[attribute] = formatPair(value);
    primitive->attributes["in"] = pass.attributes["result"] = "pass";
  }
}

/// Rounds a fractional number of passes up, and throws if there are too many.
int passesFor(double passes) {
  if (!(passes <= kMaxPasses)) throw unsupported("a filter whose radius is near the page's size");
  return static_cast<int>(std::ceil(passes));
}

/// Splits an erosion or a dilation, whose radii are `pixels`, into passes that librsvg can run.
void fitMorphology(Element& filter, std::list<Element>::iterator primitive, const Vector2d& pixels,
                   bool isAxisAligned) {
  const Vector2d radius = parsePair(primitive->get("radius"));
  // librsvg rounds each pass's radius up to whole pixels, so the radii are made slightly smaller.
  constexpr double kRoundingGuard = 0.999;
  for (int axis = 0; axis < (isAxisAligned ? 2 : 1); ++axis) {
    const double radiusPixels = isAxisAligned ? pixels[axis] : pixels.maxCoeff();
    if (radiusPixels < 0.5) continue;
    // This is the value of `radius` that gives a radius of one pixel.
    Vector2d onePixel = radius * kRoundingGuard / radiusPixels;
    // A horizontal pass and a vertical pass cost far less than one square kernel.
    if (isAxisAligned) onePixel[1 - axis] = 0;
    const double wholePixels = std::round(radiusPixels);
    const int fullPasses = passesFor(wholePixels / kMorphologyPixelsPerPass) - 1;
    insertPasses(filter, primitive, "radius", onePixel * kMorphologyPixelsPerPass, fullPasses);
    insertPasses(filter, primitive, "radius",
                 onePixel * (wholePixels - fullPasses * kMorphologyPixelsPerPass), 1);
  }
  primitive->name = "feOffset";  // A zero offset passes on the result of the last pass.
}

}  // namespace

bool isRotatedOrSkewed(const Transform& pageFromUser) {
  const Eigen::Matrix2d m = pageFromUser.linear().cwiseAbs();
  return m(0, 1) + m(1, 0) > 1e-3 * (m(0, 0) + m(1, 1));
}

/// Returns the new, unique name of the result that the user's file calls `name`. An empty or
/// unknown name means the previous primitive's result.
std::string FilterBuilder::resolveInput(std::string_view name) const {
  if (isOneOf(name, "SourceGraphic SourceAlpha")) return std::string(name);
  if (isOneOf(name, "FillPaint StrokePaint"))
    throw unsupported(fmt::format("the filter input {}", name));
  const auto found = results_.find(name);
  return found == results_.end() ? lastResult_ : found->second;
}

void FilterBuilder::add(Element primitive) {
  const std::string result(primitive.get("result"));
  for (const char* input : {"in", "in2"})
    primitive.attributes[input] = resolveInput(primitive.get(input));
  for (Element& node : primitive.children) node.attributes["in"] = resolveInput(node.get("in"));
  // The operator "lighter" adds its inputs, which is "arithmetic" with k2 = k3 = 1.
  if (primitive.get("operator") == "lighter") {
    for (const char* factor : {"k1", "k4"}) primitive.attributes.erase(factor);
    for (const char* factor : {"k2", "k3"}) primitive.attributes[factor] = formatNumber(1);
    primitive.attributes["operator"] = "arithmetic";
  }
  if (primitive.name == "feDropShadow") {
    addDropShadow(primitive);
  } else {
    append(std::move(primitive));
  }
  if (!result.empty()) results_[result] = lastResult_;
}

void FilterBuilder::append(Element primitive) {
  // `pageFromUnits_` converts the primitives' units to page units, and `scale` is its mean factor.
  const double scale = std::sqrt(std::abs(pageFromUnits_.determinant()));
  if (primitive.name == "feGaussianBlur") alignWithPage(primitive, "stdDeviation");
  if (primitive.name == "feMorphology") alignWithPage(primitive, "radius");
  if (primitive.name.ends_with("Lighting"))
    primitive.attributes[kPageSizeAttribute] = formatNumber(scale);
  const Vector2d offset(numericAttribute(primitive, "dx", /*percentBase=*/0, /*fallback=*/0),
                        numericAttribute(primitive, "dy", /*percentBase=*/0, /*fallback=*/0));
  // The attribute "scale" belongs to <feDisplacementMap>, which moves colour by up to half of it.
  extent_.shift +=
      (pageFromUnits_ * offset).cwiseAbs().maxCoeff() +
      std::abs(numericAttribute(primitive, "scale", /*percentBase=*/0, /*fallback=*/0)) * scale / 2;
  lastResult_ = primitive.attributes["result"] = fmt::format("r{}", filter_.children.size());
  filter_.add(std::move(primitive));
}

/// Expands <feDropShadow> into the equivalent primitives of the Filter Effects specification.
void FilterBuilder::addDropShadow(const Element& shadow) {
  const auto addPrimitive = [&](const char* name,
                                const std::map<std::string, std::string_view>& attributes) {
    Element primitive{name};
    for (const char* shared : {"x", "y", "width", "height", "style"}) {
      if (shadow.has(shared)) primitive.attributes[shared] = shadow.get(shared);
    }
    primitive.attributes.insert(attributes.begin(), attributes.end());
    append(std::move(primitive));
    return lastResult_;
  };
  addPrimitive("feGaussianBlur",
               {{"in", shadow.get("in")}, {"stdDeviation", shadow.get("stdDeviation", "2")}});
  const std::string shape = addPrimitive(
      "feOffset",
      {{"in", lastResult_}, {"dx", shadow.get("dx", "2")}, {"dy", shadow.get("dy", "2")}});
  addPrimitive("feFlood", {});
  addPrimitive("feComposite", {{"in", lastResult_}, {"in2", shape}, {"operator", "in"}});
  addPrimitive("feComposite", {{"in", shadow.get("in")}, {"in2", lastResult_}});
}

/// Corrects a kernel's radii for a rotated or skewed element. librsvg transforms the two radii as
/// if they were a vector, so a rotation by 45 degrees turns a round blur into a streak. This
/// function finds the vector that librsvg will transform into the correct radii.
void FilterBuilder::alignWithPage(Element& primitive, const char* attribute) {
  const Vector2d radii = parsePair(primitive.get(attribute)).cwiseMax(0);
  const Eigen::Matrix2d axes = pageFromUnits_ * radii.asDiagonal();
  Vector2d pageRadii = axes.rowwise().norm();
  const double covariance = std::abs(axes(0, 0) * axes(1, 0) + axes(0, 1) * axes(1, 1));
  const bool isAxisAligned = !isRotatedOrSkewed(Transform(pageFromUnits_));
  // Measured along the rotated shape's axes, an axis-aligned square kernel extends further than its
  // radius, so the radius is reduced.
  if (!isAxisAligned && primitive.name == "feMorphology")
    pageRadii *= pageFromUnits_.col(0).norm() / pageFromUnits_.col(0).lpNorm<1>();
  Vector2d aligned = radii;
  bool isSolved = isAxisAligned;
  // A radius cannot be negative, so look for a solution whose two components have the same sign.
  for (const double sign : {1, -1}) {
    const Vector2d v = pageFromUnits_.inverse() * Vector2d(pageRadii.x(), sign * pageRadii.y());
    if (!isSolved) aligned = v.cwiseAbs();
    isSolved = isSolved || v.x() * v.y() >= -1e-6 * v.squaredNorm();
  }
  if (!isSolved || (!isAxisAligned && covariance > kMaxCorrelation * pageRadii.prod() +
                                                       1e-9 * pageRadii.squaredNorm())) {
    throw unsupported(
        fmt::format("an {} that runs at a slant, on a rotated or skewed shape", primitive.name));
  }
  primitive.attributes[attribute] = formatPair(aligned);
  primitive.attributes[kPageSizeAttribute] = formatPair(pageRadii) + (isAxisAligned ? " 1" : " 0");
  if (primitive.name == "feMorphology") {
    extent_.shift += pageRadii.maxCoeff();
  } else {
    extent_.blur =
        std::sqrt(square(extent_.blur) + square(kBlurExtentSigmas * pageRadii.maxCoeff()));
    extent_.maxBlurSigma = std::max(extent_.maxBlurSigma, pageRadii.maxCoeff());
  }
}

void fitFilter(Element& filter, double pixelsPerPageUnit) {
  for (auto primitive = filter.children.begin(); primitive != filter.children.end(); ++primitive) {
    const std::vector<double> pageSize = parseNumberList(primitive->get(kPageSizeAttribute));
    if (pageSize.size() == 1) {
      // librsvg computes a surface's slopes per pixel, whereas browsers compute them per unit.
      primitive->attributes["surfaceScale"] = formatNumber(
          numericAttribute(*primitive, "surfaceScale", /*percentBase=*/0, /*fallback=*/1) *
          pageSize[0] * pixelsPerPageUnit);
    }
    if (pageSize.size() != 3) continue;
    const Vector2d pixels = Vector2d(pageSize[0], pageSize[1]) * pixelsPerPageUnit;
    if (primitive->name == "feMorphology") {
      fitMorphology(filter, primitive, pixels, pageSize[2] != 0);
      continue;
    }
    // The variances of successive Gaussian blurs add, so n passes each need sigma / sqrt(n).
    const int passes = std::max(1, passesFor(square(pixels.maxCoeff() / kBlurPixelsPerPass)));
    const Vector2d sigmaPerPass = parsePair(primitive->get("stdDeviation")) / std::sqrt(passes);
    insertPasses(filter, primitive, "stdDeviation", sigmaPerPass, passes - 1);
    primitive->attributes["stdDeviation"] = formatPair(sigmaPerPass);
  }
}

}  // namespace feltbake::svg
