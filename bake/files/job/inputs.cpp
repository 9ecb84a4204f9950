// Reads configs, and the images and fonts that they name, from the disk.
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

/// Returns "input-HASH.EXT", the name under which a bake stores its copy of an image or a font.
std::string contentHashName(const fs::path& origin, ByteView bytes) {
  const std::string extension = lowerCase(origin.extension().string());
  const bool isKnownExtension =
      contains({".png", ".jpg", ".jpeg", ".tif", ".tiff", ".exr", ".hdr", ".svg", ".webp", ".gif",
                ".bmp", ".tga", ".psd", ".heic", ".avif", ".ttf", ".otf", ".ttc"},
               extension);
  return fmt::format("input-{}{}", sha256(bytes).substr(0, 16),
                     isKnownExtension ? extension : ".img");
}

/// Returns a file name for a data URL. For example, "data:image/svg+xml;..." gives "data.svg".
std::string fileNameForDataUrl(const std::string& url) {
  // The prefix is "data:image/", and eight characters hold any supported subtype.
  const std::string_view type = std::string_view(url).substr(kDataPrefix.size(), 8);
  return fmt::format("data.{}", type.substr(0, type.find_first_of("+;,")));
}

Bytes decodeDataUrl(std::string_view url) {
  constexpr std::string_view kBase64Marker = ";base64,";
  const std::size_t marker = url.find(kBase64Marker);
  std::optional<Bytes> bytes = marker == std::string_view::npos
                                   ? std::nullopt
                                   : decodeBase64(url.substr(marker + kBase64Marker.size()));
  if (!bytes) throw inputError("an image's data: URL is not base64");
  return std::move(*bytes);
}

class DiskFiles : public ConfigFiles {
 public:
  [[nodiscard]] Bytes read(const fs::path& path) const override {
    return readFile(path, limits::kJsonBytes);
  }

  /// Resolves `given` relative to `folder`. If no such file exists, backslashes are treated as
  /// separators, because configs saved on Windows use them.
  [[nodiscard]] fs::path resolve(const fs::path& folder, const std::string& given) const override {
    if (given.find('\0') != std::string::npos) throw inputError("a path contains a NUL character");
    std::string name = given;
    std::error_code ignored;
    if (!fs::exists(folder / expandHome(name), ignored)) {
      if (name.find_first_of("\b\f\n\r\t") != std::string::npos) {
        throw inputError(
            R"(in {}, JSON read a backslash as a control character; write / or \\ instead)",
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
  // An ImageSource is a callback that decodes the images that a config names. `use` says whether an
  // image holds colour or data, and `width` is the number of pixels that the bake needs across it.
  // `images` holds each file's bytes, and `origins` its original path, for messages.
  ImageSource source = [this](const ImagePath& image, ImageUse use, int width) {
    if (image.path.starts_with(kBuiltinPrefix)) return builtinImage(image, use);
    return withErrorContext(origins.at(image.path), [&] {
      return decodeUserImage(images.at(image.path), use, longestSideToRead(width), width);
    });
  };
  // A Lettering is a text decal's string and style. An empty font path means the default font.
  source.renderText = [this](const Lettering& text, const ImagePath& font, int width) {
    if (font.path.starts_with(kBuiltinPrefix))
      throw inputError("there is no font called {}", font.path);
    if (font.path.empty())
      return withErrorContext("text " + quoteJson(text.text),
                              [&] { return drawLettering(text, {}, width); });
    return withErrorContext(origins.at(font.path), [&] {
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
  std::map<std::string, std::string> names;  // Maps each original path to its new name.
  // imagesOf() includes the fonts. A path that starts with "builtin:" names no file.
  for (ImagePath* image : imagesOf(inputs.config)) {
    if (image->path.empty() || image->path.starts_with(kBuiltinPrefix)) continue;
    std::string& name = names[image->path];
    if (name.empty()) {
      Bytes bytes = image->isFile() ? readImageFile(image->path) : decodeDataUrl(image->path);
      // Git may change an SVG's line endings on checkout, which must not change the bake.
      if (isImageFile(bytes) && imageFormatOf(bytes) == "svg")
        bytes = withLfLineEndings(std::move(bytes));
      const std::string origin = image->isFile() ? image->path : fileNameForDataUrl(image->path);
      name = contentHashName(origin, bytes);
      inputs.origins[name] = origin;
      inputs.images[name] = std::move(bytes);
    }
    image->path = name;
  }
  return inputs;
}

}  // namespace feltbake
