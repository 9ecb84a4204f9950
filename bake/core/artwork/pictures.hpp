// Loads the images that a config names. Each is read once, at no more detail than the maps can
// show.
#pragma once

#include <map>

#include "config/image_source.hpp"
#include "surface/surface.hpp"

namespace feltbake {

/// An image's mip levels, largest first. The pointer is null if there is no image.
using Pyramid = std::shared_ptr<const std::vector<FloatImage>>;

/// Keeps prepared images for the next few bakes. Entries are keyed by path, so a file's path must
/// change whenever its content does. The cache is not thread-safe.
struct ImageCache {
  struct Entry {
    Pyramid pyramid;
    PrintShape shape;  ///< The image's proportions, if it is a decal's.
    int age = 0;       ///< The number of bakes since the entry was last used.
  };
  std::map<std::string, Entry> entries;
};

/// The decoded images of one config.
struct ArtworkImages {
  Pyramid color, density, height;  ///< felt.colorImage, felt.densityImage and nap.heightImage.
  std::vector<Pyramid> decals;     ///< Each decal's image, after keying and trimming.
  std::vector<PrintShape> shapes;  ///< Each decal's proportions.
};

ArtworkImages loadArtworkImages(const Config& config, const Surface& surface,
                                const ImageSource& source);

}  // namespace feltbake
