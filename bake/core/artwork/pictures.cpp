#include "artwork/pictures.hpp"

#include <fmt/ranges.h>

#include "artwork/cutout.hpp"
#include "texture/resample.hpp"

namespace feltbake {
namespace {

constexpr int kWidestControl = 8192;
constexpr int kWidestDecal = 4096;
constexpr int kNarrowest = 256;
constexpr int kOldestKept = 6;
/// Prints that are wider than the whole surface share this many pixels, or this many squares of
/// the map's width if that is more. A pixel takes 21 bytes with its smaller levels.
constexpr double kOversizePixels = 6e6;
constexpr double kOversizeMaps = 4;

/// Where a prepared picture goes.
struct PictureUser {
  Pyramid* pyramid;
  PrintShape* shape = nullptr;
};

/// One way to prepare a file or a text, and everything that wants it so.
struct Variant {
  std::optional<SrgbColor> key;
  double keyTolerance = 0;
  bool trim = false;
  int width = 0;
  std::string subject;  ///< for messages
  std::vector<PictureUser> users;
};

/// What is read once.
struct Origin {
  std::string path;  ///< of the image, or of the text's font
  ImageUse use = ImageUse::color;
  Lettering lettering = {};

  [[nodiscard]] auto fields() const {
    return std::tie(path, lettering.text, use, lettering.weight, lettering.arcDeg,
                    lettering.letterSpacing);
  }
  bool operator<(const Origin& other) const { return fields() < other.fields(); }
};

/// A power of two, so that a small change of size needs no new picture.
int widthToPrint(const Config& config, const Surface& surface, double widthMm, int widest) {
  int mapWidth = 0;
  for (int id = 0; id < kSurfaceMaps; ++id)
    mapWidth = std::max(mapWidth, shapeOf(config, static_cast<MapId>(id)).width);
  // A map in another layout may have texels of half the size.
  const double texels = widthMm / surface.layout().widthMm * mapWidth *
                        (surface.facts.mapping == surface.layout().mapping ? 1 : 2);
  return static_cast<int>(std::bit_ceil(
      static_cast<unsigned>(std::clamp<double>(std::ceil(texels), kNarrowest, widest))));
}

/// Most of such a print falls off the surface, so many of them at full sharpness would take memory
/// out of all proportion to the maps. `wholeWidth` is what a picture of the whole surface needs.
void narrowOversizePrints(std::map<Origin, std::vector<Variant>>& wanted, int wholeWidth) {
  std::vector<Variant*> oversize;
  for (auto& [origin, variants] : wanted) {
    for (Variant& variant : variants) {
      if (variant.width > wholeWidth) oversize.push_back(&variant);
    }
  }
  if (oversize.size() < 2) return;
  const double pixels = std::max(kOversizePixels, kOversizeMaps * wholeWidth * wholeWidth);
  const auto share = static_cast<int>(std::bit_floor(
      static_cast<unsigned>(std::sqrt(pixels / static_cast<double>(oversize.size())))));
  for (Variant* variant : oversize) variant->width = std::clamp(share, wholeWidth, variant->width);
}

Origin originOf(const Decal& decal) {
  if (decal.text.empty()) return {decal.image.path};
  return {decal.font.path,
          ImageUse::color,
          {decal.text, decal.weight, decal.arcDeg, decal.letterSpacing}};
}

DrawnText letter(const ImageSource& source, const Origin& origin, int width) {
  if (!source.letter) {
    throw inputError(
        "decals with text are lettered by the feltbake program; here, give an image of the text");
  }
  return source.letter(origin.lettering, {origin.path}, width);
}

Pyramid prepare(FloatImage image, const Variant& variant) {
  if (variant.key) keyOut(image, *variant.key, variant.keyTolerance);
  if (variant.trim) image = concerning(variant.subject, [&] { return trimmed(image); });
  const auto [width, height] = shrunkSize(image.width, image.height, variant.width, kWidestControl);
  std::vector<FloatImage> levels;
  levels.push_back(width < image.width ? shrinkImage(image, width, height) : std::move(image));
  while (levels.back().pixels() > 1) {
    const FloatImage& last = levels.back();
    levels.push_back(shrinkImage(last, (last.width + 1) / 2, (last.height + 1) / 2));
  }
  return std::make_shared<const std::vector<FloatImage>>(std::move(levels));
}

void load(const ImageSource& source, const Origin& origin, const std::vector<Variant>& variants,
          PictureCache& cache) {
  int width = 0;
  // Edges are keyed before they are shrunk, and margins may be most of a picture.
  for (const Variant& v : variants)
    width = std::max(width, v.key || v.trim ? kWidestDecal : v.width);
  const Lettering& text = origin.lettering;
  std::optional<FloatImage> image;
  std::optional<PrintShape> textShape;
  for (const Variant& variant : variants) {
    PictureCache::Entry& entry = cache.entries[fmt::format(
        "{} {} {} {} {} {} {} {} {}\n{}\n{}", static_cast<int>(origin.use), width, variant.width,
        variant.trim, variant.key.value_or(SrgbColor{-1}), variant.keyTolerance, text.weight,
        text.arcDeg, text.letterSpacing, origin.path, text.text)];
    if (!entry.pyramid) {
      if (!image && text.text.empty()) image = source.decode({origin.path}, origin.use, width);
      if (!image) {
        DrawnText drawn = letter(source, origin, width);
        image = std::move(drawn.picture);
        textShape = drawn.shape;
      }
      entry.pyramid = &variant == &variants.back() ? prepare(std::move(*image), variant)
                                                   : prepare(*image, variant);
      const double tallness = 1.0 * entry.pyramid->front().height / entry.pyramid->front().width;
      entry.shape = textShape.value_or(PrintShape{tallness, tallness});
    }
    entry.age = 0;
    for (const PictureUser& user : variant.users) {
      *user.pyramid = entry.pyramid;
      if (user.shape != nullptr) *user.shape = entry.shape;
    }
  }
}

}  // namespace

Pictures loadPictures(const Config& config, const Surface& surface, const ImageSource& source) {
  Pictures pictures;
  std::map<Origin, std::vector<Variant>> wanted;
  const auto want = [&](const Origin& origin, const Variant& variant, PictureUser user) {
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
  Variant whole;
  whole.width = widthToPrint(config, surface, surface.layout().widthMm, kWidestControl);
  want({config.felt.colorImage.path, ImageUse::color}, whole, {&pictures.color});
  want({config.felt.densityImage.path, ImageUse::data}, whole, {&pictures.density});
  want({config.nap.heightImage.path, ImageUse::data}, whole, {&pictures.height});
  pictures.decals.resize(config.decals.size());
  pictures.shapes.resize(config.decals.size());
  for (std::size_t i = 0; i < config.decals.size(); ++i) {
    const Decal& decal = config.decals[i];
    const bool isImage = decal.text.empty();
    want(originOf(decal),
         {isImage ? decal.keyColor : std::nullopt,
          isImage && decal.keyColor ? decal.keyTolerance : 0,
          isImage && decal.trim,
          widthToPrint(config, surface, decal.widthMm, kWidestDecal),
          fmt::format("decals.{}", i),
          {}},
         {&pictures.decals[i], &pictures.shapes[i]});
  }
  narrowOversizePrints(wanted, whole.width);

  PictureCache own;
  PictureCache& cache = source.cache ? *source.cache : own;
  for (auto& [recipe, entry] : cache.entries) ++entry.age;
  std::erase_if(cache.entries, [](const auto& item) { return item.second.age > kOldestKept; });
  for (const auto& [origin, variants] : wanted) load(source, origin, variants, cache);
  return pictures;
}

}  // namespace feltbake
