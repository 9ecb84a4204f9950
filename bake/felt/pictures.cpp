#include "felt/pictures.hpp"

#include <fmt/ranges.h>

#include "felt/cutout.hpp"
#include "texture/resample.hpp"

namespace feltbake {
namespace {

constexpr int kWidestControl = 8192;
constexpr int kWidestDecal = 4096;
constexpr int kNarrowest = 256;
constexpr int kOldestKept = 6;

/// One way to prepare a file or a text, and everything that wants it so.
struct Variant {
  std::optional<SrgbColor> key;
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

  bool operator<(const Origin& other) const {
    return std::tie(path, text, use) < std::tie(other.path, other.text, other.use);
  }
};

/// A power of two, so that a small change of size needs no new picture.
int widthToPrint(const Config& config, const Surface& surface, double widthMm, int widest) {
  int mapWidth = 0;
  for (int id = 0; id < kSurfaceMaps; ++id)
    mapWidth = std::max(mapWidth, shapeOf(config, static_cast<MapId>(id)).width);
  // A map in another layout may have texels of half the size.
  const double texels = widthMm / surface.layoutWidthMm() * mapWidth *
                        (surface.mapping() == surface.layout() ? 1 : 2);
  return static_cast<int>(std::bit_ceil(
      static_cast<unsigned>(std::clamp<double>(std::ceil(texels), kNarrowest, widest))));
}

FloatImage read(const ImageSource& source, const Origin& origin, int width) {
  if (origin.text.empty()) {
    return origin.path.starts_with(kBuiltinPrefix)
               ? builtinImage({origin.path}, origin.use)
               : source.decode({origin.path}, origin.use, width);
  }
  if (!source.letter) {
    throw inputError(
        "decals with text are lettered by the feltbake program; here, give an image of the text");
  }
  return source.letter(origin.text, {origin.path}, width);
}

Pyramid prepare(FloatImage image, const Variant& variant) {
  if (variant.key) keyOut(image, *variant.key);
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
        "{} {} {} {} {}\n{}\n{}", static_cast<int>(origin.use), width, variant.width, variant.trim,
        variant.key.value_or(SrgbColor{-1}), origin.path, origin.text)];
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
      return other.key == variant.key && other.trim == variant.trim;
    });
    if (same == variants.end()) same = variants.insert(same, variant);
    same->width = std::max(same->width, variant.width);
    same->users.push_back(&user);
  };
  Variant whole;
  whole.width = widthToPrint(config, surface, surface.layoutWidthMm(), kWidestControl);
  want({config.felt.colorImage.path, "", ImageUse::color}, whole, pictures.color);
  want({config.felt.densityImage.path, "", ImageUse::data}, whole, pictures.density);
  want({config.nap.heightImage.path, "", ImageUse::data}, whole, pictures.height);
  pictures.decals.resize(config.decals.size());
  for (std::size_t i = 0; i < config.decals.size(); ++i) {
    const Decal& decal = config.decals[i];
    const bool isImage = decal.text.empty();
    want({(isImage ? decal.image : decal.font).path, decal.text},
         {isImage ? decal.keyColor : std::nullopt,
          isImage && decal.trim,
          widthToPrint(config, surface, decal.widthMm, kWidestDecal),
          fmt::format("decals.{}", i),
          {}},
         pictures.decals[i]);
  }

  PictureCache own;
  PictureCache& cache = source.cache ? *source.cache : own;
  for (auto& [recipe, entry] : cache.entries) ++entry.age;
  std::erase_if(cache.entries, [](const auto& item) { return item.second.age > kOldestKept; });
  for (const auto& [origin, variants] : wanted) load(source, origin, variants, cache);
  return pictures;
}

}  // namespace feltbake
