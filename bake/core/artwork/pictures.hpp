// The pictures that a config names, each read once and no larger than its maps can show.
#pragma once

#include <map>

#include "config/image_source.hpp"
#include "surface/surface.hpp"

namespace feltbake {

/// An image at every size, largest first. Null for none.
using Pyramid = std::shared_ptr<const std::vector<FloatImage>>;

/// Keeps pictures from one bake for the next few. Files must be named by their content. For one
/// thread at a time.
struct PictureCache {
  struct Entry {
    Pyramid pyramid;
    PrintShape shape;
    int age = 0;  ///< bakes since it was used
  };
  std::map<std::string, Entry> entries;
};

struct Pictures {
  Pyramid color, density, height;
  std::vector<Pyramid> decals;     ///< keyed and trimmed
  std::vector<PrintShape> shapes;  ///< of the decals
};

Pictures loadPictures(const Config& config, const Surface& surface, const ImageSource& source);

}  // namespace feltbake
