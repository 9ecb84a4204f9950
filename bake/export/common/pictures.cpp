#include "export/common/pictures.hpp"

namespace feltbake {

ByteImage toByteImage(const Texture& texture, int channels) {
  const TextureShape& shape = texture.shape;
  ByteImage image{shape.width, shape.height * shape.layers, channels, {}};
  const Bytes& texels = texture.levels[0];
  const std::size_t stride = infoOf(shape.format).texelBytes();
  image.samples.reserve(texels.size() / stride * channels);
  for (std::size_t i = 0; i < texels.size(); i += stride) {
    for (int c = 0; c < channels; ++c) image.samples.push_back(texels[i + c]);
  }
  return image;
}

ByteImage planesOf(const ByteImage& image) {
  ByteImage planes{image.width, image.height * image.channels, 1, {}};
  planes.samples.reserve(image.samples.size());
  for (int c = 0; c < image.channels; ++c) {
    for (std::size_t i = c; i < image.samples.size(); i += image.channels)
      planes.samples.push_back(image.samples[i]);
  }
  return planes;
}

ByteImage halved(const ByteImage& image) {
  ByteImage result{image.width / 2, image.height / 2, image.channels, {}};
  const std::size_t pixelStride = image.channels;
  const std::size_t rowStride = pixelStride * image.width;
  for (int y = 0; y < result.height; ++y) {
    for (std::size_t i = 0; i < pixelStride * result.width; ++i) {
      // `from` is the same channel of the top left pixel of the 2 x 2 source block.
      const std::uint8_t* from = &image.samples[2 * rowStride * y + 2 * i - i % pixelStride];
      result.samples.push_back(static_cast<std::uint8_t>(
          (from[0] + from[pixelStride] + from[rowStride] + from[rowStride + pixelStride] + 2) / 4));
    }
  }
  return result;
}

}  // namespace feltbake
