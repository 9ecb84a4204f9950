#include "config/inputs.hpp"

#include "base/files.hpp"
#include "base/limits.hpp"
#include "base/resources.hpp"
#include "config/parameters.hpp"

namespace feltbake {
namespace {

std::string nameByContent(const fs::path& origin, ByteView bytes) {
  const std::string extension = lowerCase(origin.extension().string());
  const bool isKnown =
      contains({".png", ".jpg", ".jpeg", ".tif", ".tiff", ".exr", ".hdr"}, extension);
  return fmt::format("input-{}{}", sha256(bytes).substr(0, 16), isKnown ? extension : ".img");
}

}  // namespace

FloatImage BakeInputs::decode(const ImagePath& image, ImageUse use, int longestSide) const {
  if (image.path.starts_with(kBuiltinPrefix)) {
    const std::string path = "configs/" + image.path.substr(kBuiltinPrefix.size());
    return concerning(image.path, [&] {
      return decodeUserImage(asBytes(resource(presetResources(), path)), use, longestSide);
    });
  }
  return concerning(origins.at(image.path),
                    [&] { return decodeUserImage(images.at(image.path), use, longestSide); });
}

BakeInputs readInputs(Config config) {
  BakeInputs inputs{std::move(config), {}, {}};
  for (ImagePath* image : imagesOf(inputs.config)) {
    if (image->path.empty() || image->path.starts_with(kBuiltinPrefix)) continue;
    Bytes bytes = readFile(image->path, limits::kImageFileBytes);
    const std::string name = nameByContent(image->path, bytes);
    inputs.origins[name] = image->path;
    inputs.images[name] = std::move(bytes);
    image->path = name;
  }
  return inputs;
}

}  // namespace feltbake
