#include "images/svg/filter.hpp"

#include <cmath>

#include "base/portable_math.hpp"

namespace feltbake::svg {
namespace {

using Eigen::Vector2d;

/// A FilterBuilder's note to fitFilter(): a kernel's size, or one unit, in the page's units.
constexpr const char* kOnPage = "onPage";
constexpr double kBlurReach = 2.5;  ///< standard deviations, past which lies under 1% of a blur
constexpr double kBlurPixelsPerPass = 256;
constexpr double kMorphologyPixelsPerPass = 10;
constexpr int kMaxPasses = 100;
/// Past this correlation of x and y, a blur along rows and columns looks wrong. Chosen by eye.
constexpr double kMaxSlant = 0.5;

Vector2d pairOf(std::string_view text) {
  const std::vector<double> v = numbersOf(text);
  return v.empty() || v.size() > 2 ? Vector2d(0, 0) : Vector2d(v[0], v.back());
}

std::string formatPair(const Vector2d& pair) {
  return fmt::format("{} {}", pair.x(), pair.y());
}

/// Puts `count` copies with `value` in front of `primitive`, each feeding the next.
void insertPasses(Element& filter, std::list<Element>::iterator primitive, const char* attribute,
                  const Vector2d& value, int count) {
  for (int i = 0; i < count; ++i) {
    Element& pass = *filter.children.insert(primitive, *primitive);
    pass.attributes[attribute] = formatPair(value);
    primitive->attributes["in"] = pass.attributes["result"] = "pass";
  }
}

int passesFor(double share) {
  if (!(share <= kMaxPasses)) throw unsupported("a filter whose radius is near the page's size");
  return static_cast<int>(std::ceil(share));
}

void fitMorphology(Element& filter, std::list<Element>::iterator primitive, const Vector2d& pixels,
                   bool isUpright) {
  const Vector2d radius = pairOf(primitive->get("radius"));
  // librsvg rounds each pass up to whole pixels.
  constexpr double kJustUnder = 0.999;
  for (int axis = 0; axis < (isUpright ? 2 : 1); ++axis) {
    const double needed = isUpright ? pixels[axis] : pixels.maxCoeff();
    if (needed < 0.5) continue;
    Vector2d onePixel = radius * kJustUnder / needed;
    if (isUpright) onePixel[1 - axis] = 0;  // a row and then a column cost far less than a square
    const double whole = std::round(needed);
    const int full = passesFor(whole / kMorphologyPixelsPerPass) - 1;
    insertPasses(filter, primitive, "radius", onePixel * kMorphologyPixelsPerPass, full);
    insertPasses(filter, primitive, "radius", onePixel * (whole - full * kMorphologyPixelsPerPass),
                 1);
  }
  primitive->name = "feOffset";  // by nothing: it hands on the last pass
}

}  // namespace

bool isTurned(const Transform& pageFromUser) {
  const Eigen::Matrix2d m = pageFromUser.linear().cwiseAbs();
  return m(0, 1) + m(1, 0) > 1e-3 * (m(0, 0) + m(1, 1));
}

std::string FilterBuilder::inputCalled(std::string_view name) const {
  if (isOneOf(name, "SourceGraphic SourceAlpha")) return std::string(name);
  if (isOneOf(name, "FillPaint StrokePaint"))
    throw unsupported(fmt::format("the filter input {}", name));
  const auto found = results_.find(name);
  return found == results_.end() ? last_ : found->second;
}

void FilterBuilder::add(Element primitive) {
  const std::string result(primitive.get("result"));
  for (const char* input : {"in", "in2"})
    primitive.attributes[input] = inputCalled(primitive.get(input));
  for (Element& node : primitive.children) node.attributes["in"] = inputCalled(node.get("in"));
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
  if (!result.empty()) results_[result] = last_;
}

void FilterBuilder::append(Element primitive) {
  const double scale = std::sqrt(std::abs(pageFromUnits_.determinant()));
  if (primitive.name == "feGaussianBlur") alignWithPage(primitive, "stdDeviation");
  if (primitive.name == "feMorphology") alignWithPage(primitive, "radius");
  if (primitive.name.ends_with("Lighting")) primitive.attributes[kOnPage] = formatNumber(scale);
  const Vector2d offset(pixelsOf(primitive, "dx", 0, 0), pixelsOf(primitive, "dy", 0, 0));
  reach_.shift += (pageFromUnits_ * offset).cwiseAbs().maxCoeff() +
                  std::abs(pixelsOf(primitive, "scale", 0, 0)) * scale / 2;
  last_ = primitive.attributes["result"] = fmt::format("r{}", filter_.children.size());
  filter_.add(std::move(primitive));
}

void FilterBuilder::addDropShadow(const Element& shadow) {
  const auto step = [&](const char* name, const std::map<std::string, std::string_view>& more) {
    Element primitive{name};
    for (const char* shared : {"x", "y", "width", "height", "style"}) {
      if (shadow.has(shared)) primitive.attributes[shared] = shadow.get(shared);
    }
    primitive.attributes.insert(more.begin(), more.end());
    append(std::move(primitive));
    return last_;
  };
  step("feGaussianBlur",
       {{"in", shadow.get("in")}, {"stdDeviation", shadow.get("stdDeviation", "2")}});
  const std::string shape = step(
      "feOffset", {{"in", last_}, {"dx", shadow.get("dx", "2")}, {"dy", shadow.get("dy", "2")}});
  step("feFlood", {});
  step("feComposite", {{"in", last_}, {"in2", shape}, {"operator", "in"}});
  step("feComposite", {{"in", shadow.get("in")}, {"in2", last_}});
}

/// librsvg takes a kernel's two radii for a vector, and transforms that: turned by 45 degrees, a
/// round blur becomes a streak. This gives it the vector that comes out as the right radii.
void FilterBuilder::alignWithPage(Element& primitive, const char* attribute) {
  const Vector2d radii = pairOf(primitive.get(attribute)).cwiseMax(0);
  const Eigen::Matrix2d axes = pageFromUnits_ * radii.asDiagonal();
  Vector2d onPage = axes.rowwise().norm();
  const double slant = std::abs(axes(0, 0) * axes(1, 0) + axes(0, 1) * axes(1, 1));
  const bool isUpright = !isTurned(Transform(pageFromUnits_));
  // An upright square is thicker along the turned shape's axes than its radius.
  if (!isUpright && primitive.name == "feMorphology")
    onPage *= pageFromUnits_.col(0).norm() / pageFromUnits_.col(0).lpNorm<1>();
  Vector2d aligned = radii;
  bool isAligned = isUpright;
  for (const double sign : {1, -1}) {
    const Vector2d v = pageFromUnits_.inverse() * Vector2d(onPage.x(), sign * onPage.y());
    if (!isAligned) aligned = v.cwiseAbs();
    isAligned = isAligned || v.x() * v.y() >= -1e-6 * v.squaredNorm();
  }
  if (!isAligned ||
      (!isUpright && slant > kMaxSlant * onPage.prod() + 1e-9 * onPage.squaredNorm())) {
    throw unsupported(
        fmt::format("an {} that runs at a slant, on a turned or skewed shape", primitive.name));
  }
  primitive.attributes[attribute] = formatPair(aligned);
  primitive.attributes[kOnPage] = formatPair(onPage) + (isUpright ? " 1" : " 0");
  if (primitive.name == "feMorphology") {
    reach_.shift += onPage.maxCoeff();
  } else {
    reach_.blur = std::sqrt(square(reach_.blur) + square(kBlurReach * onPage.maxCoeff()));
    reach_.widestBlur = std::max(reach_.widestBlur, onPage.maxCoeff());
  }
}

void fitFilter(Element& filter, double pixelsPerPageUnit) {
  for (auto primitive = filter.children.begin(); primitive != filter.children.end(); ++primitive) {
    const std::vector<double> note = numbersOf(primitive->get(kOnPage));
    if (note.size() == 1) {
      // librsvg finds a surface's slopes per pixel, and browsers per unit.
      primitive->attributes["surfaceScale"] =
          formatNumber(pixelsOf(*primitive, "surfaceScale", 0, 1) * note[0] * pixelsPerPageUnit);
    }
    if (note.size() != 3) continue;
    const Vector2d pixels = Vector2d(note[0], note[1]) * pixelsPerPageUnit;
    if (primitive->name == "feMorphology") {
      fitMorphology(filter, primitive, pixels, note[2] != 0);
      continue;
    }
    // Variances add up.
    const int passes = std::max(1, passesFor(square(pixels.maxCoeff() / kBlurPixelsPerPass)));
    const Vector2d each = pairOf(primitive->get("stdDeviation")) / std::sqrt(passes);
    insertPasses(filter, primitive, "stdDeviation", each, passes - 1);
    primitive->attributes["stdDeviation"] = formatPair(each);
  }
}

}  // namespace feltbake::svg
