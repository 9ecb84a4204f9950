#include "images/svg/decoder.hpp"

#include <cmath>

#include "images/svg/rsvg.hpp"
#include "images/svg/simplifier.hpp"

namespace feltbake::svg {
namespace {

/// The canvas, with its margins, may have this many pixels, or this many times the page's.
constexpr double kCanvasPixels = 3072.0 * 3072;
constexpr double kCanvasShare = 1.5;
constexpr double kCanvasSide = 32000;  ///< Cairo's limit
/// A page that its filters leave fewer pixels across than this is refused.
constexpr double kFewestPixels = 200;

class SvgDecoder : public ImageDecoder {
 public:
  SvgDecoder(ByteView file, const SizeChooser& chooseSize) {
    const Document document(file);
    checkDocument(document);
    const std::optional<Box> declared = declaredPageOf(document);
    simplify(document, declared.value_or(Box{0, 0, 300, 150}));  // as in a browser
    if (!declared) {
      const Box ink = measure(content_, drawing_.page, true);
      simplify(document, {0, 0, ink.x + ink.width, ink.y + ink.height});
    }
    layOut(chooseSize(drawing_.page.height / drawing_.page.width));
    header_.setChannels(4);
    header_.isPremultiplied = true;
  }

  void readRows(const TakeRow& take) override {
    const double scaleX = header_.width / drawing_.page.width;
    for (Element& definition : drawing_.definitions.children) {
      if (definition.name == "filter") fitFilter(definition, scaleX);
    }
    Element placed{"g"};
    placed.attributes["transform"] =
        fmt::format("matrix({} 0 0 {} {} {})", scaleX, header_.height / drawing_.page.height,
                    corner_[0], corner_[1]);
    placed.add(std::move(drawing_.definitions));
    placed.add(std::move(content_));
    render(placed, canvas_, corner_, {header_.width, header_.height}, take);
  }

 private:
  void simplify(const Document& document, const Box& page) {
    const double tallness = page.height / page.width;
    if (!(page.width > 1e-30 && tallness > 1e-6 && tallness < 1e6))
      throw inputError("the SVG has no size; give it a viewBox");
    drawing_ = {page};
    content_ = Simplifier(document, page, drawing_).simplify(Transform::Identity());
  }

  /// Left, top, right and bottom, in the page's units. librsvg's filters see only the canvas, so
  /// it must hold whatever they carry onto the page from outside.
  [[nodiscard]] std::array<double, 4> margins() const {
    const auto& [blur, shift, widestBlur, region] = drawing_.reach;
    if (blur + shift + region == 0) return {};
    const Box& page = drawing_.page;
    const Box ink = measure(content_, page, true);
    std::array<double, 4> sides = {-ink.x, -ink.y, ink.x + ink.width - page.width,
                                   ink.y + ink.height - page.height};
    // A blur is run in steps, so colour may also leave the page and come back.
    for (double& side : sides) side = std::max(region, std::min((side + blur) / 2, blur) + shift);
    return sides;
  }

  /// The page is drawn smaller than is wanted only if its filters need that.
  void layOut(ImageSize wanted) {
    const Box& page = drawing_.page;
    const auto [left, top, right, bottom] = margins();
    const double width = left + page.width + right;
    const double height = top + page.height + bottom;
    const double pixels = std::max(kCanvasPixels, kCanvasShare * wanted[0] * wanted[1]);
    const double mostScale =
        std::min({std::sqrt(pixels / width / height), kCanvasSide / std::max(width, height),
                  kWidestBlurPixels / std::max(drawing_.reach.widestBlur, 1e-30)});
    const double wantedScale = std::max(wanted[0], wanted[1]) / std::max(page.width, page.height);
    if (!(mostScale >= wantedScale)) {
      if (!(mostScale * std::max(page.width, page.height) >= kFewestPixels))
        throw unsupported("a filter that reaches many times the page's size");
      for (int& side : wanted) side = std::max(1, static_cast<int>(side * mostScale / wantedScale));
    }
    header_.width = wanted[0];
    header_.height = wanted[1];
    const auto whole = [&](double margin) {
      return static_cast<int>(std::ceil(margin * std::min(mostScale, wantedScale)));
    };
    corner_ = {whole(left), whole(top)};
    canvas_ = {corner_[0] + wanted[0] + whole(right), corner_[1] + wanted[1] + whole(bottom)};
  }

  Drawing drawing_;
  Element content_;
  ImageSize canvas_{};
  ImageSize corner_{};  ///< of the page, on the canvas
};

}  // namespace

std::unique_ptr<ImageDecoder> open(ByteView file, const SizeChooser& chooseSize) {
  return std::make_unique<SvgDecoder>(file, chooseSize);
}

}  // namespace feltbake::svg
