#include "job/inputs.hpp"

#include <nlohmann/json.hpp>

#include "base/base64.hpp"
#include "base/limits.hpp"
#include "config/parameters.hpp"
#include "images/builtin_image.hpp"
#include "images/decoder.hpp"
#include "images/user_image.hpp"
#include "system/files.hpp"
#include "system/home.hpp"
#include "system/line_endings.hpp"

namespace feltbake {
namespace {

std::string nameByContent(const fs::path& origin, ByteView bytes) {
  const std::string extension = lowerCase(origin.extension().string());
  const bool isKnown =
      contains({".png", ".jpg", ".jpeg", ".tif", ".tiff", ".exr", ".hdr", ".svg", ".webp", ".gif",
                ".bmp", ".tga", ".psd", ".heic", ".avif", ".ttf", ".otf", ".ttc"},
               extension);
  return fmt::format("input-{}{}", sha256(bytes).substr(0, 16), isKnown ? extension : ".img");
}

/// "data:image/svg+xml;..." is "data.svg".
std::string nameOfUrl(const std::string& url) {
  const std::string_view type = std::string_view(url).substr(kDataPrefix.size(), 8);
  return fmt::format("data.{}", type.substr(0, type.find_first_of("+;,")));
}

Bytes bytesInUrl(std::string_view url) {
  constexpr std::string_view kMark = ";base64,";
  const std::size_t mark = url.find(kMark);
  std::optional<Bytes> bytes =
      mark == std::string_view::npos ? std::nullopt : decodeBase64(url.substr(mark + kMark.size()));
  if (!bytes) throw inputError("an image's data: URL is not base64");
  return std::move(*bytes);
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
    if (!fs::exists(folder / expandHome(name), ignored)) {
      if (name.find_first_of("\b\f\n\r\t") != std::string::npos) {
        throw inputError(
            R"(in {}, a backslash has made a control character; write / or \\ instead)",
            quoteJson(name));
      }
      std::replace(name.begin(), name.end(), '\\', '/');
    }
    return folder / expandHome(name);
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
  ImageSource source = [this](const ImagePath& image, ImageUse use, int width) {
    if (image.path.starts_with(kBuiltinPrefix)) return builtinImage(image, use);
    return concerning(origins.at(image.path), [&] {
      return decodeUserImage(images.at(image.path), use, longestSideToRead(width), width);
    });
  };
  source.letter = [this](const Lettering& text, const ImagePath& font, int width) {
    if (font.path.starts_with(kBuiltinPrefix)) throw inputError("no font is called {}", font.path);
    if (font.path.empty())
      return concerning("text " + quoteJson(text.text),
                        [&] { return drawLettering(text, {}, width); });
    return concerning(origins.at(font.path), [&] {
      if (images.at(font.path).empty()) throw inputError("the file is empty");
      return drawLettering(text, images.at(font.path), width);
    });
  };
  source.cache = cache;
  return source;
}

BakeInputs readInputs(Config config) {
  for (const Decal& decal : config.decals) {
    const fs::path font = decal.font.path;
    if (font.empty() || font.has_extension() || diskFiles().isFile(font)) continue;
    throw inputError(
        "a decal's font is a file, not a name; find it with: fc-match -f '%{{file}}' {}",
        quoteJson(font.filename().string()));
  }
  BakeInputs inputs{std::move(config), {}, {}};
  std::map<std::string, std::string> names;
  for (ImagePath* image : imagesOf(inputs.config)) {
    if (image->path.empty() || image->path.starts_with(kBuiltinPrefix)) continue;
    std::string& name = names[image->path];
    if (name.empty()) {
      Bytes bytes = image->isFile() ? readImageFile(image->path) : bytesInUrl(image->path);
      // An SVG's line endings depend on the checkout, and the bake's bytes must not.
      if (isImageFile(bytes) && imageFormatOf(bytes) == "svg")
        bytes = withLfLineEndings(std::move(bytes));
      const std::string origin = image->isFile() ? image->path : nameOfUrl(image->path);
      name = nameByContent(origin, bytes);
      inputs.origins[name] = origin;
      inputs.images[name] = std::move(bytes);
    }
    image->path = name;
  }
  return inputs;
}

}  // namespace feltbake
