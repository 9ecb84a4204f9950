// Reads the display window of the main layer of a user's EXR file. OpenImageIO normally reads the
// pixels, but it refuses any file that has subsampled channels. OpenEXR is therefore used to list
// the layers, and to read a layer that is stored as luminance and chroma.
#include <ImfChannelList.h>
#include <ImfHeader.h>
#include <ImfMultiPartInputFile.h>
#include <ImfPartType.h>
#include <ImfRgbaFile.h>
#include <ImfStandardAttributes.h>

#include <algorithm>
#include <map>

#include "base/text.hpp"
#include "images/exr_stream.hpp"
#include "images/module/decoders.hpp"
#include "images/module/oiio_file.hpp"

namespace feltbake {
namespace {

struct Layer {
  int part = 0;        ///< The index of the layer's part in a multi-part file.
  std::string prefix;  ///< The prefix of the channels' names, without the dot.
  std::string name;
  Names channels;          ///< Either grey, or red, green and blue; then alpha, if there is any.
  bool hasChroma = false;  ///< Whether colour is stored as luminance (Y) and chroma (RY, BY).
};

/// Chooses a layer's colour and alpha channels. `channels` maps the last part of each channel's
/// name, in lower case, to the full name.
Layer describeLayer(std::map<std::string, std::string> channels) {
  const auto find = [&](const char* letter, const char* word) {
    return channels.contains(letter) ? channels[letter]
           : channels.contains(word) ? channels[word]
                                     : "";
  };
  Layer layer;
  const std::string alpha = find("a", "alpha");
  if (!find("r", "red").empty() && !find("g", "green").empty()) {
    const std::string blue = find("b", "blue");
    // "no blue" is a placeholder that matches no channel, so blue is read as 0.
    layer.channels = {find("r", "red"), find("g", "green"), blue.empty() ? "no blue" : blue};
  } else if (channels.contains("y") && !channels.contains("x")) {
    // Y is luminance, because a vector's Y would have an X beside it.
    layer.channels = {channels["y"]};
    layer.hasChroma = channels.contains("ry") || channels.contains("by");
  } else if (channels.size() == 1) {
    return {0, "", "", {channels.begin()->second}};
  }
  if (!layer.channels.empty() && !alpha.empty()) layer.channels.push_back(alpha);
  return layer;
}

std::vector<Layer> layersOf(const Imf::MultiPartInputFile& file) {
  std::vector<Layer> layers;
  for (int part = 0; part < file.parts(); ++part) {
    const Imf::Header& header = file.header(part);
    if (header.hasType() && Imf::isDeepData(header.type())) continue;
    // The channels are grouped by prefix, each group in the form that describeLayer() takes.
    std::map<std::string, std::map<std::string, std::string>> groups;
    for (auto channel = header.channels().begin(); channel != header.channels().end(); ++channel) {
      const std::string name = channel.name();
      const std::size_t dot = name.rfind('.');
      groups[name.substr(0, dot == std::string::npos ? 0 : dot)][lowerCase(name.substr(dot + 1))] =
          name;
    }
    for (const auto& [prefix, channels] : groups) {
      Layer layer = describeLayer(channels);
      layer.part = part;
      layer.prefix = prefix;
      layer.name = prefix.empty() && file.parts() > 1 && header.hasName() ? header.name() : prefix;
      if (!layer.channels.empty()) layers.push_back(layer);
    }
  }
  return layers;
}

/// Returns the layer that holds the finished image. In order of preference, that is an unnamed
/// colour layer, a layer with a renderer's usual name for it, the first part's colour layer, an
/// unnamed luminance layer, or the only colour layer.
Layer mainLayer(const std::vector<Layer>& layers) {
  if (layers.empty())
    throw inputError("it has no RGB or grey channels; deep and vector images cannot be used");
  const auto priority = [](const Layer& layer) {
    const std::string last = lowerCase(split(layer.name, '.').back());
    const bool isColor = layer.channels.size() >= 3 || layer.hasChroma;
    if (last.empty()) return isColor ? 4 : layer.channels[0] == "Y" ? 1 : 0;
    if (contains({"combined", "beauty", "rgba", "rgb", "finalimage"}, last)) return 3;
    return isColor && layer.prefix.empty() && layer.part == 0 ? 2 : 0;
  };
  const Layer& best =
      *std::max_element(layers.begin(), layers.end(),
                        [&](const Layer& a, const Layer& b) { return priority(a) < priority(b); });
  if (priority(best) > 0 || layers.size() == 1) return best;
  Names colors;
  Names all;
  const Layer* color = nullptr;
  for (const Layer& layer : layers) {
    all.push_back(layer.name.empty() ? layer.channels[0] : layer.name);
    if (layer.channels.size() < 3) continue;
    colors.push_back(layer.name);
    color = &layer;
  }
  if (colors.size() == 1) return *color;
  throw inputError("none of its layers ({}) is the main image; save the one you want by itself",
                   join(all));
}

class ExrDecoder : public ImageDecoder {
 public:
  explicit ExrDecoder(ByteView bytes)
      : bytes_(bytes),
        source_(bytes),
        file_(source_, /*numThreads=*/0),
        layer_(mainLayer(layersOf(file_))) {
    const Imf::Header& header = file_.header(layer_.part);
    dataWindow_ = header.dataWindow();
    displayWindow_ = header.displayWindow();
    for (const Imath::Box2i& box : {dataWindow_, displayWindow_}) {
      checkImageSize(std::int64_t{box.max.x} - box.min.x + 1,
                     std::int64_t{box.max.y} - box.min.y + 1);
    }
    header_.width = displayWindow_.size().x + 1;
    header_.height = displayWindow_.size().y + 1;
    storedChannels_ = layer_.hasChroma ? 4 : static_cast<int>(layer_.channels.size());
    const bool dataCoversDisplay =
        dataWindow_.intersects(displayWindow_.min) && dataWindow_.intersects(displayWindow_.max);
    // If the data does not cover the display window, the image needs an alpha channel.
    header_.setChannels(dataCoversDisplay ? storedChannels_
                                          : storedChannels_ + storedChannels_ % 2);
    header_.isPremultiplied = true;
    header_.gamma = 1;
    header_.pixelAspect = header.pixelAspectRatio();
    if (Imf::hasChromaticities(header)) {
      const Imf::Chromaticities& c = Imf::chromaticities(header);
      header_.primaries = {
          {c.red.x, c.red.y}, {c.green.x, c.green.y}, {c.blue.x, c.blue.y}, {c.white.x, c.white.y}};
    }
  }

