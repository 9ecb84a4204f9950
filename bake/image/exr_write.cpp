#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfIO.h>
#include <ImfOutputFile.h>
#include <ImfStringAttribute.h>

#include <optional>

#include "base/version.hpp"
#include "image/image_io.hpp"

namespace feltbake {
namespace {

/// OpenEXR writes its last bytes in a destructor that swallows errors, so this keeps the first
/// failure for the encoder to throw.
class Sink : public Imf::OStream {
 public:
  explicit Sink(ImageEncoder::WriteAt write) : OStream("image"), write_(std::move(write)) {}

  void write(const char* data, int size) override {
    try {
      if (!failure_) write_(offset_, asBytes({data, static_cast<std::size_t>(size)}));
    } catch (...) {
      failure_ = std::current_exception();
    }
    offset_ += size;
  }
  std::uint64_t tellp() override { return offset_; }
  void seekp(std::uint64_t offset) override { offset_ = offset; }

  void rethrow() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  ImageEncoder::WriteAt write_;
  std::uint64_t offset_ = 0;
  std::exception_ptr failure_;
};

class ExrEncoder : public ImageEncoder {
 public:
  ExrEncoder(const ImageLayout& layout, WriteAt write) : layout_(layout), sink_(std::move(write)) {
    Imf::Header header(layout.width, layout.height);
    header.compression() = Imf::ZIP_COMPRESSION;
    header.zipCompressionLevel() = 1;
    header.insert("Software", Imf::StringAttribute(std::string(kGenerator)));
    for (int c = 0; c < layout.channels; ++c) header.channels().insert(nameOf(c), {type()});
    // No threads: the callers are already parallel, and --threads must bound them all.
    file_ = std::make_unique<Imf::OutputFile>(sink_, header, 0);
    sink_.rethrow();
  }

  void addRows(const void* samples, int rows) override {
    Imf::FrameBuffer buffer;
    const std::size_t size = layout_.sampleBytes();
    for (int c = 0; c < layout_.channels; ++c) {
      buffer.insert(nameOf(c),
                    Imf::Slice::Make(type(), static_cast<const char*>(samples) + c * size,
                                     {0, file_->currentScanLine()}, layout_.width, rows,
                                     size * layout_.channels, layout_.rowBytes()));
    }
    file_->setFrameBuffer(buffer);
    file_->writePixels(rows);
    sink_.rethrow();
  }

  void finish() override {
    file_.reset();
    sink_.rethrow();
  }

 private:
  [[nodiscard]] Imf::PixelType type() const {
    return layout_.type == SampleType::half ? Imf::HALF : Imf::FLOAT;
  }
  [[nodiscard]] std::string nameOf(int channel) const {
    return {layout_.channels == 1 ? 'Y' : "RGBA"[channel]};
  }

  ImageLayout layout_;
  Sink sink_;
  std::unique_ptr<Imf::OutputFile> file_;
};

}  // namespace

std::unique_ptr<ImageEncoder> makeExrEncoder(const ImageLayout& layout,
                                             ImageEncoder::WriteAt write) {
  return std::make_unique<ExrEncoder>(layout, std::move(write));
}

}  // namespace feltbake
