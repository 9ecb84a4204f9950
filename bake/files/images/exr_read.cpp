// Reads a bake's EXR maps directly with OpenEXR, so that opening a bake does not load OpenImageIO.
#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfInputFile.h>

#include "images/exr_stream.hpp"

namespace feltbake {
namespace {

class ExrMapDecoder : public ImageDecoder {
 public:
  explicit ExrMapDecoder(ByteView bytes)
      : stream_(bytes), file_(stream_, /*numThreads=*/0), dataWindow_(file_.header().dataWindow()) {
    checkImageSize(std::int64_t{dataWindow_.max.x} - dataWindow_.min.x + 1,
                   std::int64_t{dataWindow_.max.y} - dataWindow_.min.y + 1);
    header_.width = dataWindow_.size().x + 1;
    header_.height = dataWindow_.size().y + 1;
    const Imf::ChannelList& stored = file_.header().channels();
    if (stored.findChannel("R") != nullptr) channels_ = {"R", "G", "B"};
    if (stored.findChannel(channels_[0]) == nullptr) throw inputError("it has no R or Y channel");
    if (stored.findChannel("A") != nullptr) channels_.push_back("A");
    header_.setChannels(static_cast<int>(channels_.size()));
  }

  void readRows(const TakeRow& takeRow) override {
    constexpr int kStripRows = 64;
    const std::size_t rowSamples = channels_.size() * header_.width;
    std::vector<float> strip(rowSamples * kStripRows);
    for (int y = 0; y < header_.height; y += kStripRows) {
      const int rows = std::min(kStripRows, header_.height - y);
      const int top = dataWindow_.min.y + y;
      withExrErrors([&] {
        Imf::FrameBuffer buffer;
        for (std::size_t c = 0; c < channels_.size(); ++c) {
          buffer.insert(
              channels_[c],
              Imf::Slice::Make(Imf::FLOAT, &strip[c], {dataWindow_.min.x, top}, header_.width, rows,
                               channels_.size() * sizeof(float), rowSamples * sizeof(float)));
        }
        file_.setFrameBuffer(buffer);
        file_.readPixels(top, top + rows - 1);
      });
      for (int row = 0; row < rows; ++row) takeRow(y + row, {&strip[row * rowSamples], rowSamples});
    }
  }

 private:
  ExrStream stream_;
  Imf::InputFile file_;
  Imath::Box2i dataWindow_;
  /// The names of the channels to read. "Y" is EXR's name for luminance.
  std::vector<const char*> channels_ = {"Y"};
};

}  // namespace

std::unique_ptr<ImageDecoder> openExr(ByteView file) {
  return withExrErrors([&] { return std::make_unique<ExrMapDecoder>(file); });
}

}  // namespace feltbake
