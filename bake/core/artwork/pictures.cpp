#include "artwork/pictures.hpp"

#include <fmt/ranges.h>

#include "artwork/cutout.hpp"
#include "texture/resample.hpp"

namespace feltbake {
namespace {

// A control image sets the felt's colour, density or height.
constexpr int kMaxControlWidth = 8192;
constexpr int kMaxDecalWidth = 4096;
constexpr int kMinImageWidth = 256;
constexpr int kMaxCacheAge = 6;  // The number of bakes for which an unused image stays cached.
/// The total pixel budget for prints that are wider than the whole surface. It is the larger of
/// kOversizePixels and kOversizeMaps times the map's width squared. A pixel takes 21 bytes,
/// including its mip levels.
constexpr double kOversizePixels = 6e6;
constexpr double kOversizeMaps = 4;

/// The variables that receive a prepared image.
struct ImageUser {
  Pyramid* pyramid;
  PrintShape* shape = nullptr;
};

/// One way to prepare an image (keying, trimming and size), and all the users that need it.
struct Variant {
  std::optional<SrgbColor> key;  // The background colour to make transparent.
  double keyTolerance = 0;
  bool trim = false;
  int width = 0;
  std::string subject;  ///< The config key that error messages name.
  std::vector<ImageUser> users;
};

/// Identifies a file or text, which is decoded or rendered once for all of its variants.
struct Origin {
  std::string path;                ///< The path of the image, or of the text's font.
  ImageUse use = ImageUse::color;  // Whether the pixels are colours or plain data.
  Lettering lettering = {};        // The text and its style; empty for an image.