  void readRows(const TakeRow& take) override {
    withExrErrors([&] { layer_.hasChroma ? readLuminanceAndChroma(take) : readChannels(take); });
  }

 private:
  /// Reads `rows` rows of the data window into `samples`, starting at row `top`.
  using ReadStrip = std::function<void(int top, int rows, float* samples)>;

  [[nodiscard]] int dataWidth() const { return dataWindow_.size().x + 1; }

  void readChannels(const TakeRow& take) {
    const OiioFile input(bytes_, "openexr", {});
    if (!input->seek_subimage(layer_.part, /*miplevel=*/0)) throw damagedImage(input->geterror());
    std::vector<int> indices;  // The index of a missing blue channel is -1.
    for (const std::string& name : layer_.channels)
      indices.push_back(input->spec().channelindex(name));
    if (indices[0] < 0) throw damagedImage("a channel is missing");
    // OpenImageIO reads a contiguous range of channels, so find the range that includes them all.
    int first = indices[0];
    for (const int index : indices) first = index < 0 ? first : std::min(first, index);
    const int count = *std::max_element(indices.begin(), indices.end()) - first + 1;
    std::vector<float> stored;
    readDisplayWindow(take, input.stripRows(), [&](int top, int rows, float* samples) {
      stored.resize(static_cast<std::size_t>(dataWidth()) * rows * count);
      input.readStrip(top, rows, first, count, stored.data());
      for (std::size_t pixel = 0; pixel < stored.size(); pixel += count) {
        for (const int index : indices) *samples++ = index < 0 ? 0 : stored[pixel + index - first];
      }
    });
  }

  void readLuminanceAndChroma(const TakeRow& take) {
    if (layer_.part > 0) throw inputError("luminance and chroma are read only from the first part");
    ExrStream source(bytes_);
    Imf::RgbaInputFile file(source, layer_.prefix, /*numThreads=*/0);
    std::vector<Imf::Rgba> row(dataWidth());
    // A y stride of 0 makes every row land in the same buffer.
    file.setFrameBuffer(row.data() - dataWindow_.min.x, /*xStride=*/1, /*yStride=*/0);
    readDisplayWindow(take, /*stripRows=*/1, [&](int top, int rows, float* samples) {
      for (int y = top; y < top + rows; ++y) {
        file.readPixels(y);
        for (const Imf::Rgba& pixel : row) {
          for (const float value : {pixel.r, pixel.g, pixel.b, pixel.a}) *samples++ = value;
        }
      }
    });
  }

  /// Passes each row of the display window to `take`. Pixels outside the data window are
  /// transparent.
  void readDisplayWindow(const TakeRow& take, int stripRows, const ReadStrip& read) const {
    const std::size_t stripStride = static_cast<std::size_t>(dataWidth()) * storedChannels_;
    std::vector<float> strip(stripStride * stripRows);
    std::vector<float> row(static_cast<std::size_t>(header_.width) * header_.channels);
    const int left = std::max(dataWindow_.min.x, displayWindow_.min.x);
    const int right = std::min(dataWindow_.max.x, displayWindow_.max.x);
    int top = 0;
    int rows = 0;
    for (int y = displayWindow_.min.y; y <= displayWindow_.max.y; ++y) {
      const bool hasData = y >= dataWindow_.min.y && y <= dataWindow_.max.y;
      if (hasData && (rows == 0 || y >= top + rows)) {
        top = y - (y - dataWindow_.min.y) % stripRows;
        rows = std::min(stripRows, dataWindow_.max.y - top + 1);
        read(top, rows, strip.data());
      }
      if (dataWindow_ == displayWindow_) {
        take(y - displayWindow_.min.y, {&strip[(y - top) * stripStride], stripStride});
        continue;
      }
      std::fill(row.begin(), row.end(), 0.0F);
      for (int x = left; hasData && x <= right; ++x) {
        float* pixel = &row[(x - displayWindow_.min.x) * header_.channels];
        // The pixel is opaque, unless the copy below overwrites this value.
        pixel[header_.channels - 1] = 1;
        std::copy_n(&strip[(y - top) * stripStride + (x - dataWindow_.min.x) * storedChannels_],
                    storedChannels_, pixel);
      }
      take(y - displayWindow_.min.y, row);
    }
  }

  ByteView bytes_;
  ExrStream source_;
  Imf::MultiPartInputFile file_;
  Layer layer_;
  Imath::Box2i dataWindow_, displayWindow_;
  int storedChannels_ = 0;  ///< The number of samples that are read for each pixel.
};

}  // namespace

std::unique_ptr<ImageDecoder> openUserExr(ByteView file) {
  return withExrErrors([&] { return std::make_unique<ExrDecoder>(file); });
}

}  // namespace feltbake
