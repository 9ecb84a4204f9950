#include "job/inputs.hpp"

#include "base/limits.hpp"
#include "config/parameters.hpp"
#include "image/user_image.hpp"
#include "system/files.hpp"

namespace feltbake {
namespace {

std::string nameByContent(const fs::path& origin, ByteView bytes) {
  const std::string extension = lowerCase(origin.extension().string());
  const bool isKnown =
      contains({".png", ".jpg", ".jpeg", ".tif", ".tiff", ".exr", ".hdr"}, extension);
  return fmt::format("input-{}{}", sha256(bytes).substr(0, 16), isKnown ? extension : ".img");
}

class DiskFiles : public ConfigFiles {
 public:
  [[nodiscard]] Bytes read(const fs::path& path) const override {
    return readFile(path, limits::kJsonBytes);
  }

  /// Configs saved on Windows have backslashes.
  [[nodiscard]] fs::path resolve(const fs::path& folder, const std::string& given) const override {
    if (given.find('\0') != std::string::npos) throw inputError("a path holds a NUL character");
    std::string name = given;
    std::error_code ignored;
    if (!fs::exists(folder / name, ignored)) std::replace(name.begin(), name.end(), '\\', '/');
    return folder / name;
  }

  [[nodiscard]] bool isFile(const fs::path& path) const override {
    std::error_code ignored;
    return fs::is_regular_file(path, ignored);
  }

  [[nodiscard]] bool isSame(const fs::path& a, const fs::path& b) const override {
    std::error_code missing;
    return fs::equivalent(a, b, missing);
  }
};

}  // namespace

const ConfigFiles& diskFiles() {
  static const DiskFiles files;
  return files;
}

ImageSource BakeInputs::source() const {
  return [this](const ImagePath& image, ImageUse use, int longestSide) {
    return concerning(origins.at(image.path),
                      [&] { return decodeUserImage(images.at(image.path), use, longestSide); });
  };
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