  [[nodiscard]] auto fields() const {
    return std::tie(path, lettering.text, use, lettering.weight, lettering.arcDeg,
                    lettering.letterSpacing);
  }
  bool operator<(const Origin& other) const { return fields() < other.fields(); }
};

/// Returns the width in pixels that an image needs to cover `widthMm`. The result is a power of
/// two, so that a cached image stays valid after a small change of size.
int widthToPrint(const Config& config, const Surface& surface, double widthMm, int maxWidth) {
  int mapWidth = 0;
  for (int id = 0; id < kSurfaceMaps; ++id)
    mapWidth = std::max(mapWidth, shapeOf(config, static_cast<MapId>(id)).width);
  // If the maps and the images use different mappings, a map's texels may be half as large.
  const double texels = widthMm / surface.layout().widthMm * mapWidth *
                        (surface.facts.mapping == surface.layout().mapping ? 1 : 2);
  return static_cast<int>(std::bit_ceil(
      static_cast<unsigned>(std::clamp<double>(std::ceil(texels), kMinImageWidth, maxWidth))));
}

/// Lowers the resolution of prints that are wider than the surface. Most of such a print is never
/// seen, so many of them would waste memory. `wholeWidth` is the width in pixels of an image that
/// covers the whole surface.
void limitOversizePrints(std::map<Origin, std::vector<Variant>>& wanted, int wholeWidth) {
  std::vector<Variant*> oversize;
  for (auto& [origin, variants] : wanted) {
    for (Variant& variant : variants) {
      if (variant.width > wholeWidth) oversize.push_back(&variant);
    }
  }
  if (oversize.size() < 2) return;
  const double pixels = std::max(kOversizePixels, kOversizeMaps * wholeWidth * wholeWidth);
  const auto budgetWidth = static_cast<int>(std::bit_floor(
      static_cast<unsigned>(std::sqrt(pixels / static_cast<double>(oversize.size())))));
  for (Variant* variant : oversize)
    variant->width = std::clamp(budgetWidth, wholeWidth, variant->width);
}

Origin originOf(const Decal& decal) {
  if (decal.text.empty()) return {decal.image.path};
  return {decal.font.path,
          ImageUse::color,
          {decal.text, decal.weight, decal.arcDeg, decal.letterSpacing}};
}

DrawnText renderText(const ImageSource& source, const Origin& origin, int width) {
  if (!source.renderText) {
    throw inputError(
        "this build cannot render a decal's text; use the feltbake program, or give an image of "
        "the text");
  }
  return source.renderText(origin.lettering, {origin.path}, width);
}

/// Keys, trims and shrinks `image`, and builds its mip levels.
Pyramid prepare(FloatImage image, const Variant& variant) {
  if (variant.key) keyOut(image, *variant.key, variant.keyTolerance);
  if (variant.trim) image = withErrorContext(variant.subject, [&] { return trimmed(image); });
  const auto [width, height] =
      shrunkSize(image.width, image.height, variant.width, kMaxControlWidth);
  std::vector<FloatImage> levels;
  levels.push_back(width < image.width ? shrinkImage(image, width, height) : std::move(image));
  while (levels.back().pixels() > 1) {
    const FloatImage& last = levels.back();
    levels.push_back(shrinkImage(last, (last.width + 1) / 2, (last.height + 1) / 2));
  }
  return std::make_shared<const std::vector<FloatImage>>(std::move(levels));
}

/// Gives every user of `origin` its image, from the cache if possible.
void load(const ImageSource& source, const Origin& origin, const std::vector<Variant>& variants,
          ImageCache& cache) {
  int width = 0;
  // Keying and trimming need full resolution: edges must be keyed before they are shrunk, and the
  // margins may be most of the image.
  for (const Variant& v : variants)
    width = std::max(width, v.key || v.trim ? kMaxDecalWidth : v.width);
  const Lettering& text = origin.lettering;
  std::optional<FloatImage> image;
  std::optional<PrintShape> textShape;
  for (const Variant& variant : variants) {
    ImageCache::Entry& entry = cache.entries[fmt::format(
        "{} {} {} {} {} {} {} {} {}\n{}\n{}", static_cast<int>(origin.use), width, variant.width,
        variant.trim, variant.key.value_or(SrgbColor{-1}), variant.keyTolerance, text.weight,
        text.arcDeg, text.letterSpacing, origin.path, text.text)];
    if (!entry.pyramid) {
      if (!image && text.text.empty()) image = source.decode({origin.path}, origin.use, width);
      if (!image) {
        DrawnText drawn = renderText(source, origin, width);
        image = std::move(drawn.image);
        textShape = drawn.shape;
      }
      // The last variant takes the decoded image, which saves a copy.
      entry.pyramid = &variant == &variants.back() ? prepare(std::move(*image), variant)
                                                   : prepare(*image, variant);
      const double aspect = 1.0 * entry.pyramid->front().height / entry.pyramid->front().width;
      entry.shape = textShape.value_or(PrintShape{aspect, aspect});
    }
    entry.age = 0;
    for (const ImageUser& user : variant.users) {
      *user.pyramid = entry.pyramid;
      if (user.shape != nullptr) *user.shape = entry.shape;
    }
  }
}

}  // namespace

ArtworkImages loadArtworkImages(const Config& config, const Surface& surface,
                                const ImageSource& source) {
  ArtworkImages images;
  std::map<Origin, std::vector<Variant>> wanted;
  // Records that `user` needs an image. Requests that differ only in width share the widest.
  const auto want = [&](const Origin& origin, const Variant& variant, ImageUser user) {
    if (origin.path.empty() && origin.lettering.text.empty()) return;
    std::vector<Variant>& variants = wanted[origin];
    auto same = std::find_if(variants.begin(), variants.end(), [&](const Variant& other) {
      return other.key == variant.key && other.keyTolerance == variant.keyTolerance &&
             other.trim == variant.trim;
    });
    if (same == variants.end()) same = variants.insert(same, variant);
    same->width = std::max(same->width, variant.width);
    same->users.push_back(user);
  };
  Variant whole;  // The variant for images that cover the whole surface.
  whole.width = widthToPrint(config, surface, surface.layout().widthMm, kMaxControlWidth);
  want({config.felt.colorImage.path, ImageUse::color}, whole, {&images.color});
  want({config.felt.densityImage.path, ImageUse::data}, whole, {&images.density});
  want({config.nap.heightImage.path, ImageUse::data}, whole, {&images.height});
  images.decals.resize(config.decals.size());
  images.shapes.resize(config.decals.size());
  for (std::size_t i = 0; i < config.decals.size(); ++i) {
    const Decal& decal = config.decals[i];
    const bool isImage = decal.text.empty();
    want(originOf(decal),
         {isImage ? decal.keyColor : std::nullopt,
          isImage && decal.keyColor ? decal.keyTolerance : 0,
          isImage && decal.trim,
          widthToPrint(config, surface, decal.widthMm, kMaxDecalWidth),
          fmt::format("decals.{}", i),
          {}},
         {&images.decals[i], &images.shapes[i]});
  }
  limitOversizePrints(wanted, whole.width);

  ImageCache localCache;
  ImageCache& cache = source.cache ? *source.cache : localCache;
  for (auto& [cacheKey, entry] : cache.entries) ++entry.age;
  std::erase_if(cache.entries, [](const auto& item) { return item.second.age > kMaxCacheAge; });
  for (const auto& [origin, variants] : wanted) load(source, origin, variants, cache);
  return images;
}

}  // namespace feltbake
