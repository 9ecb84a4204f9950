// Decodes an SVG. The Simplifier (simplifier.hpp) rewrites it into the subset that librsvg draws
// correctly, and librsvg then rasterises the result. The page is the SVG's outermost viewport,
// which becomes the image.
#include "images/svg/decoder.hpp"

#include <cmath>

#include "images/svg/rsvg.hpp"
#include "images/svg/simplifier.hpp"

namespace feltbake::svg {
namespace {

/// The canvas is the page plus the margins that its filters need. It may have this many pixels, or
/// `kMaxCanvasToPageRatio` times as many as the page, whichever is more.
constexpr double kMaxCanvasPixels = 3072.0 * 3072;
constexpr double kMaxCanvasToPageRatio = 1.5;
constexpr double kMaxCanvasSide = 32000;  ///< Just under Cairo's limit, in pixels.
/// An SVG is refused if its filters force the page's longer side below this many pixels.
constexpr double kMinPagePixels = 200;

class SvgDecoder : public ImageDecoder {
 public:
  SvgDecoder(ByteView file, const SizeChooser& chooseSize) {
    const Document document(file);
    checkDocument(document);
    const std::optional<Box> declared = declaredPageOf(document);
    simplify(document, declared.value_or(kDefaultPage));
    // An SVG that declares no size is given a page that extends to the far corner of its content.
    if (!declared) {
      const Box bounds = measure(content_, drawing_.page, /*withStroke=*/true);
      simplify(document, {0, 0, bounds.x + bounds.width, bounds.y + bounds.height});
    }
    layOut(chooseSize(drawing_.page.height / drawing_.page.width));
    header_.setChannels(4);
    header_.isPremultiplied = true;
  }

  void readRows(const TakeRow& takeRow) override {
    // This is the number of pixels per page unit. fitFilter() splits the kernels that are too large
    // for librsvg at that scale.
    const double scaleX = header_.width / drawing_.page.width;
    for (Element& definition : drawing_.definitions.children) {
      if (definition.name == "filter") fitFilter(definition, scaleX);
    }
    Element root{"g"};
    root.attributes["transform"] =
        fmt::format("matrix({} 0 0 {} {} {})", scaleX, header_.height / drawing_.page.height,
                    pageOrigin_[0], pageOrigin_[1]);
    root.add(std::move(drawing_.definitions));
    root.add(std::move(content_));
    render(root, canvasSize_, pageOrigin_, {header_.width, header_.height}, takeRow);
  }

 private:
  void simplify(const Document& document, const Box& page) {
    const double heightPerWidth = page.height / page.width;
    if (!(page.width > 1e-30 && heightPerWidth > 1e-6 && heightPerWidth < 1e6))
      throw inputError("the SVG has no size; give it a viewBox");
    drawing_ = {page};
    content_ = Simplifier(document, page, drawing_).simplify(Transform::Identity());
  }

  /// Returns the left, top, right and bottom margins, in page units. librsvg's filters see only the
  /// canvas, so the canvas must include everything that they move onto the page from outside.
  [[nodiscard]] std::array<double, 4> margins() const {
    // These are the distances that blurs spread colour, that offsets move colour, and that an
    // <feImage>'s region overhangs the page. `maxBlurSigma` is not used here.
    const auto& [blur, shift, maxBlurSigma, region] = drawing_.extent;
    if (blur + shift + region == 0) return {};
    const Box& page = drawing_.page;
    const Box bounds = measure(content_, page, /*withStroke=*/true);
    std::array<double, 4> sides = {-bounds.x, -bounds.y, bounds.x + bounds.width - page.width,
                                   bounds.y + bounds.height - page.height};
    // A blur runs in several passes, so colour can also leave the page and come back.
    for (double& side : sides) side = std::max(region, std::min((side + blur) / 2, blur) + shift);
    return sides;
  }

  /// Chooses the sizes of the page and the canvas. The page is smaller than `wanted` only if its
  /// filters would otherwise exceed a limit.
  void layOut(ImageSize wanted) {
    const Box& page = drawing_.page;
    const auto [left, top, right, bottom] = margins();
    const double width = left + page.width + right;
    const double height = top + page.height + bottom;
    const double maxPixels =
        std::max(kMaxCanvasPixels, kMaxCanvasToPageRatio * wanted[0] * wanted[1]);
    const double maxScale =
        std::min({std::sqrt(maxPixels / width / height), kMaxCanvasSide / std::max(width, height),
                  kMaxBlurSigmaPixels / std::max(drawing_.extent.maxBlurSigma, 1e-30)});
    const double wantedScale = std::max(wanted[0], wanted[1]) / std::max(page.width, page.height);
    if (!(maxScale >= wantedScale)) {
      if (!(maxScale * std::max(page.width, page.height) >= kMinPagePixels))
        throw unsupported("a filter that extends over many times the page's size");
      for (int& side : wanted) side = std::max(1, static_cast<int>(side * maxScale / wantedScale));
    }
    header_.width = wanted[0];
    header_.height = wanted[1];
    const auto marginPixels = [&](double margin) {
      return static_cast<int>(std::ceil(margin * std::min(maxScale, wantedScale)));
    };
    pageOrigin_ = {marginPixels(left), marginPixels(top)};
    canvasSize_ = {pageOrigin_[0] + wanted[0] + marginPixels(right),
                   pageOrigin_[1] + wanted[1] + marginPixels(bottom)};
  }

  /// The page's box, the rewritten <defs>, and how far their filters move colour.
  Drawing drawing_;
  /// The rewritten tree of the elements that are drawn.
  Element content_;
  ImageSize canvasSize_{};
  ImageSize pageOrigin_{};  ///< The position of the page's top-left corner on the canvas.
};

}  // namespace

std::unique_ptr<ImageDecoder> open(ByteView file, const SizeChooser& chooseSize) {
  return std::make_unique<SvgDecoder>(file, chooseSize);
}

}  // namespace feltbake::svg
