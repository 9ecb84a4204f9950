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

/// One way to prepare a file or a text, and everything that wants it so.
struct Variant {
  std::optional<SrgbColor> key;
  double keyTolerance = 0;
  bool trim = false;
  int width = 0;
  std::string subject;  ///< for messages
  std::vector<Pyramid*> users;
};

/// What is read once.
struct Origin {
  std::string path;  ///< of the image, or of the text's font
  std::string text;
  ImageUse use = ImageUse::color;
  double weight = 0;

  bool operator<(const Origin& other) const {
    return std::tie(path, text, use, weight) <
           std::tie(other.path, other.text, other.use, other.weight);
  }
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

FloatImage read(const ImageSource& source, const Origin& origin, int width) {
  if (origin.text.empty()) return source.decode({origin.path}, origin.use, width);
  if (!source.letter) {
    throw inputError(
        "decals with text are lettered by the feltbake program; here, give an image of the text");
  }
  return source.letter({origin.text, origin.weight}, {origin.path}, width);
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
  std::optional<FloatImage> image;
  for (const Variant& variant : variants) {
    PictureCache::Entry& entry = cache.entries[fmt::format(
        "{} {} {} {} {} {} {}\n{}\n{}", static_cast<int>(origin.use), width, variant.width,
        variant.trim, variant.key.value_or(SrgbColor{-1}), variant.keyTolerance, origin.weight,
        origin.path, origin.text)];
    if (!entry.pyramid) {
      if (!image) image = read(source, origin, width);
      entry.pyramid = &variant == &variants.back() ? prepare(std::move(*image), variant)
                                                   : prepare(*image, variant);
    }
    entry.age = 0;
    for (Pyramid* user : variant.users) *user = entry.pyramid;
  }
}

}  // namespace

Pictures loadPictures(const Config& config, const Surface& surface, const ImageSource& source) {
  Pictures pictures;
  std::map<Origin, std::vector<Variant>> wanted;
  const auto want = [&](const Origin& origin, const Variant& variant, Pyramid& user) {
    if (origin.path.empty() && origin.text.empty()) return;
    std::vector<Variant>& variants = wanted[origin];
    auto same = std::find_if(variants.begin(), variants.end(), [&](const Variant& other) {
      return other.key == variant.key && other.keyTolerance == variant.keyTolerance &&
             other.trim == variant.trim;
    });
    if (same == variants.end()) same = variants.insert(same, variant);
    same->width = std::max(same->width, variant.width);
    same->users.push_back(&user);
  };
  Variant whole;
  whole.width = widthToPrint(config, surface, surface.layout().widthMm, kWidestControl);
  want({config.felt.colorImage.path, "", ImageUse::color}, whole, pictures.color);
  want({config.felt.densityImage.path, "", ImageUse::data}, whole, pictures.density);
  want({config.nap.heightImage.path, "", ImageUse::data}, whole, pictures.height);
  pictures.decals.resize(config.decals.size());
  for (std::size_t i = 0; i < config.decals.size(); ++i) {
    const Decal& decal = config.decals[i];
    const bool isImage = decal.text.empty();
    want({(isImage ? decal.image : decal.font).path, decal.text, ImageUse::color,
          isImage ? 0 : decal.weight},
         {isImage ? decal.keyColor : std::nullopt,
          isImage && decal.keyColor ? decal.keyTolerance : 0,
          isImage && decal.trim,
          widthToPrint(config, surface, decal.widthMm, kWidestDecal),
          fmt::format("decals.{}", i),
          {}},
         pictures.decals[i]);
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
