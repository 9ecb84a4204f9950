// Writes scanline EXR with ZIP compression. OpenEXR lays the file out, but the chunks are
// compressed here, because libdeflate is several times as fast as the zlib that OpenEXR 3.1 calls.
#include <libdeflate.h>
#include <openexr.h>

#include "base/error.hpp"
#include "base/version.hpp"
#include "base/widest.hpp"
#include "images/image_io.hpp"

namespace feltbake {
namespace {

constexpr int kChunkRows = 16;  ///< EXR's ZIP compression packs this many rows together.

/// A map is written as a single EXR part.
constexpr int kPartIndex = 0;

/// Separates one channel's even bytes from its odd bytes, which is the first step of EXR's ZIP
/// compression.
template <std::size_t SampleBytes, std::size_t Channels>
void splitBytes(const std::uint8_t* __restrict samples, std::size_t count,
                std::uint8_t* __restrict even, std::uint8_t* __restrict odd) {
  constexpr std::size_t kPairs = SampleBytes / 2;
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t pair = 0; pair < kPairs; ++pair) {
      even[i * kPairs + pair] = samples[i * SampleBytes * Channels + 2 * pair];
      odd[i * kPairs + pair] = samples[i * SampleBytes * Channels + 2 * pair + 1];
    }
  }
}

/// The instances of splitBytes(), indexed by the number of channels minus 1.
template <std::size_t SampleBytes>
constexpr std::array kSplitters = {&splitBytes<SampleBytes, 1>, &splitBytes<SampleBytes, 2>,
                                   &splitBytes<SampleBytes, 3>, &splitBytes<SampleBytes, 4>};

/// Applies EXR's delta predictor, which is the second step.
void takeDifferences(const std::uint8_t* __restrict bytes, std::size_t count,
                     std::uint8_t* __restrict out) {
  out[0] = bytes[0];
  for (std::size_t i = 1; i < count; ++i) out[i] = bytes[i] - bytes[i - 1] + 128;
}

class ExrEncoder : public ImageEncoder {
 public:
  ExrEncoder(const ImageLayout& layout, WriteAt write) : layout_(layout), write_(std::move(write)) {
    if (!compressor_) throw std::bad_alloc();
    exr_context_initializer_t hooks = EXR_DEFAULT_CONTEXT_INITIALIZER;
    hooks.user_data = this;
    hooks.write_fn = writeBytes;
    hooks.error_handler_fn = [](exr_const_context_t, exr_result_t, const char*) {};
    check(exr_start_write(&file_.context, "image", EXR_WRITE_FILE_DIRECTLY, &hooks));
    int part = 0;
    check(exr_add_part(file_.context, nullptr, EXR_STORAGE_SCANLINE, &part));
    check(exr_initialize_required_attr_simple(file_.context, kPartIndex, layout.width,
                                              layout.height, EXR_COMPRESSION_ZIP));
    // kGenerator is this program's name and version.
    check(exr_attr_set_string(file_.context, kPartIndex, "Software",
                              std::string(kGenerator).c_str()));
    for (int c = 0; c < layout.channels; ++c) {
      const std::string name = {layout.channels == 1 ? 'Y' : "RGBA"[c]};
      check(exr_add_channel(file_.context, kPartIndex, name.c_str(),
                            layout.type == SampleType::half ? EXR_PIXEL_HALF : EXR_PIXEL_FLOAT,
                            EXR_PERCEPTUALLY_LOGARITHMIC, /*xsamp=*/1, /*ysamp=*/1));
    }
    check(exr_write_header(file_.context));
  }

  void addRows(const void* samples, int rows) override {
    for (int i = 0; i < rows; ++i) {
      const int top = row_ - row_ % kChunkRows;
      const int chunkRows = std::min(kChunkRows, layout_.height - top);
      split_.resize(chunkRows * layout_.rowBytes());
      splitRow(static_cast<const std::uint8_t*>(samples) + i * layout_.rowBytes(), row_ - top);
      if (++row_ == top + chunkRows) writeChunk(top);
    }
  }

  /// Completes the file by writing its table of chunk offsets.
  void finish() override { check(exr_finish(&file_.context)); }

 private:
  struct File {
    exr_context_t context = nullptr;

    File() = default;
    File(const File&) = delete;
    File& operator=(const File&) = delete;
    ~File() { exr_finish(&context); }
  };

  /// Stores any exception for check() to rethrow, because none may unwind through OpenEXR's C code.
  static std::int64_t writeBytes(exr_const_context_t /*context*/, void* self, const void* bytes,
                                 std::uint64_t size, std::uint64_t offset,
                                 exr_stream_error_func_ptr_t /*report*/) {
    auto& encoder = *static_cast<ExrEncoder*>(self);
    try {
      encoder.write_(offset, {static_cast<const std::uint8_t*>(bytes), size});
      return static_cast<std::int64_t>(size);
    } catch (...) {
      encoder.failure_ = std::current_exception();
      return -1;
    }
  }

  void check(exr_result_t result) const {
    if (failure_) std::rethrow_exception(failure_);
    if (result == EXR_ERR_OUT_OF_MEMORY) throw std::bad_alloc();
    if (result != EXR_ERR_SUCCESS) throw std::runtime_error(exr_get_default_error_message(result));
  }

  /// Splits one row into `split_`. EXR stores a row's channels one after another in alphabetical
  /// order, which is ABGR.
  void splitRow(const std::uint8_t* samples, int row) {
    const std::size_t size = layout_.sampleBytes();
    const auto split = (size == 2 ? kSplitters<2> : kSplitters<4>).at(layout_.channels - 1);
    std::uint8_t* even = &split_[row * layout_.rowBytes() / 2];
    for (int c = layout_.channels - 1; c >= 0; --c, even += layout_.width * size / 2)
      split(samples + c * size, layout_.width, even, even + split_.size() / 2);
  }

  void writeChunk(int top) {
    const std::size_t size = split_.size();
    plain_.resize(size);
    // This runs the loop with the widest SIMD instructions that the CPU has.
    withWidestVectors([&] { takeDifferences(split_.data(), size, plain_.data()); });
    ByteView chunk = deflate(plain_);
    if (chunk.size() >= size) {  // A chunk that does not shrink is stored uncompressed.
      // Interleave the even and odd bytes again.
      for (std::size_t i = 0; i < size; ++i) plain_[i] = split_[i / 2 + i % 2 * size / 2];
      chunk = plain_;
    }
    check(exr_write_scanline_chunk(file_.context, kPartIndex, top, chunk.data(), chunk.size()));
  }

  ByteView deflate(ByteView plain) {
    packed_.resize(libdeflate_zlib_compress_bound(compressor_.get(), plain.size()));
    return ByteView(packed_).first(libdeflate_zlib_compress(
        compressor_.get(), plain.data(), plain.size(), packed_.data(), packed_.size()));
  }

  ImageLayout layout_;
  WriteAt write_;
  std::exception_ptr failure_;
  std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)> compressor_{
      libdeflate_alloc_compressor(/*compression_level=*/1), libdeflate_free_compressor};
  int row_ = 0;   ///< The index of the next row to be added.
  Bytes split_;   ///< The current chunk, with its even bytes before its odd bytes.
  Bytes plain_;   ///< The chunk after the delta predictor.
  Bytes packed_;  ///< The chunk after compression.
  File file_;     ///< Declared last, because its destructor may write through the other members.
};

}  // namespace

std::unique_ptr<ImageEncoder> makeExrEncoder(const ImageLayout& layout,
                                             ImageEncoder::WriteAt write) {
  return std::make_unique<ExrEncoder>(layout, std::move(write));
}

}  // namespace feltbake
