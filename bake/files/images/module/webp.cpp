// Reads WebP files with libwebp.
#include <webp/demux.h>

#include "images/metadata.hpp"
#include "images/module/decoders.hpp"

namespace feltbake {
namespace {

class WebpDecoder : public ImageDecoder {
 public:
  explicit WebpDecoder(ByteView file) : data_{file.data(), file.size()} {
    const std::unique_ptr<WebPDemuxer, decltype(&WebPDemuxDelete)> demuxer(WebPDemux(&data_),
                                                                           WebPDemuxDelete);
    if (!demuxer) throw damagedImage("");
    const auto chunk = [&](const char* type) {
      WebPChunkIterator found{};
      WebPDemuxGetChunk(demuxer.get(), type, /*chunk_number=*/1, &found);
      return ByteView(found.chunk.bytes, found.chunk.size);
    };
    header_.width = static_cast<int>(WebPDemuxGetI(demuxer.get(), WEBP_FF_CANVAS_WIDTH));
    header_.height = static_cast<int>(WebPDemuxGetI(demuxer.get(), WEBP_FF_CANVAS_HEIGHT));
    header_.setChannels(4);
    header_.orientation = exifOrientation(chunk("EXIF"));
    append(header_.profile, chunk("ICCP"));
  }

  void readRows(const TakeRow& take) override {
    const std::unique_ptr<WebPAnimDecoder, decltype(&WebPAnimDecoderDelete)> frames(
        WebPAnimDecoderNew(&data_, nullptr), WebPAnimDecoderDelete);
    std::uint8_t* bytes = nullptr;
    int timestampMs = 0;
    if (!frames || WebPAnimDecoderGetNext(frames.get(), &bytes, &timestampMs) == 0)
      throw damagedImage("");
    std::vector<float> samples(4 * static_cast<std::size_t>(header_.width));
    for (int y = 0; y < header_.height; ++y) {
      for (float& sample : samples) sample = static_cast<float>(*bytes++) / 255;
      take(y, samples);
    }
  }

 private:
  WebPData data_;
};

}  // namespace

std::unique_ptr<ImageDecoder> openWebp(ByteView file) {
  return std::make_unique<WebpDecoder>(file);
}

}  // namespace feltbake
